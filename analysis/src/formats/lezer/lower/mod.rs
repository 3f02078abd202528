//! From declarations to a rule set, with the productions and tokens that Lezer makes of it.
//!
//! As in Lezer, rules are built on demand. What nothing reaches is not checked, and a template has one
//! nonterminal for each list of arguments.

mod assemble;
mod declared_tokens;
mod document;
mod groups;
mod mentions;
mod multiply;
mod nfa;
mod props;
mod rules;
mod simplify;
mod templates;
mod terminals;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use text_size::TextRange;

use self::document::{Document, Kind};
use self::props::Props;
use super::expr::{Expr, Word};
use super::literal::Text;
use crate::code::Code;
use crate::edit::{Fix, TextEdit};
use crate::grammar::{
    Alternative, Fork, Lexicon, Marker, Node, NodeInfo, Nonterminal, RuleSet, SkipSet, SourceMap,
    Symbol, Terminal, TerminalInfo, nearest_name,
};
use crate::limits;
use crate::syntax::{Note, SyntaxTree};

/// `start` names the `@top` rule that comes first.
pub fn lower(tree: &SyntaxTree, start: Option<&str>) -> (Option<RuleSet>, SourceMap) {
    let mut notes = Notes::default();
    let document = Document::new(tree, &mut notes);
    let mut lowering = Lowering::new(&document, notes);
    lowering.build_all();
    let (instances, tops) = (&lowering.instances, &mut lowering.tops);
    tops.sort_by_key(|&top| Some(instances[top].spelling.as_str()) != start);
    let is_whole = !lowering.is_past_limit;
    let productions = is_whole.then(|| lowering.multiply_out()).flatten();
    let productions = productions.and_then(|all| {
        // Text that cannot be read may use any name.
        lowering.read_token_lists(!tree.has_errors());
        if !tree.has_errors() {
            lowering.note_unused();
        }
        lowering.check_groups(&all);
        lowering.simplify(all)
    });
    lowering.assemble(tree, productions)
}

#[derive(Default)]
struct Notes(Vec<Note>);

/// So many unknown names get a guess at what was meant, which takes a look at all names.
const MOST_GUESSES: usize = 100;

impl Notes {
    fn add(&mut self, code: Code, range: TextRange, message: impl Into<String>) {
        self.0.push(Note::new(code, range, message));
    }

    /// The same about a name, which may be a slip for one of `known`.
    fn unknown<'a>(
        &mut self,
        code: Code,
        name: &Word,
        message: String,
        known: impl IntoIterator<Item = &'a str>,
    ) {
        let mut note = Note::new(code, name.place.0, message);
        if let Some(meant) =
            (self.0.len() < MOST_GUESSES).then(|| nearest_name(&name.text, known)).flatten()
        {
            note.message += &format!("; did you mean `{meant}`?");
            let edits = vec![TextEdit::replace(name.place.0, meant)];
            note.fixes.push(Fix { title: format!("Change to `{meant}`"), edits });
        }
        self.0.push(note);
    }
}

struct Lowering<'a> {
    document: &'a Document,
    notes: Notes,
    /// For each definition: whether something has asked for it, and the first symbol that it gave.
    is_used: Vec<bool>,
    first_symbols: Vec<Option<Symbol>>,
    /// What each literal, and each name with its arguments, stands for.
    symbols: FxHashMap<Expr, Symbol>,
    /// By their operands.
    repeats: FxHashMap<Expr, Nonterminal>,
    /// The symbols that code can name.
    exported: FxHashMap<SmolStr, Symbol>,
    /// They are numbered anew at the end.
    instances: IndexVec<Nonterminal, Instance>,
    /// In the order in which they were finished, which is that of their productions.
    finished: Vec<Nonterminal>,
    tops: Vec<Nonterminal>,
    /// That of the rules outside any scope, and that of each scope.
    main_skip: SkipSet,
    scope_skips: Vec<SkipSet>,
    terminals: IndexVec<Terminal, TerminalInfo>,
    /// The props of each terminal.
    token_props: IndexVec<Terminal, Props>,
    /// By base and text, the index among those of the lexicon.
    specializations: FxHashMap<(Terminal, Text), usize>,
    lexicon: Lexicon,
    nodes: IndexVec<Node, NodeInfo>,
    /// For the alternatives that have any: one before each element, and one at the end.
    markers: FxHashMap<Node, Vec<Marker>>,
    forks: FxHashMap<SmolStr, Fork>,
    /// How many more expressions may be copied.
    allowance: usize,
    is_past_limit: bool,
}

/// A rule with its arguments, an inline rule, a repetition, or what is skipped.
struct Instance {
    spelling: SmolStr,
    head: TextRange,
    role: Role,
    props: Props,
    /// Until it is built.
    body: Option<Expr>,
    /// Until it is built, it has one only if it does not take its user's.
    skip: Option<SkipSet>,
    alternatives: Vec<Alternative>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Rule,
    Top,
    Skip,
    /// With the group that first asked for it.
    Repeat(Node),
}

impl<'a> Lowering<'a> {
    fn new(document: &'a Document, notes: Notes) -> Self {
        let count = document.definitions.len();
        Self {
            document,
            notes,
            is_used: vec![false; count],
            first_symbols: vec![None; count],
            symbols: FxHashMap::default(),
            repeats: FxHashMap::default(),
            exported: FxHashMap::default(),
            instances: IndexVec::new(),
            finished: Vec::new(),
            tops: Vec::new(),
            main_skip: SkipSet::new(0),
            scope_skips: Vec::new(),
            terminals: IndexVec::new(),
            token_props: IndexVec::new(),
            specializations: FxHashMap::default(),
            lexicon: Lexicon::default(),
            nodes: IndexVec::new(),
            markers: FxHashMap::default(),
            forks: FxHashMap::default(),
            allowance: limits::INSTANTIATED,
            is_past_limit: false,
        }
    }

    /// From here on nothing more is built, and the file gets no verdict.
    fn give_up(&mut self, range: TextRange, message: String) {
        if !std::mem::replace(&mut self.is_past_limit, true) {
            self.notes.add(Code::Limit, range, message + ", so the grammar was not checked");
        }
    }

    fn note_unused(&mut self) {
        for (index, definition) in self.document.definitions.iter().enumerate() {
            let name = &definition.rule.name;
            if !self.is_used[index] && self.document.by_name[&name.text] == index {
                let why = match definition.kind {
                    Kind::Rule(_) => "no `@top` rule leads to it",
                    _ => "no rule that is used has this token",
                };
                self.notes.add(
                    Code::UnreachableRule,
                    name.place.0,
                    format!("`{}` is never used: {why}", name.text),
                );
            }
        }
    }
}
