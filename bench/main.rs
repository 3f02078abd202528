//! The benchmark against Bison.

fn main() {}
