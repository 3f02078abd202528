//! `textDocument/semanticTokens/full` and `range`, in standard types that every theme colours.

use grammar_analysis::{Highlight, HighlightKind, TextRange, TextSize};
use tower_lsp::lsp_types::{
    Position, Range, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens,
    SemanticTokensLegend,
};

use crate::lsp::snapshot::Snapshot;

const TYPES: [(HighlightKind, SemanticTokenType); 9] = [
    (HighlightKind::Nonterminal, SemanticTokenType::TYPE),
    (HighlightKind::Terminal, SemanticTokenType::ENUM_MEMBER),
    (HighlightKind::Literal, SemanticTokenType::STRING),
    (HighlightKind::Pattern, SemanticTokenType::REGEXP),
    (HighlightKind::Keyword, SemanticTokenType::KEYWORD),
    (HighlightKind::Operator, SemanticTokenType::OPERATOR),
    (HighlightKind::Number, SemanticTokenType::NUMBER),
    (HighlightKind::Argument, SemanticTokenType::PARAMETER),
    (HighlightKind::Comment, SemanticTokenType::COMMENT),
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(|(_, token_type)| token_type).to_vec(),
        token_modifiers: vec![SemanticTokenModifier::DEFINITION],
    }
}

pub fn tokens(snapshot: &Snapshot, range: Option<Range>) -> SemanticTokens {
    let analysis = snapshot.analysis();
    let whole = TextRange::up_to(TextSize::of(analysis.text()));
    let mut previous = Position::default();
    let encode = |highlight: Highlight| {
        let is_head = highlight.kind == HighlightKind::Head;
        let kind = if is_head { HighlightKind::Nonterminal } else { highlight.kind };
        let token_type = TYPES.iter().position(|(known, _)| *known == kind)? as u32;
        let Range { start, end } = snapshot.range(highlight.range);
        let previous = std::mem::replace(&mut previous, start);
        let base = if start.line == previous.line { previous.character } else { 0 };
        Some(SemanticToken {
            delta_line: start.line - previous.line,
            delta_start: start.character - base,
            length: end.character - start.character,
            token_type,
            token_modifiers_bitset: is_head.into(),
        })
    };
    let highlights = analysis.highlights(range.map_or(whole, |range| snapshot.text_range(range)));
    SemanticTokens { result_id: None, data: highlights.into_iter().filter_map(encode).collect() }
}
