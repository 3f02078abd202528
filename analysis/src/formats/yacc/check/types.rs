//! The types and destructors of symbols.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::body::Part;
use super::tokens::earlier;
use super::{Check, MOST_SUGGESTIONS, Meaning};
use crate::formats::Format;
use crate::formats::yacc::Yacc;
use crate::formats::yacc::directive::Keyword;
use crate::formats::yacc::words::Word;
use crate::grammar::nearest_name;
use crate::syntax::TokenKind;

#[derive(Default)]
pub struct Types<'a> {
    /// Whether values have types at all: there is a `%union`, or a symbol with a type.
    pub are_declared: bool,
    /// Whether all declarations could be read. If not, any symbol may have a type.
    pub are_complete: bool,
    tags: FxHashMap<Meaning<'a>, Word<'a>>,
    /// What each `%destructor` and `%printer` is for. A tag counts as an unknown symbol.
    handled: FxHashMap<(&'a str, Meaning<'a>), Word<'a>>,
}

impl<'a> Types<'a> {
    /// With its angle brackets.
    pub fn of(&self, symbol: Meaning<'a>) -> Option<&'a str> {
        self.tags.get(&symbol).map(|tag| tag.text)
    }

    pub fn has_handlers(&self) -> bool {
        !self.handled.is_empty()
    }

    /// Where the `%destructor` or `%printer` that applies names the symbol or its type.
    ///
    /// `takes_default` says whether those for `<*>` and `<>` apply.
    pub fn handler(
        &self,
        keyword: &'a str,
        symbol: Meaning<'a>,
        tag: Option<&'a str>,
        takes_default: bool,
    ) -> Option<Word<'a>> {
        let default = takes_default.then_some(if tag.is_some() { "<*>" } else { "<>" });
        let mut keys =
            [symbol].into_iter().chain(tag.into_iter().chain(default).map(Meaning::Unknown));
        keys.find_map(|key| self.handled.get(&(keyword, key)).copied())
    }
}

pub fn read<'a>(check: &mut Check<'a>) -> Types<'a> {
    let are_complete = check.tree.items.iter().all(|it| it.rule().is_some() || !it.has_errors());
    let mut types = Types { are_complete, ..Types::default() };
    let mut mentioned = Vec::new();
    for (keyword, rest) in check.directives() {
        let kind = Keyword::of(keyword.text);
        match keyword.text {
            "%union" => types.are_declared = true,
            "%destructor" | "%printer" => types.handle(check, keyword, &rest),
            _ if matches!(
                kind,
                Some(Keyword::Token | Keyword::Precedence(_) | Keyword::Mention)
            ) =>
            {
                types.declare(check, &rest)
            }
            _ => {}
        }
        if kind == Some(Keyword::Mention) {
            mentioned.extend(rest.into_iter().filter(Word::is_name));
        }
    }
    let parts = check.bodies_with(TokenKind::Argument).flat_map(|body| body.parts);
    let typed_actions = parts.filter(|part| part.tag.is_some()).collect_vec();
    types.are_declared |= !types.tags.is_empty() || !typed_actions.is_empty();
    if !check.tree.has_errors() {
        unknown_symbols(check, mentioned);
        idle_handlers(check, &types, &typed_actions);
    }
    types
}

/// A `%destructor` or `%printer` for a type that no symbol has, or none without one of its own.
fn idle_handlers<'a>(check: &mut Check<'a>, types: &Types<'a>, typed_actions: &[Part<'a>]) {
    if !types.has_handlers() {
        return;
    }
    let (tree, source) = (check.tree, check.source);
    let written = source.occurrences.iter().unique_by(|it| it.symbol).map(|it| {
        (Meaning::Symbol(it.symbol), Yacc.naming().built_in(&tree.text[it.range]).is_none())
    });
    let symbols = written.chain(
        types.tags.keys().filter(|it| matches!(it, Meaning::Unknown(_))).map(|&it| (it, true)),
    );
    let symbols = symbols.map(|(symbol, takes_default)| (symbol, types.of(symbol), takes_default));
    let actions =
        typed_actions.iter().map(|it| (check.meaning(it.word), it.tag.map(|it| it.text), false));
    let applied = symbols.chain(actions).cartesian_product(["%destructor", "%printer"]);
    let applied: FxHashSet<_> = applied
        .filter_map(|((symbol, tag, default), keyword)| {
            Some(types.handler(keyword, symbol, tag, default)?.range)
        })
        .collect();
    for ((keyword, _), tag) in
        types.handled.iter().filter(|(_, it)| it.is_tag() && !applied.contains(&it.range))
    {
        check.warn(tag.range, format!("this `{keyword}` for `{}` applies to no symbol", tag.text));
    }
}

fn is_default(tag: &Word) -> bool {
    matches!(tag.text, "<*>" | "<>")
}

impl<'a> Types<'a> {
    fn declare(&mut self, check: &mut Check<'a>, words: &[Word<'a>]) {
        let (mut tag, mut previous) = (None, None);
        for (index, &word) in words.iter().enumerate() {
            if word.is_tag() {
                let next = words[index + 1..].iter().find(|it| it.kind != TokenKind::Meta);
                if next.is_none_or(|next| next.kind != TokenKind::Symbol) {
                    check.error(word.range, format!("expected a symbol after `{}`", word.text));
                } else if is_default(&word) {
                    check.error(
                        word.range,
                        format!("`{}` is only for `%destructor` and `%printer`", word.text),
                    );
                }
                (tag, previous) = (Some(word), None);
            } else if let (TokenKind::Symbol, Some(tag)) = (word.kind, tag) {
                // An alias that was not granted has no meaning, and gets no type.
                let meaning = check.meaning(word);
                let is_alias = word.is_string()
                    && previous
                        .is_some_and(|it| it == meaning || meaning == Meaning::Unknown(word.text));
                previous = Some(meaning);
                if !is_alias && let Some(first) = earlier(&mut self.tags, meaning, tag) {
                    let message = format!("`{}` already has the type `{}`", word.text, first.text);
                    check.error(word.range, message).related(first.range, "first given here");
                }
            }
        }
    }

    fn handle(&mut self, check: &mut Check<'a>, keyword: Word<'a>, words: &[Word<'a>]) {
        for &word in words.iter().filter(|word| word.kind == TokenKind::Symbol || word.is_tag()) {
            if let Some(first) =
                earlier(&mut self.handled, (keyword.text, check.meaning(word)), word)
            {
                let message = format!("`{}` already has a `{}`", word.text, keyword.text);
                check.error(word.range, message).related(first.range, "first given here");
            }
        }
    }
}

fn unknown_symbols<'a>(check: &mut Check<'a>, mut mentioned: Vec<Word<'a>>) {
    mentioned.retain(|&word| {
        matches!(check.meaning(word), Meaning::Unknown(name) if Yacc.naming().built_in(name).is_none())
    });
    for (index, word) in mentioned.into_iter().enumerate() {
        let heads = check.tree.rules().map(|(_, rule)| rule.head.text.as_str()).dedup();
        let meant = (index < MOST_SUGGESTIONS).then(|| nearest_name(word.text, heads));
        let message = format!("`{}` has no rule and is not a token", word.text);
        check.warn(word.range, message).suggest(word.range, meant.flatten());
    }
}
