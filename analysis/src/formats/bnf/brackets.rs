//! Which brackets of a rule's body pair up, and what stands between them.

use super::lexer::{Kind, Lexeme};

/// For each bracket, the index of the one that it pairs with.
pub fn partners(lexemes: &[Lexeme]) -> Vec<Option<usize>> {
    let mut partners = vec![None; lexemes.len()];
    let mut open: Vec<usize> = Vec::new();
    for (index, lexeme) in lexemes.iter().enumerate() {
        let pairs = |&mut opening: &mut usize| {
            matches!((lexemes[opening].text, lexeme.text), ("(", ")") | ("[", "]") | ("{", "}"))
        };
        if lexeme.kind == Kind::Open {
            open.push(index);
        } else if let Some(opening) = open.pop_if(pairs) {
            partners[opening] = Some(index);
            partners[index] = Some(opening);
        }
    }
    partners
}

/// For each opening bracket, whether a bar stands directly inside, between two other lexemes.
pub fn inner_bars(body: &[Lexeme], partners: &[Option<usize>]) -> Vec<bool> {
    let mut has_bar = vec![false; body.len()];
    let mut open = Vec::new();
    for (index, lexeme) in body.iter().enumerate() {
        match (lexeme.kind, partners[index], open.last()) {
            (Kind::Open, Some(closing), _) => open.push((index, closing)),
            (Kind::Close, Some(_), _) => drop(open.pop()),
            (Kind::Bar, _, Some(&(opening, closing))) => {
                has_bar[opening] |= opening + 1 < index && index + 1 < closing;
            }
            _ => {}
        }
    }
    has_bar
}
