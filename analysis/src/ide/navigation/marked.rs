//! Texts with marks, for tests: `¦` is the cursor, and `«…»` is a range that is expected.

use text_size::{TextRange, TextSize};

use crate::edit::TextEdit;
use crate::{Analysis, Settings};

/// The analysis of the text without its marks, and the cursor, which is at the start if unmarked.
pub fn analyse(marked: &str) -> (Analysis, TextSize) {
    let text = marked.replace(['«', '»'], "");
    let cursor = TextSize::new(text.find('¦').unwrap_or(0) as u32);
    (Analysis::new(text.replace('¦', ""), &Settings::default()), cursor)
}

/// Checks that `find` gives just the marked ranges.
#[track_caller]
pub fn check_ranges<R: IntoIterator<Item = TextRange>>(
    marked: &str,
    find: impl Fn(&Analysis, TextSize) -> R,
) {
    let (analysis, cursor) = analyse(marked);
    let marks = |range: TextRange| {
        [TextEdit::insert(range.start(), "«"), TextEdit::insert(range.end(), "»")]
    };
    let edits: Vec<TextEdit> = find(&analysis, cursor).into_iter().flat_map(marks).collect();
    assert_eq!(TextEdit::apply(analysis.text(), &edits), marked.replace('¦', ""));
}
