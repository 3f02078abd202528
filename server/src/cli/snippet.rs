//! A diagnostic for the terminal, with the lines that it is about.

use std::borrow::Cow;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use grammar_analysis::{Diagnostic, Severity, TextRange, printable};
use itertools::Itertools;

use super::input::Input;
use super::output;

/// How many related places are marked.
const MOST_PLACES: usize = 6;

/// Marks that are more bytes apart are shown as separate excerpts.
const FARTHEST: usize = 4096;

/// A longer line is not shown, since rendering takes time in its length for every diagnostic on it.
const LONGEST_LINE: usize = 4096;

/// Renders the diagnostics of one file.
pub struct Snippets<'a> {
    input: &'a Input,
    /// The file's text with the same offsets, but LF for CR, and nothing that could steer a terminal.
    text: Cow<'a, str>,
    /// Where each line of it ends, at its LF or with the text.
    line_ends: Vec<usize>,
    renderer: Renderer,
}

/// An underline within one line.
struct Mark {
    kind: AnnotationKind,
    range: Range<usize>,
    line: Range<usize>,
    label: String,
}

impl<'a> Snippets<'a> {
    pub fn new(input: &'a Input) -> Self {
        let original = input.analysis.text();
        let mut text = Cow::Borrowed(original);
        // The renderer shows the other control characters as pictures. U+0080 to U+009F start with 0xC2.
        for at in memchr::memchr2_iter(b'\r', 0xC2, original.as_bytes()) {
            match original.as_bytes()[at..] {
                [b'\r', b'\n', ..] => {}
                [b'\r', ..] => text.to_mut().replace_range(at..=at, "\n"),
                [_, 0x80..=0x9f, ..] => text.to_mut().replace_range(at..at + 2, "¿"),
                _ => {}
            }
        }
        let renderer = if output::has_colour() { Renderer::styled() } else { Renderer::plain() };
        let line_ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).collect();
        Self { input, text, line_ends, renderer }
    }

    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let Some(primary) = self.mark(AnnotationKind::Primary, diagnostic.range, &diagnostic.label)
        else {
            let mut lines = [self.input.one_line(diagnostic)]
                .into_iter()
                .chain(diagnostic.notes.iter().map(|note| format!("  = {note}")));
            return printable_lines(&lines.join("\n"));
        };
        let (few, rest) = diagnostic.few_related(MOST_PLACES);
        let rest = match rest {
            0 => None,
            1 => Some("1 more place takes part".to_owned()),
            many => Some(format!("{many} more places take part")),
        };
        let related = few.into_iter().filter_map(|related| {
            self.mark(AnnotationKind::Context, related.range, &related.message)
        });
        let marks = [primary]
            .into_iter()
            .chain(related)
            .sorted_by_key(|mark| mark.range.start)
            .collect_vec();
        let excerpts = marks.chunk_by(|a, b| b.line.start <= a.line.end + FARTHEST);
        let excerpts = excerpts
            .sorted_by_key(|marks| marks.iter().all(|mark| mark.kind != AnnotationKind::Primary));
        let level = match diagnostic.code.severity() {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Hint => Level::HELP.with_name("hint"),
            _ => Level::INFO,
        };
        let title =
            level.primary_title(printable(&diagnostic.headline)).id(diagnostic.code.as_str());
        let notes = rest
            .iter()
            .chain(&diagnostic.notes)
            .map(|note| Level::NOTE.no_name().message(printable_lines(note)));
        self.renderer.render(&[Group::with_title(title)
            .elements(excerpts.map(|marks| self.excerpt(marks)))
            .elements(notes)])
    }

    /// From 0.
    fn line_at(&self, offset: usize) -> usize {
        self.line_ends.partition_point(|&end| end < offset)
    }

    /// A range of several lines, such as an alternative with its action, is marked on its first.
    fn mark(&self, kind: AnnotationKind, range: TextRange, label: &str) -> Option<Mark> {
        let Range { start, end } = Range::<usize>::from(range);
        let number = self.line_at(start);
        let from = number.checked_sub(1).map_or(0, |before| self.line_ends[before] + 1);
        let rest = self.text[start..self.line_ends[number]].trim_end_matches('\r');
        let line = from..start + rest.len();
        (line.len() < LONGEST_LINE).then(|| Mark {
            kind,
            range: start..end.min(line.end),
            line,
            label: printable(label).into_owned(),
        })
    }

    /// `marks` are in order, and at least one.
    fn excerpt(&'a self, marks: &'a [Mark]) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
        let (start, end) = (marks[0].line.start, marks[marks.len() - 1].line.end);
        let annotation = |mark: &'a Mark| {
            let label = Some(mark.label.as_str()).filter(|label| !label.is_empty());
            mark.kind.span(mark.range.start - start..mark.range.end - start).label(label)
        };
        Snippet::source(&self.text[start..end])
            .path(printable(&self.input.name))
            .line_start(self.line_at(start) + 1)
            .annotations(marks.iter().map(annotation))
    }
}

fn printable_lines(text: &str) -> String {
    text.split('\n').map(printable).join("\n")
}
