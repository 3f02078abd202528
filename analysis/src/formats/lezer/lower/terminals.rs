//! Making terminals: of literals, token rules, specializations and external tokens.

use smol_str::SmolStr;
use text_size::TextRange;

use super::Lowering;
use super::document::{Definition, Kind};
use super::props::{Bearer, Props};
use super::rules::spelled;
use super::templates::Arguments;
use crate::code::Code;
use crate::formats::lezer::expr::{Expr, ExprKind, Prop};
use crate::formats::lezer::literal::Text;
use crate::grammar::{Scanner, Specialization, Terminal, TerminalInfo, TerminalText, TokenInfo};
use crate::text::quoted_units;

fn literal_info(text: &[u16]) -> TerminalInfo {
    let plain = SmolStr::from(String::from_utf16_lossy(text));
    TerminalInfo::new(plain.clone(), quoted_units(text), TerminalText::Literal(plain))
}

fn named_info(expr: &Expr) -> TerminalInfo {
    TerminalInfo::new(spelled(expr), spelled(expr), TerminalText::Name)
}

/// What a row of literals spells.
fn text_of(expr: &Expr) -> Option<Text> {
    let mut text = Vec::new();
    for part in expr.all() {
        match &part.kind {
            ExprKind::Literal(units) => text.extend_from_slice(units),
            ExprKind::Sequence(_) => {}
            _ => return None,
        }
    }
    Some(text.into())
}

impl Lowering<'_> {
    fn add_terminal(&mut self, info: TerminalInfo, props: Props, source: TokenInfo) -> Terminal {
        let (node, needs_dialect) = (props.node.clone(), props.dialect.is_some());
        self.lexicon.tokens.push(TokenInfo { node, needs_dialect, ..source });
        self.token_props.push(props);
        self.terminals.push(TerminalInfo { declared: true, ..info })
    }

    /// The end of input, and the external tokens, which exist whether they are used or not.
    pub(super) fn declare_tokens(&mut self) {
        let document = self.document;
        self.lexicon.scanners = vec![Scanner::default(); document.blocks.len()];
        self.lexicon.has_context = document.has_context;
        self.add_terminal(
            TerminalInfo::new("$", "$", TerminalText::Name),
            Props::default(),
            TokenInfo::default(),
        );
        for (index, Definition { rule, kind, .. }) in document.definitions.iter().enumerate() {
            let Kind::External(external) = *kind else { continue };
            let name = Expr::new(ExprKind::Name(rule.name.clone()), Vec::new(), rule.name.place.0);
            let props = self.props(&rule.props, Bearer::Token, Some(&rule.name.text));
            let source = TokenInfo { external: Some(external), ..TokenInfo::default() };
            let token = self.add_terminal(named_info(&name), props, source).into();
            self.first_symbols[index] = Some(token);
            self.exported.insert(rule.name.text.clone(), token);
            self.symbols.insert(name, token);
        }
    }

    /// A terminal in the place of what cannot be built, so that the rest is still checked.
    pub(super) fn stand_in(&mut self, expr: &Expr) -> Terminal {
        self.add_terminal(named_info(expr), Props::default(), TokenInfo::default())
    }

    pub(super) fn literal(&mut self, text: &Text, expr: &Expr) -> Terminal {
        if let Some(known) = self.symbols.get(expr).and_then(|symbol| symbol.terminal()) {
            return known;
        }
        let (document, info) = (self.document, literal_info(text));
        let props = match document.literals.iter().find(|(declared, _)| declared == expr) {
            Some((_, props)) => self.props(props, Bearer::Literal, Some(&info.name)),
            None => Props::default(),
        };
        let exported = props.exported.clone();
        let token =
            self.add_terminal(info, props, TokenInfo { scanner: Some(0), ..TokenInfo::default() });
        self.exported.extend(exported.map(|name| (name, token.into())));
        self.symbols.insert(expr.clone(), token.into());
        self.add_to_scanner(0, token, expr, expr.place.0);
        token
    }

    pub(super) fn token(
        &mut self,
        definition: &Definition,
        used: &Expr,
        arguments: Arguments,
    ) -> Terminal {
        let rule = &definition.rule;
        let (block, bearer) = match definition.kind {
            Kind::Token(block) => (block, Bearer::Token),
            Kind::Else(block) => (block, Bearer::Else),
            _ => return self.stand_in(used),
        };
        let written = self.substitute_in(&rule.props, arguments);
        let props = self.props(&written, bearer, Some(&rule.name.text));
        if rule.parameters.is_empty() {
            self.export(&props, &rule.name.text, self.terminals.next_idx().into());
        }
        let source = TokenInfo { scanner: Some(block), ..TokenInfo::default() };
        let token = self.add_terminal(named_info(used), props, source);
        match bearer {
            Bearer::Else => self.lexicon.scanners[block].fallback = Some(token),
            _ => self.add_to_scanner(block, token, used, rule.name.place.0),
        }
        token
    }

    fn base(&mut self, expr: &Expr) -> Option<Terminal> {
        let is_symbol = matches!(
            expr.kind,
            ExprKind::Name(_) | ExprKind::Literal(_) | ExprKind::Specialize { .. }
        );
        let symbol = is_symbol.then(|| self.symbol(expr));
        let base = symbol.and_then(|symbol| symbol.terminal());
        if base.is_none() {
            let message =
                format!("only a token can be specialized, and `{}` is none", spelled(expr));
            self.notes.add(Code::InvalidToken, expr.place.0, message);
        }
        base
    }

    pub(super) fn specialize_externals(&mut self) {
        let bases = self.document.externals.iter().map(|it| self.base(it.base.as_ref()?));
        let bases: Vec<Option<Terminal>> = bases.collect();
        for token in &mut self.lexicon.tokens {
            token.base = token.base.or(token.external.and_then(|external| bases[external]));
        }
    }

    /// All texts of a choice share one terminal: that of the first, if it has one already.
    pub(super) fn specialize(
        &mut self,
        base: &Expr,
        choice: &Expr,
        props: &[Prop],
        extends: bool,
        place: TextRange,
    ) -> Terminal {
        let props = self.props(props, Bearer::Token, None);
        let texts: Option<Vec<Text>> = choice.alternatives().iter().map(text_of).collect();
        if texts.is_none() {
            let message = format!(
                "a keyword must be a string or a choice of strings, and not `{}`",
                spelled(choice)
            );
            self.notes.add(Code::InvalidToken, choice.place.0, message);
        }
        let Some((base, texts)) = self.base(base).zip(texts) else { return self.stand_in(choice) };
        let mut own = None;
        for text in texts {
            let Some(&index) = self.specializations.get(&(base, text.clone())) else {
                let source = TokenInfo { base: Some(base), ..TokenInfo::default() };
                let token = *own.get_or_insert_with(|| {
                    self.add_terminal(literal_info(&text), props.clone(), source)
                });
                self.exported.extend(
                    props.exported.clone().or(props.node.clone()).map(|name| (name, token.into())),
                );
                self.specializations
                    .insert((base, text.clone()), self.lexicon.specializations.len());
                self.lexicon.specializations.push(Specialization { base, text, token, extends });
                continue;
            };
            let known = &self.lexicon.specializations[index];
            let theirs = &self.token_props[known.token];
            let differences = [
                (known.extends != extends, "once with `@specialize` and once with `@extend`"),
                (theirs.dialect != props.dialect, "with another dialect"),
                (theirs.node != props.node, "with another `@name`"),
                (
                    *own.get_or_insert(known.token) != known.token,
                    "apart from the rest of this choice",
                ),
            ];
            if let Some((_, how)) = differences.into_iter().find(|(differs, _)| *differs) {
                let (text, base) = (quoted_units(&text), &self.terminals[base].spelling);
                self.notes.add(
                    Code::InvalidToken,
                    place,
                    format!("`{text}` is made a keyword of `{base}` elsewhere too, {how}"),
                );
            }
        }
        own.unwrap_or_else(|| self.stand_in(choice))
    }
}
