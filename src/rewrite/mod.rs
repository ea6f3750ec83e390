//! Edits of a document's source. Each is checked by reading the result. No I/O.

mod carry;
mod gaps;
mod lists;
mod markup;
mod runs;
#[cfg(test)]
mod tests;
mod verify;

pub use self::verify::apply;
use crate::drift::{LeftBehind, StaleCopy};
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
    #[error("the markup around the edit does not carry over")]
    Markup,
    #[error("the edit changes paragraphs, lists or cells in a way that does not carry over")]
    Structure,
}

/// The replacements, in order and apart, that make the edit of `left` in one of its copies.
pub fn carry(left: &LeftBehind, copy: &StaleCopy) -> Result<Vec<Replacement>, Refusal> {
    if copy.has_conflict {
        return Err(Refusal::Conflict);
    }
    let texts = carry::Texts {
        old: &left.before.file.document,
        new: &left.edited.file.document,
        copy: &copy.occurrence.place.file.document,
    };
    texts.carry(&copy.steps)
}
