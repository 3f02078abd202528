//! Writing out a count: `x{2,4}` is `x x (x x?)?`.

use super::{Context, Lowering};
use crate::code::Code;
use crate::grammar::{Alternative, Element, ElementKind, Origin, Repeat};
use crate::limits;
use crate::syntax::{self, Span};

impl<'a> Lowering<'a> {
    /// What stands in the group for the count at `span`.
    pub(super) fn count(
        &mut self,
        context: Context<'a>,
        span: Span,
        operand: &'a syntax::Element,
        (least, mut most): (u32, Option<u32>),
    ) -> Vec<Element> {
        let range = context.range(span);
        let origin = Origin(self.enter(context.implied_by(span), span).parent);
        let Some(once) = self.element(context, operand) else { return Vec::new() };
        let (size, depth) = measure(&once);
        let room = limits::OPTIONAL_COPIES.min(limits::NESTING.saturating_sub(depth) as u32);
        if let Some(bound) = most.take_if(|most| most.saturating_sub(least) > room) {
            let message =
                format!("a count of up to {bound} is analysed as if it had no upper bound");
            self.approximate(context, range, message);
        }
        let copies = most.unwrap_or(least).max(least);
        let added = size.saturating_mul(copies as usize);
        if copies > limits::COUNT || added > self.allowance {
            self.note(Code::Limit, range, "this count is too large to write out".to_owned());
            self.map.approximate.push(context.head);
            return vec![once];
        }
        self.allowance -= added;
        let group = |repeat, elements| {
            let only = Alternative { elements, prec: None, origin };
            Element { kind: ElementKind::Group(repeat, vec![only]), origin }
        };
        let optional = |inner: Option<Element>, _| {
            Some(group(Repeat::Optional, [once.clone()].into_iter().chain(inner).collect()))
        };
        let rest = match most {
            Some(most) => (least..most).fold(None, optional),
            None => Some(group(Repeat::ZeroOrMore, vec![once.clone()])),
        };
        std::iter::repeat_n(once, least as usize).chain(rest).collect()
    }
}

/// How many elements it is made of, and how deep they nest.
fn measure(element: &Element) -> (usize, usize) {
    let ElementKind::Group(_, group) = &element.kind else { return (1, 0) };
    let inner = group.iter().flat_map(|alternative| &alternative.elements).map(measure);
    inner.fold((1, 1), |(size, depth), inner| (size + inner.0, depth.max(inner.1 + 1)))
}
