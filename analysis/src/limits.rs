//! Bounds that keep time, memory and recursion finite on any input.

/// The largest text that is read, in bytes.
pub const FILE_SIZE: usize = 16 << 20;

/// How deep EBNF groups and operators may nest. Every recursion over a rule's body relies on it.
pub const NESTING: usize = 100;

/// The most states of an LR(0) automaton, which SLR(1) and LALR(1) share.
pub const LR0_STATES: usize = 250_000;

/// The most states of a canonical LR(1) automaton.
pub const LR1_STATES: usize = 250_000;

/// The most items and transitions that one LR construction may store.
pub const LR_SIZE: usize = 8_000_000;

/// The most productions that one EBNF alternative is multiplied out to for LR analysis.
pub const MULTIPLIED_OUT: usize = 256;

/// The most symbols that multiplying out adds to a whole grammar.
pub const MULTIPLIED_OUT_SYMBOLS: usize = 2_000_000;

/// The most copies that one count such as `x{3}` is written out to.
pub const COUNT: u32 = 1_000;

/// The most copies of a count that may be left out. Each is a group within the one before.
pub const OPTIONAL_COPIES: u32 = 32;

/// The most elements that counts add to a whole grammar.
pub const COUNTED_ELEMENTS: usize = 1_000_000;

/// The most steps for splitting overlapping sets of characters into parts.
pub const ALPHABET_STEPS: usize = 5_000_000;

/// The most expressions that the instances of templates, and of token rules, add to a whole grammar.
pub const INSTANTIATED: usize = 500_000;

/// The most steps for building the automaton of a set of tokens, and for finding their overlaps.
pub const SCANNER_STEPS: usize = 10_000_000;

/// The largest k for which LL(k) and LALR(k) are decided.
pub const LOOKAHEAD: usize = 5;
