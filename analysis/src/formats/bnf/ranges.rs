//! Ranges that are written as a series, such as `"a" | "b" | ... | "z"`, or without quotes, as `0-9`.

use itertools::Itertools;

use super::lexer::{Kind, Lexeme};
use super::spelling::{is_series, literal_text};

pub fn is_ellipsis(text: &str) -> bool {
    text == ".."
        || matches!(text.trim_matches(['"', '\'']), "..." | "…" | "...." | "．．．" | "……" | "⋯")
}

/// Without quotes or bars, `a..b` and `E-T` are more likely three symbols.
fn is_well_known(first: char, last: char) -> bool {
    matches!((first, last), ('a', 'z' | 'f') | ('A', 'Z' | 'F') | ('0' | '1', '9' | '7'))
}

/// With spaces, only these are ranges: `E - T` and `A - F` are differences.
pub fn is_whole_series(first: char, last: char) -> bool {
    matches!((first, last), ('a', 'z') | ('A', 'Z') | ('0' | '1', '9'))
}

/// `"a" | ... | "Z"` is every letter.
pub fn is_both_cases(first: char, last: char) -> bool {
    matches!((first, last), ('a', 'Z') | ('A', 'z'))
}

/// `a-z` or `A-Za-z_`
pub fn is_bare_range(word: &str) -> bool {
    let ranges = word.trim_matches('_').as_bytes();
    let is_range =
        |it: &[u8]| matches!(*it, [first, b'-', last] if is_well_known(first.into(), last.into()));
    !ranges.is_empty() && ranges.chunks(3).all(is_range)
}

/// The first and the last character of a [`Kind::Range`].
pub fn ends(range: &str) -> (char, char) {
    let mut letters = range.chars().filter(|c| c.is_alphanumeric());
    (letters.next().unwrap_or_default(), letters.next_back().unwrap_or_default())
}

fn letter(lexeme: &Lexeme) -> Option<char> {
    match lexeme.kind {
        Kind::Word => lexeme.text.chars().exactly_one().ok(),
        Kind::Quoted => literal_text(lexeme.text).chars().exactly_one().ok(),
        _ => None,
    }
}

/// Makes one lexeme of each range. `text` is that of the item.
pub fn join<'a>(body: Vec<Lexeme<'a>>, text: &'a str, takes_dashes: bool) -> Vec<Lexeme<'a>> {
    let may_be_ellipsis = |it: &Lexeme| {
        (takes_dashes && it.is("-")) || (it.kind != Kind::Word && is_ellipsis(it.text))
    };
    if !body.iter().any(may_be_ellipsis) {
        return body;
    }
    let (mut joined, mut done) = (Vec::with_capacity(body.len()), 0);
    for at in body.iter().positions(may_be_ellipsis) {
        let Some((first, last)) = at.checked_sub(done).and_then(|at| extent(&body[done..], at))
        else {
            continue;
        };
        let series = &body[done + first..=done + last];
        // A comment within must stay one.
        if series
            .windows(2)
            .all(|pair| text[pair[0].end()..pair[1].start as usize].trim().is_empty())
        {
            let text = &text[series[0].start as usize..series[series.len() - 1].end()];
            joined.extend_from_slice(&body[done..done + first]);
            joined.push(Lexeme { kind: Kind::Range, text, ..series[0] });
            done += last + 1;
        }
    }
    joined.extend_from_slice(&body[done..]);
    joined
}

/// The first and the last lexeme of the series that has an ellipsis `at` some place.
fn extent(body: &[Lexeme], at: usize) -> Option<(usize, usize)> {
    let is_bar = |index: usize| body.get(index).is_some_and(|it| it.kind == Kind::Bar);
    let mut first = at.checked_sub(1 + usize::from(is_bar(at.wrapping_sub(1))))?;
    let mut last = at + 1 + usize::from(is_bar(at + 1));
    let (mut low, mut high) = (letter(&body[first])?, letter(body.get(last)?)?);
    if body[at].kind == Kind::Quoted && last - first < 4 {
        return None;
    }
    let is_dash = body[at].is("-");
    if last - first == 2 && !is_bar(first.wrapping_sub(1)) && !is_dash {
        return is_well_known(low, high).then_some((first, last));
    }
    let starts =
        |index: usize| index == 0 || matches!(body[index - 1].kind, Kind::Bar | Kind::Open);
    let ends = |index: usize| {
        body.get(index + 1)
            .is_none_or(|it| matches!(it.kind, Kind::Bar | Kind::Close | Kind::Terminator))
    };
    if !(is_series(low, high) || is_both_cases(low, high)) || !starts(first) || !ends(last) {
        return None;
    }
    if is_dash {
        return (is_whole_series(low, high) && last - first == 2).then_some((first, last));
    }
    let step = |low: char, high: char| is_series(low, high).then(|| high as u32 - low as u32);
    let before = |first: usize| {
        first
            .checked_sub(2)
            .filter(|&it| is_bar(it + 1) && starts(it))
            .and_then(|it| letter(&body[it]))
    };
    // `0 | 2 | ... | 8` is another series.
    if before(first).and_then(|it| step(it, low)).is_some_and(|step| step > 1) {
        return None;
    }
    while let Some(lower) = before(first).filter(|&it| step(it, low) == Some(1)) {
        (first, low) = (first - 2, lower);
    }
    let after = |last: usize| {
        body.get(last + 2).filter(|_| is_bar(last + 1) && ends(last + 2)).and_then(letter)
    };
    while let Some(higher) = after(last).filter(|&it| step(high, it) == Some(1)) {
        (last, high) = (last + 2, higher);
    }
    Some((first, last))
}
