//! One cell of a table, and an input for each of its choices.

use itertools::{Either, Itertools};

use super::budget::{Budget, Spent};
use super::context::{Prefix, context};
use super::explanation::{Conclusion, Derivation, Explanation, Reading};
use super::guide::Guide;
use super::leads::Leads;
use super::narrow::{Shared, narrow};
use super::paths::{Parser, Paths};
use super::resolved::{self, Reach};
use super::sketch::Sketch;
use super::{Cause, Cells, Kind, Move};
use crate::grammar::Terminal;
use crate::lr::{Item, State};

/// How many choices get an input.
const MOST_CHOICES: usize = 32;
/// How many tokens of an LL(1) conflict are tried. The others mostly stand for the same derivations.
const LL_TOKENS: usize = 3;

/// A choice, as the item that the parser is at when it takes it.
#[derive(Clone, Copy)]
pub struct Branch {
    pub item: Item,
    pub action: Move,
}

/// A choice within its context.
type Taken<'a> = (Branch, Sketch<'a>);

pub struct Site<'a> {
    pub parser: Parser<'a>,
    cause: &'a Cause,
    pub cells: &'a Cells,
    pub token: Option<Terminal>,
}

impl<'a> Site<'a> {
    /// The cells of a cause, the most telling first.
    pub fn all(parser: Parser<'a>, cause: &'a Cause) -> impl Iterator<Item = Self> {
        cause.cells.iter().flat_map(move |cells| {
            let most = if cells.lr().is_some() { usize::MAX } else { LL_TOKENS };
            let tokens = cells.tokens().iter().take(most).map(Some);
            let tokens = tokens.chain(cells.tokens().is_empty().then_some(None));
            tokens.map(move |token| Self { parser, cause, cells, token })
        })
    }

    /// The state of the LR(0) automaton.
    pub fn state(&self) -> Option<(&'a Paths<'a>, State)> {
        match self.cells {
            Cells::Ll(_) => None,
            Cells::Lr(_, core) => Some((self.parser.paths?, *core)),
        }
    }

    pub fn leads(&self) -> Leads<'a> {
        Leads::new(self.parser.guide, self.token.unwrap_or(Terminal::END))
    }

    /// Shifts come first, the shortest of them at the front.
    pub fn branches(&self) -> Vec<Branch> {
        let Guide { grammar, items, .. } = self.parser.guide;
        let conflict = match self.cells {
            Cells::Ll(conflict) => {
                let branch = |(index, &production)| Branch {
                    item: items.first(production),
                    action: Move::in_cell(conflict.kind, index),
                };
                return conflict
                    .productions
                    .iter()
                    .enumerate()
                    .map(branch)
                    .take(MOST_CHOICES)
                    .collect();
            }
            Cells::Lr(conflict, _) => conflict,
        };
        let shifting = self.state().zip(self.token).filter(|_| conflict.shifts).into_iter();
        let shifts = shifting
            .flat_map(|((paths, state), token)| paths.table.automaton.shifting(state, token))
            .sorted_by_key(|&item| self.parser.guide.after(item))
            .map(|item| Branch { item, action: Move::Shift(items.dot(item)) });
        let reductions = conflict.reductions.iter().map(|&production| Branch {
            item: items.first(production) + grammar.body(production).len(),
            action: Move::Reduce,
        });
        shifts.take(MOST_CHOICES).chain(reductions.take(MOST_CHOICES)).collect()
    }

    pub fn sketch(&self, branch: Branch) -> Sketch<'a> {
        let mut sketch = Sketch::new(self.parser.guide, branch.item);
        if branch.action == Move::Vanish {
            sketch.vanish(usize::MAX);
        }
        sketch
    }

    pub fn reading(&self, branch: Branch, form: Derivation, input: Option<&Derivation>) -> Reading {
        let Guide { grammar, items, shortest, .. } = self.parser.guide;
        // A predictive parser decides before it enters the alternative.
        let point = if self.cells.lr().is_some() { form.point } else { form.choice };
        let is_productive = form.tree.frontier().all(|leaf| shortest.length(leaf).is_some());
        Reading {
            production: items.production(branch.item),
            action: branch.action,
            is_productive,
            form: Derivation { point, ..form },
            input: input.map(|input| input.to_input(grammar)),
        }
    }

    /// An input for each choice, all with the same shortest beginning if there is one.
    pub fn examples(&self, conclusion: Conclusion, budget: &mut Budget) -> Explanation {
        let mut explanation = Explanation {
            conclusion,
            token: self.token,
            readings: Vec::new(),
            untaken: Vec::new(),
            follow: Vec::new(),
            proved: 0,
            lookahead: None,
        };
        // When the steps run out, the choices so far are still shown.
        let mut taken = Vec::new();
        let _ = match self.state() {
            None => self.top_down(&mut explanation, &mut taken, budget),
            Some((paths, state)) => {
                self.bottom_up(paths, state, &mut explanation, &mut taken, budget)
            }
        };
        let (branches, sketches): (Vec<_>, Vec<_>) = taken.into_iter().unzip();
        let (_, mut inputs) = resolved::inputs(self.parser, &sketches, Reach::Conflict, budget);
        let symbols = &self.parser.guide.grammar.symbols;
        narrow(symbols, inputs.iter_mut().flatten(), self.token, Shared::UpToTheDecision);
        for (branch, sketch, input) in itertools::izip!(branches, sketches, inputs) {
            let reading = sketch.form().map(|form| self.reading(branch, form, input.as_ref()));
            explanation.readings.extend(reading);
        }
        explanation
    }

    fn top_down(
        &self,
        found: &mut Explanation,
        taken: &mut Vec<Taken<'a>>,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let (guide, branches, mut leads) = (self.parser.guide, self.branches(), self.leads());
        let head = guide.head(branches[0].item);
        let needs_token = self.token.is_some() && branches[0].action == Move::Vanish;
        let around = context(guide, Prefix::Any, (head, needs_token), &mut leads, budget)?;
        let has_token = around.is_some();
        let around = match around {
            Some(around) => around,
            None => {
                context(guide, Prefix::Any, (head, false), &mut leads, budget)?.unwrap_or_default()
            }
        };
        if needs_token && has_token {
            let inner = around
                .iter()
                .take_while_inclusive(|&&item| !guide.can_start(guide.rest(item + 1), leads.token));
            found.follow =
                inner.map(|&it| (guide.items.production(it), guide.items.dot(it))).collect();
        }
        for &branch in &branches {
            if branch.action == Move::Vanish && !has_token {
                found.untaken.push(guide.items.production(branch.item));
            } else {
                taken.extend(self.take(branch, &around, &mut leads, budget)?);
            }
        }
        // Alternatives that overlap on other tokens are part of the same cause.
        let others = self.cause.choices.iter().filter(|choice| {
            let item = guide.items.first(choice.production);
            self.cause.kind == Kind::FirstFirst
                && choice.action == Move::Start
                && branches.iter().all(|branch| branch.item != item)
        });
        for choice in others.take(MOST_CHOICES - branches.len()) {
            let branch = Branch { item: guide.items.first(choice.production), action: Move::Start };
            let site = Self { token: choice.tokens.iter().next(), ..*self };
            taken.extend(site.take(branch, &around, &mut site.leads(), budget)?);
        }
        Ok(())
    }

    fn bottom_up(
        &self,
        paths: &Paths,
        state: State,
        found: &mut Explanation,
        taken: &mut Vec<Taken<'a>>,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let (guide, mut leads) = (self.parser.guide, self.leads());
        let (shifts, reductions): (Vec<_>, Vec<_>) =
            self.branches().into_iter().partition_map(|branch| match branch.action {
                Move::Reduce => Either::Right(branch),
                _ => Either::Left(branch),
            });
        let complete = reductions.iter().map(|branch| branch.item).collect_vec();
        let shared = paths.stack(&[state], &complete, leads.token, budget)?;
        for choice in [&shifts[..]].into_iter().chain(reductions.chunks(1)) {
            let Some(first) = choice.first() else { continue };
            let needs_token = first.action == Move::Reduce;
            let own = needs_token.then_some(first.item);
            let stack = match &shared {
                Some(shared) => Some(shared.clone()),
                None => paths.stack(&[state], own.as_slice(), leads.token, budget)?,
            };
            let Some(stack) = stack else {
                found.untaken.push(guide.items.production(first.item));
                continue;
            };
            let mut ways = Vec::new();
            for &branch in choice {
                let prefix =
                    Prefix::Stack(paths, &stack[..stack.len() - guide.items.dot(branch.item)]);
                let place = (guide.head(branch.item), needs_token);
                if let Some(around) = context(guide, prefix, place, &mut leads, budget)? {
                    ways.extend(self.take(branch, &around, &mut leads, budget)?);
                }
            }
            let length = |(_, sketch): &Taken| {
                sketch.input().map_or(usize::MAX, |it| it.tree.frontier().count())
            };
            taken.extend(ways.into_iter().min_by_key(length));
        }
        Ok(())
    }

    /// Takes a branch within the items around it, so that the token comes next.
    fn take(
        &self,
        branch: Branch,
        around: &[Item],
        leads: &mut Leads,
        budget: &mut Budget,
    ) -> Result<Option<Taken<'a>>, Spent> {
        let mut sketch = self.sketch(branch);
        let (inner, outer) =
            around.split_at(if branch.action == Move::Start { 0 } else { around.len() });
        inner.iter().for_each(|&parent| sketch.climb(parent));
        if self.token.is_some() {
            let Some(lead) = budget.on_credit(|budget| leads.of(&sketch.open_symbols(), budget))?
            else {
                return Ok(None);
            };
            sketch.lead(&lead);
        }
        outer.iter().for_each(|&parent| sketch.climb(parent));
        Ok(Some((branch, sketch)))
    }
}
