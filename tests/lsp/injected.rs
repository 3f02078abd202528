//! Panics and work that never ends, which the server fakes where the text asks for it.

use super::*;
use crate::client::{at, document, range};

fn faulty(text: &str) -> Client {
    let mut client = Client::spawn(
        Client::command().env("GRAMMAR_LSP_FAULTS", "1").stderr(std::process::Stdio::null()),
    );
    let related = json!({ "publishDiagnostics": { "relatedInformation": true } });
    let window = json!({ "workDoneProgress": true });
    client.initialize(json!({ "capabilities": { "textDocument": related, "window": window } }));
    client.open(URI, text);
    client
}

fn slow_request(client: &mut Client) -> u64 {
    client.send_request("grammar/verdicts", document(URI))
}

#[test]
fn without_the_variable_the_text_is_just_text() {
    assert!(opened(&format!("// panic-in-conflicts\n{CLEAN}")).settled(URI).is_empty());
}

#[test]
fn a_panic_in_a_request_is_its_error() {
    let mut client = faulty(&format!("// panic-in-read\n{CLEAN}"));
    for _ in 0..5 {
        let error = client.try_request("textDocument/hover", at(URI, 1, 0)).unwrap_err();
        assert_eq!(error["code"], -32603);
    }
    client.edit(URI, 2, (0, 0), (1, 0), "");
    assert!(client.request("textDocument/hover", at(URI, 0, 0)).is_object());
}

#[test]
fn a_panic_in_a_check_does_not_look_like_a_clean_grammar() {
    let mut client = faulty("// panic-in-conflicts\ns -> a | <missing>\n");
    let found = client.settled(URI);
    assert_eq!(codes(&found), [json!("undefined-symbol"), Value::Null]);
    assert!(found[1]["message"].as_str().unwrap().contains("internal error"));
    client.edit(URI, 2, (0, 0), (1, 0), "");
    assert_eq!(codes(&client.settled(URI)), ["undefined-symbol"]);
}

#[test]
fn a_panic_in_the_example_search_leaves_the_warnings() {
    let found = faulty(&format!("// panic-in-examples\n{DANGLING_ELSE}")).settled(URI);
    assert_eq!(codes(&found), [json!("shift-reduce"), Value::Null]);
}

#[test]
fn cancelling_stops_the_work() {
    let mut client = faulty(&format!("// stall-in-slow-read\n{CLEAN}"));
    let stalled: Vec<u64> = (0..5).map(|_| slow_request(&mut client)).collect();
    assert!(client.request("textDocument/hover", at(URI, 1, 0)).is_object());
    for id in stalled {
        client.notify("$/cancelRequest", json!({ "id": id }));
        assert_eq!(client.response(id).unwrap_err()["code"], -32800);
    }
    // This needs one of the threads that were stalled.
    client.open("untitled:other", CLEAN);
    assert!(client.request("grammar/verdicts", document("untitled:other")).is_object());
}

#[test]
fn an_edit_ends_a_slow_request() {
    let mut client = faulty(&format!("// stall-in-slow-read\n{CLEAN}"));
    let id = slow_request(&mut client);
    client.edit(URI, 2, (0, 0), (1, 0), "");
    assert_eq!(client.response(id).unwrap_err()["code"], -32801);
    let id = slow_request(&mut client);
    assert!(client.response(id).is_ok());
}

#[test]
fn old_conflicts_stay_and_move_while_new_ones_are_slow() {
    let mut client = faulty(DANGLING_ELSE);
    let before = client.settled(URI);
    client.edit(URI, 2, (4, 0), (4, 0), "   | <missing>\n");
    client.edit(URI, 3, (0, 0), (0, 0), "// stall-in-conflicts\n");
    let during = client.published(URI, 3);
    assert_eq!(codes(&during), ["shift-reduce", "undefined-symbol"]);
    assert_eq!(during[0]["message"], before[0]["message"]);
    assert_eq!(during[0]["range"], range((2, 5), (2, 16)));
    assert_eq!(during[0]["relatedInformation"][0]["location"]["range"]["start"]["line"], 3);
    assert!(client.request("textDocument/hover", at(URI, 2, 0)).is_object());
}

#[test]
fn a_whole_new_text_moves_old_conflicts_too() {
    let mut client = faulty(DANGLING_ELSE);
    client.settled(URI);
    let text = DANGLING_ELSE
        .replace("lalr\n", "lalr\n// stall-in-conflicts\n%token if e then else other\n");
    client.change(URI, 2, json!([{ "text": text }]));
    assert_eq!(each(&client.published(URI, 2), "range"), [range((3, 5), (3, 16))]);
}

#[test]
fn old_examples_stay_while_new_ones_are_slow() {
    let mut client = faulty(DANGLING_ELSE);
    let explained = client.settled(URI);
    client.edit(URI, 2, (4, 0), (4, 0), "   | more // stall-in-examples\n");
    assert_eq!(client.published(URI, 2), explained);
}

#[test]
fn warnings_do_not_wait_for_a_long_search_which_shows_progress_until_an_edit() {
    let mut client = faulty(&format!("// stall-in-examples\n{DANGLING_ELSE}"));
    let plain =
        std::iter::repeat_with(|| client.published(URI, 1)).find(|it| !it.is_empty()).unwrap();
    assert_eq!(codes(&plain), ["shift-reduce"]);
    let token = client.notification("window/workDoneProgress/create")["token"].take();
    let begin = client.notification("$/progress");
    assert_eq!((&begin["token"], &begin["value"]["kind"]), (&token, &json!("begin")));
    client.edit(URI, 2, (0, 0), (1, 0), "");
    client.wait_for(|it| it["params"]["token"] == token && it["params"]["value"]["kind"] == "end");
    client.settled(URI);
    assert!(client.request("textDocument/hover", at(URI, 1, 6)).to_string().contains("ambiguous"));
}
