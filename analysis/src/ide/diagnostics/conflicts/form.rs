//! A derivation on one line: its leaves, with brackets around the parts that matter.

use itertools::Itertools;

use crate::explain::{Derivation, Input};
use crate::grammar::{Grammar, Step, Symbol, Terminal};

/// How many symbols are shown before the point of decision, and how many after it.
const BEFORE: usize = 12;
const AFTER: usize = 10;

/// Writes the derivations of one explanation.
pub struct Forms<'a> {
    pub grammar: &'a Grammar,
    /// The lookahead. The end of input is shown only where it is that.
    pub token: Option<Terminal>,
}

/// Which nodes of an ambiguous form get brackets, from the easiest to read to the most exact.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Detail {
    /// Those of several symbols, without their names.
    Grouping,
    /// Of nodes that have the same leaves, the outermost.
    Outermost,
    Innermost,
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
    /// `a • x y`.
    pub fn input(&self, input: &Input) -> String {
        self.leaves(input.tokens.iter().copied().map(Symbol::from), input.read, true)
    }

    /// `E + E • * E`. Unless it `is_whole`, the end of input need not come after it.
    pub fn plain(&self, form: &Derivation, is_whole: bool) -> String {
        self.leaves(form.tree.frontier(), form.read(), is_whole)
    }

    fn leaves(&self, leaves: impl Iterator<Item = Symbol>, read: usize, is_whole: bool) -> String {
        let mut line = Line::new(self.grammar, read, false);
        for (index, leaf) in leaves.enumerate() {
            line.point_if(index == read);
            line.leaf(leaf);
        }
        line.point_if(line.leaves == read);
        line.end(self.token.filter(|_| is_whole))
    }

    /// `[S: [A: a] • x y]`: the rule of the choice, and the rule that the token is in.
    pub fn choice(&self, form: &Derivation) -> String {
        let ends = form.tree.subtree_ends(self.grammar);
        let holder = token_leaf(form).and_then(|leaf| self.written_around(form, &ends, leaf, leaf));
        let mark = |node: usize| match node == form.choice || Some(node) == holder {
            true if self.is_written(form.tree.0[node]) => Mark::Named,
            true if node == form.choice => Mark::Brackets,
            _ => Mark::Nothing,
        };
        self.bracketed(form, &ends, true, mark).end(self.token)
    }

    /// The two readings of one form, with no more brackets than it takes to tell them apart.
    pub fn contrast(&self, forms: [&Derivation; 2]) -> [String; 2] {
        let is_one_rule = forms.iter().all(|form| {
            let inner = form.tree.0.iter().filter(|step| step.body(self.grammar).len() > 1);
            inner.map(|step| step.symbol(self.grammar)).all(|it| it == form.root(self.grammar))
        });
        let details = [Detail::Grouping, Detail::Outermost, Detail::Innermost];
        let lines = |detail| forms.map(|form| self.structure(form, detail));
        let mut tries = details.into_iter().skip(usize::from(!is_one_rule)).map(lines);
        tries.find(|[a, b]| a != b).unwrap_or_else(|| lines(Detail::All))
    }

    fn structure(&self, form: &Derivation, detail: Detail) -> String {
        let (steps, ends) = (&form.tree.0, form.tree.subtree_ends(self.grammar));
        let mut leaves_before = vec![0];
        for step in steps {
            leaves_before.push(leaves_before[leaves_before.len() - 1] + usize::from(is_leaf(step)));
        }
        let span = |node: usize| leaves_before[node]..leaves_before[ends[node]];
        let is_shown = |node: usize| node > 0 && self.is_written(steps[node]);
        // Nodes with the same leaves are nested, and any nodes between them in preorder have none.
        let inner =
            |node: usize| (node + 1..ends[node]).any(|it| is_shown(it) && span(it) == span(node));
        let outer = |node: usize| {
            (1..node).any(|it| is_shown(it) && ends[it] > node && span(it) == span(node))
        };
        let mark = |node: usize| match detail {
            _ if !is_shown(node) => Mark::Nothing,
            Detail::Grouping if span(node).len() > 1 && !outer(node) => Mark::Brackets,
            Detail::Outermost if !outer(node) => Mark::Named,
            Detail::Innermost if !inner(node) => Mark::Named,
            Detail::All => Mark::Named,
            _ => Mark::Nothing,
        };
        self.bracketed(form, &ends, false, mark).end(None)
    }

    fn bracketed(
        &self,
        form: &Derivation,
        ends: &[usize],
        shows_point: bool,
        mark: impl Fn(usize) -> Mark,
    ) -> Line<'_> {
        let symbols = &self.grammar.symbols;
        let has_brackets = form.tree.frontier().any(|it| matches!(symbols.spelling(it), "[" | "]"));
        let mut line = Line::new(self.grammar, form.read(), has_brackets);
        let mut open = Vec::new();
        for (node, step) in form.tree.0.iter().enumerate() {
            line.point_if(shows_point && node == form.point);
            match (*step, mark(node)) {
                (Step::Leaf(symbol), _) => line.leaf(symbol),
                (_, Mark::Nothing) => {}
                (step, mark) => {
                    line.open((mark == Mark::Named).then(|| step.symbol(self.grammar)));
                    open.push((ends[node], line.text.len()));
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
    pub fn focus(&self, form: &Derivation) -> std::ops::Range<usize> {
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

/// Words with spaces between them, in which leaves far from the point of decision become `…`.
struct Line<'a> {
    grammar: &'a Grammar,
    text: String,
    brackets: [char; 2],
    read: usize,
    leaves: usize,
    needs_space: bool,
    is_cut: bool,
}

impl<'a> Line<'a> {
    fn new(grammar: &'a Grammar, read: usize, has_brackets: bool) -> Self {
        let brackets = if has_brackets { ['⟦', '⟧'] } else { ['[', ']'] };
        let text = String::new();
        Self { grammar, text, brackets, read, leaves: 0, needs_space: false, is_cut: false }
    }

    fn word(&mut self, word: &str) {
        if std::mem::replace(&mut self.needs_space, true) {
            self.text.push(' ');
        }
        self.text.push_str(word);
        self.is_cut = false;
    }

    fn leaf(&mut self, symbol: Symbol) {
        if (self.read.saturating_sub(BEFORE)..self.read + AFTER).contains(&self.leaves) {
            self.word(self.grammar.symbols.spelling(symbol));
        } else if !self.is_cut {
            self.word("…");
            self.is_cut = true;
        }
        self.leaves += 1;
    }

    fn point_if(&mut self, is_here: bool) {
        if is_here {
            self.word("•");
        }
    }

    fn open(&mut self, name: Option<Symbol>) {
        let name = name.map(|name| format!("{}: ", self.grammar.symbols.spelling(name)));
        self.word(&format!("{}{}", self.brackets[0], name.unwrap_or_default()));
        self.needs_space = false;
    }

    /// `length` is that of the text when the bracket had been opened.
    fn close(&mut self, length: usize) {
        if self.text.len() == length {
            self.word("ε");
        }
        self.text.push(self.brackets[1]);
        self.is_cut = false;
    }

    fn end(mut self, token: Option<Terminal>) -> String {
        if token == Some(Terminal::END) && self.leaves == self.read {
            self.word("$");
        } else if self.text.is_empty() {
            self.word("ε");
        }
        self.text
    }
}
