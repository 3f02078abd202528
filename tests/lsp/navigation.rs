//! Everyday editing, as it goes over the wire.

use super::*;
use crate::client::{at, document, range};

const TEXT: &str =
    "%token id\n// sums\n// of terms\nsum -> '😀' term\n     | term + sum\nterm -> id\n";

fn ask(method: &str, params: Value) -> Value {
    opened(TEXT).request(&format!("textDocument/{method}"), params)
}

fn with(mut params: Value, key: &str, value: Value) -> Value {
    params[key] = value;
    params
}

#[test]
fn definition_references_and_highlights() {
    let (uses, head) = ([range((3, 12), (3, 16)), range((4, 7), (4, 11))], range((5, 0), (5, 4)));
    assert_eq!(ask("definition", at(URI, 3, 12)), json!([{ "uri": URI, "range": head }]));
    assert_eq!(ask("definition", at(URI, 1, 4)), Value::Null);
    for (declaration, count) in [(false, 2), (true, 3)] {
        let context = json!({ "includeDeclaration": declaration });
        let found =
            each(list(&ask("references", with(at(URI, 5, 4), "context", context))), "range");
        assert_eq!((&found[..2], found.len()), (&uses[..], count));
    }
    assert_eq!(each(list(&ask("documentHighlight", at(URI, 4, 8))), "kind"), [2, 2, 3]);
}

#[test]
fn rename_edits_name_the_version_where_the_client_allows() {
    assert_eq!(ask("prepareRename", at(URI, 3, 13)), range((3, 12), (3, 16)));
    let params = with(at(URI, 3, 13), "newName", json!("atom"));
    let plain = ask("rename", params.clone());
    assert_eq!(
        apply(TEXT, &plain["changes"][URI]),
        TEXT.replace("term", "atom").replace("atoms", "terms")
    );

    let mut client =
        opened_by(json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } }), TEXT);
    client.change(URI, 5, json!([]));
    let change =
        json!({ "textDocument": { "uri": URI, "version": 5 }, "edits": plain["changes"][URI] });
    assert_eq!(
        client.request("textDocument/rename", params),
        json!({ "documentChanges": [change] })
    );
}

#[test]
fn a_refused_rename_says_why() {
    let params = with(at(URI, 3, 13), "newName", json!("sum"));
    let refusal = opened(TEXT).try_request("textDocument/rename", params).unwrap_err();
    assert_eq!(refusal["message"], "There is already a symbol `sum`.");
}

#[test]
fn completion_replaces_what_was_typed() {
    let items = ask("completion", at(URI, 3, 14));
    assert_eq!(each(list(&items), "label"), ["id", "sum", "'😀'", "term", "+"]);
    assert_eq!(
        items[3]["textEdit"],
        json!({ "range": range((3, 12), (3, 14)), "newText": "term" })
    );
}

#[test]
fn the_outline_is_nested_where_the_client_allows() {
    let flat = ask("documentSymbol", document(URI));
    assert_eq!(each(list(&flat), "name"), ["id", "sum", "term"]);
    assert_eq!(flat[1]["location"]["range"], range((3, 0), (4, 17)));

    let nesting = json!({ "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } });
    let mut client = opened_by(json!({ "textDocument": nesting }), TEXT);
    let nested = client.request("textDocument/documentSymbol", document(URI));
    assert_eq!(each(list(&nested), "name"), ["%token", "sum", "term"]);
    assert_eq!(nested[0]["children"][0]["selectionRange"], range((0, 7), (0, 9)));
}

#[test]
fn comments_and_rules_fold() {
    let comment = json!({ "startLine": 1, "endLine": 2, "kind": "comment" });
    assert_eq!(
        ask("foldingRange", document(URI)),
        json!([comment, { "startLine": 3, "endLine": 4 }])
    );
}

#[test]
fn semantic_tokens_tell_terminals_from_nonterminals() {
    let mut client = Client::spawn(&mut Client::command());
    let legend =
        client.initialize(json!({ "capabilities": {} }))["semanticTokensProvider"]["legend"].take();
    client.open(URI, TEXT);
    let mut tokens = |method: &str, params: Value| -> Vec<String> {
        let data = client.request(&format!("textDocument/semanticTokens/{method}"), params);
        let describe = |token: &[Value]| {
            let kind = legend["tokenTypes"][token[3].as_u64().unwrap() as usize].as_str().unwrap();
            format!("{} {} {} {kind} {}", token[0], token[1], token[2], token[4])
        };
        list(&data["data"]).chunks(5).map(describe).collect()
    };
    let full = tokens("full", document(URI));
    assert_eq!(full[..3], ["0 0 6 keyword 0", "0 7 2 enumMember 0", "1 0 7 comment 0"]);
    assert_eq!(full[4..8], ["1 0 3 type 1", "0 4 2 operator 0", "0 3 4 string 0", "0 5 4 type 0"]);
    let last_line = tokens("range", with(document(URI), "range", range((5, 0), (6, 0))));
    assert_eq!(last_line, ["5 0 4 type 1", "0 5 2 operator 0", "0 3 2 enumMember 0"]);
}
