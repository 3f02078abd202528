//! Following a rename into Yacc's actions, where `$sum` is the value of the symbol `sum`.

use text_size::{TextRange, TextSize};

use super::references::{named_references, stem};
use crate::edit::TextEdit;
use crate::syntax::{Placed, SyntaxTree, TokenKind};

/// The names that the actions of one alternative can use, and where they use them.
#[derive(Clone, Default)]
struct Scope<'a> {
    /// The head and the symbols of the alternative, but for those that a label hides.
    symbols: Vec<&'a str>,
    labels: Vec<&'a str>,
    references: Vec<TextRange>,
}

/// The edits to the references, or why one of them would no longer mean the same.
pub fn rename(tree: &SyntaxTree, old: &str, new: &str) -> Result<Vec<TextEdit>, String> {
    let text = &*tree.text;
    let mut edits = Vec::new();
    let rules = tree.items.iter().filter(|item| item.rule().is_some() && old != new);
    for scope in rules.flat_map(|rule| scopes(text, rule)).filter(|it| it.symbols.contains(&old)) {
        for &reference in &scope.references {
            let (name, is_bracketed) =
                (&text[reference], text[..reference.start().into()].ends_with('['));
            // Without brackets, Bison takes `$a.b` for `$[a.b]` too, and calls that ambiguous.
            let may_mean = |whole: &str| {
                name == whole
                    || !is_bracketed
                        && text[reference.start().into()..].starts_with(whole)
                        && stem(whole) == name
            };
            if may_mean(new) && name != old
                || name == old && (scope.labels.contains(&old) || scope.labels.contains(&new))
            {
                return Err(format!(
                    "After the rename, `${name}` in an action could mean two things."
                ));
            }
            if name == old {
                let needs_brackets = !is_bracketed && stem(new) != new;
                edits.push(TextEdit::replace(
                    reference,
                    if needs_brackets { format!("[{new}]") } else { new.to_owned() },
                ));
            }
        }
    }
    Ok(edits)
}

fn scopes<'a>(text: &'a str, rule: &Placed) -> Vec<Scope<'a>> {
    let (mut head, mut current, mut scopes) = (Scope::default(), Scope::default(), Vec::new());
    let mut previous = TokenKind::Space;
    for (kind, range) in rule.tokens().filter(|(kind, _)| !kind.is_trivia()) {
        let token = &text[range];
        match kind {
            TokenKind::Operator => head = current.clone(),
            TokenKind::Bar => scopes.push(std::mem::replace(&mut current, head.clone())),
            // The token after `%prec` has no value.
            TokenKind::Symbol if previous != TokenKind::Keyword => current.symbols.push(token),
            TokenKind::Argument if token.starts_with('[') => {
                current.labels.push(token.trim_matches(['[', ']']).trim());
                if previous == TokenKind::Symbol {
                    current.symbols.pop();
                }
            }
            TokenKind::Code => {
                current.references.extend(named_references(token).into_iter().map(|name| {
                    TextRange::new(TextSize::new(name.start as u32), TextSize::new(name.end as u32))
                        + range.start()
                }))
            }
            _ => {}
        }
        previous = kind;
    }
    scopes.push(current);
    scopes
}
