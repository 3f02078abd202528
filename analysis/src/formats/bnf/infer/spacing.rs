//! Is `aSb` three symbols, and what does it take to write it with spaces?

use itertools::Itertools;

use super::notes::Answer;
use super::tally::{Sign, Tally};
use super::words::{self, Word};
use super::{Inference, Survey, choose};
use crate::edit::TextEdit;
use crate::formats::bnf::juxtaposition::Juxtaposition;
use crate::formats::bnf::notation::Notation;
use crate::formats::bnf::pins::Pins;

impl Inference<'_> {
    /// If words are split, gives the tally that the text would have with spaces in them.
    pub(super) fn juxtaposition(&mut self) -> Option<Tally> {
        let pinned = self.pins.juxtaposed;
        // One long head, such as that of a rule being added, does not undo the splitting.
        let has_short_heads = 3 * self.count(Sign::ShortHead) >= 2 * self.count(Sign::Rule);
        let splits = pinned.unwrap_or(has_short_heads);
        let may_split = pinned.is_none() && self.has(Sign::ShortHead) && self.has(Sign::Juxtaposed);
        if !splits && !may_split {
            return None;
        }
        let (juxtaposition, words) = words::learn(self.text, &self.notation);
        let (split, whole): (Vec<&Word>, Vec<&Word>) =
            words.iter().partition(|word| juxtaposition.split(word.text).is_some());
        if !splits {
            self.doubt_whole(&juxtaposition, split.iter().find(|word| word.looks_juxtaposed)?);
            return None;
        }
        if split.is_empty() {
            return None;
        }
        if pinned.is_none() {
            self.doubt_split(&juxtaposition, &split, &whole);
        }
        let spaced = TextEdit::apply(self.text, &spaces(&juxtaposition, &split));
        self.notation.juxtaposition = Some(juxtaposition);
        Some(
            Survey::new(&spaced, self.notation.lexical, None)
                .observations()
                .tally(self.notation.weak_operator),
        )
    }

    fn doubt_whole(&mut self, juxtaposition: &Juxtaposition, word: &Word) {
        let spaced = juxtaposition.pieces(word.text).join(" ");
        let message = format!("`{}` is read as one symbol, not as `{spaced}`", word.text);
        let answers = vec![
            Answer::pin("Keep each word as one symbol", "whole-words"),
            Answer::pin("Split words into symbols", "juxtaposed"),
        ];
        self.doubt(word.range, message, answers);
    }

    fn doubt_split(&mut self, juxtaposition: &Juxtaposition, split: &[&Word], whole: &[&Word]) {
        let quoted = |word: &str| format!("`{word}`");
        let spaced = |word: &str| format!("`{word}` is `{}`", juxtaposition.pieces(word).join(" "));
        let mut message = format!("words are split into symbols: {}", some_of(split, spaced));
        if !whole.is_empty() {
            message += &format!("; not split: {}", some_of(whole, quoted));
        }
        let insert = |title: String, words: &[&Word]| {
            Answer::PinnedEdit(title, spaces(juxtaposition, words), Vec::new())
        };
        let mut answers = vec![insert("Insert spaces between the symbols".into(), split)];
        let is_name =
            |word: &str| word.contains(['-', '_']) || word.chars().all(char::is_uppercase);
        let mut more = whole.iter().copied().filter(|word| !is_name(word.text)).collect_vec();
        if !more.is_empty() {
            let title = format!("Insert spaces, and split {} too", some_of(&more, quoted));
            more.extend(split);
            more.sort_by_key(|word| word.range.start());
            answers.push(insert(title, &more));
        }
        answers.extend(apart_from_heads(juxtaposition, split));
        answers.push(Answer::pin("Keep splitting words", "juxtaposed"));
        answers.push(Answer::pin("Read each word as one symbol", "whole-words"));
        self.doubt(split[0].range, message, answers);
    }
}

/// `int Q` for `intQ`, if some word has so long a run of letters.
fn apart_from_heads(juxtaposition: &Juxtaposition, words: &[&Word]) -> Option<Answer> {
    let spaced = |word: &Word| juxtaposition.runs(word.text).join(" ");
    let has_keyword = |spaced: &String| {
        spaced.split(' ').any(|run| run.chars().filter(|c| c.is_lowercase()).count() > 1)
    };
    let example =
        words.iter().map(|word| spaced(word)).filter(|it| it.contains(' ')).find(has_keyword)?;
    let edits = words.iter().map(|word| TextEdit::replace(word.range, spaced(word))).collect();
    let title = format!("Insert spaces only around the names of rules, as in `{example}`");
    Some(Answer::PinnedEdit(title, edits, vec!["whole-words".to_owned()]))
}

fn spaces(juxtaposition: &Juxtaposition, words: &[&Word]) -> Vec<TextEdit> {
    let spaced = |word: &Word| juxtaposition.pieces(word.text).join(" ");
    words.iter().map(|word| TextEdit::replace(word.range, spaced(word))).collect()
}

/// The words that make `spaced` read as `notation` does. There are none if it does so anyway.
pub fn words_to_keep(notation: &Notation, spaced: &str, pins: &Pins) -> Vec<String> {
    let (after, _) =
        choose(spaced, &Survey::new(spaced, notation.lexical, None).observations(), pins);
    let newly_empty = after.empty_words.iter().filter(|word| !notation.empty_words.contains(word));
    let mut words = Notation { juxtaposition: None, ..notation.clone() }.words();
    words.extend(newly_empty.map(|word| format!("symbol={word}")));
    // Pinning one choice can shift another, so it is all of them or none.
    if words == after.words() { Vec::new() } else { words }
}

/// The first few distinct words, and a count of the rest.
fn some_of(words: &[&Word], show: impl Fn(&str) -> String) -> String {
    let mut distinct = words.iter().map(|word| word.text).unique();
    let shown = distinct.by_ref().take(4).map(show).join(", ");
    match distinct.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
