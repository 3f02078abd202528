//! What can be typed at the cursor: a symbol, a directive, or a directive's word.

use rustc_hash::FxHashSet;
use text_size::{TextRange, TextSize};

use crate::grammar::{Mention, Named};
use crate::ide::file::GrammarFile;
use crate::syntax::{Placed, TokenKind};

/// The choices at one place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// What has been typed of the word so far, which a choice replaces.
    pub range: TextRange,
    /// All that fit the place. The editor narrows them to those that fit the word.
    pub choices: Vec<Completion>,
}

/// One choice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// As the file spells it.
    pub text: String,
    /// What it is.
    pub kind: CompletionKind,
}

/// What a choice is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompletionKind {
    /// A name that has a rule.
    Nonterminal,
    /// Any other symbol.
    Terminal,
    /// A directive, one of its words, or the name of a marker.
    Keyword,
}

pub fn completions(file: &GrammarFile, offset: TextSize) -> Option<Completions> {
    let item = file.tree.item_at(offset.checked_sub(1.into()).unwrap_or(offset));
    if item.is_some_and(|item| is_in_prose(file, item, offset)) {
        return None;
    }
    let range = typed_word(file, offset);
    let words = match file.text()[range].starts_with(directive_sign(file)) {
        true => Some(file.format.directives()),
        false => directive_on_line(file, range.start()).and_then(|it| file.format.words_after(it)),
    };
    let choices = words.map_or_else(|| symbols_beside(file, range), keywords);
    Some(Completions { range, choices })
}

fn directive_sign(file: &GrammarFile) -> char {
    file.format.directives().first().and_then(|it| it.chars().next()).unwrap_or('%')
}

fn is_in_prose(file: &GrammarFile, item: &Placed, offset: TextSize) -> bool {
    item.tokens().any(|(kind, range)| {
        let is_closed = || ["*/", "*)", "}"].iter().any(|end| file.text()[range].ends_with(end));
        matches!(kind, TokenKind::Comment | TokenKind::Code)
            && range.start() < offset
            && (offset < range.end() || offset == range.end() && !is_closed())
    })
}

fn typed_word(file: &GrammarFile, offset: TextSize) -> TextRange {
    let before = &file.text()[TextRange::up_to(offset)];
    let stem = before.trim_end_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '-'));
    // With markers come templates, whose `<` is no part of a name.
    let sign = directive_sign(file);
    let openers = [
        sign,
        '\'',
        '"',
        if file.generator().is_some_and(|it| it.markers.is_some()) { sign } else { '<' },
    ];
    let opener = stem.strip_suffix(openers).filter(|rest| {
        // Straight after a word, a quote closes it or is a prime.
        !rest.ends_with(|c: char| c.is_alphanumeric())
    });
    let start = match file.source.mention_at(offset) {
        Some(symbol) if symbol.range.start() < offset && !stem.ends_with(sign) => {
            // `<` is a terminal of its own until its `>` is typed.
            let glued = opener.filter(|_| stem.ends_with('<')).map(TextSize::of);
            glued.unwrap_or(symbol.range.start())
        }
        _ => TextSize::of(opener.unwrap_or(stem)),
    };
    TextRange::new(start, offset)
}

fn directive_on_line(file: &GrammarFile, offset: TextSize) -> Option<&str> {
    file.text()[TextRange::up_to(offset)].rsplit(['\r', '\n']).next()?.split_whitespace().next()
}

/// Every spelling in the file but that of the word being typed, which is a symbol only by accident.
fn symbols_beside(file: &GrammarFile, word: TextRange) -> Vec<Completion> {
    let is_typed = |range: TextRange| word.start() < range.end() && range.start() < word.end();
    let mut seen = FxHashSet::default();
    let here =
        file.tree.items.partition_point(|item| item.offset <= word.start()).saturating_sub(1);
    let sign = file.text()[..word.start().into()]
        .chars()
        .next_back()
        .filter(|_| file.source.own_mentions.is_some());
    let fits = |it: &Mention| match (it.named, sign) {
        (named, Some('!')) => matches!(named, Named::Level(_)),
        (named, Some('~')) => matches!(named, Named::Fork(_)),
        (Named::Dialect(_), sign) => sign == Some('='),
        (Named::Parameter { item, .. }, _) => item == here,
        (named, _) => named.is_symbol(),
    };
    let others = file.source.mentions().filter(|it| !is_typed(it.range) && fits(it));
    others
        .map(|it| (&file.text()[it.range], it.named))
        .filter(|&(spelling, _)| seen.insert(spelling))
        .map(|(spelling, symbol)| {
            let kind = match symbol {
                Named::Nonterminal(_) | Named::Parameter { .. } => CompletionKind::Nonterminal,
                Named::Terminal(_) => CompletionKind::Terminal,
                _ => CompletionKind::Keyword,
            };
            Completion { text: spelling.to_owned(), kind }
        })
        .collect()
}

fn keywords<'a>(words: impl IntoIterator<Item = &'a str>) -> Vec<Completion> {
    words
        .into_iter()
        .map(|word| Completion { text: word.to_owned(), kind: CompletionKind::Keyword })
        .collect()
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::super::marked::{analyse, check_ranges};

    /// Checks the marked range, and returns the choices.
    #[track_caller]
    fn choices(marked: &str) -> String {
        check_ranges(marked, |analysis, cursor| analysis.completions(cursor).map(|it| it.range));
        let (analysis, cursor) = analyse(marked);
        analysis.completions(cursor).iter().flat_map(|it| &it.choices).map(|it| &it.text).join(" ")
    }

    #[test]
    fn symbols_are_offered_as_spelled_but_for_the_one_being_typed() {
        assert_eq!(choices("sum -> term '+' «te¦»\nterm -> id"), "sum term '+' id");
        assert_eq!(choices("s -> a «¦»"), "s a");
        assert_eq!(choices("%token NUM\n%%\nsum: «N¦» { x };"), "NUM sum");
        assert_eq!(choices("«¦»"), "");
    }

    #[test]
    fn an_opening_bracket_or_quote_is_part_of_the_word() {
        assert_eq!(choices("<a list> ::= x «<a¦»"), "<a list> x");
        assert_eq!(choices("<a list> ::= x «<a l¦»>"), "<a list> x");
        assert_eq!(choices("s -> 'if' «'i¦»'"), "s 'if'");
        assert_eq!(choices("s -> a «s'¦»\ns' -> b"), "s a s' b");
    }

    #[test]
    fn directives_depend_on_the_format() {
        let (bnf, yacc) = (choices("«%¦»\ns -> a"), choices("«%ty¦»\n%%\ns: 'a';"));
        assert!(bnf.contains("%parser") && bnf.contains("%left") && !bnf.contains("%type"));
        assert!(!yacc.contains("%parser") && yacc.contains("%left") && yacc.contains("%type"));
        assert!(choices("s -> - s «%pr¦»").contains("%prec "));
    }

    #[test]
    fn a_directive_offers_its_words() {
        assert_eq!(choices("%parser ll1,«l¦»\ns -> a"), "ll1 lr0 slr lalr ielr lr1");
        assert!(choices("%notation «¦»\ns -> a").contains("ebnf"));
    }

    #[test]
    fn comments_and_code_get_nothing() {
        assert_eq!(choices("s -> a // s¦"), "");
        assert_eq!(choices("%%\ns: 'a' { s¦ };"), "");
        assert_eq!(choices("%%\ns: 'a' { s }«¦»;"), "s 'a'");
    }
}
