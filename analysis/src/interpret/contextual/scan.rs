//! Finding the next token as Lezer does: only among those of the state's group.

use crate::grammar::{Lexicon, Nfa, Terminal};
use crate::scanning::{Dfa, Group, Scanning};

#[derive(Clone, Copy)]
pub struct Scanned {
    pub token: Terminal,
    /// The keyword that it can be as well.
    pub extension: Option<Terminal>,
    pub end: usize,
}

pub struct Scanner<'a> {
    pub lexicon: &'a Lexicon,
    pub scanning: &'a Scanning,
    pub text: &'a [u16],
    /// How many units have been looked at.
    pub steps: usize,
}

impl Scanner<'_> {
    pub fn scan(&mut self, group: Group, start: usize) -> Option<Scanned> {
        let index = if let Group::Local(index) = group { index } else { 0 };
        let (token, end) =
            match (self.longest(index, group, start), self.lexicon.scanners[index].fallback) {
                (None, Some(fallback)) if start < self.text.len() => {
                    let next = (start + 1..self.text.len())
                        .find(|&at| self.longest(index, group, at).is_some());
                    (fallback, next.unwrap_or(self.text.len()))
                }
                (found, _) => found?,
            };
        let mut keywords = self.lexicon.specializations.iter();
        let keyword = keywords.find(|it| it.base == token && *it.text == self.text[start..end]);
        Some(match keyword.filter(|it| !self.lexicon.tokens[it.token].needs_dialect) {
            Some(keyword) if keyword.extends => {
                Scanned { token, extension: Some(keyword.token), end }
            }
            keyword => {
                Scanned { token: keyword.map_or(token, |it| it.token), extension: None, end }
            }
        })
    }

    /// A longer match wins, unless both tokens have a precedence and that of the shorter is higher.
    fn longest(&mut self, scanner: usize, group: Group, start: usize) -> Option<(Terminal, usize)> {
        let (dfa, ranks) = (&self.scanning.dfas[scanner], &self.scanning.ranks);
        let (mut state, mut best) = (Dfa::START, None::<(Terminal, usize)>);
        let units = self.text[start..].iter().map(|&unit| u32::from(unit)).chain([Nfa::END]);
        for (unit, end) in units.zip(start + 1..) {
            self.steps += 1;
            let Some(next) = dfa.next(state, unit) else { break };
            state = next;
            let accepted = dfa.accepts[state].iter().filter(|&token| {
                self.scanning.is_in(group, token)
                    && !self.lexicon.tokens[token].needs_dialect
                    && best
                        .is_none_or(|(old, _)| ranks[old].is_none() || ranks[token] <= ranks[old])
            });
            best = accepted
                .min_by_key(|&token| ranks[token])
                .map(|it| (it, end.min(self.text.len())))
                .or(best);
        }
        best
    }
}
