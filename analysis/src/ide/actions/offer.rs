//! What an action says of itself before it is carried out. Making one costs a look at the rule.

use std::hash::Hash;

use itertools::Itertools;
use text_size::TextRange;

use super::action::ActionKind;
use crate::edit::TextEdit;
use crate::facts::Facts;
use crate::grammar::{Alternative, Nonterminal, RuleSet};
use crate::ide::file::GrammarFile;
use crate::ide::print::{Edited, Manner};
use crate::ide::words::quoted;
use crate::parser_class::Family;
use crate::transform::{Draft, Refusal};

pub struct Offer {
    pub title: String,
    /// Where it is listed unless it answers a diagnostic.
    pub kind: ActionKind,
    pub plan: Plan,
    /// The rule that it is about.
    pub head: Option<Nonterminal>,
    /// The conflicts that it is to remove. Its title counts those that remain, and the others that it adds.
    pub removes: Option<Family>,
    /// It removes its diagnostic by its nature.
    pub is_sure: bool,
    /// The best that it can be, if trying it shows nothing worse.
    pub rank: Rank,
}

/// How good a fix for a conflict is, from the best to the worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    #[default]
    KeepsLanguage,
    /// It chooses one reading of an input that is proved to have two.
    ChoosesReading,
    /// The same without such a proof, so it may lose sentences that nobody has seen.
    Unproved,
    NeedsReview,
    /// It loses sentences, overrides declared precedence, or leaves a conflict that no fix removes.
    DeadEnd,
}

/// How to make the edits.
pub enum Plan {
    Rewrite(Rewrite),
    /// Edits that must leave the rules as they read.
    Declare(Vec<TextEdit>),
    /// Edits that write down a decision of the author's, and so are not tried.
    Edit(Vec<TextEdit>),
    /// Edits that had to be carried out to find their title.
    Done(Edited),
}

type Steps = dyn Fn(&mut Draft) -> Result<(), Refusal>;

/// A change to the rules, which is worked out only when it is tried or taken.
pub struct Rewrite {
    pub steps: Box<Steps>,
    /// The rules that it is expected to change.
    pub rules: Vec<Nonterminal>,
    /// Why it will fail, if that is known already.
    pub obstacle: Option<Refusal>,
    /// The new rules say what the precedence declarations did.
    pub keeps_precedence: bool,
    pub manner: Manner,
    /// It is refused where rules have actions, because nobody is there to be told that they need review.
    pub refuses_code: bool,
    /// It searches, and so takes long on any but a tiny grammar.
    pub is_slow: bool,
}

impl Rewrite {
    pub fn new(
        rules: impl IntoIterator<Item = Nonterminal>,
        steps: impl Fn(&mut Draft) -> Result<(), Refusal> + 'static,
    ) -> Self {
        Self {
            steps: Box::new(steps),
            rules: rules.into_iter().collect(),
            obstacle: None,
            keeps_precedence: false,
            manner: Manner::default(),
            refuses_code: false,
            is_slow: false,
        }
    }
}

impl From<Rewrite> for Plan {
    fn from(rewrite: Rewrite) -> Self {
        Self::Rewrite(rewrite)
    }
}

impl Offer {
    pub fn new(title: impl Into<String>, plan: impl Into<Plan>) -> Self {
        Self {
            title: title.into(),
            kind: ActionKind::Rewrite,
            plan: plan.into(),
            head: None,
            removes: None,
            is_sure: false,
            rank: Rank::KeepsLanguage,
        }
    }

    /// Equal for the offers that do the same.
    pub fn key(&self) -> impl Hash + Eq + Clone + use<> {
        let edits = match &self.plan {
            Plan::Rewrite(_) => &[][..],
            Plan::Declare(edits) | Plan::Edit(edits) | Plan::Done(Edited { edits, .. }) => edits,
        };
        let edits = edits.iter().map(|edit| (edit.range, edit.text.clone())).collect_vec();
        (self.title.clone(), self.head, edits)
    }
}

/// A rule without syntax errors or markers, which actions are offered on.
pub struct Rule<'a> {
    pub file: &'a GrammarFile,
    pub facts: &'a Facts,
    pub rules: &'a RuleSet,
    pub head: Nonterminal,
}

impl<'a> Rule<'a> {
    pub fn at(file: &'a GrammarFile, range: TextRange) -> Option<Self> {
        Self::of(file, file.rule_at(range)?)
    }

    pub fn of(file: &'a GrammarFile, head: Nonterminal) -> Option<Self> {
        let facts = file.facts().filter(|_| !file.is_compiled() && !file.is_broken(head))?;
        Some(Self { file, facts, rules: &facts.rules, head })
    }

    /// In backticks, for a title.
    pub fn name(&self) -> String {
        quoted(&self.rules.symbols, self.head)
    }

    pub fn alternatives(&self) -> &'a [Alternative] {
        &self.rules.rules[self.head]
    }

    pub fn offer(&self, title: impl Into<String>, plan: impl Into<Plan>) -> Offer {
        Offer { head: Some(self.head), ..Offer::new(title, plan) }
    }

    /// A rewrite of this rule. `steps` is given its head.
    pub fn rewrite(
        &self,
        steps: impl Fn(&mut Draft, Nonterminal) -> Result<(), Refusal> + 'static,
    ) -> Rewrite {
        let head = self.head;
        Rewrite::new([head], move |draft| steps(draft, head))
    }
}
