//! The last guard against a silent misreading.
//!
//! What a reader does not understand ends up as terminals, or as nothing. So these checks know no
//! notation: they look in the finished rules for terminals and empty alternatives that are out of
//! keeping with the rest of the file.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::notes::{Answer, Doubt};
use super::review::{Names, bare_names};
use super::tally::{Sign, Tally};
use crate::edit::TextEdit;
use crate::formats::bnf::lexer::window;
use crate::formats::bnf::marks::empty_word;
use crate::formats::bnf::notation::Notation;
use crate::formats::bnf::pins::Pins;
use crate::formats::bnf::prose::is_telling;
use crate::formats::bnf::spelling::{closing_quotes, is_name_char, starts_description};
use crate::syntax::{Alternative, Element, ElementKind, Form, Name, Placed, SyntaxTree, TokenKind};
use crate::text::{is_line_end, is_space};

/// Words that some authors write for the empty string, and others for a value.
const NOTHINGS: [&str; 8] = ["nil", "null", "none", "nothing", "void", "vazio", "vacio", "vide"];

/// Parts of the names that people give to a list or an option, as in `separated_list(COMMA, x)`.
const OPERATOR_WORDS: [&str; 9] =
    ["list", "opt", "option", "optional", "many", "seq", "sep", "repeat", "separated"];

/// Words that are the keyword of a type, and also the name of its literals.
const KINDS_OF_TOKEN: [&str; 8] =
    ["char", "int", "integer", "float", "number", "string", "bool", "boolean"];

/// Adds to `doubts`, but not where there is one already.
pub fn oddities(
    tree: &SyntaxTree,
    notation: &Notation,
    tally: &Tally,
    pins: &Pins,
    heads: &Names,
    doubts: &mut Vec<Doubt>,
) {
    let quoted = tally[Sign::QuotedWord].count.max(tally[Sign::QuotedPunctuation].count);
    let quotes_marks = notation.is_strict_ebnf()
        || tally[Sign::QuotedPunctuation].count > 2 * tally[Sign::BarePunctuation].count;
    let file = File { tree, heads };
    let mut found = Vec::new();
    if quotes_marks && tally[Sign::OtherPunctuation].any() && pins.bare_punctuation.is_none() {
        found.extend(file.bare_marks(doubts));
    }
    if tally[Sign::OtherPunctuation].any() && !quotes_marks {
        found.extend(file.escape());
    }
    found.extend(file.needless_escape());
    found.extend(file.operator_word());
    if tally[Sign::QuotedWord].count > 2 {
        found.extend(file.bare_keyword());
    }
    if pins.prose.is_none() {
        found.extend(file.sentence(3 * quoted > tally[Sign::Rule].count));
    }
    if !tally[Sign::Empty].any() {
        found.extend(file.word_for_nothing());
    }
    let has_other_ways =
        notation.is_strict_ebnf() || (notation.ebnf.is_some() && tally[Sign::Empty].any());
    if has_other_ways && pins.leading_bars.is_none() && pins.prose.is_none() {
        found.extend(file.blank_alternative());
    }
    if notation.bare_punctuation && pins.trailing_comments.is_none() {
        found.extend(file.comment_as_body());
    }
    if notation.bare_punctuation && notation.ebnf.is_some() {
        found.extend(file.complement());
    }
    if tally[Sign::AngledHead].any() {
        found.extend(file.quoted_name());
    }
    // It says more than the note that the words are a description.
    if tally[Sign::Prose].any()
        && let Some(shared) = file.shared_description()
    {
        doubts.retain(|old| old.range != shared.range);
        found.push(shared);
    }
    found.retain(|new| doubts.iter().all(|old| old.range.intersect(new.range).is_none()));
    doubts.extend(found);
}

fn respell(places: &[TextRange], title: &str, new: &str) -> Answer {
    Answer::Edit(title.into(), places.iter().map(|&it| TextEdit::replace(it, new)).collect())
}

struct File<'a> {
    tree: &'a SyntaxTree,
    heads: &'a Names<'a>,
}

impl<'a> File<'a> {
    /// Those of the rules that have no error, but not those in groups.
    fn alternatives(&self) -> impl Iterator<Item = (&'a Placed, &'a Alternative)> + use<'a> {
        let rules = self.tree.rules().filter(|(item, _)| !item.has_errors());
        rules.flat_map(|(item, rule)| rule.alternatives.iter().map(move |it| (item, it)))
    }

    fn is_bare_mark(&self, name: &Name, range: TextRange) -> bool {
        let is_marked = |c| !is_name_char(c) && closing_quotes(c).is_none();
        name.form == Form::Literal && self.tree.text[range].starts_with(is_marked)
    }

    fn bare_terminal<'b>(&self, element: &'b Element) -> Option<&'b str> {
        let ElementKind::Symbol(name) = &element.kind else { return None };
        (name.form == Form::Bare && !self.heads.contains(&*name.text)).then_some(&*name.text)
    }

    /// The `!` and `&` of a file that quotes its punctuation. Those in `noted` have a note.
    fn bare_marks(&self, noted: &[Doubt]) -> Option<Doubt> {
        let text = |range: TextRange| &self.tree.text[range];
        let marks =
            self.tree.names_in_bodies().filter(|&(name, range)| self.is_bare_mark(name, range));
        let marks = marks.map(|it| it.1).sorted_by_key(|it| it.start()).unique_by(|&it| text(it));
        let mut marks = marks
            .filter(|&it| text(it) != "," && noted.iter().all(|old| text(old.range) != text(it)));
        let range = marks.next()?;
        let mark = text(range);
        let mut message = format!(
            "`{mark}` is read as a terminal, though it has no quotes: it is no operator of EBNF"
        );
        let others = marks.take(8).map(|it| format!("`{}`", text(it))).join(", ");
        if !others.is_empty() {
            message += &format!("; likewise {others}");
        }
        // A single quote right after a name would be a prime.
        let quoted = TextEdit::replace(range, format!("\"{}\"", mark.replace('\\', "\\\\")));
        let answers = vec![
            Answer::Edit("Quote it, as a terminal".into(), vec![quoted]),
            Answer::pin("Keep reading it as a terminal", "quoted-punctuation"),
        ];
        Some(Doubt { range, message, answers })
    }

    /// The backslash of `a \| b`, which is likely meant to change the mark after it.
    fn escape(&self) -> Option<Doubt> {
        let text = &self.tree.text;
        memchr::memchr(b'\\', text.as_bytes())?;
        let (_, range) = self.tree.names_in_bodies().find(|&(_, range)| {
            &text[range] == "\\"
                && text[range.end().into()..].starts_with(|c| "|()[]{}".contains(c))
        })?;
        let answers = vec![
            Answer::Edit(
                "Keep it as a terminal, with a space".into(),
                vec![TextEdit::insert(range.end(), " ")],
            ),
            Answer::Edit("Remove the backslash".into(), vec![TextEdit::replace(range, "")]),
        ];
        let message =
            "`\\` is read as a terminal, not as an escape: a mark is made a terminal by quotes";
        Some(Doubt { range, message: message.into(), answers })
    }

    /// `'\"'`, whose quote needs no escape, so that the backslash may be meant as a character.
    fn needless_escape(&self) -> Option<Doubt> {
        const SPELLINGS: [[&str; 3]; 2] =
            [[r#"'\"'"#, r#"'"'"#, r#"'\\"'"#], [r#""\'""#, r#""'""#, r#""\\'""#]];
        let text = &self.tree.text;
        let [written, one, two] = SPELLINGS.into_iter().find(|it| text.contains(it[0]))?;
        let places = self.tree.names_in_bodies().map(|it| it.1).filter(|&it| &text[it] == written);
        let places = places.sorted_by_key(|it| it.start()).collect_vec();
        Some(Doubt {
            range: *places.first()?,
            message: format!(
                "`{written}` is read as a quote alone, not as a backslash and a quote"
            ),
            answers: vec![
                respell(&places, "Write the quote alone", one),
                respell(&places, "Write a backslash and a quote", two),
            ],
        })
    }

    /// `comment ::= //.*`, where the marker is likely the first terminal.
    fn comment_as_body(&self) -> Option<Doubt> {
        let range = self.tree.rules().find_map(|(item, rule)| {
            let [only] = &rule.alternatives[..] else { return None };
            let start = only.span.0.is_empty().then(|| item.range(rule.operator).end())?;
            let (_, range) = item
                .tokens()
                .find(|&(kind, range)| kind == TokenKind::Comment && range.start() >= start)?;
            let text = self.tree.text[range].strip_prefix("//")?;
            text.starts_with(|c| !is_space(c) && c != '/')
                .then(|| TextRange::at(range.start(), TextSize::of("//")))
        })?;
        let answers = vec![
            Answer::pin("Keep it as a comment", "trailing-comments"),
            respell(&[range], "Quote it, as a terminal", "\"//\" "),
        ];
        Some(Doubt {
            range,
            message: "`//` is read as the start of a comment, so this rule is empty".into(),
            answers,
        })
    }

    /// The `~` of `~[a-z]`, in a file whose other marks are terminals without quotes.
    fn complement(&self) -> Option<Doubt> {
        let (_, range) = self
            .tree
            .names_in_bodies()
            .find(|(name, _)| name.form == Form::Class && name.text.starts_with(['~', '^']))?;
        let (mark, set) = self.tree.text[range].split_at_checked(1)?;
        let listed = set.strip_prefix('[').filter(|it| !it.starts_with(['^', '"', '\'']))?;
        Some(Doubt {
            range,
            message: format!("`{mark}` is read as \"any character but\", not as a terminal"),
            answers: vec![
                respell(&[range], "Write it as one class", &format!("[^{listed}")),
                respell(&[range], "Make it a terminal, with a space", &format!("{mark} {set}")),
            ],
        })
    }

    /// `'<letter>'`, where the quotes may be the terminals.
    fn quoted_name(&self) -> Option<Doubt> {
        // In a grammar of HTML, `"<body>" <body> "</body>"` has tags.
        if self.tree.text.contains("</") {
            return None;
        }
        let (name, range) = self.tree.names_in_bodies().find(|&(name, range)| {
            let inner = name.text.strip_prefix('<').and_then(|it| it.strip_suffix('>'));
            name.form == Form::Literal
                && self.tree.text[range].starts_with(['"', '\''])
                && inner.is_some_and(|inner| self.heads.contains(inner))
        })?;
        let quote = if self.tree.text[range].starts_with('"') { "'\"'" } else { "\"'\"" };
        Some(Doubt {
            range,
            message: format!(
                "this is read as one terminal, not as the rule `{}` between two quotes",
                name.text
            ),
            answers: vec![respell(
                &[range],
                "Make each quote a terminal",
                &format!("{quote} {} {quote}", name.text),
            )],
        })
    }

    /// The last word of `type = "char" ; letter = char`, which may be any character and no keyword.
    fn bare_keyword(&self) -> Option<Doubt> {
        let literals = self.tree.names_in_bodies().filter(|(name, _)| name.form == Form::Literal);
        let literals: Names = literals
            .map(|(name, _)| name.text.as_str())
            .filter(|it| KINDS_OF_TOKEN.contains(it))
            .collect();
        let (name, _) = bare_names(self.tree)
            .find(|(name, _)| literals.contains(name) && !self.heads.contains(name))?;
        let places = bare_names(self.tree)
            .filter(|it| it.0 == name)
            .map(|it| it.1)
            .sorted_by_key(|it| it.start())
            .collect_vec();
        Some(Doubt {
            range: *places.first()?,
            message: format!("`{name}` has no rule, so it is read as the keyword `\"{name}\"`"),
            answers: vec![
                respell(&places, "Quote it, as the keyword", &format!("\"{name}\"")),
                respell(&places, "Make it a token of its own", &format!("{name}_literal")),
            ],
        })
    }

    /// `list(item)`, or the `OPT` of `( a | b ) OPT`.
    fn operator_word(&self) -> Option<Doubt> {
        let text = &self.tree.text;
        let (name, range) = bare_names(self.tree).find(|&(name, range)| {
            let (before, after) = (&text[..range.start().into()], &text[range.end().into()..]);
            let is_call = || {
                let Some(inner) = after.strip_prefix('(') else { return false };
                name.split(['_', '-']).any(|part| OPERATOR_WORDS.contains(&part))
                    && window(inner)
                        .split(')')
                        .next()
                        .unwrap_or_default()
                        .split(|c| !is_name_char(c) && c != '-')
                        .any(|it| self.heads.contains(it))
            };
            let is_postfix = matches!(name, "opt" | "OPT" | "SEQ")
                && before.trim_end_matches(is_space).ends_with([')', ']', '>']);
            (is_postfix || is_call()) && !self.heads.contains(name)
        })?;
        Some(Doubt {
            range,
            message: format!(
                "`{name}` is read as a terminal, not as an operator: write a list as `x*` and an option as `x?`"
            ),
            answers: vec![respell(&[range], "Quote it, as a terminal", &format!("\"{name}\""))],
        })
    }

    /// `name = ? see below ?` and `number = ? see below ?`, which are hardly one token.
    fn shared_description(&self) -> Option<Doubt> {
        let mut described = self.tree.rules().filter_map(|(item, rule)| {
            let [Alternative { elements, .. }] = &rule.alternatives[..] else { return None };
            let [Element { kind: ElementKind::Symbol(name), span }] = &elements[..] else {
                return None;
            };
            let words = name.text.trim_start_matches(|c| !is_name_char(c));
            let is_vague =
                name.form == Form::Class && name.characters.is_none() && !starts_description(words);
            is_vague.then(|| (&name.text, &rule.head.text, item.range(*span)))
        });
        let mut owners = FxHashMap::default();
        described.find_map(|(words, head, range)| {
            let first =
                Some(*owners.entry(words).or_insert(head)).filter(|&first| first != head)?;
            let at =
                range.start() + TextSize::new(self.tree.text[range].find(is_name_char)? as u32);
            let rename = vec![TextEdit::insert(at, format!("{head}: "))];
            let message = format!(
                "`{first}` has the same description, so it and `{head}` are read as one terminal"
            );
            let answers = vec![Answer::Edit("Tell the descriptions apart".into(), rename)];
            Some(Doubt { range, message, answers })
        })
    }

    /// `name ::= letters followed by digits`: a row of words that have no rules, most of them used only here.
    fn sentence(&self, quotes_words: bool) -> Option<Doubt> {
        let is_word = |it: &Element| {
            self.bare_terminal(it).is_some_and(|word| word.chars().skip(1).all(char::is_lowercase))
        };
        let rows = self.alternatives().flat_map(|(item, alternative)| {
            let rows = alternative.elements.split(move |it| !is_word(it));
            rows.filter(|row| row.len() > 2).map(move |row| (item, row))
        });
        let mut uses = None;
        let (item, row) = rows.into_iter().find(|(_, row)| {
            let uses = uses.get_or_insert_with(|| bare_names(self.tree).map(|it| it.0).counts());
            let words = || row.iter().filter_map(|it| self.bare_terminal(it));
            let is_new = 2 * words().filter(|it| it.len() > 1 && uses[it] == 1).count() > row.len();
            let is_told = row.len() > 3 && words().any(|it| it.len() > 3 && is_telling(it));
            (quotes_words && is_new) || is_told
        })?;
        let range = item.range(row[0].span.cover(row[row.len() - 1].span));
        let words = self.tree.text[range].split_whitespace().join(" ");
        let answers = vec![
            Answer::pin("Keep each word as a terminal", "no-prose"),
            Answer::Edit(
                "Make the words one name".into(),
                vec![TextEdit::replace(range, words.replace(' ', "_"))],
            ),
        ];
        let message =
            "each of these words is read as a terminal, not all as the description of one";
        Some(Doubt { range, message: message.into(), answers })
    }

    /// The `∑` of `more -> , x more | ∑`: it only ever stands alone, and in several rules, in a file without ε.
    fn word_for_nothing(&self) -> Option<Doubt> {
        let may_mean_nothing = |text: &str| {
            let is_sign =
                text.chars().exactly_one().is_ok_and(|c| !c.is_ascii() || "_@~&!".contains(c));
            (is_sign || NOTHINGS.iter().any(|it| it.eq_ignore_ascii_case(text)))
                && !self.heads.contains(text)
                && empty_word(text).is_none()
        };
        let mut alone: FxHashMap<&str, Vec<TextRange>> = FxHashMap::default();
        for (item, alternative) in self.alternatives() {
            let range = item.range(alternative.span);
            match alternative.elements.len() {
                0 => return None,
                1 if may_mean_nothing(&self.tree.text[range]) => {
                    alone.entry(&self.tree.text[range]).or_default().push(range);
                }
                _ => {}
            }
        }
        let (word, places) = alone.into_iter().max_by_key(|(_, it)| (it.len(), it[0].start()))?;
        let uses = || self.tree.names_in_bodies().filter(|(name, _)| name.text == word).count();
        if places.len() < 2 || uses() > places.len() {
            return None;
        }
        Some(Doubt {
            range: places[0],
            message: format!("a lone `{word}` is read as a terminal, not as the empty string"),
            answers: vec![
                respell(&places, "Quote each, as a terminal", &format!("\"{word}\"")),
                respell(&places, "Write `ε` for each", "ε"),
            ],
        })
    }

    /// `name ::=` with nothing after it, or a bar too many, in a file that has options for that.
    fn blank_alternative(&self) -> Option<Doubt> {
        let text = &self.tree.text;
        let (item, blank) = self.alternatives().find(|(item, alternative)| {
            let rest = &text[item.range(alternative.span).end().into()..];
            let line = || rest.split(is_line_end).next().unwrap_or_default().to_lowercase();
            // `list : | item list` is how Yacc's users write it.
            let is_usual = || matches!(item.rule().map(|it| &it.alternatives[..]), Some([first, _]) if first.span == alternative.span);
            alternative.span.0.is_empty()
                && !is_usual()
                && !["empty", "nothing", "none", "eps", "ε"].iter().any(|it| line().contains(it))
        })?;
        let end = item.range(blank.span).end();
        let (_, range) = item.tokens().find(|(_, range)| range.end() == end)?;
        let write =
            Answer::Edit("Write the empty alternative".into(), vec![TextEdit::insert(end, " ε")]);
        let message = format!("an empty alternative is read after this `{}`", &text[range]);
        Some(Doubt { range, message, answers: vec![write] })
    }
}
