//! `textDocument/hover`.

use pulldown_cmark::{Event, Parser, Tag, TagEnd};
use tower_lsp::lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use crate::lsp::snapshot::Snapshot;

pub fn hover(snapshot: &Snapshot, position: Position) -> Option<Hover> {
    let hover = snapshot.analysis().hover(snapshot.offset(position))?;
    let contents = if snapshot.abilities.markdown {
        MarkupContent { kind: MarkupKind::Markdown, value: hover.markdown }
    } else {
        MarkupContent { kind: MarkupKind::PlainText, value: plain_text(&hover.markdown) }
    };
    Some(Hover {
        contents: HoverContents::Markup(contents),
        range: Some(snapshot.range(hover.range)),
    })
}

fn plain_text(markdown: &str) -> String {
    let mut text = String::new();
    for event in Parser::new(markdown) {
        match event {
            Event::Text(part) | Event::Code(part) => text.push_str(&part),
            Event::Start(Tag::Item) => text.push_str("- "),
            Event::End(TagEnd::Paragraph | TagEnd::Heading(_)) => text.push_str("\n\n"),
            Event::End(TagEnd::Item | TagEnd::List(_) | TagEnd::CodeBlock)
            | Event::SoftBreak
            | Event::HardBreak => text.push('\n'),
            _ => {}
        }
    }
    text.trim_end().to_owned()
}
