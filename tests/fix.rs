//! Tests of `fix`.
