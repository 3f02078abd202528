//! What each name in the text stands for. That needs no building, so it also holds in unused rules.

use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::Lowering;
use super::document::Definition;
use crate::formats::lezer::expr::{Expr, ExprKind, Prop, Word};
use crate::grammar::{Mention, Named, Occurrence, Role, Symbol};
use crate::syntax::Form;

struct Gathering<'a, 'b> {
    lowering: &'a Lowering<'b>,
    /// The first nonterminal that each inline rule gave, by its head.
    by_head: FxHashMap<TextRange, Symbol>,
    /// For all that has no definition: literals, markers, dialects and unknown names.
    numbers: FxHashMap<ExprKind, usize>,
    mentions: Vec<Mention>,
    occurrences: Vec<Occurrence>,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
struct Scope<'a> {
    definition: Option<&'a Definition>,
    role: Role,
}

impl Lowering<'_> {
    /// Both in the order of the text.
    pub(super) fn mentions(&self) -> (Vec<Mention>, Vec<Occurrence>) {
        let document = self.document;
        let by_head =
            self.instances.iter_enumerated().rev().map(|(symbol, it)| (it.head, symbol.into()));
        let (numbers, mentions, occurrences) = Default::default();
        let mut all = Gathering {
            lowering: self,
            by_head: by_head.collect(),
            numbers,
            mentions,
            occurrences,
        };
        document.definitions.iter().for_each(|definition| all.definition(definition));
        document
            .levels
            .iter()
            .for_each(|(name, _)| all.other(name, Named::Level, Role::Declaration));
        document
            .dialects
            .iter()
            .for_each(|name| all.other(name, Named::Dialect, Role::Declaration));
        let outside = |role| Scope { definition: None, role };
        for skipped in document.skip.iter().chain(&document.scopes) {
            all.expr(&skipped.expr, outside(Role::Body));
        }
        let lists = document
            .blocks
            .iter()
            .flat_map(|block| block.precedence.iter().chain(&block.conflicts));
        let bases = document.externals.iter().flat_map(|external| &external.base);
        lists.flatten().chain(bases).for_each(|expr| all.expr(expr, outside(Role::Mention)));
        for name in document.externals.iter().flat_map(|external| &external.conflicts) {
            all.name(name, None, outside(Role::Mention));
        }
        for (text, props) in &document.literals {
            all.expr(text, outside(Role::Declaration));
            all.props(props, outside(Role::Mention));
        }
        let Gathering { mut mentions, mut occurrences, .. } = all;
        // `@specialize<"x">` has its one string twice, and a missing name has no text.
        mentions.retain(|it| !it.range.is_empty());
        mentions.sort_by_key(|it| it.range.start());
        mentions.dedup_by_key(|it| it.range);
        occurrences.sort_by_key(|it| it.range.start());
        occurrences.dedup_by_key(|it| it.range);
        (mentions, occurrences)
    }
}

impl Gathering<'_, '_> {
    fn add(&mut self, mention: Mention, symbol: Option<Symbol>) {
        let Mention { range, role, form, .. } = mention;
        self.mentions.push(mention);
        self.occurrences.extend(symbol.map(|symbol| Occurrence { range, symbol, role, form }));
    }

    fn add_word(&mut self, word: &Word, named: Named, role: Role, symbol: Option<Symbol>) {
        self.add(Mention { range: word.place.0, named, role, form: Form::Bare }, symbol);
    }

    fn number(&mut self, kind: ExprKind) -> usize {
        let next = self.lowering.document.definitions.len() + self.numbers.len();
        *self.numbers.entry(kind).or_insert(next)
    }

    fn other(&mut self, name: &Word, kind: fn(usize) -> Named, role: Role) {
        let number = self.number(ExprKind::Name(name.clone()));
        self.add_word(name, kind(number), role, None);
    }

    fn definition(&mut self, definition: &Definition) {
        let (rule, is_token) = (&definition.rule, definition.is_token());
        let role = if is_token { Role::Declaration } else { Role::Head };
        self.name(&rule.name, None, Scope { definition: None, role });
        let scope = |role| Scope { definition: Some(definition), role };
        rule.parameters.iter().for_each(|name| self.name(name, None, scope(Role::Declaration)));
        self.props(&rule.props, scope(Role::Mention));
        self.expr(&rule.body, scope(if is_token { Role::Mention } else { Role::Body }));
    }

    /// `used` is the name with its arguments. Where those hold parameters, any instance stands for it.
    fn name(&mut self, name: &Word, used: Option<&Expr>, Scope { definition, role }: Scope) {
        let lowering = self.lowering;
        let parameter = definition.and_then(|it| {
            let number = it.rule.parameters.iter().position(|parameter| parameter == name)?;
            Some(Named::Parameter { item: it.item, number })
        });
        match (parameter, lowering.document.find(name)) {
            (Some(parameter), _) => self.add_word(name, parameter, role, None),
            (_, Some((index, found))) => {
                let named = if found.is_token() {
                    Named::Terminal(index)
                } else {
                    Named::Nonterminal(index)
                };
                let own = used.and_then(|used| lowering.symbols.get(used)).copied();
                self.add_word(name, named, role, own.or(lowering.first_symbols[index]));
            }
            _ => self.other(name, Named::Nonterminal, role),
        }
    }

    fn props(&mut self, props: &[Prop], scope: Scope) {
        for prop in props {
            for part in &prop.value {
                let is_bare = usize::from(part.word.place.0.len()) == part.word.text.len();
                if part.is_parameter {
                    self.name(&part.word, None, Scope { role: Role::Mention, ..scope });
                } else if prop.name.text == "@dialect" && is_bare {
                    self.other(&part.word, Named::Dialect, Role::Mention);
                }
            }
        }
    }

    fn expr(&mut self, whole: &Expr, scope: Scope) {
        let is_in_token = scope.definition.is_some_and(Definition::is_token);
        for expr in whole.all() {
            match &expr.kind {
                ExprKind::Name(name) => self.name(name, Some(expr), scope),
                ExprKind::Literal(_) => {
                    let named = Named::Terminal(self.number(expr.kind.clone()));
                    let symbol = self.lowering.symbols.get(expr).copied().filter(|_| !is_in_token);
                    self.add(
                        Mention {
                            range: expr.place.0,
                            named,
                            role: scope.role,
                            form: Form::Literal,
                        },
                        symbol,
                    );
                }
                ExprKind::Sequence(markers) => {
                    for marker in markers.iter().flatten() {
                        self.other(
                            &marker.name,
                            if marker.is_fork { Named::Fork } else { Named::Level },
                            Role::Mention,
                        );
                    }
                }
                ExprKind::Inline(name, props) => {
                    if usize::from(name.place.0.len()) == name.text.len() {
                        let named = Named::Inline(self.mentions.len());
                        self.add_word(
                            name,
                            named,
                            Role::Head,
                            self.by_head.get(&name.place.0).copied(),
                        );
                    }
                    self.props(props, scope);
                }
                ExprKind::Specialize { props, .. } => self.props(props, scope),
                _ => {}
            }
        }
    }
}
