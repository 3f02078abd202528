//! The `views` features.
