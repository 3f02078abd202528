//! Inference: from the evidence and the pins to a notation, and a note for each doubt.

mod borrowed;
mod braces;
mod ebnf;
mod notes;
mod oddities;
mod punctuation;
mod reading;
mod review;
mod spacing;
mod survey;
mod suspects;
mod tally;
mod trials;
mod votes;
mod words;

use smol_str::SmolStr;
use text_size::TextRange;

pub use reading::{Previous, Source};
pub use survey::Survey;
pub use trials::best_reading;

use super::marks::{Angles, EMPTY_WORDS, Emptiness, WEAK_OPERATORS};
use super::notation::Notation;
use super::pins::{Pins, terminator_word};
use crate::edit::TextEdit;
use notes::{Answer, Doubt};
use survey::Observations;
use tally::{Sign, Tally, Use};

fn infer(text: &str, observations: &Observations, pins: &Pins) -> (Notation, Vec<Doubt>) {
    let (notation, mut doubts) = choose(text, observations, pins);
    for reading in doubts.iter_mut().flat_map(|doubt| &mut doubt.answers) {
        if let Answer::PinnedEdit(_, edits, words) = reading
            && words.is_empty()
        {
            *words = spacing::words_to_keep(&notation, &TextEdit::apply(text, edits), pins);
        }
    }
    (notation, doubts)
}

fn choose(text: &str, observations: &Observations, pins: &Pins) -> (Notation, Vec<Doubt>) {
    let weak_operator = pins.weak_operator.unwrap_or_else(|| weak_operator(observations));
    let tally = observations.tally(weak_operator);
    let first = observations
        .rules(weak_operator)
        .filter(|rules| rules.first_head.is_some())
        .min_by_key(|rules| rules.tally[Sign::Rule].first.start());
    let start = observations.start.clone().or_else(|| first?.first_head.clone());

    let notation = Notation {
        weak_operator,
        no_trailing_comments: pins.trailing_comments == Some(false),
        lexical: pins.lexical(),
        second_operator: pins.second_operator.flatten().filter(|&it| Some(it) != weak_operator),
        bare_terminals: pins.bare_terminals == Some(true),
        no_prose: pins.prose == Some(false),
        braces: pins.braces.flatten(),
        quoted_patterns: pins.quoted_patterns == Some(true),
        grouping_brackets: pins.grouping_brackets == Some(true),
        spaced_ranges: pins.spaced_ranges == Some(true),
        ..Notation::default()
    };
    let mut inference = Inference { text, tally, pins, notation, doubts: Vec::new() };
    inference.angles();
    inference.ebnf();
    inference.terminator();
    inference.layout();
    inference.leading_bars();
    inference.end_marker(start);
    let spaced = inference.juxtaposition();
    inference.empty_words(spaced.as_ref(), &observations.declared);
    inference.suspects();
    (inference.notation, inference.doubts)
}

/// The most used one, unless arrows are at least half as common: `Note: …` is no rule among arrows.
fn weak_operator(observations: &Observations) -> Option<&'static str> {
    let counts = observations.weak.iter().map(|rules| rules.tally[Sign::Rule].count);
    let (count, operator) = counts.zip(WEAK_OPERATORS).max_by_key(|(count, _)| *count)?;
    (count > 2 * observations.arrows.tally[Sign::Rule].count).then_some(operator)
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

    fn doubt(&mut self, range: TextRange, message: String, answers: Vec<Answer>) {
        self.doubts.push(Doubt { range, message, answers });
    }

    fn angles(&mut self) {
        let is_usual = |sign| 2 * self.count(sign) > self.count(Sign::Rule);
        let inferred = match (is_usual(Sign::PaddedHead), is_usual(Sign::AngledHead)) {
            (true, _) => Angles::Padded,
            (_, true) => Angles::Prose,
            _ => Angles::Tight,
        };
        self.notation.angles = self.pins.angles.unwrap_or(inferred);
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
        let is_usual = 2 * ended > rules && ended > 3 * self.count(Sign::FinalTerminal);
        let is_terminator = is_usual || (is_quoted && ended > 0);
        self.notation.terminator = is_terminator.then_some(mark);
        let is_doubtful = if is_terminator {
            let is_lone_statement = rules == 1 && self.has(Sign::BarePunctuation);
            !is_quoted && (ended < rules || self.has(inner) || is_lone_statement)
        } else {
            // It is odd for the mark to be a language's only punctuation.
            let is_common = 2 * ended == rules || !self.has(Sign::TerminalsOrComma);
            2 * ended > rules || (is_common && ended > 0 && !self.has(inner))
        };
        if is_doubtful {
            let title = format!("Read a final `{mark}` as the end of the rule");
            let yes = Answer::pin(title, terminator_word(Some(mark)));
            let no = Answer::pin(format!("Read `{mark}` as a terminal"), terminator_word(None));
            let reading = if is_terminator {
                "the end of the rule, not as a terminal"
            } else {
                "a terminal, not as the end of the rule"
            };
            let message = format!("a final `{mark}` is read as {reading}");
            self.doubt(self.tally[ending].first, message, Answer::either(is_terminator, yes, no));
        }
    }

    fn layout(&mut self) {
        let is_terminated = self.notation.terminator.is_some();
        let is_bar_less = !is_terminated && self.count(Sign::Lines) > self.count(Sign::Bars);
        self.notation.bar_less = self.pins.bar_less.unwrap_or(is_bar_less);
        if is_terminated || self.pins.bar_less.is_some() {
            return;
        }
        let bars = || Answer::pin("Read only bars as parting alternatives", "bars");
        let continues = "this line is read as part of the alternative above it";
        if self.has(Sign::Lines) && self.has(Sign::Bars) {
            let lines = Answer::pin("Read each line under a head as an alternative", "no-bars");
            let message =
                if is_bar_less { "this line is read as a new alternative" } else { continues };
            self.doubt(
                self.tally[Sign::Lines].first,
                message.into(),
                Answer::either(is_bar_less, lines, bars()),
            );
        } else if self.has(Sign::HangingLines) {
            let range = self.tally[Sign::HangingLines].first;
            let bar = Answer::Edit(
                "Start a new alternative here".into(),
                vec![TextEdit::insert(range.start(), "| ")],
            );
            self.doubt(range, continues.into(), vec![bars(), bar]);
        }
    }

    fn leading_bars(&mut self) {
        let votes = self.tally[Sign::LeadingBar];
        let is_usual = votes.count > 1 && 2 * votes.count > self.count(Sign::Bars);
        // EBNF has plainer ways to write an option.
        let inferred = is_usual || (votes.any() && self.notation.is_strict_ebnf());
        self.notation.leading_bars = self.pins.leading_bars.unwrap_or(inferred);
        if votes.any() && self.pins.leading_bars.is_none() {
            let yes = Answer::pin("Read a first bar as only opening the list", "leading-bars");
            let no = Answer::pin("Read an empty alternative before a first bar", "no-leading-bars");
            let reading = if inferred { "no" } else { "an" };
            let message = format!("{reading} empty alternative is read before this first bar");
            self.doubt(votes.first, message, Answer::either(inferred, yes, no));
        }
    }

    /// `spaced` is the tally with spaces in the split words, so that the `e` of `aSe` counts too.
    fn empty_words(&mut self, spaced: Option<&Tally>, declared: &[usize]) {
        for (index, (word, emptiness)) in EMPTY_WORDS.into_iter().enumerate() {
            let [head, alone] = [Use::Head, Use::Alone].map(|how| self.tally.uses(index, how));
            let symbol = spaced.unwrap_or(&self.tally).uses(index, Use::Symbol);
            let may_be_empty = emptiness == Emptiness::LookAlike
                || (emptiness == Emptiness::Doubtful && !self.has(Sign::Empty));
            let is_doubtful =
                may_be_empty && alone.any() && !head.any() && !declared.contains(&index);
            let inferred = !head.any()
                && match emptiness {
                    Emptiness::Always | Emptiness::WhereAlone => true,
                    Emptiness::IfOnlyAlone => !symbol.any(),
                    // Among single capitals, `E` is one more.
                    Emptiness::Doubtful if word == "E" && self.has(Sign::ShortHead) => false,
                    Emptiness::Doubtful => is_doubtful && alone.count > symbol.count,
                    Emptiness::LookAlike => is_doubtful,
                };
            if self.pins.empty.get(&index).copied().unwrap_or(inferred) {
                self.notation.empty_words.push(word);
            }
            if is_doubtful && !self.pins.empty.contains_key(&index) {
                let title = format!("Read a lone `{word}` as the empty string");
                let yes = Answer::pin(title, format!("empty={word}"));
                let no =
                    Answer::pin(format!("Read `{word}` as a terminal"), format!("symbol={word}"));
                let answers = Answer::either(inferred, yes, no);
                let reading = if inferred {
                    "the empty string, not as a terminal"
                } else {
                    "a terminal, not as the empty string"
                };
                self.doubt(alone.first, format!("a lone `{word}` is read as {reading}"), answers);
            }
        }
    }

    fn end_marker(&mut self, start: Option<SmolStr>) {
        let inferred = self.has(Sign::FinalDollar) && !self.has(Sign::InnerDollar);
        self.notation.end_marker = start.filter(|_| self.pins.end_marker.unwrap_or(inferred));
    }
}
