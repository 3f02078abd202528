//! Rules that are set as a formula, such as `S &\to a S b \mid \epsilon \\`.

use crate::text::run_len;

/// These show that a text is LaTeX.
pub const MARKS: [&str; 4] = [r"\rightarrow", r"\longrightarrow", r"\to", r"\mid"];

const FONTS: [&str; 9] = [
    r"\text", r"\texttt", r"\textbf", r"\textit", r"\textsf", r"\mathtt", r"\mathbf", r"\mathit",
    r"\mathrm",
];

/// The backslash that `text` starts with, and the letters or the one other character after it.
pub fn command(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('\\')?;
    let letters = run_len(rest, |c| c.is_ascii_alphabetic());
    let other = rest.chars().next().map_or(0, char::len_utf8);
    Some(&text[..1 + if letters > 0 { letters } else { other }])
}

/// The length of what only lays the formula out.
pub fn layout_len(line: &str) -> Option<usize> {
    if line.starts_with(['&', '$', '~', '{', '}']) {
        return Some(1);
    }
    match command(line)? {
        font if FONTS.contains(&font) && text_len(line).is_none() => Some(font.len()),
        r"\begin" | r"\end" | r"\color" | r"\textcolor" => Some(line.find('}')? + 1),
        command @ (r"\\" | r"\," | r"\;" | r"\:" | r"\!" | r"\ " | r"\quad" | r"\qquad"
        | r"\space" | r"\[" | r"\]" | r"\(" | r"\)") => Some(command.len()),
        _ => None,
    }
}

pub fn bar_len(line: &str) -> Option<usize> {
    command(line).filter(|it| [r"\mid", r"\vert", r"\|"].contains(it)).map(str::len)
}

/// The length of `\text{if}`, `\langle name \rangle` or a symbol such as `\times`.
pub fn word_len(line: &str) -> Option<usize> {
    let command = command(line)?;
    let end = match command {
        r"\langle" => line.find(r"\rangle").map(|at| at + r"\rangle".len()),
        _ if FONTS.contains(&command) => text_len(line),
        _ => None,
    };
    end.or(Some(command.len()))
}

/// The length of `[\text{name}]`, whose brackets mark the name of a rule.
pub fn bracketed_name_len(line: &str) -> Option<usize> {
    let inner =
        line.strip_prefix('[').filter(|it| command(it).is_some_and(|it| FONTS.contains(&it)))?;
    let rest = inner[text_len(inner)?..].trim_start().strip_prefix(']')?;
    Some(line.len() - rest.len())
}

/// The length of `^*` or `^{+}`.
pub fn raised_len(line: &str) -> Option<usize> {
    [2, 4].into_iter().find(|&len| line.get(..len).and_then(raised).is_some())
}

/// The `*` of `^*` or `^{*}`.
pub fn raised(text: &str) -> Option<&str> {
    let mark = text.strip_prefix('^')?;
    let mark = mark.strip_prefix('{').and_then(|it| it.strip_suffix('}')).unwrap_or(mark);
    matches!(mark, "*" | "+" | "?").then_some(mark)
}

/// Up to the first closing brace, unless more commands come before it.
fn text_len(line: &str) -> Option<usize> {
    line.find('}').filter(|&end| !line[1..end].replace(r"\_", "").contains('\\')).map(|end| end + 1)
}

/// What such a word says.
pub fn name(word: &str) -> &str {
    let word = word.strip_prefix('[').map_or(word, |it| it.trim_end_matches([']', ' ']));
    let inner = word
        .strip_prefix(r"\langle")
        .and_then(|it| it.strip_suffix(r"\rangle"))
        .map_or(word, str::trim);
    let text =
        inner.strip_suffix('}').and_then(|it| it.split_once('{')).map_or(inner, |it| it.1.trim());
    if text.is_empty() || word == r"\}" { word } else { text }
}
