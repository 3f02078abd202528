//! The words of `%notation`. Each pins one choice that would otherwise be inferred.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::marks::{Angles, EMPTY_WORDS, Emptiness, empty_word};
use super::notation::{Lexical, Notation};
use crate::formats::format::Pin;
use crate::formats::style::GroupStyle;
use crate::syntax::Repeat;

/// The answers to one question, each with its word.
type Choice<T> = &'static [(&'static str, T)];

const OPERATOR: Choice<Option<&str>> = &[
    ("arrow", None),
    ("equals", Some("=")),
    ("colon", Some(":")),
    ("colon-equals", Some(":=")),
    ("fat-arrow", Some("=>")),
    ("double-arrow", Some("⇒")),
];
const EBNF: Choice<bool> = &[("bnf", false), ("ebnf", true)];
const STYLE: Choice<GroupStyle> =
    &[("postfix", GroupStyle::Postfix), ("brackets", GroupStyle::Brackets)];
const BARE: Choice<bool> = &[("bare-punctuation", true), ("quoted-punctuation", false)];
const COMMAS: Choice<bool> = &[("commas", true), ("no-commas", false)];
const SPACED_NAMES: Choice<bool> = &[("spaced-names", true), ("no-spaced-names", false)];
const TERMINATOR: Choice<Option<&str>> =
    &[("semicolon", Some(";")), ("period", Some(".")), ("no-terminator", None)];
const BAR_LESS: Choice<bool> = &[("bars", false), ("no-bars", true)];
const LEADING_BARS: Choice<bool> = &[("leading-bars", true), ("no-leading-bars", false)];
const JUXTAPOSED: Choice<bool> = &[("juxtaposed", true), ("whole-words", false)];
const END_MARKER: Choice<bool> = &[("end-marker", true), ("no-end-marker", false)];
const ANGLES: Choice<Angles> = &[
    ("angle-names", Angles::Tight),
    ("prose-angle-names", Angles::Prose),
    ("padded-angle-names", Angles::Padded),
    ("no-angle-names", Angles::Terminals),
];
const TRAILING_COMMENTS: Choice<bool> =
    &[("trailing-comments", true), ("no-trailing-comments", false)];
const SLASH_BARS: Choice<bool> = &[("slash-bars", true), ("no-slash-bars", false)];
const SEMICOLON_COMMENTS: Choice<bool> =
    &[("semicolon-comments", true), ("no-semicolon-comments", false)];
const DASH_COMMENTS: Choice<bool> = &[("dash-comments", true), ("no-dash-comments", false)];
const LATEX: Choice<bool> = &[("latex", true), ("no-latex", false)];
const BARE_TERMINALS: Choice<bool> = &[("bare-terminals", true), ("bare-names", false)];
const PROSE: Choice<bool> = &[("prose", true), ("no-prose", false)];
const LISTED_CLASSES: Choice<bool> = &[("listed-classes", true), ("no-listed-classes", false)];
const QUOTED_PATTERNS: Choice<bool> = &[("quoted-patterns", true), ("no-quoted-patterns", false)];
const DOUBLE_BARS: Choice<bool> = &[("double-bars", true), ("no-double-bars", false)];
const ARROW_ACTIONS: Choice<bool> = &[("arrow-actions", true), ("no-arrow-actions", false)];
const TAGGED_TOKENS: Choice<bool> = &[("tagged-tokens", true), ("no-tagged-tokens", false)];
const GROUPING_BRACKETS: Choice<bool> =
    &[("grouping-brackets", true), ("optional-brackets", false)];
const SPACED_RANGES: Choice<bool> = &[("spaced-ranges", true), ("no-spaced-ranges", false)];
const BRACES: Choice<Option<Repeat>> = &[
    ("repeating-braces", None),
    ("nonempty-braces", Some(Repeat::OneOrMore)),
    ("optional-braces", Some(Repeat::Optional)),
    ("grouping-braces", Some(Repeat::Once)),
];
const SECOND_OPERATOR: Choice<Option<&str>> = &[
    ("one-operator", None),
    ("also-equals", Some("=")),
    ("also-colon", Some(":")),
    ("also-colon-equals", Some(":=")),
    ("also-fat-arrow", Some("=>")),
    ("also-double-arrow", Some("⇒")),
];

/// The choices that were made for a file. `None` leaves one to inference.
#[derive(Clone, Default, PartialEq)]
pub struct Pins {
    pub weak_operator: Option<Option<&'static str>>,
    pub ebnf: Option<bool>,
    pub style: Option<GroupStyle>,
    pub bare_punctuation: Option<bool>,
    pub commas: Option<bool>,
    pub spaced_names: Option<bool>,
    pub terminator: Option<Option<&'static str>>,
    pub bar_less: Option<bool>,
    pub leading_bars: Option<bool>,
    pub juxtaposed: Option<bool>,
    pub end_marker: Option<bool>,
    pub angles: Option<Angles>,
    pub trailing_comments: Option<bool>,
    pub slash_bars: Option<bool>,
    pub semicolon_comments: Option<bool>,
    pub dash_comments: Option<bool>,
    pub latex: Option<bool>,
    pub bare_terminals: Option<bool>,
    pub prose: Option<bool>,
    pub listed_classes: Option<bool>,
    pub quoted_patterns: Option<bool>,
    pub double_bars: Option<bool>,
    pub arrow_actions: Option<bool>,
    pub tagged_tokens: Option<bool>,
    pub grouping_brackets: Option<bool>,
    pub spaced_ranges: Option<bool>,
    pub braces: Option<Option<Repeat>>,
    pub second_operator: Option<Option<&'static str>>,
    /// By their places in [`EMPTY_WORDS`].
    pub empty: BTreeMap<usize, bool>,
}

impl Pins {
    /// Later words win, and unknown ones are ignored.
    pub fn new<'a>(words: impl IntoIterator<Item = &'a str>) -> Self {
        let mut pins = Self::default();
        words.into_iter().for_each(|word| pins.add(word));
        pins
    }

    pub fn lexical(&self) -> Lexical {
        Lexical {
            slash_bars: self.slash_bars == Some(true),
            semicolon_comments: self.semicolon_comments == Some(true),
            dash_comments: self.dash_comments == Some(true),
            latex: self.latex == Some(true),
            listed_classes: self.listed_classes == Some(true),
            double_bars: self.double_bars == Some(true),
            arrow_actions: self.arrow_actions == Some(true),
            tagged_tokens: self.tagged_tokens == Some(true),
        }
    }

    pub fn add(&mut self, word: &str) {
        fn set<T: Copy>(pin: &mut Option<T>, choice: Choice<T>, word: &str) {
            *pin = choice.iter().find(|answer| answer.0 == word).map(|answer| answer.1).or(*pin);
        }
        set(&mut self.weak_operator, OPERATOR, word);
        set(&mut self.ebnf, EBNF, word);
        set(&mut self.style, STYLE, word);
        set(&mut self.bare_punctuation, BARE, word);
        set(&mut self.commas, COMMAS, word);
        set(&mut self.spaced_names, SPACED_NAMES, word);
        set(&mut self.terminator, TERMINATOR, word);
        set(&mut self.bar_less, BAR_LESS, word);
        set(&mut self.leading_bars, LEADING_BARS, word);
        set(&mut self.juxtaposed, JUXTAPOSED, word);
        set(&mut self.end_marker, END_MARKER, word);
        set(&mut self.angles, ANGLES, word);
        set(&mut self.trailing_comments, TRAILING_COMMENTS, word);
        set(&mut self.slash_bars, SLASH_BARS, word);
        set(&mut self.semicolon_comments, SEMICOLON_COMMENTS, word);
        set(&mut self.dash_comments, DASH_COMMENTS, word);
        set(&mut self.latex, LATEX, word);
        set(&mut self.bare_terminals, BARE_TERMINALS, word);
        set(&mut self.prose, PROSE, word);
        set(&mut self.listed_classes, LISTED_CLASSES, word);
        set(&mut self.quoted_patterns, QUOTED_PATTERNS, word);
        set(&mut self.double_bars, DOUBLE_BARS, word);
        set(&mut self.arrow_actions, ARROW_ACTIONS, word);
        set(&mut self.tagged_tokens, TAGGED_TOKENS, word);
        set(&mut self.grouping_brackets, GROUPING_BRACKETS, word);
        set(&mut self.spaced_ranges, SPACED_RANGES, word);
        set(&mut self.braces, BRACES, word);
        set(&mut self.second_operator, SECOND_OPERATOR, word);
        if let Some((reading @ ("empty" | "symbol"), spelling)) = word.split_once('=')
            && let Some(index) = empty_word(spelling)
        {
            self.empty.insert(index, reading == "empty");
        }
    }
}

/// The words that `%notation` takes, but for the forms `empty=e` and `symbol=e`.
pub fn notation_words() -> Vec<&'static str> {
    fn words<T>(choice: Choice<T>) -> Vec<&'static str> {
        choice.iter().map(|answer| answer.0).collect()
    }
    let switches = [
        BARE,
        COMMAS,
        SPACED_NAMES,
        BAR_LESS,
        LEADING_BARS,
        JUXTAPOSED,
        END_MARKER,
        TRAILING_COMMENTS,
        SLASH_BARS,
        SEMICOLON_COMMENTS,
        DASH_COMMENTS,
        LATEX,
        BARE_TERMINALS,
        PROSE,
        LISTED_CLASSES,
        QUOTED_PATTERNS,
        DOUBLE_BARS,
        ARROW_ACTIONS,
        TAGGED_TOKENS,
        GROUPING_BRACKETS,
        SPACED_RANGES,
    ];
    let others = [
        words(EBNF),
        words(STYLE),
        words(OPERATOR),
        words(SECOND_OPERATOR),
        words(TERMINATOR),
        words(ANGLES),
        words(BRACES),
    ];
    others.into_iter().chain(switches.map(words)).flatten().collect()
}

/// Checks one word of `%notation`, or of the flag or setting that stands in for it.
///
/// # Errors
/// A message for the user, if the word pins nothing.
pub fn check_notation_word(word: &str) -> Result<(), String> {
    if Pins::new([word]) != Pins::default() {
        return Ok(());
    }
    let words = notation_words();
    let advice = match words.iter().find(|known| strsim::osa_distance(known, word) == 1) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("the words are {}, empty=e and symbol=e", words.join(", ")),
    };
    Err(format!("unknown notation `{word}`: {advice}"))
}

fn word_for<T: PartialEq>(choice: Choice<T>, value: T) -> Option<&'static str> {
    choice.iter().find(|answer| answer.1 == value).map(|answer| answer.0)
}

pub fn terminator_word(terminator: Option<&'static str>) -> &'static str {
    word_for(TERMINATOR, terminator).unwrap_or_default()
}

pub fn second_operator_word(operator: Option<&'static str>) -> &'static str {
    word_for(SECOND_OPERATOR, operator).unwrap_or_default()
}

pub fn braces_word(meaning: Option<Repeat>) -> &'static str {
    word_for(BRACES, meaning).unwrap_or_default()
}

impl Notation {
    /// The words for the choices that few files make.
    fn rare_words(&self) -> [&'static str; 16] {
        let words = [
            word_for(TRAILING_COMMENTS, !self.no_trailing_comments),
            word_for(SLASH_BARS, self.lexical.slash_bars),
            word_for(SEMICOLON_COMMENTS, self.lexical.semicolon_comments),
            word_for(DASH_COMMENTS, self.lexical.dash_comments),
            word_for(LATEX, self.lexical.latex),
            word_for(BARE_TERMINALS, self.bare_terminals),
            word_for(PROSE, !self.no_prose),
            word_for(LISTED_CLASSES, self.lexical.listed_classes),
            word_for(QUOTED_PATTERNS, self.quoted_patterns),
            word_for(DOUBLE_BARS, self.lexical.double_bars),
            word_for(ARROW_ACTIONS, self.lexical.arrow_actions),
            word_for(TAGGED_TOKENS, self.lexical.tagged_tokens),
            word_for(GROUPING_BRACKETS, self.grouping_brackets),
            word_for(SPACED_RANGES, self.spaced_ranges),
            word_for(BRACES, self.braces),
            word_for(SECOND_OPERATOR, self.second_operator),
        ];
        words.map(Option::unwrap_or_default)
    }

    fn rare_words_unlike(&self, other: &Self) -> impl Iterator<Item = &'static str> + use<> {
        let pairs = self.rare_words().into_iter().zip(other.rare_words());
        pairs.filter(|(ours, theirs)| ours != theirs).map(|(ours, _)| ours)
    }

    /// The words of a `%notation` line that pins this whole reading.
    pub fn words(&self) -> Vec<String> {
        let choices = [
            word_for(EBNF, self.ebnf.is_some()),
            self.ebnf.and_then(|style| word_for(STYLE, style)),
            self.ebnf.and_then(|_| word_for(BARE, self.bare_punctuation)),
            self.ebnf.and_then(|_| word_for(COMMAS, self.commas)),
            word_for(SPACED_NAMES, self.spaced_names).filter(|_| self.commas || self.spaced_names),
            word_for(OPERATOR, self.weak_operator),
            word_for(TERMINATOR, self.terminator),
            word_for(BAR_LESS, self.bar_less),
            word_for(LEADING_BARS, self.leading_bars),
            word_for(JUXTAPOSED, self.juxtaposition.is_some()),
            word_for(END_MARKER, self.end_marker.is_some()),
            word_for(ANGLES, self.angles).filter(|_| self.angles != Angles::Tight),
        ];
        let empty = EMPTY_WORDS.iter().filter_map(|&(word, emptiness)| {
            match (emptiness, self.empty_words.contains(&word)) {
                (Emptiness::Doubtful | Emptiness::LookAlike, true) => Some(format!("empty={word}")),
                (Emptiness::Doubtful | Emptiness::LookAlike, false) | (_, true) => None,
                (_, false) => Some(format!("symbol={word}")),
            }
        });
        let rare = self.rare_words_unlike(&Self::default());
        choices.into_iter().flatten().chain(rare).map(str::to_owned).chain(empty).collect()
    }

    /// The words that make a text which reads as `other` read as this again.
    pub fn pins_against(&self, other: &Self) -> Vec<Pin> {
        let (mut words, now) = (self.words(), other.words());
        // The finer choices of EBNF come back with it, or else with the next pins.
        if self.ebnf.is_some() && other.ebnf.is_none() {
            words.truncate(1);
        }
        words.retain(|word| !now.contains(word));
        let newly_empty = other.empty_words.iter().filter(|word| !self.empty_words.contains(word));
        words.extend(newly_empty.map(|word| format!("symbol={word}")));
        let rare = self.rare_words_unlike(other).collect_vec();
        words.extend(rare.iter().map(|&word| word.to_owned()));
        let pin = |word: String| Pin {
            may_lapse: word == "juxtaposed" || word.contains('=') || rare.contains(&&*word),
            is_about_groups: ["ebnf", "postfix", "brackets"].contains(&word.as_str())
                || word.ends_with("-punctuation"),
            word,
        };
        words.into_iter().unique().map(pin).collect()
    }
}
