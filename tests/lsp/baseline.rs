//! Which conflicts are new.

use super::*;
use crate::client::{at, document, range};

const OLD: &str = "%parser lalr
s -> if e then s | if e then s else s
   | drop name
name -> id | id . id
";

fn new_ones(client: &mut Client) -> Vec<Value> {
    let found = client.settled(URI);
    let new = found.iter().filter(|it| it["message"].as_str().unwrap().starts_with("new: "));
    let new = each(new, "range");
    assert_eq!(client.request("grammar/verdicts", document(URI))["newConflicts"], new.len());
    new
}

#[test]
fn the_baseline_is_the_text_as_opened_or_the_one_that_the_client_gives() {
    let mut client = opened(OLD);
    assert!(new_ones(&mut client).is_empty());
    client.edit(URI, 2, (3, 0), (3, 0), "   | show name . all\n");
    let edit = range((3, 5), (3, 20));
    assert_eq!(new_ones(&mut client), std::slice::from_ref(&edit));
    let hover = client.request("textDocument/hover", at(URI, 3, 6));
    assert!(hover["contents"]["value"].as_str().unwrap().starts_with("shift-reduce"), "{hover}");

    let mut give = |text: Value| {
        client.notify("grammar/baseline", json!({ "textDocument": { "uri": URI }, "text": text }));
        new_ones(&mut client)
    };
    assert_eq!(give(json!("s -> drop name\nname -> id | id . id")).len(), 2);
    assert!(give(json!(format!("{OLD}s -> show name . all"))).is_empty());
    assert_eq!(give(Value::Null), [edit]);
}

#[test]
fn a_message_is_short_and_its_evidence_is_in_the_hover() {
    let rivals: String = (0..30).map(|n| format!("   | a t{n}\n")).collect();
    let text = format!("%parser ll1\ns -> a\n{rivals}");
    let mut client = opened(&text);
    let message = client.settled(URI)[0]["message"].as_str().unwrap().to_owned();
    assert!(message.lines().count() == 3 && message.ends_with("(and 28 more)"), "{message}");

    let linking =
        json!({ "textDocument": { "publishDiagnostics": { "relatedInformation": true } } });
    let mut client = opened_by(linking, DANGLING_ELSE);
    assert_eq!(client.settled(URI)[0]["message"].as_str().unwrap().lines().count(), 1);
    let hover = client.request("textDocument/hover", at(URI, 1, 6)).to_string();
    assert!(hover.contains("ambiguous: if e then if") && hover.contains("help: bind"), "{hover}");
}
