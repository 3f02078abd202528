//! Any text can be read as Markdown.

#![no_main]

use grammar_fuzz::{display, read};

libfuzzer_sys::fuzz_target!(|text: &str| display(&read("a.md", text)));
