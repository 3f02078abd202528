//! From a syntax tree to a rule set and its source map.

mod alphabet;
mod counts;
mod declarations;
mod exceptions;
mod names;
mod naming;
mod relocate;
mod start;

use index_vec::{IndexVec, index_vec};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::format_smolstr;
use text_size::TextRange;

use self::names::Names;
pub use self::naming::{BuiltIn, Naming};
pub use self::relocate::relocate;
use super::source_map::NodeInfo;
use super::{
    Alternative, Element, ElementKind, Node, Nonterminal, NonterminalInfo, NonterminalKind,
    Occurrence, Origin, Repeat, Role, RuleSet, SourceMap, Symbol, Terminal,
};
use crate::char_set::CharSet;
use crate::code::Code;
use crate::limits;
use crate::rows::Rows;
use crate::syntax::{self, DirectiveKind, Form, Name, Note, Placed, Span, SyntaxTree};

/// The rule set is `None` for a file without rules. `start` applies where the file has no `%start`.
pub fn lower(
    tree: &SyntaxTree,
    naming: &Naming,
    start: Option<&str>,
) -> (Option<RuleSet>, SourceMap) {
    match naming.lower {
        Some(lower) => lower(tree, start),
        None => lower_items(tree, &tree.items, naming, start),
    }
}

fn lower_items(
    tree: &SyntaxTree,
    items: &[Placed],
    naming: &Naming,
    start: Option<&str>,
) -> (Option<RuleSet>, SourceMap) {
    let mut lowering = Lowering {
        tree,
        items,
        naming,
        names: Names::new(naming.ignores_case),
        map: SourceMap::default(),
        rules: IndexVec::new(),
        starts: Vec::new(),
        default_precedence: true,
        needs_declarations: naming.needs_declarations,
        allowance: limits::COUNTED_ELEMENTS,
        sets_of_rules: FxHashMap::default(),
        in_exceptions: Vec::new(),
    };
    // About every other token is a name, and room that stays unused costs next to nothing.
    let tokens = items.iter().map(|item| item.item.tokens.len()).sum::<usize>();
    lowering.map.nodes.reserve(tokens / 2);
    lowering.map.occurrences.reserve(tokens / 2);
    let heads = lowering.define_heads();
    lowering.read_declarations();
    for &(head, index) in &heads {
        lowering.rule(head, &items[index]);
    }
    lowering.excuse_precs();
    lowering.read_mentions();
    let chosen = heads.first().and_then(|_| lowering.choose_start(start));
    if !lowering.names.split_alphabet() {
        let message = "too many sets of characters overlap, so they are taken not to".to_owned();
        lowering.note(Code::Limit, TextRange::default(), message);
    }
    let Lowering { names, mut map, rules, starts, default_precedence, in_exceptions, .. } =
        lowering;
    map.occurrences.sort_by_key(|occurrence| occurrence.range.start());
    let Some(&(first, index)) = heads.first() else { return (None, map) };
    let (symbols, start) = (names.finish(), chosen.unwrap_or(first));
    let other_starts = starts.into_iter().unique().skip(1).collect();
    let keeps_unreachable_states = (items.iter().filter_map(Placed::with_directive))
        .any(|(_, directive)| directive.kind == DirectiveKind::KeepUnreachableStates);
    let mut rules = RuleSet {
        symbols,
        rules,
        start,
        other_starts,
        keeps_unreachable_states,
        default_precedence,
        in_exceptions,
        compiled: None,
    };
    // A first rule that is still being typed reaches little, too.
    if chosen.is_none() && !naming.starts_at_first_rule && !items[index].has_errors() {
        map.guessed_start = start::better_start(&rules);
        rules.start = map.guessed_start.map_or(first, |guess| guess.start);
    }
    (Some(rules), map)
}

struct Lowering<'a> {
    tree: &'a SyntaxTree,
    items: &'a [Placed],
    naming: &'a Naming,
    names: Names<'a>,
    map: SourceMap,
    rules: IndexVec<Nonterminal, Vec<Alternative>>,
    /// Those that `%start` names.
    starts: Vec<Nonterminal>,
    default_precedence: bool,
    /// Whether a bare name without a rule must be declared.
    needs_declarations: bool,
    /// How many more elements counts may add.
    allowance: usize,
    /// What each rule in an exception matches, if it is a set.
    sets_of_rules: FxHashMap<Nonterminal, Option<CharSet>>,
    in_exceptions: Vec<(Nonterminal, Nonterminal)>,
}

/// The rule that is being lowered.
#[derive(Clone, Copy)]
struct Context<'a> {
    item: &'a Placed,
    head: Nonterminal,
    parent: Option<Node>,
    /// The word that stands for all that is being lowered.
    implied_by: Option<Span>,
}

impl Context<'_> {
    fn implied_by(self, span: Span) -> Self {
        Self { implied_by: self.implied_by.or(Some(span)), ..self }
    }

    fn range(self, span: Span) -> TextRange {
        self.item.range(self.implied_by.unwrap_or(span))
    }
}

impl<'a> Lowering<'a> {
    /// The head of each rule, with the index of its item.
    fn define_heads(&mut self) -> Vec<(Nonterminal, usize)> {
        let tree = self.tree;
        let rules = self
            .items
            .iter()
            .enumerate()
            .filter_map(|(index, item)| Some((index, item, item.rule()?)));
        let heads: Vec<_> = rules
            .map(|(index, item, rule)| {
                (self.names.define(&rule.head, &tree.text[item.range(rule.head.span)]), index)
            })
            .collect();
        let count = self.names.symbols.nonterminals.len();
        self.map.definitions = Rows::group(count, &heads);
        self.rules = index_vec![Vec::new(); count];
        heads
    }

    fn rule(&mut self, head: Nonterminal, item: &'a Placed) {
        let Some(rule) = item.rule() else { return };
        self.occurs(item, &rule.head, head.into(), Role::Head);
        // An alternative that is empty only because it could not be read must not make its head nullable.
        let is_broken = item.has_errors()
            && rule.alternatives.iter().any(|alternative| !alternative.elements.is_empty());
        let is_lost = |alternative: &syntax::Alternative| {
            let touches = |span: Span| span.0.intersect(alternative.span.0).is_some();
            is_broken
                && alternative.elements.is_empty()
                && (alternative.span.0.is_empty()
                    || item.problems.iter().any(|problem| touches(problem.span)))
        };
        self.rules[head].reserve(rule.alternatives.len());
        for alternative in rule.alternatives.iter().filter(|alternative| !is_lost(alternative)) {
            let alternative = self
                .alternative(Context { item, head, parent: None, implied_by: None }, alternative);
            self.rules[head].push(alternative);
        }
    }

    fn alternative(
        &mut self,
        context: Context<'a>,
        alternative: &'a syntax::Alternative,
    ) -> Alternative {
        let inner = self.enter(context, alternative.span);
        let mut elements = Vec::with_capacity(alternative.elements.len());
        elements
            .extend(alternative.elements.iter().filter_map(|element| self.element(inner, element)));
        let prec = alternative.prec.as_ref().and_then(|name| self.prec(context.item, name));
        Alternative { elements, prec, origin: Origin(inner.parent) }
    }

    fn element(&mut self, context: Context<'a>, element: &'a syntax::Element) -> Option<Element> {
        if let syntax::ElementKind::Except(_) = element.kind
            && let Some(symbol) = self.exact_exception(context, element)
        {
            return Some(self.leaf(context, element.span, symbol));
        }
        self.element_of(context, element.span, &element.kind)
    }

    fn element_of(
        &mut self,
        context: Context<'a>,
        span: Span,
        kind: &'a syntax::ElementKind,
    ) -> Option<Element> {
        use syntax::ElementKind as Written;
        let symbol = match kind {
            Written::EndMarker => return None,
            Written::Symbol(name) => match self.definition(name) {
                Some(Written::Symbol(meant)) if context.implied_by.is_none() => {
                    let symbol = self.names.resolve(meant, &meant.text);
                    self.occurs(context.item, &Name { span, ..meant.clone() }, symbol, Role::Body);
                    symbol
                }
                Some(meant) => return self.implied(context, span, meant),
                None if context.implied_by.is_some() => self.names.resolve(name, &name.text),
                None => self.use_symbol(context.item, name, Role::Body),
            },
            Written::Implied(meant) => return self.implied(context, span, meant),
            Written::MidRuleAction => self.mid_rule_action(context.head).into(),
            Written::Group(repeat, group) => {
                let inner = self.enter(context, span);
                let group = group.iter().map(|it| self.alternative(inner, it)).collect();
                return Some(Element {
                    kind: ElementKind::Group(*repeat, group),
                    origin: Origin(inner.parent),
                });
            }
            Written::Count(operand, least, most) => {
                return Some(self.sequence(context, span, |this, inner| {
                    this.count(inner, span, operand, (*least, *most))
                }));
            }
            Written::Except(sides) => {
                return Some(self.sequence(context, span, |this, inner| {
                    this.rough_exception(inner, span, sides)
                }));
            }
        };
        Some(self.leaf(context, span, symbol))
    }

    fn leaf(&mut self, context: Context<'a>, span: Span, symbol: Symbol) -> Element {
        Element {
            kind: ElementKind::Symbol(symbol),
            origin: Origin(self.enter(context, span).parent),
        }
    }

    /// A group of one alternative, which stands for the text at `span`.
    fn sequence(
        &mut self,
        context: Context<'a>,
        span: Span,
        elements: impl FnOnce(&mut Self, Context<'a>) -> Vec<Element>,
    ) -> Element {
        let inner = self.enter(context, span);
        let origin = Origin(inner.parent);
        let only = Alternative { elements: elements(self, inner), prec: None, origin };
        Element { kind: ElementKind::Group(Repeat::Once, vec![only]), origin }
    }

    /// Only the whole is written, so only its node can be copied as text.
    fn implied(
        &mut self,
        context: Context<'a>,
        span: Span,
        meant: &'a syntax::ElementKind,
    ) -> Option<Element> {
        let element = self.element_of(context.implied_by(span), span, meant)?;
        self.map.nodes[element.origin.0?].is_implied = context.implied_by.is_some();
        Some(element)
    }

    /// What the format says that a name without a rule stands for.
    fn definition(&self, name: &Name) -> Option<&'static syntax::ElementKind> {
        let meant = (self.naming.definition)(&name.text).filter(|_| name.form == Form::Bare)?;
        self.names.head(&name.text).is_none().then_some(meant)
    }

    /// Adds a node, and gives the context inside it.
    fn enter(&mut self, context: Context<'a>, span: Span) -> Context<'a> {
        let info = NodeInfo {
            range: context.range(span),
            parent: context.parent,
            owner: context.head,
            is_implied: context.implied_by.is_some(),
        };
        Context { parent: Some(self.map.nodes.push(info)), ..context }
    }

    /// A new nonterminal with one empty alternative, which comes from the node that is added next.
    fn mid_rule_action(&mut self, owner: Nonterminal) -> Nonterminal {
        let name = format_smolstr!("$@{}", self.rules.len() - self.map.definitions.len() + 1);
        let kind = NonterminalKind::MidRuleAction { owner };
        self.rules.push(vec![Alternative {
            origin: Origin(Some(self.map.nodes.next_idx())),
            ..Alternative::default()
        }]);
        self.names
            .symbols
            .nonterminals
            .push(NonterminalInfo { name, spelling: "{…}".into(), kind })
    }

    fn prec(&mut self, item: &Placed, name: &'a Name) -> Option<Terminal> {
        let terminal = self.use_symbol(item, name, Role::Mention).terminal();
        if terminal.is_none() {
            self.note(
                Code::Syntax,
                item.range(name.span),
                format!("`%prec` needs a terminal, but `{}` has a rule", name.text),
            );
        }
        terminal
    }

    /// Where `%prec` makes a name a token, it does so for all its uses.
    fn excuse_precs(&mut self) {
        if self.naming.prec_declares && !self.map.undefined.is_empty() {
            let precs = self.rules.iter().flatten().filter_map(|it| it.prec);
            let precs: FxHashSet<Symbol> = precs.map(Symbol::from).collect();
            self.map.undefined.retain(|it| !precs.contains(&it.symbol));
        }
    }

    fn use_symbol(&mut self, item: &Placed, name: &'a Name, role: Role) -> Symbol {
        let spelling = if name.form == Form::Class {
            &name.text
        } else {
            &self.tree.text[item.range(name.span)]
        };
        let symbol = self.predeclared(name).unwrap_or_else(|| self.names.resolve(name, spelling));
        let occurrence = self.occurs(item, name, symbol, role);
        if let Some(terminal) = symbol.terminal() {
            self.names.note_use(name, terminal, spelling);
            let needs_more =
                name.form == Form::Angled || name.form == Form::Bare && self.needs_declarations;
            if needs_more && !self.names.symbols.terminals[terminal].declared {
                self.map.undefined.push(occurrence);
            }
        }
        symbol
    }

    fn occurs(&mut self, item: &Placed, name: &Name, symbol: Symbol, role: Role) -> Occurrence {
        let occurrence = Occurrence { range: item.range(name.span), symbol, role, form: name.form };
        self.map.occurrences.push(occurrence);
        occurrence
    }

    fn note(&mut self, code: Code, range: TextRange, message: String) {
        self.map.notes.push(Note::new(code, range, message));
    }

    fn approximate(&mut self, context: Context<'a>, range: TextRange, message: String) {
        self.map.approximate.push(context.head);
        self.note(Code::Notation, range, message);
    }
}
