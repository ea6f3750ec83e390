//! The tags and variables that a site generator fills in.

use std::ops::Range;

use crate::text::builder::DocumentBuilder;
use crate::text::readers::scan::{Definitions, Lookahead, byte_at};
use crate::text::readers::sentences_in_tags;

/// Reads text without its Liquid, Jinja or Hugo tags.
pub fn read_without_tags(
    mut bytes: Range<usize>,
    ahead: &mut Lookahead,
    builder: &mut DocumentBuilder,
) {
    let (source, start) = (builder.source(), bytes.start);
    for open in memchr::memchr_iter(b'{', &source.as_bytes()[bytes.clone()]).map(|at| start + at) {
        let close = match byte_at(source, open + 1) {
            _ if open < bytes.start => continue,
            b'{' => "}}",
            b'%' => "%}",
            b'#' => "#}",
            _ => continue,
        };
        if let Some(end) = ahead.find(close, open + 2..bytes.end) {
            builder.text(bytes.start..open);
            builder.space();
            builder.comment(open..end);
            if close != "#}" {
                for sentence in sentences_in_tags::find(source, open..end) {
                    builder.start_aside();
                    builder.text(sentence);
                    builder.end_aside();
                }
            }
            bytes.start = end + close.len();
        }
    }
    builder.text(bytes);
}

/// Reads text in which Writerside's `%name%` stands for one of `variables`.
pub fn read_with_variables(
    mut bytes: Range<usize>,
    variables: &Definitions,
    builder: &mut DocumentBuilder,
) {
    let (source, start) = (builder.source(), bytes.start);
    let mut previous = None;
    for sign in memchr::memchr_iter(b'%', &source.as_bytes()[bytes.clone()]).map(|at| start + at) {
        if let Some(open) = previous.replace(sign)
            && let Some(text) = variables.get(&source[open + 1..sign])
        {
            builder.text(bytes.start..open);
            builder.replaced(open..sign + 1, text);
            (bytes.start, previous) = (sign + 1, None);
        }
    }
    builder.text(bytes);
}
