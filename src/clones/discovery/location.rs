//! Places in the corpus, as discovery handles them inside: by text and offset.

use std::ops::Range;

/// Names a text in one snapshot of the corpus. Within a layer, ids follow the order of paths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TextId {
    pub layer: u32,
    pub number: u32,
}

/// A passage, and the text of the corpus that holds it.
#[derive(Clone)]
pub struct CorpusPassage {
    pub text: TextId,
    pub offsets: Range<usize>,
}

/// A copy of a pattern: its text, its offsets there, and its edits from the pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hit {
    pub text: TextId,
    pub start: u32,
    pub end: u32,
    pub edits: u32,
}

impl Hit {
    pub fn new(text: TextId, offsets: Range<usize>, edits: usize) -> Self {
        Self {
            text,
            start: offsets.start as u32,
            end: offsets.end as u32,
            edits: edits as u32,
        }
    }

    pub fn offsets(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
