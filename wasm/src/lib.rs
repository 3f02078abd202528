//! The language server as a WebAssembly module. `editors/vscode/src/wasm` runs it in workers.

// Clippy runs on the native target only.
#![cfg(any(target_family = "wasm", clippy))]

use std::time::Duration;

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

/// [`grammar_lsp::Session`], for JavaScript. A panic is thrown, and the instance is then of no use.
#[wasm_bindgen]
pub struct Session(grammar_lsp::Session);

#[wasm_bindgen]
impl Session {
    /// Starts the server.
    #[wasm_bindgen(constructor)]
    pub fn new(allows_faults: bool) -> Self {
        std::panic::set_hook(Box::new(|panic| {
            wasm_bindgen::throw_str(&panic.to_string().replace('\n', " "))
        }));
        let clock = || Duration::from_secs_f64(now() / 1000.0);
        Self(grammar_lsp::Session::new(clock, allows_faults))
    }

    /// Takes a message from the client.
    pub fn receive(&mut self, message: &str, origin: u32) -> String {
        self.0.receive(message, origin)
    }

    /// Runs a job, or fails it.
    pub fn work(&mut self, job: u32, panic: Option<String>) -> String {
        self.0.work(job, panic)
    }

    /// Ends the timers that are due.
    pub fn wake(&mut self) -> String {
        self.0.wake()
    }
}
