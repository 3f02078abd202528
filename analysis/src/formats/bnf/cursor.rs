//! Finds the lines of one item: what starts a rule, and what continues it.

use super::frame::{Frame, Header, Shape};
use super::latex;
use super::lexer::{Kind, Lexeme, Lexer};
use super::marks::{ARROWS, Angles};
use super::notation::Notation;
use super::spelling::{self, is_name_char};
use crate::formats::skipped::{MARKUP, is_fence};
use crate::text::{is_space, line_len, run_len};

/// The braces of a rule with more lexemes are not counted, which keeps reading linear.
const MOST_COUNTED: usize = 512;

pub fn read_frame<'a>(lexer: Lexer<'a>, notation: &'a Notation, is_surveying: bool) -> Frame<'a> {
    let text = lexer.rest();
    let mut cursor = Cursor { notation, is_surveying, lexer, lexemes: Vec::with_capacity(32) };
    let shape = cursor.item();
    let Cursor { lexer, lexemes, .. } = cursor;
    Frame { text, shape, lexemes, len: lexer.offset(), horizon: lexer.horizon() }
}

struct Cursor<'a> {
    notation: &'a Notation,
    is_surveying: bool,
    lexer: Lexer<'a>,
    lexemes: Vec<Lexeme<'a>>,
}

impl<'a> Cursor<'a> {
    fn item(&mut self) -> Shape<'a> {
        let mut has_comment = false;
        let indent = loop {
            let (indent, from) = (self.indent(), self.lexemes.len());
            self.trivia();
            if !self.lexer.at_line_end() {
                break indent;
            }
            let is_blank = self.lexemes[from..].iter().all(|lexeme| lexeme.kind == Kind::Space);
            // A blank line parts a comment from the rule below it.
            if !self.newline() || (is_blank && has_comment) {
                return Shape::Blank;
            }
            has_comment |= !is_blank;
        };
        let shape = if self.at_fence() {
            self.take(Kind::Label, line_len(self.lexer.rest()));
            Shape::Fence
        } else if let Some(keyword) = self.directive_keyword() {
            self.directive(keyword, indent);
            Shape::Directive
        } else if let Some(header) = self.header() {
            self.body(header, indent);
            Shape::Rule(header)
        } else {
            self.stray();
            Shape::Stray
        };
        self.newline();
        shape
    }

    /// Runs `read`, and undoes it if it gives nothing.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (lexer, len) = (self.lexer, self.lexemes.len());
        let result = read(self);
        if result.is_none() {
            self.lexer = lexer;
            self.lexemes.truncate(len);
        }
        result
    }

    fn peek<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut result = None;
        self.attempt(|cursor| {
            result = read(cursor);
            None::<()>
        });
        result
    }

    fn take(&mut self, kind: Kind, len: usize) -> Lexeme<'a> {
        let lexeme = self.lexer.take(kind, len);
        self.lexemes.push(lexeme);
        lexeme
    }

    fn trivia(&mut self) {
        while let Some(lexeme) = self.lexer.trivia() {
            self.lexemes.push(lexeme);
        }
    }

    fn spaces(&mut self) {
        let len = run_len(self.lexer.rest(), is_space);
        if len > 0 {
            self.take(Kind::Space, len);
        }
    }

    fn newline(&mut self) -> bool {
        self.lexer.newline().map(|lexeme| self.lexemes.push(lexeme)).is_some()
    }

    /// Reads the next lexeme of this line and the trivia after it, and gives its index.
    fn symbol(&mut self) -> Option<usize> {
        let index = self.lexemes.len();
        let lexeme = (!self.lexer.at_line_end()).then(|| self.lexer.symbol())?;
        self.lexemes.push(lexeme);
        self.trivia();
        Some(index)
    }

    fn indent(&self) -> usize {
        let spaces = self.lexer.rest().chars().take_while(|&c| is_space(c) || c == MARKUP);
        spaces.map(|c| if c == '\t' { 8 } else { usize::from(c.is_whitespace()) }).sum()
    }

    /// Moves from the end of a line to the next lexeme. Gives its indent and the lines passed.
    fn next_line(&mut self) -> Option<(usize, usize)> {
        let mut lines = 0;
        while self.newline() {
            lines += 1;
            let indent = self.indent();
            self.trivia();
            if !self.lexer.at_line_end() {
                return Some((indent, lines));
            }
        }
        None
    }

    fn at_bar(&self) -> bool {
        self.lexer.at_bar()
    }

    /// A rule whose head cannot be read takes its alternatives with it, and so gives one error.
    fn stray(&mut self) {
        let goes_on = |cursor: &mut Self| cursor.next_line().filter(|_| cursor.at_bar());
        while self.symbol().is_some() || self.attempt(goes_on).is_some() {}
    }

    fn at_fence(&self) -> bool {
        is_fence(self.lexer.rest())
    }

    fn directive_keyword(&self) -> Option<&'a str> {
        let line = self.lexer.line();
        let word = line.strip_prefix('%').filter(|word| word.starts_with(char::is_alphabetic))?;
        let keyword = &line[..1 + run_len(word, |c| is_name_char(c) || c == '-')];
        // `%T` is a terminal and a name.
        (keyword.len() > 3 && !matches!(keyword, "%prec" | "%empty")).then_some(keyword)
    }

    fn directive(&mut self, keyword: &str, indent: usize) {
        self.take(Kind::Keyword, keyword.len());
        self.trivia();
        let goes_on = |cursor: &mut Self| {
            let is_deeper = cursor.next_line()?.0 > indent;
            (is_deeper && !cursor.at_other_item() && cursor.peek(Self::header).is_none())
                .then_some(())
        };
        while !self.lexer.at_line_end() || self.attempt(goes_on).is_some() {
            let rest = self.lexer.rest();
            if matches!(keyword, "%notation" | "%parser") {
                match run_len(rest, |c| c != ',' && !c.is_whitespace() && !is_space(c)) {
                    0 => self.take(Kind::Punctuation, 1),
                    len => self.take(Kind::Argument, len),
                };
            } else if keyword == "%token" && starts_pattern(rest) {
                match spelling::pattern_len(rest) {
                    Some(len) => self.take(Kind::Pattern, len),
                    None => self.take(Kind::Unclosed, line_len(rest)),
                };
            } else {
                self.symbol();
            }
            self.trivia();
        }
    }

    fn at_other_item(&self) -> bool {
        self.at_fence() || self.directive_keyword().is_some()
    }

    /// Reads a label, a head and an operator, or nothing.
    fn header(&mut self) -> Option<Header<'a>> {
        let labelled = |cursor: &mut Self| {
            let label = cursor.label()?;
            let header = cursor.unlabelled_header()?;
            // In `a1: b : c` the head is `a1`.
            (!label.text.ends_with(':') || header.operator.text != ":")
                .then_some(Header { has_label: true, ..header })
        };
        self.attempt(labelled).or_else(|| self.attempt(Self::unlabelled_header))
    }

    fn unlabelled_header(&mut self) -> Option<Header<'a>> {
        if !self.lexer.rest().starts_with('`') {
            return self.head_and_operator();
        }
        self.take(Kind::Label, 1);
        self.spaces();
        let header = self.head_and_operator()?;
        // `x=` in backticks is a terminal, and so is `x->`.
        let is_terminal = header.operator.is_glued && self.lexer.rest().starts_with('`');
        (ARROWS.contains(&header.operator.text) && !is_terminal)
            .then_some(Header { is_code: true, ..header })
    }

    /// Reads the backtick that ends a line, with the punctuation of the list that it is in.
    fn closing_backtick(&mut self) {
        let Some(after) = self.lexer.rest().strip_prefix('`') else { return };
        let len = 1 + usize::from(after.starts_with([',', ';', '.']));
        self.attempt(|cursor| {
            cursor.take(Kind::Label, len);
            cursor.trivia();
            cursor.lexer.at_line_end().then_some(())
        });
    }

    fn label(&mut self) -> Option<Lexeme<'a>> {
        let label = self.take(Kind::Label, spelling::label_len(self.lexer.line())?);
        self.spaces();
        if self.lexer.rest().starts_with(MARKUP) {
            self.trivia();
        }
        Some(label)
    }

    fn head_and_operator(&mut self) -> Option<Header<'a>> {
        let Self { notation, is_surveying, .. } = *self;
        let line = self.lexer.line();
        let head = if let Some((words, initials)) = spelling::abbreviation(line) {
            self.take(Kind::Label, words);
            let head = self.take(Kind::Word, initials);
            self.take(Kind::Label, ")".len());
            head
        } else if spelling::starts_angled(line) {
            self.take(Kind::Angled, spelling::angled_len(line, Angles::Padded)?)
        } else if let Some(len) =
            self.lexer.latex(|it| latex::bracketed_name_len(it).or_else(|| latex::word_len(it)))
        {
            self.take(Kind::Word, len)
        } else if line.starts_with(is_name_char) {
            let spaced = spaced_head_len(line).filter(|_| is_surveying || notation.spaced_names);
            self.take(Kind::Word, spaced.unwrap_or_else(|| spelling::word_len(self.lexer.rest())))
        } else {
            return None;
        };
        self.trivia();
        if self.lexer.at_line_end() {
            self.next_line()?;
        }
        let operator = spelling::operator(self.lexer.rest()).filter(|operator| {
            is_surveying
                || ARROWS.contains(operator)
                || [notation.weak_operator, notation.second_operator].contains(&Some(operator))
        })?;
        if head.kind == Kind::Word
            && head.text.contains(is_space)
            && !head.text.starts_with('\\')
            && operator != "="
        {
            return None;
        }
        let operator = self.take(Kind::Operator, operator.len());
        self.trivia();
        let is_one_of = operator.text == ":" && self.attempt(Self::one_of).is_some();
        let is_stacked = self.lexer.at_line_end() && !self.notation.lexical.latex;
        Some(Header { head, operator, has_label: false, is_code: false, is_one_of, is_stacked })
    }

    /// The C and Java specifications list single terminals under these words.
    fn one_of(&mut self) -> Option<Lexeme<'a>> {
        let is_below = self.lexer.at_line_end() && self.newline();
        self.spaces();
        let words = self.lexer.line().trim_end();
        let label = (words == "(one of)" || (words == "one of" && !is_below))
            .then(|| self.take(Kind::Label, words.len()))?;
        self.spaces();
        Some(label)
    }

    fn body(&mut self, header: Header<'a>, indent: usize) {
        let mut last = None;
        loop {
            loop {
                if header.is_code {
                    self.closing_backtick();
                }
                let Some(index) = self.symbol() else { break };
                last = Some(index);
                if self.may_terminate(index) && self.at_rule_like(header) {
                    self.lexemes[index].kind = Kind::Terminator;
                    return;
                }
                let ends_row = self.lexemes[index + 1..].iter().any(|it| it.text == r"\\");
                if ends_row && self.at_rule_like(header) {
                    return;
                }
            }
            if self.attempt(|cursor| cursor.continuation(header, indent, last)).is_none() {
                break;
            }
        }
        if let Some(index) = last.filter(|&index| self.may_terminate(index)) {
            self.lexemes[index].kind = Kind::Terminator;
        }
    }

    /// Whether a rule with the same operator as `header` starts here, all on this line.
    fn at_rule_like(&mut self, header: Header) -> bool {
        self.peek(Self::head_and_operator).is_some_and(|next| {
            next.operator.text == header.operator.text && !next.operator.starts_line
        })
    }

    fn may_terminate(&self, index: usize) -> bool {
        let lexeme = &self.lexemes[index];
        match self.notation.terminator {
            Some(terminator) => lexeme.is(terminator) || (terminator == ";" && lexeme.is(";;")),
            None => self.is_surveying && (lexeme.is(";") || lexeme.is(".")),
        }
    }

    /// Moves to the next line if it belongs to the rule. `last` is the body's last lexeme so far.
    fn continuation(&mut self, header: Header, indent: usize, last: Option<usize>) -> Option<()> {
        let Self { notation, is_surveying, .. } = *self;
        let (next_indent, lines) = self.next_line()?;
        let numbered_bar = |cursor: &mut Self| cursor.label().filter(|_| cursor.at_bar());
        let is_deeper = next_indent > indent;
        let follows_bar = last.is_some_and(|index| self.lexemes[index].kind == Kind::Bar);
        let may_have_label = header.has_label && !is_deeper && !follows_bar;
        if self.at_bar()
            || (self.lexer.is_in_cases() && !self.at_fence())
            || (may_have_label && self.attempt(numbered_bar).is_some())
        {
            return Some(());
        }
        let is_bar_less = header.is_bar_less(notation);
        let is_terminated = last.is_some_and(|index| self.may_terminate(index));
        // If the terminator stands alone on this line, the one above was a terminal.
        let ends_again = last.is_some_and(|index| {
            lines == 1
                && !self.lexemes[index].starts_line
                && self.lexer.line().trim_end() == self.lexemes[index].text
        });
        if self.at_other_item() || (is_terminated && !is_bar_less && !ends_again) {
            return None;
        }
        if let Some(next) = self.peek(Self::header) {
            let is_arrow = ARROWS.contains(&next.operator.text);
            let is_body = match (is_surveying, is_arrow) {
                _ if next.operator.starts_line => true,
                // `Grammar:` is a title if the line under it has an arrow.
                (true, true) if last.is_none() => false,
                (true, false) if next.operator.text != header.operator.text => true,
                _ if notation.second_operator == Some(next.operator.text) => {
                    next.operator.text != header.operator.text
                }
                _ => is_bar_less && !next.is_stacked,
            };
            return (is_deeper && is_body).then_some(());
        }
        let rest = self.lexer.rest();
        // Textbooks leave out a head that repeats.
        if ARROWS.contains(&header.operator.text)
            && rest.starts_with(header.operator.text)
            && !is_bar_less
        {
            self.take(Kind::Bar, header.operator.text.len());
            self.trivia();
            return Some(());
        }
        let follows_comma = last.is_some_and(|index| self.lexemes[index].is(","));
        let is_unfinished =
            lines == 1 && (follows_bar || (follows_comma && (is_surveying || notation.commas)));
        let is_terminator =
            rest.strip_prefix([';', '.']).is_some_and(|after| !after.starts_with(is_name_char));
        // The brace that ends `Name { rules }` stands further left than the rules.
        let count = |text| self.lexemes.iter().filter(|it| it.text == text).count();
        let closes_rule = || {
            next_indent >= indent || self.lexemes.len() > MOST_COUNTED || count("{") > count("}")
        };
        let closes = rest.starts_with([')', ']'])
            || (rest.starts_with('}') && closes_rule())
            || (is_terminator && !rest.starts_with(".."));
        // Wirth's books wrap a rule without an indent.
        let is_wrapped =
            lines == 1 && notation.terminator == Some(".") && rest.starts_with(['[', '{']);
        (is_deeper || is_unfinished || is_wrapped || closes).then_some(())
    }
}

/// A slash before a space is the terminal `/`.
fn starts_pattern(text: &str) -> bool {
    text.strip_prefix('/').is_some_and(|rest| rest.starts_with(|c: char| !c.is_whitespace()))
}

/// The head of ISO's `natural number = …`.
fn spaced_head_len(line: &str) -> Option<usize> {
    let words = &line[..run_len(line, |c| is_name_char(c) || is_space(c))];
    let head = words.trim_end_matches(is_space);
    let rest = &line[words.len()..];
    (rest.is_empty() || spelling::operator(rest) == Some("=")).then_some(head.len())
}
