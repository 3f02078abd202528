//! From alternatives to productions. `|` and `?` are multiplied out, and `x+` is `R → x | R R`.

use super::{Lowering, Role};
use crate::code::Code;
use crate::grammar::{
    Alternative, ElementKind, Marker, Nonterminal, Origin, Repeat, SkipSet, Symbol,
};
use crate::limits;

/// Lezer warns of a rule with more productions than this for each of its alternatives.
const MANY: usize = 100;

#[derive(Clone)]
pub struct Production {
    pub head: Nonterminal,
    pub body: Body,
    pub origin: Origin,
    pub skip: SkipSet,
    /// Reductions meet in this order. It is not that of the list, in which a rewritten production keeps its place.
    pub number: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Body {
    pub symbols: Vec<(Symbol, Origin)>,
    /// One before each symbol and one at the end. Inlining can leave more.
    pub markers: Vec<Marker>,
}

impl Body {
    pub fn of(symbols: Vec<(Symbol, Origin)>) -> Self {
        Self { markers: vec![Marker::default(); symbols.len() + 1], symbols }
    }

    pub fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + '_ {
        self.symbols.iter().filter_map(|(symbol, _)| symbol.nonterminal())
    }

    fn mark_end(&mut self, marker: &Marker) {
        self.markers.last_mut().into_iter().for_each(|last| last.join(marker));
    }

    fn append(&mut self, other: &Self) {
        self.mark_end(&other.markers[0]);
        self.symbols.extend(&other.symbols);
        self.markers.extend_from_slice(&other.markers[1..]);
    }
}

/// How many more symbols may be written.
pub struct Allowance(pub usize);

impl Allowance {
    /// Each body followed by each choice, in that order. `None` if there is no room for that.
    pub fn product(
        &mut self,
        mut bodies: Vec<Body>,
        choices: &[Body],
        append: impl Fn(&mut Body, &Body),
    ) -> Option<Vec<Body>> {
        let size = |bodies: &[Body]| bodies.iter().map(|body| body.markers.len()).sum::<usize>();
        let copies = size(&bodies).checked_mul(choices.len().saturating_sub(1))?;
        self.0 =
            self.0.checked_sub(copies)?.checked_sub(size(choices).checked_mul(bodies.len())?)?;
        if choices.len() != 1 {
            bodies = bodies
                .into_iter()
                .flat_map(|body| std::iter::repeat_n(body, choices.len()))
                .collect();
        }
        bodies
            .iter_mut()
            .zip(choices.iter().cycle())
            .for_each(|(body, choice)| append(body, choice));
        Some(bodies)
    }
}

impl Lowering<'_> {
    /// `None` past the limit.
    pub(super) fn multiply_out(&mut self) -> Option<Vec<Production>> {
        let (mut all, mut allowance) = (Vec::new(), Allowance(limits::MULTIPLIED_OUT_SYMBOLS));
        for head in std::mem::take(&mut self.finished) {
            let instance = &self.instances[head];
            let (skip, before) = (instance.skip?, all.len());
            let mut add =
                |body, origin| all.push(Production { head, body, origin, skip, number: all.len() });
            for alternative in &instance.alternatives {
                let Some(bodies) = self.variants(alternative, &mut allowance) else {
                    self.give_up_multiplying(head);
                    return None;
                };
                bodies.into_iter().for_each(|body| add(body, alternative.origin));
            }
            if let Role::Repeat(group) = instance.role {
                let origin = Origin(Some(group));
                add(Body::of(vec![(head.into(), origin); 2]), origin);
            }
            let count = all.len() - before;
            if instance.role == Role::Rule && count > MANY * instance.alternatives.len() {
                let message = format!(
                    "`{}` is multiplied out to {count} productions; move some of its `?` and `|` into rules of their own",
                    instance.spelling
                );
                self.notes.add(Code::DoubtfulDeclaration, instance.head, message);
            }
        }
        Some(all)
    }

    pub(super) fn give_up_multiplying(&mut self, head: Nonterminal) {
        let instance = &self.instances[head];
        self.give_up(
            instance.head,
            format!("`{}` is multiplied out past the limit", instance.spelling),
        );
    }

    fn variants(&self, alternative: &Alternative, allowance: &mut Allowance) -> Option<Vec<Body>> {
        let markers = alternative.origin.0.and_then(|node| self.markers.get(&node));
        let mark = |bodies: &mut Vec<Body>, position: usize| {
            if let Some(markers) = markers {
                bodies.iter_mut().for_each(|body| body.mark_end(&markers[position]));
            }
        };
        let mut bodies = vec![Body::of(Vec::new())];
        for (position, element) in alternative.elements.iter().enumerate() {
            let mut choices = Vec::new();
            match &element.kind {
                &ElementKind::Symbol(symbol) => {
                    choices.push(Body::of(vec![(symbol, element.origin)]))
                }
                ElementKind::Group(repeat, group) => {
                    let may_lack = matches!(repeat, Repeat::Optional | Repeat::ZeroOrMore);
                    choices.extend(may_lack.then(|| Body::of(Vec::new())));
                    for inner in group {
                        choices.extend(self.variants(inner, allowance)?);
                    }
                }
            }
            mark(&mut bodies, position);
            bodies = allowance.product(bodies, &choices, Body::append)?;
        }
        mark(&mut bodies, alternative.elements.len());
        Some(bodies)
    }
}
