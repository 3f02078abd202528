//! Names for new rules, in the manner of the rules that they come from.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{Alternative, ElementKind, Nonterminal, RuleSet, TerminalText};
use crate::ide::file::GrammarFile;
use crate::transform::{Purpose, Rewritten};

/// More primes than this cannot be told apart at a glance.
const MOST_PRIMES: usize = 3;
const PRIMES: [char; 3] = ['\'', '’', '′'];

pub fn give(file: &GrammarFile, rewritten: &mut Rewritten) {
    let Rewritten { rules, added, .. } = rewritten;
    let symbols = &rules.symbols;
    let mut spellings = symbols.nonterminals.iter().flat_map(|info| info.spelling.chars());
    let prime = spellings.find(|c| PRIMES.contains(c)).unwrap_or('\'');
    let style = file.format.style();
    let mut namer = Namer {
        taken: FxHashSet::default(),
        ignores_case: file.format.naming().ignores_case,
        numbers: FxHashMap::default(),
        joiner: style.word_joiner,
        hyphenates: symbols.written().any(|head| symbols.name(head).contains('-')),
        levels: added
            .iter()
            .filter(|one| one.2 == Purpose::Level)
            .map(|one| one.1)
            .counts()
            .into_iter()
            .collect(),
    };
    for symbol in symbols.all() {
        namer.take(symbols.name(symbol).trim_matches('"'));
    }
    let padding = if style.pads_names { " " } else { "" };
    for &(head, parent, purpose) in added.iter() {
        let name = namer.name(rules, head, parent, purpose);
        let bare = name.replace('\'', prime.encode_utf8(&mut [0; 4]));
        let spelling = match rules.symbols.spelling(parent).chars().next() {
            Some('<') => format!("<{padding}{bare}{padding}>"),
            Some('⟨') => format!("⟨{bare}⟩"),
            _ => bare,
        };
        let info = &mut rules.symbols.nonterminals[head];
        (info.name, info.spelling) = (name.into(), spelling.into());
    }
}

struct Namer {
    taken: FxHashSet<String>,
    /// The last number that was put after each name.
    numbers: FxHashMap<String, usize>,
    ignores_case: bool,
    /// The only mark that a name may have, if there is such a rule.
    joiner: Option<char>,
    hyphenates: bool,
    /// How many levels of precedence each rule gets.
    levels: FxHashMap<Nonterminal, usize>,
}

impl Namer {
    /// Whether the name was still free.
    fn take(&mut self, name: &str) -> bool {
        self.taken.insert(if self.ignores_case { name.to_lowercase() } else { name.to_owned() })
    }

    fn name(
        &mut self,
        rules: &RuleSet,
        head: Nonterminal,
        parent: Nonterminal,
        purpose: Purpose,
    ) -> String {
        use Purpose::*;
        let base = rules.symbols.name(parent);
        let stem = base.trim_end_matches('\'');
        let is_letter = stem.strip_prefix(char::is_uppercase) == Some("");
        let is_spaced = base.contains(' ') && rules.symbols.spelling(parent) == base;
        let takes_primes = self.joiner.is_none() && !is_spaced;
        let (letters, word) = match purpose {
            Tail => ("", "tail"),
            Rest => ("", "rest"),
            NonEmpty => ("", "nonempty"),
            List => ("L", "list"),
            Option => ("O", "opt"),
            Choice => ("X", "choice"),
            Extracted => ("X", "part"),
            Level => ("TFP", "level"),
            Matched => ("M", "matched"),
            Unmatched => ("U", "unmatched"),
            Others => ("X", "other"),
            Action => ("M", "action"),
        };
        let mut wishes = Vec::new();
        if letters.is_empty() && takes_primes {
            wishes.extend((1..=MOST_PRIMES).map(|count| format!("{stem}{}", "'".repeat(count))));
        }
        if is_letter && (takes_primes || !letters.is_empty()) {
            wishes.extend(letters.chars().chain("XYZWVUQRPNMKJHG".chars()).map(String::from));
        } else if purpose == Level
            && self.levels[&parent] <= 3
            && stem.to_lowercase().starts_with("exp")
        {
            wishes.extend(["term", "factor", "primary"].map(|word| in_case_of(stem, word)));
        }
        if let Some(name) = wishes.into_iter().find(|wish| self.take(wish)) {
            return name;
        }
        let subject = matches!(purpose, List | Option).then(|| subject(rules, head)).flatten();
        let name = self.joined(
            &subject.map_or(stem.to_owned(), |word| in_case_of(stem, word)),
            word,
            base,
        );
        self.numbered(name, purpose == Level)
    }

    fn joined(&self, stem: &str, word: &str, model: &str) -> String {
        let is_camel = model.contains(char::is_uppercase) && model.contains(char::is_lowercase);
        match model {
            _ if model.contains(' ') => format!("{stem} {word}"),
            _ if self.joiner.map_or(self.hyphenates, |it| it == '-') => format!("{stem}-{word}"),
            _ if is_camel && !model.contains('_') => format!("{stem}{}", in_case_of("A", word)),
            _ => format!("{stem}_{word}"),
        }
    }

    fn numbered(&mut self, name: String, is_always: bool) -> String {
        loop {
            let number = self.numbers.entry(name.clone()).or_default();
            *number += 1;
            let numbered =
                if *number == 1 && !is_always { name.clone() } else { format!("{name}{number}") };
            if self.take(&numbered) {
                return numbered;
            }
        }
    }
}

/// `word` with a capital if `model` starts with one. A word in capitals is a token's name, and is lowered.
fn in_case_of(model: &str, word: &str) -> String {
    let word =
        if word.contains(char::is_lowercase) { word.to_owned() } else { word.to_lowercase() };
    let mut rest = word.chars();
    match rest.next() {
        Some(first) if model.starts_with(char::is_uppercase) => {
            first.to_uppercase().chain(rest).collect()
        }
        _ => word,
    }
}

/// What a list or an option is of: the last rule or named token in its first alternative.
fn subject(rules: &RuleSet, head: Nonterminal) -> Option<&str> {
    let alternative: &Alternative =
        rules.rules[head].iter().find(|one| !one.elements.is_empty())?;
    alternative.elements.iter().rev().find_map(|element| {
        let ElementKind::Symbol(symbol) = element.kind else { return None };
        let is_named = symbol
            .terminal()
            .is_none_or(|token| rules.symbols.terminals[token].text == TerminalText::Name);
        let name = rules.symbols.name(symbol);
        let is_word =
            !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_-".contains(c));
        (is_named && is_word).then_some(name)
    })
}
