//! Runs of edits must leave the server with the text that the client has.

use fastrand::Rng;

use super::*;
use crate::client::{at, range};

const PIECES: [&str; 20] = [
    "a",
    "b",
    "sum",
    " ",
    " ",
    " | ",
    " -> ",
    "→",
    "\n",
    "\r",
    "\r\n",
    "😀",
    "'é'",
    "ε",
    "<x>",
    "// ",
    "\nt -> t a\n",
    "\u{2028}",
    "\u{c}",
    "'",
];

/// Line and column by the definition in LSP.
fn position(text: &str, offset: usize, encoding: &str) -> (u32, u32) {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    let last = before.rsplit('\n').next().unwrap();
    let column = if encoding == "utf-8" { last.len() } else { last.encode_utf16().count() };
    (before.matches('\n').count() as u32, column as u32)
}

fn random_change(text: &mut String, encoding: &str, rng: &mut Rng) -> Value {
    let inside_crlf = |at: usize| text[..at].ends_with('\r') && text[at..].starts_with('\n');
    let places: Vec<usize> =
        (0..=text.len()).filter(|&at| text.is_char_boundary(at) && !inside_crlf(at)).collect();
    let first = rng.usize(..places.len());
    let (start, end) = (places[first], places[(first + rng.usize(..4)).min(places.len() - 1)]);
    let new: String = (0..rng.usize(..3)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect();
    let range = range(position(text, start, encoding), position(text, end, encoding));
    text.replace_range(start..end, &new);
    if rng.u8(..10) == 0 { json!({ "text": text }) } else { json!({ "range": range, "text": new }) }
}

#[test]
fn random_edits_end_with_the_diagnostics_of_a_fresh_open() {
    for encoding in ["utf-16", "utf-8"] {
        let capabilities = json!({ "general": { "positionEncodings": [encoding] } });
        let [mut edited, mut fresh] = [(); 2].map(|()| opened_by(capabilities.clone(), ""));
        for seed in 0..60 {
            let mut rng = Rng::with_seed(seed);
            let uri = format!("file:///{seed}.grammar");
            let mut text = [CLEAN, LEFT_RECURSIVE, DANGLING_ELSE][seed as usize % 3].to_owned();
            edited.open(&uri, &text);
            for version in 2..rng.i32(3..25) {
                let changes =
                    (0..rng.usize(1..3)).map(|_| random_change(&mut text, encoding, &mut rng));
                edited.change(&uri, version, changes.collect());
                if rng.u8(..3) == 0 {
                    edited.settled(&uri);
                    edited.change(&uri, version, json!([]));
                }
            }
            let baseline = json!({ "textDocument": { "uri": uri }, "text": text });
            edited.notify("grammar/baseline", baseline);
            fresh.open(&uri, &text);
            assert_eq!(edited.settled(&uri), fresh.settled(&uri), "seed {seed}: {text:?}");
            let tokens = |client: &mut Client| {
                client.request("textDocument/semanticTokens/full", at(&uri, 0, 0))
            };
            assert_eq!(tokens(&mut edited), tokens(&mut fresh), "seed {seed}: {text:?}");
        }
    }
}

#[test]
fn a_request_sees_the_edits_before_it_and_no_others() {
    let mut client = opened("s -> t\nt -> a\n");
    let ids: Vec<u64> = (2..200)
        .map(|version| {
            client.edit(URI, version, (1, 0), (1, 0), "\n");
            client.send_request("textDocument/definition", at(URI, 0, 5))
        })
        .collect();
    for (line, id) in (2..).zip(ids) {
        assert_eq!(client.response(id).unwrap()[0]["range"], range((line, 0), (line, 1)));
    }
}

#[test]
fn a_storm_over_fifty_files_ends_right_on_few_threads() {
    let mut client = Client::start();
    let uris: Vec<String> = (0..50).map(|file| format!("file:///{file}.grammar")).collect();
    uris.iter().for_each(|uri| client.open(uri, DANGLING_ELSE));
    for version in 2..42 {
        for uri in &uris {
            client.edit(uri, version, (3, 10), (3, 10), &format!(" | word{version}"));
            client.send_request("textDocument/hover", at(uri, 1, 0));
        }
    }
    for uri in &uris {
        client.edit(uri, 42, (0, 0), (0, 0), "\n");
    }
    for uri in &uris {
        assert_eq!(each(&client.settled(uri), "range"), [range((2, 5), (2, 16))]);
    }
    // Workers never end, so these are all that there ever were.
    #[cfg(target_os = "linux")]
    assert!(
        std::fs::read_dir(format!("/proc/{}/task", client.process_id())).unwrap().count() <= 16
    );
}
