//! Walks JSON, broken or not. serde_json checks it and decodes strings, but gives no positions.

use serde::de::IgnoredAny;

use super::Event;
use super::scalar::{Scalar, Style};
use crate::text::readers::scan::{ByteSet, Lines};
use crate::text::region::Fault;

const TOKENS: ByteSet = ByteSet::new(b"{}[],\"");

pub fn is_json(source: &str) -> bool {
    source.trim_ascii_start().starts_with('{')
}

pub fn walk(source: &str, mut visit: impl FnMut(Event)) -> Option<Fault> {
    let (mut at, mut key) = (0, None);
    while let Some(start) = TOKENS.find(source, at..source.len()) {
        at = start + 1;
        let (key_start, name) = key.take().unzip();
        match source.as_bytes()[start] {
            b'{' | b'[' => visit(Event::Enter { key: name }),
            b'}' | b']' => visit(Event::Leave),
            b'"' => {
                let Some(end) = string_end(source, at) else {
                    break;
                };
                at = end + 1;
                if source[at..].trim_ascii_start().starts_with(':') {
                    key = Some((start, &source[start + 1..end]));
                } else {
                    let scalar = Scalar {
                        opening: key_start.unwrap_or(start),
                        inside: start + 1..end,
                        style: Style::DoubleQuoted,
                        value: None,
                    };
                    visit(Event::String { key: name, scalar });
                }
            }
            _ => {}
        }
    }
    let error = serde_json::from_str::<IgnoredAny>(source).err()?;
    let line = Lines::new(source, 0).take(error.line()).last();
    let message = error.to_string();
    Some(Fault {
        offset: line.map_or(0, |line| line.start as u32),
        reason: format!(
            "not valid JSON: {}",
            message.split(" at line ").next().unwrap_or_default()
        ),
    })
}

/// Where the closing quote is.
fn string_end(source: &str, mut at: usize) -> Option<usize> {
    loop {
        at += memchr::memchr2(b'"', b'\\', source.as_bytes().get(at..)?)?;
        if source.as_bytes()[at] == b'"' {
            return Some(at);
        }
        at += 2;
    }
}
