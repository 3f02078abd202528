//! Tests of `notations`.
