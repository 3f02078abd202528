//! The declarations of a file, gathered by kind.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use text_size::TextRange;

use super::Notes;
use crate::code::Code;
use crate::formats::lezer::declaration::{Declaration, Mode};
use crate::formats::lezer::expr::{Expr, Prop, Rule, Word};
use crate::formats::lezer::item::declaration;
use crate::syntax::{Placed, SyntaxTree};

#[derive(Default)]
pub struct Document {
    /// Rules and tokens share one name space.
    pub definitions: Vec<Definition>,
    /// The first definition of each name.
    pub by_name: FxHashMap<SmolStr, usize>,
    pub levels: Vec<(Word, Option<Word>)>,
    pub dialects: Vec<Word>,
    pub props: Vec<Word>,
    pub skip: Option<Skipped>,
    pub scopes: Vec<Skipped>,
    /// `@tokens`, and then each `@local tokens`.
    pub blocks: Vec<Block>,
    pub literals: Vec<(Expr, Vec<Prop>)>,
    pub externals: Vec<External>,
    pub has_context: bool,
}

/// One that has no body of its own has an empty one.
pub struct Definition {
    pub rule: Rule,
    pub kind: Kind,
    pub item: usize,
}

/// Each with the index of the scope, block or declaration that it is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Rule(Option<usize>),
    Top(Option<usize>),
    Token(usize),
    Else(usize),
    External(usize),
}

pub struct Skipped {
    pub keyword: TextRange,
    pub expr: Expr,
}

#[derive(Default)]
pub struct Block {
    pub precedence: Vec<Vec<Expr>>,
    pub conflicts: Vec<Vec<Expr>>,
}

pub struct External {
    pub name: Word,
    pub base: Option<Expr>,
    pub conflicts: Vec<Word>,
}

impl Definition {
    pub fn is_token(&self) -> bool {
        !matches!(self.kind, Kind::Rule(_) | Kind::Top(_))
    }
}

fn first_word(item: &Placed) -> TextRange {
    item.tokens().find(|(kind, _)| !kind.is_trivia()).map_or(item.full_range(), |(_, range)| range)
}

fn bodiless(name: Word, props: Vec<Prop>) -> Rule {
    Rule { body: Expr::empty(name.place.0), name, props, parameters: Vec::new() }
}

impl Document {
    pub fn new(tree: &SyntaxTree, notes: &mut Notes) -> Self {
        let mut this = Self { blocks: vec![Block::default()], ..Self::default() };
        let (mut seen, mut open) = (Vec::new(), None);
        // What a rule here would be.
        let mut kind = Kind::Rule(None);
        for (index, item) in tree.items.iter().enumerate() {
            let (declaration, keyword) = (declaration(item), first_word(item));
            if item.next_mode == Mode::File as u8 {
                (kind, open) = (Kind::Rule(None), None);
            }
            let block = if let Kind::Token(block) = kind { block } else { 0 };
            let is_single = matches!(
                declaration,
                Declaration::Levels(_)
                    | Declaration::Skip(_)
                    | Declaration::Context
                    | Declaration::Open(Mode::Tokens, _)
                    | Declaration::Else(..)
            );
            let word = &tree.text[keyword];
            if is_single && seen.contains(&(word, block)) {
                let place = if block == 0 { "a grammar" } else { "a block" };
                notes.add(
                    Code::Syntax,
                    keyword,
                    format!("{place} can have only one `{word}` like this"),
                );
            }
            seen.extend((is_single && !seen.contains(&(word, block))).then_some((word, block)));
            let mut define =
                |rule, kind| this.definitions.push(Definition { rule, kind, item: index });
            match declaration {
                Declaration::Rule(rule) => define(rule, kind),
                Declaration::Top(rule) => {
                    define(
                        rule,
                        Kind::Top(if let Kind::Rule(scope) = kind { scope } else { None }),
                    );
                }
                Declaration::Else(name, props) => define(bodiless(name, props), Kind::Else(block)),
                Declaration::External { name, base, tokens, conflicts } => {
                    let kind = Kind::External(this.externals.len());
                    tokens
                        .into_iter()
                        .for_each(|(name, props)| define(bodiless(name, props), kind));
                    this.externals.push(External { name, base, conflicts });
                }
                Declaration::Open(mode, expr) => {
                    open = Some(keyword);
                    kind = this.open(mode, expr.map(|expr| Skipped { keyword, expr }));
                }
                Declaration::Levels(levels) => this.levels.extend(levels),
                Declaration::Skip(expr) => _ = this.skip.get_or_insert(Skipped { keyword, expr }),
                Declaration::Dialects(names) => this.dialects.extend(names),
                Declaration::Context => this.has_context = true,
                Declaration::ExternalProp(name) => this.props.push(name),
                Declaration::Literal(text, props) => this.literals.push((text, props)),
                Declaration::TokenPrecedence(tokens) => this.blocks[block].precedence.push(tokens),
                Declaration::TokenConflict(tokens) => this.blocks[block].conflicts.push(tokens),
                Declaration::Close | Declaration::Other => {}
            }
        }
        this.definitions.retain(|it| !it.rule.name.text.is_empty());
        this.index_names(notes);
        // A broken item may have swallowed what is missing.
        if !tree.has_errors() {
            open.into_iter().for_each(|it| notes.add(Code::Syntax, it, "this block lacks its `}`"));
            if !this.definitions.iter().any(|it| matches!(it.kind, Kind::Top(_))) {
                let place = tree.items.first().map(first_word).unwrap_or_default();
                notes.add(
                    Code::Syntax,
                    place,
                    "there is no `@top` rule to say what a whole input is",
                );
            }
        }
        this
    }

    fn open(&mut self, mode: Mode, skipped: Option<Skipped>) -> Kind {
        if let Some(skipped) = skipped {
            self.scopes.push(skipped);
            Kind::Rule(Some(self.scopes.len() - 1))
        } else if mode == Mode::LocalTokens {
            self.blocks.push(Block::default());
            Kind::Token(self.blocks.len() - 1)
        } else {
            Kind::Token(0)
        }
    }

    fn index_names(&mut self, notes: &mut Notes) {
        for (index, Definition { rule: Rule { name, .. }, .. }) in
            self.definitions.iter().enumerate()
        {
            if *self.by_name.entry(name.text.clone()).or_insert(index) != index {
                let message =
                    format!("`{}` is defined already; join the alternatives with `|`", name.text);
                notes.add(Code::InvalidDeclaration, name.place.0, message);
            }
        }
    }

    pub fn find(&self, name: &Word) -> Option<(usize, &Definition)> {
        self.by_name.get(&name.text).map(|&index| (index, &self.definitions[index]))
    }
}
