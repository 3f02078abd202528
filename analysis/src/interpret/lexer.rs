//! Splitting an input into tokens.

use std::ops::Range;

use itertools::Itertools;
use regex::Regex;
use rustc_hash::FxHashMap;

use super::Guess;
use crate::grammar::{Symbol, Symbols, Terminal, TerminalInfo, TerminalText};
use crate::sets::TerminalSet;
use crate::stop::{Stop, Stopped};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    pub range: Range<usize>,
    /// Empty for text that no terminal matches.
    pub terminals: TerminalSet,
}

/// Of two matches of one length, the first kind wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// A literal, a bare name or a character.
    Text,
    /// A guessed keyword or sign.
    GuessedText,
    /// The first in the file wins, as in Lex.
    Pattern(Terminal),
    /// The name of a terminal that has a text of its own.
    Name,
    /// A terminal as it is written in the grammar, with its quotes.
    Spelling,
    /// A guessed class, by its place among the guesses.
    GuessedClass(usize),
}

pub struct Lexer<'a> {
    symbols: &'a Symbols,
    /// White space that no terminal matches parts tokens, and is no error.
    skips_spaces: bool,
    words: FxHashMap<&'a str, Vec<(Rank, Terminal)>>,
    /// Of the words, each once.
    lengths: Vec<usize>,
    patterns: Vec<(Regex, Rank, Terminal)>,
    /// The ranges of characters that the parts of sets match, in order.
    characters: Vec<((u32, u32), Terminal)>,
}

impl<'a> Lexer<'a> {
    /// Fails with a terminal whose pattern is no regular expression.
    pub fn new(symbols: &'a Symbols, skips_spaces: bool) -> Result<Self, (Terminal, regex::Error)> {
        let (words, lengths, patterns, characters) = Default::default();
        let mut lexer = Self { symbols, skips_spaces, words, lengths, patterns, characters };
        for (terminal, info) in symbols.terminals.iter_enumerated() {
            match &info.text {
                TerminalText::Pattern(pattern) => {
                    let regex = anchored(pattern).map_err(|it| (terminal, it))?;
                    lexer.patterns.push((regex, Rank::Pattern(terminal), terminal));
                }
                TerminalText::Characters(set) if info.parts.is_empty() => {
                    lexer.characters.extend(set.ranges().map(|range| (range, terminal)));
                }
                _ => lexer.add_word(
                    text_of(terminal, info).unwrap_or_default(),
                    Rank::Text,
                    terminal,
                ),
            }
        }
        lexer.characters.sort_unstable();
        for (terminal, info) in symbols.terminals.iter_enumerated() {
            for (word, rank) in [(&info.name, Rank::Name), (&info.spelling, Rank::Spelling)] {
                // Where the rules spell words out, `ALPHA` is five letters and not the name of a set.
                if !lexer.reads_as_characters(word) {
                    lexer.add_word(word, rank, terminal);
                }
            }
        }
        lexer.lengths = lexer.words.keys().map(|word| word.len()).sorted().dedup().collect();
        Ok(lexer)
    }

    /// Also matches what is guessed, as far as it can occur in `input`.
    pub fn guess(&mut self, guesses: &[(Terminal, Guess)], input: &str) {
        let input = input.to_lowercase();
        for (index, (terminal, guess)) in guesses.iter().enumerate() {
            let rank = match guess {
                Guess::Keyword(word) if !input.contains(word) => continue,
                Guess::Keyword(_) | Guess::Sign(_) => Rank::GuessedText,
                Guess::Class(_) => Rank::GuessedClass(index),
            };
            self.patterns.extend(anchored(&guess.pattern()).map(|regex| (regex, rank, *terminal)));
        }
    }

    /// For a generated lexer: the texts, and then the other words for terminals, each with one terminal.
    pub fn words(&self) -> [Vec<(&'a str, Terminal)>; 2] {
        let (mut texts, mut names) = (Vec::new(), Vec::new());
        for (&word, found) in &self.words {
            let best =
                found.iter().min_by_key(|&&(rank, it)| (rank, self.symbols.name(it) != word));
            let is_matched = || self.patterns.iter().any(|(regex, ..)| regex.is_match(word));
            match best {
                None => {}
                Some(&(_, terminal)) if terminal == Terminal::END => {}
                Some((Rank::Spelling, _)) if is_matched() => {}
                Some(&(Rank::Text, terminal)) => texts.push((word, terminal)),
                Some(&(_, terminal)) => names.push((word, terminal)),
            }
        }
        [texts, names].map(|all| all.into_iter().sorted_by_key(|&(word, it)| (it, word)).collect())
    }

    pub fn characters(&self) -> &[((u32, u32), Terminal)] {
        &self.characters
    }

    pub fn skips_spaces(&self) -> bool {
        self.skips_spaces
    }

    fn add_word(&mut self, word: &'a str, rank: Rank, terminal: Terminal) {
        if !word.is_empty() {
            let parts = self.symbols.parts(terminal.into()).filter_map(Symbol::terminal);
            self.words.entry(word).or_default().extend(parts.map(|part| (rank, part)));
        }
    }

    fn part_with(&self, character: char) -> Option<Terminal> {
        let code = u32::from(character);
        let at = self.characters.partition_point(|&((_, last), _)| last < code);
        self.characters.get(at).filter(|((first, _), _)| *first <= code).map(|&(_, part)| part)
    }

    fn reads_as_characters(&self, word: &str) -> bool {
        let is_text = |it: char| self.words.contains_key(&*it.encode_utf8(&mut [0; 4]));
        !self.characters.is_empty()
            && word.chars().all(|it| self.part_with(it).is_some() || is_text(it))
    }

    /// By white space if that gives nothing but terminals, or else by longest match.
    pub fn split(&self, input: &str, stop: &Stop) -> Result<Vec<Token>, Stopped> {
        let mut tokens =
            self.by_words(input).map_or_else(|| self.by_longest_match(input, stop), Ok)?;
        // Textbooks end a sentence with `$`. Anywhere else it is no token.
        tokens.pop_if(|last| last.terminals.contains(Terminal::END));
        // They also write the empty sentence as `ε`.
        if matches!(&tokens[..], [only] if only.terminals.is_empty() && &input[only.range.clone()] == "ε")
        {
            tokens.clear();
        }
        for token in tokens.iter_mut().filter(|token| token.terminals.contains(Terminal::END)) {
            token.terminals = TerminalSet::default();
        }
        Ok(tokens)
    }

    /// An input that is split into this sentence again, as far as the terminals allow.
    pub fn write(&self, sentence: &[Terminal]) -> String {
        let word = |&terminal: &Terminal| {
            let info = &self.symbols.terminals[terminal];
            if let TerminalText::Characters(set) = &info.text
                && let Some(sample) = set.sample()
            {
                return sample.to_string();
            }
            let is_own = |word: &&str| {
                let found = self.words.get(word).map(|found| winners(found.iter().copied()));
                found.is_some_and(|it| it.contains(terminal)) && !word.contains(char::is_whitespace)
            };
            // Among characters, white space is text like any other.
            let text =
                text_of(terminal, info).filter(|it| is_own(it) || self.reads_as_characters(it));
            text.or(Some(&*info.name).filter(is_own)).unwrap_or(&info.spelling).to_owned()
        };
        let separator =
            if !self.skips_spaces || self.longest_match(" ").is_some() { "" } else { " " };
        sentence.iter().filter(|&&terminal| terminal != Terminal::END).map(word).join(separator)
    }

    fn by_words(&self, input: &str) -> Option<Vec<Token>> {
        let spaces = input.matches(char::is_whitespace).unique();
        if spaces.into_iter().any(|space| self.longest_match(space).is_some()) {
            return None;
        }
        let token = |word: &str| {
            let named = self.words.get(word)?.iter().copied();
            let start = word.as_ptr().addr() - input.as_ptr().addr();
            // In a grammar with patterns, `"if"` is more likely a string than the keyword.
            let named =
                named.filter(|&(rank, _)| rank != Rank::Spelling || self.patterns.is_empty());
            let terminals = winners(named);
            (!terminals.is_empty()).then_some(Token { range: start..start + word.len(), terminals })
        };
        input.split_whitespace().map(token).collect()
    }

    fn by_longest_match(&self, input: &str, stop: &Stop) -> Result<Vec<Token>, Stopped> {
        let (mut tokens, mut at, end) = (Vec::new(), 0, input.trim_end().len());
        while let Some(next) = input[at..].chars().next() {
            stop.check()?;
            let token = match self.longest_match(&input[at..]) {
                Some((len, terminals)) => Token { range: at..at + len, terminals },
                None if next.is_whitespace() && (self.skips_spaces || at >= end) => {
                    at += next.len_utf8();
                    continue;
                }
                None if is_in_word(next) => unknown_word(input, at, &mut tokens),
                None => {
                    Token { range: at..at + next.len_utf8(), terminals: TerminalSet::default() }
                }
            };
            at = token.range.end;
            tokens.push(token);
        }
        Ok(tokens)
    }

    fn longest_match(&self, rest: &str) -> Option<(usize, TerminalSet)> {
        let longest = self.matches(rest).max_set_by_key(|&(len, ..)| len);
        Some((longest.first()?.0, winners(longest.into_iter().map(|(_, rank, it)| (rank, it)))))
    }

    /// All that `rest` starts with, each with its length, which is never zero.
    fn matches(&self, rest: &str) -> impl Iterator<Item = (usize, Rank, Terminal)> {
        let words =
            self.lengths.iter().filter_map(|&len| Some((len, self.words.get(rest.get(..len)?)?)));
        let words =
            words.flat_map(|(len, found)| found.iter().map(move |&(rank, it)| (len, rank, it)));
        let patterns = self.patterns.iter().filter_map(|&(ref regex, rank, terminal)| {
            Some((regex.find(rest).filter(|found| !found.is_empty())?.len(), rank, terminal))
        });
        let character = rest
            .chars()
            .next()
            .and_then(|it| Some((it.len_utf8(), Rank::Text, self.part_with(it)?)));
        words.chain(patterns).chain(character)
    }
}

fn winners(matches: impl Iterator<Item = (Rank, Terminal)>) -> TerminalSet {
    matches.min_set_by_key(|&(rank, _)| rank).into_iter().map(|(_, terminal)| terminal).collect()
}

fn text_of(terminal: Terminal, info: &TerminalInfo) -> Option<&str> {
    match &info.text {
        TerminalText::Literal(text) => Some(text),
        TerminalText::Name if terminal != Terminal::END => Some(&info.name),
        _ => None,
    }
}

/// The whole word around `at`, so that `idea` is not reported as `id` and an unknown `ea`.
fn unknown_word(input: &str, at: usize, tokens: &mut Vec<Token>) -> Token {
    let mut start = at;
    let is_its_start = |it: &Token, start| {
        it.range.end == start && input[it.range.clone()].chars().all(is_in_word)
    };
    while let Some(part) = tokens.pop_if(|token| is_its_start(token, start)) {
        start = part.range.start;
    }
    let end = input.len() - input[at..].trim_start_matches(is_in_word).len();
    Token { range: start..end, terminals: TerminalSet::default() }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn anchored(pattern: &str) -> Result<Regex, regex::Error> {
    // The first check keeps `a)|(b` from escaping its group, and words errors as the author wrote it.
    Regex::new(pattern).and_then(|_| Regex::new(&format!("^(?:{pattern})")))
}
