//! Tests of `panel`.
