//! Running a sentence through a grammar.
