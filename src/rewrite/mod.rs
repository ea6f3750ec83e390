//! Edits of a document's source. Each is checked by reading the result. No I/O.
//!
//! An edit is carried to a copy in the first of these ways that fits it:
//!
//! | What changed | How | Where |
//! |---|---|---|
//! | List items came or went | Written like their neighbours in the copy | [`lists`] |
//! | Other blocks came or went | Line by line | [`blocks`] |
//! | Text, in the copy's format | A three-way merge of the source | [`merge`] |
//! | Words, in any format | Word by word, around the copy's markup | [`carry`] |
//! | A link's target | Replaced, and made relative to the copy | [`links`] |
//!
//! [`embedded`] first takes a doc comment, cell or description out of its file. [`extract`] moves a
//! passage to a file of its own.

mod blocks;
mod carry;
mod embedded;
mod extents;
pub mod extract;
mod gaps;
mod items;
mod links;
mod lists;
mod markup;
mod merge;
mod plan;
mod runs;
#[cfg(test)]
mod tests;
mod verify;
mod wrapping;

pub use self::embedded::conform;
use crate::drift::{Lag, LeftBehind, StaleCopy};
use crate::text::Span;

/// New text for a span of a copy's source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Replacement {
    pub span: Span,
    pub text: String,
}

/// Why an edit cannot safely be carried to a copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("it has its own wording where the edit goes")]
    Conflict,
    #[error("it was edited too, and either edit may be the right one")]
    Disputed,
    #[error("the markup around the edit does not carry over")]
    Markup,
    #[error("the edit changes paragraphs, lists or cells in a way that does not carry over")]
    Structure,
    #[error("a link in the edit would not lead to the same place from there")]
    Link,
    #[error("the comment or string that holds it could not take the new text as it is")]
    Quoting,
}

/// The replacements, in order and apart, that make the edit of `left` in one of its copies.
pub fn carry(left: &LeftBehind, copy: &StaleCopy) -> Result<Vec<Replacement>, Refusal> {
    match copy.lag {
        Lag::Disputed => Err(Refusal::Disputed),
        _ => overrule(left, copy),
    }
}

/// As [`carry`], for a writer who has chosen this edit over any that the copy has in its place.
pub fn overrule(left: &LeftBehind, copy: &StaleCopy) -> Result<Vec<Replacement>, Refusal> {
    match copy.lag {
        Lag::Conflicting => Err(Refusal::Conflict),
        _ => embedded::replacements(left, copy),
    }
}

/// `source` with `replacements`, which are in order and apart.
pub fn apply(source: &str, replacements: &[Replacement]) -> String {
    let (mut result, mut at) = (String::with_capacity(source.len()), 0);
    for Replacement { span, text } in replacements {
        result.extend([&source[at..span.start as usize], text]);
        at = span.end as usize;
    }
    result + &source[at..]
}
