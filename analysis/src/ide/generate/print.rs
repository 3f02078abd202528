//! The functions of a plan as text.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::dialect::{Dialect, filled, line, listed};
use super::plan::Function;
use super::statement::{Choice, Statement};
use crate::grammar::{Alternative, ElementKind, Nonterminal, RuleSet, Symbol};
use crate::ide::{ll1_form, words};
use crate::sets::TerminalSet;
use crate::transform::predictive::{Form, Reduce, Role};

pub struct Printed {
    pub text: String,
    /// The line that calls the first function.
    pub start: String,
    /// The methods of the template that are called.
    pub methods: Vec<&'static str>,
}

pub fn functions(dialect: &Dialect, rules: &RuleSet, form: &Form, all: &[Function]) -> Printed {
    let names = names(form, all);
    let start = line(0, &filled(dialect.first_call, &[&names[&rules.start]]));
    let printed = Printed { text: String::new(), start, methods: Vec::new() };
    let mut printer = Printer { dialect, rules, form, names, level: 1, printed };
    all.iter().for_each(|function| printer.function(function));
    printer.printed
}

/// `parse_` and the rule's name in lower-case ASCII, which no keyword or method of the template is.
fn names(form: &Form, functions: &[Function]) -> FxHashMap<Nonterminal, String> {
    let mut taken = FxHashSet::default();
    let heads = functions.iter().map(|function| function.rules[0]);
    let name = |head: Nonterminal| {
        let rule = &form.rules[head];
        let mut written = String::new();
        for c in form.grammar.symbols.name(rule.owner).replace(['\'', '′'], " prime").chars() {
            let starts_word = c.is_uppercase() && written.ends_with(char::is_lowercase);
            written.extend(starts_word.then_some(' ').into_iter().chain([c]));
        }
        let words = written.split(|c: char| !c.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
        let stem = Some(words.format("_").to_string()).filter(|it| !it.is_empty());
        let suffix = match rule.role {
            Role::Written => "",
            Role::Level => "_operand",
            Role::Group => "_part",
            Role::Tail => "_tail",
            Role::Rest => "_rest",
        };
        let wish = format!("parse_{}{suffix}", stem.as_deref().unwrap_or("rule")).to_lowercase();
        let (mut name, mut number) = (wish.clone(), 1);
        while !taken.insert(name.clone()) {
            number += 1;
            name = format!("{wish}_{number}");
        }
        (head, name)
    };
    heads.sorted().map(name).collect()
}

struct Printer<'a> {
    dialect: &'a Dialect,
    rules: &'a RuleSet,
    form: &'a Form,
    names: FxHashMap<Nonterminal, String>,
    level: usize,
    printed: Printed,
}

impl Printer<'_> {
    fn line(&mut self, text: &str) {
        self.printed.text += &line(self.level, text);
    }

    fn function(&mut self, function: &Function) {
        let (dialect, head) = (self.dialect, function.rules[0]);
        self.printed.text.push('\n');
        for comment in self.comments(function) {
            self.printed.text += &dialect.comment(1, &comment);
        }
        for (index, pattern) in dialect.function[0].iter().enumerate() {
            let value = match index == dialect.follow_line {
                true => listed(1 + index, &self.kinds(&self.form.sets.follow[head])),
                false => self.names[&head].clone(),
            };
            self.line(&filled(pattern, &[&value]));
        }
        self.level = dialect.level;
        function.block.iter().for_each(|statement| self.statement(statement));
        self.level = 1;
        dialect.function[1].iter().for_each(|text| self.line(text));
    }

    /// The rule as written, or else the rule of the form.
    fn comments(&self, function: &Function) -> Vec<String> {
        let (form, head) = (self.form, function.rules[0]);
        let owner = form.rules[head].owner;
        let name = self.rules.symbols.spelling(owner);
        let mut comments = Vec::new();
        if head == owner {
            let indent = " ".repeat(name.chars().count());
            for (index, alternative) in self.rules.rules[head].iter().enumerate() {
                let lead = if index == 0 { format!("{name} →") } else { format!("{indent} |") };
                comments.push(format!("{lead} {}", self.spell(alternative)));
            }
        }
        let is_split = |head: Nonterminal| {
            let mut uses =
                form.rules[head].bodies.iter().flatten().filter_map(|it| it.nonterminal());
            uses.any(|used| {
                !function.rules.contains(&used) && form.rules[used].role != Role::Written
            })
        };
        if head != owner || function.rules.iter().copied().any(is_split) {
            comments.push(match head == owner {
                true => "It is parsed as:".to_owned(),
                false => format!("A part of `{name}`:"),
            });
            let rules = function.rules.iter().map(|&it| ll1_form::spell_rule(form, it));
            comments.extend(rules.map(|rule| format!("  {rule}")));
        }
        let dangling = form.dangling.iter().filter(|it| function.rules.contains(&it.head));
        comments
            .extend(dangling.map(|it| format!("Here {}.", ll1_form::binding(form, it))).unique());
        comments
    }

    /// Unlike in a message, only a long group is cut short.
    fn spell(&self, alternative: &Alternative) -> String {
        let symbols = &self.rules.symbols;
        let mut elements = alternative.elements.iter().map(|element| match &element.kind {
            ElementKind::Symbol(symbol) => symbols.spelling(*symbol).to_owned(),
            ElementKind::Group(repeat, group) => symbols.spell_group(*repeat, group),
        });
        if alternative.elements.is_empty() { "ε".to_owned() } else { elements.join(" ") }
    }

    fn kinds(&self, tokens: &TerminalSet) -> Vec<String> {
        let kind = |token| (self.dialect.string)(self.rules.symbols.name(token));
        words::in_reading_order(tokens).map(kind).collect()
    }

    fn label(&self, symbol: impl Into<Symbol>) -> String {
        (self.dialect.string)(self.rules.symbols.spelling(symbol))
    }

    fn call(&mut self, method: &'static str, arguments: &str) {
        let can_fail = method.starts_with("expect");
        self.line(&filled(self.dialect.call[usize::from(can_fail)], &[method, arguments]));
        if !self.printed.methods.contains(&method) {
            self.printed.methods.push(method);
        }
    }

    fn statement(&mut self, statement: &Statement) {
        let dialect = self.dialect;
        match *statement {
            Statement::Expect(token) => {
                let kinds = self.kinds(self.form.sets.first_of_symbol(token.into()));
                let kinds = listed(self.level, &kinds);
                if self.rules.symbols.is_set(token.into()) {
                    let kinds = filled(dialect.list, &[&kinds]);
                    self.call("expect_any", &format!("{}, {kinds}", self.label(token)));
                } else {
                    self.call("expect", &kinds);
                }
            }
            Statement::Take => self.call("take", ""),
            Statement::Call(used) => self.line(&filled(dialect.call[1], &[&self.names[&used], ""])),
            Statement::Reduce(Reduce { label: Some(label), count, under }) => {
                self.call("reduce", &format!("{}, {count}, {under}", self.label(label)));
            }
            Statement::Reduce(Reduce { count, under, .. }) => {
                self.call("group", &format!("{count}, {under}"));
            }
            Statement::Start => self.line(dialect.start),
            Statement::Node(label) => self.call("node", &format!("{}, start", self.label(label))),
            Statement::Starts => self.line(dialect.starts),
            Statement::AnotherStart => self.line(dialect.another_start),
            Statement::Nodes(label) => {
                self.block(dialect.each_start, &[Statement::Node(label)], None);
            }
            Statement::Choose(ref choice) => self.choice(choice),
            Statement::While(ref tokens, ref block) => {
                self.block(&self.test(dialect.repeat_while, tokens), block, None);
            }
            Statement::Loop(ref block) => self.block(dialect.repeat, block, Some(dialect.leave)),
            Statement::Continue => self.line(dialect.again),
        }
        use Statement::{Choose, Loop, Nodes, While};
        if let (Choose(_) | Loop(_) | Nodes(_) | While(..), Some(close)) =
            (statement, dialect.close)
        {
            self.line(close);
        }
    }

    fn choice(&mut self, choice: &Choice) {
        let dialect = self.dialect;
        for (index, (tokens, block)) in choice.arms.iter().enumerate() {
            let pattern = if index == 0 { dialect.when } else { dialect.or_when };
            self.block(&self.test(pattern, tokens), block, None);
        }
        match choice.otherwise.as_deref() {
            Some([]) => {}
            Some(block) => self.block(dialect.otherwise, block, None),
            None => self.block(dialect.otherwise, &[], Some(dialect.fail)),
        }
    }

    fn test(&self, pattern: &str, tokens: &TerminalSet) -> String {
        filled(pattern, &[&listed(self.level, &self.kinds(tokens))])
    }

    fn block(&mut self, opening: &str, block: &[Statement], last: Option<&str>) {
        self.line(opening);
        self.level += 1;
        block.iter().for_each(|statement| self.statement(statement));
        last.into_iter().for_each(|text| self.line(text));
        self.level -= 1;
    }
}
