//! Cuts the client's bytes into messages, and mends or refuses bad ones without losing the next.

use std::io::{self, BufRead, Read};

use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

use super::protocol;

/// Room for the largest file that the settings allow. A greater length is taken for a mistake.
const MAX_BODY_BYTES: u64 = 1 << 30;
/// Only this much of a header line's end is kept.
const MAX_LINE_BYTES: usize = 256;
const LENGTH_HEADER: &str = "content-length:";

#[derive(Debug, PartialEq)]
pub enum Incoming {
    /// A request or a notification.
    Call(Request),
    /// The answer to a request of ours.
    Answer(i64, Result<Value, String>),
    /// Something else, and the error to send for it.
    Refused(Response),
}

/// The next message, or `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let mut length = None;
    let mut has_headers = false;
    loop {
        let Some(line) = line_end(input)? else {
            return Ok(None);
        };
        if line.is_empty() && has_headers {
            break;
        }
        has_headers |= !line.is_empty();
        // After a frame with a wrong length, the rest of its body comes before the next header.
        if let Some((_, value)) = line.to_ascii_lowercase().rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length.filter(|&length| length <= MAX_BODY_BYTES) else {
        return Ok(Some(unparsable("the message has no valid Content-Length")));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok((body.len() as u64 == length).then(|| parse(&body)))
}

/// The end of the next line, trimmed.
fn line_end(input: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut line = Vec::new();
    while line.last() != Some(&b'\n') {
        line.drain(..line.len().saturating_sub(MAX_LINE_BYTES));
        let mut piece = input.take(MAX_LINE_BYTES as u64);
        if piece.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
    }
    Ok(Some(String::from_utf8_lossy(&line).trim().to_owned()))
}

fn parse(body: &[u8]) -> Incoming {
    let parsed = serde_json::from_slice(body).or_else(|_| {
        serde_json::from_str(&replace_lone_surrogates(&String::from_utf8_lossy(body)))
    });
    let mut message: Value = match parsed {
        Ok(message) => message,
        Err(error) => return unparsable(&format!("the message is not JSON: {error}")),
    };
    let id = serde_json::from_value(message["id"].clone()).unwrap_or(Id::Null);
    let Some(method) = message["method"].as_str().map(str::to_owned) else {
        return match (id, message["error"].is_null(), message.get("method")) {
            (Id::Number(id), true, None) => Incoming::Answer(id, Ok(message["result"].take())),
            (Id::Number(id), false, None) => {
                let reason = message["error"]["message"].as_str().unwrap_or("an error");
                Incoming::Answer(id, Err(reason.to_owned()))
            }
            (id, ..) => Incoming::Refused(Response::from_error(id, Error::invalid_request())),
        };
    };
    let mut call = Request::build(method.clone());
    // Clients spell "no parameters" in three ways, and tower-lsp takes only one for each method.
    match (method.as_str(), message["params"].take()) {
        ("shutdown" | "exit", _) => {}
        ("initialized" | protocol::SETTLE, _) => call = call.params(json!({})),
        // tower-lsp would refuse values that it does not know, so the whole goes in a free-form field.
        ("initialize", params) => {
            call = call.params(json!({ "capabilities": {}, "initializationOptions": params }));
        }
        (_, Value::Null) => {}
        (_, mut params) => {
            clamp_positions(&mut params);
            call = call.params(params);
        }
    }
    if id != Id::Null {
        call = call.id(id);
    }
    Incoming::Call(call.finish())
}

fn unparsable(reason: &str) -> Incoming {
    let error = Error {
        message: reason.to_owned().into(),
        ..Error::parse_error()
    };
    Incoming::Refused(Response::from_error(Id::Null, error))
}

/// Puts U+FFFD for each `\u` escape that is half of a pair. Both are one UTF-16 unit long, so the
/// client's positions still hold.
fn replace_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut result = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(at) = rest.find('\\') {
        result.push_str(&rest[..at]);
        rest = &rest[at..];
        let (length, replacement) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (12, None),
            (Some(0xD800..=0xDFFF), _) => (6, Some("\\ufffd")),
            _ if rest.starts_with("\\\\") => (2, None),
            _ => (1, None),
        };
        result.push_str(replacement.unwrap_or(&rest[..length]));
        rest = &rest[length..];
    }
    result + rest
}

/// Some clients write -1 or the largest float for "the end". A change that failed to parse would be
/// lost, and our text would differ from theirs from then on.
fn clamp_positions(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(clamp_positions),
        Value::Object(fields) => {
            for (key, field) in fields {
                match (key.as_str(), field.as_f64()) {
                    ("line" | "character" | "rangeLength", Some(number)) => {
                        *field = json!(number as u32);
                    }
                    _ => clamp_positions(field),
                }
            }
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests;
