//! Declaring a symbol twice, and giving one number or alias to two tokens.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Check, Meaning};
use crate::formats::yacc::directive::Keyword;
use crate::formats::yacc::literal;
use crate::formats::yacc::words::Word;
use crate::syntax::{Form, TokenKind};

/// Bison keeps the numbers of tokens in an `int`.
const LARGEST_NUMBER: usize = i32::MAX as usize - 1;

/// A token, whichever way its character is written. A name is not its alias here.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Token<'a> {
    Character(usize),
    Named(&'a str),
}

impl<'a> Token<'a> {
    fn of(word: Word<'a>) -> Self {
        let inner = word.text.strip_prefix('\'').and_then(|text| text.strip_suffix('\''));
        let character = inner.and_then(literal::unescape).and_then(|text| text.chars().next());
        character.map_or(Self::Named(word.text), |it| Self::Character(it as usize))
    }
}

/// Each map holds the first word that said so.
#[derive(Default)]
struct Declared<'a> {
    symbols: FxHashMap<Token<'a>, Word<'a>>,
    starts: FxHashMap<&'a str, Word<'a>>,
    numbers: FxHashMap<Token<'a>, Word<'a>>,
    by_number: FxHashMap<usize, Word<'a>>,
    aliases: FxHashMap<Token<'a>, Word<'a>>,
    by_alias: FxHashMap<&'a str, Word<'a>>,
}

pub fn check(check: &mut Check) {
    let mut declared = Declared::default();
    for (keyword, rest) in check.directives() {
        let symbols = rest.iter().copied().filter(|word| word.kind == TokenKind::Symbol);
        match Keyword::of(keyword.text) {
            Some(Keyword::Token) => declared.tokens(check, &rest, true),
            Some(Keyword::Precedence(_)) => {
                declared.tokens(check, &rest, false);
                one_level(check, symbols);
            }
            Some(Keyword::Start) => {
                for word in symbols {
                    if let Some(first) = earlier(&mut declared.starts, word.text, word) {
                        let message = format!("`{}` is already a start symbol", word.text);
                        check.warn(word.range, message).related(first.range, "first named here");
                    }
                }
            }
            _ if keyword.text == "%nterm" => symbols.for_each(|it| declared.nonterminal(check, it)),
            _ => {}
        }
    }
    declared.characters(check);
}

/// Notes `word` under `key`, unless another is there already.
pub fn earlier<'a, K: Hash + Eq>(
    map: &mut FxHashMap<K, Word<'a>>,
    key: K,
    word: Word<'a>,
) -> Option<Word<'a>> {
    match map.entry(key) {
        Entry::Occupied(first) => Some(*first.get()),
        Entry::Vacant(free) => {
            free.insert(word);
            None
        }
    }
}

/// A token on two levels is an error in every format.
fn one_level<'a>(check: &mut Check<'a>, symbols: impl Iterator<Item = Word<'a>>) {
    let mut seen = FxHashMap::default();
    for word in symbols {
        if let Some(first) = earlier(&mut seen, check.meaning(word), word) {
            let message = format!("`{}` already has this precedence", word.text);
            check.error(word.range, message).related(first.range, "first given here");
        }
    }
}

impl<'a> Declared<'a> {
    /// Only `%token` gives aliases, and only it may not be repeated.
    fn tokens(&mut self, check: &mut Check, words: &[Word<'a>], is_token_line: bool) {
        let mut current = None;
        for &word in words {
            match (word.kind, current) {
                (TokenKind::Symbol, _) if is_token_line && word.is_string() => match current.take()
                {
                    Some(token) => self.alias(check, token, word),
                    None => {
                        _ = check.error(word.range, "an alias must follow the name of its token")
                    }
                },
                (TokenKind::Symbol, _) => {
                    current = Some(word).filter(|_| !word.is_string());
                    if is_token_line {
                        self.symbol(check, word);
                    }
                }
                (TokenKind::Argument, _) if word.is_tag() => current = None,
                (TokenKind::Argument, Some(token)) => self.number(check, token, word),
                (TokenKind::Argument, None) => {
                    check.error(word.range, "a number must follow the name of its token");
                }
                _ => {}
            }
        }
    }

    fn symbol(&mut self, check: &mut Check, word: Word<'a>) {
        if let Some(first) = earlier(&mut self.symbols, Token::of(word), word) {
            let message = format!("`{}` is declared twice", word.text);
            check.warn(word.range, message).related(first.range, "first declared here");
        }
    }

    fn nonterminal(&mut self, check: &mut Check<'a>, word: Word<'a>) {
        let is_token =
            matches!(check.meaning(word), Meaning::Symbol(it) if it.terminal().is_some());
        if is_token || !word.is_name() {
            check.error(word.range, format!("`%nterm` names `{}`, which has no rule", word.text));
        } else {
            self.symbol(check, word);
        }
    }

    fn alias(&mut self, check: &mut Check, token: Word<'a>, alias: Word<'a>) {
        let text = alias.text.trim_start_matches("_(").trim_end_matches(')');
        let owner = earlier(&mut self.by_alias, text, token);
        if let Some(owner) = owner.filter(|&owner| Token::of(owner) != Token::of(token)) {
            let message =
                format!("`{text}` is already the alias of `{}`, and stays so", owner.text);
            check.warn(alias.range, message).related(owner.range, "first given here");
        } else if let Some(first) = earlier(&mut self.aliases, Token::of(token), alias)
            && owner.is_none()
        {
            let message = format!("`{}` already has the alias `{}`", token.text, first.text);
            check.warn(alias.range, message).related(first.range, "first given here");
        }
    }

    fn number(&mut self, check: &mut Check, word: Word<'a>, number: Word<'a>) {
        let (token, value) = (Token::of(word), literal::number(number.text).unwrap_or_default());
        let own = earlier(&mut self.numbers, token, number);
        if value > LARGEST_NUMBER {
            check.error(number.range, "this number is too large for a token");
        } else if let Token::Character(code) = token {
            if code != value {
                check.error(number.range, format!("`{}` has the number {code}", word.text));
            }
        } else if let Some(own) = own.filter(|own| literal::number(own.text) != Some(value)) {
            let message = format!("`{}` already has the number {}", word.text, own.text);
            check.error(number.range, message).related(own.range, "first given here");
        } else if let Some(owner) = earlier(&mut self.by_number, value, word)
            && owner.text != word.text
        {
            let message = format!("{value} is already the number of `{}`", owner.text);
            check.error(number.range, message).related(owner.range, "first given here");
        }
    }

    /// A character is a token whose number is its code.
    fn characters(&mut self, check: &mut Check) {
        let (tree, source) = (check.tree, check.source);
        for occurrence in source.occurrences.iter().filter(|it| it.form == Form::Character) {
            let (range, text) = (occurrence.range, &tree.text[occurrence.range]);
            match Token::of(Word { kind: TokenKind::Symbol, range, text }) {
                Token::Character(0) => {
                    _ = check.error(range, "the null character cannot be a token")
                }
                Token::Character(code) => {
                    if let Some(owner) = self.by_number.remove(&code) {
                        let message =
                            format!("`{}` has the number of `{text}`, {code}", owner.text);
                        check.error(owner.range, message).related(range, "the character is here");
                    }
                }
                Token::Named(_) => {}
            }
        }
    }
}
