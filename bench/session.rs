//! One grammar, open in a running server, and the edits that are made to it.

use serde_json::{Value, json};

use crate::client::{self, Client};
use crate::subject::Subject;

const URI: &str = "file:///benchmark/grammar.y";

/// Two lines are added above the expression rule: a comment, and one that holds a rule or nothing.
pub struct Session<'a> {
    subject: &'a Subject,
    client: Client,
    version: i32,
    /// The line of the comment.
    line: u32,
    has_operator: bool,
}

impl<'a> Session<'a> {
    pub fn open(subject: &'a Subject) -> Self {
        Self::open_in(Client::start(), subject)
    }

    pub fn open_in_wasm(subject: &'a Subject) -> Self {
        let mut client = Client::spawn(&mut Client::wasm_command());
        client.initialize(json!({ "capabilities": {} }));
        Self::open_in(client, subject)
    }

    fn open_in(mut client: Client, subject: &'a Subject) -> Self {
        let (above, below) = subject.text.split_at(subject.expression_offset());
        client.open(URI, &format!("{above}/* */\n\n{below}"));
        client.settled(URI);
        Self {
            subject,
            client,
            version: 1,
            line: above.lines().count() as u32,
            has_operator: false,
        }
    }

    fn replace_line(&mut self, line: u32, text: &str) {
        self.version += 1;
        self.client.edit(URI, self.version, (line, 0), (line + 1, 0), text);
    }

    /// Adds an operator with no precedence, or takes it out again. No two have the same name, so
    /// that the server cannot have seen the grammar before.
    pub fn toggle_operator(&mut self) {
        self.has_operator = !self.has_operator;
        let rule = self.subject.operator_rule(&format!("operator_{}", self.version));
        self.replace_line(self.line + 1, if self.has_operator { &rule } else { "\n" });
    }

    pub fn edit_comment(&mut self) {
        self.replace_line(self.line, &format!("/* {} */\n", self.version));
    }

    /// Types a space into the first action below, if there is one.
    pub fn edit_action(&mut self) -> Option<()> {
        let below = &self.subject.text[self.subject.expression_offset()..];
        let (index, before) = below
            .lines()
            .enumerate()
            .find_map(|(index, line)| Some((index, line.split_once("$$")?.0)))?;
        let place = (self.line + 2 + index as u32, before.encode_utf16().count() as u32);
        self.version += 1;
        self.client.edit(URI, self.version, place, place, " ");
        Some(())
    }

    pub fn await_diagnostics(&mut self) -> Vec<Value> {
        self.client.published(URI, self.version)
    }

    /// Waits for a conflict that involves the new operator's rule.
    pub fn await_conflict(&mut self) {
        let line = self.line + 1;
        let is_there = |place: &Value| place["range"]["start"]["line"] == line;
        let involves = |it: &Value| {
            let mut related = it["relatedInformation"].as_array().into_iter().flatten();
            it["code"] == "shift-reduce"
                && (is_there(it) || related.any(|related| is_there(&related["location"])))
        };
        while !self.await_diagnostics().iter().any(involves) {}
    }

    /// Waits until the server is idle.
    pub fn settle(&mut self) {
        self.client.request("grammar/settled", client::document(URI));
        self.forget_messages();
    }

    pub fn forget_messages(&mut self) {
        self.client.backlog.clear();
    }

    /// Hovers on the head of the expression rule.
    pub fn hover(&mut self) {
        let below = &self.subject.text[self.subject.expression_offset()..];
        let column = (below.len() - below.trim_start().len()) as u32;
        let hover =
            self.client.request("textDocument/hover", client::at(URI, self.line + 2, column));
        assert!(hover.is_object(), "no hover on {}", self.subject.expression());
    }

    /// A figure of the kernel's about the server, in KiB.
    pub fn memory(&self, field: &str) -> u64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.client.process_id()));
        let status = status.expect("memory is measured on Linux");
        let value = status.lines().find_map(|line| line.strip_prefix(field)?.strip_suffix("kB"));
        value.and_then(|it| it.trim().parse().ok()).expect("the field is a size")
    }
}

/// A client that fetches an action's edit only when it is chosen, as VS Code does.
pub fn lazy_client() -> Client {
    let code_action = json!({
        "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } },
        "dataSupport": true,
        "disabledSupport": true,
        "resolveSupport": { "properties": ["edit"] },
    });
    Client::start_with(json!({ "capabilities": { "textDocument": { "codeAction": code_action } } }))
}
