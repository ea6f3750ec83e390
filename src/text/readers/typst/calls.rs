//! What a function does with the content that it is given.

use crate::text::structure::NodeKind;

/// A call whose arguments are being read. Other code is a call with no name.
#[derive(Clone, Copy)]
pub struct Call {
    pub effect: Effect,
    /// Where its `#` or its name starts.
    pub start: usize,
    /// True inside a definition or a loop, whose strings are messages and keys and not text.
    pub is_program: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    /// Its content is part of the sentence around it.
    Inline,
    Code,
    Link,
    Footnote,
    /// Each piece of its content is a block of this kind, or in a container of this kind.
    Blocks(NodeKind),
    /// Its arguments name something else, whose number or text it shows.
    Reference,
    Image,
    /// It puts nothing but space between words.
    Space,
}

impl Effect {
    /// A project's own function is taken to be inline if it is called in a sentence.
    pub fn of(name: &str, is_in_sentence: bool) -> Self {
        match name {
            "raw" => Self::Code,
            "link" => Self::Link,
            "footnote" | "sidenote" | "margin-note" | "marginnote" | "todo" | "index" => {
                Self::Footnote
            }
            "image" => Self::Image,
            "ref" | "cite" | "label" | "counter" | "state" | "metadata" | "lorem" => {
                Self::Reference
            }
            "h" | "linebreak" => Self::Space,
            "emph" | "strong" | "text" | "box" | "underline" | "overline" | "strike"
            | "highlight" | "smallcaps" | "sub" | "super" | "upper" | "lower" => Self::Inline,
            "heading" | "title" => Self::Blocks(NodeKind::Heading(1)),
            "table" | "grid" => Self::Blocks(NodeKind::Table),
            "list" | "enum" | "terms" => Self::Blocks(NodeKind::List),
            "figure" | "block" | "align" | "rect" | "pad" | "par" | "columns" | "stack"
            | "place" | "v" | "pagebreak" | "parbreak" | "line" | "outline" | "bibliography" => {
                Self::BLOCKS
            }
            _ if is_in_sentence => Self::Inline,
            _ => Self::BLOCKS,
        }
    }

    pub const BLOCKS: Self = Self::Blocks(NodeKind::Paragraph);

    pub fn is_inline(self) -> bool {
        !matches!(self, Self::Blocks(_))
    }
}

/// The name that `text` starts with, which may be empty.
pub fn identifier(text: &str) -> &str {
    if !text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return "";
    }
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
    &text[..text.find(|c| !is_in_name(c)).unwrap_or(text.len())]
}

/// A name with its fields, such as `table.cell`.
pub fn path(text: &str) -> &str {
    let mut len = identifier(text).len();
    while len > 0
        && let Some(field) = text[len..]
            .strip_prefix('.')
            .map(identifier)
            .filter(|it| !it.is_empty())
    {
        len += 1 + field.len();
    }
    &text[..len]
}

/// The length of the string that `text` starts with, quotes included.
pub fn string_len(text: &str) -> usize {
    let mut at = 1;
    while let Some(len) = text
        .as_bytes()
        .get(at..)
        .and_then(|rest| memchr::memchr2(b'"', b'\\', rest))
    {
        at += len + 1;
        if text.as_bytes()[at - 1] == b'"' {
            return at;
        }
        at += 1;
    }
    text.len()
}
