//! Writing markers, levels, keywords and token precedence, in the layout of the file.

use itertools::Itertools;
use text_size::{TextRange, TextSize};

use super::declaration::{Declaration, Mode};
use super::expr::ExprKind;
use super::item::declaration;
use crate::edit::TextEdit;
use crate::formats::generator::MarkerSyntax;
use crate::grammar::Associativity;
use crate::syntax::{Placed, SyntaxTree};
use crate::text::{last_line, line_breaks};

pub struct Syntax;

fn declarations(tree: &SyntaxTree) -> impl Iterator<Item = (&Placed, Declaration)> {
    tree.items.iter().map(|item| (item, declaration(item)))
}

fn words(item: &Placed) -> impl DoubleEndedIterator<Item = TextRange> {
    item.tokens().filter(|(kind, _)| !kind.is_trivia()).map(|(_, range)| range)
}

/// The white space before `offset`, if that begins its line.
fn indent(tree: &SyntaxTree, offset: TextSize) -> Option<&str> {
    Some(last_line(&tree.text[..offset.into()])).filter(|it| it.trim().is_empty())
}

/// The edit that puts a declaration after all others.
fn append(tree: &SyntaxTree, declaration: &str) -> TextEdit {
    let line_end = tree.line_end();
    let gap = line_end.repeat(if tree.text.ends_with(['\r', '\n']) { 1 } else { 2 });
    TextEdit::insert(TextSize::of(&*tree.text), [&gap, declaration, line_end].concat())
}

fn suffix(associativity: Associativity) -> &'static str {
    match associativity {
        Associativity::Left => " @left",
        Associativity::Right => " @right",
        Associativity::Nonassoc | Associativity::Unspecified => "",
    }
}

impl MarkerSyntax for Syntax {
    fn declare_levels(
        &self,
        tree: &SyntaxTree,
        levels: &[(String, Associativity)],
    ) -> Option<TextEdit> {
        let mut levels =
            levels.iter().map(|(name, associativity)| [name, suffix(*associativity)].concat());
        let list = declarations(tree).find_map(|(item, it)| match it {
            Declaration::Levels(old) => Some((item, old)),
            _ => None,
        });
        let Some((item, old)) = list else {
            let first = tree.items.first()?;
            let (start, line_end) = (words(first).next()?.start(), tree.line_end());
            let text = format!("@precedence {{ {} }}{line_end}{line_end}", levels.join(", "));
            // The comments above the first declaration may be its own, so the list goes last then.
            let has_comment = !tree.text[tree.top.into()..start.into()].trim().is_empty();
            return Some(if has_comment {
                append(tree, text.trim_end())
            } else {
                TextEdit::insert(start, text)
            });
        };
        let last = words(item).nth_back(1)?;
        let Some((name, _)) = old.last() else {
            return Some(TextEdit::insert(last.end(), format!(" {} ", levels.join(", "))));
        };
        let own_line = indent(tree, name.place.0.start()).map(|it| [tree.line_end(), it].concat());
        let has_commas = old.len() == 1 || words(item).any(|it| &tree.text[it] == ",");
        let comma = if has_commas { "," } else { "" };
        let gap = own_line.as_deref().unwrap_or(" ");
        // A comment after the last level stays with it.
        let rest = &tree.text[last.end().into()..];
        let comment = &rest[..crate::text::line_len(rest)];
        let comment =
            if own_line.is_some() && comment.trim_start().starts_with("//") { comment } else { "" };
        let text = format!("{comma}{comment}{gap}{}", levels.join(&[comma, gap].concat()));
        Some(TextEdit::replace(TextRange::at(last.end(), TextSize::of(comment)), text))
    }

    fn associate(&self, place: TextRange, associativity: Associativity) -> TextEdit {
        TextEdit::insert(place.end(), suffix(associativity))
    }

    fn level(&self, name: &str) -> String {
        format!("!{name}")
    }

    fn fork(&self, name: &str) -> String {
        format!("~{name}")
    }

    fn specialize(&self, tree: &SyntaxTree, uses: &[TextRange], base: &str) -> Vec<TextEdit> {
        let Some(&first) = uses.first() else { return Vec::new() };
        let literal = super::literal::string(&tree.text[first]).ok();
        let declared = declarations(tree).find_map(|(item, it)| match it {
            Declaration::Literal(text, props)
                if Some(&text.kind) == literal.clone().map(ExprKind::Literal).as_ref() =>
            {
                Some((item, props))
            }
            _ => None,
        });
        // A literal that is declared is a node, and the keyword must stay one.
        let props = declared.map(|(item, props)| {
            let own = words(item).nth(2).zip(words(item).nth_back(1)).filter(|_| !props.is_empty());
            let own = own.map(|(first, last)| tree.text[first.cover(last)].to_owned());
            let is_named = props.iter().any(|prop| prop.name.text == "@name");
            let name = (!is_named).then(|| format!("@name={}", &tree.text[first]));
            format!("[{}]", name.into_iter().chain(own).join(", "))
        });
        let props = props.unwrap_or_default();
        let keyword = |&range: &TextRange| {
            TextEdit::replace(range, format!("@specialize{props}<{base}, {}>", &tree.text[range]))
        };
        uses.iter().map(keyword).collect()
    }

    fn specialize_rule(
        &self,
        tree: &SyntaxTree,
        name: TextRange,
        base: &str,
    ) -> Option<Vec<TextEdit>> {
        let item = tree.item_at(name.start())?;
        let Declaration::Rule(rule) = declaration(item) else { return None };
        matches!(rule.body.kind, ExprKind::Literal(_)).then_some(())?;
        let (whole, literal) = (item.full_range(), rule.body.place.0);
        let [before, after] = [(whole.start(), literal.start()), (literal.end(), whole.end())]
            .map(|(start, end)| &tree.text[TextRange::new(start, end)]);
        let moved = format!("{before}@specialize<{base}, {}>{after}", &tree.text[literal]);
        Some(vec![TextEdit::replace(whole, ""), append(tree, moved.trim())])
    }

    fn order_tokens(
        &self,
        tree: &SyntaxTree,
        [first, second]: [&str; 2],
        place: TextRange,
    ) -> Option<TextEdit> {
        let list = format!("@precedence {{ {first}, {second} }}");
        let ends = declarations(tree)
            .filter(|(_, it)| matches!(it, Declaration::Open(..) | Declaration::Close));
        let blocks = ends.tuples().filter(|((open, it), (close, _))| match it {
            Declaration::Open(Mode::LocalTokens, _) => {
                open.full_range().cover(close.full_range()).contains_range(place)
            }
            _ => matches!(it, Declaration::Open(Mode::Tokens, _)),
        });
        let is_main = |it: &Declaration| matches!(it, Declaration::Open(Mode::Tokens, _));
        let Some(((open, _), (close, _))) = blocks.min_by_key(|((_, it), _)| is_main(it)) else {
            return Some(append(tree, &format!("@tokens {{ {list} }}")));
        };
        let (opener, closer) = (words(open).next_back()?, words(close).next()?);
        let Some(outer) = indent(tree, closer.start())
            .filter(|_| line_breaks(&tree.text[opener.cover(closer)]) > 0)
        else {
            return Some(TextEdit::insert(closer.start(), format!("{list} ")));
        };
        let member = tree.item_at(open.full_range().end()).and_then(|it| words(it).next());
        let inner = member.filter(|&it| it != closer).and_then(|it| indent(tree, it.start()));
        let line = [inner.unwrap_or("  "), &list, tree.line_end()].concat();
        Some(TextEdit::insert(closer.start() - TextSize::of(outer), line))
    }
}
