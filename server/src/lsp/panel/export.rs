//! `grammar/export`: a view as Markdown, CSV or LaTeX.

use grammar_analysis::{NoView, Sheet, SheetFormat, Stop};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{Parser, Question, Snapshot, Try};

/// The most cells of a sheet that is sent as one text.
const LARGEST_SHEET: usize = 2_000_000;

#[derive(Deserialize)]
pub struct Export {
    format: SheetFormat,
    #[serde(flatten)]
    view: Exported,
}

#[derive(Deserialize)]
#[serde(tag = "view", rename_all = "lowercase")]
enum Exported {
    Sets,
    Table { parser: Parser },
    Items { parser: Parser },
    Conflicts,
    Trace(Try),
}

impl Question for Export {
    fn view(self, snapshot: &Snapshot, stop: &Stop) -> Result<impl Serialize, NoView> {
        let (analysis, because) = (snapshot.analysis(), |why: &str| NoView::Because(why.into()));
        let write = |sheet: Sheet| {
            if sheet.size() > LARGEST_SHEET {
                return Err(because(
                    "this is too large for the editor; `grammar-lsp table` prints it",
                ));
            }
            let mut bytes = Vec::new();
            sheet.write(self.format, &mut bytes).map_err(|error| because(&error.to_string()))?;
            Ok(json!({"text": String::from_utf8_lossy(&bytes)}))
        };
        match &self.view {
            Exported::Sets => write(analysis.sets_sheet()?),
            Exported::Table { parser } => write(analysis.table(parser.0, stop)?.sheet()),
            Exported::Items { parser } => {
                let table = analysis.table(parser.0, stop)?;
                write(table.item_sets().ok_or_else(|| because("LL(1) has no item sets"))?)
            }
            Exported::Conflicts => write(analysis.conflicts_sheet(stop)?),
            Exported::Trace(attempt) => {
                let trial = attempt.run(snapshot, stop)?;
                write(
                    trial
                        .sheet()
                        .ok_or_else(|| because("this input has no steps or derivation"))?,
                )
            }
        }
    }
}
