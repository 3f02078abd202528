//! The settings of the section `grammar`.

use grammar_analysis::Settings;
use serde_json::{Map, Value};

pub const SECTION: &str = "grammar";

#[derive(Debug, Default)]
pub struct Configuration {
    pub analysis: Settings,
    pub inlay_hints: bool,
    /// One message for each bad value, which counts as not set.
    pub complaints: Vec<String>,
    /// From the initialization options. They hold wherever later settings are silent.
    initial: Map<String, Value>,
}

impl Configuration {
    /// The options may be the section, or an object that holds it.
    pub fn new(options: &Value) -> Self {
        let initial = options.get(SECTION).unwrap_or(options).as_object().cloned();
        Self { initial: initial.unwrap_or_default(), ..Self::default() }.with(&Value::Null)
    }

    pub fn with(&self, section: &Value) -> Self {
        let value = |key: &str| {
            [section.get(key), self.initial.get(key)].into_iter().flatten().find(|it| !it.is_null())
        };
        let mut complaints = Vec::new();
        let mut complain = |key: &str, reason: &str| {
            complaints.push(format!("The setting `{SECTION}.{key}` is ignored: {reason}."));
        };
        let mut read = |key: &str, parse: fn(&str) -> Result<Settings, String>| {
            let text =
                value(key).map_or(Some(""), Value::as_str).ok_or("it must be a string".to_owned());
            text.and_then(parse).inspect_err(|reason| complain(key, reason)).unwrap_or_default()
        };
        let mut analysis = read("parser", |text| Settings::parse(text, "", ""));
        analysis.notation = read("notation", |text| Settings::parse("", text, "")).notation;
        analysis.start = read("start", |text| Settings::parse("", "", text)).start;
        let inlay_hints =
            value("inlayHints").map_or(Some(false), Value::as_bool).unwrap_or_else(|| {
                complain("inlayHints", "it must be true or false");
                false
            });
        Self { analysis, inlay_hints, complaints, initial: self.initial.clone() }
    }
}
