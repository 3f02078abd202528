//! The language server, over stdio.

mod baseline;
mod clients;
mod code_actions;
mod diagnostics;
mod edits;
mod features;
mod injected;
mod lifecycle;
mod navigation;
mod settings;
mod transport;
mod typing;
mod wasm;

use serde_json::{Value, json};

use crate::client::Client;

const URI: &str = "file:///test.grammar";
const CLEAN: &str = "sum -> term rest\nrest -> + term rest | ε\nterm -> id\n";
const LEFT_RECURSIVE: &str = "sum -> sum + term | term\nterm -> id\n";
const DANGLING_ELSE: &str = "%parser lalr\ns -> if e then s\n   | if e then s else s\n   | other\n";

/// A server with one document open, for a client with these capabilities.
fn opened_by(capabilities: Value, text: &str) -> Client {
    let mut client = Client::start_with(json!({ "capabilities": capabilities }));
    client.open(URI, text);
    client
}

fn opened(text: &str) -> Client {
    opened_by(json!({}), text)
}

/// One field of each of a list of objects.
fn each<'a>(objects: impl IntoIterator<Item = &'a Value>, field: &str) -> Vec<Value> {
    objects.into_iter().map(|object| object[field].clone()).collect()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("not a list: {value}"))
}

fn codes(diagnostics: &[Value]) -> Vec<Value> {
    each(diagnostics, "code")
}

/// The server still does its main job.
fn assert_serves(client: &mut Client) {
    client.open("untitled:probe", LEFT_RECURSIVE);
    assert_eq!(codes(&client.settled("untitled:probe")), ["left-recursion"]);
}

/// The text after LSP edits in UTF-16, for a text whose lines end in LF.
fn apply(text: &str, edits: &Value) -> String {
    let mut units: Vec<u16> = text.encode_utf16().collect();
    let offset = |position: &Value| {
        let above = text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
        above.flat_map(str::encode_utf16).count() + position["character"].as_u64().unwrap() as usize
    };
    let span = |edit: &Value| (offset(&edit["range"]["start"]), offset(&edit["range"]["end"]));
    let mut edits = list(edits).to_vec();
    edits.sort_by_key(span);
    for edit in edits.iter().rev() {
        units.splice(span(edit).0..span(edit).1, edit["newText"].as_str().unwrap().encode_utf16());
    }
    String::from_utf16(&units).unwrap()
}
