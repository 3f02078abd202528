//! Splitting terminals that overlap into parts that do not.
//!
//! `[a-z]`, `[a-f]` and `"x"` become the parts `[a-f]`, `"x"` and `[g-wyz]`. Rules keep their sets,
//! and the algorithms read a set as any one of its parts. An exception can also be between tokens,
//! so each token counts as a character of its own, past the last real one.

use itertools::Itertools;

use crate::char_set::{CharSet, LAST_CHAR, Partition};
use crate::grammar::{Symbols, Terminal, TerminalInfo, TerminalText};
use crate::limits;

/// What a terminal matches.
pub fn members(terminal: Terminal, info: &TerminalInfo) -> CharSet {
    let character = match &info.text {
        TerminalText::Characters(set) => return set.clone(),
        TerminalText::Literal(text) => text.chars().exactly_one().ok(),
        // After `%token N`, that is a name and no letter.
        TerminalText::Name if !info.declared => info.name.chars().exactly_one().ok(),
        _ => None,
    };
    CharSet::single(character.map_or(LAST_CHAR + 1 + terminal.raw(), u32::from))
}

/// Gives each set its parts, and adds those that nobody wrote. False if that is past the limit.
pub fn split(symbols: &mut Symbols) -> bool {
    let is_class = |info: &TerminalInfo| matches!(info.text, TerminalText::Characters(_));
    if !symbols.terminals.iter().any(is_class) {
        return true;
    }
    // Of the terminals that are just one part, the plainest is to stand for it.
    let plainest_first = symbols
        .terminals
        .indices()
        .sorted_by_key(|&it| is_class(&symbols.terminals[it]))
        .collect_vec();
    let sets = plainest_first.iter().map(|&it| members(it, &symbols.terminals[it])).collect_vec();
    let Some(Partition { parts, of_set }) = Partition::new(&sets, limits::ALPHABET_STEPS) else {
        return false;
    };
    let mut written = vec![None; parts.len()];
    for (&terminal, own) in plainest_first.iter().zip(&of_set) {
        if let [only] = own[..] {
            written[only].get_or_insert(terminal);
        }
    }
    let mut add = |part: CharSet| {
        let name = part.to_string();
        symbols.terminals.push(TerminalInfo::new(&name, &name, TerminalText::Characters(part)))
    };
    let parts =
        parts.into_iter().zip(written).map(|(part, known)| known.unwrap_or_else(|| add(part)));
    let parts = parts.collect_vec();
    for (terminal, own) in plainest_first.into_iter().zip(of_set) {
        let own = own.into_iter().map(|index| parts[index]).sorted_unstable().collect_vec();
        if own != [terminal] {
            let precedence = symbols.terminals[terminal].precedence;
            for &part in &own {
                symbols.terminals[part].precedence =
                    symbols.terminals[part].precedence.or(precedence);
            }
            symbols.terminals[terminal].parts = own;
            symbols.sets.push(terminal);
        }
    }
    let terminals = &symbols.terminals;
    symbols.sets.sort_by_key(|&set| std::cmp::Reverse(terminals[set].parts.len()));
    true
}
