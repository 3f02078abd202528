//! Running an input on the LL(1) form of the grammar, and mapping its tree back.

use super::values::Rewriting;
use super::{Attempt, Trial, TrialOutcome, steps};
use crate::ide::ll1_form::spell_rule;
use crate::ide::parse_tree::ParseTree;
use crate::interpret::{self, Ending};
use crate::stop::Stopped;
use crate::transform::predictive::Form;

impl Attempt<'_> {
    pub(super) fn by_form(&self, form: &Form, mut trial: Trial) -> Result<Trial, Stopped> {
        let run = interpret::predictive(&form.grammar, &form.sets, &self.terminals, self.stop)?;
        steps::describe(&form.grammar, &run, &mut trial);
        let mut heads: Vec<_> =
            form.rules.indices().filter(|&it| !form.rules[it].bodies.is_empty()).collect();
        heads.sort_by_key(|&it| form.rules[it].owner);
        let rules = heads.into_iter().map(|head| spell_rule(form, head)).collect();
        let rewriting = trial.rewritten.insert(Rewriting { rules, tree: None });
        Ok(match &run.ending {
            Ending::Accepted(tree) => {
                rewriting.tree = Some(ParseTree::new(&form.grammar, tree));
                trial.outcome = TrialOutcome::Accepted;
                trial.add_parse(ParseTree::of_nodes(self.symbols(), &form.written_tree(tree)));
                trial
            }
            Ending::Rejected => self.rejected(trial, &run.rejections),
            _ => self.rejected(trial, &run.rejections).out_of_steps(),
        })
    }
}
