//! Lines up the value of a JSON or YAML string with its source.

use std::borrow::Cow;
use std::ops::Range;

use crate::text::Role;
use crate::text::excerpt::Excerpt;
use crate::text::readers::embedded::indentation::before;
use crate::text::readers::scan::byte_at;
use crate::text::region::{Quoting, Region};

pub struct Scalar<'a> {
    /// Where its key starts, or else where it does.
    pub opening: usize,
    /// From its first character. In YAML this may run on past its last.
    pub inside: Range<usize>,
    pub style: Style,
    /// `None` for JSON that has not been decoded, as most strings are not wanted.
    pub value: Option<&'a str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Also a plain scalar.
    Folded,
    Literal,
    SingleQuoted,
    DoubleQuoted,
}

impl Scalar<'_> {
    pub fn value(&self, source: &str) -> Cow<'_, str> {
        self.value.map(Cow::Borrowed).unwrap_or_else(|| {
            let quoted = &source[self.inside.start - 1..=self.inside.end];
            Cow::Owned(serde_json::from_str(quoted).unwrap_or_default())
        })
    }

    pub fn region(&self, source: &str) -> Region {
        let (excerpt, end) = align(source, self.inside.start, &self.value(source), self.style);
        let quoting = match self.style {
            Style::DoubleQuoted => Quoting::String {
                after_line: String::new(),
            },
            Style::Literal => Quoting::Lines {
                margin: self.margin(source, end),
            },
            style => Quoting::Folded {
                margin: self.margin(source, end),
                doubles_quotes: style == Style::SingleQuoted,
            },
        };
        Region {
            bounds: self.opening..end,
            excerpt,
            role: Role::Prose,
            quoting,
        }
    }

    /// The indentation of its first line below the key, or else a little more than the key's.
    fn margin(&self, source: &str, end: usize) -> String {
        let below = source[self.opening..end].lines().skip(1);
        let mut indents = (below.filter(|line| !line.trim_ascii().is_empty()))
            .map(|line| line.len() - line.trim_ascii_start().len());
        let key = || before(source, self.opening).len();
        " ".repeat(indents.next().unwrap_or_else(|| key() + 2))
    }
}

/// The excerpt for `value`, which is written from `at` on, and where it ends in the source.
///
/// The two differ only in escapes and in white space, so no rule of folding needs to be known here.
pub fn align(source: &str, mut at: usize, value: &str, style: Style) -> (Excerpt, usize) {
    let (mut excerpt, mut rest) = (Excerpt::default(), value.trim_ascii_end());
    while !rest.is_empty() {
        let (space, text) = rest.split_at(rest.len() - rest.trim_ascii_start().len());
        let start = at;
        while let Some(length) = blank_at(source, at, style) {
            at += length;
        }
        match source[start..at] == *space && !space.contains(['\n', '\r']) {
            true => excerpt.keep(source, start..at),
            false => excerpt.replace(start..at, &space.replace("\r\n", "\n")),
        }
        let is_same = |(ours, theirs): &(u8, u8)| {
            ours == theirs && !matches!(ours, b'\n' | b'\r') && !is_special(*ours, style)
        };
        let pairs = text.bytes().zip(source[at..].bytes());
        let same = text.floor_char_boundary(pairs.take_while(is_same).count());
        let same = text[..same].trim_ascii_end().len();
        let escaped = text.chars().next().map_or(0, char::len_utf8);
        let (read, shown) = match escape_at(source, at, style) {
            _ if same > 0 => (same, same),
            Some(length) => (length, escaped),
            None => break,
        };
        match same {
            0 => excerpt.replace(at..at + read, &text[..shown]),
            _ => excerpt.keep(source, at..at + read),
        }
        (at, rest) = (at + read, &text[shown..]);
    }
    (excerpt, at)
}

fn is_special(byte: u8, style: Style) -> bool {
    matches!(
        (style, byte),
        (Style::DoubleQuoted, b'\\' | b'"') | (Style::SingleQuoted, b'\'')
    )
}

/// The length of what stands at `at` for white space, or for nothing.
fn blank_at(source: &str, at: usize, style: Style) -> Option<usize> {
    match source.as_bytes()[at..] {
        [byte, ..] if byte.is_ascii_whitespace() => Some(1),
        _ if style != Style::DoubleQuoted => None,
        // A notebook has a string for each line.
        [b'"', ..] => Some(source[at + 1..].find('"')? + 2),
        [
            b'\\',
            b'n' | b'r' | b't' | b'f' | b' ' | b'\t' | b'\n' | b'\r',
            ..,
        ] => Some(2),
        _ => {
            let length = escape_at(source, at, style)?;
            let code = u8::from_str_radix(&source[at + 2..at + length], 16).ok()?;
            code.is_ascii_whitespace().then_some(length)
        }
    }
}

/// The length of the escape at `at`, which stands for one character.
fn escape_at(source: &str, at: usize, style: Style) -> Option<usize> {
    let length = match source.as_bytes()[at..] {
        _ if !is_special(byte_at(source, at), style) => return None,
        [b'\\', b'x', ..] => 4,
        // The first half of a surrogate pair.
        [
            b'\\',
            b'u',
            b'd' | b'D',
            b'8'..=b'9' | b'a'..=b'b' | b'A'..=b'B',
            ..,
        ] => 12,
        [b'\\', b'u', ..] => 6,
        [b'\\', b'U', ..] => 10,
        _ => 2,
    };
    source.get(at..at + length)?.is_ascii().then_some(length)
}
