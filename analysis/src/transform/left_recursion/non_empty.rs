//! Splitting ε off: bodies that derive all that given ones do, but for the empty string.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::sets;
use crate::transform::draft::{Body, Draft, Use};
use crate::transform::{Purpose, Refusal};

/// For a nullable rule, the new rule that is the same without ε.
pub type Versions = FxHashMap<Nonterminal, Nonterminal>;

pub struct NonEmpty<'a> {
    nullable: &'a IndexVec<Nonterminal, bool>,
    /// Whether a rule derives a sentence besides ε.
    has_tokens: IndexVec<Nonterminal, bool>,
    versions: &'a mut Versions,
    /// The rules whose versions have no bodies yet.
    pending: Vec<Nonterminal>,
}

impl<'a> NonEmpty<'a> {
    pub fn new(
        grammar: &Grammar,
        nullable: &'a IndexVec<Nonterminal, bool>,
        versions: &'a mut Versions,
    ) -> Self {
        versions.retain(|_, version| !grammar.productions_of(*version).is_empty());
        Self { nullable, has_tokens: has_tokens(grammar), versions, pending: Vec::new() }
    }

    pub fn version_of(&self, head: Nonterminal) -> Option<Nonterminal> {
        self.versions.get(&head).copied()
    }

    /// One body for each position in `from..to` that can hold the first token from `from` on.
    ///
    /// The symbols before `from` stay, and the nullable ones between it and that position go.
    pub fn split(
        &mut self,
        draft: &mut Draft,
        body: &Body,
        from: usize,
        to: usize,
    ) -> Result<Vec<Body>, Refusal> {
        let bodies = self.by_first_token(draft, body, from, to)?;
        while let Some(head) = self.pending.pop() {
            let mut all = Vec::new();
            for body in draft.copy(head).iter() {
                all.extend(self.by_first_token(draft, body, 0, body.uses.len())?);
            }
            draft.set(self.versions[&head], all);
        }
        Ok(bodies)
    }

    fn by_first_token(
        &mut self,
        draft: &mut Draft,
        body: &Body,
        from: usize,
        to: usize,
    ) -> Result<Vec<Body>, Refusal> {
        let mut bodies = Vec::new();
        for position in from..to {
            let used = body.uses[position];
            let nullable = used.symbol.nonterminal().filter(|&head| self.is_nullable(head));
            let first = nullable.map_or(Some(used), |head| self.version(draft, head));
            if let Some(first) = first {
                draft.spend(body.uses.len() + from - position)?;
                let uses = [&body.uses[..from], &[first], &body.uses[position + 1..]].concat();
                bodies.push(body.with(uses));
            }
            if nullable.is_none() {
                break;
            }
        }
        Ok(bodies)
    }

    /// The rules that were added since the analysis are versions, and so not nullable.
    fn is_nullable(&self, head: Nonterminal) -> bool {
        self.nullable.get(head) == Some(&true)
    }

    fn version(&mut self, draft: &mut Draft, head: Nonterminal) -> Option<Use> {
        // Even where it leaves no trace, the rule's ε is taken in place of its use.
        draft.copy(head);
        let add = || {
            self.pending.push(head);
            draft.add(head, Purpose::NonEmpty)
        };
        self.has_tokens[head].then(|| (*self.versions.entry(head).or_insert_with(add)).into())
    }
}

fn has_tokens(grammar: &Grammar) -> IndexVec<Nonterminal, bool> {
    let productive = sets::productive(grammar, |_, _| false);
    let is_productive = |symbol: &Symbol| symbol.nonterminal().is_none_or(|used| productive[used]);
    let grammar =
        grammar.restricted(|production| grammar.body(production).iter().all(is_productive));
    let uses = grammar.uses();
    let has_terminal =
        |&production: &_| grammar.body(production).iter().any(|symbol| symbol.terminal().is_some());
    let mut found: Vec<_> = grammar.productions().filter(has_terminal).collect();
    let mut has_tokens = grammar.for_each_nonterminal(false);
    while let Some(production) = found.pop() {
        let head = grammar.head(production);
        if !std::mem::replace(&mut has_tokens[head], true) {
            found.extend(uses[head].iter().map(|&(user, _)| user));
        }
    }
    has_tokens
}
