//! Python's docstrings, and the `#:` comments with which Sphinx documents attributes.

use std::ops::Range;

use super::lexer::string_end;
use super::{note_marker, text};
use crate::text::readers::scan::{Lines, byte_at, line_end};
use crate::text::region::{Contents, Region};

/// A logical line, which brackets and backslashes continue.
struct Statement {
    /// Without a comment after it.
    bytes: Range<usize>,
    /// Whether it has `=` or `:` outside brackets.
    declares: bool,
}

pub fn contents(source: &str) -> Contents {
    let mut contents = Contents::default();
    let mut lines = Lines::new(source, 0);
    // The open classes and functions: the indentation of each, and whether it is a function.
    let mut scopes: Vec<(usize, bool)> = Vec::new();
    let mut expects_docstring = true;
    while let Some(line) = lines.next() {
        if line.text.starts_with("#:") {
            let more = std::iter::from_fn(|| lines.next_if(|it| it.text.starts_with("#:")));
            let comments: Vec<_> = [line]
                .into_iter()
                .chain(more)
                .map(|it| it.bytes())
                .collect();
            (contents.regions).push(text::line_comments(source, &comments, 2));
        } else if line.text.starts_with('#') {
            note_marker(&mut contents, source, line.bytes());
        } else if !line.is_blank() {
            let Statement { bytes, declares } = statement(source, line.start, &mut contents);
            lines = Lines::new(source, line_end(source, bytes.end));
            if expects_docstring {
                (contents.regions).extend(docstring(source, bytes.clone()));
            }
            while scopes.pop_if(|scope| scope.0 >= line.indent).is_some() {}
            let code = source[bytes].trim_start_matches("async ");
            let (is_function, is_class) = (code.starts_with("def "), code.starts_with("class "));
            expects_docstring = if code.ends_with(':') {
                scopes.extend((is_function || is_class).then_some((line.indent, is_function)));
                is_function || is_class
            } else {
                // A string right under an attribute of a module or class documents that.
                declares
                    && scopes.last().is_none_or(|scope| !scope.1)
                    && lines.clone().nth(1).is_some_and(|below| !below.is_blank())
            };
        }
    }
    contents
}

fn statement(source: &str, start: usize, contents: &mut Contents) -> Statement {
    let (mut at, mut end, mut depth, mut declares) = (start, start, 0_usize, false);
    while at < source.len() {
        let byte = source.as_bytes()[at];
        let mut next = at + 1;
        match byte {
            b'\n' | b'\r' if depth == 0 => break,
            b'#' => {
                next = line_end(source, at);
                note_marker(contents, source, at..next);
            }
            b'"' | b'\'' => {
                let quotes = quotes_at(source, at);
                next = string_end(source, at + quotes.len(), quotes, quotes.len() == 3);
            }
            b'\\' if source[next..].starts_with("\r\n") => next += 2,
            b'\\' if source[next..].starts_with(['\n', '\r']) => next += 1,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            b'=' | b':' => declares |= depth == 0,
            _ => {}
        }
        if byte != b'#' && !byte.is_ascii_whitespace() {
            end = next;
        }
        at = next;
    }
    Statement {
        bytes: start..end,
        declares,
    }
}

/// The region of a statement that is one string, and neither bytes nor formatted.
fn docstring(source: &str, statement: Range<usize>) -> Option<Region> {
    let prefix = byte_at(source, statement.start).to_ascii_lowercase();
    let open = statement.start + usize::from(matches!(prefix, b'r' | b'u'));
    if !matches!(byte_at(source, open), b'"' | b'\'') {
        return None;
    }
    let quotes = quotes_at(source, open);
    let start = open + quotes.len();
    let end = string_end(source, start, quotes, quotes.len() == 3);
    let inside = start..start + source[start..end].strip_suffix(quotes)?.len();
    (end == statement.end).then(|| text::docstring(source, statement, inside, prefix == b'r'))
}

fn quotes_at(source: &str, at: usize) -> &str {
    let is_triple = (1..3).all(|next| byte_at(source, at + next) == byte_at(source, at));
    &source[at..at + if is_triple { 3 } else { 1 }]
}
