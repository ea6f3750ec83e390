//! Walks YAML with saphyr, up to its first error.

use std::borrow::Cow;

use saphyr_parser::{self as saphyr, Parser, ScalarStyle};

use super::Event;
use super::scalar::{Scalar, Style};
use crate::text::readers::scan::{byte_at, line_end, run};
use crate::text::region::Fault;

/// What the next node of an open collection is.
enum Next<'a> {
    Item,
    Key,
    /// The value of the key that starts at this offset.
    Value(usize, Cow<'a, str>),
}

pub fn walk(source: &str, mut visit: impl FnMut(Event)) -> Option<Fault> {
    let (mut open, mut offsets) = (Vec::new(), Offsets::default());
    for result in Parser::new_from_str(source) {
        let (event, span) = match result {
            Ok(found) => found,
            Err(error) => {
                return Some(Fault {
                    offset: offsets.of(source, error.marker().index()) as u32,
                    reason: format!("not valid YAML, and not read further: {}", error.info()),
                });
            }
        };
        use saphyr::Event::*;
        match event {
            MappingEnd | SequenceEnd => {
                open.pop();
                visit(Event::Leave);
            }
            MappingStart(..) | SequenceStart(..) => {
                let key = take_key(&mut open, 0, "".into());
                let key = key.as_ref().map(|(_, name)| name.as_ref());
                visit(Event::Enter { key });
                let is_map = matches!(event, MappingStart(..));
                open.push(if is_map { Next::Key } else { Next::Item });
            }
            Alias(_) => drop(take_key(&mut open, 0, "".into())),
            Scalar(value, style, ..) => {
                let start = offsets.of(source, span.start.index());
                let Some((opening, key)) = take_key(&mut open, start, value.clone()) else {
                    continue;
                };
                let scalar = self::Scalar {
                    opening,
                    inside: text_start(source, start, style)..offsets.of(source, span.end.index()),
                    style: match style {
                        ScalarStyle::Plain | ScalarStyle::Folded => Style::Folded,
                        ScalarStyle::Literal => Style::Literal,
                        ScalarStyle::SingleQuoted => Style::SingleQuoted,
                        ScalarStyle::DoubleQuoted => Style::DoubleQuoted,
                    },
                    value: Some(&value),
                };
                let key = Some(key.as_ref());
                visit(Event::String { key, scalar });
            }
            _ => {}
        }
    }
    None
}

/// Past the anchor, the tag and the quote or header of the scalar at `at`.
fn text_start(source: &str, mut at: usize, style: ScalarStyle) -> usize {
    let length = |at: usize, is_space| {
        run(&source.as_bytes()[at..], |it| {
            it.is_ascii_whitespace() == is_space
        })
    };
    while matches!(byte_at(source, at), b'&' | b'!') {
        at += length(at, false);
        at += length(at, true);
    }
    match style {
        ScalarStyle::Plain => at,
        ScalarStyle::Literal | ScalarStyle::Folded => line_end(source, at),
        _ => source.ceil_char_boundary(at + 1),
    }
}

/// Moves past one node of the innermost collection, and returns its key if it is a value.
fn take_key<'a>(
    open: &mut [Next<'a>],
    start: usize,
    text: Cow<'a, str>,
) -> Option<(usize, Cow<'a, str>)> {
    let next = open.last_mut()?;
    match std::mem::replace(next, Next::Key) {
        Next::Item => *next = Next::Item,
        Next::Key => *next = Next::Value(start, text),
        Next::Value(start, key) => return Some((start, key)),
    }
    None
}

/// Turns the parser's counts of characters, which only grow, into bytes.
#[derive(Default)]
struct Offsets {
    characters: usize,
    bytes: usize,
}

impl Offsets {
    fn of(&mut self, source: &str, characters: usize) -> usize {
        let ahead = source[self.bytes..].chars();
        for c in ahead.take(characters.saturating_sub(self.characters)) {
            self.characters += 1;
            self.bytes += c.len_utf8();
        }
        self.bytes
    }
}
