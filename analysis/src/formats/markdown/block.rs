//! The blocks of code in a Markdown file, and how each reads by itself.

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use text_size::{TextRange, TextSize};

use super::markup::for_parser;
use crate::formats::foreign::looks_like;
use crate::formats::{abnf, bnf, lezer, skipped, yacc};
use crate::syntax::{Form, Placed, Rule, SyntaxTree};
use crate::text::{is_line_end, line_len};

const GRAMMAR_TAGS: [&str; 6] = ["bnf", "ebnf", "abnf", "rbnf", "cfg", "grammar"];
const PLAIN_TAGS: [&str; 6] = ["", "text", "txt", "plain", "plaintext", "none"];

#[derive(Default)]
pub struct Block {
    /// With its fences. Both ranges are of whole lines.
    pub whole: TextRange,
    pub code: TextRange,
    /// The language after the opening fence, in lower case.
    pub tag: String,
    /// That of its first rule.
    pub operator: String,
    /// How many rules have no error.
    pub rules: usize,
    /// How many of those have a choice or a quoted terminal.
    pub typical_rules: usize,
    /// How many lines are no rules, or broken ones.
    pub others: usize,
    pub has_directives: bool,
    pub heads: FxHashSet<SmolStr>,
    pub uses: FxHashSet<SmolStr>,
    /// Why it is not read, if it is for another tool.
    pub foreign: Option<String>,
}

/// `bare` is the text with its markup hidden. `notation` holds words as in `%notation`.
pub fn blocks(text: &str, bare: &str, notation: &[String]) -> Vec<Block> {
    let plain = for_parser(text);
    let lines = |start: usize, end: usize| {
        let start = text[..start]
            .rfind(|c| is_line_end(c) || c == '\u{feff}')
            .map_or(0, |at| at + text[at..].chars().next().map_or(0, char::len_utf8));
        let end =
            if text[..end].ends_with(is_line_end) { end } else { end + line_len(&text[end..]) };
        TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
    };
    let (mut blocks, mut tag, mut code) = (Vec::new(), String::new(), None::<TextRange>);
    let mut is_in_code = false;
    for (event, range) in Parser::new(&plain).into_offset_iter() {
        match event {
            Event::Start(Tag::CodeBlock(kind)) => {
                let info = if let CodeBlockKind::Fenced(info) = &kind { &**info } else { "" };
                tag = info.split([' ', ',', '{']).next().unwrap_or_default().to_lowercase();
                is_in_code = true;
            }
            Event::Text(_) if is_in_code => {
                let more = lines(range.start, range.end);
                code = Some(code.map_or(more, |so_far| so_far.cover(more)));
            }
            Event::End(TagEnd::CodeBlock) => {
                let whole = lines(range.start, range.end);
                let code = code.take().unwrap_or(TextRange::empty(whole.end()));
                is_in_code = false;
                blocks.push(Block {
                    whole: whole.cover(code),
                    ..Block::read(bare, &tag, code, notation)
                });
            }
            _ => {}
        }
    }
    blocks
}

impl Block {
    pub fn read(text: &str, tag: &str, code: TextRange, notation: &[String]) -> Self {
        let this = Self { whole: code, code, tag: tag.to_owned(), ..Self::default() };
        let text = &text[code];
        let tools = [("Yacc", &yacc::READER), ("Lezer", &lezer::READER)];
        if let Some((tool, _)) = tools.into_iter().find(|(_, reader)| (reader.recognizes)(text)) {
            let reason = format!("a {tool} grammar is read only from a file of its own");
            return Self { foreign: Some(reason), ..this };
        }
        if !text.contains(|c: char| "=:>%\\<".contains(c) || !c.is_ascii()) {
            return this;
        }
        let is_abnf = tag == "abnf" || (abnf::READER.recognizes)(text);
        let reader = if is_abnf { &abnf::READER } else { &bnf::READER };
        this.with_rules(&(reader.read)(text.into(), notation, None).tree)
    }

    fn with_rules(mut self, tree: &SyntaxTree) -> Self {
        if let Some(note) = tree.why_unread() {
            let reason = note.message.rsplit_once(':').map(|(reason, _)| reason.to_owned());
            return Self { foreign: reason.filter(|it| it.contains("not supported")), ..self };
        }
        let sound = || tree.rules().filter(|(item, _)| !item.has_errors());
        if let Some((item, rule)) = tree.rules().next() {
            self.operator = tree.text[item.range(rule.operator)].trim_end_matches('/').to_owned();
            // The tag alone does not say, since many choose it for its colours.
            if self.tag.starts_with("antlr") && self.operator == ":" && rule.terminator.is_some() {
                return Self { foreign: Some(looks_like("ANTLR")), ..self };
            }
        }
        let is_typical = |(item, rule): &(&Placed, &Rule)| {
            rule.alternatives.len() > 1
                || tree.text[item.range(rule.span)].contains(['"', '\'', '<', '|'])
        };
        // A terminal keeps its quotes, so that it is no name.
        let uses = tree.names_in_bodies().map(|(name, range)| match name.form {
            Form::Literal => tree.text[range].into(),
            _ => name.text.clone(),
        });
        Self {
            rules: sound().count(),
            typical_rules: sound().filter(is_typical).count(),
            others: skipped::count(tree) + tree.rules().count() - sound().count(),
            has_directives: tree.directives().next().is_some(),
            heads: tree.rules().map(|(_, rule)| rule.head.text.clone()).collect(),
            uses: uses.collect(),
            ..self
        }
    }

    pub fn is_tagged_as_grammar(&self) -> bool {
        GRAMMAR_TAGS.contains(&&*self.tag)
    }

    pub fn is_tagged_as_other(&self) -> bool {
        !self.is_tagged_as_grammar() && !PLAIN_TAGS.contains(&&*self.tag)
    }

    /// Programs and settings have `=` and `:` too.
    pub fn has_arrows(&self) -> bool {
        !["", "=", ":", ":=", "=>"].contains(&&*self.operator)
    }
}
