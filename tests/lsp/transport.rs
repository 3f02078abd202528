//! Messages that are wrong in some way. Each is answered or repaired, and the server goes on.

use super::*;
use crate::client::{at, document, range};

fn next_error(client: &mut Client) -> (Value, Value) {
    let reply = client.wait_for(|message| message.get("error").is_some());
    (reply["id"].clone(), reply["error"]["code"].clone())
}

#[test]
fn a_frame_that_is_no_message_gets_an_error() {
    let deep = "[".repeat(100_000);
    let cases: [(&[u8], Value, i32); 9] = [
        (b"{\"jsonrpc\": ", Value::Null, -32700),
        (b"", Value::Null, -32700),
        (b"\xff\xfe", Value::Null, -32700),
        (deep.as_bytes(), Value::Null, -32700),
        (b"[]", Value::Null, -32600),
        (b"{}", Value::Null, -32600),
        (br#"{"id": {}, "method": "shutdown"}"#, Value::Null, -32600),
        (br#"{"id": "a", "method": 3}"#, json!("a"), -32600),
        (br#"{"id": "b", "method": "textDocument/hover", "params": 3}"#, json!("b"), -32602),
    ];
    let mut client = Client::start();
    for (frame, id, code) in cases {
        client.send_frame(frame);
        assert_eq!(next_error(&mut client), (id, json!(code)));
    }
    assert_serves(&mut client);
}

#[test]
fn the_server_finds_the_next_frame_after_bad_headers() {
    let mut client = Client::start();
    for bytes in
        ["Content-Length: x\r\n\r\n{}", "Other: 1\r\n\r\n", "Content-Length: 2\r\n\r\n{\"a\": 1}"]
    {
        client.send_bytes(bytes.as_bytes());
        assert_eq!(next_error(&mut client).1, -32700);
        assert_serves(&mut client);
    }
}

#[test]
fn headers_may_come_in_any_case_and_order() {
    let mut client = Client::start();
    let body = r#"{"jsonrpc": "2.0", "id": 70, "method": "shutdown"}"#;
    let frame = format!("content-length:{}\nContent-Type: text/json\n\n{body}", body.len());
    frame.bytes().for_each(|byte| client.send_bytes(&[byte]));
    assert_eq!(client.response(70), Ok(Value::Null));
}

#[test]
fn a_lone_surrogate_or_a_bad_byte_keeps_its_width() {
    for odd in [&br"\ud83d"[..], br"\udc00", b"\xff"] {
        let mut client = Client::start();
        let start = br#"{"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument":
            {"uri": "file:///test.grammar", "languageId": "grammar", "version": 1, "text": "s -> '"#;
        client.send_frame([start, odd, br#"' <missing>"}}}"#].concat());
        assert_eq!(each(&client.settled(URI), "range"), [range((0, 9), (0, 18))]);
    }
}

#[test]
fn unknown_requests_get_an_error_and_other_strays_nothing() {
    let mut client = Client::start();
    client.notify("no/suchNotification", json!({}));
    client.notify("$/cancelRequest", json!({ "id": 999 }));
    client.notify("textDocument/didChange", json!("nonsense"));
    client.send_frame(r#"{"jsonrpc": "2.0", "id": 999, "result": null}"#);
    for method in ["no/suchRequest", "$/noSuchRequest", "textDocument/signatureHelp"] {
        assert_eq!(client.try_request(method, at(URI, 0, 0)).unwrap_err()["code"], -32601);
    }
    assert!(client.backlog.is_empty());
    assert_serves(&mut client);
}

/// Every request that reads a document, with parameters that suit them all.
fn ask_everything(client: &mut Client, position: Value) -> Vec<Result<Value, Value>> {
    let params = json!({
        "textDocument": { "uri": URI },
        "position": position,
        "range": { "start": position, "end": { "line": 0, "character": 1 } },
        "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 },
        "options": { "tabSize": 4, "insertSpaces": true },
        "newName": "renamed",
    });
    let methods = "hover definition references documentHighlight prepareRename rename completion \
        documentSymbol foldingRange semanticTokens/full semanticTokens/range inlayHint codeAction \
        formatting";
    let ask = |method| client.try_request(&format!("textDocument/{method}"), params.clone());
    methods.split_whitespace().map(ask).collect()
}

#[test]
fn positions_out_of_range_are_clamped() {
    let mut client = opened("s -> '😀' t\nt -> a");
    for (line, character) in [(0, 7), (0, 99), (99, 0), (-1, -1), (1_i64 << 53, 1_i64 << 53)] {
        for reply in ask_everything(&mut client, json!({ "line": line, "character": character })) {
            // Only a rename may be refused, which it is with a reason.
            assert!(reply.as_ref().err().is_none_or(|error| error["code"] == -32803), "{reply:?}");
        }
    }
    let past = json!({ "line": 1, "character": 1_i64 << 53 });
    client.change(URI, 2, json!([{ "range": { "start": past, "end": past }, "text": " <x>" }]));
    client.edit(URI, 3, (50, 0), (60, 0), " <y>");
    assert_eq!(
        each(&client.settled(URI), "range"),
        [range((1, 7), (1, 10)), range((1, 11), (1, 14))]
    );
}

#[test]
fn a_closed_document_has_nothing_to_give() {
    let mut client = opened(CLEAN);
    client.notify("textDocument/didClose", document(URI));
    client.notify("textDocument/didClose", document(URI));
    client.edit(URI, 2, (0, 0), (0, 0), "x");
    for reply in ask_everything(&mut client, json!({ "line": 0, "character": 0 })) {
        assert_eq!(reply, Ok(Value::Null));
    }
    assert_eq!(client.try_request("grammar/settled", document(URI)).unwrap_err()["code"], -32803);
    assert_serves(&mut client);
}

#[test]
fn uris_come_back_as_they_were_spelled() {
    let mut client = Client::start();
    for uri in [
        "untitled:Untitled-1",
        "file:///c%3A/My%20Grammars/a.grammar",
        "file:///C:/Users/b.grammar",
        "file://host/share/%C3%A9.grammar",
        "vscode-remote://wsl%2Bdebian/home/c.grammar",
    ] {
        client.open(uri, LEFT_RECURSIVE);
        assert_eq!(codes(&client.settled(uri)), ["left-recursion"]);
    }
}
