//! The directives that choose the parser.

use super::words::words;
use crate::formats::Generator;
use crate::parser_class::ParserClass;
use crate::syntax::SyntaxTree;

pub const LR_TYPE: &str = "lr.type";
pub const KEEP_UNREACHABLE: &str = "lr.keep-unreachable-state";

/// The values of [`LR_TYPE`].
pub const LR_TYPES: [(&str, ParserClass); 3] =
    [("lalr", ParserClass::Lalr), ("ielr", ParserClass::Ielr), ("canonical-lr", ParserClass::Lr1)];

pub fn generator(tree: &SyntaxTree) -> Generator {
    let mut generator =
        Generator { name: "Bison", class: ParserClass::Lalr, is_general: false, markers: None };
    for (item, _) in tree.directives() {
        let mut words = words(tree, item).map(|word| word.text);
        match (words.next(), words.next(), words.next()) {
            (Some("%glr-parser" | "%nondeterministic-parser"), ..) => generator.is_general = true,
            (Some("%define"), Some(LR_TYPE), Some(value)) => {
                let asked = LR_TYPES.iter().find(|(name, _)| *name == bare(value));
                generator.class = asked.map_or(generator.class, |&(_, class)| class);
            }
            _ => {}
        }
    }
    generator
}

/// The value of a `%define`, without quotes or braces.
pub fn bare(value: &str) -> &str {
    value.trim_matches(['"', '{', '}', ' '])
}
