//! Inference: from the evidence and the pins to a notation, and a note for each doubt.

use itertools::Itertools;
use smol_str::SmolStr;
use text_size::{TextRange, TextSize};

use super::foreign;
use super::juxtaposition::{Juxtaposition, Words};
use super::notation::{Angles, EMPTY_WORDS, Emptiness, Notation, Style, WEAK_OPERATORS};
use super::notes::{Doubt, Reading};
use super::pins::{Pins, terminator_word};
use super::signs::{Sign, Tally, Use};
use super::survey::{Evidence, Rules};
use crate::edit::TextEdit;

/// So many stray lines are each reported, however few the rules are.
const FEW_STRAYS: u32 = 5;

/// Why a file is not read.
pub struct Refusal {
    pub range: TextRange,
    pub message: String,
}

pub fn infer(
    text: &str,
    evidence: &Evidence,
    pins: &Pins,
) -> Result<(Notation, Vec<Doubt>), Refusal> {
    let weak_operator = pins.weak_operator.unwrap_or_else(|| weak_operator(evidence));
    let weak = WEAK_OPERATORS.iter().position(|&weak| Some(weak) == weak_operator);
    let rules: Vec<&Rules> =
        [&evidence.arrows].into_iter().chain(weak.map(|at| &evidence.weak[at])).collect();
    let mut tally = Tally::default();
    rules.iter().for_each(|rules| tally.add(&rules.tally, TextSize::new(0)));
    refuse(evidence, &rules, &tally)?;
    let first = rules
        .iter()
        .filter(|rules| rules.first_head.is_some())
        .min_by_key(|rules| rules.tally[Sign::Rule].first.start());
    let start = evidence.start.clone().or_else(|| first?.first_head.clone());

    let notation = Notation {
        weak_operator,
        no_trailing_comments: pins.trailing_comments == Some(false),
        ..Notation::default()
    };
    let mut inference = Inference { text, tally, pins, notation, doubts: Vec::new() };
    inference.angles();
    inference.ebnf();
    inference.terminator();
    inference.layout();
    inference.empty_words();
    inference.end_marker(start);
    inference.juxtaposition();
    Ok((inference.notation, inference.doubts))
}

/// The most used one, unless arrows are at least half as common: `Note: …` is no rule among arrows.
fn weak_operator(evidence: &Evidence) -> Option<&'static str> {
    let counts = evidence.weak.iter().map(|rules| rules.tally[Sign::Rule].count);
    let (count, operator) = counts.zip(WEAK_OPERATORS).max_by_key(|(count, _)| *count)?;
    (count > 2 * evidence.arrows.tally[Sign::Rule].count).then_some(operator)
}

fn refuse(evidence: &Evidence, rules: &[&Rules], tally: &Tally) -> Result<(), Refusal> {
    let marks = |mark| evidence.marks[mark as usize];
    let (count, terminated) = (tally[Sign::Rule].count, tally[Sign::FinalSemicolon].any());
    if let Some((tool, mark)) = foreign::tool(|mark| marks(mark).count, count, terminated) {
        let message = format!(
            "this looks like a grammar in {tool} format, which is not supported: nothing was checked"
        );
        return Err(Refusal { range: marks(mark).first, message });
    }
    let read: u32 = rules.iter().map(|rules| rules.lines).sum();
    let all: u32 = evidence.weak.iter().chain([&evidence.arrows]).map(|rules| rules.lines).sum();
    let unread = evidence.strays.count + all - read;
    let is_document = evidence.fences > 0;
    if (count == 0 && unread > 0) || (unread > read.max(FEW_STRAYS) && !is_document) {
        let share =
            if count == 0 { "no line here is a rule" } else { "most lines here are not rules" };
        let message = format!(
            "{share} such as `name -> symbols`, so this is not read as BNF or EBNF: nothing was checked"
        );
        return Err(Refusal { range: evidence.strays.first, message });
    }
    Ok(())
}

struct Inference<'a> {
    text: &'a str,
    tally: Tally,
    pins: &'a Pins,
    notation: Notation,
    doubts: Vec<Doubt>,
}

impl Inference<'_> {
    fn count(&self, sign: Sign) -> u32 {
        self.tally[sign].count
    }

    fn has(&self, sign: Sign) -> bool {
        self.tally[sign].any()
    }

    /// The first of `signs` that the file shows.
    fn first(&self, signs: &[Sign]) -> Option<TextRange> {
        signs.iter().find(|&&sign| self.has(sign)).map(|&sign| self.tally[sign].first)
    }

    fn doubt(&mut self, range: TextRange, message: String, readings: Vec<Reading>) {
        self.doubts.push(Doubt { range, message, readings });
    }

    fn angles(&mut self) {
        let is_padded = 2 * self.count(Sign::PaddedHead) > self.count(Sign::Rule);
        let inferred = if is_padded { Angles::Padded } else { Angles::Tight };
        self.notation.angles = self.pins.angles.unwrap_or(inferred);
    }

    /// `L -> L , S` has a comma too, so ISO's need company: its `=`, quotes, or its terminator.
    fn has_iso_commas(&self) -> bool {
        let quotes = self.count(Sign::QuotedPunctuation) + self.count(Sign::QuotedWord);
        let company = [
            self.notation.weak_operator == Some("="),
            quotes > self.count(Sign::BarePunctuation),
            2 * self.count(Sign::FinalSemicolon).max(self.count(Sign::FinalPeriod))
                > self.count(Sign::Rule),
        ];
        self.count(Sign::Comma) > self.count(Sign::NoComma)
            && company.iter().filter(|&&is| is).count() >= 2
    }

    fn ebnf(&mut self) {
        let pins = self.pins;
        let commas =
            pins.ebnf != Some(false) && pins.commas.unwrap_or_else(|| self.has_iso_commas());
        let bare_commas = if commas { 0 } else { self.count(Sign::Comma) };
        let bare = self.count(Sign::BarePunctuation).max(bare_commas);
        let terminals = self.count(Sign::Terminals).max(bare_commas);
        let quoted = self.count(Sign::QuotedPunctuation);
        let is_quoted = commas || quoted > bare;
        let has_quoted_words = self.count(Sign::QuotedWord) > terminals;
        let inferred = commas
            || self.has(Sign::IsoComment)
            || (is_quoted && self.has(Sign::Meta))
            || (has_quoted_words && self.has(Sign::PlainBrackets))
            || 3 * self.count(Sign::Ebnf) > terminals;
        let is_implied = pins.style.is_some() || inferred;
        let is_ebnf = pins.ebnf.unwrap_or(is_implied);
        let is_bare = !is_quoted && (!is_ebnf || 2 * bare > self.count(Sign::Ebnf));
        self.notation.bare_punctuation = pins.bare_punctuation.unwrap_or(is_bare);
        if is_ebnf {
            let plain =
                if self.notation.bare_punctuation { 0 } else { self.count(Sign::PlainBrackets) };
            let is_postfix = self.count(Sign::Postfix) > self.count(Sign::Brackets) + plain
                || !(self.has(Sign::Brackets) || self.has(Sign::PlainBrackets) || commas);
            let style = if is_postfix { Style::Postfix } else { Style::Brackets };
            self.notation.ebnf = Some(pins.style.unwrap_or(style));
            self.notation.commas = commas;
            self.notation.spaced_names =
                pins.spaced_names.unwrap_or(commas && self.has(Sign::SpacedHead));
        }
        if pins.ebnf.is_none() && pins.style.is_none() {
            self.doubt_ebnf(is_quoted || has_quoted_words, terminals > 0);
        }
    }

    fn doubt_ebnf(&mut self, has_quotes: bool, has_terminals: bool) {
        let notation = &self.notation;
        let is_sure = self.has(Sign::Ebnf) || self.has(Sign::PlainBrackets) || notation.commas;
        let (place, reading) = match notation.ebnf {
            None if has_terminals => (self.first(&[Sign::Ebnf, Sign::RepeatedHead]), "a terminal"),
            None => (self.first(&[Sign::PlainBrackets]), "a terminal"),
            Some(_) if notation.bare_punctuation => (
                self.first(&[Sign::Ebnf, Sign::Meta]),
                "EBNF, though other punctuation is unquoted and read as terminals",
            ),
            Some(_) if !is_sure => {
                (self.first(&[Sign::PlainParentheses, Sign::RepeatedHead, Sign::Meta]), "EBNF")
            }
            Some(_) if !has_quotes => {
                (self.first(&[Sign::PlainParentheses, Sign::RepeatedHead]), "EBNF")
            }
            Some(_) => return,
        };
        let Some(range) = place else { return };
        let mut readings = vec![
            Reading::pin("Read brackets, `*`, `+` and `?` as terminals", "bnf"),
            Reading::pin("Read brackets, `*`, `+` and `?` as EBNF", "ebnf"),
        ];
        if notation.ebnf.is_some() {
            readings.reverse();
        }
        self.doubt(range, format!("`{}` is read as {reading}", &self.text[range]), readings);
    }

    fn terminator(&mut self) {
        if let Some(pinned) = self.pins.terminator {
            self.notation.terminator = pinned;
            return;
        }
        let (mark, ending, inner) =
            if self.count(Sign::FinalPeriod) > self.count(Sign::FinalSemicolon) {
                (".", Sign::FinalPeriod, Sign::InnerPeriod)
            } else {
                (";", Sign::FinalSemicolon, Sign::InnerSemicolon)
            };
        let (ended, rules) = (self.count(ending), self.count(Sign::Rule));
        let is_quoted = self.count(Sign::QuotedPunctuation) > self.count(Sign::BarePunctuation);
        let is_terminator = 2 * ended > rules || (is_quoted && ended > 0);
        self.notation.terminator = is_terminator.then_some(mark);
        let is_doubtful = match is_terminator {
            true => {
                !is_quoted
                    && (ended < rules
                        || self.has(inner)
                        || (rules == 1 && self.has(Sign::BarePunctuation)))
            }
            false => 2 * ended == rules && ended > 0 && !self.has(inner),
        };
        if is_doubtful {
            let mut readings = vec![
                Reading::pin(
                    format!("Read a final `{mark}` as the end of the rule"),
                    terminator_word(Some(mark)),
                ),
                Reading::pin(format!("Read `{mark}` as a terminal"), terminator_word(None)),
            ];
            readings.rotate_left(usize::from(!is_terminator));
            let reading = if is_terminator { "the end of the rule" } else { "a terminal" };
            let message =
                format!("a final `{mark}` is read as {reading}: {ended} of {rules} rules have one");
            self.doubt(self.tally[ending].first, message, readings);
        }
    }

    fn layout(&mut self) {
        let is_terminated = self.notation.terminator.is_some();
        let is_bar_less = !is_terminated && self.count(Sign::Lines) > self.count(Sign::Bars);
        self.notation.bar_less = self.pins.bar_less.unwrap_or(is_bar_less);
        let is_doubtful = self.has(Sign::Lines)
            && self.has(Sign::Bars)
            && !is_terminated
            && 4 * self.count(Sign::Lines) >= self.count(Sign::Bars);
        if is_doubtful && self.pins.bar_less.is_none() {
            let mut readings = vec![
                Reading::pin("Read each line under a head as an alternative", "no-bars"),
                Reading::pin("Read only bars as parting alternatives", "bars"),
            ];
            readings.rotate_left(usize::from(!is_bar_less));
            let reading =
                if is_bar_less { "a new alternative" } else { "part of the alternative above it" };
            self.doubt(
                self.tally[Sign::Lines].first,
                format!("this line is read as {reading}"),
                readings,
            );
        }
    }

    fn empty_words(&mut self) {
        for (index, (word, emptiness)) in EMPTY_WORDS.into_iter().enumerate() {
            let [head, alone, symbol] =
                [Use::Head, Use::Alone, Use::Symbol].map(|how| self.tally.uses(index, how));
            let is_doubtful = emptiness == Emptiness::Doubtful
                && alone.any()
                && !head.any()
                && !self.has(Sign::Empty);
            let inferred = !head.any()
                && match emptiness {
                    Emptiness::Always | Emptiness::WhereAlone => true,
                    Emptiness::IfOnlyAlone => !symbol.any(),
                    Emptiness::Doubtful => is_doubtful && alone.count > symbol.count,
                };
            if self.pins.empty[index].unwrap_or(inferred) {
                self.notation.empty_words.push(word);
            }
            if is_doubtful && self.pins.empty[index].is_none() {
                let mut readings = vec![
                    Reading::pin(
                        format!("Read a lone `{word}` as the empty string"),
                        format!("empty={word}"),
                    ),
                    Reading::pin(format!("Read `{word}` as a terminal"), format!("symbol={word}")),
                ];
                readings.rotate_left(usize::from(!inferred));
                let reading = if inferred {
                    "the empty string, not as a terminal"
                } else {
                    "a terminal, not as the empty string"
                };
                self.doubt(alone.first, format!("a lone `{word}` is read as {reading}"), readings);
            }
        }
    }

    fn end_marker(&mut self, start: Option<SmolStr>) {
        let inferred = self.has(Sign::FinalDollar) && !self.has(Sign::InnerDollar);
        self.notation.end_marker = start.filter(|_| self.pins.end_marker.unwrap_or(inferred));
    }

    fn juxtaposition(&mut self) {
        // One long head, such as that of a rule being added, does not undo the splitting.
        let has_short_heads = 3 * self.count(Sign::ShortHead) >= 2 * self.count(Sign::Rule);
        if !self.pins.juxtaposed.unwrap_or(has_short_heads) {
            return;
        }
        let (juxtaposition, words) = Juxtaposition::of(self.text, &self.notation);
        let (split, whole): (Words, Words) =
            words.into_iter().partition(|(word, _)| juxtaposition.split(word).is_some());
        let Some(&(_, range)) = split.first() else { return };
        if self.pins.juxtaposed.is_none() {
            let spaced = |word| juxtaposition.split(word).unwrap_or_default().join(" ");
            let mut message = format!(
                "words are split into symbols: {}",
                some_of(&split, |word| format!("`{word}` is `{}`", spaced(word)))
            );
            if !whole.is_empty() {
                message += &format!("; not split: {}", some_of(&whole, |word| format!("`{word}`")));
            }
            let edits = split.iter().map(|&(word, range)| TextEdit::replace(range, spaced(word)));
            let readings = vec![
                Reading::Edit("Insert spaces between the symbols".into(), edits.collect()),
                Reading::pin("Keep splitting words", "juxtaposed"),
                Reading::pin("Read each word as one symbol", "whole-words"),
            ];
            self.doubt(range, message, readings);
        }
        self.notation.juxtaposition = Some(juxtaposition);
    }
}

/// The first few distinct words, and a count of the rest.
fn some_of<'a>(words: &Words<'a>, show: impl Fn(&'a str) -> String) -> String {
    let mut distinct = words.iter().map(|(word, _)| *word).unique();
    let shown = distinct.by_ref().take(4).map(show).join(", ");
    match distinct.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
