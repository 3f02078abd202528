//! Actions are tested as an editor uses them: listed at a place, resolved, and applied to the text.

mod documented;
mod layouts;
mod offers;
mod properties;
mod repairs;
mod styles;

use text_size::{TextRange, TextSize};

use super::Action;
use crate::edit::TextEdit;
use crate::stop::Stop;
use crate::{Analysis, Settings};

/// The text without its marks, and the cursor `‸` or the selection `«…»`.
fn marked(text: &str) -> (Analysis, TextRange) {
    let text = text.replace('‸', "«»");
    let (before, rest) = text.split_once('«').unwrap();
    let (selection, after) = rest.split_once('»').unwrap();
    let analysis = Analysis::new([before, selection, after].concat(), &Settings::default());
    (analysis, TextRange::at(TextSize::of(before), TextSize::of(selection)))
}

fn apply(analysis: &Analysis, action: &Action) -> String {
    let edits = analysis.resolve_action(&action.id, &Stop::new());
    let edits =
        edits.unwrap_or_else(|refusal| panic!("{}: {refusal}\n{}", action.title, analysis.text()));
    assert!(edits.windows(2).all(|pair| pair[0].range.end() < pair[1].range.start()));
    TextEdit::apply(analysis.text(), &edits)
}

/// Those of the actions at the mark, each with why it is disabled if it is.
pub fn titles(text: &str) -> Vec<String> {
    let (analysis, range) = marked(text);
    let actions = analysis.actions(range, &Stop::new()).unwrap().into_iter();
    actions
        .map(|it| it.title + &it.disabled.map(|why| format!(": {why}")).unwrap_or_default())
        .collect()
}

/// The first action at the mark whose title starts with `title`, and the text after it.
fn take(title: &str, text: &str) -> (Action, String) {
    let (analysis, range) = marked(text);
    let actions = analysis.actions(range, &Stop::new()).unwrap();
    let titles: Vec<_> = actions.iter().map(|action| &action.title).collect();
    let action = actions.iter().find(|action| action.title.starts_with(title));
    let action = action.unwrap_or_else(|| panic!("no `{title}` among {titles:#?}"));
    (action.clone(), apply(&analysis, action))
}

/// Takes the action with just this title at the mark, and compares the text.
#[track_caller]
pub fn example(before: &str, title: &str, after: &str) {
    let (action, text) = take(title, before);
    assert_eq!((&*action.title, &*text), (title, after));
}
