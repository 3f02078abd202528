//! Clients that are older, newer or odder than VS Code.

use super::*;
use crate::client::{at, document, range};

#[test]
fn a_uri_comes_back_exactly_as_it_came() {
    let mut client = Client::start();
    for uri in [
        "file://",
        "file:/a",
        "file:///a",
        "file://localhost/é",
        "file://host%40ssl/a",
        "FILE:///a/../b c",
        "no scheme",
        "x-grammar-lsp-verbatim:61",
    ] {
        client.open(uri, LEFT_RECURSIVE);
        assert_eq!(codes(&client.settled(uri)), ["left-recursion"], "{uri}");
        assert_eq!(client.request("textDocument/definition", at(uri, 0, 14))[0]["uri"], uri);
        let mut params = at(uri, 0, 0);
        params["newName"] = json!("total");
        assert!(client.request("textDocument/rename", params)["changes"][uri].is_array(), "{uri}");
    }
    client.open("file:/a.y", CLEAN);
    assert!(codes(&client.settled("file:/a.y")).contains(&json!("syntax")));
}

#[test]
fn unknown_values_fail_no_request() {
    let capabilities = json!({
        "textDocument": {
            "foldingRange": { "foldingRangeKind": { "valueSet": ["comment", "prose"] } },
            "hover": { "contentFormat": ["asciidoc", "markdown"] },
            "codeAction": { "codeActionLiteralSupport": {} },
        },
        "workspace": { "workspaceEdit": { "failureHandling": "shrug" } },
    });
    let mut client =
        Client::start_with(json!({ "trace": "compact", "capabilities": capabilities }));
    client.open(URI, LEFT_RECURSIVE);
    client.notify("$/setTrace", json!({ "value": "compact" }));
    let place = range((0, 7), (0, 7));
    let odd = json!([
        { "range": place, "message": { "kind": "markdown", "value": "x" } },
        { "range": place, "message": "x", "code": 1.5, "severity": "high" },
        { "range": place, "message": "x", "codeDescription": { "href": "rules/1" } },
        null,
    ]);
    let mut params = document(URI);
    (params["range"], params["context"]) =
        (place, json!({ "diagnostics": odd, "triggerKind": "new" }));
    assert!(!list(&client.request("textDocument/codeAction", params)).is_empty());
    let mut params = at(URI, 0, 0);
    params["context"] = json!({ "triggerKind": "new" });
    assert!(client.request("textDocument/completion", params.clone()).is_array());
    assert_eq!(client.request("textDocument/hover", params)["contents"]["kind"], "markdown");
}

#[test]
fn kinds_and_prepare_support_are_kept_to() {
    let offered = |capabilities: Value| {
        let mut client = Client::spawn(&mut Client::command());
        let rename =
            client.initialize(json!({ "capabilities": capabilities }))["renameProvider"].take();
        client.open(URI, "%token A\ns -> A ");
        let symbols = client.request("textDocument/documentSymbol", document(URI));
        let choices = client.request("textDocument/completion", at(URI, 1, 7));
        json!([rename, each(list(&symbols), "kind"), each(list(&choices), "kind")])
    };
    let with = |kinds: Vec<u32>| {
        json!({ "textDocument": {
            "rename": { "prepareSupport": true },
            "documentSymbol": { "symbolKind": { "valueSet": kinds } },
            "completion": { "completionItemKind": { "valueSet": kinds } },
        } })
    };
    let prepare = json!({ "prepareProvider": true });
    assert_eq!(offered(json!({})), json!([true, [14, 5], [12, 7]]));
    assert_eq!(offered(with((1..=99).collect())), json!([prepare, [22, 5], [20, 7]]));
    assert_eq!(offered(with(vec![6, 9])), json!([prepare, [6, 6], [6, 6]]));
}
