//! Settling a shift/reduce conflict for one of its actions, by precedence.
//!
//! No precedence that is declared changes. To prefer the shift, what the conflict reduces gets the
//! lowest level and its tokens the highest; to prefer the reduction, the reverse.

use std::collections::BTreeSet;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::code::Code;
use crate::edit::TextEdit;
use crate::explain::{Cause, Cells, Conclusion, Explanation, Kind, Move};
use crate::formats::NewDirective;
use crate::grammar::{Associativity, Grammar, NonterminalKind, Production, Role, Terminal};
use crate::ide::actions::offer::{Offer, Plan, Rank};
use crate::ide::diagnostics::Warnings;
use crate::ide::file::GrammarFile;
use crate::ide::print::directives::{add_prec, append_lines, declare, first_word, insert_lines};
use crate::ide::print::{self, Edited};
use crate::ide::words::{self, quoted};
use crate::interpret::{Ending, shift_reduce};
use crate::lr::{Action, Scope, State, Table};
use crate::parser_class::{Family, ParserClass};
use crate::sets::TerminalSet;
use crate::stop::{Stop, Stopped};
use crate::syntax::DirectiveKind;

/// How many tokens a title names, and how many it shows of a lost sentence.
const MOST_TOKENS: usize = 2;
const LONGEST_SENTENCE: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Preference {
    Shift,
    Reduction,
}

impl Preference {
    pub const BOTH: [Self; 2] = [Self::Shift, Self::Reduction];
}

struct Conflict<'a> {
    file: &'a GrammarFile,
    cause: &'a Cause,
    grammar: &'a Grammar,
    /// A class whose states do not depend on precedence, and its table.
    class: ParserClass,
    table: &'a Table,
}

pub fn offers(
    file: &GrammarFile,
    warnings: &Warnings,
    index: usize,
    wanted: &[Preference],
    stop: &Stop,
) -> Result<Vec<Offer>, Stopped> {
    let warning = warnings.plain_at(index);
    let cause = warning.cause.as_deref().filter(|it| it.code() == Code::ShiftReduce);
    let Some((cause, facts)) = cause.zip(file.facts()) else { return Ok(Vec::new()) };
    let class = if cause.class == ParserClass::Ielr { ParserClass::Lalr } else { cause.class };
    let Some(table) = facts.table(class, Scope::Conflicts, stop)? else { return Ok(Vec::new()) };
    let conflict = Conflict { file, cause, grammar: facts.lr_grammar(), class, table };
    let mut offers = Vec::new();
    for &preference in wanted {
        let Some(edited) =
            conflict.edits(preference).and_then(|it| print::declarations(file, it).ok())
        else {
            continue;
        };
        if !conflict.changes_only_conflicts(&edited, stop)? {
            continue;
        }
        let explanation = warnings.explanation(file, index, stop)?;
        let lost = explanation
            .as_ref()
            .map(|it| conflict.lost(&edited, it, preference, stop))
            .transpose()?
            .flatten();
        let is_proved =
            explanation.is_some_and(|it| matches!(it.conclusion, Conclusion::Ambiguous { .. }));
        let rank = match cause.kind {
            _ if lost.is_some() || conflict.flattens_operators() => Rank::DeadEnd,
            Kind::Dangling if preference == Preference::Shift => Rank::KeepsLanguage,
            _ if is_proved => Rank::ChoosesReading,
            _ => Rank::Unproved,
        };
        let title = conflict.title(preference)
            + if conflict.flattens_operators() { ", so that all operators bind alike" } else { "" }
            + &lost.map(|it| format!(", which loses `{it}`")).unwrap_or_default();
        offers.push(Offer {
            rank,
            removes: Some(Family::Lr),
            head: file.rule_at(warning.range),
            ..Offer::new(title, Plan::Done(edited))
        });
    }
    // `%left` on the alternative says which the author wants.
    let reduced =
        conflict.grammar.precedence(conflict.cells().next().map_or(Production::GOAL, |it| it.0));
    if reduced.is_some_and(|it| it.associativity == Associativity::Left) {
        offers.reverse();
    }
    Ok(offers)
}

impl Conflict<'_> {
    fn cells(&self) -> impl Iterator<Item = (Production, Terminal)> + '_ {
        let cells = self.cause.cells.iter().filter_map(Cells::lr);
        cells.flat_map(|it| it.tokens.iter().map(|token| (it.reductions[0], token)))
    }

    fn is_ranked(&self, token: Terminal) -> bool {
        self.grammar.symbols.terminals[token].precedence.is_some()
    }

    /// Several operators want levels, and one preference would make them all alike.
    fn flattens_operators(&self) -> bool {
        self.cause.kind == Kind::Operators
            && self.cause.tokens.iter().filter(|&it| !self.is_ranked(it)).count() > 1
    }

    fn edits(&self, preference: Preference) -> Option<Vec<TextEdit>> {
        let Self { file, grammar, .. } = *self;
        let symbols = &grammar.symbols;
        let tokens: BTreeSet<_> =
            self.cells().map(|it| it.1).filter(|&it| !self.is_ranked(it)).collect();
        // An alternative that ends in such a token gets its level, which would settle its conflicts the other way.
        let affected = self.table.conflicts.iter().filter(|it| it.shifts).flat_map(|conflict| {
            let is_settled =
                conflict.tokens.iter().any(|it| self.is_ranked(it) || tokens.contains(&it));
            let ends_so =
                |it: &&Production| grammar.prec(**it).is_some_and(|it| tokens.contains(&it));
            conflict
                .reductions
                .iter()
                .filter(move |_| is_settled)
                .filter(ends_so)
                .copied()
                .collect_vec()
        });
        let is_open = |&(reduction, token): &(Production, Terminal)| {
            grammar.precedence(reduction).is_none() || self.is_ranked(token)
        };
        let reductions =
            self.cells().filter(is_open).map(|it| it.0).chain(affected).unique().collect_vec();
        if tokens.contains(&Terminal::END) || reductions.iter().any(|&it| self.is_action(it)) {
            return None;
        }
        let wish: String = symbols
            .name(self.cells().next()?.1)
            .chars()
            .filter(char::is_ascii_alphanumeric)
            .collect();
        let name = symbols.fresh_name(&match preference {
            Preference::Shift if !wish.is_empty() => format!("NO_{}", wish.to_uppercase()),
            Preference::Shift => "PREFER_SHIFT".to_owned(),
            Preference::Reduction => "PREFER_REDUCE".to_owned(),
        });
        let mut edits = Vec::new();
        for range in
            reductions.iter().filter_map(|&it| file.source.range(grammar.origin(it))).unique()
        {
            let old = file
                .source
                .occurrences
                .iter()
                .find(|it| it.role == Role::Mention && range.contains_range(it.range));
            edits.push(
                old.map(|it| TextEdit::replace(it.range, &name))
                    .or_else(|| add_prec(file, range, &name))?,
            );
        }
        let tokens = words::as_written(symbols, &tokens.into_iter().collect());
        let tokens = tokens.iter().map(|it| symbols.spelling(it).to_owned()).collect_vec();
        let names = Vec::from_iter((!reductions.is_empty()).then_some(name));
        let [low, high] =
            if preference == Preference::Shift { [names, tokens] } else { [tokens, names] };
        edits.splice(..0, self.declarations(&low, &high)?);
        Some(edits)
    }

    fn is_action(&self, production: Production) -> bool {
        let kind = self.grammar.symbols.nonterminals[self.grammar.head(production)].kind;
        matches!(kind, NonterminalKind::MidRuleAction { .. })
    }

    /// One level below all others, and one above.
    fn declarations(&self, low: &[String], high: &[String]) -> Option<Vec<TextEdit>> {
        let file = self.file;
        let levels = file.tree.directives().filter_map(|(item, directive)| match directive.kind {
            DirectiveKind::Precedence(associativity, _) => Some((item, associativity)),
            _ => None,
        });
        let levels = levels.collect_vec();
        // Only Bison knows `%precedence`.
        let plain = levels.iter().map(|it| it.1).find(|&it| it == Associativity::Unspecified);
        let lines = |names: &[String]| match names {
            [] => Some(Vec::new()),
            _ => Some(vec![file.format.directive(NewDirective::Precedence(
                plain.unwrap_or(Associativity::Nonassoc),
                names,
            ))?]),
        };
        let (low, high) = (lines(low)?, lines(high)?);
        let Some((first, last)) = levels.first().zip(levels.last()) else {
            return Some(vec![declare(file, &[low, high].concat())]);
        };
        let low = (!low.is_empty()).then(|| insert_lines(file, first_word(first.0), &low));
        Some(
            low.into_iter()
                .chain((!high.is_empty()).then(|| append_lines(file, last.0.full_range(), &high)))
                .collect(),
        )
    }

    /// Compares the tables. Productions have the same numbers in both, but tokens and states need not.
    fn changes_only_conflicts(&self, edited: &Edited, stop: &Stop) -> Result<bool, Stopped> {
        let Some(facts) = edited.file.facts() else { return Ok(false) };
        let Some(after) = facts.table(self.class, Scope::Conflicts, stop)? else {
            return Ok(false);
        };
        let tokens = self.same_tokens(facts.lr_grammar());
        let (old, new) = (&self.table.automaton, &after.automaton);
        let in_conflict: FxHashSet<_> = self
            .table
            .conflicts
            .iter()
            .flat_map(|it| it.tokens.iter().map(|token| (it.state, token)))
            .collect();
        let same =
            |a: Action, b: Action| a == b || matches!((a, b), (Action::Shift(_), Action::Shift(_)));
        let by_kernel = new
            .states()
            .filter(|&it| new.is_inadequate(it))
            .into_group_map_by(|&it| new.kernel(it));
        let is_like = |state: State, other: State| {
            // Precedence decides only where there is a shift.
            old.shifts(state).iter().filter(|&it| !in_conflict.contains(&(state, it))).all(
                |token| {
                    let (a, b) = (
                        self.table.actions(state, token).collect_vec(),
                        after.actions(other, tokens[&token]).collect_vec(),
                    );
                    a.len() == b.len() && a.into_iter().zip(b).all(|(a, b)| same(a, b))
                },
            )
        };
        let mut states = old
            .states()
            .filter(|&it| old.is_inadequate(it))
            .filter_map(|it| Some((it, by_kernel.get(old.kernel(it))?)));
        Ok(states.all(|(state, others)| {
            others.iter().any(|&it| {
                !(self.table.is_settling(state) || after.is_settling(it)) || is_like(state, it)
            })
        }))
    }

    fn same_tokens(&self, after: &Grammar) -> FxHashMap<Terminal, Terminal> {
        let by_name: FxHashMap<_, _> =
            after.symbols.terminals.iter_enumerated().map(|(it, info)| (&info.name, it)).collect();
        let all = self.grammar.symbols.terminals.iter_enumerated();
        all.map(|(it, info)| (it, by_name.get(&info.name).copied().unwrap_or(Terminal::END)))
            .collect()
    }

    /// An example of the action that loses, if the new parser rejects it.
    fn lost(
        &self,
        edited: &Edited,
        explanation: &Explanation,
        preference: Preference,
        stop: &Stop,
    ) -> Result<Option<String>, Stopped> {
        let Some(facts) = edited.file.facts() else { return Ok(None) };
        let Some(table) = facts.table(self.cause.class, Scope::Everything, stop)? else {
            return Ok(None);
        };
        let (grammar, tokens) = (facts.lr_grammar(), self.same_tokens(facts.lr_grammar()));
        let losers = explanation
            .readings
            .iter()
            .filter(|it| (it.action == Move::Reduce) == (preference == Preference::Shift));
        for input in losers.filter_map(|it| it.input.as_ref()) {
            let Some(start) = table.automaton.start_for(grammar, input.root) else { continue };
            let parts = |token| {
                grammar.symbols.parts(tokens[token].into()).filter_map(|it| it.terminal()).collect()
            };
            let sentence: Vec<TerminalSet> =
                input.tokens.iter().filter(|&&it| it != Terminal::END).map(parts).collect();
            if let Ending::Rejected = shift_reduce(grammar, table, start, &sentence, stop)?.ending {
                let words = input
                    .tokens
                    .iter()
                    .filter(|&&it| it != Terminal::END)
                    .map(|&it| self.grammar.symbols.spelling(it));
                let cut = if sentence.len() > LONGEST_SENTENCE { " …" } else { "" };
                return Ok(Some(words.take(LONGEST_SENTENCE).join(" ") + cut));
            }
        }
        Ok(None)
    }

    fn title(&self, preference: Preference) -> String {
        let (grammar, symbols) = (self.grammar, &self.grammar.symbols);
        let tokens = words::as_written(symbols, &self.cause.tokens);
        let tokens = words::list(
            tokens.iter().map(|it| quoted(symbols, it)).collect_vec(),
            "or",
            MOST_TOKENS,
        );
        let reduction = self.cells().next().map_or(Production::GOAL, |it| it.0);
        let shifts = self.cause.choices.iter().filter(|it| it.action != Move::Reduce);
        let shifts = shifts.map(|it| it.production).unique().collect_vec();
        let shift = shifts.first().copied().unwrap_or(reduction);
        let (head, body) = (quoted(symbols, grammar.head(reduction)), grammar.body(reduction));
        match (preference, body) {
            (Preference::Shift, [first, ..]) if self.cause.kind == Kind::Dangling => {
                format!(
                    "Prefer the shift: bind {tokens} to the nearest {}",
                    quoted(symbols, *first)
                )
            }
            (Preference::Shift, []) if shifts.len() > 1 => {
                format!("Prefer the shift: read {tokens} rather than an empty {head}")
            }
            (Preference::Shift, _) if shifts.len() > 1 => {
                format!("Prefer the shift: go on with {tokens} after `{}`", symbols.spell(body))
            }
            (Preference::Shift, _) if grammar.body(shift).len() == 1 => {
                format!(
                    "Prefer the shift: read {tokens} as {}",
                    quoted(symbols, grammar.head(shift))
                )
            }
            (Preference::Shift, _) => format!(
                "Prefer the shift: read {tokens} as part of `{}`",
                symbols.spell(grammar.body(shift))
            ),
            (Preference::Reduction, []) => {
                format!("Prefer the reduction: leave {head} empty before {tokens}")
            }
            (Preference::Reduction, _) => format!(
                "Prefer the reduction: end `{}` as {head} before {tokens}",
                symbols.spell(body)
            ),
        }
    }
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "S -> ‸if S | if S else S | x\n",
        "Prefer the shift: bind `else` to the nearest `if`",
        "%nonassoc NO_ELSE\n%nonassoc else\nS -> if S %prec NO_ELSE | if S else S | x\n",
    );
}
