//! One revision, with the two files that it is between.

use std::ops::Range;
use std::sync::Arc;

use super::revisions::Revision;
use crate::align::Hunk;
use crate::clones::{File, Place, Rules};
use crate::text::{Symbol, WordRange};

pub struct Edit<'a> {
    pub base: &'a Arc<File>,
    /// Another file than the base's, if the text moved there.
    pub current: &'a Arc<File>,
    pub revision: Revision,
    pub rules: &'a Rules,
}

impl Edit<'_> {
    /// The words of `place` that discovery reads.
    pub fn symbols(&self, place: &Place) -> Vec<Symbol> {
        let symbols = place.file.document.symbols();
        let indices = place.indices(self.rules.reading());
        indices.into_iter().map(|index| symbols[index]).collect()
    }

    /// The old words of `hunk`. An insertion touches those on both sides of it.
    pub fn touched(&self, hunk: &Hunk) -> WordRange {
        let reach = usize::from(hunk.old.is_empty());
        self.in_base(hunk.old.start.saturating_sub(reach)..hunk.old.end + reach)
    }

    /// `words`, cut off at the end of the base version.
    pub fn in_base(&self, words: Range<usize>) -> WordRange {
        WordRange::new(words.start..words.end.min(self.base.document.symbols().len()))
    }
}
