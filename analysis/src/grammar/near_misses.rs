//! Terminals whose names are nearly those of rules.

use std::hash::{Hash, Hasher};

use itertools::Itertools;
use rustc_hash::FxHasher;

use super::{Nonterminal, Symbols, Terminal, TerminalText};

/// Longer names are compared only for case and separators, which keeps the index linear in size.
const LONGEST_WITH_TYPOS: usize = 40;

/// How many rules with one key are compared, since generated names can all share one.
const MOST_CANDIDATES: usize = 8;

impl Symbols {
    /// The undeclared bare terminals that look like a slip for a rule's name, each with that rule.
    ///
    /// Two names that are one typo apart are equal once a letter is deleted from each, or from one.
    pub fn near_misses(&self) -> Vec<(Terminal, Nonterminal)> {
        let has_capitals_rule = self.written().any(|rule| is_in_capitals(self.name(rule)));
        let suspects = self.terminals.iter_enumerated().filter(|(_, info)| {
            !info.declared
                && info.text == TerminalText::Name
                && (has_capitals_rule || !is_in_capitals(&info.name))
        });
        let suspects = suspects.collect_vec();
        if suspects.is_empty() {
            return Vec::new();
        }
        let by_key =
            self.written().flat_map(|rule| keys(self.name(rule)).map(move |key| (key, rule)));
        let by_key = by_key.sorted_unstable().collect_vec();
        let rules_with = |key: u64| {
            let from = by_key[by_key.partition_point(|&(other, _)| other < key)..].iter();
            from.take_while(move |&&(other, _)| other == key)
                .take(MOST_CANDIDATES)
                .map(|&(_, rule)| rule)
        };
        let near_miss = |name: &str| {
            keys(name).flat_map(rules_with).find(|&rule| is_slip(name, self.name(rule)))
        };
        suspects
            .into_iter()
            .filter_map(|(terminal, info)| Some((terminal, near_miss(&info.name)?)))
            .collect()
    }
}

/// The first of `known` that is one typo away from `name`, where that is known to be a mistake.
pub fn nearest_name<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let is_near = |other: &&str| {
        other.len().abs_diff(name.len()) <= 1
            && (other.eq_ignore_ascii_case(name) || strsim::osa_distance(name, other) == 1)
    };
    known.into_iter().filter(|_| (3..=LONGEST_WITH_TYPOS).contains(&name.len())).find(is_near)
}

/// The name without case and separators.
fn folded(name: &str) -> String {
    name.chars().filter(|c| !matches!(c, '-' | '_' | ' ')).flat_map(char::to_lowercase).collect()
}

/// Hashes of the folded name, and of it with each letter but the first deleted.
fn keys(name: &str) -> impl Iterator<Item = u64> {
    let letters = folded(name).chars().collect_vec();
    let deletions = if letters.len() <= LONGEST_WITH_TYPOS { 1..letters.len() } else { 0..0 };
    [usize::MAX].into_iter().chain(deletions).map(move |deleted| {
        let mut hasher = FxHasher::default();
        letters
            .iter()
            .enumerate()
            .filter(|&(at, _)| at != deleted)
            .for_each(|(_, letter)| letter.hash(&mut hasher));
        hasher.finish()
    })
}

fn is_in_capitals(name: &str) -> bool {
    name.contains(char::is_uppercase) && !name.contains(char::is_lowercase)
}

/// Whether someone who meant `rule` might well have typed `name`, and is unlikely to have meant a token by it.
fn is_slip(name: &str, rule: &str) -> bool {
    // `IF` beside `if`, and `a` beside `A`, follow the usual conventions.
    if is_in_capitals(name) != is_in_capitals(rule) {
        return false;
    }
    let (name, rule) = (folded(name), folded(rule));
    let lengths = [&name, &rule].map(|text| text.chars().count());
    let without = |text: &str, unwanted: fn(&char) -> bool| {
        text.chars().filter(|c| !unwanted(c)).collect::<String>()
    };
    if name == rule {
        return lengths[0] > 1;
    }
    if name.ends_with('\'') && without(&name, |&c| c == '\'') == without(&rule, |&c| c == '\'') {
        return true;
    }
    // `digit` beside `digits`, and `arg1` beside `arg2`, are meant to differ.
    let is_deliberate = rule.strip_suffix('s') == Some(&name)
        || without(&name, char::is_ascii_digit) == without(&rule, char::is_ascii_digit);
    let is_swap = name.chars().sorted().eq(rule.chars().sorted());
    let shortest_telling = match lengths[0] == lengths[1] {
        true if is_swap => 4,
        true => 6,
        false => 5,
    };
    !is_deliberate
        && lengths[0].max(lengths[1]) >= shortest_telling
        && name.chars().next() == rule.chars().next()
        && strsim::osa_distance(&name, &rule) == 1
}

#[cfg(test)]
mod tests {
    use super::is_slip;

    #[test]
    fn slips_are_told_from_tokens() {
        let slips = [
            ("stmt_list", "stmt-list"),
            ("exrp", "expr"),
            ("stmnt", "stmt"),
            ("facter", "factor"),
            ("Expr", "expr"),
            ("E''", "E'"),
            ("terms", "term"),
        ];
        let tokens = [
            ("IF", "if"),
            ("a", "A"),
            ("digit", "digits"),
            ("expr1", "expr2"),
            ("id", "if"),
            ("clock", "block"),
            ("int", "init"),
            ("E", "E'"),
        ];
        assert_eq!(slips.map(|(name, rule)| is_slip(name, rule)), [true; 7]);
        assert_eq!(tokens.map(|(name, rule)| is_slip(name, rule)), [false; 8]);
    }
}
