//! What is published, and when.

use super::*;
use crate::client::{document, range};

#[test]
fn a_conflict_comes_and_goes_with_the_text() {
    let mut client = opened(CLEAN);
    assert!(client.settled(URI).is_empty());
    client.edit(URI, 2, (2, 10), (2, 10), " | id + id");
    let found = client.settled(URI);
    assert!(codes(&found).contains(&json!("first-first")));
    assert_eq!((&found[0]["severity"], &found[0]["source"]), (&json!(2), &json!("grammar-lsp")));
    client.edit(URI, 7, (2, 10), (2, 20), "");
    client.request("grammar/settled", document(URI));
    let last = &client.backlog.back().unwrap()["params"];
    assert_eq!(last, &json!({ "uri": URI, "version": 7, "diagnostics": [] }));
}

#[test]
fn an_edit_in_a_comment_is_published_once() {
    let mut client = opened(&format!("{DANGLING_ELSE}// a comment\n"));
    let before = client.settled(URI);
    client.edit(URI, 2, (4, 3), (4, 4), "another");
    client.request("grammar/settled", document(URI));
    assert_eq!(client.published(URI, 2), before);
    assert!(client.backlog.is_empty(), "{:?}", client.backlog);
}

#[test]
fn closing_clears_the_diagnostics_for_good() {
    let mut client = opened(DANGLING_ELSE);
    client.notify("textDocument/didClose", document(URI));
    assert_serves(&mut client);
    let last = client.backlog.iter().rfind(|message| message["params"]["uri"] == URI).unwrap();
    assert_eq!(last["params"]["diagnostics"], json!([]));
}

#[test]
fn related_places_are_linked_or_else_told() {
    let linking =
        json!({ "textDocument": { "publishDiagnostics": { "relatedInformation": true } } });
    let linked = opened_by(linking, DANGLING_ELSE).settled(URI).remove(0);
    let related = &linked["relatedInformation"][0];
    assert_eq!(related["location"]["uri"], URI);
    assert_eq!(related["location"]["range"]["start"]["line"], 2);

    let told = opened(DANGLING_ELSE).settled(URI).remove(0);
    assert_eq!(told.get("relatedInformation"), None);
    let line = format!("\nline 3: {}", related["message"].as_str().unwrap());
    assert!(told["message"].as_str().unwrap().contains(&line), "{told}");
}

#[test]
fn columns_count_what_was_agreed() {
    for (offered, agreed, column) in [
        (json!(null), "utf-16", 10),
        (json!(["utf-32", "utf-16"]), "utf-16", 10),
        (json!(["utf-16", "utf-8"]), "utf-8", 12),
    ] {
        let mut client = Client::spawn(&mut Client::command());
        let params = json!({ "capabilities": { "general": { "positionEncodings": offered } } });
        assert_eq!(client.initialize(params)["positionEncoding"], agreed);
        client.open(URI, "// \u{c} \u{2028}\rs -> '😀' <x>");
        let found = client.settled(URI);
        assert_eq!(found.last().unwrap()["range"], range((1, column), (1, column + 3)));
    }
}

#[test]
fn a_flood_is_cut_and_counted_with_errors_and_rare_kinds_kept() {
    let rules: String = (0..1000).map(|n| format!("r{n} -> a r{} | a\n", n + 1)).collect();
    let text = format!("%parser ll1\n{rules}r1000 -> r1000 b | <missing>\n");
    let found = opened(&text).settled(URI);
    assert_eq!(found.len(), 201);
    assert_eq!(codes(&found[198..200]), ["left-recursion", "undefined-symbol"]);
    assert!(found[200]["message"].as_str().unwrap().starts_with("802 more"), "{}", found[200]);
}

#[test]
fn the_language_or_the_name_makes_a_file_yacc() {
    let mut client = Client::start();
    for (uri, language, is_yacc) in [
        ("file:///a.y", "plaintext", true),
        ("file:///a.yy", "grammar", true),
        ("file:///a.ypp", "grammar", true),
        ("file:///a.y++", "grammar", true),
        ("file:///a.y%2B%2B", "grammar", true),
        ("untitled:1", "yacc", true),
        ("untitled:2", "grammar", false),
    ] {
        let item = json!({ "uri": uri, "languageId": language, "version": 1, "text": CLEAN });
        client.notify("textDocument/didOpen", json!({ "textDocument": item }));
        assert_eq!(codes(&client.settled(uri)).contains(&json!("syntax")), is_yacc, "{uri}");
    }
}
