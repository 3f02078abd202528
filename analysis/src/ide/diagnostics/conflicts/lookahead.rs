//! The words for how much lookahead settles a conflict.

use super::evidence::Evidence;
use crate::explain::Lookahead;
use crate::grammar::{Symbol, Terminal};
use crate::limits::LOOKAHEAD;
use crate::parser_class::ParserClass;

impl Evidence<'_> {
    pub fn lookahead(&self) -> Option<String> {
        let is_ll = self.wording.cause.class == ParserClass::Ll1;
        let (class, parser) =
            if is_ll { ("LL", "an LL parser") } else { ("LALR", "an LALR parser") };
        let spell = |tokens: &[Terminal]| {
            let symbols: Vec<Symbol> = tokens.iter().map(|&token| token.into()).collect();
            format!("`{}`", self.wording.grammar.symbols.spell(&symbols))
        };
        Some(match self.found.lookahead.as_ref()? {
            Lookahead::Tokens(1) => return None,
            Lookahead::Tokens(k) => {
                format!("{k} tokens of lookahead settle it: {class}({k}) has no conflict here")
            }
            Lookahead::OutOfSteps => {
                "the budget ran out before it was known how much lookahead settles it".to_owned()
            }
            Lookahead::More => format!("{parser} needs more than {LOOKAHEAD} tokens of lookahead"),
            Lookahead::Unbounded { prefix, stretch } => {
                let rest = match stretch[0] {
                    Terminal::END => "the end of the input".to_owned(),
                    _ => format!("any number of {}", spell(stretch)),
                };
                let first = match prefix.is_empty() {
                    true => String::new(),
                    false => format!("{} and then ", spell(prefix)),
                };
                format!(
                    "no fixed lookahead is enough for {parser}: two choices can both see {first}{rest}"
                )
            }
        })
    }
}
