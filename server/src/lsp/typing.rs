//! Telling typing from other edits, so that what is on show can stay calm while it goes on.

use std::time::Duration;

use grammar_analysis::{TextRange, TextSize};
use tokio::sync::watch;

use crate::position::Lines;

/// Longer than the time between two keys, and shorter than it takes to wonder.
pub const PAUSE: Duration = Duration::from_millis(750);
/// Longer than the time between two rules.
pub const LONG_PAUSE: Duration = Duration::from_secs(4);

/// What an editor inserts for one key, with the cursor in the middle.
const PAIRS: [&str; 6] = ["()", "[]", "{}", "<>", "\"\"", "''"];

/// What has happened since an edit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pace {
    Typing,
    Paused,
    /// The author has saved, or gone elsewhere.
    Finished,
}

/// An edit within one line.
pub struct Typing {
    pub cursor: TextSize,
    /// It is one key, or comes straight after one, as a completion does.
    pub is_keystroke: bool,
    /// The last text whose findings were shown.
    pub shown: Lines,
    pace: watch::Sender<Pace>,
}

/// Where an edit leaves the cursor, and whether it is one key. `None` unless it is within one line.
pub fn within_a_line(lines: &Lines, replaced: TextRange, text: &str) -> Option<(TextSize, bool)> {
    let breaks = lines.position(replaced.end()).line - lines.position(replaced.start()).line;
    let length = if PAIRS.contains(&text) { 1.into() } else { TextSize::of(text) };
    let is_short = text.chars().count() <= 2 || text.trim().is_empty();
    (breaks <= 1 && !text.trim().contains(['\r', '\n']))
        .then(|| (replaced.start() + length, is_short && replaced.len() <= TextSize::new(4)))
}

impl Typing {
    pub fn new(cursor: TextSize, is_keystroke: bool, shown: Lines) -> Self {
        let pace = watch::Sender::new(if is_keystroke { Pace::Typing } else { Pace::Paused });
        Self { cursor, is_keystroke, shown, pace }
    }

    pub fn pace(&self) -> Pace {
        *self.pace.borrow()
    }

    pub fn advance(&self, pace: Pace) {
        self.pace.send_replace(self.pace().max(pace));
    }

    pub async fn until(&self, pace: Pace) {
        let _ = self.pace.subscribe().wait_for(|&now| now >= pace).await;
    }
}
