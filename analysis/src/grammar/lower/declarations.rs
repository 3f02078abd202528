//! What directives say about symbols: tokens, aliases, precedence and the start.

use text_size::TextRange;

use super::{BuiltIn, Lowering};
use crate::code::Code;
use crate::grammar::{Nonterminal, Precedence, Role, Symbol, Terminal, TerminalText};
use crate::syntax::{DirectiveKind, Form, Name, Placed, TokenDeclaration};

impl<'a> Lowering<'a> {
    pub(super) fn read_declarations(&mut self) {
        // `%left "+"` may come before the `%token` that makes "+" an alias.
        for (item, directive) in self.items.iter().filter_map(Placed::with_directive) {
            if let DirectiveKind::Tokens(tokens) = &directive.kind {
                self.needs_declarations = true;
                for token in tokens {
                    self.declare(item, token);
                }
            }
        }
        let (mut level, mut starts) = (0, Vec::new());
        for (item, directive) in self.items.iter().filter_map(Placed::with_directive) {
            match &directive.kind {
                DirectiveKind::Precedence(associativity, tokens) => {
                    level += 1;
                    for token in tokens {
                        self.give_precedence(
                            item,
                            token,
                            Precedence { level, associativity: *associativity },
                        );
                    }
                }
                DirectiveKind::DefaultPrecedence(on) => self.default_precedence = *on,
                DirectiveKind::Start(names) => starts.extend(names.iter().map(|name| (item, name))),
                _ => {}
            }
        }
        let has_rule = starts.iter().any(|(_, name)| self.rule_named(name).is_some());
        starts.into_iter().for_each(|(item, name)| self.declare_start(item, name, has_rule));
    }

    /// Finds the symbols in `%type` and its like, once all are known.
    pub(super) fn read_mentions(&mut self) {
        for (item, directive) in self.items.iter().filter_map(Placed::with_directive) {
            let DirectiveKind::Other(names) = &directive.kind else { continue };
            for name in names {
                if let Some(symbol) = self.names.find(name) {
                    self.occurs(item, name, symbol, Role::Mention);
                }
            }
        }
    }

    fn declare(&mut self, item: &Placed, token: &'a TokenDeclaration) -> Option<Terminal> {
        let range = item.range(token.name.span);
        if token.is_end {
            self.names.alias(&token.name, Terminal::END);
        }
        let symbol = self
            .predeclared(&token.name)
            .unwrap_or_else(|| self.names.resolve(&token.name, &self.tree.text[range]));
        self.occurs(item, &token.name, symbol, Role::Declaration);
        let Some(terminal) = symbol.terminal() else {
            self.note(
                Code::Syntax,
                range,
                format!("`{}` is declared as a terminal, but it has a rule", token.name.text),
            );
            return None;
        };
        // A token keeps its first alias, and an alias its first token.
        let has_alias = token.name.form == Form::Bare
            && self.names.symbols.terminals[terminal].text != TerminalText::Name;
        let is_free =
            |alias: &&Name| self.names.find(alias).map_or(!has_alias, |known| known == symbol);
        if let Some(alias) = token.alias.as_ref().filter(is_free) {
            self.names.alias(alias, terminal);
            self.occurs(item, alias, symbol, Role::Declaration);
        }
        let info = &mut self.names.symbols.terminals[terminal];
        info.declared = true;
        if let Some((pattern, _)) = &token.pattern {
            info.text = TerminalText::Pattern(pattern.clone());
        }
        Some(terminal)
    }

    fn give_precedence(
        &mut self,
        item: &Placed,
        token: &'a TokenDeclaration,
        precedence: Precedence,
    ) {
        let Some(terminal) = self.declare(item, token) else { return };
        let slot = &mut self.names.symbols.terminals[terminal].precedence;
        if *slot.get_or_insert(precedence) != precedence {
            let message =
                format!("`{}` already has a precedence; the first one counts", token.name.text);
            self.note(Code::Syntax, item.range(token.name.span), message);
        }
    }

    /// The symbol, if it is a token that the format defines itself.
    pub(super) fn predeclared(&mut self, name: &'a Name) -> Option<Symbol> {
        let symbol = match self.naming.built_in(&name.text).filter(|_| name.form == Form::Bare)? {
            BuiltIn::EndOfInput => Terminal::END.into(),
            BuiltIn::Error => self.names.error_token(name),
            BuiltIn::Token => self.names.resolve(name, &name.text),
        };
        self.names.symbols.terminals[symbol.terminal()?].declared = true;
        Some(symbol)
    }

    fn rule_named(&self, name: &Name) -> Option<Nonterminal> {
        self.names.find(name)?.nonterminal()
    }

    /// Beside a rule, Bison takes a token as a start symbol, as long as no rule is useless.
    fn declare_start(&mut self, item: &Placed, name: &'a Name, is_beside_rule: bool) {
        let is_token =
            matches!(name.form, Form::Character | Form::String) || self.names.find(name).is_some();
        match self.rule_named(name) {
            Some(start) => self.starts.push(start),
            None if is_token && is_beside_rule => {
                let message =
                    format!("`{}` is a token, so it is left out as a start symbol", name.text);
                self.note(Code::Notation, item.range(name.span), message);
            }
            None => return self.no_rule_to_start(item.range(name.span), &name.text),
        }
        self.use_symbol(item, name, Role::Mention);
    }

    /// The first start symbol from `%start`, or else from the setting.
    pub(super) fn choose_start(&mut self, setting: Option<&str>) -> Option<Nonterminal> {
        self.starts.first().copied().or_else(|| {
            let name = setting?;
            let start = self.names.head(
                name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(name),
            );
            if start.is_none() {
                let first_head =
                    self.map.occurrences.iter().find(|occurrence| occurrence.role == Role::Head);
                self.no_rule_to_start(first_head.map(|head| head.range).unwrap_or_default(), name);
            }
            start
        })
    }

    fn no_rule_to_start(&mut self, range: TextRange, name: &str) {
        self.note(
            Code::UndefinedSymbol,
            range,
            format!("the start symbol `{name}` has no rule; the first rule is used instead"),
        );
    }
}
