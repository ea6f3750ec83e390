//! Splits a control line into its arguments and its comment.

use std::ops::Range;

use crate::text::readers::scan::{Line, run_back};

pub struct Argument {
    /// Without its quotes.
    pub bytes: Range<usize>,
    pub is_quoted: bool,
}

pub fn split(line: Line) -> impl Iterator<Item = Argument> {
    let (text, mut at) = (line.text.as_bytes(), 0);
    std::iter::from_fn(move || {
        while let [b' ' | b'\t' | b'\n' | b'\r', ..] | [b'\\', b'\n' | b'\r', ..] =
            text.get(at..)?
        {
            at += 1;
        }
        let is_quoted = *text.get(at)? == b'"';
        at += usize::from(is_quoted);
        let start = at;
        loop {
            at += match text[at..] {
                [] => break,
                [b'\\', _, ..] => 2,
                [b'"', b'"', ..] if is_quoted => 2,
                [b'"', ..] if is_quoted => break,
                [b' ' | b'\t', ..] if !is_quoted => break,
                _ => 1,
            };
        }
        at += 1;
        let bytes = line.start + start..line.start + at - 1;
        Some(Argument { bytes, is_quoted })
    })
}

/// The line without its comment, and the bytes of that.
pub fn split_comment(line: Line) -> (Line, Range<usize>) {
    let start = comment_start(line.text).unwrap_or(line.text.len());
    let text = line.text[..start].trim_ascii_end();
    (Line { text, ..line }, line.start + start..line.end())
}

pub fn is_continued(line: &str) -> bool {
    run_back(line.as_bytes(), |byte| byte == b'\\') % 2 == 1 && comment_start(line).is_none()
}

fn comment_start(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr::memchr(b'\\', text.as_bytes().get(at..)?)?;
        if matches!(text.as_bytes().get(at + 1)?, b'"' | b'#') {
            return Some(at);
        }
        at += 2;
    }
}
