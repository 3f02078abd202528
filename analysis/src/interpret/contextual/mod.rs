//! Running real text through a canonical table with a lexicon, as Lezer's parser does.
//!
//! The state decides which tokens are scanned for. Where a cell holds several actions, the stack is
//! split. Of the stacks that come to the same states at one place, that with the best score goes on.

mod scan;

use std::collections::BTreeMap;
use std::ops::Range;

use index_vec::{IndexVec, define_index_type};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use self::scan::{Scanned, Scanner};
use super::TREE_NODES;
use crate::grammar::{Compiled, Nonterminal, Production, Symbol, Terminal};
use crate::lr::{Action, State, Table};
use crate::scanning::Scanning;
use crate::sets::TerminalSet;
use crate::stop::{Stop, Stopped};

/// How often stacks with the same states go on from one place. It ends the loop of a rule that derives itself.
const MOST_REPEATS: usize = 16;

/// A token or a rule over some units of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub symbol: Symbol,
    pub range: Range<usize>,
    /// The index of the first piece inside it, or its own if there is none.
    pub first: usize,
}

pub enum Ending {
    /// The tokens and the rules that are nodes, each after those inside it.
    Accepted {
        pieces: Vec<Piece>,
        is_ambiguous: bool,
    },
    Rejected {
        pieces: Vec<Piece>,
        found: Option<Terminal>,
        range: Range<usize>,
        expected: TerminalSet,
    },
    OutOfSteps,
}

pub struct Outcome {
    pub ending: Ending,
    /// The first external code that would have been asked, and where. It is taken to find nothing.
    pub asked: Option<(usize, usize)>,
}

define_index_type! {
    struct FrameId = u32;
}

define_index_type! {
    struct PieceId = u32;
}

/// One entry of a stack. Stacks share their bottoms.
#[derive(Clone, Copy)]
struct Frame {
    state: State,
    below: Option<FrameId>,
    /// Equal for the stacks with the same states.
    shape: usize,
    /// Where its symbol starts, and how many pieces come before it.
    start: usize,
    pieces_before: usize,
    /// It is the bottom of a parse of skipped text, or stands on one.
    is_skipped: bool,
}

#[derive(Clone, Copy)]
struct Stack {
    top: FrameId,
    position: usize,
    /// The end of the last token that was not skipped.
    read: usize,
    last_piece: Option<PieceId>,
    pieces: usize,
    score: i32,
    is_ambiguous: bool,
}

struct Parser<'a> {
    compiled: &'a Compiled,
    table: &'a Table,
    scanner: Scanner<'a>,
    frames: IndexVec<FrameId, Frame>,
    shapes: FxHashMap<(State, Option<usize>), usize>,
    pieces: IndexVec<PieceId, (Piece, Option<PieceId>)>,
    asked: Option<(usize, usize)>,
}

/// `top` must be a start symbol. It gives up after so many `steps`.
pub fn run(
    compiled: &Compiled,
    table: &Table,
    scanning: &Scanning,
    top: Nonterminal,
    text: &[u16],
    steps: usize,
    stop: &Stop,
) -> Result<Outcome, Stopped> {
    let scanner = Scanner { lexicon: &compiled.lexicon, scanning, text, steps: 0 };
    let (frames, shapes, pieces) = Default::default();
    let mut parser = Parser { compiled, table, scanner, frames, shapes, pieces, asked: None };
    let ending = parser.parse(top, steps, stop)?;
    Ok(Outcome { ending, asked: parser.asked })
}

impl Parser<'_> {
    fn parse(&mut self, top: Nonterminal, steps: usize, stop: &Stop) -> Result<Ending, Stopped> {
        let start = self
            .table
            .automaton
            .start_for(&self.compiled.grammar, top.into())
            .unwrap_or(State::START);
        let bottom = self.frame(start, None, 0, 0, false);
        let first = Stack {
            top: bottom,
            position: 0,
            read: 0,
            last_piece: None,
            pieces: 0,
            score: 0,
            is_ambiguous: false,
        };
        let (mut waiting, mut stuck) = (BTreeMap::from([(0, vec![first])]), first);
        while let Some((position, stacks)) = waiting.pop_first() {
            let (mut active, mut finished) = (self.best_of(stacks), Vec::new());
            let mut seen: FxHashMap<usize, usize> = FxHashMap::default();
            while let Some(stack) = active.pop() {
                stop.check()?;
                self.scanner.steps += 1;
                if self.scanner.steps > steps || self.pieces.len() > TREE_NODES {
                    return Ok(Ending::OutOfSteps);
                }
                let frame = self.frames[stack.top];
                if *seen.entry(frame.shape).and_modify(|count| *count += 1).or_default()
                    >= MOST_REPEATS
                {
                    continue;
                }
                if self.table.automaton.accepts(frame.state) && !frame.is_skipped {
                    finished.push(stack);
                    continue;
                }
                let next = self.advance(stack);
                if next.is_empty() {
                    stuck = stack;
                }
                for stack in next.into_iter().rev() {
                    match stack.position == position {
                        true => active.push(stack),
                        false => waiting.entry(stack.position).or_default().push(stack),
                    }
                }
            }
            if let Some(best) = self.best_of(finished).pop() {
                return Ok(Ending::Accepted {
                    pieces: self.pieces_of(best),
                    is_ambiguous: best.is_ambiguous,
                });
            }
        }
        let (state, position) = (self.frames[stuck.top].state, stuck.position);
        let found = self.scan(state, position);
        Ok(Ending::Rejected {
            pieces: self.pieces_of(stuck),
            found: found.map(|it| it.token),
            range: position..found.map_or(position + 1, |it| it.end).min(self.scanner.text.len()),
            expected: self.table.tokens(state),
        })
    }

    /// One for each row of states, the first last.
    fn best_of(&self, stacks: Vec<Stack>) -> Vec<Stack> {
        let shape = |stack: &Stack| self.frames[stack.top].shape;
        let best = stacks.into_iter().sorted_by_key(shape).coalesce(|a, b| {
            if shape(&a) != shape(&b) {
                return Err((a, b));
            }
            let best = if (b.score, b.pieces) > (a.score, a.pieces) { b } else { a };
            Ok(Stack { is_ambiguous: best.is_ambiguous || a.score == b.score, ..best })
        });
        best.collect_vec().into_iter().rev().collect()
    }

    fn pieces_of(&self, stack: Stack) -> Vec<Piece> {
        let ids = std::iter::successors(stack.last_piece, |&id| self.pieces[id].1);
        ids.map(|id| self.pieces[id].0.clone()).collect_vec().into_iter().rev().collect()
    }

    fn frame(
        &mut self,
        state: State,
        below: Option<FrameId>,
        start: usize,
        pieces_before: usize,
        is_skipped: bool,
    ) -> FrameId {
        let next = self.shapes.len();
        let shape =
            *self.shapes.entry((state, below.map(|it| self.frames[it].shape))).or_insert(next);
        self.frames.push(Frame { state, below, shape, start, pieces_before, is_skipped })
    }

    fn add_piece(&mut self, stack: &mut Stack, piece: Piece) {
        stack.last_piece = Some(self.pieces.push((piece, stack.last_piece)));
        stack.pieces += 1;
    }

    fn scan(&mut self, state: State, position: usize) -> Option<Scanned> {
        let (lexicon, scanning) = (&self.compiled.lexicon, self.scanner.scanning);
        let scanned = scanning.group(state).and_then(|group| self.scanner.scan(group, position));
        if self.asked.is_none() && !lexicon.externals.is_empty() {
            let mut expected = scanning.expected(state).all.iter();
            let tokenizer = expected.find_map(|token| lexicon.tokens[lexicon.base(token)].external);
            let mut specializers = lexicon
                .tokens
                .iter()
                .filter(|it| it.base.is_some() && it.base == scanned.map(|it| it.token));
            self.asked = tokenizer
                .or_else(|| specializers.find_map(|it| it.external))
                .map(|it| (it, position));
        }
        let end = Scanned { token: Terminal::END, extension: None, end: position };
        scanned.or((position == self.scanner.text.len()).then_some(end))
    }

    /// What one stack becomes by one action.
    fn advance(&mut self, stack: Stack) -> Vec<Stack> {
        let (Compiled { grammar, lexicon }, table) = (self.compiled, self.table);
        let frame = self.frames[stack.top];
        let (state, expected) = (frame.state, self.scanner.scanning.expected(frame.state));
        // As in Lezer, a state that has just one reduction takes it, even where the input could end.
        if !expected.scans {
            let only = table
                .reductions(state)
                .find(|&(it, tokens)| !tokens.is_empty() && !grammar.is_top(it));
            return Vec::from_iter(only.and_then(|(production, _)| self.reduce(stack, production)));
        }
        let scanned = self.scan(state, stack.position);
        let mut moves = Vec::new();
        for Scanned { token, extension, end } in scanned.into_iter() {
            for token in extension.into_iter().chain([token]) {
                moves.extend(table.actions(state, token).map(|action| (action, token, end)));
                let skip = &lexicon.skip_sets[expected.skip];
                let root =
                    skip.root.and_then(|root| table.automaton.start_for(grammar, root.into()));
                if skip.tokens.contains(&token) && end > stack.position {
                    let mut after = Stack { position: end, ..stack };
                    self.add_piece(
                        &mut after,
                        Piece {
                            symbol: token.into(),
                            range: stack.position..end,
                            first: stack.pieces,
                        },
                    );
                    return vec![after];
                } else if let Some(root) =
                    root.filter(|_| expected.skipped.contains(token) && end > stack.position)
                {
                    let top = self.frame(root, Some(stack.top), stack.position, stack.pieces, true);
                    return vec![Stack { top, ..stack }];
                }
            }
        }
        // Skipped text ends where it cannot go on.
        if moves.is_empty() && frame.is_skipped {
            moves.extend(
                table.actions(state, Terminal::END).map(|action| (action, Terminal::END, 0)),
            );
        }
        // A token that matches the end of the text does not keep a finished parse from ending.
        if moves.is_empty() && stack.position == self.scanner.text.len() {
            let ends = |it: &Action| matches!(*it, Action::Reduce(it) if grammar.is_top(it));
            let ending = table.actions(state, Terminal::END).filter(ends);
            moves.extend(ending.map(|action| (action, Terminal::END, 0)));
        }
        let take = |(action, token, end)| match action {
            Action::Shift(target) => Some(self.shift(stack, target, token, end)),
            Action::Reduce(production) => self.reduce(stack, production),
            Action::Accept => None,
        };
        moves.dedup_by_key(|it| it.0);
        moves.into_iter().filter_map(take).collect()
    }

    fn shift(&mut self, mut stack: Stack, target: State, token: Terminal, end: usize) -> Stack {
        let Stack { position: start, pieces: first, .. } = stack;
        let is_skipped = self.frames[stack.top].is_skipped;
        self.add_piece(&mut stack, Piece { symbol: token.into(), range: start..end, first });
        let top = self.frame(target, Some(stack.top), start, first, is_skipped);
        Stack { top, position: end, read: if is_skipped { stack.read } else { end }, ..stack }
    }

    fn reduce(&mut self, mut stack: Stack, production: Production) -> Option<Stack> {
        let (Compiled { grammar, lexicon }, automaton) = (self.compiled, &self.table.automaton);
        let (head, is_top) = (grammar.head(production), grammar.is_top(production));
        let (mut below, mut start, mut first) = (stack.top, stack.position, stack.pieces);
        for _ in grammar.body(production) {
            let frame = self.frames[below];
            (below, start, first) = (frame.below?, frame.start, frame.pieces_before);
        }
        let base = self.frames[below];
        if let Some(info) = lexicon.rules.get(head) {
            stack.score += info.dynamic_precedence;
            let end =
                if base.is_skipped || is_top { stack.position } else { stack.read.max(start) };
            let (start, first) = if is_top { (0, 0) } else { (start, first) };
            if info.node.is_some() || is_top {
                self.add_piece(&mut stack, Piece { symbol: head.into(), range: start..end, first });
            }
        }
        let target = automaton.goto(base.state, head.into())?;
        let top = match base.is_skipped && automaton.accepts(target) {
            true => base.below.filter(|_| stack.position > base.start)?,
            false => self.frame(target, Some(below), start, first, base.is_skipped),
        };
        Some(Stack { top, ..stack })
    }
}
