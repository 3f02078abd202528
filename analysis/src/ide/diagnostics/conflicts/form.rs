//! A derivation on one line: its leaves, with brackets around the parts that matter.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::line::Line;
use crate::explain::{Derivation, Input};
use crate::grammar::{Grammar, NonterminalKind, Step, Symbol, Terminal};

/// How many symbols are shown on each side of the point of decision: of a whole input or an
/// ambiguous form, and of the derivation for one choice.
const WIDE: usize = 12;
const NARROW: usize = 5;
/// Past this many characters, a line is easier to read without the names of its brackets.
const LONGEST_NAMED: usize = 90;

/// Writes the derivations of one explanation.
pub struct Forms<'a> {
    pub grammar: &'a Grammar,
    /// The lookahead. The end of input is shown only where it is that.
    pub token: Option<Terminal>,
}

/// Which nodes of an ambiguous form get brackets, from the easiest to read to the most exact.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Detail {
    /// Those of several symbols that the other tree lacks, without their names.
    Grouping,
    /// The choice, and of the other nodes that have leaves and that the other tree lacks, the outermost.
    Differences,
    /// The same, with the empty and the inner ones.
    AllDifferences,
    All,
}

/// What is written around a node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Nothing,
    Brackets,
    Named,
}

impl Forms<'_> {
    /// `a • x y`. The token at `parting`, counted from the decision, is shown however far off it is.
    pub fn input(&self, input: &Input, parting: usize) -> String {
        let line = Line::new(self.grammar, input.read, WIDE).keeping(input.read + parting);
        line.of_leaves(input.tokens.iter().copied().map(Symbol::from)).end(self.token)
    }

    /// `E + E • * E`.
    pub fn plain(&self, form: &Derivation) -> String {
        Line::new(self.grammar, form.read(), WIDE).of_leaves(form.tree.frontier()).end(None)
    }

    /// Whether the lines of a form already show all of its input.
    pub fn shows_all(&self, form: &Derivation, input: &Input) -> bool {
        form.tree.frontier().eq(input.tokens.iter().copied().map(Symbol::from))
            && input.read.max(input.tokens.len() - input.read) <= NARROW
    }

    /// `[S: [A: a] • x y]`: the rule of the choice, and the rule that the token is in.
    pub fn choice(&self, form: &Derivation) -> String {
        let ends = form.tree.subtree_ends(self.grammar);
        let holder = token_leaf(form).and_then(|leaf| {
            // Within the choice, the outermost keeps its alternative in sight.
            let mut within = (form.choice + 1..leaf).filter(|_| leaf < ends[form.choice]);
            let outermost =
                within.find(|&node| ends[node] > leaf && self.is_written(form.tree.0[node]));
            outermost.or_else(|| self.written_around(form, &ends, leaf, leaf))
        });
        let mark = |node: usize| match node == form.choice || Some(node) == holder {
            true if self.is_written(form.tree.0[node]) => Mark::Named,
            true if node == form.choice => Mark::Brackets,
            _ => Mark::Nothing,
        };
        self.bracketed(form, true, mark).end(self.token)
    }

    /// The two readings of one form, with no more brackets than it takes to tell them apart.
    pub fn contrast(&self, forms: [&Derivation; 2]) -> [String; 2] {
        let is_one_rule = forms.iter().all(|form| {
            let inner = form.tree.0.iter().filter(|step| step.body(self.grammar).len() > 1);
            inner.map(|step| step.symbol(self.grammar)).all(|it| it == form.root(self.grammar))
        });
        let lines = |detail| [0, 1].map(|it| self.structure(forms[it], forms[1 - it], detail));
        let named = [Detail::Differences, Detail::AllDifferences].into_iter().map(lines);
        let differ = |[a, b]: &[String; 2]| a != b;
        let named = named.clone().find(differ).unwrap_or_else(|| lines(Detail::All));
        let is_plain = is_one_rule || named.iter().any(|line| line.len() > LONGEST_NAMED);
        Some(lines(Detail::Grouping)).filter(|plain| is_plain && differ(plain)).unwrap_or(named)
    }

    /// The leaves under each node.
    fn spans(&self, form: &Derivation) -> Vec<Range<usize>> {
        let mut before = vec![0];
        for (node, step) in form.tree.0.iter().enumerate() {
            before.push(before[node] + usize::from(is_leaf(step)));
        }
        let ends = form.tree.subtree_ends(self.grammar).into_iter().enumerate();
        ends.map(|(node, end)| before[node]..before[end]).collect()
    }

    fn structure(&self, form: &Derivation, other: &Derivation, detail: Detail) -> String {
        let (steps, spans) = (&form.tree.0, self.spans(form));
        let shared: FxHashSet<_> = other.tree.0.iter().copied().zip(self.spans(other)).collect();
        let mut marked = FxHashSet::default();
        let mark = |node: usize| {
            let span = &spans[node];
            let differs = !shared.contains(&(steps[node], span.clone()));
            match detail {
                _ if node == 0 || !self.is_written(steps[node]) => Mark::Nothing,
                Detail::All => Mark::Named,
                Detail::Grouping if differs && span.len() > 1 && marked.insert(span) => {
                    Mark::Brackets
                }
                Detail::Grouping => Mark::Nothing,
                _ if node == form.choice => Mark::Named,
                Detail::Differences if differs && !span.is_empty() && marked.insert(span) => {
                    Mark::Named
                }
                Detail::AllDifferences if differs => Mark::Named,
                _ => Mark::Nothing,
            }
        };
        self.bracketed(form, false, mark).end(None)
    }

    /// `mark` is asked about each node in preorder.
    fn bracketed(
        &self,
        form: &Derivation,
        shows_point: bool,
        mut mark: impl FnMut(usize) -> Mark,
    ) -> Line<'_> {
        let ends = form.tree.subtree_ends(self.grammar);
        let symbols = &self.grammar.symbols;
        let has_brackets = form.tree.frontier().any(|it| matches!(symbols.spelling(it), "[" | "]"));
        let mut line =
            Line::new(self.grammar, form.read(), if shows_point { NARROW } else { WIDE });
        if has_brackets {
            line.use_double_brackets();
        }
        let mut open = Vec::new();
        for (node, step) in form.tree.0.iter().enumerate() {
            line.point_if(shows_point && node == form.point);
            match (*step, mark(node)) {
                (Step::Leaf(symbol), _) => line.leaf(symbol),
                (step, _) if node == form.choice && self.is_action(step) => {
                    line.word(symbols.spelling(step.symbol(self.grammar)));
                }
                (_, Mark::Nothing) => {}
                (step, mark) => {
                    line.open((mark == Mark::Named).then(|| step.symbol(self.grammar)));
                    open.push((ends[node], line.mark()));
                }
            }
            while let Some((_, length)) = open.pop_if(|&mut (end, _)| end == node + 1) {
                line.close(length);
            }
        }
        line.point_if(shows_point && form.point == form.tree.0.len());
        line
    }

    /// The part of a tree that holds the choice and the token after it.
    pub fn focus(&self, form: &Derivation) -> Range<usize> {
        let ends = form.tree.subtree_ends(self.grammar);
        let last = token_leaf(form).unwrap_or(form.tree.0.len() - 1);
        let root = self.written_around(form, &ends, form.choice, last).unwrap_or(0);
        root..ends[root]
    }

    /// The innermost rule that both nodes are in.
    fn written_around(
        &self,
        form: &Derivation,
        ends: &[usize],
        first: usize,
        last: usize,
    ) -> Option<usize> {
        (0..=first).rfind(|&node| ends[node] > last && self.is_written(form.tree.0[node]))
    }

    fn is_action(&self, step: Step) -> bool {
        let head = step.symbol(self.grammar).nonterminal();
        let kind = head.map(|head| self.grammar.symbols.nonterminals[head].kind);
        matches!(kind, Some(NonterminalKind::MidRuleAction { .. }))
    }

    fn is_written(&self, step: Step) -> bool {
        matches!(step, Step::Expand(it) if self.grammar.symbols.is_written(self.grammar.head(it)))
    }
}

fn is_leaf(step: &Step) -> bool {
    matches!(step, Step::Leaf(_))
}

fn token_leaf(form: &Derivation) -> Option<usize> {
    form.tree.0.iter().positions(is_leaf).find(|&leaf| leaf >= form.point)
}
