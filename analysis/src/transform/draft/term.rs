//! Which written alternatives a body is made of, so that their actions can be carried along.

use std::rc::Rc;

use super::Body;
use crate::grammar::Origin;

/// No action is carried through more inlinings than this.
const DEEPEST: usize = 8;

/// A written alternative, in which some symbols have given way to one of their own alternatives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    pub alternative: Origin,
    /// For each of its elements, the origin and what was put in its place.
    pub parts: Vec<(Origin, Option<Rc<Term>>)>,
}

impl Term {
    fn of(body: &Body) -> Rc<Self> {
        body.term.clone().unwrap_or_else(|| {
            let parts = body.uses.iter().map(|used| (used.origin, None)).collect();
            Rc::new(Self { alternative: body.origin, parts })
        })
    }

    /// That of `outer` with `inner` at `position`.
    pub(super) fn inlining(outer: &Body, position: usize, inner: &Body) -> Option<Rc<Self>> {
        outer.origin.0.and(inner.origin.0)?;
        let term = Self::of(outer).with(position, &Self::of(inner));
        (term.depth() <= DEEPEST).then(|| Rc::new(term))
    }

    fn with(&self, position: usize, inner: &Rc<Self>) -> Self {
        let (mut result, mut before) = (self.clone(), 0);
        for (_, part) in &mut result.parts {
            let len = part.as_deref().map_or(1, Self::len);
            if (before..before + len).contains(&position) {
                let nested = part.as_ref().map(|it| Rc::new(it.with(position - before, inner)));
                *part = Some(nested.unwrap_or_else(|| Rc::clone(inner)));
                break;
            }
            before += len;
        }
        result
    }

    /// How many symbols it stands for.
    fn len(&self) -> usize {
        self.parts.iter().map(|(_, part)| part.as_deref().map_or(1, Self::len)).sum()
    }

    fn depth(&self) -> usize {
        1 + self
            .parts
            .iter()
            .filter_map(|(_, part)| part.as_deref().map(Self::depth))
            .max()
            .unwrap_or(0)
    }
}
