//! The characters that `[a-z]`, `[^"]`, `"a".."z"` and `#x20` stand for.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, HirKind};

use super::patterns::complement;
use super::ranges::is_bare_range;
use super::spelling::{literal_text, quoted_len};
use crate::char_set::{CharSet, LAST_CHAR};
use crate::text::run_len;

/// `None` for prose, and for what cannot be read as a set.
pub fn characters(class: &str) -> Option<CharSet> {
    if let Some((set, _)) = complement(class) {
        return Some(set);
    }
    if is_bare_range(class) {
        return listed(class);
    }
    if let Some(digits) = class.strip_prefix("U+") {
        return characters(&format!("#x{digits}"));
    }
    if class == "." {
        return Some(CharSet::range(0_u32, LAST_CHAR));
    }
    if let Some(inner) = class.strip_prefix('[') {
        let inner = inner.strip_suffix(']')?;
        return match inner.strip_prefix('^') {
            Some(inner) => Some(listed(inner)?.complement()),
            None => listed(inner),
        };
    }
    let (first, rest) = bound(class)?;
    if rest.is_empty() {
        return Some(CharSet::single(first));
    }
    let rest = rest.trim_start().strip_prefix(['.', '…', '-'])?;
    let (last, rest) = bound(rest.trim_start_matches(|c: char| c.is_whitespace() || c == '.'))?;
    rest.is_empty().then(|| CharSet::range(first, last))
}

/// One end of a range without brackets, and the text after it.
fn bound(text: &str) -> Option<(u32, &str)> {
    match quoted_len(text) {
        Some(len) => {
            let inner = literal_text(&text[..len]);
            let (code, rest) = member(&inner)?;
            rest.is_empty().then_some((code, &text[len..]))
        }
        None => member(text).filter(|_| !text.starts_with('?')),
    }
}

fn listed(mut rest: &str) -> Option<CharSet> {
    let mut ranges = Vec::new();
    while !rest.is_empty() {
        if let Some((set, after)) = named(rest) {
            ranges.extend(set?.ranges());
            rest = after;
            continue;
        }
        let (first, after) = member(rest)?;
        let last = after.strip_prefix('-').filter(|it| named(it).is_none()).and_then(member);
        let (last, after) = last.unwrap_or((first, after));
        ranges.push(Some((first, last)).filter(|_| first <= last)?);
        rest = after;
    }
    Some(ranges.into_iter().collect())
}

/// The character of `\x41`, `\u0041` or `\f`, if that is all of the text.
pub fn lone_escape(text: &str) -> Option<char> {
    let is_known = matches!(
        text.as_bytes(),
        [b'\\', b'f' | b'v' | b'0'] | [b'\\', b'x', _, _] | [b'\\', b'u', _, _, _, _, ..]
    );
    let (code, rest) = is_known.then(|| member(text))??;
    char::from_u32(code).filter(|_| rest.is_empty())
}

/// One character, as itself or as an escape, and the text after it.
fn member(text: &str) -> Option<(u32, &str)> {
    let hex = |prefix: &str, most: usize, suffix: &str| {
        let rest = text.strip_prefix(prefix)?;
        let (digits, rest) = rest.split_at(run_len(rest, |c| c.is_ascii_hexdigit()).min(most));
        let code = u32::from_str_radix(digits, 16).ok().filter(|&code| code <= LAST_CHAR)?;
        Some((code, rest.strip_prefix(suffix)?))
    };
    let forms = [
        ("#x", 8, ""),
        ("\\u{", 8, "}"),
        ("\\x{", 8, "}"),
        ("\\x", 2, ""),
        ("\\u", 4, ""),
        ("\\U", 8, ""),
    ];
    let octal = || {
        let (digits, rest) = text.strip_prefix('\\')?.split_at_checked(3)?;
        Some((
            u8::from_str_radix(digits, 8).ok().filter(|_| !digits.starts_with('+'))?.into(),
            rest,
        ))
    };
    forms
        .into_iter()
        .find_map(|(prefix, most, suffix)| hex(prefix, most, suffix))
        .or_else(octal)
        .or_else(|| {
            let mut chars = text.chars();
            let character = match (chars.next()?, chars.clone().next()) {
                // The XML specification has no escapes, so a backslash at the end is itself.
                ('\\', Some(_)) => match chars.next()? {
                    'n' => '\n',
                    't' => '\t',
                    'r' => '\r',
                    'f' => '\x0c',
                    'v' => '\x0b',
                    '0' => '\0',
                    other => other,
                },
                (itself, _) => itself,
            };
            Some((character.into(), chars.as_str()))
        })
}

/// `\d` or `\p{L}`, if the text starts with one, and the text after it. An unknown name has no set.
fn named(text: &str) -> Option<(Option<CharSet>, &str)> {
    let (len, is_unicode) = match text.as_bytes() {
        [b'\\', b'p' | b'P', b'{', ..] => (text.find('}')? + 1, true),
        [b'\\', b'd' | b's' | b'w' | b'D' | b'S' | b'W', ..] => (2, false),
        _ => return None,
    };
    let (name, rest) = text.split_at(len);
    let positive = if is_unicode { name.to_owned() } else { name.to_lowercase() };
    let parsed = ParserBuilder::new().unicode(is_unicode).build().parse(&positive).ok();
    let set = parsed.and_then(|parsed| match parsed.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class(),
        _ => None,
    });
    let set = set
        .map(|set| set.iter().map(|it| (it.start().into(), it.end().into())).collect::<CharSet>());
    Some((set.map(|set| if positive == name { set } else { set.complement() }), rest))
}

#[test]
fn classes_are_read_as_their_specifications_mean_them() {
    let cases = [
        ("[a-fx_-]", r"[\-_a-fx]"),
        (r#"[^"\]"#, r#"[^"\\]"#),
        ("[#x20-#x7E]", r"[\x20-~]"),
        (r"[\d\t\u0041-\x43]", r"[\t0-9A-C]"),
        ("'a' … 'z'", "[a-z]"),
        (r#""\x01".."\n""#, r"[\x01-\n]"),
        (r"[\060-\071]", "[0-9]"),
        ("0-9", "[0-9]"),
        ("#x41", "[A]"),
    ];
    let read =
        cases.iter().map(|(class, _)| characters(class).unwrap().to_string()).collect::<Vec<_>>();
    assert_eq!(read, cases.map(|(_, set)| set));
    assert!(characters(r"[\p{L}]").unwrap().contains('é'));
    assert_eq!(
        ["? any ?", "[z-a]", r"[\p{Nothing}]", "'ab'..'z'"].map(characters),
        [None, None, None, None]
    );
}
