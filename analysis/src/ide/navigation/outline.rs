//! The rules and the declared tokens of a file.

use text_size::TextRange;

use crate::grammar::Named;
use crate::ide::file::GrammarFile;
use crate::syntax::{DirectiveKind, ItemKind, Placed, Span, TokenDeclaration, TokenKind};

/// A line of the outline.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutlineEntry {
    /// What it stands for.
    pub kind: OutlineKind,
    /// The whole rule or declaration.
    pub range: TextRange,
    /// Its head, keyword or name.
    pub name: TextRange,
    /// The tokens of a declaration, or the members of a block.
    pub children: Vec<OutlineEntry>,
}

/// What a line of the outline stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutlineKind {
    /// A rule.
    Rule,
    /// `%token`, a level of precedence, or a block.
    Declaration,
    /// One terminal of a declaration.
    Terminal,
}

pub fn outline(file: &GrammarFile) -> Vec<OutlineEntry> {
    let entries =
        |items: &[Placed]| items.iter().filter_map(|item| item_entry(file, item)).collect();
    let (mut all, mut done): (Vec<OutlineEntry>, usize) = (Vec::new(), 0);
    for block in file.tree.blocks() {
        all.extend::<Vec<_>>(entries(&file.tree.items[done..block.members.start]));
        done = block.members.end;
        let children = entries(&file.tree.items[block.members]);
        all.push(OutlineEntry {
            kind: OutlineKind::Declaration,
            range: block.range,
            name: block.keyword,
            children,
        });
    }
    all.extend(entries(&file.tree.items[done..]));
    all
}

fn item_entry(file: &GrammarFile, item: &Placed) -> Option<OutlineEntry> {
    let entry = |kind, whole: Span, name: Span, children| OutlineEntry {
        kind,
        range: item.range(whole.cover(name)),
        name: item.range(name),
        children,
    };
    let terminal = |it: &TokenDeclaration| {
        entry(OutlineKind::Terminal, it.name.span, it.name.span, Vec::new())
    };
    match &item.kind {
        ItemKind::Rule(rule) => {
            let head = file.source.mention_at(item.range(rule.head.span).start());
            let is_token = head.is_some_and(|it| matches!(it.named, Named::Terminal(_)));
            let kind = if is_token { OutlineKind::Terminal } else { OutlineKind::Rule };
            Some(entry(kind, rule.span, rule.head.span, Vec::new()))
        }
        ItemKind::Directive(directive) => {
            let (DirectiveKind::Tokens(declared) | DirectiveKind::Precedence(_, declared)) =
                &directive.kind
            else {
                return None;
            };
            let keyword = item.tokens.iter().find(|token| token.kind == TokenKind::Keyword)?;
            Some(entry(
                OutlineKind::Declaration,
                directive.span,
                keyword.span,
                declared.iter().map(terminal).collect(),
            ))
        }
        ItemKind::Block(_) | ItemKind::Separator | ItemKind::Other => None,
    }
}

#[cfg(test)]
mod tests {
    use super::super::marked::check_ranges;

    #[test]
    fn rules_and_declarations_are_listed_without_their_comments() {
        let marked = "%start s\n«%token a b»\n// about s\n«s -> a\n  | t» // t\n\n«<t> -> b»\n";
        check_ranges(marked, |analysis, _| analysis.outline().into_iter().map(|it| it.range));
    }

    #[test]
    fn a_declaration_holds_its_tokens() {
        check_ranges(
            "%token <n> «A» \"a\" «B»\n%left «'+'»\n%type <n> s\n%%\ns: A;",
            |analysis, _| {
                analysis.outline().into_iter().flat_map(|it| it.children).map(|it| it.name)
            },
        );
    }
}
