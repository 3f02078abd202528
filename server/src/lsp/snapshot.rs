//! One version of a document, for workers to read.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use grammar_analysis::{Analysis, Settings, TextEdit, TextRange, TextSize};
use tower_lsp::lsp_types::{self as lsp, Url};

use super::abilities::Abilities;
use super::typing::{Pace, Typing};
use super::uri;
use super::workers::lock;
use crate::position::{Lines, Position};

pub struct Snapshot {
    pub uri: Url,
    /// What the editor calls its language.
    pub language: String,
    pub version: i32,
    pub abilities: Abilities,
    pub lines: Lines,
    /// The edit that made this version, if it was within a line.
    pub typing: Option<Typing>,
    settings: Settings,
    /// The text as it was opened, and the one that tells which conflicts are new.
    opened: Arc<str>,
    baseline: Arc<str>,
    analysis: OnceLock<Analysis>,
    /// Shared by all versions: the one parsed last, which the next is parsed from. So a version
    /// that nobody reads costs nothing, and no chain of old versions stays alive.
    latest: Arc<Mutex<Option<Parsed>>>,
    /// Shared by all versions: held by the one whose conflicts are being looked for.
    pub turn: Arc<tokio::sync::Mutex<()>>,
}

struct Parsed {
    analysis: Analysis,
    baseline: Arc<str>,
}

impl Snapshot {
    pub fn new(item: lsp::TextDocumentItem, settings: &Settings, abilities: Abilities) -> Self {
        let (typing, analysis, latest, turn) = Default::default();
        let opened = Arc::from(item.text);
        Self {
            settings: settings.for_file(&uri::path(&item.uri)).for_language(&item.language_id),
            uri: item.uri,
            language: item.language_id,
            version: item.version,
            abilities,
            lines: Lines::new(&opened, abilities.unit),
            baseline: Arc::clone(&opened),
            opened,
            typing,
            analysis,
            latest,
            turn,
        }
    }

    pub fn edited(&self, version: i32, lines: Lines, typing: Option<Typing>) -> Self {
        Self { version, lines, typing, ..self.unread() }
    }

    pub fn with_settings(&self, settings: &Settings) -> Self {
        let settings = settings.for_file(&uri::path(&self.uri)).for_language(&self.language);
        Self { settings, latest: Arc::default(), ..self.unread() }
    }

    /// Without a text, the baseline is again the text as it was opened.
    pub fn with_baseline(&self, text: Option<String>) -> Self {
        Self { baseline: text.map_or_else(|| Arc::clone(&self.opened), Arc::from), ..self.unread() }
    }

    /// The same version, before it is analysed.
    fn unread(&self) -> Self {
        Self {
            uri: self.uri.clone(),
            language: self.language.clone(),
            version: self.version,
            abilities: self.abilities,
            lines: self.lines.clone(),
            typing: None,
            settings: self.settings.clone(),
            opened: Arc::clone(&self.opened),
            baseline: Arc::clone(&self.baseline),
            analysis: OnceLock::new(),
            latest: Arc::clone(&self.latest),
            turn: Arc::clone(&self.turn),
        }
    }

    /// Parses on the first call, so it is for workers only.
    pub fn analysis(&self) -> &Analysis {
        self.analysis.get_or_init(|| {
            let (mut latest, baseline) = (lock(&self.latest), Arc::clone(&self.baseline));
            let compared = |analysis: Analysis| analysis.with_baseline(Arc::clone(&baseline));
            let analysis = match latest.take() {
                Some(it) if Arc::ptr_eq(&it.baseline, &baseline) => {
                    it.analysis.edited(self.lines.text())
                }
                Some(it) => compared(it.analysis.edited(self.lines.text())),
                None => compared(Analysis::new(self.lines.text(), &self.settings)),
            };
            latest.insert(Parsed { analysis, baseline }).analysis.clone()
        })
    }

    /// The same, or while a rule is unfinished, that of the last text whose findings were shown.
    pub fn steady_analysis(&self) -> Analysis {
        let analysis = self.analysis();
        let typing = self.typing.as_ref().filter(|it| it.pace() < Pace::Finished);
        match typing.filter(|it| analysis.progress(it.cursor).unfinished.is_some()) {
            Some(typing) => analysis.edited(typing.shown.text()),
            None => analysis.clone(),
        }
    }

    pub fn offset(&self, position: lsp::Position) -> TextSize {
        offset(&self.lines, position)
    }

    pub fn text_range(&self, range: lsp::Range) -> TextRange {
        text_range(&self.lines, range)
    }

    pub fn position(&self, offset: TextSize) -> lsp::Position {
        let Position { line, column } = self.lines.position(offset);
        lsp::Position::new(line, column)
    }

    pub fn range(&self, range: TextRange) -> lsp::Range {
        lsp::Range::new(self.position(range.start()), self.position(range.end()))
    }

    pub fn location(&self, range: TextRange) -> lsp::Location {
        lsp::Location::new(self.uri.clone(), self.range(range))
    }

    pub fn text_edits(&self, edits: Vec<TextEdit>) -> Vec<lsp::TextEdit> {
        edits
            .into_iter()
            .map(|edit| lsp::TextEdit::new(self.range(edit.range), edit.text))
            .collect()
    }

    /// Names this version where the client allows, so that it cannot be applied to another.
    pub fn workspace_edit(&self, edits: Vec<TextEdit>) -> lsp::WorkspaceEdit {
        let (uri, edits) = (self.uri.clone(), self.text_edits(edits));
        if !self.abilities.versioned_edits {
            return lsp::WorkspaceEdit::new(HashMap::from([(uri, edits)]));
        }
        let edit = lsp::TextDocumentEdit {
            text_document: lsp::OptionalVersionedTextDocumentIdentifier::new(uri, self.version),
            edits: edits.into_iter().map(lsp::OneOf::Left).collect(),
        };
        let document_changes = Some(lsp::DocumentChanges::Edits(vec![edit]));
        lsp::WorkspaceEdit { document_changes, ..Default::default() }
    }
}

fn offset(lines: &Lines, position: lsp::Position) -> TextSize {
    lines.offset(Position { line: position.line, column: position.character })
}

/// The ends may come in either order.
pub fn text_range(lines: &Lines, range: lsp::Range) -> TextRange {
    TextRange::empty(offset(lines, range.start)).cover_offset(offset(lines, range.end))
}
