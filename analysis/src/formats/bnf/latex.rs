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
        command @ (r"\\" | r"\," | r"\;" | r"\:" | r"\!" | r"\ " | r"\quad" | r"\qquad" | r"\["
        | r"\]" | r"\(" | r"\)") => Some(command.len()),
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

/// Up to the first closing brace, unless more commands come before it.
fn text_len(line: &str) -> Option<usize> {
    line.find('}').filter(|&end| !line[1..end].contains('\\')).map(|end| end + 1)
}

/// What such a word says.
pub fn name(word: &str) -> &str {
    let inner = word
        .strip_prefix(r"\langle")
        .and_then(|it| it.strip_suffix(r"\rangle"))
        .map_or(word, str::trim);
    let text =
        inner.strip_suffix('}').and_then(|it| it.split_once('{')).map_or(inner, |it| it.1.trim());
    if text.is_empty() || word == r"\}" { word } else { text }
}
