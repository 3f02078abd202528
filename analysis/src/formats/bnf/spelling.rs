//! Where a name, a literal, a class or a label ends, and what it spells.
//!
//! Each `…_len` function takes text that starts with the thing, and gives its length in bytes.

use smol_str::{SmolStr, SmolStrBuilder};
use unicode_width::UnicodeWidthChar;

use super::marks::{ARROWS, Angles, WEAK_OPERATORS, empty_word};
use crate::text::BYTE_ORDER_MARK;

pub fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

/// White space within a line, with the invisible characters that pasted text brings along.
pub fn is_space(c: char) -> bool {
    (c.is_whitespace() && !is_line_end(c)) || matches!(c, BYTE_ORDER_MARK | '\u{200b}' | '\u{2060}')
}

pub fn is_name_char(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || c == '_';
    }
    // Combining marks have no width.
    c.is_alphanumeric() || (c.width() == Some(0) && !is_space(c))
}

pub fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '′' | '″')
}

/// The quotes that can close a literal that `c` opens.
pub fn closing_quotes(c: char) -> Option<[char; 2]> {
    match c {
        '\'' | '"' | '`' => Some([c, c]),
        '‘' | '’' => Some(['’', '‘']),
        '“' | '”' => Some(['”', '“']),
        _ => None,
    }
}

pub fn run_len(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

pub fn line_len(text: &str) -> usize {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

pub fn word_len(text: &str) -> usize {
    let mut len = run_len(text, is_name_char);
    while text[len..].strip_prefix('-').is_some_and(|rest| rest.starts_with(is_name_char)) {
        len += 1 + run_len(&text[len + 1..], is_name_char);
    }
    // The quote in `term'+'term` is no prime.
    if let [b'\'', sign, b'\'', ..] = text.as_bytes()[len..]
        && sign.is_ascii_punctuation()
        && !matches!(sign, b'\'' | b'|')
    {
        return len;
    }
    len + run_len(&text[len..], is_prime)
}

/// `\epsilon` or `$\epsilon$`
pub fn latex_empty_len(line: &str) -> Option<usize> {
    let dollar = usize::from(line.starts_with('$'));
    let command = line[dollar..].strip_prefix('\\')?;
    let len = 2 * dollar + 1 + run_len(command, is_name_char);
    empty_word(line.get(..len)?).map(|_| len)
}

pub fn angled_len(line: &str, angles: Angles) -> Option<usize> {
    let (rest, closing, angles) = match line.strip_prefix('⟨') {
        Some(rest) => (rest, '⟩', Angles::Padded),
        None => (line.strip_prefix('<')?, '>', angles),
    };
    let inner = &rest[..match angles {
        Angles::Terminals => return None,
        Angles::Tight => {
            run_len(rest, |c| is_name_char(c) || is_space(c) || is_prime(c) || "-./".contains(c))
        }
        Angles::Prose | Angles::Padded => prose_name_len(rest, closing),
    }];
    let name = if angles == Angles::Padded { inner.trim_matches(is_space) } else { inner };
    let is_name = name.starts_with(is_name_char) && !name.ends_with(|c| is_space(c) || c == '-');
    let after = rest[inner.len()..].strip_prefix(closing).filter(|_| is_name)?;
    Some(line.len() - after.len())
}

/// Up to the first angle bracket or bar that has no quotes around it.
fn prose_name_len(text: &str, closing: char) -> usize {
    let is_quoted = |at: usize| {
        ['"', '\''].into_iter().any(|quote| {
            text[..at].strip_suffix(quote).is_some_and(|before| before.ends_with(' '))
                && text[at..].chars().nth(1) == Some(quote)
        })
    };
    let mut ends = text.match_indices(['<', '|', closing]).map(|(at, _)| at);
    ends.find(|&at| !is_quoted(at)).unwrap_or(text.len())
}

/// `None` if the line ends first.
pub fn quoted_len(text: &str) -> Option<usize> {
    let opening = text.chars().next()?;
    let closing = closing_quotes(opening)?;
    let ends_symbol =
        |rest: &str| !rest.starts_with(|c: char| !c.is_whitespace() && !"|)]},;".contains(c));
    // Many specifications have no escapes, and write `'\'` and `'''`.
    if let Some(rest) = text[opening.len_utf8()..].strip_prefix(['\\', closing[0]])
        && let Some(rest) = rest.strip_prefix(closing[0])
        && ends_symbol(rest)
    {
        return Some(text.len() - rest.len());
    }
    let mut escaped = false;
    for (at, c) in text.char_indices().skip(1).take_while(|&(_, c)| !is_line_end(c)) {
        if !escaped && closing.contains(&c) {
            return Some(at + c.len_utf8());
        }
        escaped = !escaped && c == '\\';
    }
    None
}

/// The `.."z"` after `"a"`.
pub fn range_tail_len(line: &str) -> Option<usize> {
    let rest = line.trim_start_matches(is_space);
    let rest = ["...", "..", "…"].iter().find_map(|dots| rest.strip_prefix(dots))?;
    let rest = rest.trim_start_matches(is_space);
    Some(line.len() - rest.len() + quoted_len(rest)?)
}

/// `[a-z]` or `[^"]`, as against the options `[sign]` and `[else-part]`.
pub fn class_len(line: &str) -> Option<usize> {
    let mut escaped = false;
    let end = line.find(|c| {
        let closes = c == ']' && !escaped;
        escaped = !escaped && c == '\\';
        closes
    });
    let end = end.or_else(|| line.find(']'))?;
    let inner = &line[1..end];
    let is_literal = quoted_len(inner.trim_start()).is_some();
    let is_class = if inner.contains(is_space) {
        !is_literal && (inner.contains("\\t") || inner.contains("\\n") || inner.starts_with("^ "))
    } else {
        (inner.len() > 1 && inner.starts_with('^'))
            || (!is_literal && (inner.contains('\\') || inner.contains("#x") || has_ranges(inner)))
            || matches!(inner.as_bytes(), [a, b] if a != b && a.eq_ignore_ascii_case(b))
            || matches!(inner, "+-" | "-+")
    };
    is_class.then_some(end + 1)
}

/// Whether nearly all the letters and digits of `text` are the ends of ranges such as `a-z`.
fn has_ranges(text: &str) -> bool {
    let (mut rest, mut ranges, mut others) = (text.as_bytes(), 0, 0);
    let kind = |c: &u8| (c.is_ascii_digit(), c.is_ascii_lowercase(), c.is_ascii_uppercase());
    loop {
        rest = match rest {
            [from, b'-', to, rest @ ..]
                if from < to && from.is_ascii_alphanumeric() && kind(from) == kind(to) =>
            {
                ranges += 1;
                rest
            }
            [other, rest @ ..] => {
                others += usize::from(other.is_ascii_alphanumeric());
                rest
            }
            [] => return ranges > 0 && others <= 2,
        }
    }
}

/// `? any character ?`
pub fn prose_len(line: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        at += line[at..].find(['?', '|', '"'])?;
        match line.as_bytes()[at] {
            b'"' => at += quoted_len(&line[at..]).unwrap_or(1),
            b'?' if line[..at].contains(char::is_alphabetic) => return Some(at + 1),
            _ => return None,
        }
    }
}

/// The `/…/` of `%token`, or `None` if the line ends first.
pub fn pattern_len(text: &str) -> Option<usize> {
    let (mut escaped, mut in_class) = (false, false);
    for (at, c) in text.char_indices().skip(1).take_while(|&(_, c)| !is_line_end(c)) {
        match c {
            _ if escaped => {}
            '/' if !in_class => return Some(at + 1),
            '[' | ']' => in_class = c == '[',
            _ => {}
        }
        escaped = !escaped && c == '\\';
    }
    None
}

/// What may come before a head: `3.`, `3`, `(3)`, `[4a]`, `(Items)`, `R1:`, `a)` or a bullet.
pub fn label_len(line: &str) -> Option<usize> {
    let first = line.chars().next()?;
    let rest = &line[first.len_utf8()..];
    let rest = match first {
        '(' | '[' => rest
            .trim_start_matches(|c| is_name_char(c) || " .-".contains(c))
            .strip_prefix(if first == '(' { ')' } else { ']' })?,
        '-' | '*' | '•' if rest.starts_with(is_space) => rest,
        '0'..='9' => {
            let rest = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
            let is_whole =
                rest.starts_with(is_space) || line[..line.len() - rest.len()].ends_with('.');
            rest.strip_prefix([')', ':']).or(is_whole.then_some(rest))?
        }
        'a'..='z' | 'A'..='Z' => {
            let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
            let colon = after.strip_prefix(':').filter(|_| after.len() < rest.len());
            after.strip_prefix([')', '.']).or(colon).filter(|rest| rest.starts_with(is_space))?
        }
        _ => return None,
    };
    Some(line.len() - rest.len())
}

/// The rule operator that `text` starts with. `==` and `::` are none.
pub fn operator(text: &str) -> Option<&'static str> {
    let weak = || {
        let operator = WEAK_OPERATORS.into_iter().find(|weak| text.starts_with(weak))?;
        (!text[operator.len()..].starts_with(['=', ':'])).then_some(operator)
    };
    ARROWS.into_iter().find(|arrow| text.starts_with(arrow)).or_else(weak)
}

fn between_delimiters(text: &str) -> &str {
    let mut chars = text.chars();
    chars.next();
    chars.next_back();
    chars.as_str()
}

/// A name with one spelling for primes, and single spaces between its words.
pub fn name_text(written: &str) -> SmolStr {
    let is_angled = written.starts_with(['<', '⟨']);
    let name = if is_angled { between_delimiters(written) } else { written };
    if name.bytes().all(|byte| byte.is_ascii_graphic()) {
        return name.into();
    }
    let words: Vec<&str> = name.split(is_space).filter(|word| !word.is_empty()).collect();
    words.join(" ").replace('″', "''").replace(is_prime, "'").into()
}

/// What is between the quotes. An escape that is not known stays as it is.
pub fn literal_text(written: &str) -> SmolStr {
    let mut text = SmolStrBuilder::new();
    let mut chars = between_delimiters(written).chars().peekable();
    while let Some(c) = chars.next() {
        let is_known = |&next: &char| "ntr\\".contains(next) || closing_quotes(next).is_some();
        text.push(match chars.next_if(|next| c == '\\' && is_known(next)) {
            Some('n') => '\n',
            Some('t') => '\t',
            Some('r') => '\r',
            Some(quote) => quote,
            None => c,
        });
    }
    text.finish()
}
