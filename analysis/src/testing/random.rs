//! Small random grammars, rich in empty alternatives, recursion, cycles and useless rules.

use fastrand::Rng;
use itertools::Itertools;

const HEADS: [&str; 5] = ["S", "A", "B", "C", "D"];
const TOKENS: [&str; 4] = ["a", "b", "c", "d"];

/// Plain BNF over `S A B C D` and `a b c d`, one rule a line.
pub fn random_bnf(rng: &mut Rng) -> String {
    Writer::new(rng, false).grammar()
}

/// Postfix EBNF over the same symbols, with quoted terminals.
pub fn random_ebnf(rng: &mut Rng) -> String {
    format!("%notation ebnf\n{}", Writer::new(rng, true).grammar())
}

struct Writer<'a> {
    rng: &'a mut Rng,
    ebnf: bool,
    heads: usize,
    tokens: usize,
    /// Of a symbol being a nonterminal, in percent.
    recursion: u8,
}

impl<'a> Writer<'a> {
    fn new(rng: &'a mut Rng, ebnf: bool) -> Self {
        let heads = rng.usize(1..=if ebnf { 3 } else { HEADS.len() });
        Self { ebnf, heads, tokens: rng.usize(2..=TOKENS.len()), recursion: rng.u8(20..60), rng }
    }

    fn grammar(&mut self) -> String {
        HEADS[..self.heads]
            .iter()
            .map(|head| format!("{head} -> {}\n", self.alternatives(0)))
            .join("")
    }

    fn alternatives(&mut self, depth: usize) -> String {
        (0..self.rng.usize(1..=3 - depth.min(1))).map(|_| self.alternative(depth)).join(" | ")
    }

    fn alternative(&mut self, depth: usize) -> String {
        let lengths: &[usize] = if depth == 0 { &[0, 1, 1, 2, 2, 3, 3, 4] } else { &[1, 1, 2] };
        match lengths[self.rng.usize(..lengths.len())] {
            0 => "ε".to_owned(),
            length => (0..length).map(|_| self.element(depth)).join(" "),
        }
    }

    fn element(&mut self, depth: usize) -> String {
        match self.rng.u8(..10) {
            0 if self.ebnf && depth < 2 => format!(
                "({}){}",
                self.alternatives(depth + 1),
                ["", "?", "*", "+"][self.rng.usize(..4)]
            ),
            1 if self.ebnf => format!("{}{}", self.symbol(), ["?", "*", "+"][self.rng.usize(..3)]),
            _ => self.symbol(),
        }
    }

    fn symbol(&mut self) -> String {
        if self.rng.u8(..100) < self.recursion {
            return HEADS[self.rng.usize(..self.heads)].to_owned();
        }
        let token = TOKENS[self.rng.usize(..self.tokens)];
        if self.ebnf { format!("\"{token}\"") } else { token.to_owned() }
    }
}
