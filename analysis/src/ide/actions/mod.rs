//! The `actions` features.
