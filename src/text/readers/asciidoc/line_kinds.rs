//! Recognises the kinds of line that AsciiDoc has.

use std::ops::Range;

use crate::text::readers::scan::{Line, list_marker, repeated_mark, run};

/// What a block holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Prose,
    Code,
    Html,
    Hidden,
}

/// What the block holds that this line opens or closes.
pub fn delimiter(text: &str) -> Option<Content> {
    match text.as_bytes() {
        b"--" | [b'|' | b',' | b':' | b'!', b'=', b'=', b'=', ..] => Some(Content::Prose),
        [b'`', b'`', b'`', rest @ ..] if !rest.contains(&b'`') && !rest.contains(&b' ') => {
            Some(Content::Code)
        }
        [_, _, _, _, ..] => match repeated_mark(text)? {
            b'-' | b'.' => Some(Content::Code),
            b'+' => Some(Content::Html),
            b'/' => Some(Content::Hidden),
            _ => Some(Content::Prose),
        },
        _ => None,
    }
}

/// The bytes between the brackets of `name::target[…]`.
pub fn block_macro(line: Line) -> Option<Range<usize>> {
    let (head, _) = line.text.strip_suffix(']')?.split_once('[')?;
    let (name, target) = head.split_once("::")?;
    let is_macro = !name.is_empty()
        && name.bytes().all(|byte| byte.is_ascii_lowercase())
        && !target.starts_with(' ');
    is_macro.then(|| line.start + head.len() + 1..line.end() - 1)
}

pub fn is_attribute_list(text: &str) -> bool {
    let inside = text
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'));
    inside.is_some_and(|inside| {
        !inside.trim_end_matches(']').contains(']') && !inside.starts_with(['-', '<', ' '])
    })
}

pub fn item_marker(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let len = match bytes {
        [mark @ (b'*' | b'.'), ..] => run(bytes, |byte| byte == *mark),
        // A callout.
        [b'<', b'0'..=b'9' | b'.', b'>', ..] => 3,
        [b'<', b'0'..=b'9', b'0'..=b'9', b'>', ..] => 4,
        [b'+' | b'(', ..] => return None,
        _ => list_marker(text)?,
    };
    text[len..].starts_with([' ', '\t']).then_some(len)
}

/// The length of `term::` at the start of a description list's item.
pub fn term_len(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let is_end = |&at: &usize| {
        at > 1 && bytes[at - 1] == bytes[at] && bytes.get(at + 1).is_none_or(|&next| next <= b' ')
    };
    memchr::memchr2_iter(b':', b';', bytes)
        .find(is_end)
        .map(|at| at + 1)
}

/// True for what may come before a cell's `|` to span, align or style it: `2+`, `^.^`, `a`.
pub fn is_cell_specifier(word: &str) -> bool {
    let layout = word
        .strip_suffix(['a', 'd', 'e', 'h', 'l', 'm', 's'])
        .unwrap_or(word);
    layout
        .bytes()
        .all(|byte| b"0123456789.+*<^>".contains(&byte))
        && !layout.ends_with(|c: char| c.is_ascii_digit() || c == '.')
}
