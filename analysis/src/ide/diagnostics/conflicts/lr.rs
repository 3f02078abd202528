//! The words for `shift-reduce` and `reduce-reduce`.

use itertools::Itertools;
use text_size::TextRange;

use super::{Diagnostic, QuickFix, Wording};
use crate::code::Code;
use crate::explain::{Cells, Choice, Kind, Move};
use crate::grammar::{NonterminalKind, Production, Terminal};
use crate::ide::words;
use crate::parser_class::ParserClass;
use crate::sets::TerminalSet;

/// How many rules a headline names.
const MOST_RULES: usize = 3;

/// Each looks for its own pattern in the rule.
pub fn fixes(code: Code) -> Vec<QuickFix> {
    let patterns = [QuickFix::DeclarePrecedence, QuickFix::SplitIntoLevels, QuickFix::BindElse];
    if code == Code::ShiftReduce { patterns.into() } else { Vec::new() }
}

impl Wording<'_> {
    pub fn lr(&self) -> Diagnostic {
        let headline = match self.cause.kind {
            Kind::Operators => self.operators(),
            Kind::ReduceReduce => self.reduce_reduce(),
            _ => self.shift_reduce(),
        };
        let culprit = self.cause.culprit();
        let range = self.place(culprit.production);
        let rivals = self.cause.choices.iter().skip(1);
        let related = rivals.map(|choice| self.rival(choice));
        self.diagnostic(range, headline)
            .with_label(if culprit.action == Move::Reduce {
                "could end here"
            } else {
                "could go on"
            })
            .with_related(related.filter(|(it, _)| *it != range).unique_by(|(range, _)| *range))
            .with_notes(self.extent())
            .with_notes(self.idle_prec())
            .with_notes(self.stronger_class())
            .with_help(self.lr_help())
            .with_fixes(fixes(self.cause.code()))
            .with_notes(self.all_tokens())
    }

    /// The reductions of the most telling cells.
    fn reductions(&self) -> &[Production] {
        self.cause.cells[0].lr().map_or(&[], |conflict| &conflict.reductions)
    }

    fn shift_reduce(&self) -> String {
        let reduction = self.cause.culprit().production;
        let (head, tokens) = (self.head(reduction), self.tokens(&self.cause.tokens, "or"));
        let shifts = self.cause.choices.iter().filter(|choice| choice.action != Move::Reduce);
        let (ending, going_on): (Vec<_>, Vec<_>) =
            shifts.map(|choice| choice.production).partition(|&it| self.grammar.is_goal(it));
        let verb = match self.cause.choices.iter().any(|it| it.action > Move::Shift(0)) {
            true => "continue",
            false => "start",
        };
        let others = self.rules(&going_on);
        let shift = match (going_on.is_empty(), ending.is_empty()) {
            (true, _) => "finish the parse".to_owned(),
            (false, true) => format!("{verb} {others}"),
            (false, false) => format!("{verb} {others} or finish the parse"),
        };
        // A word between them keeps the tokens from running into the symbols that have been read.
        let the = if self.cause.tokens.len() > 1 { " the token" } else { "" };
        let read = self.alternative(reduction);
        let after = format!("after {read},{the}");
        if let NonterminalKind::MidRuleAction { owner } = self.head_kind(reduction) {
            let owner = self.quoted(owner);
            format!("{tokens} can come after this action inside {owner}, or {shift} without it")
        } else if self.grammar.body(reduction).is_empty() && others == head && verb == "start" {
            format!("{head} can be empty before {tokens}, or can start with that token")
        } else if self.grammar.body(reduction).is_empty() {
            format!("{head} can be empty before {tokens}, but that token can also {shift}")
        } else if self.cause.kind == Kind::Dangling {
            format!("{after} {tokens} can continue this {head} or an outer one")
        } else if self.cause.class == ParserClass::Lr0 {
            format!("after {read}, {head} can end, but {tokens} can also {shift}")
        } else if others == head && verb == "continue" {
            format!("{after} {tokens} can continue this {head} or follow it")
        } else {
            format!("{after} {tokens} can follow a finished {head} or {shift}")
        }
    }

    fn operators(&self) -> String {
        let (reduction, tokens) = (self.reductions()[0], self.cause.cells[0].tokens());
        let first = tokens.iter().next().map(|token| self.quoted(token)).unwrap_or_default();
        let unranked = self.unranked();
        let fault = match unranked.len() {
            _ if self.grammar.markers.is_some() => "no precedence marker decides".to_owned(),
            0 if self.grammar.precedence(reduction).is_none() => {
                format!("{} has no precedence", self.alternative(reduction))
            }
            0 => format!("{} has no associativity", self.tokens(tokens, "or")),
            1 => format!("{} has no precedence", self.tokens(&unranked, "and")),
            _ => format!("{} have no precedence", self.tokens(&unranked, "and")),
        };
        let operand = self.grammar.body(reduction).last().map(|&last| self.quoted(last));
        format!(
            "{fault}: after {}, {first} can apply to the last {} or to the whole",
            self.alternative(reduction),
            operand.unwrap_or_default(),
        )
    }

    fn unranked(&self) -> TerminalSet {
        let terminals = &self.grammar.symbols.terminals;
        self.cause.tokens.iter().filter(|&token| terminals[token].precedence.is_none()).collect()
    }

    fn reduce_reduce(&self) -> String {
        let reductions = self.reductions();
        let before = match self.cause.class {
            ParserClass::Lr0 => "for all that LR(0) can see".to_owned(),
            _ if self.cause.tokens == TerminalSet::single(Terminal::END) => {
                "at the end of input".to_owned()
            }
            _ => format!("when the next token is {}", self.tokens(&self.cause.tokens, "or")),
        };
        let read = reductions.iter().map(|&it| self.alternative(it)).unique().collect_vec();
        let heads = reductions.iter().map(|&it| self.head(it)).unique().collect_vec();
        let is_empty = reductions.iter().all(|&it| self.grammar.body(it).is_empty());
        let is_action =
            |&it: &Production| matches!(self.head_kind(it), NonterminalKind::MidRuleAction { .. });
        let doubt = match (&read[..], &heads[..]) {
            _ if reductions.iter().all(is_action) => {
                "this mid-rule action or another one could run".to_owned()
            }
            ([read], [head]) => format!("{head} can match {read} in more than one way"),
            _ if is_empty => format!("there can be an empty {}", self.rules(reductions)),
            ([read], _) => format!("{read} can be {}", self.rules(reductions)),
            (_, [head]) => format!("{head} can be {}", words::list(read, "or", MOST_RULES)),
            _ => {
                let ways = reductions.iter().map(|&it| self.finishing(it));
                format!("the parser can finish {}", words::list(ways, "or", MOST_RULES))
            }
        };
        format!("{doubt} {before}")
    }

    fn finishing(&self, production: Production) -> String {
        match self.grammar.body(production) {
            [] => format!("an empty {}", self.head(production)),
            _ => format!("{} as {}", self.alternative(production), self.head(production)),
        }
    }

    fn rules(&self, productions: &[Production]) -> String {
        let heads = productions.iter().map(|&it| self.head(it)).unique().collect_vec();
        words::list(heads, "or", MOST_RULES)
    }

    fn rival(&self, choice: &Choice) -> (TextRange, String) {
        let (production, head) = (choice.production, self.head(choice.production));
        match choice.action {
            _ if self.cause.kind == Kind::Operators => {
                (self.place(production), "competes with this".to_owned())
            }
            _ if self.grammar.is_goal(production) => {
                (self.place(production), format!("or the input could end after {head}"))
            }
            Move::Shift(dot) => {
                let verb = if dot == 0 { "start" } else { "go on" };
                let origin = self.grammar.body_origins(production)[dot];
                (self.range(origin), format!("or {head} could {verb} here"))
            }
            _ => (self.place(production), format!("{head} could also end here")),
        }
    }

    fn extent(&self) -> Option<String> {
        let (count, class) = (self.cause.count(), self.cause.class);
        let states = self.cause.cells.iter().filter_map(Cells::lr).map(|it| it.state).unique();
        let (conflicts, states) =
            (words::count(count, "conflict"), words::count(states.count(), "state"));
        (count > 1).then(|| format!("this causes {conflicts} in {states} of the {class} parser"))
    }

    fn stronger_class(&self) -> Option<String> {
        let why = match self.cause.class {
            ParserClass::Lr0 => "LR(0) ends a rule without looking at the next token".to_owned(),
            ParserClass::Slr => format!(
                "SLR(1) ends {} on every token in its FOLLOW set, also those that cannot come next here",
                self.rules(self.reductions())
            ),
            _ => "LALR(1) merges states that differ only in which token comes next".to_owned(),
        };
        Some(format!("{} has no conflict here: {why}", self.cause.solved_by()?))
    }

    /// Precedence decides only if both the alternative and the token have one.
    fn idle_prec(&self) -> Option<String> {
        let (reduction, unranked) = (self.reductions()[0], self.unranked());
        let prec = self.grammar.precedence(reduction).and(self.grammar.prec(reduction))?;
        let verb = if unranked.len() == 1 { "has" } else { "have" };
        let is_told =
            matches!(self.cause.kind, Kind::Operators | Kind::ReduceReduce) || unranked.is_empty();
        (!is_told).then(|| {
            format!(
                "the precedence of {} does not decide, because {} {verb} no precedence",
                self.quoted(prec),
                self.tokens(&unranked, "and")
            )
        })
    }

    /// A fix that is found later takes its place.
    fn lr_help(&self) -> Option<String> {
        Some(format!("the grammar can stay as it is if your parser is {}", self.cause.solved_by()?))
    }
}
