//! From a rule set to a draft: each EBNF group becomes a rule.

use rustc_hash::FxHashMap;

use super::{Body, Draft, Kind, Use};
use crate::grammar::{Alternative, Element, ElementKind, Nonterminal, Repeat};

type Twins<'a> = FxHashMap<&'a ElementKind, Nonterminal>;

impl<'a> Draft<'a> {
    pub(super) fn lift(&mut self) {
        let mut twins = Twins::default();
        for head in self.base.rules.indices() {
            self.push(Kind::Written, self.base.symbols.owner(head));
        }
        for (head, alternatives) in self.base.rules.iter_enumerated() {
            self.rules[head].bodies = self.lift_choice(head, alternatives, &mut twins).into();
        }
    }

    fn lift_choice(
        &mut self,
        parent: Nonterminal,
        alternatives: &'a [Alternative],
        twins: &mut Twins<'a>,
    ) -> Vec<Body> {
        let lift = |alternative: &'a Alternative| {
            let uses = alternative.elements.iter().map(|one| self.lift_element(parent, one, twins));
            Body {
                uses: uses.collect(),
                prec: alternative.prec,
                origin: alternative.origin,
                term: None,
            }
        };
        alternatives.iter().map(lift).collect()
    }

    /// `x?` is `G → x | ε`. With `R → x`, `x*` is `G → R G | ε`, and `x+` is `R` before that.
    fn lift_element(
        &mut self,
        parent: Nonterminal,
        element: &'a Element,
        twins: &mut Twins<'a>,
    ) -> Use {
        let (repeat, alternatives) = match &element.kind {
            ElementKind::Symbol(symbol) => return Use { symbol: *symbol, origin: element.origin },
            ElementKind::Group(repeat, alternatives) => (*repeat, alternatives),
        };
        let owner = self.owner(parent);
        let group = self.push(Kind::Group { element: Some(element), parent }, owner);
        self.rules[group].twin = *twins.entry(&element.kind).or_insert(group);
        let part = Kind::Group { element: None, parent: group };
        let is_loop = matches!(repeat, Repeat::ZeroOrMore | Repeat::OneOrMore);
        let round = if is_loop { self.push(part, owner) } else { group };
        let mut bodies = self.lift_choice(round, alternatives, twins);
        bodies.extend((repeat == Repeat::Optional).then(Body::default));
        self.rules[round].bodies = bodies.into();
        if is_loop {
            let more = if repeat == Repeat::OneOrMore { self.push(part, owner) } else { group };
            self.rules[group].bodies = [Body::of([round, more])].into();
            self.rules[more].bodies = [Body::of([round, more]), Body::default()].into();
        }
        Use { symbol: group.into(), origin: element.origin }
    }
}
