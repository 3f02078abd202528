//! Building the rules that are asked for, depth first and from left to right.

use smol_str::{SmolStr, format_smolstr};
use text_size::TextRange;

use super::document::{Definition, Kind, Skipped};
use super::props::{Bearer, Props};
use super::templates::Arguments;
use super::{Instance, Lowering, Role};
use crate::code::Code;
use crate::formats::lezer::expr::{self, Expr, ExprKind, Rule, Word};
use crate::grammar::{
    Alternative, Element, ElementKind, Fork, Marker, Node, NodeInfo, Nonterminal, Origin, Repeat,
    Skip, SkipSet, Symbol,
};

const NO_SKIP: SkipSet = SkipSet::from_raw_unchecked(0);

/// Where the name of an instance is cut short, in characters.
const LONGEST_NAME: usize = 60;

pub fn spelled(expr: impl std::fmt::Display) -> SmolStr {
    let whole = expr.to_string();
    match whole.char_indices().nth(LONGEST_NAME) {
        Some((end, _)) => format_smolstr!("{}…", &whole[..end]),
        None => whole.into(),
    }
}

/// The rule that is being built.
struct Building {
    owner: Nonterminal,
    /// The nonterminals that it uses, in order.
    calls: Vec<Nonterminal>,
}

impl Lowering<'_> {
    pub(super) fn build_all(&mut self) {
        let definitions = || self.document.definitions.iter().enumerate();
        self.declare_tokens();
        for root in self.declare_skip_sets() {
            self.build(root);
        }
        for (index, Definition { rule, kind, .. }) in definitions() {
            let Kind::Top(scope) = *kind else { continue };
            let props = self.props(&rule.props, Bearer::Top, Some(&rule.name.text));
            let top = self.add(
                &rule.name,
                Role::Top,
                props,
                rule.body.clone(),
                Some(self.skip_of(scope)),
            );
            (self.is_used[index], self.first_symbols[index]) = (true, Some(top.into()));
            self.tops.push(top);
            self.build(top);
        }
        self.specialize_externals();
        for (index, Definition { rule, kind, .. }) in definitions() {
            let is_exported = rule.props.iter().any(|prop| prop.name.text == "@export");
            if matches!(kind, Kind::Rule(_))
                && is_exported
                && rule.parameters.is_empty()
                && !self.is_used[index]
            {
                let name =
                    Expr::new(ExprKind::Name(rule.name.clone()), Vec::new(), rule.name.place.0);
                self.named(&rule.name, &name)
                    .nonterminal()
                    .into_iter()
                    .for_each(|it| self.build(it));
                self.is_used[index] = rule.body.is_empty();
            }
        }
    }

    /// Equal expressions are one set. Returns the nonterminals that stand for them.
    fn declare_skip_sets(&mut self) -> Vec<Nonterminal> {
        self.lexicon.skip_sets.push(Skip { spelling: "@skip {}".into(), ..Skip::default() });
        let document = self.document;
        let (mut known, mut roots) = (rustc_hash::FxHashMap::default(), Vec::new());
        let mut declare = |this: &mut Self, Skipped { keyword, expr }: &Skipped| {
            let inside =
                if expr.is_empty() { String::new() } else { format!(" {} ", spelled(expr)) };
            let name =
                Word { text: format_smolstr!("@skip {{{inside}}}"), place: expr::Place(*keyword) };
            let root = this.add(&name, Role::Skip, Props::default(), expr.clone(), Some(NO_SKIP));
            roots.push(root);
            this.lexicon.skip_sets.push(Skip {
                spelling: name.text,
                root: Some(root),
                ..Skip::default()
            })
        };
        if let Some(main) = &document.skip {
            self.main_skip = declare(self, main);
            known.insert(&main.expr, self.main_skip);
        }
        for scope in &document.scopes {
            let new = || if scope.expr.is_empty() { NO_SKIP } else { declare(self, scope) };
            let set = *known.entry(&scope.expr).or_insert_with(new);
            self.scope_skips.push(set);
        }
        roots
    }

    fn skip_of(&self, scope: Option<usize>) -> SkipSet {
        scope.map_or(self.main_skip, |scope| self.scope_skips[scope])
    }

    fn add(
        &mut self,
        name: &Word,
        role: Role,
        props: Props,
        body: Expr,
        skip: Option<SkipSet>,
    ) -> Nonterminal {
        let (spelling, head) = (name.text.clone(), name.place.0);
        self.instances.push(Instance {
            spelling,
            head,
            role,
            props,
            body: Some(body),
            skip,
            alternatives: Vec::new(),
        })
    }

    /// Builds a nonterminal and all that it leads to.
    fn build(&mut self, root: Nonterminal) {
        let mut path = Vec::from_iter(self.enter(root, NO_SKIP));
        while let Some((current, skip, calls)) = path.last_mut().filter(|_| !self.is_past_limit) {
            match calls.next() {
                Some(callee) => {
                    let skip = *skip;
                    path.extend(self.enter(callee, skip));
                }
                None => {
                    self.finished.push(*current);
                    path.pop();
                }
            }
        }
    }

    /// Lowers a body, unless that has been done. Returns its skip set and the nonterminals that it uses.
    fn enter(
        &mut self,
        current: Nonterminal,
        users_skip: SkipSet,
    ) -> Option<(Nonterminal, SkipSet, std::vec::IntoIter<Nonterminal>)> {
        let instance = &mut self.instances[current];
        let (body, skip) = (instance.body.take()?, *instance.skip.get_or_insert(users_skip));
        let parent = if let Role::Repeat(group) = instance.role { Some(group) } else { None };
        let owner = parent.map_or(current, |group| self.nodes[group].owner);
        let mut building = Building { owner, calls: Vec::new() };
        self.instances[current].alternatives = self.alternatives(&body, parent, &mut building);
        Some((current, skip, building.calls.into_iter()))
    }

    fn node(&mut self, range: TextRange, parent: Option<Node>, building: &Building) -> Node {
        self.nodes.push(NodeInfo { range, parent, owner: building.owner, is_implied: false })
    }

    fn alternatives(
        &mut self,
        expr: &Expr,
        parent: Option<Node>,
        building: &mut Building,
    ) -> Vec<Alternative> {
        let alternative = |side: &Expr| {
            let node = self.node(side.place.0, parent, building);
            let parts = match &side.kind {
                ExprKind::Sequence(markers) => {
                    self.mark(node, markers);
                    &side.parts[..]
                }
                _ => std::slice::from_ref(side),
            };
            let elements = parts.iter().map(|part| self.element(part, node, building)).collect();
            Alternative { elements, prec: None, origin: Origin(Some(node)) }
        };
        expr.alternatives().iter().map(alternative).collect()
    }

    fn element(&mut self, expr: &Expr, parent: Node, building: &mut Building) -> Element {
        let node = self.node(expr.place.0, Some(parent), building);
        let origin = Origin(Some(node));
        let kind = match (&expr.kind, &expr.parts[..]) {
            (ExprKind::Choice | ExprKind::Sequence(_), _) => {
                ElementKind::Group(Repeat::Once, self.alternatives(expr, Some(node), building))
            }
            (ExprKind::Repeat(Repeat::Optional), [operand]) => ElementKind::Group(
                Repeat::Optional,
                self.alternatives(operand, Some(node), building),
            ),
            (&ExprKind::Repeat(repeat), [operand]) => {
                let list = self.repeat(operand, node);
                building.calls.push(list);
                let elements = vec![Element { kind: ElementKind::Symbol(list.into()), origin }];
                ElementKind::Group(repeat, vec![Alternative { elements, prec: None, origin }])
            }
            _ => {
                let symbol = self.symbol(expr);
                building.calls.extend(symbol.nonterminal());
                ElementKind::Symbol(symbol)
            }
        };
        Element { kind, origin }
    }

    /// One nonterminal serves all repetitions of equal operands.
    fn repeat(&mut self, operand: &Expr, group: Node) -> Nonterminal {
        self.repeats.get(operand).copied().unwrap_or_else(|| {
            let range = self.nodes[group].range;
            let whole =
                Expr::new(ExprKind::Repeat(Repeat::OneOrMore), vec![operand.clone()], range);
            let name = Word { text: spelled(&whole), place: whole.place };
            let list =
                self.add(&name, Role::Repeat(group), Props::default(), operand.clone(), None);
            self.repeats.insert(operand.clone(), list);
            list
        })
    }

    pub(super) fn symbol(&mut self, expr: &Expr) -> Symbol {
        match (&expr.kind, &expr.parts[..]) {
            (ExprKind::Name(name), _) => self.named(name, expr),
            (ExprKind::Literal(text), _) => self.literal(text, expr).into(),
            (ExprKind::Specialize { props, extends }, [base, texts]) => {
                self.specialize(base, texts, props, *extends, expr.place.0).into()
            }
            (ExprKind::Inline(name, props), [body]) => {
                let props = self.props(props, Bearer::InlineRule, Some(&name.text));
                self.check_export(&props, name, "an inline rule");
                let text = props
                    .node
                    .clone()
                    .filter(|_| name.text == "_anon")
                    .unwrap_or(name.text.clone());
                self.add(&Word { text, place: name.place }, Role::Rule, props, body.clone(), None)
                    .into()
            }
            _ => {
                let message = "characters can be matched only by a token; define one in `@tokens`, and use its name";
                self.notes.add(Code::InvalidDeclaration, expr.place.0, message);
                self.stand_in(expr).into()
            }
        }
    }

    fn check_export(&mut self, props: &Props, name: &Word, what: &str) {
        if props.exported.is_some() {
            self.notes.add(
                Code::DoubtfulDeclaration,
                name.place.0,
                format!("`@export` has no effect on {what}"),
            );
        }
    }

    fn named(&mut self, name: &Word, used: &Expr) -> Symbol {
        let document = self.document;
        let found = document.find(name).filter(|(_, it)| !matches!(it.kind, Kind::Top(_)));
        let Some((index, definition @ Definition { rule, kind, .. })) = found else {
            self.note_undefined(name, "is not defined", |it| !matches!(it.kind, Kind::Top(_)));
            return self.stand_in(used).into();
        };
        self.is_used[index] = true;
        let Some(arguments) = self.arguments(rule, used) else { return self.stand_in(used).into() };
        if let Some(&known) = self.symbols.get(used) {
            return known;
        }
        let symbol = match *kind {
            Kind::Rule(scope) => self.instance(rule, used, arguments, scope).into(),
            _ => self.token(definition, used, arguments).into(),
        };
        self.first_symbols[index].get_or_insert(symbol);
        self.symbols.insert(used.clone(), symbol);
        symbol
    }

    /// `fits` tells the definitions that could stand there.
    pub(super) fn note_undefined(
        &mut self,
        name: &Word,
        fault: &str,
        fits: impl Fn(&Definition) -> bool,
    ) {
        let (document, text) = (self.document, &name.text);
        let message = match document.find(name).map(|(_, it)| it.kind) {
            None => format!("`{text}` {fault}"),
            Some(Kind::Top(_)) => format!("`{text}` is a `@top` rule, which no other can use"),
            Some(_) => {
                format!("a token can use only the rules of a block of tokens, and `{text}` is none")
            }
        };
        let known =
            document.definitions.iter().filter(|it| fits(it)).map(|it| it.rule.name.text.as_str());
        self.notes.unknown(Code::UndefinedSymbol, name, message, known);
    }

    fn instance(
        &mut self,
        rule: &Rule,
        used: &Expr,
        arguments: Arguments,
        scope: Option<usize>,
    ) -> Nonterminal {
        let written = self.substitute_in(&rule.props, arguments);
        let mut props = self.props(&written, Bearer::Rule, Some(&rule.name.text));
        if rule.parameters.is_empty() {
            self.export(&props, &rule.name.text, self.instances.next_idx().into());
        } else {
            self.check_export(&props, &rule.name, "a template");
            props.exported = None;
        }
        let body = self.instantiate(rule, arguments).unwrap_or_else(|| Expr::empty(used.place.0));
        let name = Word { text: spelled(used), place: rule.name.place };
        self.add(&name, Role::Rule, props, body, Some(self.skip_of(scope)))
    }

    /// Code can name a node, and what is marked `@export`.
    pub(super) fn export(&mut self, props: &Props, name: &SmolStr, symbol: Symbol) {
        let name = props.exported.as_ref().or(props.node.as_ref().and(Some(name)));
        self.exported.extend(name.map(|name| (name.clone(), symbol)));
    }

    /// A level also stands at the end of its sequence, where its associativity makes it a little higher or lower.
    fn mark(&mut self, node: Node, written: &[Vec<expr::Marker>]) {
        if written.iter().all(Vec::is_empty) {
            return;
        }
        let (mut markers, last) = (vec![Marker::default(); written.len()], written.len() - 1);
        for (position, here) in written.iter().enumerate() {
            for written in here {
                let (marker, at_end) = self.marker(written);
                markers[position].join(&marker);
                if position < last {
                    markers[last].level = markers[last].level.max(at_end);
                }
            }
        }
        self.markers.insert(node, markers);
    }

    fn marker(&mut self, expr::Marker { name, is_fork }: &expr::Marker) -> (Marker, u32) {
        if *is_fork {
            let next = Fork::new(self.forks.len());
            let fork = *self.forks.entry(name.text.clone()).or_insert(next);
            return (Marker { forks: vec![fork], ..Marker::default() }, 0);
        }
        let levels = &self.document.levels;
        let Some(index) = levels.iter().position(|(level, _)| level == name) else {
            let message = format!("`@precedence` does not declare `{}`", name.text);
            self.notes.unknown(
                Code::UndefinedSymbol,
                name,
                message,
                levels.iter().map(|it| it.0.text.as_str()),
            );
            return Default::default();
        };
        let rank = (levels.len() - index) as u32;
        let level = 4 * rank;
        let at_end = match levels[index].1.as_ref().map(|kind| kind.text.as_str()) {
            Some("@cut") => return (Marker { cut: rank, ..Marker::default() }, 0),
            Some("@left") => level + 1,
            Some("@right") => level - 1,
            _ => level,
        };
        (Marker { level, ..Marker::default() }, at_end)
    }
}
