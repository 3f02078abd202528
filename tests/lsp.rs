//! Tests of `lsp`.
