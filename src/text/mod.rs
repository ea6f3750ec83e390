//! From bytes to words: decoding, one reader per format, sentences and positions. No I/O.
//!
//! Imports point one way. A module uses only those named before it here, and the types in this file.
//!
//! 1. [`decode`], [`lines`], [`words`], [`sentences`], [`symbols`], [`leases`], [`splice`] and [`excerpt`] work on
//!    bare text.
//! 2. [`word_flags`], [`word_table`], [`rendered`], [`structure`], [`markers`], [`region`] and [`resume`] hold
//!    what reading finds, a [`segment`] is a stretch of that, and [`noise`] picks out the blocks that are
//!    not worth reporting.
//! 3. [`builder`] is told which parts of a source a person would see, and fills those.
//! 4. [`syntax`] is the trait for all that is known of a format. [`readers`] implements it for each,
//!    and [`mod@format`] lists them, as [`unread`] does the kinds that have none.
//!    A new format is a file in the first and a line in the second.
//! 5. [`document`] is the result, and follows edits. [`unwrapped`] takes a region out of one, [`silence`] writes ignore
//!    comments for one, and [`faults`] finds what is amiss in one.
//! 6. [`include`](mod@include) knows how each site generator includes one document in another.

mod builder;
mod decode;
mod document;
mod excerpt;
mod faults;
mod format;
pub mod include;
mod leases;
mod lines;
mod markers;
mod noise;
mod readers;
mod region;
mod rendered;
mod resume;
mod segment;
mod sentences;
mod silence;
mod splice;
mod structure;
mod symbols;
mod syntax;
#[cfg(test)]
mod tests;
mod unread;
mod unwrapped;
mod word_flags;
mod word_table;
mod words;

use std::ops::Range;

pub use decode::{Guess, decode, decode_or_guess, encode_like};
pub use document::Document;
pub use format::Format;
pub use splice::{CommonEnds, Splice};
pub use structure::{Inline, InlineKind, Node, NodeKind, Target};
pub use symbols::normalise;
pub use unread::UnreadKind;
pub use unwrapped::Unwrapped;
pub use words::is_unspaced;

/// The id of a normalised word. Two words are equal exactly when their symbols are.
///
/// Symbols are well-mixed hashes of the words. The rare word whose hash is taken gets the next free
/// value, which depends on the order of reading, so nothing that is stored or shown may use one.
pub type Symbol = u32;

/// Bytes of a document's source. The end is exclusive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

/// Words of a document, by index. The end is exclusive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WordRange {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(bytes: Range<usize>) -> Self {
        Self {
            start: bytes.start as u32,
            end: bytes.end as u32,
        }
    }

    pub fn bytes(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of either to the end of either.
    pub fn hull(self, other: Self) -> Self {
        Self {
            start: self.start.min(other.start),
            end: self.end.max(other.end),
        }
    }

    /// Without the white space that `source` has at its ends. A span that runs backwards becomes empty.
    fn trimmed(self, source: &str) -> Self {
        let text = source.get(self.bytes()).unwrap_or("").trim_ascii_end();
        let end = self.start as usize + text.len();
        Self::new(end - text.trim_ascii_start().len()..end)
    }
}

impl WordRange {
    pub fn new(indices: Range<usize>) -> Self {
        Self {
            start: indices.start as u32,
            end: indices.end as u32,
        }
    }

    pub fn indices(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.start < other.end && other.start < self.end
    }

    /// From the first word of either to the last.
    pub fn hull(self, other: Self) -> Self {
        Self {
            start: self.start.min(other.start),
            end: self.end.max(other.end),
        }
    }

    pub fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

/// A place as people count it: from 1, with columns in Unicode scalar values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// What a block is to discovery. `find` searches every role.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Prose,
    Code,
    /// Text whose repetition is not worth reporting: navigation, link lists, licences, bare numbers.
    Noise,
    /// Ignored by a `twicetold:` comment.
    Ignored,
}

/// A paragraph, heading, list item, table cell or code block. It has at least one word.
///
/// [`Structure::block_at`] gives its kind, source span and parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    pub words: WordRange,
    pub role: Role,
    pub is_heading: bool,
    /// True for the first block of a doc comment or an API's description. No copy reaches across that.
    pub starts_document: bool,
}
