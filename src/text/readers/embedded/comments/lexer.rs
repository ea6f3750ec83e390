//! Finds the comments of the languages that write them as C does, by stepping over their strings.

use std::ops::Range;

use crate::text::readers::scan::{ByteSet, byte_at, byte_before, line_end, run, run_back};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    C,
    CSharp,
    Go,
    Java,
    JavaScript,
    Kotlin,
    Rust,
}

const OPENINGS: ByteSet = ByteSet::new(b"/\"'`");
/// The longest delimiter of a raw string in C++.
const LONGEST_DELIMITER: usize = 16;

/// Each comment, with its marks and without its line end.
pub fn comments(source: &str, language: Language) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let start = OPENINGS.find(source, at..source.len())?;
            let is_comment = matches!(source.as_bytes()[start..], [b'/', b'/' | b'*', ..]);
            at = match is_comment {
                true => comment_end(source, start, language),
                false => literal_end(source, start, language),
            };
            if is_comment {
                return Some(start..at);
            }
        }
    })
}

fn comment_end(source: &str, start: usize, language: Language) -> usize {
    if byte_at(source, start + 1) == b'/' {
        return line_end(source, start);
    }
    let nests = matches!(language, Language::Rust | Language::Kotlin);
    let (mut at, mut depth) = (start + 2, 1);
    while depth > 0 && at < source.len() {
        (at, depth) = match source.as_bytes()[at..] {
            [b'*', b'/', ..] => (at + 2, depth - 1),
            [b'/', b'*', ..] if nests => (at + 2, depth + 1),
            _ => (at + 1, depth),
        };
    }
    at
}

/// The end of the string, character or pattern that starts at `at`, or else the next byte.
fn literal_end(source: &str, at: usize, language: Language) -> usize {
    use Language::*;
    let (before, rest) = source.split_at(at);
    let quotes = || run(rest.as_bytes(), |byte| byte == b'"');
    match (rest.as_bytes()[0], language) {
        (b'/', JavaScript) if expects_value(before) => pattern_end(source, at),
        (b'`', JavaScript) => template_end(source, at),
        (b'`', Go) => after(source, at + 1, "`"),
        (b'\'', JavaScript) => string_end(source, at + 1, "'", false),
        (b'\'', _) => character_end(source, at),
        (b'"', Rust) => {
            let hashes = run_back(before.as_bytes(), |byte| byte == b'#');
            match byte_before(source, at - hashes) {
                b'r' => after(source, at + 1, &["\"", &before[at - hashes..]].concat()),
                _ => string_end(source, at + 1, "\"", true),
            }
        }
        (b'"', C) if before.ends_with('R') => {
            let mut opening = rest.bytes().take(LONGEST_DELIMITER + 2);
            match opening.position(|byte| byte == b'(') {
                Some(open) => after(source, at + open, &[")", &rest[1..open], "\""].concat()),
                None => string_end(source, at + 1, "\"", false),
            }
        }
        (b'"', CSharp) if before.ends_with('@') || before.ends_with("@$") => {
            let mut end = after(source, at + 1, "\"");
            while byte_at(source, end) == b'"' {
                end = after(source, end + 1, "\"");
            }
            end
        }
        (b'"', Java) if quotes() >= 3 => string_end(source, at + 3, "\"\"\"", true),
        (b'"', CSharp) if quotes() >= 3 => after(source, at + quotes(), &rest[..quotes()]),
        (b'"', Kotlin) if quotes() >= 3 => {
            let end = after(source, at + 3, "\"\"\"");
            end + run(&source.as_bytes()[end..], |byte| byte == b'"')
        }
        (b'"', _) => string_end(source, at + 1, "\"", false),
        _ => at + 1,
    }
}

/// Past the next `close`, or the end of the source.
fn after(source: &str, at: usize, close: &str) -> usize {
    (source[at..].find(close)).map_or(source.len(), |found| at + found + close.len())
}

/// Past the next `close` that no backslash escapes. A string that may not span lines ends with its
/// line at the latest, so a stray quote hides little.
pub fn string_end(source: &str, mut at: usize, close: &str, spans_lines: bool) -> usize {
    while at < source.len() {
        at += match &source.as_bytes()[at..] {
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', _, ..] => 2,
            [b'\n' | b'\r', ..] if !spans_lines => return at,
            rest if rest.starts_with(close.as_bytes()) => return at + close.len(),
            _ => 1,
        };
    }
    source.len()
}

/// A quote also marks a lifetime in Rust, and parts digits in C++.
fn character_end(source: &str, at: usize) -> usize {
    let mut letters = source[at + 1..].chars();
    match (letters.next(), letters.next()) {
        (Some('\\'), _) => string_end(source, at + 1, "'", false),
        (Some(letter), Some('\'')) => at + letter.len_utf8() + 2,
        _ => at + 1,
    }
}

/// Whether a slash after this JavaScript opens a pattern, and does not divide or close a JSX tag.
fn expects_value(before: &str) -> bool {
    let before = before.trim_ascii_end();
    before.ends_with(['(', ',', '=', ':', '[', '!', '&', '|', '?', '{', ';', '+'])
        || ["=>", "return", "case"]
            .iter()
            .any(|it| before.ends_with(it))
}

fn pattern_end(source: &str, start: usize) -> usize {
    let (mut at, mut in_class) = (start + 1, false);
    while at < source.len() {
        match source.as_bytes()[at] {
            b'\\' => at += 1,
            b'[' => in_class = true,
            b']' => in_class = false,
            b'/' if !in_class => return at + 1,
            b'\n' | b'\r' => return at,
            _ => {}
        }
        at += 1;
    }
    source.len()
}

/// A template holds code in `${}`, which may hold templates.
fn template_end(source: &str, start: usize) -> usize {
    let (mut open, mut at) = (vec![b'`'], start + 1);
    while let Some(&innermost) = open.last()
        && at < source.len()
    {
        let byte = source.as_bytes()[at];
        at += 1;
        match (innermost, byte) {
            (_, b'\\') => at += 1,
            (b'`', b'`') | (b'{', b'}') => drop(open.pop()),
            (b'`', b'$') if byte_at(source, at) == b'{' => {
                open.push(b'{');
                at += 1;
            }
            (b'{', b'{' | b'`') => open.push(byte),
            (b'{', b'"' | b'\'') => at = string_end(source, at, &source[at - 1..at], false),
            (b'{', b'/') if matches!(byte_at(source, at), b'/' | b'*') => {
                at = comment_end(source, at - 1, Language::JavaScript);
            }
            (b'{', b'/') if expects_value(&source[..at - 1]) => at = pattern_end(source, at - 1),
            _ => {}
        }
    }
    at.min(source.len())
}
