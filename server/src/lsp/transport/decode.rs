//! A frame's body as a message, repaired where what the client meant is plain.

use serde_json::{Map, Value};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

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
        // They are not used, so a spelling that is no URL must not fail the handshake.
        ("initialize", Some(Value::Object(params))) => {
            params.remove("rootUri");
            params.remove("workspaceFolders");
        }
        (_, Some(params)) => clamp_positions(params),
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
