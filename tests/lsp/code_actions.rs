//! Quick fixes and rewrites, for clients of differing abilities.

use super::*;
use crate::client::range;

fn opened_with(mut code_action: Value, text: &str) -> Client {
    code_action["codeActionLiteralSupport"] = json!({ "codeActionKind": { "valueSet": [] } });
    opened_by(json!({ "textDocument": { "codeAction": code_action } }), text)
}

fn lazy() -> Value {
    json!({ "dataSupport": true, "resolveSupport": { "properties": ["edit"] } })
}

fn actions(client: &mut Client, at: (u32, u32), only: Value) -> Vec<Value> {
    actions_in(client, at, json!({ "diagnostics": [], "only": only }))
}

fn actions_in(client: &mut Client, at: (u32, u32), context: Value) -> Vec<Value> {
    let params =
        json!({ "textDocument": { "uri": URI }, "range": range(at, at), "context": context });
    list(&client.request("textDocument/codeAction", params)).to_vec()
}

fn elimination(actions: &[Value]) -> Option<Value> {
    let eliminates =
        |it: &&Value| it["title"].as_str().unwrap().starts_with("Eliminate left recursion");
    actions.iter().find(eliminates).cloned()
}

#[test]
fn a_quick_fix_removes_the_warning_that_it_answers() {
    let mut client = opened_with(json!({}), LEFT_RECURSIVE);
    let warnings = client.settled(URI);
    let fix =
        elimination(&actions_in(&mut client, (0, 8), json!({ "diagnostics": warnings }))).unwrap();
    assert_eq!((&fix["kind"], &fix["isPreferred"]), (&json!("quickfix"), &json!(true)));
    assert_eq!(fix["diagnostics"], json!(warnings));
    client.change(URI, 2, json!([{ "text": apply(LEFT_RECURSIVE, &fix["edit"]["changes"][URI]) }]));
    assert!(client.settled(URI).is_empty());
}

#[test]
fn an_edit_is_resolved_late_and_only_for_its_version() {
    let eager =
        elimination(&actions(&mut opened_with(json!({}), LEFT_RECURSIVE), (0, 8), Value::Null))
            .unwrap();
    let mut client = opened_with(lazy(), LEFT_RECURSIVE);
    let fix = elimination(&actions(&mut client, (0, 8), Value::Null)).unwrap();
    assert_eq!(fix.get("edit"), None);
    assert_eq!(client.request("codeAction/resolve", fix.clone())["edit"], eager["edit"]);

    client.edit(URI, 2, (0, 0), (0, 0), "\n");
    assert_eq!(client.try_request("codeAction/resolve", fix).unwrap_err()["code"], -32801);
    let foreign = json!({ "title": "", "data": 3 });
    assert_eq!(client.try_request("codeAction/resolve", foreign).unwrap_err()["code"], -32602);
}

#[test]
fn only_the_kinds_asked_for_are_listed() {
    let mut client = opened_with(lazy(), LEFT_RECURSIVE);
    assert_eq!(each(&actions(&mut client, (0, 8), json!(["source"])), "kind"), ["source.makeLl1"]);
    assert!(actions(&mut client, (0, 8), json!(["quick"])).is_empty());
}

#[test]
fn a_disabled_action_is_shown_only_where_the_client_can() {
    let text = "%%\ns: 'a' 'b' { one(); } | 'a' 'c' { two($1); } | t;\nt: 'd' { three(); };\n";
    let disabled = |support: bool| {
        let mut client = opened_with(json!({ "disabledSupport": support }), text);
        let mut found = actions(&mut client, (2, 0), Value::Null);
        found.retain(|action| {
            action["disabled"]["reason"].is_string() && action.get("edit").is_none()
        });
        found.len()
    };
    assert!(disabled(true) > 0);
    assert_eq!(disabled(false), 0);
}
