//! The `format` features.
