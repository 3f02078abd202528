//! Where a name, a literal, a class or a label ends, and what it spells.
//!
//! Each `…_len` function takes text that starts with the thing, and gives its length in bytes.

use itertools::Itertools;
use smol_str::{SmolStr, SmolStrBuilder};
use unicode_width::UnicodeWidthChar;

use super::class::lone_escape;
use super::latex;
use super::marks::{ARROWS, Angles, WEAK_OPERATORS, empty_word};
use super::patterns::is_regular;
use crate::text::{is_line_end, is_space, run_len};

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

pub fn word_len(text: &str) -> usize {
    let mut len = run_len(text, is_name_char);
    let is_number = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    if is_number(&text[..len]) {
        let next = |at: usize| {
            text[at..].strip_prefix('.').map(|rest| &rest[..run_len(rest, is_name_char)])
        };
        while let Some(digits) = next(len).filter(|it| is_number(it)) {
            len += 1 + digits.len();
        }
    }
    // Markdown and LaTeX need `long\_name`.
    while text[len..].strip_prefix('-').is_some_and(|rest| rest.starts_with(is_name_char))
        || text[len..].starts_with("\\_")
    {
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

/// Markdown needs `\<name>` or `&lt;name&gt;`.
fn after_escaped_angle(text: &str) -> Option<&str> {
    text.strip_prefix("\\<").or_else(|| text.strip_prefix("&lt;"))
}

pub fn starts_angled(text: &str) -> bool {
    text.starts_with(['<', '⟨', '＜']) || after_escaped_angle(text).is_some()
}

pub fn angled_len(line: &str, angles: Angles) -> Option<usize> {
    if let Some(rest) = after_escaped_angle(line) {
        let len = run_len(rest, |c| is_name_char(c) || " -".contains(c));
        let closing = [">", "\\>", "&gt;"].into_iter().find(|it| rest[len..].starts_with(it))?;
        return rest
            .starts_with(is_name_char)
            .then_some(line.len() - rest.len() + len + closing.len());
    }
    let (rest, closing, angles) = match (line.strip_prefix('⟨'), line.strip_prefix('＜')) {
        (Some(rest), _) => (rest, '⟩', Angles::Padded),
        (_, Some(rest)) => (rest, '＞', Angles::Padded),
        _ => (line.strip_prefix('<')?, '>', angles),
    };
    let inner = &rest[..match angles {
        Angles::Terminals => return None,
        Angles::Tight if is_description(&rest[..prose_name_len(rest, closing)]) => {
            prose_name_len(rest, closing)
        }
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

/// Whether the words are like `any letter` or `a mark but "!"`.
pub fn is_description(words: &str) -> bool {
    starts_description(words) || words.contains(" \"") || words.contains(" '\"")
}

pub fn starts_description(words: &str) -> bool {
    let (first, rest) = words.split_at(run_len(words, is_name_char));
    let starts = ["any", "anything", "all", "every", "an", "one", "some"];
    let is_sequence = [" sequence of ", " string of "].iter().any(|it| rest.starts_with(it));
    (is_sequence && first.eq_ignore_ascii_case("a"))
        || (rest.starts_with(is_space) && starts.iter().any(|it| first.eq_ignore_ascii_case(it)))
}

/// Up to the first angle bracket or bar that has no quotes around it. A description may hold
/// names, as `<any mark but <quote>>` does.
fn prose_name_len(text: &str, closing: char) -> usize {
    let is_quoted = |at: usize| {
        ['"', '\''].into_iter().any(|quote| {
            text[..at].strip_suffix(quote).is_some_and(|before| before.ends_with(' '))
                && text[at..].chars().nth(1) == Some(quote)
        })
    };
    let (may_nest, mut depth) = (starts_description(text), 0);
    for (at, mark) in text.match_indices(['<', '|', closing]).filter(|&(at, _)| !is_quoted(at)) {
        match mark {
            "<" if may_nest => depth += 1,
            ">" if depth > 0 => depth -= 1,
            _ => return at,
        }
    }
    text.len()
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

/// The `.."z"` or `-"z"` after the quoted text `first`.
pub fn range_tail_len(first: &str, line: &str) -> Option<usize> {
    let rest = line.trim_start_matches(is_space);
    let mark = ["...", "..", "…", "-"].into_iter().find(|mark| rest.starts_with(mark))?;
    let rest = rest[mark.len()..].trim_start_matches(is_space);
    let last = &rest[..quoted_len(rest)?];
    let letter = |quoted| literal_text(quoted).chars().exactly_one().ok();
    let is_range = mark != "-" || is_series(letter(first)?, letter(last)?);
    is_range.then_some(line.len() - rest.len() + last.len())
}

/// Whether both are digits, small letters or capitals, and in order.
pub fn is_series(first: char, last: char) -> bool {
    let kind = |c: char| (c.is_numeric(), c.is_lowercase(), c.is_uppercase());
    first < last && first.is_alphanumeric() && kind(first) == kind(last)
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
    loop {
        rest = match rest {
            [from, b'-', to, rest @ ..]
                if to.is_ascii() && is_series(char::from(*from), char::from(*to)) =>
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
    let is_prose = |inner: &str| {
        inner.contains(char::is_alphabetic)
            || (inner.starts_with(' ') && inner.ends_with(' ') && is_regular(inner))
    };
    let mut at = 1;
    loop {
        at += line[at..].find(['?', '|', '"', '\''])?;
        match line.as_bytes()[at] {
            b'\'' => at += quoted_len(&line[at..]).filter(|&len| len < 5).unwrap_or(1),
            // A bar may stand in a sentence.
            b'|' if line[..at].split_whitespace().count() > 3 => at += 1,
            b'"' => at += quoted_len(&line[at..]).unwrap_or(1),
            b'?' if is_prose(&line[1..at]) => return Some(at + 1),
            _ => return None,
        }
    }
}

/// A `/…/`, or `None` if the line ends first.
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
        // Chinese specifications say what a rule is for, and then give its name in English.
        _ if first.is_alphabetic() && first.width() == Some(2) => {
            let rest = rest.trim_start_matches(|c: char| c.width() == Some(2) && !is_space(c));
            rest.strip_prefix(' ')
                .filter(|it| it.starts_with(|c: char| c.is_ascii_alphabetic()))?;
            rest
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
    arrow(text).or_else(weak)
}

/// The arrow that `text` starts with. The `\to` of `\token` is none.
pub fn arrow(text: &str) -> Option<&'static str> {
    let is_whole = |arrow: &str, rest: &str| {
        !(arrow.starts_with('\\') && rest.starts_with(char::is_alphabetic))
    };
    ARROWS
        .into_iter()
        .find(|arrow| text.strip_prefix(arrow).is_some_and(|rest| is_whole(arrow, rest)))
}

/// Where a line has an operator that only rules have.
pub fn find_operator(line: &str) -> Option<usize> {
    let mut starts = line.char_indices().filter(|&(_, c)| !is_name_char(c) && !is_space(c));
    starts
        .find(|&(at, _)| arrow(&line[at..]).is_some() || line[at..].starts_with(":="))
        .map(|it| it.0)
}

fn between_delimiters(text: &str) -> &str {
    let mut chars = text.chars();
    chars.next();
    chars.next_back();
    chars.as_str()
}

/// A name with one spelling for primes, and single spaces between its words.
pub fn name_text(written: &str) -> SmolStr {
    let name = match after_escaped_angle(written) {
        Some(rest) => rest.trim_end_matches("&gt;").trim_end_matches(['>', '\\']),
        None if written.starts_with(['\\', '[']) => latex::name(written),
        None if written.starts_with(['<', '⟨', '＜']) => between_delimiters(written),
        None => written,
    };
    if name.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\') {
        return name.into();
    }
    let words: Vec<&str> = name.split(is_space).filter(|word| !word.is_empty()).collect();
    words.join(" ").replace("\\_", "_").replace('″', "''").replace(is_prime, "'").into()
}

/// What is between the quotes. An escape that is not known stays as it is.
pub fn literal_text(written: &str) -> SmolStr {
    if let Some(only) = lone_escape(between_delimiters(written)) {
        return SmolStr::from_iter([only]);
    }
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

/// The `-> add` that ends an alternative: up to a bar, or to the `;` that ends the line.
pub fn action_len(line: &str) -> usize {
    let action = line.split_once(" | ").map_or(line, |(action, _)| action).trim_end();
    action.strip_suffix(';').unwrap_or(action).trim_end().len()
}

/// The two parts of `KEYWORD(if)` or `OPERATOR(+)`.
pub fn tagged_token(line: &str) -> Option<(&str, &str)> {
    let (tag, rest) = line.split_at(run_len(line, |c| c.is_ascii_uppercase() || c == '_'));
    let (value, _) = rest.strip_prefix('(')?.split_once(')')?;
    let is_one_symbol = value.chars().all(is_name_char)
        || value.chars().all(|c| c.is_ascii_punctuation() && c != '(');
    (tag.len() > 1 && !value.is_empty() && is_one_symbol).then_some((tag, value))
}

/// The lengths of `Noun Phrase (` and of the `NP` after it, which must be the initials of the words.
pub fn abbreviation(line: &str) -> Option<(usize, usize)> {
    let (words, rest) = line.split_at(run_len(line, |c| c.is_ascii_alphabetic() || c == ' '));
    let (short, _) = rest.strip_prefix('(')?.split_once(')')?;
    let initials = words.split_whitespace().map(|word| word.as_bytes()[0].to_ascii_uppercase());
    (short.len() > 1 && initials.eq(short.bytes())).then_some((words.len() + 1, short.len()))
}
