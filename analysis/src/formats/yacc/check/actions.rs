//! The references in actions, and the values that actions set and use.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::body::{Body, Part, bodies};
use super::types::Types;
use super::{Check, Meaning};
use crate::code::Code;
use crate::formats::Format;
use crate::formats::yacc::Yacc;
use crate::formats::yacc::references::{Reference, Target, references, stem};
use crate::formats::yacc::words::{Word, words};
use crate::grammar::{Occurrence, nearest_name};
use crate::syntax::TokenKind;

/// Among so many symbols of one name, or of one alternative, a search ends.
const MOST_CANDIDATES: usize = 64;

pub fn check<'a>(check: &mut Check<'a>, types: &Types<'a>) {
    for (keyword, rest) in check.directives() {
        if matches!(keyword.text, "%destructor" | "%printer" | "%initial-action") {
            let code = rest.into_iter().filter(|word| word.kind == TokenKind::Code);
            code.for_each(|code| outside_rules(check, keyword, code));
        }
    }
    let mut typing = if types.are_declared { Typing::Typed } else { Typing::Open };
    let mut values = Vec::new();
    for rule in check.rules() {
        let occurrences = check.source.occurrences_in(rule.full_range());
        for body in &bodies(words(check.tree, rule)) {
            values.clear();
            values.resize(body.parts.len(), Value::default());
            let (typing, values, by_stem) = (&mut typing, &mut values[..], FxHashMap::default());
            Scope { check, body, occurrences, types, typing, values, by_stem }.alternative();
        }
    }
}

fn outside_rules(check: &mut Check, keyword: Word, code: Word) {
    for reference in references(code.text).iter().filter(|it| it.target != Target::Result) {
        let message = format!("the code of `{}` can use only `$$` and `@$`", keyword.text);
        check.object(Code::DoubtfulAction, within(code, &reference.range), message);
    }
}

fn within(code: Word, range: &Range<usize>) -> TextRange {
    let offset = |at: usize| code.range.start() + TextSize::new(at as u32);
    TextRange::new(offset(range.start), offset(range.end))
}

/// Where no declaration gives a type, the first reference decides whether values have types.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Typing {
    Open,
    Typed,
    Untyped,
}

#[derive(Clone, Copy, Default)]
struct Value {
    /// By `$$`, for the head and for a mid-rule action.
    is_set: bool,
    is_used: bool,
}

/// The check of one alternative. Positions are those of its parts, with 0 for the head.
struct Scope<'a, 'b> {
    check: &'b mut Check<'a>,
    body: &'b Body<'a>,
    /// Those of its rule. Each `$1` asks for one, which is too often to search the whole file.
    occurrences: &'b [Occurrence],
    types: &'b Types<'a>,
    typing: &'b mut Typing,
    values: &'b mut [Value],
    /// The symbols and labels with their positions. It is filled when it is first needed.
    by_stem: FxHashMap<&'a str, Vec<(usize, &'a str)>>,
}

impl<'a> Scope<'a, '_> {
    fn alternative(&mut self) {
        for (position, part) in self.body.parts.iter().enumerate().filter(|(_, it)| it.is_action())
        {
            self.action(part.word, position);
        }
        match self.body.action {
            Some(action) => self.last_action(action),
            None => self.default_action(),
        }
        self.lost_values();
    }

    fn last_action(&mut self, action: Part<'a>) {
        if let Some(tag) = action.tag {
            self.doubt(tag.range, "only a mid-rule action can have a type".to_owned());
        }
        self.action(action.word, 0);
    }

    /// `own` is the position whose value the action gives.
    fn action(&mut self, code: Word<'a>, own: usize) {
        let before = if own == 0 { self.body.parts.len() } else { own } - 1;
        for reference in references(code.text) {
            let range = within(code, &reference.range);
            let text = &code.text[reference.range.clone()];
            let position = match reference.target {
                Target::Stray => {
                    self.doubt(range, format!("this `{text}` refers to nothing"));
                    continue;
                }
                Target::Result => Some(own),
                Target::Position(..=0) => None,
                Target::Position(number) if number <= before as i64 => Some(number as usize),
                Target::Position(_) => {
                    let symbols = if before == 1 { "symbol comes" } else { "symbols come" };
                    self.invalid(
                        range,
                        format!("there is no `{text}`: {before} {symbols} before this action"),
                    );
                    continue;
                }
                Target::Name(ref name) | Target::Bracketed(ref name) => {
                    let Some(position) = self.resolve(code, &reference, name, own) else {
                        continue;
                    };
                    Some(position)
                }
            };
            if reference.is_value {
                self.require_type(range, reference.has_type, position);
                match position {
                    Some(position) if position == own => self.values[own].is_set = true,
                    Some(position) => self.values[position].is_used = true,
                    None => {}
                }
            }
        }
    }

    /// The position that a name means. If it means none or several, that is told.
    fn resolve(
        &mut self,
        code: Word<'a>,
        reference: &Reference,
        name: &Range<usize>,
        own: usize,
    ) -> Option<usize> {
        let (parts, range) = (&self.body.parts, within(code, &reference.range));
        let (text, wanted) = (&code.text[reference.range.clone()], &code.text[name.clone()]);
        let is_visible = |position: usize| own == 0 || (1..=own).contains(&position);
        let like = self.named_like(
            &code.text[name.start..],
            wanted,
            matches!(reference.target, Target::Name(_)),
        );
        let is_hidden =
            |&(position, name): &(usize, &str)| parts[position].label.is_some_and(|it| it != name);
        let meant = like.iter().filter(|it| it.1 == wanted && is_visible(it.0) && !is_hidden(it));
        let meant = meant.map(|&(position, _)| position).collect_vec();
        let other = like.iter().find(|it| meant.first() != Some(&it.0));
        match (&meant[..], other) {
            (&[only], None) => return Some(only),
            (&[only], Some(&(other, _))) => {
                let message = format!(
                    "`{text}` is `{}`, but looks like `{}` too",
                    numbered(only),
                    numbered(other)
                );
                self.doubt(range, message);
                return Some(only);
            }
            (&[first, second, ..], _) => {
                let message =
                    format!("`{text}` can be `{}` or `{}`", numbered(first), numbered(second));
                self.check
                    .object(Code::InvalidReference, range, message)
                    .help("give each a name of its own, as in `exp[left]`");
            }
            ([], Some(&(position, name))) => {
                let message = match parts[position].label {
                    _ if !is_visible(position) => {
                        format!("`{name}` is not known yet when this mid-rule action runs")
                    }
                    Some(label) if label != name => format!("`{name}` has the name `{label}` here"),
                    _ => format!("`{name}` needs brackets: `$[{name}]`"),
                };
                self.invalid(range, message);
            }
            ([], None) => {
                let names = parts
                    .iter()
                    .take(MOST_CANDIDATES)
                    .filter_map(|it| it.label.or(it.word.is_name().then_some(it.word.text)));
                let meant = nearest_name(wanted, names.filter(|name| stem(name) == *name));
                let message = format!("this alternative has no symbol `{wanted}`");
                self.check
                    .object(Code::InvalidReference, range, message)
                    .suggest(within(code, name), meant);
            }
        }
        None
    }

    /// The symbols and labels that are `wanted`. Without brackets, `$a.b` looks like `$[a.b]` too.
    fn named_like(&mut self, rest: &str, wanted: &str, is_bare: bool) -> Vec<(usize, &'a str)> {
        if self.by_stem.is_empty() {
            for (position, part) in self.body.parts.iter().enumerate() {
                let name = part.word.is_name().then_some(part.word.text);
                for name in name.into_iter().chain(part.label).dedup() {
                    self.by_stem.entry(stem(name)).or_default().push((position, name));
                }
            }
        }
        let goes_on =
            |rest: &str| rest.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_');
        let is_like = |name: &str| {
            name == wanted || is_bare && rest.strip_prefix(name).is_some_and(|it| !goes_on(it))
        };
        let candidates = self.by_stem.get(stem(wanted)).into_iter().flatten().take(MOST_CANDIDATES);
        candidates.copied().filter(|(_, name)| is_like(name)).collect()
    }

    fn type_of(&self, position: usize) -> Option<&'a str> {
        let part = self.body.parts[position];
        match part.is_action() {
            true => part.tag.map(|tag| tag.text),
            false => self.types.of(Meaning::among(self.occurrences, part.word)),
        }
    }

    /// A name that is not even declared has an error of its own.
    fn may_have_type(&self, position: usize) -> bool {
        let range = self.body.parts[position].word.range;
        let undefined = &self.check.source.undefined;
        !self.types.are_complete
            || undefined.binary_search_by_key(&range.start(), |it| it.range.start()).is_ok()
    }

    /// `position` is `None` for a value from before the rule.
    fn require_type(&mut self, range: TextRange, has_type: bool, position: Option<usize>) {
        let text = &self.check.tree.text[range];
        match (*self.typing, has_type) {
            (Typing::Open, true) => *self.typing = Typing::Typed,
            (Typing::Open, false) => *self.typing = Typing::Untyped,
            (Typing::Untyped, true) if self.types.are_complete => {
                self.invalid(
                    range,
                    format!("`{text}` has a type, but earlier references have none"),
                );
            }
            (Typing::Typed, false)
                if position
                    .is_none_or(|it| self.type_of(it).is_none() && !self.may_have_type(it)) =>
            {
                let symbol = position.map(|it| self.body.parts[it]).filter(|it| !it.is_action());
                let (message, help) = match symbol.map(|it| it.word.text) {
                    Some(name) => (
                        format!("`{text}` has no type, because `{name}` has none"),
                        format!("declare one with `%type <…> {name}`"),
                    ),
                    None => {
                        (format!("`{text}` has no type"), format!("write `$<…>{}`", &text[1..]))
                    }
                };
                self.check.object(Code::InvalidReference, range, message).help(help);
            }
            _ => {}
        }
    }

    /// Without an action, Bison does `$$ = $1`.
    fn default_action(&mut self) {
        self.values[0].is_set = true;
        self.values.get_mut(1).into_iter().for_each(|first| first.is_used = true);
        let Some(tag) = self.type_of(0) else { return };
        let head = self.body.head().word.text;
        let fault = match self.body.parts.get(1) {
            None => "this alternative is empty".to_owned(),
            Some(_) if self.type_of(1) == Some(tag) || self.may_have_type(1) => return,
            Some(_) => format!(
                "`$1` has {}",
                self.type_of(1).map_or("none".to_owned(), |it| format!("`{it}`"))
            ),
        };
        let message =
            format!("`{head}` has the type `{tag}`, but {fault}, and no action sets `$$`");
        self.doubt(self.body.range(), message);
    }

    /// A value with a destructor owns something, so it must be set and then taken over.
    fn lost_values(&mut self) {
        for (position, part) in
            self.body.parts.iter().enumerate().filter(|_| self.types.has_handlers())
        {
            let Value { is_set, is_used } = self.values[position];
            let takes_default = match part.is_action() {
                true => is_set || is_used,
                false => Yacc.naming().built_in(part.word.text).is_none(),
            };
            let symbol = Meaning::among(self.occurrences, part.word);
            if self
                .types
                .handler("%destructor", symbol, self.type_of(position), takes_default)
                .is_none()
            {
                continue;
            }
            if !is_set && (position == 0 || part.is_action()) {
                let range = if position == 0 { self.body.range() } else { part.word.range };
                self.doubt(
                    range,
                    "the action does not set `$$`, which has a destructor".to_owned(),
                );
            }
            if !is_used && position > 0 {
                self.doubt(
                    part.word.range,
                    format!("no action uses `${position}`, so its destructor never runs"),
                );
            }
        }
    }

    fn invalid(&mut self, range: TextRange, message: String) {
        self.check.object(Code::InvalidReference, range, message);
    }

    fn doubt(&mut self, range: TextRange, message: String) {
        self.check.object(Code::DoubtfulAction, range, message);
    }
}

fn numbered(position: usize) -> String {
    if position == 0 { "$$".to_owned() } else { format!("${position}") }
}
