//! Tests of `bison`.
