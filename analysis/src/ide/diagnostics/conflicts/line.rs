//! Writing symbols, brackets and the point of decision on one line.

use std::ops::Range;

use crate::grammar::{Grammar, Symbol, Terminal};

/// Words with spaces between them, in which leaves far from the point of decision become `…`.
pub struct Line<'a> {
    grammar: &'a Grammar,
    text: String,
    brackets: [char; 2],
    read: usize,
    /// The leaves that are shown, and one more that is.
    window: Range<usize>,
    kept: usize,
    leaves: usize,
    needs_space: bool,
    is_cut: bool,
}

impl<'a> Line<'a> {
    pub fn new(grammar: &'a Grammar, read: usize, reach: usize) -> Self {
        Self {
            grammar,
            text: String::new(),
            brackets: ['[', ']'],
            read,
            window: read.saturating_sub(reach)..read + reach,
            kept: read,
            leaves: 0,
            needs_space: false,
            is_cut: false,
        }
    }

    /// Shows the leaf with this index too.
    pub fn keeping(self, kept: usize) -> Self {
        Self { kept, ..self }
    }

    pub fn use_double_brackets(&mut self) {
        self.brackets = ['⟦', '⟧'];
    }

    /// Tells [`Self::close`] whether anything has been written since.
    pub fn mark(&self) -> usize {
        self.text.len()
    }

    pub fn of_leaves(mut self, leaves: impl Iterator<Item = Symbol>) -> Self {
        for leaf in leaves {
            self.point_if(self.leaves == self.read);
            self.leaf(leaf);
        }
        self.point_if(self.leaves == self.read);
        self
    }

    pub fn word(&mut self, word: &str) {
        if std::mem::replace(&mut self.needs_space, true) {
            self.text.push(' ');
        }
        self.text.push_str(word);
        self.is_cut = false;
    }

    pub fn leaf(&mut self, symbol: Symbol) {
        if self.window.contains(&self.leaves) || self.leaves == self.kept {
            self.word(self.grammar.symbols.spelling(symbol));
        } else if !self.is_cut {
            self.word("…");
            self.is_cut = true;
        }
        self.leaves += 1;
    }

    pub fn point_if(&mut self, is_here: bool) {
        if is_here {
            self.word("•");
        }
    }

    pub fn open(&mut self, name: Option<Symbol>) {
        let name = name.map(|name| format!("{}: ", self.grammar.symbols.spelling(name)));
        self.word(&format!("{}{}", self.brackets[0], name.unwrap_or_default()));
        self.needs_space = false;
    }

    pub fn close(&mut self, mark: usize) {
        if self.text.len() == mark {
            self.word("ε");
        }
        self.text.push(self.brackets[1]);
        self.is_cut = false;
    }

    pub fn end(mut self, token: Option<Terminal>) -> String {
        if token == Some(Terminal::END) && self.leaves == self.read {
            self.word("$");
        } else if self.text.is_empty() {
            self.word("ε");
        }
        self.text
    }
}
