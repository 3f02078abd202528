//! The `trial` features.
