//! Carrying actions into a rewritten alternative, with their references renumbered.

use std::cell::OnceCell;

use itertools::Itertools;
use text_size::TextRange;

use super::check::body::{Body, Part, bodies};
use super::check::types;
use super::references::{Reference, Target, references};
use super::usage::{self, ResultUse, Usage, has_word, position};
use super::words::words;
use crate::formats::{Actions, Assembly, Carried, Piece};
use crate::grammar::{SourceMap, Symbol};
use crate::syntax::SyntaxTree;

/// Code with one of these words may skip what is put after it.
const JUMPS: [&str; 4] = ["break", "continue", "YYERROR", "YYBACKUP"];

/// Code with one of these words has a variable or a label, which a copy would not share.
const UNIQUE: [&str; 2] = ["static", "goto"];

pub struct Carrier<'a> {
    tree: &'a SyntaxTree,
    source: &'a SourceMap,
    types: Box<dyn Fn(Symbol) -> Option<&'a str> + 'a>,
    usage: OnceCell<Usage>,
}

/// What stands for one symbol of a written alternative, among the parts of the new one.
#[derive(Clone, Copy)]
struct Slot {
    value: Option<usize>,
    location: Option<usize>,
}

/// An alternative that has been written out.
struct Written {
    /// Its value is that of this part, as the default action makes it.
    value: Option<usize>,
    /// The actions that run at its end, the innermost first.
    actions: Vec<String>,
}

struct Writer<'a, 'b> {
    carrier: &'b Carrier<'a>,
    /// The labels of all parts.
    labels: Vec<&'a str>,
    /// Nothing has moved or changed its name, so references stay as they are.
    is_in_place: bool,
    carried: Carried,
}

impl<'a> Carrier<'a> {
    pub fn new(tree: &'a SyntaxTree, source: &'a SourceMap) -> Self {
        Self { tree, source, types: Box::new(types(tree, source)), usage: OnceCell::new() }
    }

    fn usage(&self) -> &Usage {
        self.usage.get_or_init(|| Usage::new(self.tree, self.source))
    }

    /// The alternative that `range` is, or is in.
    fn body(&self, range: TextRange) -> Option<Body<'a>> {
        // An empty alternative can sit at the very end of its item.
        let item = self.tree.item_at(range.start().checked_sub(1.into())?)?;
        let mut alternatives = item.rule()?.alternatives.iter();
        let index = alternatives.position(|it| item.range(it.span).contains_range(range))?;
        bodies(words(self.tree, item)).into_iter().nth(index)
    }

    fn symbol(&self, part: Part) -> Option<Symbol> {
        usage::symbol(self.source, part)
    }

    fn type_of_part(&self, part: Part<'a>) -> Option<&'a str> {
        part.tag.map(|tag| tag.text).or_else(|| (self.types)(self.symbol(part)?))
    }

    /// The `2` of an action that is just `$$ = $2;`, between symbols of one type.
    fn copied(&self, body: &Body<'a>) -> Option<usize> {
        let code = body.action?.word.text;
        let [result, from] = &references(code)[..] else { return None };
        let rest = [
            &code[..result.range.start],
            &code[result.range.end..from.range.start],
            &code[from.range.end..],
        ];
        let is_copy = rest.map(|it| it.split_whitespace().join("")) == ["{", "=", ";}"]
            && [result, from].iter().all(|it| it.is_value && !it.has_type)
            && position(body, code, result, 0) == Some(0);
        let from = position(body, code, from, 0).filter(|&it| is_copy && it > 0)?;
        (self.type_of_part(body.parts[from]) == self.type_of_part(body.head())).then_some(from)
    }

    fn labels(&self, assembly: &Assembly, found: &mut Vec<&'a str>) {
        let parts = self.body(assembly.alternative).map(|it| it.parts).unwrap_or_default();
        found.extend(parts.iter().map(|part| part.label.unwrap_or(part.word.text)));
        for piece in &assembly.pieces {
            if let Piece::Inlined(inner) = piece {
                self.labels(inner, found);
            }
        }
    }
}

/// The code with a new target for each reference, or `None` if one has none.
fn renumbered(code: &str, target: impl Fn(&Reference) -> Option<String>) -> Option<String> {
    let (mut result, mut done) = (String::new(), 0);
    for reference in references(code).iter().filter(|it| it.target != Target::Stray) {
        let old = &code[reference.range.clone()];
        let sign = if reference.has_type { old.rfind('>')? + 1 } else { 1 };
        result.extend([&code[done..reference.range.start + sign], &target(reference)?]);
        done = reference.range.end;
    }
    Some(result + &code[done..])
}

impl<'a> Writer<'a, '_> {
    fn write(&mut self, assembly: &Assembly, is_inlined: bool) -> Option<Written> {
        let body = self.carrier.body(assembly.alternative)?;
        let (mut slots, mut actions, start) = (Vec::new(), Vec::new(), self.carried.parts.len());
        for (index, (piece, &part)) in assembly.pieces.iter().zip(&body.parts[1..]).enumerate() {
            let (before, own) = (self.carried.parts.len(), index + 1);
            let label = part.label.map(|label| format!("[{label}]")).unwrap_or_default();
            let mut value = Some(before + 1);
            match piece {
                Piece::Symbol(spelling) => self.carried.parts.push(format!("{spelling}{label}")),
                Piece::MidRuleAction => {
                    let code =
                        self.code(&body, part, &slots, own).unwrap_or_else(|| "{ }".to_owned());
                    self.carried
                        .parts
                        .push([part.tag.map_or("", |it| it.text), &code, &label].concat());
                }
                Piece::Inlined(inner) => {
                    let inner = self.write(inner, true)?;
                    value = inner.value;
                    // Only at the very end does the parser run the two actions in a row.
                    if own == assembly.pieces.len() {
                        actions = inner.actions;
                    } else if !inner.actions.is_empty() {
                        self.carried.is_exact = false;
                    }
                }
            }
            let location = (self.carried.parts.len() == before + 1).then_some(before + 1);
            slots.push(Slot { value, location });
        }
        let passes_on = body.parts.get(1).is_some_and(|&first| {
            self.carrier.type_of_part(first) == self.carrier.type_of_part(body.head())
        });
        let is_alias = slots.len() == 1 && body.action.is_none() && passes_on;
        let stands_alone = |code: &String| {
            references(code).iter().all(|it| it.target != Target::Result)
                && (body.action.is_none() || !has_word(code, &JUMPS))
        };
        if !is_alias && !actions.iter().all(stands_alone) {
            self.carried.is_exact = false;
            actions.clear();
        }
        if let Some(copied) =
            self.carrier.copied(&body).filter(|_| is_inlined && actions.is_empty())
        {
            // In the place of a rule that only passes a value on, its user can take that value itself.
            return Some(Written { value: slots[copied - 1].value, actions });
        }
        let first = slots.first().and_then(|slot| slot.value);
        let value = first.filter(|_| passes_on && body.action.is_none());
        let is_used = |head| self.carrier.is_value_used(head);
        let needs_first = (!is_alias || actions.is_empty())
            && passes_on
            && match usage::result(&body) {
                ResultUse::Unmentioned => self.carrier.symbol(body.head()).is_some_and(is_used),
                ResultUse::MayRead => true,
                ResultUse::Assigned => false,
            };
        self.carried.is_exact &= !needs_first || value.is_some() || first == Some(start + 1);
        actions.extend(body.action.and_then(|action| self.code(&body, action, &slots, 0)));
        Some(Written { value, actions })
    }

    /// `own` is the position of a mid-rule action, or 0.
    fn code(&mut self, body: &Body, action: Part, slots: &[Slot], own: usize) -> Option<String> {
        let code = action.word.text;
        if self.is_in_place {
            return Some(code.to_owned());
        }
        let has_empty_edge =
            [slots.first(), slots.last()].into_iter().flatten().any(|it| it.location.is_none());
        let result = renumbered(code, |reference| {
            let position = position(body, code, reference, own)?;
            let Some(index) = position.checked_sub(1) else {
                return (reference.is_value || !has_empty_edge).then(|| "$".to_owned());
            };
            let slot = slots.get(index)?;
            let number = if reference.is_value { slot.value } else { slot.location }?;
            let label = body.parts[position].label.filter(|label| {
                let is_written = self.carried.parts[number - 1].ends_with(&format!("[{label}]"));
                is_written && self.labels.iter().filter(|it| it == &label).count() == 1
            });
            Some(match (&reference.target, label) {
                (Target::Name(_), Some(label)) => label.to_owned(),
                (Target::Bracketed(_), Some(label)) => format!("[{label}]"),
                _ => number.to_string(),
            })
        });
        self.carried.is_exact &= result.is_some() && !has_word(code, &UNIQUE);
        result
    }
}

impl Actions for Carrier<'_> {
    fn type_of(&self, symbol: Symbol) -> Option<&str> {
        (self.types)(symbol)
    }

    fn is_value_used(&self, symbol: Symbol) -> bool {
        let usage = self.usage();
        usage.has_handlers || usage.reads_outside_rules || usage.read.contains(&symbol)
    }

    fn reads_outside_rules(&self) -> bool {
        self.usage().reads_outside_rules
    }

    fn reads_before(&self, symbol: Symbol) -> bool {
        self.usage().reaches.contains_key(&symbol)
    }

    fn catches_errors(&self, rule: Symbol) -> bool {
        self.usage().catching.contains(&rule)
    }

    fn carry(&self, assembly: &Assembly, head: &str) -> Carried {
        let is_in_place = self.body(assembly.alternative).is_some_and(|body| {
            let stays = |(piece, part): (&Piece, &Part)| match piece {
                Piece::Symbol(spelling) => *spelling == part.word.text,
                Piece::MidRuleAction => true,
                Piece::Inlined(_) => false,
            };
            body.head().word.text == head && assembly.pieces.iter().zip(&body.parts[1..]).all(stays)
        });
        let carried = Carried { parts: Vec::new(), action: None, is_exact: true };
        let mut writer = Writer { carrier: self, labels: Vec::new(), is_in_place, carried };
        self.labels(assembly, &mut writer.labels);
        let Some(Written { value, mut actions }) = writer.write(assembly, false) else {
            return Carried { is_exact: false, ..writer.carried };
        };
        // The default action now has to reach past the first symbol.
        actions.splice(..0, value.filter(|&it| it != 1).map(|it| format!("{{ $$ = ${it}; }}")));
        let action = match &actions[..] {
            [] | [_] => actions.into_iter().next(),
            _ => Some(format!("{{ {} }}", actions.join("; "))),
        };
        Carried { action, ..writer.carried }
    }

    fn moved_out(&self, range: TextRange) -> Option<String> {
        let body = self.body(range)?;
        let own =
            body.parts.iter().position(|part| part.word.range == range && part.tag.is_none())?;
        let code = body.parts[own].word.text;
        renumbered(code, |reference| match position(&body, code, reference, own)? {
            0 => Some("$".to_owned()),
            // The symbols before it are still on the stack, but Bison no longer knows their types.
            position => {
                let needs_type = reference.is_value && !reference.has_type;
                let tag = self.type_of_part(body.parts[position]).filter(|_| needs_type);
                Some(format!("{}{}", tag.unwrap_or_default(), position as i64 + 1 - own as i64))
            }
        })
    }
}
