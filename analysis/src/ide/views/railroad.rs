//! The railroad diagram of a rule, as it is written.

use railroad::{
    Choice, Comment, Diagram, Empty, Node, NonTerminal, Optional, Sequence, SimpleEnd, SimpleStart,
    Stack, Terminal,
};
use serde::Serialize;
use text_size::{TextRange, TextSize};

use super::facts_to_view;
use super::{NoView, SourceRange};
use crate::grammar::{Alternative, ElementKind, Repeat, Symbol, Symbols};
use crate::ide::file::GrammarFile;
use crate::ide::words::{self, printable};

/// How many elements and alternatives are drawn. The rest are counted.
const MOST_PARTS: usize = 400;
/// An alternative that is wider goes on in a new line. In pixels.
const LINE_WIDTH: i64 = 560;

/// A syntax diagram.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Railroad {
    /// The rule, as the author spells it.
    pub name: String,
    /// Its head.
    pub range: SourceRange,
    /// A drawing without styles. Each nonterminal has a `data-link`, which is an index into the links.
    pub svg: String,
    /// Where the nonterminals are defined.
    pub links: Vec<RailroadLink>,
}

/// Where a nonterminal in a [`Railroad`] leads.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RailroadLink {
    /// The head of its rule.
    pub range: SourceRange,
}

pub fn railroad(file: &GrammarFile, offset: TextSize) -> Result<Railroad, NoView> {
    let rules = &facts_to_view(file)?.rules;
    let head = file.rule_at(TextRange::empty(offset)).unwrap_or(rules.start);
    let mut drawing = Drawing { file, symbols: &rules.symbols, links: Vec::new(), parts: 0 };
    let track: Vec<Track> =
        vec![Box::new(SimpleStart), drawing.choice(&rules.rules[head]), Box::new(SimpleEnd)];
    Ok(Railroad {
        name: rules.symbols.spelling(head).to_owned(),
        range: SourceRange(file.head_range(head)),
        svg: Diagram::new(Sequence::new(track)).to_string(),
        links: drawing.links,
    })
}

type Track = Box<dyn Node>;

struct Drawing<'a> {
    file: &'a GrammarFile,
    symbols: &'a Symbols,
    links: Vec<RailroadLink>,
    parts: usize,
}

impl Drawing<'_> {
    fn choice(&mut self, alternatives: &[Alternative]) -> Track {
        if let [only] = alternatives {
            return self.sequence(only);
        }
        Box::new(Choice::new(self.each(alternatives, "more alternative", Self::sequence)))
    }

    fn sequence(&mut self, alternative: &Alternative) -> Track {
        let tracks = self.each(&alternative.elements, "more element", |drawing, element| {
            match &element.kind {
                ElementKind::Symbol(symbol) => drawing.symbol(*symbol),
                ElementKind::Group(repeat, alternatives) => drawing.group(*repeat, alternatives),
            }
        });
        let (mut lines, mut line, mut width) = (Vec::new(), Vec::new(), 0);
        for track in tracks {
            let needed = track.compute_geometry().width;
            if width > 0 && width + needed > LINE_WIDTH {
                lines.push(Sequence::new(std::mem::take(&mut line)));
                width = 0;
            }
            width += needed;
            line.push(track);
        }
        if lines.is_empty() {
            return Box::new(Sequence::new(line));
        }
        lines.push(Sequence::new(line));
        Box::new(Stack::new(lines))
    }

    fn group(&mut self, repeat: Repeat, alternatives: &[Alternative]) -> Track {
        let inner = self.choice(alternatives);
        match repeat {
            Repeat::Once => inner,
            Repeat::Optional => Box::new(Optional::new(inner)),
            Repeat::OneOrMore => Box::new(railroad::Repeat::new(inner, Empty)),
            Repeat::ZeroOrMore => Box::new(Optional::new(railroad::Repeat::new(inner, Empty))),
        }
    }

    fn symbol(&mut self, symbol: Symbol) -> Track {
        let label = printable(self.symbols.spelling(symbol)).into_owned();
        match symbol {
            Symbol::Terminal(_) => Box::new(Terminal::new(label)),
            Symbol::Nonterminal(head) if self.symbols.is_written(head) => {
                let mut node = NonTerminal::new(label);
                node.attr("data-link".to_owned()).or_insert(self.links.len().to_string());
                self.links.push(RailroadLink { range: SourceRange(self.file.head_range(head)) });
                Box::new(node)
            }
            Symbol::Nonterminal(_) => Box::new(Comment::new("action".to_owned())),
        }
    }

    /// Draws `parts` while there is room, and then says how many are left.
    fn each<T>(
        &mut self,
        parts: &[T],
        noun: &str,
        draw: impl Fn(&mut Self, &T) -> Track,
    ) -> Vec<Track> {
        let mut tracks: Vec<Track> = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            if self.parts >= MOST_PARTS && index > 0 {
                tracks.push(Box::new(Comment::new(words::count(parts.len() - index, noun))));
                break;
            }
            self.parts += 1;
            tracks.push(draw(self, part));
        }
        tracks
    }
}
