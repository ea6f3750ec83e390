//! The escape sequences in roff's text.

use std::borrow::Cow;
use std::ops::Range;

use super::{Reader, characters};
use crate::text::readers::scan::Definitions;

enum Escape<'a> {
    Text(Cow<'a, str>),
    /// Stands for the string of this name.
    String(&'a str),
    Font(&'a str),
    Join,
    Comment,
    /// Moves, measures or changes the look of the text.
    Other,
}

impl Reader<'_, '_> {
    pub(super) fn text(&mut self, Range { mut start, end }: Range<usize>) {
        while let Some(len) = self.source[start..end].find('\\') {
            let at = start + len;
            self.builder.text(start..at);
            let (len, escape) = parse(&self.source[at..end]);
            start = at + len;
            match escape {
                Escape::Text(text) => self.builder.replaced(at..start, &text),
                Escape::String(name) => self
                    .builder
                    .replaced(at..start, string(name, &self.strings)),
                Escape::Font(name) => self.builder.style.code = name.starts_with('C'),
                Escape::Join => self.is_joined = true,
                Escape::Comment => return self.builder.comment(start..end),
                Escape::Other => {}
            }
        }
        self.builder.text(start..end);
    }
}

/// What `source` shows.
pub fn plain_text(source: &str, strings: &Definitions) -> String {
    let (mut text, mut rest) = (String::new(), source);
    while let Some(at) = rest.find('\\') {
        text += &rest[..at];
        let (len, escape) = parse(&rest[at..]);
        match escape {
            Escape::Text(shown) => text += &shown,
            Escape::String(name) => text += string(name, strings),
            _ => {}
        }
        rest = &rest[at + len..];
    }
    text + rest
}

/// What `source` shows, unless it has more than the escapes of characters.
pub fn without_escapes(source: &str) -> Option<String> {
    let mut rest = source;
    while let Some(at) = rest.find('\\') {
        let (len, Escape::Text(_)) = parse(&rest[at..]) else {
            return None;
        };
        rest = &rest[at + len..];
    }
    // Before a word, this is the mark of a request.
    let is_request = source.ends_with(" .")
        || source.starts_with('.') && source[1..].starts_with(char::is_alphabetic);
    (!is_request).then(|| plain_text(source, &Definitions::default()))
}

fn string<'s>(name: &str, strings: &'s Definitions) -> &'s str {
    strings
        .get(name)
        .unwrap_or_else(|| characters::string(name))
}

/// The length and meaning of the sequence that `text` starts with.
fn parse(text: &str) -> (usize, Escape<'_>) {
    let Some(kind) = text[1..].chars().next() else {
        return (1, Escape::Other);
    };
    let head = 1 + kind.len_utf8();
    let rest = &text[head..];
    let shows = |shown: &'static str| (0, Escape::Text(shown.into()));
    let (len, escape) = match kind {
        '"' | '#' => (0, Escape::Comment),
        'c' => (0, Escape::Join),
        'e' | 'E' => shows("\\"),
        ' ' | '~' | '0' | 't' => shows(" "),
        '&' | '%' | ':' | '|' | '^' | ')' | ',' | '/' | '\n' => shows(""),
        '\r' => (usize::from(rest.starts_with('\n')), Escape::Other),
        '(' | '[' => {
            let (len, name) = name(&text[1..]);
            (len - 1, Escape::Text(characters::special(name).into()))
        }
        '*' => {
            let (len, name) = name(rest);
            (len, Escape::String(name))
        }
        'f' => {
            let (len, name) = name(rest);
            (len, Escape::Font(name))
        }
        'F' | 'g' | 'k' | 'm' | 'M' | 'n' | 'O' | 'V' | 'Y' | '$' | 's' => {
            let sign = usize::from(matches!(kind, 'n' | 's') && rest.starts_with(['+', '-']));
            let len = match rest.as_bytes()[sign..] {
                [b'\'', ..] if kind == 's' => quoted(&rest[sign..]).0,
                [b'1'..=b'3', b'0'..=b'9', ..] if kind == 's' && sign == 0 => 2,
                _ => name(&rest[sign..]).0,
            };
            (sign + len, Escape::Other)
        }
        'C' | 'N' => {
            let (len, name) = quoted(rest);
            let prefix = if kind == 'N' { "char" } else { "" };
            (
                len,
                Escape::Text(characters::special(&format!("{prefix}{name}")).into()),
            )
        }
        'h' => {
            let (len, distance) = quoted(rest);
            (
                len,
                shows(if distance.starts_with('-') { "" } else { " " }).1,
            )
        }
        'A' | 'b' | 'B' | 'D' | 'H' | 'l' | 'L' | 'o' | 'R' | 'S' | 'v' | 'w' | 'x' | 'X' | 'Z' => {
            (quoted(rest).0, Escape::Other)
        }
        '{' | '}' | 'a' | 'd' | 'p' | 'r' | 'u' | 'z' => (0, Escape::Other),
        _ => (0, Escape::Text(text[1..head].into())),
    };
    (head + len, escape)
}

/// The length and inside of the name that `text` starts with: `x`, `(xx` or `[name]`.
fn name(text: &str) -> (usize, &str) {
    let end_of = |count| {
        text.char_indices()
            .nth(count)
            .map_or(text.len(), |(at, _)| at)
    };
    match text.as_bytes() {
        [b'(', ..] => (end_of(3), &text[1..end_of(3)]),
        [b'[', ..] => text
            .find(']')
            .map_or((text.len(), ""), |close| (close + 1, &text[1..close])),
        _ => (end_of(1), &text[..end_of(1)]),
    }
}

/// The length and inside of an argument between two of any character.
fn quoted(text: &str) -> (usize, &str) {
    let Some(quote) = text.chars().next() else {
        return (0, "");
    };
    // A distance may hold the width of a text, which has the same quotes.
    let (start, mut depth) = (quote.len_utf8(), 0);
    for (len, _) in text[start..].match_indices(quote) {
        let inside = &text[start..start + len];
        if inside.ends_with("\\w") {
            depth += 1;
        } else if depth > 0 {
            depth -= 1;
        } else {
            return (2 * start + len, inside);
        }
    }
    (text.len(), "")
}
