//! The advice that a quick fix stands behind.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Telling;
use crate::code::Code;
use crate::explain::Kind;
use crate::grammar::Nonterminal;

/// Quick fixes are found for a whole rule, so each rule is asked once however many conflicts it has.
#[derive(Default)]
pub struct Remedies(FxHashMap<(Code, Nonterminal), Option<String>>);

impl Remedies {
    /// A `help:` note: a quick fix that is offered for this very cause, or else the advice.
    pub fn help(&mut self, telling: &Telling, advice: Option<String>) -> Option<String> {
        let fix = self.quick_fix(telling).map(|fix| format!("{fix} (quick fix)"));
        Some(format!("help: {}", fix.or(advice)?))
    }

    fn quick_fix(&mut self, telling: &Telling) -> Option<&str> {
        let cause = telling.cause;
        let may_have_one = match cause.kind {
            Kind::FirstFirst => {
                let mut firsts =
                    cause.productions().dedup().filter_map(|it| telling.grammar.body(it).first());
                !firsts.all_unique()
            }
            Kind::Operators | Kind::Dangling => cause.solved_by().is_none(),
            _ => false,
        };
        let key =
            may_have_one.then(|| (cause.code(), telling.owner(cause.culprit().production)))?;
        let fix = self.0.entry(key).or_insert_with(|| telling.analysis.remedy(key.0, key.1));
        // A rule with both operators and a dangling suffix names the fix for only one of them.
        fix.as_deref().filter(|fix| fix.starts_with("bind") == (cause.kind == Kind::Dangling))
    }
}
