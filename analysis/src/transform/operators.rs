//! Recognising a rule of operators, such as `E → E + E | - E | id`, and ordering them.

use itertools::Itertools;

use crate::grammar::{
    Alternative, Associativity, Element, ElementKind, Nonterminal, Precedence, RuleSet, Symbol,
    Terminal, TerminalText,
};

/// The usual order, from loose to tight.
const CONVENTION: [(&[&str], Associativity); 13] = [
    (&[",", ";", "comma"], Associativity::Left),
    (&["=", ":=", "+=", "-=", "*=", "/=", "assign"], Associativity::Right),
    (&["?", "->", "=>", "→", "⇒", "implies"], Associativity::Right),
    (&["||", "or", "∨"], Associativity::Left),
    (&["&&", "and", "∧"], Associativity::Left),
    (&["|"], Associativity::Left),
    (&["&"], Associativity::Left),
    (&["==", "!=", "<>", "≠", "eq", "ne", "neq"], Associativity::Left),
    (&["<", ">", "<=", ">=", "≤", "≥", "lt", "gt", "le", "ge"], Associativity::Left),
    (&["<<", ">>"], Associativity::Left),
    (&["+", "-", "−", "plus", "minus", "add", "sub"], Associativity::Left),
    (&["*", "/", "%", "×", "÷", "·", "div", "mod", "mul", "times", "star"], Associativity::Left),
    (&["^", "**", "↑", "pow"], Associativity::Right),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fixity {
    Infix,
    Prefix,
    Postfix,
}

/// An alternative that starts or ends with its own head.
#[derive(Clone, Debug)]
pub struct Operator {
    /// Its place in the rule.
    pub index: usize,
    pub fixity: Fixity,
    /// The terminals that it can start with after the left operand: none for `E E` or `E op E`.
    pub tokens: Vec<Terminal>,
    /// The terminal that gives the alternative its precedence, as Yacc sees it.
    pub deciding: Option<Terminal>,
}

/// The operators of a rule that has an infix one, and an operand besides.
pub fn find(rules: &RuleSet, head: Nonterminal) -> Option<Vec<Operator>> {
    let is_head = |element: &Element| element.kind == ElementKind::Symbol(head.into());
    let operator = |(index, alternative): (usize, &Alternative)| {
        let (fixity, sign) = match &alternative.elements[..] {
            [left, sign @ .., right] if is_head(left) && is_head(right) => (Fixity::Infix, sign),
            [left, sign @ ..] if is_head(left) && !sign.is_empty() => (Fixity::Postfix, sign),
            // A longer one, such as `if E then E`, reaches as far as it can and is an operand.
            [sign, right] if is_head(right) => (Fixity::Prefix, std::slice::from_ref(sign)),
            _ => return None,
        };
        let last = sign.iter().rev().find_map(|element| tokens(element).pop());
        let deciding = alternative.prec.or(last.filter(|_| rules.default_precedence));
        Some(Operator {
            index,
            fixity,
            tokens: sign.first().map(tokens).unwrap_or_default(),
            deciding,
        })
    };
    let operators = rules.rules[head].iter().enumerate().filter_map(operator).collect_vec();
    let has_infix = operators.iter().any(|operator| operator.fixity == Fixity::Infix);
    (has_infix && operators.len() < rules.rules[head].len()).then_some(operators)
}

/// A terminal, or those of a group such as `("+" | "-")`.
fn tokens(element: &Element) -> Vec<Terminal> {
    match &element.kind {
        ElementKind::Symbol(Symbol::Terminal(token)) => vec![*token],
        ElementKind::Symbol(Symbol::Nonterminal(_)) => Vec::new(),
        ElementKind::Group(_, group) => {
            group.iter().filter_map(|one| one.elements.first()).flat_map(tokens).collect()
        }
    }
}

/// The place of a well-known infix operator in the usual order.
pub fn conventional(rules: &RuleSet, token: Terminal) -> Option<Precedence> {
    let info = &rules.symbols.terminals[token];
    let text = if let TerminalText::Literal(text) = &info.text { text } else { &info.name };
    conventional_for(text)
}

/// The same for the text of an operator.
pub fn conventional_for(text: &str) -> Option<Precedence> {
    let is_it = |sign: &&str| sign.eq_ignore_ascii_case(text);
    let level = CONVENTION.iter().position(|(signs, _)| signs.iter().any(is_it))?;
    Some(Precedence { level: level as u32, associativity: CONVENTION[level].1 })
}

impl Operator {
    /// The usual precedence of an infix operator. Unknown ones bind tighter, in the order of the text.
    pub fn guess(&self, rules: &RuleSet) -> Precedence {
        let level = (CONVENTION.len() + self.index) as u32;
        let known = self.tokens.first().and_then(|&token| conventional(rules, token));
        known.unwrap_or(Precedence { level, associativity: Associativity::Left })
    }

    /// The precedences that an LR parser goes by: that of reducing it, and those of shifting its tokens.
    pub fn declared(&self, rules: &RuleSet) -> Vec<Option<Precedence>> {
        let reduces = (self.fixity != Fixity::Postfix).then_some(self.deciding);
        let shifts = self.tokens.iter().filter(|_| self.fixity != Fixity::Prefix);
        let all = reduces.into_iter().chain(shifts.copied().map(Some));
        all.map(|token| rules.symbols.terminals[token?].precedence).collect()
    }
}
