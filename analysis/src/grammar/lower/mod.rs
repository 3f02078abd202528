//! From a syntax tree to a rule set and its source map.

mod declarations;
mod names;
mod naming;
mod relocate;

use index_vec::{IndexVec, index_vec};
use smol_str::format_smolstr;
use text_size::TextRange;

use self::names::Names;
pub use self::naming::{BuiltIn, Naming};
pub use self::relocate::relocate;
use super::source_map::NodeInfo;
use super::{
    Alternative, Element, ElementKind, Node, Nonterminal, NonterminalInfo, NonterminalKind,
    Occurrence, Origin, Role, RuleSet, SourceMap, Symbol, Terminal,
};
use crate::code::Code;
use crate::rows::Rows;
use crate::syntax::{self, Form, Name, Note, Placed, Span, SyntaxTree};

/// The rule set is `None` for a file without rules. `start` applies where the file has no `%start`.
pub fn lower(
    tree: &SyntaxTree,
    naming: &Naming,
    start: Option<&str>,
) -> (Option<RuleSet>, SourceMap) {
    lower_items(tree, &tree.items, naming, start)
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
        names: Names::new(),
        map: SourceMap::default(),
        rules: IndexVec::new(),
        start: None,
        default_precedence: true,
        needs_declarations: naming.needs_declarations,
    };
    let heads = lowering.define_heads();
    lowering.read_declarations();
    for &(head, index) in &heads {
        lowering.rule(head, &items[index]);
    }
    lowering.read_mentions();
    let start = heads.first().map(|&(first, _)| lowering.choose_start(start).unwrap_or(first));
    let Lowering { names, mut map, rules, default_precedence, .. } = lowering;
    map.occurrences.sort_by_key(|occurrence| occurrence.range.start());
    (start.map(|start| RuleSet { symbols: names.finish(), rules, start, default_precedence }), map)
}

struct Lowering<'a> {
    tree: &'a SyntaxTree,
    items: &'a [Placed],
    naming: &'a Naming,
    names: Names<'a>,
    map: SourceMap,
    rules: IndexVec<Nonterminal, Vec<Alternative>>,
    start: Option<Nonterminal>,
    default_precedence: bool,
    /// Whether a bare name without a rule must be declared.
    needs_declarations: bool,
}

/// The rule that is being lowered.
#[derive(Clone, Copy)]
struct Context<'a> {
    item: &'a Placed,
    head: Nonterminal,
    parent: Option<Node>,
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
            let alternative = self.alternative(Context { item, head, parent: None }, alternative);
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
        let kind = match &element.kind {
            syntax::ElementKind::EndMarker => return None,
            syntax::ElementKind::Symbol(name) => {
                ElementKind::Symbol(self.use_symbol(context.item, name, Role::Body))
            }
            syntax::ElementKind::MidRuleAction => {
                ElementKind::Symbol(self.mid_rule_action(context.head).into())
            }
            syntax::ElementKind::Group(repeat, group) => {
                let inner = self.enter(context, element.span);
                let group =
                    group.iter().map(|alternative| self.alternative(inner, alternative)).collect();
                return Some(Element {
                    kind: ElementKind::Group(*repeat, group),
                    origin: Origin(inner.parent),
                });
            }
        };
        Some(Element { kind, origin: Origin(self.enter(context, element.span).parent) })
    }

    /// Adds a node, and gives the context inside it.
    fn enter(&mut self, context: Context<'a>, span: Span) -> Context<'a> {
        let info = NodeInfo {
            range: context.item.range(span),
            parent: context.parent,
            owner: context.head,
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

    fn use_symbol(&mut self, item: &Placed, name: &'a Name, role: Role) -> Symbol {
        let spelling = &self.tree.text[item.range(name.span)];
        let symbol = self.predeclared(name).unwrap_or_else(|| self.names.resolve(name, spelling));
        let occurrence = self.occurs(item, name, symbol, role);
        if let Some(terminal) = symbol.terminal() {
            self.names.note_use(name, terminal, spelling);
            let is_excused = role == Role::Mention && self.naming.prec_declares;
            let needs_more =
                name.form == Form::Angled || name.form == Form::Bare && self.needs_declarations;
            if needs_more && !is_excused && !self.names.symbols.terminals[terminal].declared {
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
        self.map.notes.push(Note { code, range, message, fixes: Vec::new() });
    }
}
