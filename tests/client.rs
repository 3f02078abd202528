//! A small synchronous LSP client over stdio. It stands alone, since the benchmark uses it too.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use serde_json::{Value, json};

/// Only turns a hang into a failure: nothing is expected to come near it.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    child: Child,
    input: Option<ChildStdin>,
    output: Receiver<Value>,
    last_id: u64,
    /// What the server has sent and nothing has waited for yet, oldest first.
    pub backlog: VecDeque<Value>,
    /// The answer to `workspace/configuration`.
    pub configuration: Value,
}

impl Client {
    pub fn command() -> Command {
        Command::new(env!("CARGO_BIN_EXE_grammar-lsp"))
    }

    /// The WebAssembly server in Node, as `npm --prefix editors/vscode run wasm` leaves it.
    pub fn wasm_command() -> Command {
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../target/web/stdio.js");
        assert!(std::path::Path::new(script).is_file(), "{script} is missing: run .ci/wasm");
        let mut node = Command::new("node");
        node.arg(script);
        node
    }

    /// An initialized server, for a client with no optional capabilities.
    pub fn start() -> Self {
        Self::start_with(json!({ "capabilities": {} }))
    }

    pub fn start_with(initialize_params: Value) -> Self {
        let mut client = Self::spawn(&mut Self::command());
        client.initialize(initialize_params);
        client
    }

    /// A server that has been told nothing yet.
    pub fn spawn(command: &mut Command) -> Self {
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = piped.spawn().expect("the server starts");
        let mut stdout = BufReader::new(child.stdout.take().expect("stdout is piped"));
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut stdout)).try_for_each(|read| sender.send(read))
        });
        let input = child.stdin.take();
        Self {
            child,
            input,
            output,
            last_id: 0,
            backlog: VecDeque::new(),
            configuration: Value::Null,
        }
    }

    /// Returns the server's capabilities.
    pub fn initialize(&mut self, params: Value) -> Value {
        let mut result = self.request("initialize", params);
        self.notify("initialized", json!({}));
        result["capabilities"].take()
    }

    #[cfg_attr(not(unix), allow(dead_code, reason = "its tests are for Unix"))]
    pub fn process_id(&self) -> u32 {
        self.child.id()
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.as_mut().expect("stdin is open").write_all(bytes).expect("the server reads");
    }

    pub fn send_frame(&mut self, body: impl AsRef<[u8]>) {
        let header = format!("Content-Length: {}\r\n\r\n", body.as_ref().len());
        self.send_bytes(&[header.as_bytes(), body.as_ref()].concat());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_frame(
            json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string(),
        );
    }

    /// Sends a request without waiting, and returns its id for [`Self::response`].
    pub fn send_request(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        let id = self.last_id;
        let request = json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params });
        self.send_frame(request.to_string());
        id
    }

    /// The result of a request, or its error object.
    pub fn response(&mut self, id: u64) -> Result<Value, Value> {
        let mut response = self.wait_for(|it| it["id"] == id && it.get("method").is_none());
        match response.get_mut("error") {
            Some(error) => Err(error.take()),
            None => Ok(response["result"].take()),
        }
    }

    pub fn try_request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        let id = self.send_request(method, params);
        self.response(id)
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.try_request(method, params).unwrap_or_else(|error| panic!("{method}: {error}"))
    }

    /// Takes the oldest message that is `wanted`. Others stay in the backlog.
    pub fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.backlog.iter().position(&wanted) {
            return self.backlog.remove(index).expect("the index was just found");
        }
        loop {
            let message = self.output.recv_timeout(PATIENCE).unwrap_or_else(|error| {
                panic!("no awaited message: {error}; the last was {:?}", self.backlog.back())
            });
            self.answer(&message);
            if wanted(&message) {
                return message;
            }
            self.backlog.push_back(message);
        }
    }

    /// The parameters of the oldest notification or request of `method`.
    pub fn notification(&mut self, method: &str) -> Value {
        self.wait_for(|message| message["method"] == method)["params"].take()
    }

    fn answer(&mut self, message: &Value) {
        let (Some(id), Some(method)) = (message.get("id"), message.get("method")) else { return };
        let asks_settings = method == "workspace/configuration";
        let result = if asks_settings { json!([self.configuration]) } else { Value::Null };
        self.send_frame(json!({ "jsonrpc": "2.0", "id": id, "result": result }).to_string());
    }

    /// Opens a document as version 1. It is Yacc if `uri` ends in `.y`.
    pub fn open(&mut self, uri: &str, text: &str) {
        let document = json!({ "uri": uri, "languageId": "grammar", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Replaces the text between two pairs of line and column.
    pub fn edit(&mut self, uri: &str, version: i32, from: (u32, u32), to: (u32, u32), text: &str) {
        self.change(uri, version, json!([{ "range": range(from, to), "text": text }]));
    }

    pub fn change(&mut self, uri: &str, version: i32, changes: Value) {
        let document = json!({ "uri": uri, "version": version });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
    }

    /// The oldest diagnostics published for that version, of whichever stage.
    pub fn published(&mut self, uri: &str, version: i32) -> Vec<Value> {
        diagnostics(self.wait_for(|it| publishes(it, uri) && it["params"]["version"] == version))
    }

    /// Waits for the last stage, and returns the last of the diagnostics not taken so far.
    pub fn settled(&mut self, uri: &str) -> Vec<Value> {
        self.request("grammar/settled", document(uri));
        let last = self.backlog.iter().rfind(|message| publishes(message, uri)).cloned();
        self.backlog.retain(|message| !publishes(message, uri));
        diagnostics(last.expect("diagnostics were published"))
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    /// Waits for the server to end by itself.
    pub fn exit_status(&mut self) -> Option<i32> {
        loop {
            match self.output.recv_timeout(PATIENCE) {
                Ok(message) => self.backlog.push_back(message),
                Err(RecvTimeoutError::Timeout) => panic!("the server did not end"),
                Err(_) => return self.child.wait().expect("the server was started").code(),
            }
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// The parameters of a request about a whole document.
pub fn document(uri: &str) -> Value {
    json!({ "textDocument": { "uri": uri } })
}

/// The parameters of a request about one place.
pub fn at(uri: &str, line: u32, column: u32) -> Value {
    json!({ "textDocument": { "uri": uri }, "position": { "line": line, "character": column } })
}

pub fn range(from: (u32, u32), to: (u32, u32)) -> Value {
    let position = |(line, column)| json!({ "line": line, "character": column });
    json!({ "start": position(from), "end": position(to) })
}

fn publishes(message: &Value, uri: &str) -> bool {
    message["method"] == "textDocument/publishDiagnostics" && message["params"]["uri"] == uri
}

fn diagnostics(mut message: Value) -> Vec<Value> {
    std::mem::take(message["params"]["diagnostics"].as_array_mut().expect("a list of diagnostics"))
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let header = output.lines().next()?.ok()?;
    let length = header.strip_prefix("Content-Length: ").and_then(|digits| digits.parse().ok());
    output.lines().next()?.ok()?;
    let mut body = vec![0; length.expect("stdout holds nothing but frames")];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).expect("a frame holds JSON"))
}
