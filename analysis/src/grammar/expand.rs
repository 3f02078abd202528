//! From EBNF to plain productions, in the way that adds the fewest conflicts for each kind of parser.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};

use super::productions::{Header, Productions};
use super::{
    Alternative, ElementKind, Grammar, Nonterminal, NonterminalInfo, NonterminalKind, Origin,
    Repeat, RuleSet, Symbol, Symbols, Terminal,
};
use crate::limits;

impl RuleSet {
    /// The order in which conflicts are resolved: that of the text, also where a head is repeated,
    /// but with each mid-rule action before its alternative.
    fn in_order(&self) -> impl Iterator<Item = (Nonterminal, &Alternative)> {
        let all = self
            .rules
            .iter_enumerated()
            .flat_map(|(head, all)| all.iter().map(move |one| (head, one)));
        let mut around_action = FxHashMap::default();
        let has_actions = self.symbols.written().count() < self.rules.len();
        for (_, alternative) in all.clone().filter(|_| has_actions) {
            for element in &alternative.elements {
                if let ElementKind::Symbol(Symbol::Nonterminal(inner)) = element.kind
                    && !self.symbols.is_written(inner)
                {
                    around_action.insert(inner, alternative.origin);
                }
            }
        }
        all.sorted_by_cached_key(|(head, one)| {
            let around = around_action.get(head);
            (around.unwrap_or(&one.origin).0, around.is_none(), one.origin.0)
        })
    }

    /// For LL analysis: each group is a helper with its own decision, and a repetition recurses on the right.
    pub fn expand_top_down(&self) -> Grammar {
        Expansion::new(self)
            .run(|expansion, owner, alternative| [expansion.with_helpers(owner, alternative)])
    }

    /// For LR analysis: options and groups are multiplied out, and equal repetitions share a left-recursive list.
    pub fn expand_bottom_up(&self) -> Grammar {
        Expansion::new(self).run(Expansion::multiplied_out)
    }
}

/// The body of a production to be.
#[derive(Clone, Default)]
struct Body {
    symbols: Vec<(Symbol, Origin)>,
    prec: Option<Terminal>,
    origin: Origin,
}

impl Body {
    fn of(alternative: &Alternative) -> Self {
        let symbols = Vec::with_capacity(alternative.elements.len());
        Self { symbols, prec: alternative.prec, origin: alternative.origin }
    }

    fn empty(origin: Origin) -> Self {
        Self { origin, ..Self::default() }
    }

    fn then(mut self, symbol: impl Into<Symbol>, origin: Origin) -> Self {
        self.symbols.push((symbol.into(), origin));
        self
    }

    fn followed_by(&self, other: &Self) -> Self {
        let symbols = [&self.symbols[..], &other.symbols].concat();
        Self { symbols, prec: self.prec.or(other.prec), origin: self.origin }
    }
}

struct Expansion<'a> {
    rules: &'a RuleSet,
    symbols: Symbols,
    /// All names so far. It is filled for the first helper, since plain BNF has none.
    names: FxHashSet<SmolStr>,
    helper_productions: Vec<(Nonterminal, Body)>,
    lists: FxHashMap<&'a [Alternative], Nonterminal>,
    /// How many more symbols multiplying out may write.
    allowance: usize,
}

impl<'a> Expansion<'a> {
    fn new(rules: &'a RuleSet) -> Self {
        let symbols = rules.symbols.clone();
        Self {
            rules,
            names: FxHashSet::default(),
            symbols,
            helper_productions: Vec::new(),
            lists: FxHashMap::default(),
            allowance: limits::MULTIPLIED_OUT_SYMBOLS,
        }
    }

    fn run<B: IntoIterator<Item = Body>>(
        mut self,
        expand: impl Fn(&mut Self, Nonterminal, &'a Alternative) -> B,
    ) -> Grammar {
        let rules = self.rules;
        let mut productions = Productions::default();
        let mut add = |head: Nonterminal, Body { symbols, prec, origin }: Body| {
            let last_terminal = symbols.iter().rev().find_map(|(symbol, _)| symbol.terminal());
            let prec = prec.or(last_terminal.filter(|_| rules.default_precedence));
            productions.push(Header { head, prec, origin }, symbols);
        };
        let goal = self.goal();
        for start in rules.starts() {
            add(goal, Body::default().then(start, Origin(None)).then(Terminal::END, Origin(None)));
        }
        for (head, alternative) in rules.in_order() {
            expand(&mut self, head, alternative).into_iter().for_each(|body| add(head, body));
        }
        self.helper_productions.into_iter().for_each(|(head, body)| add(head, body));
        let mut grammar = Grammar::new(self.symbols, rules.start, productions);
        grammar.keeps_unreachable_states = rules.keeps_unreachable_states;
        grammar
    }

    fn goal(&mut self) -> Nonterminal {
        let mut name = format_smolstr!("{}'", self.symbols.name(self.rules.start));
        let symbols = &self.symbols;
        let primed = symbols.all().map(|it| symbols.name(it)).filter(|it| it.starts_with(&*name));
        let primed: FxHashSet<&str> = primed.collect();
        while primed.contains(&*name) {
            name = format_smolstr!("{name}'");
        }
        self.symbols.nonterminals.push(NonterminalInfo {
            spelling: name.clone(),
            name,
            kind: NonterminalKind::Goal,
        })
    }

    fn helper(
        &mut self,
        owner: Nonterminal,
        repeat: Repeat,
        group: &[Alternative],
        origin: Origin,
    ) -> Nonterminal {
        if self.names.is_empty() {
            let written = &self.rules.symbols;
            self.names.extend(written.all().map(|symbol| written.name(symbol).into()));
        }
        let spelling = SmolStr::from(self.symbols.spell_group(repeat, group));
        let mut name = spelling.clone();
        while !self.names.insert(name.clone()) {
            name = format_smolstr!("{spelling}#{}", self.names.len() + name.len());
        }
        let kind = NonterminalKind::Helper { owner, repeat, origin };
        self.symbols.nonterminals.push(NonterminalInfo { name, spelling, kind })
    }

    fn define(&mut self, helper: Nonterminal, bodies: impl IntoIterator<Item = Body>) {
        self.helper_productions.extend(bodies.into_iter().map(|body| (helper, body)));
    }

    fn with_helpers(&mut self, owner: Nonterminal, alternative: &Alternative) -> Body {
        alternative.elements.iter().fold(Body::of(alternative), |body, element| {
            match &element.kind {
                ElementKind::Symbol(symbol) => body.then(*symbol, element.origin),
                ElementKind::Group(repeat, group) => {
                    body.then(self.decision(owner, *repeat, group, element.origin), element.origin)
                }
            }
        })
    }

    /// The helper in which a predictive parser decides how to go through a group.
    fn decision(
        &mut self,
        owner: Nonterminal,
        repeat: Repeat,
        group: &[Alternative],
        origin: Origin,
    ) -> Nonterminal {
        let helper = self.helper(owner, repeat, group, origin);
        let bodies: Vec<Body> =
            group.iter().map(|alternative| self.with_helpers(owner, alternative)).collect();
        let way_out = [Body::empty(origin)];
        match repeat {
            Repeat::Once => self.define(helper, bodies),
            Repeat::Optional => self.define(helper, bodies.into_iter().chain(way_out)),
            Repeat::ZeroOrMore => self.define(
                helper,
                bodies.into_iter().map(|body| body.then(helper, origin)).chain(way_out),
            ),
            Repeat::OneOrMore => {
                // The first round and the others share `once`, so that a conflict in it is found once.
                let once = self.helper(owner, Repeat::Once, group, origin);
                let more = self.helper(owner, Repeat::ZeroOrMore, group, origin);
                let round = Body::empty(origin).then(once, origin).then(more, origin);
                self.define(once, bodies);
                self.define(helper, [round.clone()]);
                self.define(more, [round].into_iter().chain(way_out));
            }
        }
        helper
    }

    fn multiplied_out(&mut self, owner: Nonterminal, alternative: &'a Alternative) -> Vec<Body> {
        let mut bodies = vec![Body::of(alternative)];
        for (position, element) in alternative.elements.iter().enumerate() {
            let symbol = match &element.kind {
                ElementKind::Symbol(symbol) => *symbol,
                ElementKind::Group(repeat, group) => {
                    let choices = self.choices(owner, *repeat, group, element.origin);
                    if self.affords(&bodies, &choices, alternative.elements.len() - position) {
                        bodies = multiply(bodies, &choices);
                        continue;
                    }
                    let helper = self.helper(owner, *repeat, group, element.origin);
                    self.define(helper, choices);
                    helper.into()
                }
            };
            bodies.iter_mut().for_each(|body| body.symbols.push((symbol, element.origin)));
        }
        bodies
    }

    /// What can stand in the place of a group.
    fn choices(
        &mut self,
        owner: Nonterminal,
        repeat: Repeat,
        group: &'a [Alternative],
        origin: Origin,
    ) -> Vec<Body> {
        let mut choices = match repeat {
            Repeat::Once | Repeat::Optional => group
                .iter()
                .flat_map(|alternative| self.multiplied_out(owner, alternative))
                .collect(),
            Repeat::ZeroOrMore | Repeat::OneOrMore => {
                vec![Body::empty(origin).then(self.list(owner, group, origin), origin)]
            }
        };
        if matches!(repeat, Repeat::Optional | Repeat::ZeroOrMore) {
            choices.push(Body::empty(origin));
        }
        choices
    }

    /// `L → x | L x`.
    fn list(
        &mut self,
        owner: Nonterminal,
        group: &'a [Alternative],
        origin: Origin,
    ) -> Nonterminal {
        if let Some(&list) = self.lists.get(group) {
            return list;
        }
        let list = self.helper(owner, Repeat::OneOrMore, group, origin);
        self.lists.insert(group, list);
        for round in self.choices(owner, Repeat::Once, group, origin) {
            let another = Body::empty(round.origin).then(list, origin).followed_by(&round);
            self.define(list, [round, another]);
        }
        list
    }

    /// Whether the product is within the limits. If so, it is charged with `rest` more symbols in each body.
    fn affords(&mut self, bodies: &[Body], choices: &[Body], rest: usize) -> bool {
        let size = |bodies: &[Body]| bodies.iter().map(|body| body.symbols.len()).sum::<usize>();
        let count = bodies.len() * choices.len();
        let copies = (choices.len().saturating_sub(1)) * (size(bodies) + bodies.len() * rest)
            + (bodies.len().saturating_sub(1)) * size(choices);
        let affordable =
            (count <= limits::MULTIPLIED_OUT || choices.len() == 1) && copies <= self.allowance;
        if affordable {
            self.allowance -= copies;
        }
        affordable
    }
}

fn multiply(mut bodies: Vec<Body>, choices: &[Body]) -> Vec<Body> {
    // Appending in place keeps a long row of groups with one choice each linear.
    if let [only] = choices {
        for body in &mut bodies {
            body.symbols.extend(&only.symbols);
            body.prec = body.prec.or(only.prec);
        }
        return bodies;
    }
    bodies
        .iter()
        .cartesian_product(choices)
        .map(|(body, choice)| body.followed_by(choice))
        .collect()
}
