//! The custom requests behind the panel. `docs/vscode.md` describes them.

mod export;
mod make_ll1;

use grammar_analysis::{
    CellAddress, NoView, ParserClass, Refusal, Stage, Stop, Stopped, TextEdit, TextRange, Trial,
    WhichConflict, Window,
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::lsp_types::{Position, TextDocumentIdentifier};
use tower_lsp::{LspServiceBuilder, jsonrpc};

use super::snapshot::Snapshot;
use super::{Server, errors};

/// The most rows or columns in one answer.
const LARGEST_WINDOW: usize = 500;

pub fn register(methods: LspServiceBuilder<Server>) -> LspServiceBuilder<Server> {
    methods
        .custom_method("grammar/verdicts", answer::<Verdicts>)
        .custom_method("grammar/sets", answer::<Sets>)
        .custom_method("grammar/tableOutline", answer::<TableOutline>)
        .custom_method("grammar/tableCells", answer::<TableCells>)
        .custom_method("grammar/tableFind", answer::<TableFind>)
        .custom_method("grammar/automaton", answer::<Automaton>)
        .custom_method("grammar/railroad", answer::<Railroad>)
        .custom_method("grammar/conflict", answer::<Conflict>)
        .custom_method("grammar/conflicts", answer::<Conflicts>)
        .custom_method("grammar/fixes", answer::<Fixes>)
        .custom_method("grammar/try", answer::<Try>)
        .custom_method("grammar/samples", answer::<Samples>)
        .custom_method("grammar/productions", answer::<Productions>)
        .custom_method("grammar/export", answer::<export::Export>)
        .custom_method("grammar/generate", answer::<Generate>)
        .custom_method("grammar/makeLl1", answer::<make_ll1::MakeLl1>)
}

/// The parameters of one request, and the view that answers it.
trait Question: Send + 'static {
    fn view(self, snapshot: &Snapshot, stop: &Stop) -> Result<impl Serialize, NoView>;
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Params<Q> {
    text_document: TextDocumentIdentifier,
    #[serde(flatten)]
    question: Q,
}

async fn answer<Q: Question>(server: &Server, params: Params<Q>) -> jsonrpc::Result<Value> {
    let work = move |snapshot: &Snapshot, stop: &Stop| match params.question.view(snapshot, stop) {
        Ok(view) => {
            let mut view = json!(view);
            convert_ranges(&mut view, snapshot);
            Ok(Ok(view))
        }
        Err(NoView::Stopped) => Err(Stopped),
        Err(reason) => Ok(Err(errors::refused(reason.to_string()))),
    };
    server.read_slowly(&params.text_document.uri, work).await?
}

/// Turns every `range` from two offsets into two positions. Views are flat, so the recursion is shallow.
fn convert_ranges(view: &mut Value, snapshot: &Snapshot) {
    match view {
        Value::Array(items) => items.iter_mut().for_each(|item| convert_ranges(item, snapshot)),
        Value::Object(fields) => {
            if let Some(range) = fields.get_mut("range")
                && let Ok([start, end]) = <[u32; 2]>::deserialize(&*range)
            {
                *range = json!(snapshot.range(TextRange::new(start.into(), end.into())));
            }
            fields.values_mut().for_each(|field| convert_ranges(field, snapshot));
        }
        _ => {}
    }
}

fn bounded(window: Window) -> Window {
    Window { count: window.count.min(LARGEST_WINDOW), ..window }
}

/// A class of parser, by its word.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
struct Parser(ParserClass);

impl TryFrom<String> for Parser {
    type Error = String;

    fn try_from(word: String) -> Result<Self, String> {
        word.parse().map(Self)
    }
}

#[derive(Deserialize)]
struct Verdicts {
    parsers: Option<Vec<Parser>>,
}

impl Question for Verdicts {
    fn view(self, snapshot: &Snapshot, stop: &Stop) -> Result<impl Serialize, NoView> {
        let analysis = snapshot.steady_analysis();
        if let Some(parsers) = self.parsers {
            let classes: Vec<_> = parsers.iter().map(|parser| parser.0).collect();
            return Ok(json!(analysis.verdicts_view(&classes, stop)?));
        }
        let mut view = json!(analysis.verdicts_view(&analysis.parsers(), stop)?);
        let found = analysis.diagnostics(Stage::Conflicts, stop)?;
        view["newConflicts"] = found.iter().filter(|it| it.is_new).count().into();
        Ok(view)
    }
}

#[derive(Deserialize)]
struct Conflicts {
    conflicts: Window,
}

impl Question for Conflicts {
    fn view(self, snapshot: &Snapshot, stop: &Stop) -> Result<impl Serialize, NoView> {
        snapshot.analysis().conflicts_view(bounded(self.conflicts), stop)
    }
}

#[derive(Deserialize)]
struct Fixes {
    index: usize,
}

impl Question for Fixes {
    fn view(self, snapshot: &Snapshot, stop: &Stop) -> Result<impl Serialize, NoView> {
        let fixes = snapshot.analysis().fixes_view(self.index, stop)?;
        Ok(json!({"version": snapshot.version, "fixes": fixes}))
    }
}

#[derive(Deserialize)]
struct Sets {
    #[serde(default)]
    filter: String,
    rules: Window,
    longest: Option<usize>,
}

impl Question for Sets {
    fn view(self, snapshot: &Snapshot, _: &Stop) -> Result<impl Serialize, NoView> {
        let longest = self.longest.unwrap_or(usize::MAX);
        snapshot.analysis().sets_view(&self.filter, bounded(self.rules), longest)
    }
}

#[derive(Deserialize)]
struct TableOutline {
    parser: Parser,
}

impl Question for TableOutline {
    fn view(self, snapshot: &Snapshot, stop: &Stop) -> Result<impl Serialize, NoView> {
        Ok(snapshot.analysis().table(self.parser.0, stop)?.outline())
    }
}

#[derive(Deserialize)]
struct TableCells {
    parser: Parser,
    rows: Window,
    columns: Window,
}

impl Question for TableCells {
    fn view(self, snapshot: &Snapshot, stop: &Stop) -> Result<impl Serialize, NoView> {
        let table = snapshot.analysis().table(self.parser.0, stop)?;
        Ok(table.rows(bounded(self.rows), bounded(self.columns)).collect::<Vec<_>>())
    }
}

#[derive(Deserialize)]
struct TableFind {
    parser: Parser,
    text: String,
    from: CellAddress,
}

impl Question for TableFind {
    fn view(self, snapshot: &Snapshot, stop: &Stop) -> Result<impl Serialize, NoView> {
        Ok(snapshot.analysis().table(self.parser.0, stop)?.find(&self.text, self.from))
    }
}

#[derive(Deserialize)]
struct Automaton {
    parser: Parser,
    state: Option<usize>,
}

impl Question for Automaton {
    fn view(self, snapshot: &Snapshot, stop: &Stop) -> Result<impl Serialize, NoView> {
        let automaton =
            snapshot.analysis().table(self.parser.0, stop)?.automaton_around(self.state);
        automaton.ok_or_else(|| NoView::Because("LL(1) has no automaton".to_owned()))
    }
}

#[derive(Deserialize)]
struct Railroad {
    position: Position,
}

impl Question for Railroad {
    fn view(self, snapshot: &Snapshot, _: &Stop) -> Result<impl Serialize, NoView> {
        snapshot.analysis().railroad(snapshot.offset(self.position))
    }
}

#[derive(Deserialize)]
struct Conflict {
    #[serde(default)]
    index: usize,
    position: Option<Position>,
    code: Option<String>,
}

impl Question for Conflict {
    fn view(self, snapshot: &Snapshot, stop: &Stop) -> Result<impl Serialize, NoView> {
        let near = |at| WhichConflict::Near(snapshot.offset(at), self.code.as_deref());
        let which = self.position.map_or(WhichConflict::Index(self.index), near);
        snapshot.analysis().conflict_view(which, stop)
    }
}

#[derive(Deserialize)]
struct Try {
    input: String,
    parser: Option<Parser>,
    rule: Option<String>,
    #[serde(default)]
    rewrite: bool,
}

impl Try {
    fn run(&self, snapshot: &Snapshot, stop: &Stop) -> Result<Trial, Stopped> {
        if self.rewrite {
            return snapshot.analysis().try_rewritten(&self.input, self.rule.as_deref(), stop);
        }
        let parser = self.parser.map(|parser| parser.0);
        snapshot.analysis().try_input(&self.input, parser, self.rule.as_deref(), stop)
    }
}

impl Question for Try {
    fn view(self, snapshot: &Snapshot, stop: &Stop) -> Result<impl Serialize, NoView> {
        let trial = self.run(snapshot, stop)?;
        let mut view = json!(trial);
        if !trial.declaring.is_empty() {
            view["declaring"] = change(snapshot, trial.declaring);
        }
        Ok(view)
    }
}

/// Edits, and the version that they are for.
fn change(snapshot: &Snapshot, edits: Vec<TextEdit>) -> Value {
    let edit = |it: TextEdit| json!({"range": snapshot.range(it.range), "text": it.text});
    json!({"version": snapshot.version, "edits": edits.into_iter().map(edit).collect::<Vec<_>>()})
}

#[derive(Deserialize)]
struct Generate {
    language: String,
}

impl Question for Generate {
    fn view(self, snapshot: &Snapshot, stop: &Stop) -> Result<impl Serialize, NoView> {
        let language = self.language.parse().map_err(NoView::Because)?;
        snapshot.analysis().generate(language, stop).map_err(no_view)
    }
}

fn no_view(refusal: Refusal) -> NoView {
    match refusal {
        Refusal::Stopped => NoView::Stopped,
        reason => NoView::Because(reason.to_string()),
    }
}

#[derive(Deserialize)]
struct Samples {
    position: Option<Position>,
}

impl Question for Samples {
    fn view(self, snapshot: &Snapshot, stop: &Stop) -> Result<impl Serialize, NoView> {
        Ok(snapshot.analysis().samples(self.position.map(|at| snapshot.offset(at)), stop)?)
    }
}

#[derive(Deserialize)]
struct Productions {
    parser: Parser,
    productions: Window,
}

impl Question for Productions {
    fn view(self, snapshot: &Snapshot, stop: &Stop) -> Result<impl Serialize, NoView> {
        let all = snapshot.analysis().table(self.parser.0, stop)?.productions();
        let Window { start, count } = bounded(self.productions);
        let shown = all.iter().enumerate().skip(start).take(count);
        let shown =
            shown.map(|(index, it)| json!({"index": index, "text": it.text, "range": it.range}));
        Ok(json!({"count": all.len(), "productions": shown.collect::<Vec<_>>()}))
    }
}
