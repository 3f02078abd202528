//! The names that every ABNF file may use: RFC 5234, appendix B.1.

use std::sync::LazyLock;

use crate::syntax::{Alternative, Element, ElementKind, Name, Repeat, Span};

const SETS: [(&str, &[(u32, u32)]); 14] = [
    ("ALPHA", &[(0x41, 0x5A), (0x61, 0x7A)]),
    ("BIT", &[(0x30, 0x31)]),
    ("CHAR", &[(0x01, 0x7F)]),
    ("CR", &[(0x0D, 0x0D)]),
    ("CTL", &[(0x00, 0x1F), (0x7F, 0x7F)]),
    ("DIGIT", &[(0x30, 0x39)]),
    ("DQUOTE", &[(0x22, 0x22)]),
    ("HEXDIG", &[(0x30, 0x39), (0x41, 0x46), (0x61, 0x66)]),
    ("HTAB", &[(0x09, 0x09)]),
    ("LF", &[(0x0A, 0x0A)]),
    ("OCTET", &[(0x00, 0xFF)]),
    ("SP", &[(0x20, 0x20)]),
    ("VCHAR", &[(0x21, 0x7E)]),
    ("WSP", &[(0x09, 0x09), (0x20, 0x20)]),
];

static RULES: LazyLock<Vec<(&str, ElementKind)>> = LazyLock::new(|| {
    let set = |name: &str| {
        let ranges = SETS.iter().filter(|set| set.0 == name).flat_map(|set| set.1).copied();
        ElementKind::Symbol(Name::class(Span::default(), name, Some(ranges.collect())))
    };
    let row = |names: &[&str]| Alternative {
        elements: names.iter().map(|it| Element { span: Span::default(), kind: set(it) }).collect(),
        ..Alternative::default()
    };
    let folded = vec![row(&["WSP"]), row(&["CR", "LF", "WSP"])];
    let rows = [
        ("CRLF", ElementKind::Group(Repeat::Once, vec![row(&["CR", "LF"])])),
        ("LWSP", ElementKind::Group(Repeat::ZeroOrMore, folded)),
    ];
    SETS.iter().map(|&(name, _)| (name, set(name))).chain(rows).collect()
});

pub fn definition(name: &str) -> Option<&'static ElementKind> {
    RULES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, meant)| meant)
}
