//! Text to lexemes. What a bracket or a `*` means is left to the parser.

use std::cell::Cell;

use text_size::{TextRange, TextSize};

use super::latex;
use super::notation::Notation;
use super::patterns::{self, is_regular};
use super::spelling::{self, is_name_char};
use crate::formats::skipped::MARKUP;
use crate::syntax::Span;
use crate::text::{BYTE_ORDER_MARK, is_line_end, is_space, line_len, run_len};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Space,
    Newline,
    Comment,
    Label,
    Operator,
    Terminator,
    Word,
    Angled,
    Quoted,
    Class,
    /// `"a" | "b" | ... | "z"`, once its lexemes are joined.
    Range,
    Punctuation,
    Bar,
    Open,
    Close,
    /// `%prec`, `%empty`, or the name of a directive.
    Keyword,
    /// A word of `%notation` or `%parser`.
    Argument,
    Pattern,
    UnclosedComment,
    /// A quote or a pattern, to the end of its line.
    Unclosed,
    /// A control character.
    Invalid,
}

impl Kind {
    pub fn is_trivia(self) -> bool {
        use Kind::*;
        matches!(self, Space | Newline | Comment | UnclosedComment | Label)
    }

    pub fn is_operand(self) -> bool {
        matches!(
            self,
            Self::Word | Self::Angled | Self::Quoted | Self::Class | Self::Range | Self::Pattern
        )
    }

    pub fn ends_operand(self) -> bool {
        self.is_operand() || self == Self::Close
    }

    pub fn starts_operand(self) -> bool {
        self.is_operand() || self == Self::Open
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Lexeme<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: u32,
    /// No space or comment is before it.
    pub is_glued: bool,
    /// Only trivia is before it on its line.
    pub starts_line: bool,
}

impl Lexeme<'_> {
    pub fn end(&self) -> usize {
        self.start as usize + self.text.len()
    }

    pub fn span(&self) -> Span {
        Span(TextRange::at(self.start.into(), TextSize::of(self.text)))
    }

    pub fn is(&self, punctuation: &str) -> bool {
        self.kind == Kind::Punctuation && self.text == punctuation
    }
}

/// How far the lexer looks along a line to tell what a lexeme is. The bound keeps it linear.
const WINDOW: usize = 256;

/// What the lexers of one text share, however often they are copied to look ahead.
#[derive(Default)]
pub struct Progress {
    /// The furthest offset reached in the current item.
    reached: Cell<usize>,
    /// For `*/`, `*)` and `-->`, how many bytes at the end of the text are known to hold none.
    without_closer: [Cell<usize>; 3],
}

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    text: &'a str,
    offset: usize,
    /// The last lexeme of this line that is not trivia.
    last: Option<(Kind, &'a str)>,
    is_glued: bool,
    /// Within LaTeX's `cases`, each row is an alternative.
    is_in_cases: bool,
    notation: &'a Notation,
    progress: &'a Progress,
}

impl<'a> Lexer<'a> {
    /// `text` runs from the start of an item to the end of the file.
    pub fn new(text: &'a str, notation: &'a Notation, progress: &'a Progress) -> Self {
        progress.reached.set(0);
        Self {
            text,
            offset: 0,
            last: None,
            is_glued: false,
            is_in_cases: false,
            notation,
            progress,
        }
    }

    pub fn offset(&self) -> usize {
        self.offset
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    pub fn line(&self) -> &'a str {
        window(self.rest())
    }

    /// An offset past all that this lexer and its copies have looked at.
    pub fn horizon(&self) -> usize {
        let reached = self.progress.reached.get();
        let rest = &self.text.as_bytes()[reached..];
        let near = &rest[..rest.len().min(2 * WINDOW)];
        reached + memchr::memchr2(b'\n', b'\r', near).unwrap_or(near.len()) + 1
    }

    /// Makes a lexeme of the next `len` bytes.
    pub fn take(&mut self, kind: Kind, len: usize) -> Lexeme<'a> {
        let lexeme = Lexeme {
            kind,
            text: &self.rest()[..len],
            start: self.offset as u32,
            is_glued: self.is_glued,
            starts_line: self.last.is_none(),
        };
        self.offset += len;
        self.reach(self.offset);
        self.is_glued = !kind.is_trivia();
        match kind {
            Kind::Newline => self.last = None,
            Kind::Label if lexeme.text.ends_with("{cases}") => {
                self.is_in_cases = lexeme.text.starts_with(r"\begin");
            }
            _ if kind.is_trivia() => {}
            _ => self.last = Some((kind, lexeme.text)),
        }
        lexeme
    }

    fn reach(&self, offset: usize) {
        self.progress.reached.set(self.progress.reached.get().max(offset));
    }

    pub fn newline(&mut self) -> Option<Lexeme<'a>> {
        let len = if self.rest().starts_with("\r\n") { 2 } else { 1 };
        self.rest().starts_with(is_line_end).then(|| self.take(Kind::Newline, len))
    }

    pub fn at_line_end(&self) -> bool {
        self.rest().chars().next().is_none_or(is_line_end)
    }

    /// The space or the comment that comes next.
    pub fn trivia(&mut self) -> Option<Lexeme<'a>> {
        let (kind, len) = match self.rest().as_bytes() {
            [b'/', b'*', ..] => self.block_comment(0, "*/"),
            [b'(', b'*', ..] if self.starts_iso_comment() => self.block_comment(1, "*)"),
            [b'/', b'/', ..] if self.starts_line_comment("//") => {
                (Kind::Comment, line_len(self.rest()))
            }
            [b'#', ..] if self.starts_line_comment("#") => (Kind::Comment, line_len(self.rest())),
            [b';' | b'%', ..] | [b'-', b'-', ..] if self.starts_margin_comment() => {
                (Kind::Comment, line_len(self.rest()))
            }
            [b'{', b'-', b' ', ..] if self.line().contains(" -}") => {
                (Kind::Comment, self.line().find(" -}").unwrap_or_default() + " -}".len())
            }
            [b'\\', b'\\', ..] if self.is_in_cases => return None,
            _ if self.rest().starts_with(MARKUP) => {
                (Kind::Label, run_len(self.rest(), |c| c == MARKUP))
            }
            [b'-' | b'=', b'>', ..] if self.starts_action() => {
                (Kind::Comment, spelling::action_len(self.line()))
            }
            [b'<', b'!', b'-', b'-', ..] => self.block_comment(2, "-->"),
            [b';', ..] if self.notation.lexical.semicolon_comments && is_remark(self.line()) => {
                (Kind::Comment, line_len(self.rest()))
            }
            [b'-', b'-', b' ', ..]
                if self.notation.lexical.dash_comments && is_remark(self.line()) =>
            {
                (Kind::Comment, line_len(self.rest()))
            }
            _ => match self.latex(latex::layout_len) {
                Some(len) => (Kind::Label, len),
                None => (Kind::Space, run_len(self.rest(), is_space)),
            },
        };
        (len > 0).then(|| self.take(kind, len))
    }

    /// Measures what comes next, if the file is LaTeX.
    pub fn latex(&self, len: fn(&str) -> Option<usize>) -> Option<usize> {
        self.notation.lexical.latex.then(|| len(self.line()))?
    }

    pub fn is_in_cases(&self) -> bool {
        self.is_in_cases
    }

    pub fn at_bar(&self) -> bool {
        self.rest().starts_with(['|', '∣', '｜']) || self.other_bar_len().is_some()
    }

    fn other_bar_len(&self) -> Option<usize> {
        let is_slash = self.notation.lexical.slash_bars && self.rest().starts_with('/');
        let ends_case = self.is_in_cases && self.rest().starts_with(r"\\");
        is_slash.then_some(1).or(ends_case.then_some(2)).or_else(|| self.latex(latex::bar_len))
    }

    fn starts_line_comment(&self, marker: &str) -> bool {
        let Some((last, _)) = self.last else { return true };
        let after = &self.line()[marker.len()..];
        let text = after.trim_start_matches(is_space);
        let is_alternative = matches!(last, Kind::Bar | Kind::Operator) && text.starts_with('|');
        let has_text = text.len() < after.len() && !text.is_empty() && !text.starts_with('|');
        !self.notation.no_trailing_comments && !is_alternative && (marker == "//" || has_text)
    }

    /// Only a file whose rules have another operator is tried with these.
    fn starts_action(&self) -> bool {
        self.notation.lexical.arrow_actions && self.last.is_some() && !self.is_glued
    }

    /// `; text`, `% text` and `-- text` can be nothing else at the very start of a line.
    fn starts_margin_comment(&self) -> bool {
        let line = self.line();
        let text = line.trim_start_matches([';', '%', '-']);
        let is_at_margin = self.text[..self.offset]
            .chars()
            .next_back()
            .is_none_or(|c| is_line_end(c) || c == BYTE_ORDER_MARK);
        let is_worded = text.starts_with(is_space)
            && text.trim_start().starts_with(|c| is_name_char(c) || c == '<');
        is_at_margin && (is_worded || line.starts_with(";;"))
    }

    /// In `(* | /)` and `(* factor)*` the star is a terminal.
    fn starts_iso_comment(&self) -> bool {
        let after = &self.line()[2..];
        let is_likely = self.notation.is_strict_ebnf()
            || self.last.is_none_or(|(_, text)| text == ";")
            || after.contains("*)");
        // One that stands alone above the rules may be the only sign of EBNF.
        let is_heading = self.last.is_none() && !after.starts_with(is_name_char);
        (is_heading || (self.notation.ebnf.is_some() && is_likely))
            && !after.trim_start().starts_with(['|', ')'])
    }

    fn block_comment(&self, style: usize, closer: &str) -> (Kind, usize) {
        let inner = &self.rest()[2..];
        let without_closer = &self.progress.without_closer[style];
        let mut stops = inner
            .match_indices(['*', '-', '\n', '\r'])
            .take_while(|(_, stop)| !stop.starts_with(is_line_end));
        let on_this_line = stops.find(|&(at, _)| inner[at..].starts_with(closer)).map(|(at, _)| at);
        let later = || (inner.len() > without_closer.get()).then(|| find_closer(inner, closer))?;
        if let Some(at) = on_this_line.or_else(later) {
            return (Kind::Comment, 2 + at + closer.len());
        }
        without_closer.set(without_closer.get().max(inner.len()));
        self.reach(self.text.len());
        // It is taken to end before the next rule, so that the rest of the file is still read.
        let mut line_ends = memchr::memchr2_iter(b'\n', b'\r', inner.as_bytes());
        let end = line_ends.find(|&at| {
            let line = window(inner[at + 1..].strip_prefix('\n').unwrap_or(&inner[at + 1..]));
            let head = run_len(line, |c| is_name_char(c) || is_space(c) || "<>'".contains(c));
            spelling::operator(&line[head..]).is_some()
        });
        (Kind::UnclosedComment, 2 + end.unwrap_or(inner.len()))
    }

    /// The next lexeme, where there is no trivia and the line has not ended.
    pub fn symbol(&mut self) -> Lexeme<'a> {
        let rest = self.rest();
        let first = rest.chars().next().unwrap_or_default();
        if let Some(len) = self.other_bar_len() {
            return self.take(Kind::Bar, len);
        }
        if let Some(len) = self.latex(latex::bracketed_name_len) {
            return self.take(Kind::Word, len);
        }
        if let Some(len) = self.latex(latex::raised_len) {
            return self.take(Kind::Punctuation, len);
        }
        if matches!(first, 'r' | 'R' | 'p' | 'P' | '#')
            && let Some((_, len)) = patterns::wrapped(self.line())
        {
            return self.take(Kind::Pattern, len);
        }
        if let Some(len) = patterns::code_point_len(rest) {
            return self.take(Kind::Class, len);
        }
        if self.notation.lexical.tagged_tokens
            && let Some((tag, value)) = spelling::tagged_token(self.line())
        {
            return self.take(Kind::Word, tag.len() + value.len() + "()".len());
        }
        let special = match first {
            '~' | '^' | '¬' | '.' => self.set_len().map(|len| (Kind::Class, len)),
            _ if is_name_char(first) => Some((Kind::Word, spelling::word_len(rest))),
            '|' => Some(self.bar()),
            '∣' | '｜' => Some((Kind::Bar, first.len_utf8())),
            '[' => spelling::class_len(self.line())
                .or_else(|| self.excepted_class_len())
                .or_else(|| {
                    self.notation
                        .lexical
                        .listed_classes
                        .then(|| patterns::listed_class_len(self.line()))?
                })
                .map(|len| (Kind::Class, len))
                .or(Some((Kind::Open, 1))),
            '\\' if rest[1..].starts_with(['"', '\'']) && !rest[2..].starts_with(is_name_char) => {
                Some((Kind::Punctuation, 2))
            }
            '\\' if self.notation.is_strict_ebnf() && patterns::starts_escaped_mark(rest) => {
                Some((Kind::Punctuation, 2))
            }
            '\\' if self.is_control_escape() => Some((Kind::Class, 2)),
            '(' | '{' => Some((Kind::Open, 1)),
            ')' | ']' | '}' => Some((Kind::Close, 1)),
            '/' => self.pattern_len().map(|len| (Kind::Pattern, len)),
            '-' => self.negative_number_len().map(|len| (Kind::Word, len)),
            ';' if self.notation.is_strict_ebnf() && rest.starts_with(";;") => {
                Some((Kind::Punctuation, 2))
            }
            ',' | ';' => Some((Kind::Punctuation, 1)),
            '?' if self.may_start_prose() => {
                spelling::prose_len(self.line()).map(|len| (Kind::Class, len))
            }
            _ if first.is_control() || first == char::REPLACEMENT_CHARACTER => {
                Some((Kind::Invalid, first.len_utf8()))
            }
            _ if spelling::closing_quotes(first).is_some() => Some(self.quoted()),
            _ => self.marked(rest),
        };
        let (kind, len) = special.unwrap_or_else(|| (Kind::Punctuation, self.punctuation_len()));
        self.take(kind, len)
    }

    /// The lexemes that start with punctuation but are more than that.
    fn marked(&self, text: &str) -> Option<(Kind, usize)> {
        if self.notation.lexical.latex && text.starts_with('\\') {
            Some((Kind::Word, latex::word_len(window(text))?))
        } else if text.starts_with("#Eps#") {
            Some((Kind::Word, "#Eps#".len()))
        } else if spelling::starts_angled(text) {
            Some((Kind::Angled, spelling::angled_len(window(text), self.notation.angles)?))
        } else if let Some(word) = text.strip_prefix('%') {
            let word = &word[..run_len(window(word), is_name_char)];
            matches!(word, "prec" | "empty").then_some((Kind::Keyword, 1 + word.len()))
        } else if text.starts_with(['\\', '$']) {
            Some((Kind::Word, spelling::latex_empty_len(window(text))?))
        } else {
            let digits = run_len(text.strip_prefix("#x")?, |c| c.is_ascii_hexdigit());
            (digits > 0).then_some((Kind::Class, 2 + digits))
        }
    }

    /// `||` is a terminal, and so are `|=` and `|>` between spaces.
    fn bar(&self) -> (Kind, usize) {
        match self.rest().as_bytes() {
            [_, b'|', ..] if self.notation.lexical.double_bars => (Kind::Bar, 2),
            [_, b'|', ..] => (Kind::Punctuation, 2),
            [_, b'=' | b'>', b' ' | b'\t' | b'\r' | b'\n', ..] | [_, b'=' | b'>']
                if !self.is_glued && self.last.is_some() =>
            {
                (Kind::Punctuation, 2)
            }
            _ => (Kind::Bar, 1),
        }
    }

    /// The `[aeiou]` of `[a-z] - [aeiou]`, where an option would make no sense.
    fn excepted_class_len(&self) -> Option<usize> {
        let len = 1 + run_len(&self.line()[1..], is_name_char);
        let is_excepted =
            self.notation.is_strict_ebnf() && self.last.is_some_and(|(_, text)| text == "-");
        (is_excepted && len > 1 && self.line()[len..].starts_with(']')).then_some(len + 1)
    }

    /// `-0.5` at the start of an alternative.
    fn negative_number_len(&self) -> Option<usize> {
        let is_first =
            self.last.is_some_and(|(kind, _)| matches!(kind, Kind::Bar | Kind::Operator));
        let digits = self
            .rest()
            .get(1..)
            .filter(|it| is_first && it.starts_with(|c: char| c.is_ascii_digit()))?;
        let number = &digits[..spelling::word_len(digits)];
        number.contains('.').then_some(1 + number.len())
    }

    /// `~"x"` and the `.` of `.*`, in EBNF.
    fn set_len(&self) -> Option<usize> {
        let line = self.notation.ebnf.map(|_| self.line())?;
        let is_any =
            self.notation.is_strict_ebnf() && (line.starts_with(".*") || line.starts_with(".+"));
        if is_any { Some(1) } else { patterns::complement(line).map(|(_, len)| len) }
    }

    /// A bare `\n`, in a file where a bare backslash is no terminal.
    fn is_control_escape(&self) -> bool {
        let after = self.rest()[1..].strip_prefix(['n', 'r', 't']);
        self.notation.is_strict_ebnf() && after.is_some_and(|it| !it.starts_with(is_name_char))
    }

    fn pattern_len(&self) -> Option<usize> {
        let line = self.line();
        let follows_operand =
            self.is_glued && self.last.is_some_and(|(kind, _)| kind.ends_operand());
        let len = spelling::pattern_len(line).filter(|_| !follows_operand)?;
        let inner = &line[1..len - 1];

        // Where terminals have quotes, `/./` can be nothing else.
        let is_tight = self.notation.is_strict_ebnf()
            && !inner.is_empty()
            && !inner.starts_with('|')
            && !inner.contains(|c| is_space(c) || spelling::closing_quotes(c).is_some());
        ((is_tight || is_regular(inner))
            && inner.trim() == inner
            && !line[len..].starts_with(is_name_char))
        .then_some(len)
    }

    fn may_start_prose(&self) -> bool {
        let is_free = |(kind, text)| {
            matches!(kind, Kind::Operator | Kind::Bar | Kind::Open) || matches!(text, "," | "-")
        };
        let is_worded =
            !self.is_glued && spelling::starts_description(self.line()[1..].trim_start());
        self.notation.ebnf.is_some() && (is_worded || self.last.is_none_or(is_free))
    }

    fn quoted(&self) -> (Kind, usize) {
        let rest = self.rest();
        let Some(len) = spelling::quoted_len(rest) else { return (Kind::Unclosed, line_len(rest)) };
        match spelling::range_tail_len(&rest[..len], window(&rest[len..])) {
            Some(tail) => (Kind::Class, len + tail),
            None => (Kind::Quoted, len),
        }
    }

    fn punctuation_len(&self) -> usize {
        let rest = self.rest();
        // Where punctuation is bare, `++` and `*=` are terminals, but `+?` and `*.` are not.
        let is_postfix = self.notation.ebnf.is_some()
            && match rest.as_bytes() {
                [b'*' | b'+' | b'?', ..] if !self.notation.bare_punctuation => true,
                [b'*' | b'+', b'?' | b'.', ..] | [b'?', b'*' | b'+' | b'.', ..] => true,
                _ => false,
            };
        let ends_run = |&(at, c): &(usize, char)| {
            is_postfix
                || is_name_char(c)
                || is_space(c)
                || c.is_control()
                || "()[]{},;|∣｜\u{fffd}".contains(c)
                || spelling::closing_quotes(c).is_some()
                || (c == '?' && self.notation.is_strict_ebnf())
                || rest[at..].starts_with("/*")
                || rest[at..].starts_with("/[")
                || (c == '/' && self.notation.lexical.slash_bars)
                || (self.notation.lexical.latex && "&$~".contains(c))
                || self.marked(&rest[at..]).is_some()
        };
        rest.char_indices().skip(1).find(ends_run).map_or(rest.len(), |(at, _)| at)
    }
}

/// Whether the `;` or `--` that `line` starts with has words after it.
pub fn is_remark(line: &str) -> bool {
    line.trim_start_matches([';', '-']).trim_start_matches(is_space).starts_with(is_name_char)
}

/// ISO's comments nest. A pair within a later line is passed over, but a lone `(*` is just text.
fn find_closer(comment: &str, closer: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + comment[from..].find(closer)?;
        let last_line = comment[from..at].rsplit_once(is_line_end).map(|(_, line)| line);
        let line = last_line.unwrap_or(if from == 0 { "" } else { &comment[from..at] });
        if closer != "*)" || !line.contains("(*") {
            return Some(at);
        }
        from = at + closer.len();
    }
}

/// The rest of the line, or the start of it if it is long.
pub fn window(text: &str) -> &str {
    let mut len = text.len().min(WINDOW);
    while !text.is_char_boundary(len) {
        len -= 1;
    }
    &text[..line_len(&text[..len])]
}
