//! What applies at a place, by tests that cost no more than a look at the rule.

use std::hash::{Hash, Hasher};

use itertools::Itertools;
use text_size::{TextRange, TextSize};

use super::honesty::{self, is_small};
use super::{ActionKind, directives, precedence, selection};
use crate::code::Code;
use crate::edit::{Fix, TextEdit};
use crate::facts::Facts;
use crate::grammar::{Alternative, Nonterminal, Role, RuleSet, has_groups};
use crate::ide::words::{self, quoted};
use crate::ide::{Analysis, Diagnostic, Stage};
use crate::sets;
use crate::stop::{Stop, Stopped};
use crate::transform::left_factor::has_common_prefix;
use crate::transform::{Rewrite, dangling_else, operators};

/// A selection of a whole file gets fixes for no more diagnostics than this.
const MOST_DIAGNOSTICS: usize = 8;

pub struct Offer<'a> {
    pub title: String,
    pub kind: ActionKind,
    pub plan: Plan,
    pub aim: Aim,
    /// The rule that it is about.
    pub head: Option<Nonterminal>,
    pub answers: Option<&'a Diagnostic>,
}

#[derive(Clone, Hash, PartialEq, Eq)]
pub enum Plan {
    Rewrite(Rewrite),
    /// Edits that must leave the rules as they read.
    Declare(Edits),
    Edit(Edits),
}

#[derive(Clone, PartialEq, Eq)]
pub struct Edits(pub Vec<TextEdit>);

/// What an action is for, which decides what its title has to admit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// To remove LL(1) conflicts.
    TopDown,
    /// To remove an ambiguity.
    Unambiguous,
    /// Another shape, which may add conflicts.
    Shape,
    /// To settle a matter without looking into it.
    Decision,
}

impl Hash for Edits {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.iter().for_each(|edit| (edit.range, &edit.text).hash(state));
    }
}

impl Offer<'_> {
    fn edit(Fix { title, edits }: Fix, aim: Aim, head: Option<Nonterminal>) -> Self {
        Self {
            title,
            kind: ActionKind::Rewrite,
            plan: if aim == Aim::Decision {
                Plan::Edit(Edits(edits))
            } else {
                Plan::Declare(Edits(edits))
            },
            aim,
            head,
            answers: None,
        }
    }
}

pub fn at<'a>(
    analysis: &'a Analysis,
    range: TextRange,
    stop: &Stop,
) -> Result<Vec<Offer<'a>>, Stopped> {
    if range.end() > TextSize::of(analysis.text()) {
        return Ok(Vec::new());
    }
    let is_quick = analysis.is_ready(Stage::Conflicts) || is_small(analysis);
    let diagnostics =
        analysis.diagnostics(if is_quick { Stage::Conflicts } else { Stage::Syntax }, stop)?;
    let here = diagnostics.iter().filter(|one| one.range.intersect(range).is_some());
    let mut offers = Vec::new();
    for diagnostic in here.take(MOST_DIAGNOSTICS) {
        // A doubt about the notation can be the very cause of a syntax error.
        let mut fixes = diagnostic
            .fixes
            .iter()
            .map(|fix| Offer::edit(fix.clone(), Aim::Decision, None))
            .collect_vec();
        if let Some(rule) = Subject::at(analysis, diagnostic.range) {
            fixes.extend(rule.quick_fixes(diagnostic.code));
            let decisions = directives::decisions(analysis, diagnostic, stop)?;
            fixes.extend(decisions.into_iter().map(|fix| Offer::edit(fix, Aim::Decision, None)));
        }
        let answering =
            |fix| Offer { kind: ActionKind::QuickFix, answers: Some(diagnostic), ..fix };
        offers.extend(fixes.into_iter().map(answering));
    }
    if let Some(rule) = Subject::at(analysis, range) {
        // Elsewhere in a rule than on its warning, the same fixes are refactorings.
        let item =
            analysis.tree.item_at(range.start()).map(|item| item.full_range()).unwrap_or_default();
        let codes =
            diagnostics.iter().filter(|one| item.contains(one.range.start())).map(|one| one.code);
        offers.extend(codes.unique().flat_map(|code| rule.quick_fixes(code)));
        offers.extend(rule.refactorings(range));
    }
    if analysis.facts().is_some() && !analysis.has_syntax_errors() {
        offers.push(Offer {
            title: "Make LL(1)".to_owned(),
            kind: ActionKind::Source,
            plan: Plan::Rewrite(Rewrite::MakeLl1),
            aim: Aim::TopDown,
            head: None,
            answers: None,
        });
    }
    let plans = offers.iter().map(|offer| offer.plan.clone()).collect_vec();
    let mut is_first = plans.iter().enumerate().map(|(index, plan)| !plans[..index].contains(plan));
    offers.retain(|_| is_first.next() == Some(true));
    Ok(offers)
}

impl Analysis {
    /// The words for a quick fix that is sure to be offered on a conflict in the rule `head`.
    pub(crate) fn remedy(&self, code: Code, head: Nonterminal) -> Option<String> {
        let rule = Subject::of(self, head)?;
        let is_sure = |offer: &Offer| match offer.plan {
            Plan::Rewrite(Rewrite::LeftFactor(_)) if !has_common_prefix(rule.choice()) => false,
            Plan::Rewrite(Rewrite::ResolveFirstFollow(_)) => false,
            _ => honesty::foresee(self, offer).is_ok(),
        };
        let title = rule.quick_fixes(code).into_iter().find(is_sure)?.title;
        Some(title[..1].to_lowercase() + &title[1..])
    }
}

/// A rule without syntax errors.
struct Subject<'a> {
    analysis: &'a Analysis,
    facts: &'a Facts,
    rules: &'a RuleSet,
    head: Nonterminal,
}

impl<'a> Subject<'a> {
    fn at(analysis: &'a Analysis, range: TextRange) -> Option<Self> {
        Self::of(analysis, analysis.rule_at(range)?)
    }

    fn of(analysis: &'a Analysis, head: Nonterminal) -> Option<Self> {
        let facts = analysis.facts().filter(|_| !analysis.is_broken(head))?;
        Some(Self { analysis, facts, rules: &facts.rules, head })
    }

    fn choice(&self) -> &[Alternative] {
        &self.rules.rules[self.head]
    }

    fn offer(&self, title: &str, rewrite: Rewrite, aim: Aim) -> Offer<'a> {
        Offer {
            title: title.replacen("{}", &quoted(&self.rules.symbols, self.head), 1),
            kind: ActionKind::Rewrite,
            plan: Plan::Rewrite(rewrite),
            aim,
            head: Some(self.head),
            answers: None,
        }
    }

    fn quick_fixes(&self, code: Code) -> Vec<Offer<'a>> {
        let head = self.head;
        let declaring = |fix| Offer::edit(fix, Aim::Unambiguous, Some(head));
        let offers = match code {
            Code::LeftRecursion => vec![Some(self.eliminate())],
            Code::Cycle => vec![Some(self.offer(
                "Remove the cycle in {}",
                Rewrite::RemoveCycle(head),
                Aim::Shape,
            ))],
            Code::FirstFirst => vec![self.remove_empty_round(), Some(self.left_factor())],
            Code::FirstFollow => vec![
                self.remove_empty_round(),
                Some(self.offer(
                    "Substitute what can be empty in {}, and left-factor",
                    Rewrite::ResolveFirstFollow(head),
                    Aim::TopDown,
                )),
            ],
            Code::ShiftReduce => vec![
                precedence::for_operators(self.analysis, self.rules, head).map(declaring),
                self.levels(),
                self.bind_else(),
                precedence::for_else(self.analysis, self.rules, head).map(declaring),
            ],
            Code::UnreachableRule | Code::UnproductiveRule => vec![self.remove_useless()],
            Code::DuplicateAlternative => vec![Some(self.offer(
                "Remove the duplicate alternatives of {}",
                Rewrite::RemoveDuplicates(head),
                Aim::Shape,
            ))],
            _ => Vec::new(),
        };
        offers.into_iter().flatten().collect()
    }

    fn refactorings(&self, range: TextRange) -> Vec<Offer<'a>> {
        let mut members =
            self.facts.left_recursion().iter().flat_map(|recursion| &recursion.members);
        let mut others =
            self.rules.rules.iter_enumerated().filter(|(other, _)| *other != self.head);
        let has_more_groups =
            has_groups(self.choice()) && others.any(|(_, choice)| has_groups(choice));
        let offers = [
            members.contains(&self.head).then(|| self.eliminate()),
            has_common_prefix(self.choice()).then(|| self.left_factor()),
            self.levels(),
            self.inline(range),
            selection::nodes(self.analysis, range).map(|(first, last)| Offer {
                kind: ActionKind::Extract,
                ..self.offer(
                    "Extract the selection as a rule",
                    Rewrite::Extract(first, last),
                    Aim::Shape,
                )
            }),
            has_groups(self.choice()).then(|| {
                self.offer("Convert {} to BNF", Rewrite::ToBnf(Some(self.head)), Aim::Shape)
            }),
            has_more_groups
                .then(|| self.offer("Convert all rules to BNF", Rewrite::ToBnf(None), Aim::Shape)),
        ];
        offers.into_iter().flatten().collect()
    }

    fn eliminate(&self) -> Offer<'a> {
        self.offer(
            "Eliminate left recursion in {}",
            Rewrite::EliminateLeftRecursion(Some(self.head)),
            Aim::TopDown,
        )
    }

    /// For a repetition such as `(x?)*`, which is a cycle among helpers.
    fn remove_empty_round(&self) -> Option<Offer<'a>> {
        let symbols = &self.facts.ll_grammar().symbols;
        let mut firsts = self.facts.cycles().iter().map(|cycle| cycle.members[0]);
        let title = "Take the empty round out of the repetition in {}";
        firsts
            .any(|first| first != self.head && symbols.owner(first) == self.head)
            .then(|| self.offer(title, Rewrite::RemoveCycle(self.head), Aim::TopDown))
    }

    fn left_factor(&self) -> Offer<'a> {
        self.offer("Left-factor {}", Rewrite::LeftFactor(Some(self.head)), Aim::TopDown)
    }

    fn levels(&self) -> Option<Offer<'a>> {
        operators::find(self.rules, self.head)?;
        let rewrite = Rewrite::PrecedenceLevels(self.head);
        Some(self.offer("Split {} into precedence levels", rewrite, Aim::Unambiguous))
    }

    fn bind_else(&self) -> Option<Offer<'a>> {
        let found = dangling_else::find(self.rules, self.head)?;
        let offer = self.offer("", Rewrite::BindElse(self.head), Aim::Unambiguous);
        Some(Offer { title: precedence::binding(self.rules, &found), ..offer })
    }

    fn remove_useless(&self) -> Option<Offer<'a>> {
        let useful = sets::without_useless(self.facts.ll_grammar());
        let symbols = &self.rules.symbols;
        let useless = symbols.written().filter(|&head| useful.productions_of(head).is_empty());
        let names = useless.map(|head| quoted(symbols, head)).collect_vec();
        if names.is_empty() || self.analysis.has_syntax_errors() {
            return None;
        }
        let noun = if names.len() == 1 { "rule" } else { "rules" };
        let title = format!("Remove the useless {noun} {}", words::list(names, "and", 3));
        Some(Offer { title, ..self.offer("", Rewrite::RemoveUseless, Aim::Shape) })
    }

    /// On a use, that one. On the head, all of them, if the rule can go then.
    fn inline(&self, range: TextRange) -> Option<Offer<'a>> {
        let source = &self.analysis.source;
        let name =
            source.occurrence_at(range.start()).filter(|name| name.range.contains_range(range))?;
        let rule = Self::of(self.analysis, name.symbol.nonterminal()?)?;
        let uses =
            source.occurrences_of(name.symbol).filter(|one| one.role == Role::Body).collect_vec();
        let is_recursive =
            uses.iter().any(|one| self.analysis.rule_at(one.range) == Some(rule.head));
        let (title, place) = match name.role {
            Role::Head if is_recursive || uses.is_empty() || rule.head == self.rules.start => {
                return None;
            }
            Role::Head => ("Inline {} everywhere", None),
            _ => ("Inline {} here", Some(selection::element_at(source, name.range)?)),
        };
        Some(Offer {
            kind: ActionKind::Inline,
            ..rule.offer(title, Rewrite::Inline(rule.head, place), Aim::Shape)
        })
    }
}
