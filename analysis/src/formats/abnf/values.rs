//! Strings and numbers, as rows of characters.

use itertools::Itertools;

use crate::char_set::{CharSet, LAST_CHAR};
use crate::syntax::{Alternative, Element, ElementKind, Name, Repeat, Span};

/// `None` for the empty string. Single quotes keep their case, as the tools that allow them have it.
pub fn string(text: &str, span: Span) -> Option<ElementKind> {
    let (opening, rest) = text.split_at(text.find(['"', '\''])? + 1);
    let (inner, closing) = rest.split_at(rest.len() - 1);
    let has_case = opening.eq_ignore_ascii_case("%s\"") || closing == "'";
    let character = |c: char| {
        let cases =
            if has_case { [c, c] } else { [c.to_ascii_lowercase(), c.to_ascii_uppercase()] };
        let set = cases.into_iter().map(|it| (it.into(), it.into())).collect();
        Name::class(span, format!("{opening}{c}{closing}"), Some(set))
    };
    row(inner.chars().map(character).collect())
}

/// `None` if it is not well-formed.
pub fn number(text: &str, span: Span) -> Option<ElementKind> {
    let (prefix, values) = text.split_at_checked(2)?;
    let radix = match prefix {
        "%x" | "%X" => 16,
        "%d" | "%D" => 10,
        "%b" | "%B" => 2,
        _ => return None,
    };
    let code = |digits| u32::from_str_radix(digits, radix).ok().filter(|&code| code <= LAST_CHAR);
    let character = |value| {
        let (first, last) = str::split_once(value, '-').unwrap_or((value, value));
        let set = Some(CharSet::range(code(first)?, code(last)?)).filter(|set| !set.is_empty())?;
        Some(Name::class(span, format!("{prefix}{value}"), Some(set)))
    };
    row(values.split('.').map(character).collect::<Option<_>>()?)
}

fn row(mut characters: Vec<Name>) -> Option<ElementKind> {
    if characters.len() < 2 {
        return characters.pop().map(ElementKind::Symbol);
    }
    let element = |name: Name| Element { span: name.span, kind: ElementKind::Symbol(name) };
    let only = Alternative {
        elements: characters.into_iter().map(element).collect_vec(),
        ..Alternative::default()
    };
    Some(ElementKind::Implied(Box::new(ElementKind::Group(Repeat::Once, vec![only]))))
}
