//! The three ways for settings to arrive.

use super::*;
use crate::client::range;

fn push(client: &mut Client, settings: Value) {
    client
        .notify("workspace/didChangeConfiguration", json!({ "settings": { "grammar": settings } }));
}

#[test]
fn initialization_options_may_name_the_section_or_not() {
    for options in [json!({ "parser": "lalr" }), json!({ "grammar": { "parser": "lalr" } })] {
        let mut client =
            Client::start_with(json!({ "capabilities": {}, "initializationOptions": options }));
        client.open(URI, LEFT_RECURSIVE);
        assert!(client.settled(URI).is_empty());
        push(&mut client, json!({ "start": "term" }));
        assert_eq!(codes(&client.settled(URI)), ["unreachable-rule"]);
    }
}

#[test]
fn pushed_settings_apply_to_open_documents() {
    let mut client = opened(LEFT_RECURSIVE);
    push(&mut client, json!({ "parser": "lalr", "notation": "", "start": null }));
    assert!(client.settled(URI).is_empty());
    push(&mut client, json!({ "parser": "" }));
    assert_eq!(codes(&client.settled(URI)), ["left-recursion"]);
}

#[test]
fn a_directive_wins_over_a_setting() {
    let mut client = opened(&format!("%parser ll1\n{LEFT_RECURSIVE}"));
    push(&mut client, json!({ "parser": "lalr" }));
    assert_eq!(codes(&client.settled(URI)), ["left-recursion"]);
}

#[test]
fn settings_are_asked_for_at_the_start_and_after_a_change() {
    let mut client = Client::spawn(&mut Client::command());
    client.configuration = json!({ "parser": "lalr" });
    let registers = json!({ "dynamicRegistration": true });
    let workspace = json!({ "configuration": true, "didChangeConfiguration": registers });
    client.initialize(json!({ "capabilities": { "workspace": workspace } }));
    assert_eq!(client.notification("workspace/configuration")["items"][0]["section"], "grammar");
    let registered = client.notification("client/registerCapability");
    assert_eq!(registered["registrations"][0]["method"], "workspace/didChangeConfiguration");
    client.open(URI, LEFT_RECURSIVE);
    assert!(client.settled(URI).is_empty());

    client.configuration = json!({ "parser": "ll1" });
    client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    let found = std::iter::repeat_with(|| client.published(URI, 1)).find(|it| !it.is_empty());
    assert_eq!(codes(&found.unwrap()), ["left-recursion"]);
}

#[test]
fn a_bad_value_gets_a_message_and_the_others_apply() {
    let mut client = opened(LEFT_RECURSIVE);
    for (key, value) in [
        ("parser", json!("lalr2")),
        ("parser", json!(3)),
        ("notation", json!("klingon")),
        ("inlayHints", json!("yes")),
    ] {
        push(&mut client, json!({ key: value, "start": "term" }));
        let shown = client.notification("window/showMessage");
        assert!(shown["message"].as_str().unwrap().contains(&format!("grammar.{key}")), "{shown}");
    }
    assert!(codes(&client.settled(URI)).contains(&json!("unreachable-rule")));
}

#[test]
fn inlay_hints_are_off_until_asked_for() {
    let mut client =
        opened_by(json!({ "workspace": { "inlayHint": { "refreshSupport": true } } }), CLEAN);
    let params = json!({ "textDocument": { "uri": URI }, "range": range((2, 0), (3, 0)) });
    assert_eq!(client.request("textDocument/inlayHint", params.clone()), Value::Null);
    push(&mut client, json!({ "inlayHints": true }));
    client.notification("workspace/inlayHint/refresh");
    let hints = client.request("textDocument/inlayHint", params);
    assert_eq!(each(list(&hints), "label"), ["FIRST { id }", "FOLLOW { +, $ }"]);
    assert_eq!(hints[0]["position"], json!({ "line": 2, "character": 10 }));
}
