//! The marks of Markdown that stand on the lines of rules.

use pulldown_cmark::{Event, Parser, Tag};

use crate::formats::skipped::MARKUP;
use crate::text::is_line_end;

/// The parser knows neither the byte-order mark nor a lone CR. What stands for them has their lengths.
pub fn for_parser(text: &str) -> String {
    text.replace('\u{feff}', "\n\n\n").replace("\r\n", " \n").replace('\r', "\n")
}

/// Hides, byte for byte, the `>` of quotations, the stars of bold text, and a fence that ends a line of code.
pub fn hidden(text: &str) -> String {
    let mut result = text.to_owned();
    let mut hide = |at: usize, len: usize| {
        if text.get(at..at + len).is_some_and(str::is_ascii) {
            result.replace_range(at..at + len, &MARKUP.to_string().repeat(len));
        }
    };
    let mut quoted_to = 0;
    for (event, range) in Parser::new(&for_parser(text)).into_offset_iter() {
        let Some(inner) = text.get(range.clone()) else { continue };
        match event {
            Event::Start(Tag::Strong) if inner.starts_with("**") => {
                hide(range.start, 2);
                hide(range.end - 2, 2);
            }
            Event::Start(Tag::BlockQuote(_)) if range.start >= quoted_to => {
                quoted_to = range.end;
                let mut start = range.start;
                for line in inner.split_inclusive(is_line_end) {
                    let margin = &line[..line.len() - line.trim_start_matches(['>', ' ']).len()];
                    margin.match_indices('>').for_each(|(at, _)| hide(start + at, 1));
                    start += line.len();
                }
            }
            Event::Start(Tag::CodeBlock(_)) => {
                let code = inner.trim_end().strip_suffix("```").unwrap_or_default();
                if code.ends_with(|c: char| !c.is_whitespace() && c != '`') {
                    hide(range.start + code.len(), 3);
                }
            }
            _ => {}
        }
    }
    result
}
