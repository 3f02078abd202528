//! Turning a rule of operators into one rule for each level of precedence.
//!
//! Such a rule derives operands with infix operators between them, each operand with any prefix and
//! postfix operators around it. The levels derive the same only while the unary operators bind
//! tighter than the infix ones, so other orders are refused.

use itertools::Itertools;

use super::draft::{Body, Draft};
use super::operators::{self, Fixity, Operator};
use super::{Purpose, Refusal};
use crate::grammar::{
    Associativity, Element, ElementKind, Nonterminal, Precedence, RuleSet, Symbol,
};

const TIGHTEST: Precedence = Precedence { level: u32::MAX, associativity: Associativity::Left };

pub struct Level {
    pub fixity: Fixity,
    pub associativity: Associativity,
    pub operators: Vec<Operator>,
}

/// The levels of a rule from loose to tight, or why it has none.
pub fn plan(rules: &RuleSet, head: Nonterminal) -> Result<Vec<Level>, Refusal> {
    let name = rules.symbols.spelling(head);
    let operators = operators::find(rules, head)
        .ok_or_else(|| Refusal::unfit(format!("`{name}` has no infix operator")))?;
    let has_declarations =
        operators.iter().flat_map(|one| one.declared(rules)).any(|one| one.is_some());
    let spell = |one: &Operator| rules.symbols.spell_alternative(&rules.rules[head][one.index]);
    let mut placed = Vec::new();
    for operator in operators {
        let is_infix = operator.fixity == Fixity::Infix;
        if let [_, Element { kind: ElementKind::Symbol(Symbol::Nonterminal(sign)), .. }, _] =
            rules.rules[head][operator.index].elements[..]
            && is_infix
            && rules.rules[sign].len() > 1
        {
            let sign = rules.symbols.spelling(sign);
            return Err(Refusal::Unfit(format!(
                "the operators of `{sign}` would all get one level; inline it first"
            )));
        }
        let precedence = match operator.declared(rules).into_iter().all_equal_value() {
            Ok(Some(one)) if !is_infix || one.associativity != Associativity::Unspecified => one,
            Ok(None) | Err(None) if !is_infix => TIGHTEST,
            Ok(None) if !has_declarations => operator.guess(rules),
            _ => {
                let reason =
                    format!("the declarations do not give `{}` one precedence", spell(&operator));
                return Err(Refusal::Unfit(reason));
            }
        };
        placed.push((precedence, operator));
    }
    placed.sort_by_key(|(precedence, operator)| (precedence.level, tie(precedence, operator)));
    // Among unary operators of one kind, precedence decides nothing.
    let same_level = |(a, first): &(Precedence, Operator), (b, second): &(Precedence, Operator)| {
        first.fixity == second.fixity && (first.fixity != Fixity::Infix || a.level == b.level)
    };
    let level = |all: &[(Precedence, Operator)]| Level {
        fixity: all[0].1.fixity,
        associativity: all[0].0.associativity,
        operators: all.iter().map(|(_, one)| one.clone()).sorted_by_key(|one| one.index).collect(),
    };
    let levels = placed.chunk_by(same_level).map(level).collect_vec();
    match misplaced(&levels) {
        Some(level) => Err(Refusal::unfit(format!(
            "`{}` binds looser than other operators, so levels would lose the sentences with it as their operand",
            spell(&level.operators[0])
        ))),
        None => Ok(levels),
    }
}

/// Which binds tighter at one level: on the left a prefix operator is reduced first, on the right last.
fn tie(precedence: &Precedence, operator: &Operator) -> i8 {
    let on_the_left = match operator.fixity {
        Fixity::Postfix => -1,
        Fixity::Infix => 0,
        Fixity::Prefix => 1,
    };
    let is_left = *precedence != TIGHTEST && precedence.associativity != Associativity::Right;
    if is_left { on_the_left } else { -on_the_left }
}

/// The first unary level that is followed by something that it may not be.
fn misplaced(levels: &[Level]) -> Option<&Level> {
    use Fixity::*;
    let unary = &levels[levels.iter().position(|level| level.fixity != Infix)?..];
    let fits = match unary.iter().map(|level| level.fixity).collect_vec()[..] {
        [_] | [Prefix, Postfix] | [Postfix, Prefix] => true,
        // `- a ^ - b`: the right operand of a power can start over at the prefix operators.
        [Prefix, Infix] | [Prefix, Infix, Postfix] => {
            unary[1].associativity == Associativity::Right
        }
        _ => false,
    };
    (!fits).then(|| &unary[0])
}

pub fn split(draft: &mut Draft, head: Nonterminal) -> Result<(), Refusal> {
    write(draft, head, &plan(draft.base, head)?);
    Ok(())
}

/// The levels of a rule, if they keep every sentence.
pub fn sure_plan(rules: &RuleSet, head: Nonterminal) -> Option<Vec<Level>> {
    let is_sure = |level: &Level| {
        level.fixity != Fixity::Infix || level.associativity != Associativity::Nonassoc
    };
    plan(rules, head).ok().filter(|levels| levels.iter().all(is_sure))
}

/// Splits the rule `head`, or for `None` all, where there is a [`sure_plan`].
pub fn split_where_sure(draft: &mut Draft, head: Option<Nonterminal>) {
    let rules = draft.base;
    for head in rules.symbols.written().filter(|&it| head.is_none_or(|head| head == it)) {
        if let Some(levels) = sure_plan(rules, head) {
            write(draft, head, &levels);
        }
    }
}

fn write(draft: &mut Draft, head: Nonterminal, levels: &[Level]) {
    let mut bodies = draft.bodies(head).iter().cloned().map(Some).collect_vec();
    let (mut this, mut prefix_level) = (head, None);
    for level in levels {
        let next = draft.add(head, Purpose::Level);
        let (left, right) = match (level.fixity, level.associativity) {
            (Fixity::Infix, Associativity::Left) => (this, next),
            (Fixity::Infix, Associativity::Right) => (next, prefix_level.unwrap_or(this)),
            (Fixity::Infix, _) => (next, next),
            (Fixity::Prefix | Fixity::Postfix, _) => (this, this),
        };
        let mut own =
            level.operators.iter().filter_map(|one| bodies[one.index].take()).collect_vec();
        for body in &mut own {
            let last = body.uses.len() - 1;
            if level.fixity != Fixity::Prefix {
                body.uses[0].symbol = left.into();
            }
            if level.fixity != Fixity::Postfix {
                body.uses[last].symbol = right.into();
            }
        }
        own.push(Body::of([next]));
        draft.set(this, own);
        prefix_level = (level.fixity == Fixity::Prefix).then_some(this);
        this = next;
    }
    draft.set(this, bodies.into_iter().flatten().collect());
}
