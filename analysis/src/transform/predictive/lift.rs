//! From a rule set to a scheme: operators get their levels, and each alternative its reduction.

use itertools::Itertools;

use super::Obstacle;
use super::scheme::{Effect, Piece, Role, Rule, Scheme};
use crate::grammar::{Nonterminal, RuleSet};
use crate::sets;
use crate::stop::Stop;
use crate::transform::{Body, Draft, Kind, Target, levels};

pub fn lift<'a>(base: &'a RuleSet, stop: &Stop) -> Result<Scheme<'a>, Obstacle> {
    let target = Target::default();
    let mut draft = Draft::new(base, &target, stop);
    levels::split_where_sure(&mut draft, None);
    let productive = sets::productive(&draft.grammar(), |_, _| false);
    if !productive[base.start] {
        return Err(Obstacle::NoSentence);
    }
    let rule = |head: Nonterminal| {
        let (owner, bodies) = (draft.owner(head), draft.bodies(head));
        let role = match draft.kind(head) {
            Kind::Written if base.symbols.is_written(head) => Role::Written,
            Kind::Written | Kind::Group { .. } => Role::Group,
            Kind::New(_) => Role::Level,
        };
        let pieces = |body: &Body| {
            // The step from one level to the next is no node of the written grammar.
            let is_step = body.unit().is_some_and(|it| matches!(draft.kind(it), Kind::New(_)));
            let label = (role != Role::Group && !is_step).then_some(owner);
            let symbols = draft.keys(&body.uses).into_iter().map(Piece::Symbol);
            symbols.chain(Piece::reduce(label, body.uses.len())).collect_vec()
        };
        let useful = bodies.iter().filter(|body| body.nonterminals().all(|it| productive[it]));
        Rule { bodies: useful.map(pieces).unique().collect(), owner, role, effect: Effect::PUSH }
    };
    let mut scheme =
        Scheme { base, rules: draft.heads().map(rule).collect(), known: Default::default() };
    draft.heads().for_each(|head| reduce_in_rounds(&mut scheme, head));
    Ok(scheme)
}

/// `G → R G {2} | {0}` becomes `G → {0} T` and `T → R {2} T | ε`, which a parser can run as a loop.
fn reduce_in_rounds(scheme: &mut Scheme, head: Nonterminal) {
    let Rule { bodies, role: Role::Group, .. } = &scheme.rules[head] else { return };
    let [another, empty] = &bodies[..] else { return };
    if let [round, again, join] = another[..]
        && again == head.into()
    {
        let tail = Piece::from(scheme.rules.next_idx());
        let start = vec![[&empty[..], &[tail]].concat()];
        let bodies = vec![vec![round, join, tail], Vec::new()];
        scheme.rules.push(Rule { bodies, effect: Effect::EXTEND, ..scheme.rules[head] });
        scheme.rules[head].bodies = start;
    }
}
