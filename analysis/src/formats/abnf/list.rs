//! HTTP's lists: `1#x` is one `x` or more, with commas between them.

use super::{core_rules, values};
use crate::syntax::{Alternative, Element, ElementKind, Repeat, Span};

/// `item *( *WSP "," *WSP item )`, with at least `least` items. `most` is not zero.
pub fn list(item: Element, span: Span, least: u32, most: Option<u32>) -> Element {
    let element = |kind| Element { span, kind };
    let group = |repeat, elements| {
        ElementKind::Group(repeat, vec![Alternative { span, elements, ..Alternative::default() }])
    };
    let space = core_rules::definition("WSP").cloned().map(element);
    let spaces = element(group(Repeat::ZeroOrMore, space.into_iter().collect()));
    let comma = values::string("\",\"", span).map(element);
    let next = [spaces.clone()].into_iter().chain(comma).chain([spaces, item.clone()]).collect();
    let more = match (least.saturating_sub(1), most.map(|most| most - 1)) {
        (0, None) => group(Repeat::ZeroOrMore, next),
        (least, most) => {
            ElementKind::Count(Box::new(element(group(Repeat::Once, next))), least, most)
        }
    };
    let repeat = if least == 0 { Repeat::Optional } else { Repeat::Once };
    element(group(repeat, vec![item, element(ElementKind::Implied(Box::new(more)))]))
}
