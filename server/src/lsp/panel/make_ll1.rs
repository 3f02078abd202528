//! `grammar/makeLl1`: the edits of the source action, or why there are none.

use grammar_analysis::{ActionKind, Analysis, NoView, ParserClass, Stop, TextEdit, TextRange};
use serde::{Deserialize, Serialize};

use super::{Question, Snapshot, change, no_view};

#[derive(Deserialize)]
pub struct MakeLl1 {}

impl Question for MakeLl1 {
    fn view(self, snapshot: &Snapshot, stop: &Stop) -> Result<impl Serialize, NoView> {
        let analysis = snapshot.analysis();
        let refuse = |reason: &str| Err(NoView::Because(reason.to_owned()));
        if analysis.has_syntax_errors() {
            return refuse("the file has syntax errors; mend them first");
        } else if is_ll1(analysis, stop)? {
            return refuse("the grammar is LL(1) already");
        }
        let actions = analysis.actions(TextRange::default(), stop)?;
        let Some(action) = actions.into_iter().find(|it| it.kind == ActionKind::Source) else {
            return refuse("no rewrite was found that leaves fewer conflicts");
        };
        let edits = analysis.resolve_action(&action.id, stop).map_err(no_view)?;
        let rewritten = analysis.edited(TextEdit::apply(analysis.text(), &edits));
        let mut view = change(snapshot, edits);
        view["holds"] = is_ll1(&rewritten, stop)?.into();
        Ok(view)
    }
}

fn is_ll1(analysis: &Analysis, stop: &Stop) -> Result<bool, NoView> {
    let view = analysis.verdicts_view(&[ParserClass::Ll1], stop)?;
    Ok(view.verdicts.iter().all(|it| it.holds == Some(true)))
}
