//! One version of a document, for workers to read.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use grammar_analysis::{Analysis, Settings, TextEdit, TextRange, TextSize};
use tower_lsp::lsp_types::{self as lsp, Url};

use super::abilities::Abilities;
use super::workers::lock;
use crate::position::{Lines, Position};

pub struct Snapshot {
    pub uri: Url,
    /// What the editor calls its language.
    pub language: String,
    pub version: i32,
    pub abilities: Abilities,
    pub lines: Lines,
    settings: Settings,
    analysis: OnceLock<Analysis>,
    /// Shared by all versions: the one parsed last, which the next is parsed from. So a version
    /// that nobody reads costs nothing, and no chain of old versions stays alive.
    latest: Arc<Mutex<Option<Analysis>>>,
    /// Shared by all versions: held by the one whose conflicts are being looked for.
    pub turn: Arc<tokio::sync::Mutex<()>>,
}

impl Snapshot {
    pub fn new(
        uri: Url,
        language: String,
        version: i32,
        lines: Lines,
        settings: &Settings,
        abilities: Abilities,
    ) -> Self {
        let (analysis, latest, turn) = Default::default();
        let settings = settings.for_file(uri.path()).for_language(&language);
        Self { uri, language, version, abilities, lines, settings, analysis, latest, turn }
    }

    pub fn edited(&self, version: i32, lines: Lines) -> Self {
        let fresh = Self::new(
            self.uri.clone(),
            self.language.clone(),
            version,
            lines,
            &self.settings,
            self.abilities,
        );
        Self { latest: Arc::clone(&self.latest), turn: Arc::clone(&self.turn), ..fresh }
    }

    /// Parses on the first call, so it is for workers only.
    pub fn analysis(&self) -> &Analysis {
        self.analysis.get_or_init(|| {
            let mut latest = lock(&self.latest);
            let analysis = match latest.take() {
                Some(previous) => previous.edited(self.lines.text()),
                None => Analysis::new(self.lines.text(), &self.settings),
            };
            latest.insert(analysis).clone()
        })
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
