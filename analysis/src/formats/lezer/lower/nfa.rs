//! From token rules to the states of a scanner.
//!
//! Ranges are split as Lezer splits them, since whether a token loops depends on that.

use std::ops::Range;

use text_size::TextRange;

use super::Lowering;
use super::document::Kind;
use crate::char_set::{CharSet, LAST_CHAR};
use crate::code::Code;
use crate::formats::lezer::expr::{Expr, ExprKind, Word};
use crate::grammar::{Nfa, NfaState, Repeat, Terminal};
use crate::limits;

const HIGH: Range<u32> = 0xD800..0xDC00;
const LOW: Range<u32> = 0xDC00..0xE000;
/// The first character that takes two units.
const PAIRED: u32 = 0x1_0000;

/// Inclusive.
fn class(name: &str) -> &'static [(u32, u32)] {
    match name {
        "asciiLetter" => &[(0x41, 0x5A), (0x61, 0x7A)],
        "asciiLowercase" => &[(0x61, 0x7A)],
        "asciiUppercase" => &[(0x41, 0x5A)],
        "digit" => &[(0x30, 0x39)],
        "whitespace" => &[
            (0x09, 0x0D),
            (0x20, 0x20),
            (0x85, 0x85),
            (0xA0, 0xA0),
            (0x1680, 0x1680),
            (0x2000, 0x200A),
            (0x2028, 0x2029),
            (0x202F, 0x202F),
            (0x205F, 0x205F),
            (0x3000, 0x3000),
        ],
        _ => &[(Nfa::END, Nfa::END)],
    }
}

impl Lowering<'_> {
    /// `place` is where the token is defined.
    pub(super) fn add_to_scanner(
        &mut self,
        block: usize,
        token: Terminal,
        expr: &Expr,
        place: TextRange,
    ) {
        let mut nfa = std::mem::take(&mut self.lexicon.scanners[block].nfa);
        let (start, end) = (nfa.add_state(), nfa.add_state());
        nfa.0[Nfa::START].empty.push(start);
        nfa.0[end].accepts = Some(token);
        Builder { lowering: self, nfa: &mut nfa, calls: Vec::new(), depth: 0, place }
            .connect(expr, start, end);
        if nfa.closure(vec![start]).contains(&end) {
            let message = format!(
                "`{}` can match the empty text, which no token may",
                self.terminals[token].spelling
            );
            self.notes.add(Code::InvalidToken, place, message);
        }
        self.lexicon.scanners[block].nfa = nfa;
    }
}

struct Builder<'a, 'b> {
    lowering: &'a mut Lowering<'b>,
    nfa: &'a mut Nfa,
    /// The token rules that are being built, each with its first state and its last.
    calls: Vec<(Expr, NfaState, NfaState)>,
    depth: usize,
    place: TextRange,
}

impl Builder<'_, '_> {
    fn edge(&mut self, from: NfaState, units: Range<u32>, to: NfaState) {
        self.nfa.0[from].edges.extend((!units.is_empty()).then_some((units, to)));
    }

    fn pair(&mut self, from: NfaState, high: Range<u32>, low: Range<u32>, to: NfaState) {
        let between = self.nfa.add_state();
        self.edge(from, high, between);
        self.edge(between, low, to);
    }

    fn pass(&mut self, from: NfaState, to: NfaState) {
        self.nfa.0[from].empty.push(to);
    }

    fn refuse(&mut self, place: TextRange, message: impl Into<String>) {
        self.lowering.notes.add(Code::InvalidToken, place, message);
    }

    /// Makes `expr` lead from one state to the other.
    fn connect(&mut self, expr: &Expr, from: NfaState, to: NfaState) {
        let cost = match &expr.kind {
            ExprKind::Literal(text) => text.len(),
            ExprKind::Set { ranges, .. } => 1 + ranges.len(),
            ExprKind::Name(_) => expr.size + self.calls.len(),
            _ => 1,
        };
        let left =
            self.lowering.allowance.checked_sub(cost).filter(|_| self.depth < 2 * limits::NESTING);
        let Some(left) = left.filter(|_| !self.lowering.is_past_limit) else {
            return self
                .lowering
                .give_up(self.place, "this token grows without end, or past the limit".into());
        };
        self.lowering.allowance = left;
        self.depth += 1;
        match (&expr.kind, &expr.parts[..]) {
            (ExprKind::Name(name), _) => self.call(name, expr, from, to),
            (ExprKind::Literal(text), _) => self.chain(text, from, to, |this, &unit, from, to| {
                this.edge(from, unit.into()..u32::from(unit) + 1, to);
            }),
            (ExprKind::Set { ranges, is_inverted: false }, _) => {
                ranges.iter().for_each(|range| self.characters(from, range.clone(), to));
            }
            (ExprKind::Set { ranges, .. }, _) => {
                let set: CharSet =
                    ranges.iter().map(|range| (range.start, range.end - 1)).collect();
                set.complement()
                    .ranges()
                    .for_each(|(first, last)| self.characters(from, first..last + 1, to));
            }
            (ExprKind::Any, _) => {
                self.edge(from, 0..LOW.start, to);
                self.edge(from, LOW.start..PAIRED, to);
                self.pair(from, HIGH, LOW, to);
            }
            (ExprKind::Class(name), _) => {
                class(name).iter().for_each(|&(first, last)| self.edge(from, first..last + 1, to));
            }
            (ExprKind::Choice, sides) => sides.iter().for_each(|side| self.connect(side, from, to)),
            (ExprKind::Sequence(_), []) => self.pass(from, to),
            (ExprKind::Sequence(markers), parts) => {
                for marker in markers.iter().flatten() {
                    self.refuse(
                        marker.name.place.0,
                        "a token cannot hold a marker; `@precedence` in its block orders tokens",
                    );
                }
                self.chain(parts, from, to, Self::connect);
            }
            (ExprKind::Repeat(Repeat::Optional), [operand]) => {
                self.pass(from, to);
                self.connect(operand, from, to);
            }
            (ExprKind::Repeat(repeat), [operand]) => {
                let round = self.nfa.add_state();
                match repeat {
                    Repeat::OneOrMore => self.connect(operand, from, round),
                    _ => self.pass(from, round),
                }
                self.connect(operand, round, round);
                self.pass(round, to);
            }
            _ => {
                self.refuse(expr.place.0, "a token cannot hold an inline rule or a specialization")
            }
        }
        self.depth -= 1;
    }

    fn chain<T>(
        &mut self,
        parts: &[T],
        mut from: NfaState,
        to: NfaState,
        connect: impl Fn(&mut Self, &T, NfaState, NfaState),
    ) {
        for (index, part) in parts.iter().enumerate() {
            let next = if index + 1 == parts.len() { to } else { self.nfa.add_state() };
            connect(self, part, from, next);
            from = next;
        }
    }

    fn call(&mut self, name: &Word, used: &Expr, from: NfaState, to: NfaState) {
        let is_token_rule = |it: &super::document::Definition| matches!(it.kind, Kind::Token(_));
        let found = self.lowering.document.find(name).filter(|(_, it)| is_token_rule(it));
        let Some((index, definition)) = found else {
            return self.lowering.note_undefined(
                name,
                "is not defined among the tokens",
                is_token_rule,
            );
        };
        self.lowering.is_used[index] = true;
        let Some(arguments) = self.lowering.arguments(&definition.rule, used) else { return };
        match self.calls.iter().find(|(call, ..)| call == used) {
            Some(&(_, start, end)) if end == to => self.pass(from, start),
            Some(_) => self.refuse(
                used.place.0,
                format!(
                    "a token can use itself only at its very end, and more follows this `{}`",
                    name.text
                ),
            ),
            None => {
                let Some(body) = self.lowering.instantiate(&definition.rule, arguments) else {
                    return;
                };
                let start = self.nfa.add_state();
                self.pass(from, start);
                self.calls.push((used.clone(), start, to));
                self.connect(&body, start, to);
                self.calls.pop();
            }
        }
    }

    /// Code points, without the halves of pairs.
    fn characters(&mut self, from: NfaState, Range { start, end }: Range<u32>, to: NfaState) {
        self.edge(from, start..end.min(HIGH.start), to);
        self.edge(from, start.max(LOW.end)..end.min(PAIRED), to);
        if end <= PAIRED {
            return;
        }
        let halves = |code: u32| (HIGH.start + ((code - PAIRED) >> 10), LOW.start + (code & 0x3FF));
        let (first, last) = (halves(start.max(PAIRED)), halves(LAST_CHAR.min(end - 1)));
        if first.0 == last.0 {
            return self.pair(from, first.0..first.0 + 1, first.1..last.1 + 1, to);
        }
        let mut whole = first.0..last.0 + 1;
        if first.1 > LOW.start {
            whole.start += 1;
            self.pair(from, first.0..first.0 + 1, first.1..LOW.end, to);
        }
        if last.1 + 1 < LOW.end {
            whole.end -= 1;
            self.pair(from, last.0..last.0 + 1, LOW.start..last.1 + 1, to);
        }
        self.pair(from, whole, LOW, to);
    }
}
