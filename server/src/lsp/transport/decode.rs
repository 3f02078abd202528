//! A frame's body as a message, repaired where what the client meant is plain.

use serde::Deserialize;
use serde_json::{Map, Value, json};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::lsp_types::Diagnostic;

use crate::lsp::uri;

pub enum Incoming {
    /// A request or a notification.
    Call(Request),
    /// The response to a request of ours.
    Answer(Response),
    /// No message at all, with the reply that says so.
    Invalid(Response),
}

pub fn decode(body: &[u8]) -> Incoming {
    let text = String::from_utf8_lossy(body);
    let parsed = serde_json::from_str(&text)
        .or_else(|_| serde_json::from_str(&replace_lone_surrogates(&text)));
    let invalid = |id, error| Incoming::Invalid(Response::from_error(id, error));
    let mut fields = match parsed {
        Ok(Value::Object(fields)) => fields,
        Ok(_) => return invalid(Id::Null, Error::invalid_request()),
        Err(_) => return invalid(Id::Null, Error::parse_error()),
    };
    let Ok(id) = fields.remove("id").map(serde_json::from_value::<Id>).transpose() else {
        return invalid(Id::Null, Error::invalid_request());
    };
    let is_answer = fields.contains_key("result") || fields.contains_key("error");
    match (fields.remove("method"), id) {
        (Some(Value::String(method)), id) => Incoming::Call(call(method, id, fields)),
        (None, Some(id)) if is_answer => {
            let result = fields.remove("result").ok_or_else(Error::internal_error);
            Incoming::Answer(Response::from_parts(id, result))
        }
        (_, id) => invalid(id.unwrap_or_default(), Error::invalid_request()),
    }
}

fn call(method: String, id: Option<Id>, mut fields: Map<String, Value>) -> Request {
    let mut params = fields.remove("params");
    match (method.as_str(), &mut params) {
        // tower-lsp refuses even `null` here.
        ("shutdown", _) => params = None,
        ("initialized", _) => params = Some(Map::new().into()),
        ("initialize", Some(Value::Object(params))) => keep_what_is_read(params),
        (method, Some(params)) => {
            clamp_positions(params);
            uri::wrap_all(params);
            params.as_object_mut().into_iter().for_each(|params| drop_what_is_odd(method, params));
        }
        (_, None) => {}
    }
    let mut request = Request::build(method);
    if let Some(id) = id {
        request = request.id(id);
    }
    if let Some(params) = params {
        request = request.params(params);
    }
    request.finish()
}

/// The protocol's types refuse values that they do not know, such as `"trace": "compact"`. So the
/// capabilities go where any JSON may be, and the rest is dropped.
fn keep_what_is_read(params: &mut Map<String, Value>) {
    let capabilities = json!({ "experimental": params.remove("capabilities") });
    params.retain(|key, value| {
        key == "initializationOptions" || key == "processId" && u32::deserialize(&*value).is_ok()
    });
    params.insert("capabilities".to_owned(), capabilities);
}

/// The same for other methods: what is not read cannot be wrong, and nor can another tool's diagnostic.
fn drop_what_is_odd(method: &str, params: &mut Map<String, Value>) {
    let readable = |list: Option<&Value>, is_readable: fn(&Value) -> bool| -> Vec<Value> {
        let all = list.and_then(Value::as_array).into_iter().flatten();
        all.filter(|it| is_readable(it)).cloned().collect()
    };
    let is_diagnostic = |it: &Value| Diagnostic::deserialize(it).is_ok();
    params.retain(|key, _| key != "workDoneToken" && key != "partialResultToken");
    let context = params.remove("context").unwrap_or_default();
    let (key, value) = match method {
        "textDocument/codeAction" => {
            let diagnostics = readable(context.get("diagnostics"), is_diagnostic);
            let only = readable(context.get("only"), Value::is_string);
            ("context", json!({ "diagnostics": diagnostics, "only": only }))
        }
        "codeAction/resolve" if params.contains_key("diagnostics") => {
            ("diagnostics", readable(params.get("diagnostics"), is_diagnostic).into())
        }
        "textDocument/references" => {
            ("context", json!({ "includeDeclaration": context["includeDeclaration"] == true }))
        }
        "textDocument/formatting" => ("options", json!({ "tabSize": 4, "insertSpaces": true })),
        _ => return,
    };
    params.insert(key.to_owned(), value);
}

/// A line or column that does not fit its type would lose the whole message, and an edit with it.
fn clamp_positions(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(clamp_positions),
        Value::Object(fields) => {
            for (key, field) in fields {
                match (key.as_str(), field.as_f64()) {
                    ("line" | "character", Some(number)) => *field = (number as u32).into(),
                    _ => clamp_positions(field),
                }
            }
        }
        _ => {}
    }
}

/// Replaces each escape of a lone surrogate by U+FFFD, which is as wide in UTF-16.
fn replace_lone_surrogates(json: &str) -> String {
    const WIDTH: usize = r"\u0000".len();
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix(r"\u")?.get(..4)?, 16).ok();
    let mut repaired = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(start) = rest.find('\\') {
        repaired.push_str(&rest[..start]);
        rest = &rest[start..];
        let (kept, length) = match (unit(rest), rest.get(WIDTH..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (&rest[..2 * WIDTH], 2 * WIDTH),
            (Some(0xD800..=0xDFFF), _) => (r"\uFFFD", WIDTH),
            _ if rest.starts_with(r"\\") => (r"\\", 2),
            _ => (r"\", 1),
        };
        repaired.push_str(kept);
        rest = &rest[length..];
    }
    repaired + rest
}

#[cfg(test)]
mod tests {
    use super::replace_lone_surrogates;

    #[test]
    fn only_lone_surrogates_are_replaced() {
        let json = r"\ud83d\ude00 \ud83d \ude00 \ud83d\ud83d\ude00 \\ud83d \\\ud83d \u00e9 \ué \";
        let want = r"\ud83d\ude00 \uFFFD \uFFFD \uFFFD\ud83d\ude00 \\ud83d \\\uFFFD \u00e9 \ué \";
        assert_eq!(replace_lone_surrogates(json), want);
    }
}
