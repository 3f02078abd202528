//! Keeping a document's URI just as the client spells it.
//!
//! The protocol's types parse a URI as a URL, which changes some (`file:/a`) and refuses others. The
//! transport wraps those in a URL of our own scheme on the way in, and unwraps them on the way out.

use serde_json::Value;
use tower_lsp::lsp_types::Url;

pub const SCHEME: &str = "x-grammar-lsp-verbatim:";

/// Wraps the URIs in a message from the client.
pub fn wrap_all(message: &mut Value) {
    replace_all(message, &|uri| {
        let survives =
            Url::parse(uri).is_ok_and(|it| it.as_str() == uri) && !uri.starts_with(SCHEME);
        let digits = || uri.bytes().map(|byte| format!("{byte:02x}")).collect::<String>();
        (!survives).then(|| format!("{SCHEME}{}", digits()))
    });
}

/// Unwraps the URIs in a message to the client.
pub fn unwrap_all(message: &mut Value) {
    replace_all(message, &unwrapped);
}

/// The URI as the client spells it, up to its query. It ends in the name of the file.
pub fn path(uri: &Url) -> String {
    let whole = unwrapped(uri.as_str()).unwrap_or_else(|| uri.to_string());
    whole.split(['?', '#']).next().unwrap_or_default().to_owned()
}

fn unwrapped(uri: &str) -> Option<String> {
    let pairs = uri.strip_prefix(SCHEME)?.as_bytes().chunks(2);
    let bytes = pairs.map(|pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok());
    String::from_utf8(bytes.collect::<Option<_>>()?).ok()
}

/// URIs are the values of `uri`, and the keys of `changes`. The JSON parser bounds the depth.
fn replace_all(value: &mut Value, replace: &dyn Fn(&str) -> Option<String>) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| replace_all(item, replace)),
        Value::Object(fields) => {
            for (key, field) in fields {
                match (key.as_str(), field) {
                    ("uri", Value::String(uri)) => {
                        *uri = replace(uri).unwrap_or_else(|| uri.clone())
                    }
                    ("changes", Value::Object(changes)) => {
                        let all = std::mem::take(changes).into_iter();
                        changes
                            .extend(all.map(|(uri, edits)| (replace(&uri).unwrap_or(uri), edits)));
                    }
                    (_, field) => replace_all(field, replace),
                }
            }
        }
        _ => {}
    }
}
