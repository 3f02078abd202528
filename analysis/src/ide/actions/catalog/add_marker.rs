//! Settling a conflict with precedence markers, and declaring their levels.

use std::cmp::Reverse;

use itertools::Itertools;
use text_size::{TextRange, TextSize};

use crate::edit::TextEdit;
use crate::explain::{Cause, Kind};
use crate::grammar::{Associativity, Named, Production, Role, Symbol};
use crate::ide::actions::marked::{Marked, Places, Shift, after, before};
use crate::ide::actions::offer::{Offer, Plan};
use crate::ide::words;

/// For how many reductions of one conflict a preference is offered.
const MOST_REDUCTIONS: usize = 3;

const SIGNS: [(&str, &str); 14] = [
    ("+", "plus"),
    ("-", "minus"),
    ("*", "times"),
    ("/", "divide"),
    ("%", "modulo"),
    ("^", "power"),
    ("**", "power"),
    ("=", "assign"),
    ("==", "equal"),
    ("<", "less"),
    ("&&", "and"),
    ("||", "or"),
    ("?", "ternary"),
    (",", "comma"),
];

pub fn offers(marked: &Marked, cause: &Cause, places: &Places) -> Vec<Offer> {
    if cause.kind == Kind::Operators {
        return associate(marked, places).unwrap_or_else(|| for_operators(marked, places));
    }
    let shift = places.shifts.first().and_then(|&Shift { production, dot, .. }| {
        let name = marked.fresh_name(wish(marked, production, dot), &[]);
        let marker = marked.syntax.level(&name);
        let edits = places.shifts.iter().flat_map(|it| it.marked(&marker)).collect();
        offer(
            marked,
            format!("Prefer the shift, with the marker `{marker}`"),
            &[(name, Associativity::Unspecified)],
            edits,
        )
    });
    let reductions = places.ends.iter().take(MOST_REDUCTIONS).filter_map(|&(production, range)| {
        let rule = marked.rule_name(production);
        let name = marked.fresh_name(rule, &[]);
        let marker = marked.syntax.level(&name);
        let title = format!("Prefer ending `{rule}`, with the marker `{marker}`");
        offer(marked, title, &[(name, Associativity::Unspecified)], vec![after(range, &marker)])
    });
    shift.into_iter().chain(reductions).collect()
}

fn offer(
    marked: &Marked,
    title: String,
    levels: &[(String, Associativity)],
    mut edits: Vec<TextEdit>,
) -> Option<Offer> {
    edits.push(marked.syntax.declare_levels(&marked.file.tree, levels)?);
    Some(Offer::new(title, Plan::Edit(edits)))
}

/// What to call the level of the symbol at `dot`.
fn wish<'a>(marked: &Marked<'a>, production: Production, dot: usize) -> &'a str {
    let grammar = marked.grammar();
    let text = grammar.body(production).get(dot).map_or("", |&symbol| grammar.symbols.name(symbol));
    let word = Some(text).filter(|it| it.starts_with(char::is_alphabetic));
    SIGNS
        .iter()
        .find(|(sign, _)| *sign == text)
        .map(|it| it.1)
        .or(word)
        .unwrap_or(marked.rule_name(production))
}

fn side(associativity: Associativity) -> &'static str {
    if associativity == Associativity::Right { "right" } else { "left" }
}

/// For an operator that has a level, which lacks only an associativity.
fn associate(marked: &Marked, places: &Places) -> Option<Vec<Offer>> {
    let (&(production, alternative), source) = (places.ends.first()?, &marked.file.source);
    marked.grammar().markers.as_ref()?.at[production].last().filter(|marker| marker.level > 0)?;
    let mut levels = source.mentions().filter(|it| matches!(it.named, Named::Level(_)));
    let used = levels.clone().find(|it| alternative.contains_range(it.range))?;
    let declared = levels.find(|it| it.named == used.named && it.role == Role::Declaration)?.range;
    let offer = |associativity| {
        let title = format!(
            "Make the level `{}` {}-associative",
            &marked.file.text()[declared],
            side(associativity)
        );
        Offer::new(title, Plan::Edit(vec![marked.syntax.associate(declared, associativity)]))
    };
    Some([Associativity::Left, Associativity::Right].map(offer).into())
}

/// One operator, with the text that its marker goes before.
struct Operator<'a> {
    place: TextRange,
    wish: &'a str,
    /// Those that are equal share a level, and the least binds tightest.
    rank: (Reverse<u32>, usize),
    associativity: Associativity,
}

/// The text that the marker of an infix or postfix operator goes before.
fn place_of(marked: &Marked, &Shift { production, dot, .. }: &Shift) -> Option<TextRange> {
    let (grammar, source) = (marked.grammar(), &marked.file.source);
    let alternative = grammar.origin(production).0?;
    // Within a group, or in the argument of a template, a marker would count only up to the end of that.
    let element = |position: usize| {
        let mut around = source.ancestors(grammar.body_origins(production)[position].0?);
        let element = around.find(|&node| source.nodes[node].parent == Some(alternative))?;
        Some(source.nodes[element].range)
            .filter(|&it| source.nodes[alternative].range.contains_range(it))
    };
    element(dot).or_else(|| {
        let end = element(dot.checked_sub(1)?)?.end();
        let rest = &marked.file.text()[end.into()..];
        Some(TextRange::empty(end + TextSize::of(rest) - TextSize::of(rest.trim_start())))
    })
}

/// `None` if one of them has no place for a marker.
fn operators<'a>(marked: &Marked<'a>, places: &Places) -> Option<Vec<Operator<'a>>> {
    let grammar = marked.grammar();
    let infix = places.shifts.iter().enumerate().map(|(index, shift)| {
        let (&Shift { production, dot, .. }, place) = (shift, place_of(marked, shift)?);
        // In `e e`, the second is an operand, whatever it starts with.
        let is_operand = matches!(grammar.body(production)[dot..], [Symbol::Nonterminal(_)]);
        let usual = shift.usual.filter(|_| !is_operand);
        Some(Operator {
            place,
            wish: if place.is_empty() {
                marked.rule_name(production)
            } else {
                wish(marked, production, dot)
            },
            rank: usual.map_or((Reverse(u32::MAX), index), |it| (Reverse(it.level), 0)),
            associativity: usual.map_or(Associativity::Left, |it| it.associativity),
        })
    });
    let infix = infix.collect::<Option<Vec<_>>>()?.into_iter();
    let infix = infix.unique_by(|it| it.place).collect_vec();
    let others = places
        .ends
        .iter()
        .filter(|(_, range)| !infix.iter().any(|it| range.contains_range(it.place)));
    let prefix = others.map(|&(production, place)| {
        // A sign binds tighter than the usual operators, and a longer start, as of a lambda, looser.
        let level = if grammar.body(production).len() == 2 { u32::MAX - 1 } else { 0 };
        let (wish, associativity) = (marked.rule_name(production), Associativity::Unspecified);
        Operator { place, wish, rank: (Reverse(level), usize::MAX), associativity }
    });
    let all = prefix.collect_vec().into_iter().chain(infix);
    Some(all.sorted_by_key(|it| (it.rank, it.place.start())).collect())
}

/// A remark on two operators of different usual levels that share a marker, as in `e ("+" | "*") e`.
fn shared_marker(marked: &Marked, places: &Places) -> Option<String> {
    let known = places.shifts.iter().filter(|it| it.usual.is_some());
    let known = known.map(|it| (place_of(marked, it), it));
    let known = known.sorted_by_key(|(place, _)| place.map(TextRange::start));
    let ((_, a), (_, b)) =
        known.tuple_windows().find(|(a, b)| a.0 == b.0 && a.1.usual != b.1.usual)?;
    let [a, b] = [a, b].map(|it| words::quoted(&marked.grammar().symbols, it.token));
    Some(format!(", which gives {a} and {b} one level"))
}

/// The usual order. A single level is also offered with the other associativity.
fn for_operators(marked: &Marked, places: &Places) -> Vec<Offer> {
    let (mut levels, mut edits) = (Vec::<(String, Associativity)>::new(), Vec::new());
    let Some(operators) = operators(marked, places) else { return Vec::new() };
    for level in operators.chunk_by(|a, b| a.rank == b.rank) {
        let name =
            marked.fresh_name(level[0].wish, &levels.iter().map(|it| it.0.as_str()).collect_vec());
        edits.extend(level.iter().map(|it| before(it.place, &marked.syntax.level(&name))));
        levels.push((name, level[0].associativity));
    }
    let markers = levels.iter().map(|(name, _)| format!("`{}`", marked.syntax.level(name)));
    let markers = words::list(markers, "and", 4);
    let remark = shared_marker(marked, places).unwrap_or_default();
    let [(name, usual)] = &levels[..] else {
        let title = format!("Add the precedence markers {markers}, the tightest first{remark}");
        return Vec::from_iter(offer(marked, title, &levels, edits));
    };
    let other =
        if *usual == Associativity::Right { Associativity::Left } else { Associativity::Right };
    let with = |associativity| {
        let title = format!(
            "Add the {}-associative precedence marker {markers}{remark}",
            side(associativity)
        );
        offer(marked, title, &[(name.clone(), associativity)], edits.clone())
    };
    [*usual, other].into_iter().filter_map(with).collect()
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::tests::{example, titles};

    #[test]
    fn operators_get_the_usual_order() {
        example(
            "@top T { e }\ne { \"n\" | Sum { ‸e (\"+\" | \"-\") e } | Product { e \"*\" e } | Neg { \"-\" e } }\n",
            "Add the precedence markers `!neg`, `!times` and `!plus`, the tightest first",
            "@precedence { neg, times @left, plus @left }\n\n@top T { e }\n\
             e { \"n\" | Sum { e !plus (\"+\" | \"-\") e } | Product { e !times \"*\" e } | Neg { !neg \"-\" e } }\n",
        );
    }

    #[test]
    fn a_named_operator_is_known_by_its_text() {
        example(
            "@top T { e }\ne { \"n\" | ‸e add e | e MulOp e }\nadd { \"+\" | \"-\" }\n@tokens { MulOp { $[*/] } }",
            "Add the precedence markers `!mulOp` and `!add`, the tightest first",
            "@precedence { mulOp @left, add @left }\n\n@top T { e }\n\
             e { \"n\" | e !add add e | e !mulOp MulOp e }\nadd { \"+\" | \"-\" }\n@tokens { MulOp { $[*/] } }",
        );
    }

    #[test]
    fn the_marker_of_an_argument_goes_into_the_template() {
        example(
            "@top T { e }\ne { \"n\" | two<\"+\"> | two<\"*\"> }\ntwo<op> { ‸e op e }",
            "Add the left-associative precedence marker `!two`, which gives `\"+\"` and `\"*\"` one level",
            "@precedence { two @left }\n\n@top T { e }\ne { \"n\" | two<\"+\"> | two<\"*\"> }\ntwo<op> { e !two op e }",
        );
    }

    #[test]
    fn markers_that_choose_between_rules_say_so() {
        let titles = titles(
            "@top T { e }\ne { N | Neg { \"-\" e } | Sub { ‸e \"-\" e } | Call { e e } }\n@tokens { N { @digit } }",
        );
        let levels = titles.iter().find(|it| it.starts_with("Add the precedence markers"));
        assert!(levels.is_some_and(|it| it.contains("the tighter one then wins")), "{titles:?}");
    }

    #[test]
    fn a_new_level_keeps_the_layout_of_the_list() {
        example(
            "@precedence {\n  a @left,\n  b @left // loose\n}\n@top T { e }\ne { \"n\" | e !b \"+\" e | ‸e \"=\" e }",
            "Add the right-associative precedence marker `!assign`",
            "@precedence {\n  a @left,\n  b @left, // loose\n  assign @right\n}\n@top T { e }\n\
             e { \"n\" | e !b \"+\" e | e !assign \"=\" e }",
        );
    }

    #[test]
    fn a_level_gets_the_associativity_that_it_lacks() {
        example(
            "@precedence { plus }\n@top T { e }\ne { \"n\" | ‸e !plus \"+\" e }",
            "Make the level `plus` left-associative",
            "@precedence { plus @left }\n@top T { e }\ne { \"n\" | e !plus \"+\" e }",
        );
    }

    #[test]
    fn an_else_goes_to_the_nearest_if() {
        example(
            "@top T { s }\ns { \"x\" | If { ‸\"if\" s (\"else\" s)? } }",
            "Prefer the shift, with the marker `!else`",
            "@precedence { else }\n\n@top T { s }\ns { \"x\" | If { \"if\" s (!else \"else\" s)? } }",
        );
    }
}
