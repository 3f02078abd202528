//! Deciding which symbol a name means.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};

use super::alphabet;
use crate::char_set::CharSet;
use crate::grammar::{
    Nonterminal, NonterminalInfo, NonterminalKind, Symbol, Symbols, Terminal, TerminalInfo,
    TerminalText,
};
use crate::syntax::{Form, Name};

/// Terminals of the same text are one symbol only within one namespace.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Namespace {
    Plain,
    Class,
    Character,
    String,
    /// The later of `"string"` and a `<string>` that lacks its rule, which are two terminals.
    Twin,
}

fn key(name: &Name) -> (Namespace, &str) {
    let namespace = match name.form {
        Form::Bare | Form::Angled | Form::Described | Form::Literal => Namespace::Plain,
        Form::Class | Form::Pattern => Namespace::Class,
        Form::Character => Namespace::Character,
        Form::String => Namespace::String,
    };
    (namespace, &name.text)
}

/// The symbol table of one file. All heads are defined before any other name is looked up.
pub struct Names<'a> {
    pub symbols: Symbols,
    heads: FxHashMap<&'a str, Nonterminal>,
    terminals: FxHashMap<(Namespace, &'a str), Terminal>,
    namespaces: IndexVec<Terminal, Namespace>,
    /// Whether a rule has given the terminal its spelling yet.
    used: IndexVec<Terminal, bool>,
    /// The terminals that stand for a `<name>` without a rule.
    angled: FxHashSet<Terminal>,
    error: Option<Symbol>,
    /// By what they match.
    exceptions: FxHashMap<CharSet, Terminal>,
    ignores_case: bool,
}

impl<'a> Names<'a> {
    pub fn new(ignores_case: bool) -> Self {
        let end =
            TerminalInfo { declared: true, ..TerminalInfo::new("$", "$", TerminalText::Name) };
        Self {
            symbols: Symbols {
                terminals: index_vec![end],
                nonterminals: IndexVec::new(),
                sets: Vec::new(),
            },
            heads: FxHashMap::default(),
            terminals: FxHashMap::default(),
            namespaces: index_vec![Namespace::Plain],
            used: index_vec![true],
            angled: FxHashSet::default(),
            error: None,
            exceptions: FxHashMap::default(),
            ignores_case,
        }
    }

    pub fn define(&mut self, head: &'a Name, spelling: &str) -> Nonterminal {
        *self.heads.entry(&head.text).or_insert_with(|| {
            let info = NonterminalInfo {
                name: if self.ignores_case { spelling.into() } else { head.text.clone() },
                spelling: spelling.into(),
                kind: NonterminalKind::Written,
            };
            self.symbols.nonterminals.push(info)
        })
    }

    pub fn head(&self, name: &str) -> Option<Nonterminal> {
        let folded = self.ignores_case.then(|| name.to_lowercase());
        self.heads.get(folded.as_deref().unwrap_or(name)).copied()
    }

    fn key<'b>(&self, name: &'b Name) -> (Namespace, &'b str) {
        let is_other = |&known: &Terminal| {
            let info = &self.symbols.terminals[known];
            !info.declared
                && match name.form {
                    Form::Angled => matches!(info.text, TerminalText::Literal(_)),
                    _ => self.angled.contains(&known),
                }
        };
        let may_differ =
            name.form == Form::Angled || (name.form == Form::Literal && !self.angled.is_empty());
        if may_differ && self.terminals.get(&key(name)).is_some_and(is_other) {
            (Namespace::Twin, &name.text)
        } else {
            key(name)
        }
    }

    /// The symbol, if the file has mentioned it so far.
    pub fn find(&self, name: &Name) -> Option<Symbol> {
        let head = if matches!(name.form, Form::Bare | Form::Angled | Form::Described) {
            self.head(&name.text)
        } else {
            None
        };
        head.map(Symbol::from)
            .or_else(|| self.terminals.get(&self.key(name)).map(|&terminal| terminal.into()))
    }

    /// The symbol, which is a new terminal if it was not known.
    pub fn resolve(&mut self, name: &'a Name, spelling: &str) -> Symbol {
        self.find(name).unwrap_or_else(|| {
            let text = match (name.form, &name.characters) {
                (_, Some(characters)) => TerminalText::Characters(CharSet::clone(characters)),
                (Form::Class | Form::Described, _) => TerminalText::Described,
                (Form::Pattern, _) => {
                    TerminalText::Pattern(name.text[1..name.text.len() - 1].into())
                }
                _ => TerminalText::Name,
            };
            let own = if self.ignores_case { spelling } else { &name.text };
            let terminal = self.add(TerminalInfo::new(own, spelling, text), self.key(name).0);
            self.alias(name, terminal);
            terminal.into()
        })
    }

    fn add(&mut self, info: TerminalInfo, namespace: Namespace) -> Terminal {
        self.namespaces.push(namespace);
        self.used.push(false);
        self.symbols.terminals.push(info)
    }

    /// The terminal for an exception that matches `set`, which may hold tokens too.
    pub fn exception(&mut self, spelling: String, set: CharSet) -> Terminal {
        self.exceptions.get(&set).copied().unwrap_or_else(|| {
            let text = TerminalText::Characters(set.clone());
            let terminal =
                self.add(TerminalInfo::new(&spelling, &spelling, text), Namespace::Class);
            self.exceptions.insert(set, terminal);
            terminal
        })
    }

    /// The token of error recovery, by whichever of its names comes first.
    pub fn error_token(&mut self, name: &'a Name) -> Symbol {
        let symbol = self.error.unwrap_or_else(|| self.resolve(name, &name.text));
        *self.error.insert(symbol)
    }

    /// Makes `name` mean `terminal`.
    pub fn alias(&mut self, name: &'a Name, terminal: Terminal) {
        self.terminals.insert(self.key(name), terminal);
        self.learn_text(name, terminal);
    }

    /// Notes a use in a rule. The first one decides how messages spell the terminal.
    pub fn note_use(&mut self, name: &Name, terminal: Terminal, spelling: &str) {
        self.learn_text(name, terminal);
        if name.form == Form::Angled {
            self.angled.insert(terminal);
        }
        let info = &mut self.symbols.terminals[terminal];
        if !std::mem::replace(&mut self.used[terminal], true) && info.spelling != spelling {
            info.spelling = spelling.into();
        }
    }

    fn learn_text(&mut self, name: &Name, terminal: Terminal) {
        let text = &mut self.symbols.terminals[terminal].text;
        if matches!(name.form, Form::Literal | Form::Character | Form::String)
            && *text == TerminalText::Name
            && terminal != Terminal::END
        {
            *text = TerminalText::Literal(name.text.clone());
        }
    }

    /// Splits the terminals that overlap. False if that is past the limit.
    pub fn split_alphabet(&mut self) -> bool {
        alphabet::split(&mut self.symbols)
    }

    /// Quotes the terminals whose names would collide.
    pub fn finish(mut self) -> Symbols {
        for (terminal, &namespace) in self.namespaces.iter_enumerated().skip(1) {
            let name = &self.symbols.terminals[terminal].name;
            let quoted = if self.terminals.contains_key(&(Namespace::Twin, name)) {
                self.angled.contains(&terminal).then(|| format_smolstr!("<{name}>"))
            } else {
                self.quoted_name(name, namespace)
            };
            if let Some(quoted) = quoted {
                let info = &mut self.symbols.terminals[terminal];
                if info.spelling == "$" {
                    info.spelling = quoted.clone();
                }
                info.name = quoted;
            }
        }
        self.symbols
    }

    fn quoted_name(&self, name: &str, namespace: Namespace) -> Option<SmolStr> {
        let is_in =
            |other: Namespace| other != namespace && self.terminals.contains_key(&(other, name));
        let collides = name == "$" || self.heads.contains_key(name) || is_in(Namespace::Plain);
        match namespace {
            Namespace::String => {
                (collides || is_in(Namespace::Character)).then(|| format_smolstr!("\"{name}\""))
            }
            _ => collides.then(|| format_smolstr!("'{name}'")),
        }
    }
}
