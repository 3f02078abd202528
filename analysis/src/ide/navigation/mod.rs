//! The `navigation` features.
