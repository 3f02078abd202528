//! Which lexemes are one symbol, and what that is called.

use super::class::characters;
use super::juxtaposition::Juxtaposition;
use super::lexer::{Kind, Lexeme};
use super::marks::Angles;
use super::notation::Notation;
use super::spelling::{is_description, literal_text, name_text};
use super::{patterns, ranges};
use crate::char_set::CharSet;
use crate::syntax::{Form, Name};

pub fn name(lexeme: &Lexeme) -> Name {
    let (text, form) = match lexeme.kind {
        Kind::Word => (name_text(lexeme.text), Form::Bare),
        Kind::Angled => (name_text(lexeme.text), Form::Angled),
        Kind::Quoted => (literal_text(lexeme.text), Form::Literal),
        Kind::Class => return Name::class(lexeme.span(), lexeme.text, characters(lexeme.text)),
        Kind::Range => {
            let (first, last) = ranges::ends(lexeme.text);
            if ranges::is_both_cases(first, last) {
                return Name::class(lexeme.span(), "[A-Za-z]", characters("[A-Za-z]"));
            }
            let text = format!("\"{first}\"..\"{last}\"");
            return Name::class(lexeme.span(), text, Some(CharSet::range(first, last)));
        }
        Kind::Pattern => match patterns::wrapped(lexeme.text) {
            Some((pattern, _)) => (format!("/{pattern}/").into(), Form::Pattern),
            None => (lexeme.text.into(), Form::Pattern),
        },
        // Markdown needs `\<`, and some escape a quote that is a terminal.
        _ if matches!(lexeme.text.as_bytes(), [b'\\', b'<' | b'>' | b'"' | b'\'', ..]) => {
            (lexeme.text[1..].into(), Form::Literal)
        }
        _ => (lexeme.text.into(), Form::Literal),
    };
    Name::new(lexeme.span(), text, form)
}

/// The same for a lexeme in the body of a rule.
pub fn used_name(lexeme: &Lexeme, notation: &Notation) -> Name {
    if lexeme.kind == Kind::Word && ranges::is_bare_range(lexeme.text) {
        return name(&Lexeme { kind: Kind::Class, ..*lexeme });
    }
    if notation.is_strict_ebnf()
        && lexeme.kind == Kind::Punctuation
        && patterns::starts_escaped_mark(lexeme.text)
    {
        return Name::new(lexeme.span(), &lexeme.text[1..], Form::Literal);
    }
    if lexeme.kind == Kind::Quoted && notation.quoted_patterns {
        if let Some(set) = patterns::quoted_range(lexeme.text) {
            return Name::class(lexeme.span(), lexeme.text, Some(set));
        } else if let Some(pattern) = patterns::quoted_pattern(lexeme.text) {
            return Name::new(lexeme.span(), format!("/{pattern}/"), Form::Pattern);
        }
    }
    let mut name = name(lexeme);
    // Where heads have no angle brackets, words in them are prose.
    let is_prose = |text: &str| {
        is_description(text) || (text.contains(' ') && notation.angles == Angles::Tight)
    };
    match name.form {
        Form::Bare if notation.bare_terminals => name.form = Form::Literal,
        Form::Angled if !notation.no_prose && is_prose(&name.text) => name.form = Form::Described,
        _ => {}
    }
    name
}

/// Splits juxtaposed words and joins spaced ones, so that each lexeme is one symbol.
pub fn regroup<'a>(body: Vec<Lexeme<'a>>, text: &'a str, notation: &Notation) -> Vec<Lexeme<'a>> {
    if notation.juxtaposition.is_none() && !notation.spaced_names {
        return body;
    }
    let mut symbols: Vec<Lexeme> = Vec::with_capacity(body.len());
    for lexeme in body {
        let joins = |last: &&mut Lexeme| {
            notation.spaced_names
                && (last.kind, lexeme.kind, lexeme.starts_line) == (Kind::Word, Kind::Word, false)
                && text[last.end()..lexeme.start as usize].trim().is_empty()
        };
        let is_prec = symbols.last().is_some_and(|last| last.text == "%prec");
        let juxtaposition = notation.juxtaposition.as_ref().filter(|_| !is_prec);
        if let Some(last) = symbols.last_mut().filter(joins) {
            last.text = &text[last.start as usize..lexeme.end()];
        } else if let Some(pieces) = juxtaposition.and_then(|known| split(known, lexeme)) {
            symbols.extend(pieces);
        } else {
            symbols.push(lexeme);
        }
    }
    symbols
}

fn split<'a>(
    juxtaposition: &Juxtaposition,
    word: Lexeme<'a>,
) -> Option<impl Iterator<Item = Lexeme<'a>> + use<'a>> {
    let pieces = juxtaposition.split(word.text).filter(|_| word.kind == Kind::Word)?;
    Some(pieces.into_iter().scan(word, |next, text| {
        let kind = if text == "-" { Kind::Punctuation } else { Kind::Word };
        let piece = Lexeme { kind, text, ..*next };
        *next = Lexeme { start: piece.end() as u32, is_glued: true, starts_line: false, ..piece };
        Some(piece)
    }))
}
