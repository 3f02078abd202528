//! Hover and formatting.

use super::*;
use crate::client::{at, range};

#[test]
fn hover_is_markdown_only_for_a_client_that_prefers_it() {
    let text = "s -> '*' t | '*'\nt -> '_a_'\n";
    let prefers =
        json!({ "textDocument": { "hover": { "contentFormat": ["markdown", "plaintext"] } } });
    let rich = opened_by(prefers, text).request("textDocument/hover", at(URI, 0, 9));
    assert_eq!(
        (&rich["contents"]["kind"], &rich["range"]),
        (&json!("markdown"), &range((0, 9), (0, 10)))
    );
    assert!(
        rich["contents"]["value"].as_str().unwrap().contains("**FIRST** = { `'_a_'` }"),
        "{rich}"
    );

    let plain = opened(text).request("textDocument/hover", at(URI, 0, 9));
    assert_eq!(plain["contents"]["kind"], "plaintext");
    assert!(
        plain["contents"]["value"].as_str().unwrap().contains("\nFIRST = { '_a_' }\n"),
        "{plain}"
    );
}

#[test]
fn other_rules_keep_their_hover_while_one_is_half_typed() {
    let mut client = opened(CLEAN);
    let before = client.request("textDocument/hover", at(URI, 1, 0));
    client.edit(URI, 2, (3, 0), (3, 0), "new -> 'unclosed");
    assert!(codes(&client.settled(URI)).contains(&json!("syntax")));
    assert_eq!(client.request("textDocument/hover", at(URI, 1, 0)), before);
}

#[test]
fn formatting_aligns_a_grammar_and_leaves_alone_what_it_cannot_read() {
    let params = json!({ "textDocument": { "uri": URI }, "options": { "tabSize": 4, "insertSpaces": true } });
    let format = |text| opened(text).request("textDocument/formatting", params.clone());
    let (untidy, tidy) = ("s  ->  '😀'   s\n | a\n", "s -> '😀' s\n   | a\n");
    assert_eq!(apply(untidy, &format(untidy)), tidy);
    assert_eq!(format(tidy), json!([]));
    assert_eq!(format("s  ->  a\nt -> 'unclosed\n"), Value::Null);
    assert_eq!(format("%%\ns  :  'a';\n"), Value::Null);
}
