//! From a draft back to a rule set: rules become EBNF groups again where they can.

use index_vec::{IndexVec, index_vec};

use super::{Body, Draft, Kind, Purpose, Rewritten, Use};
use crate::grammar::{Alternative, Element, ElementKind, Nonterminal, Origin, Repeat, Symbol};
use crate::limits;

/// New groups nest no deeper than this, to stay readable.
const DEEPEST_NEW_GROUP: usize = 4;
/// A group with more symbols is not written out twice.
const LARGEST_COPIED_GROUP: usize = 12;
/// A written group that is used more often counts as a new one, so that copies cannot outgrow the limit.
const MOST_COPIES: usize = 8;

/// What stands in the place of a nonterminal.
#[derive(Clone)]
enum Folded {
    Named(Nonterminal),
    Written(Element),
    Group(Vec<Alternative>),
}

struct Folding<'a> {
    draft: &'a Draft<'a>,
    folded: IndexVec<Nonterminal, Folded>,
}

impl Draft<'_> {
    pub(super) fn fold(&self) -> Rewritten {
        let counts = self.use_counts();
        let mut folding =
            Folding { draft: self, folded: self.heads().map(Folded::Named).collect() };
        let mut rules = index_vec![Vec::new(); self.count()];
        let order = self.inner_first(|head, body| {
            let round = &body.uses[..body.uses.len() - usize::from(body.last() == Some(head))];
            let inner = round.iter().filter_map(|used| used.symbol.nonterminal());
            inner.filter(|&inner| self.may_be_group(inner)).collect()
        });
        for (head, is_recursive) in order.into_iter().filter(|&(head, _)| !self.is_gone(head)) {
            let is_changed = self.rules[head].is_changed;
            match self.kind(head) {
                Kind::Written if !is_changed => rules[head] = self.base.rules[head].clone(),
                Kind::Group { element: Some(element), .. }
                    if !is_changed && counts[head] <= MOST_COPIES =>
                {
                    folding.folded[head] = Folded::Written(element.clone());
                }
                _ if !self.may_be_group(head) => rules[head] = folding.choice(&self.bodies(head)),
                kind => {
                    let choice = folding.with_loop(head);
                    let (size, depth) = measure(&choice);
                    let is_new = matches!(kind, Kind::New(_));
                    let own =
                        self.bodies(head).iter().filter(|body| body.last() == Some(head)).count();
                    if is_recursive
                        || depth >= if is_new { DEEPEST_NEW_GROUP } else { limits::NESTING }
                        || (counts[head] - own > 1 && size > LARGEST_COPIED_GROUP)
                    {
                        rules[head] = choice;
                    } else {
                        folding.folded[head] = Folded::Group(choice);
                    }
                }
            }
        }
        self.renumbered(rules)
    }

    fn may_be_group(&self, head: Nonterminal) -> bool {
        use Purpose::*;
        match self.kind(head) {
            Kind::Group { .. } => true,
            Kind::New(Tail | Rest | NonEmpty | Choice) => self.target.has_groups,
            Kind::New(_) | Kind::Written => false,
        }
    }

    /// Closes the gaps that groups and unused rules leave among the new nonterminals.
    fn renumbered(&self, mut rules: IndexVec<Nonterminal, Vec<Alternative>>) -> Rewritten {
        let written = self.base.rules.len();
        let mut numbers: IndexVec<Nonterminal, Nonterminal> = self.heads().collect();
        let (mut added, mut drafted) = (Vec::new(), Vec::new());
        for head in self.heads().skip(written) {
            if !rules[head].is_empty() {
                let number = Nonterminal::new(written + added.len());
                let purpose = if let Kind::New(purpose) = self.kind(head) {
                    purpose
                } else {
                    Purpose::Choice
                };
                added.push((number, self.owner(head), purpose));
                drafted.push(head);
                numbers[head] = number;
                rules.swap(head, number);
            }
        }
        rules.truncate(written + added.len());
        rules.iter_mut().for_each(|choice| renumber(choice, &numbers));
        let copied = self.base.rules.indices().filter(|&head| self.rules[head].is_copied);
        let inlined = self.rules.iter_enumerated().filter(|(_, rule)| rule.is_changed).flat_map(
            |(head, rule)| {
                let head = numbers[head];
                rule.bodies
                    .iter()
                    .enumerate()
                    .filter_map(move |(index, body)| Some(((head, index), body.term.clone()?)))
            },
        );
        let (terms, merged) = (inlined.collect(), self.merged.clone());
        Rewritten {
            rules: self.rule_set(rules),
            added,
            copied: copied.collect(),
            drafted,
            terms,
            merged,
        }
    }
}

impl Folding<'_> {
    /// `H → α H | β` is `α* β`.
    fn with_loop(&self, head: Nonterminal) -> Vec<Alternative> {
        let (mut rounds, exits): (Vec<Body>, Vec<Body>) =
            self.draft.bodies(head).iter().cloned().partition(|body| body.last() == Some(head));
        if rounds.is_empty() || exits.is_empty() {
            return self.choice(&self.draft.bodies(head));
        }
        rounds.iter_mut().for_each(|round| _ = round.uses.pop());
        let mut whole = Alternative::default();
        whole.elements.push(group(Repeat::ZeroOrMore, self.choice(&rounds)));
        self.append_choice(&mut whole, self.choice(&exits));
        vec![whole]
    }

    fn choice(&self, bodies: &[Body]) -> Vec<Alternative> {
        let mut choice = Vec::new();
        for body in bodies {
            match body.unit().map(|used| &self.folded[used]) {
                // A group that is a whole alternative needs no brackets.
                Some(Folded::Group(inner)) if inner.len() > 1 => {
                    choice.extend(inner.iter().cloned())
                }
                _ => choice.push(self.alternative(body)),
            }
        }
        choice
    }

    fn alternative(&self, body: &Body) -> Alternative {
        let mut whole = Alternative { elements: Vec::new(), prec: body.prec, origin: body.origin };
        for &Use { symbol, origin } in &body.uses {
            let plain = |symbol| Element { kind: ElementKind::Symbol(symbol), origin };
            match symbol.nonterminal().map(|used| &self.folded[used]) {
                None => whole.elements.push(plain(symbol)),
                Some(Folded::Named(head)) => whole.elements.push(plain((*head).into())),
                Some(Folded::Written(element)) => whole.elements.push(element.clone()),
                Some(Folded::Group(choice)) => self.append_choice(&mut whole, choice.clone()),
            }
        }
        whole
    }

    fn append_choice(&self, whole: &mut Alternative, mut choice: Vec<Alternative>) {
        if choice.iter().all(|alternative| alternative.elements.is_empty()) {
            return;
        }
        if choice.len() == 1 {
            let only = choice.remove(0);
            whole.prec = whole.prec.or(only.prec);
            return only.elements.into_iter().for_each(|element| self.append(whole, element));
        }
        let has_empty = choice.iter().any(|alternative| alternative.elements.is_empty());
        choice.retain(|alternative| !alternative.elements.is_empty());
        whole.elements.push(group(if has_empty { Repeat::Optional } else { Repeat::Once }, choice));
    }

    /// Appends an element, and makes `x+` of `x` and a new `x*`.
    fn append(&self, whole: &mut Alternative, mut element: Element) {
        if let ElementKind::Group(repeat @ Repeat::ZeroOrMore, rounds) = &mut element.kind
            && self.draft.target.has_plus
            && element.origin.0.is_none()
        {
            let once = match &rounds[..] {
                [only] => only.elements.clone(),
                _ => vec![group(Repeat::Once, rounds.clone())],
            };
            if !once.is_empty() && whole.elements.ends_with(&once) {
                whole.elements.truncate(whole.elements.len() - once.len());
                *repeat = Repeat::OneOrMore;
            }
        }
        whole.elements.push(element);
    }
}

/// A new group. One directly in another is merged with it: `(x+)?` is `x*`.
fn group(repeat: Repeat, mut choice: Vec<Alternative>) -> Element {
    if let [Alternative { elements, prec: None, .. }] = &mut choice[..]
        && let [Element { kind: ElementKind::Group(inner, alternatives), .. }] = &mut elements[..]
    {
        let merged = match (repeat, *inner) {
            (Repeat::Once, other) | (other, Repeat::Once) => other,
            (outer, inner) if outer == inner => outer,
            _ => Repeat::ZeroOrMore,
        };
        return group(merged, std::mem::take(alternatives));
    }
    Element { kind: ElementKind::Group(repeat, choice), origin: Origin(None) }
}

/// How many symbols a choice has, and how deep its groups nest.
fn measure(choice: &[Alternative]) -> (usize, usize) {
    let elements = choice.iter().flat_map(|alternative| &alternative.elements);
    elements.fold((0, 0), |(size, depth), element| match &element.kind {
        ElementKind::Symbol(_) => (size + 1, depth),
        ElementKind::Group(_, inner) => {
            let (inner_size, inner_depth) = measure(inner);
            (size + inner_size.max(1), depth.max(inner_depth + 1))
        }
    })
}

fn renumber(choice: &mut [Alternative], numbers: &IndexVec<Nonterminal, Nonterminal>) {
    for element in choice.iter_mut().flat_map(|alternative| &mut alternative.elements) {
        match &mut element.kind {
            ElementKind::Symbol(Symbol::Nonterminal(used)) => *used = numbers[*used],
            ElementKind::Symbol(Symbol::Terminal(_)) => {}
            ElementKind::Group(_, inner) => renumber(inner, numbers),
        }
    }
}
