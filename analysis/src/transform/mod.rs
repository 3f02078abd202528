//! Rewrites from grammar to grammar. They know no text.
