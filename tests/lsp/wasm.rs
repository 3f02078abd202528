//! The WebAssembly server in its two workers, beside the native one.

use std::path::{Path, PathBuf};

use super::*;
use crate::client::{at, document};

fn wasm() -> Client {
    let mut command = Client::wasm_command();
    let mut client =
        Client::spawn(command.env("GRAMMAR_LSP_FAULTS", "1").stderr(std::process::Stdio::null()));
    client.initialize(capabilities());
    client
}

fn capabilities() -> Value {
    let related = json!({ "publishDiagnostics": { "relatedInformation": true } });
    json!({ "capabilities": { "textDocument": related } })
}

fn wasm_with(text: &str) -> Client {
    let mut client = wasm();
    client.open(URI, text);
    client
}

/// The active worker has published the conflicts, and is in a search that never ends.
fn searching(text: &str) -> Client {
    let mut client = wasm_with(&format!("// stall-in-examples\n{text}"));
    while client.published(URI, 1).is_empty() {}
    std::thread::sleep(std::time::Duration::from_millis(100));
    client
}

fn grammars_in(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|it| if it.is_dir() { grammars_in(&it) } else { vec![it] });
    files.filter(|it| it.extension().is_some_and(|extension| extension != "json")).collect()
}

fn assert_both_builds_agree(files: &[PathBuf]) {
    let mut clients = [Client::start_with(capabilities()), wasm()];
    let mut diagnostics = 0;
    for (index, file) in files.iter().enumerate() {
        let uri = format!("file:///{index}/{}", file.file_name().unwrap().display());
        let text = String::from_utf8_lossy(&std::fs::read(file).unwrap()).into_owned();
        clients.iter_mut().for_each(|client| client.open(&uri, &text));
        let [native, wasm] = clients.each_mut().map(|client| {
            let found = client.settled(&uri);
            let verdicts = client.try_request("grammar/verdicts", document(&uri));
            client.notify("textDocument/didClose", document(&uri));
            (found, verdicts)
        });
        assert_eq!(native, wasm, "{}", file.display());
        diagnostics += native.0.len();
    }
    assert!(diagnostics > files.len(), "only {diagnostics} diagnostics were compared");
}

#[test]
#[ignore = "needs Node and .ci/wasm"]
fn both_builds_agree_on_the_test_cases_and_examples() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let folders = ["tests/cases", "examples"];
    assert_both_builds_agree(&folders.map(|folder| grammars_in(&root.join(folder))).concat());
}

#[test]
#[ignore = "needs Node, .ci/wasm and .ci/corpus"]
fn both_builds_agree_on_a_sample_of_the_corpus() {
    let files = crate::bison::corpus::files();
    assert_both_builds_agree(&files.iter().step_by(files.len() / 8).cloned().collect::<Vec<_>>());
}

#[test]
#[ignore = "needs Node and .ci/wasm"]
fn the_deepest_nesting_fits_the_stack() {
    let mut clients = [Client::start_with(capabilities()), wasm()];
    for depth in [100, 5000] {
        let opening: String = (0..depth).map(|level| format!("( 'a{level}' ")).collect();
        let text = format!("s ::= {opening}{}\n", " )?".repeat(depth));
        let [native, wasm] = clients.each_mut().map(|client| {
            client.open(URI, &text);
            (client.settled(URI), client.try_request("grammar/railroad", at(URI, 0, 0)))
        });
        assert_eq!(native, wasm, "at depth {depth}");
    }
}

#[test]
#[ignore = "needs Node and .ci/wasm"]
fn a_hover_does_not_wait_for_a_search() {
    let hover = searching(DANGLING_ELSE).request("textDocument/hover", at(URI, 2, 0));
    assert!(hover["contents"]["value"].as_str().unwrap().contains("FIRST"));
}

#[test]
#[ignore = "needs Node and .ci/wasm"]
fn each_edit_ends_the_old_search() {
    let mut client = searching(DANGLING_ELSE);
    for version in 2..5 {
        client.edit(URI, version, (5, 0), (5, 0), &format!("   | a{version}\n   | b{version}\n"));
        while codes(&client.published(URI, version)) != ["shift-reduce"] {}
    }
    client.edit(URI, 5, (0, 0), (1, 0), "");
    let text = format!("{DANGLING_ELSE}   | a4\n   | b4\n   | a3\n   | b3\n   | a2\n   | b2\n");
    assert_eq!(client.settled(URI), wasm_with(&text).settled(URI));
}

#[test]
#[ignore = "needs Node and .ci/wasm"]
fn syntax_errors_do_not_wait_for_conflicts() {
    let mut client = wasm_with(CLEAN);
    client.settled(URI);
    // Both workers have started once the spare one answers.
    client.edit(URI, 2, (0, 0), (0, 0), "// stall-in-conflicts\n\n");
    client.request("textDocument/hover", at(URI, 2, 0));
    client.edit(URI, 3, (1, 0), (1, 0), "s -> sum <missing>\n// more\n");
    assert!(codes(&client.published(URI, 3)).contains(&json!("undefined-symbol")));
}

#[test]
#[ignore = "needs Node and .ci/wasm"]
fn a_slow_request_ends_when_it_is_cancelled_or_overtaken() {
    let mut client = wasm_with(&format!("// stall-in-slow-read\n{CLEAN}"));
    client.open("untitled:other", CLEAN);
    let id = client.send_request("grammar/verdicts", document(URI));
    assert!(client.request("textDocument/hover", at(URI, 1, 0)).is_object());
    client.notify("$/cancelRequest", json!({ "id": id }));
    assert_eq!(client.response(id).unwrap_err()["code"], -32800);
    assert!(client.request("grammar/verdicts", document("untitled:other")).is_object());

    let id = client.send_request("grammar/verdicts", document(URI));
    assert!(client.request("textDocument/hover", at(URI, 1, 0)).is_object());
    client.edit(URI, 2, (0, 0), (1, 0), "");
    assert_eq!(client.response(id).unwrap_err()["code"], -32801);
    assert!(client.request("grammar/verdicts", document(URI)).is_object());
}

#[test]
#[ignore = "needs Node and .ci/wasm"]
fn after_a_panic_the_texts_and_settings_are_still_there() {
    let mut client = wasm_with(CLEAN);
    let settings = json!({ "settings": { "grammar": { "parser": "lalr" } } });
    client.notify("workspace/didChangeConfiguration", settings);
    client.open("untitled:other", "s -> '😀' a\n");
    client.edit("untitled:other", 2, (0, 10), (0, 11), "| s s\n\n");
    let before = client.settled("untitled:other");
    assert_eq!(codes(&before), ["shift-reduce"]);

    client.edit(URI, 2, (0, 0), (0, 0), "// panic-in-read\n");
    for _ in 0..3 {
        let error = client.try_request("textDocument/hover", at(URI, 1, 0)).unwrap_err();
        assert_eq!(error["code"], -32603);
    }
    client.edit(URI, 3, (0, 0), (1, 0), "");
    assert!(client.request("textDocument/hover", at(URI, 0, 0)).is_object());
    assert_eq!(client.settled("untitled:other"), before);
}

#[test]
#[ignore = "needs Node and .ci/wasm"]
fn a_panic_in_a_check_is_shown_and_not_repeated() {
    let mut client = wasm_with("// panic-in-conflicts\ns -> a | <missing>\n");
    let found = client.settled(URI);
    assert_eq!(codes(&found), [json!("undefined-symbol"), Value::Null]);
    assert!(found[1]["message"].as_str().unwrap().contains("the text asks for a panic"));
    client.edit(URI, 2, (0, 0), (1, 0), "");
    assert_eq!(codes(&client.settled(URI)), ["undefined-symbol"]);
}
