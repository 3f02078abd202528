//! Putting what was built into the shared model, with its final numbers and names.

use std::sync::Arc;

use index_vec::{IndexVec, index_vec};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};

use super::multiply::Production;
use super::{Lowering, Role};
use crate::grammar::{
    Alternative, Compiled, Element, ElementKind, Grammar, Header, Marker, Markers, NodeInfo,
    Nonterminal, NonterminalInfo, NonterminalKind, Origin, Productions, Repeat, RuleInfo, RuleSet,
    SkipSet, SourceMap, Symbol, Symbols, Terminal,
};
use crate::syntax::SyntaxTree;

/// Rules are numbered in the order of the text, and repetitions after them.
struct Numbering {
    order: Vec<Nonterminal>,
    written: usize,
    new: IndexVec<Nonterminal, Nonterminal>,
}

impl Numbering {
    fn written(&self) -> impl Iterator<Item = Nonterminal> + '_ {
        self.order[..self.written].iter().copied()
    }

    fn symbol(&self, symbol: Symbol) -> Symbol {
        symbol.nonterminal().map_or(symbol, |it| self.new[it].into())
    }
}

/// Gives each symbol a name of its own.
#[derive(Default)]
struct Names(FxHashMap<SmolStr, usize>);

impl Names {
    fn unique(&mut self, wish: &SmolStr) -> SmolStr {
        let count = self.0.entry(wish.clone()).or_default();
        *count += 1;
        if *count == 1 { wish.clone() } else { format_smolstr!("{wish}#{count}") }
    }
}

impl Lowering<'_> {
    pub(super) fn assemble(
        mut self,
        tree: &SyntaxTree,
        productions: Option<Vec<Production>>,
    ) -> (Option<RuleSet>, SourceMap) {
        let (mentions, occurrences) = self.mentions();
        let notes = std::mem::take(&mut self.notes.0);
        let mut map = SourceMap { own_mentions: Some(mentions), notes, ..SourceMap::default() };
        let Some(productions) = productions.filter(|_| !self.tops.is_empty()) else {
            return (None, map);
        };
        let numbering = self.numbering();
        map.occurrences = occurrences;
        map.occurrences.iter_mut().for_each(|it| it.symbol = numbering.symbol(it.symbol));
        map.nodes = self
            .nodes
            .iter()
            .map(|&it| NodeInfo { owner: numbering.new[it.owner], ..it })
            .collect();
        for old in numbering.written() {
            let head = self.instances[old].head;
            map.definitions
                .push([tree.items.partition_point(|item| item.offset <= head.start()) - 1]);
            map.heads.insert(numbering.new[old], head);
        }

        let all_symbols = self.symbols(&numbering);
        let mut symbols = all_symbols.clone();
        symbols.nonterminals.truncate(numbering.written);
        let rules = numbering
            .written()
            .map(|old| self.as_written(&self.instances[old].alternatives, &numbering))
            .collect();
        let roots = self.lexicon.skip_sets.iter().filter_map(|skip| skip.root);
        let starts =
            self.tops.iter().copied().chain(roots).map(|old| numbering.new[old]).collect_vec();
        let rules = RuleSet {
            symbols,
            rules,
            start: starts[0],
            other_starts: starts[1..].to_vec(),
            default_precedence: false,
            keeps_unreachable_states: true,
            in_exceptions: Vec::new(),
            compiled: Some(Arc::new(self.compile(all_symbols, productions, &numbering))),
        };
        (Some(rules), map)
    }

    fn numbering(&self) -> Numbering {
        let is_repeat = |it: Nonterminal| matches!(self.instances[it].role, Role::Repeat(_));
        let order = self
            .instances
            .indices()
            .sorted_by_key(|&it| (is_repeat(it), self.instances[it].head.start()));
        let order = order.collect_vec();
        let mut new = index_vec![Nonterminal::new(0); order.len()];
        order.iter().enumerate().for_each(|(index, &old)| new[old] = Nonterminal::new(index));
        Numbering { written: order.partition_point(|&it| !is_repeat(it)), order, new }
    }

    /// With the repetitions, and then the goal.
    fn symbols(&self, numbering: &Numbering) -> Symbols {
        let mut names = Names::default();
        let nonterminals = numbering.order.iter().map(|&old| {
            let instance = &self.instances[old];
            let kind = match instance.role {
                Role::Repeat(group) => {
                    let owner = numbering.new[self.nodes[group].owner];
                    NonterminalKind::Helper {
                        owner,
                        repeat: Repeat::OneOrMore,
                        origin: Origin(Some(group)),
                    }
                }
                _ => NonterminalKind::Written,
            };
            NonterminalInfo {
                name: names.unique(&instance.spelling),
                spelling: instance.spelling.clone(),
                kind,
            }
        });
        let mut nonterminals: IndexVec<Nonterminal, _> = nonterminals.collect();
        let goal = names.unique(&format_smolstr!("{}'", self.instances[self.tops[0]].spelling));
        nonterminals.push(NonterminalInfo {
            name: goal.clone(),
            spelling: goal,
            kind: NonterminalKind::Goal,
        });

        let mut terminals = self.terminals.clone();
        let spellings = self.terminals.iter().map(|it| &it.spelling).counts();
        // A name keeps itself. A literal is quoted only if its text is taken, and a keyword names its base only then.
        for token in self
            .terminals
            .indices()
            .sorted_by_key(|&it| self.terminals[it].name != self.terminals[it].spelling)
        {
            let info = &mut terminals[token];
            if let Some(base) =
                self.lexicon.tokens[token].base.filter(|_| spellings[&info.spelling] > 1)
            {
                info.spelling =
                    format_smolstr!("{}/{}", self.terminals[base].spelling, info.spelling);
            }
            let is_free =
                !names.0.contains_key(&info.name) && !info.name.contains(char::is_whitespace);
            info.name = names.unique(if is_free { &info.name } else { &info.spelling });
        }
        Symbols { terminals, nonterminals, sets: Vec::new() }
    }

    /// Each repetition gets its operand back.
    fn as_written(&self, choice: &[Alternative], numbering: &Numbering) -> Vec<Alternative> {
        let element = |element: &Element| {
            let kind = match &element.kind {
                &ElementKind::Symbol(symbol) => ElementKind::Symbol(numbering.symbol(symbol)),
                ElementKind::Group(repeat, group) => {
                    let is_list = matches!(repeat, Repeat::ZeroOrMore | Repeat::OneOrMore);
                    let list =
                        is_list.then(|| group[0].elements[0].symbol()?.nonterminal()).flatten();
                    let group = list.map_or(group, |list| &self.instances[list].alternatives);
                    ElementKind::Group(*repeat, self.as_written(group, numbering))
                }
            };
            Element { kind, origin: element.origin }
        };
        choice
            .iter()
            .map(|it| Alternative { elements: it.elements.iter().map(element).collect(), ..*it })
            .collect()
    }

    /// A token that is skipped on its own needs no parser, unless something longer starts with it.
    fn sort_out_skipped(&mut self, all: &mut Vec<Production>, numbering: &Numbering) {
        let sets = self.lexicon.skip_sets.iter_mut_enumerated();
        let roots: FxHashMap<Nonterminal, SkipSet> =
            sets.filter_map(|(set, skip)| Some((skip.root.take()?, set))).collect();
        let mut parsed = FxHashSet::default();
        all.retain(|production| {
            let Some(&set) = roots.get(&production.head) else { return true };
            let (skip, body) = (&mut self.lexicon.skip_sets[set], &production.body.symbols[..]);
            let Some(&(first, _)) = body.first() else { return false };
            skip.first.push(numbering.symbol(first));
            if let Some(token) =
                first.terminal().filter(|_| body.len() == 1 && !parsed.contains(&(set, first)))
            {
                skip.tokens.push(token);
                return false;
            }
            parsed.insert((set, first));
            skip.root = Some(production.head);
            true
        });
    }

    fn compile(
        mut self,
        symbols: Symbols,
        mut all: Vec<Production>,
        numbering: &Numbering,
    ) -> Compiled {
        self.sort_out_skipped(&mut all, numbering);
        all.sort_by_key(|production| production.number);
        let mut productions = Productions::default();
        let mut markers = Markers { tops: self.tops.len(), ..Markers::default() };
        let roots = self.lexicon.skip_sets.iter().filter_map(|skip| skip.root);
        for start in self.tops.iter().copied().chain(roots) {
            let header =
                Header { head: symbols.nonterminals.last_idx(), prec: None, origin: Origin(None) };
            productions.push(
                header,
                [numbering.new[start].into(), Terminal::END.into()].map(|it| (it, Origin(None))),
            );
            markers.at.push(vec![Marker::default(); 3]);
            markers.skip.push(self.instances[start].skip.unwrap_or(self.main_skip));
        }
        for Production { head, body, origin, skip, .. } in all {
            markers.at.push(body.markers.into_iter().take(body.symbols.len() + 1));
            markers.skip.push(skip);
            let body =
                body.symbols.into_iter().map(|(symbol, origin)| (numbering.symbol(symbol), origin));
            productions.push(Header { head: numbering.new[head], prec: None, origin }, body);
        }
        let mut grammar = Grammar::new(symbols, numbering.new[self.tops[0]], productions);
        (grammar.keeps_unreachable_states, grammar.markers) = (true, Some(markers));

        let mut lexicon = self.lexicon;
        lexicon
            .skip_sets
            .iter_mut()
            .for_each(|skip| skip.root = skip.root.map(|old| numbering.new[old]));
        let props = numbering.written().map(|old| &self.instances[old].props);
        lexicon.rules = props
            .map(|it| RuleInfo { node: it.node.clone(), dynamic_precedence: it.dynamic_precedence })
            .collect();
        Compiled { grammar: Arc::new(grammar), lexicon }
    }
}
