//! Words to be searched for, and how rare their grams are.

use std::ops::Range;

use super::corpus::{Corpus, TextId};
use super::prose::Prose;
use crate::align::Symbol;
use crate::clones::budget;

/// How often each gram of some words of a text stands elsewhere.
pub struct Grams {
    start: usize,
    counts: Vec<u32>,
}

/// Some words of a text, as a pattern.
pub struct Pattern<'a> {
    pub prose: &'a Prose,
    /// The text's id, if it is in the corpus. Then the pattern is cut out of it.
    pub home: Option<TextId>,
    pub offsets: Range<usize>,
    pub max_edits: usize,
    pub counts: &'a [u32],
}

impl Grams {
    pub fn new(
        corpus: &Corpus,
        prose: &Prose,
        home: Option<TextId>,
        offsets: Range<usize>,
    ) -> Self {
        let grams =
            offsets.start..offsets.start + (offsets.len() + 1).saturating_sub(corpus.gram());
        let mut counts = match home {
            Some(home) => corpus.layers()[home.layer as usize]
                .index
                .twins(home.number as usize, grams)
                .collect(),
            None => vec![0; grams.len()],
        };
        let mut hashes = Vec::new();
        for (number, layer) in (0..).zip(corpus.layers()) {
            if home.is_none_or(|home| home.layer != number) {
                if hashes.is_empty() {
                    hashes.extend(corpus.hashes(prose, offsets.clone()));
                }
                layer.index.look_up(&hashes, |gram, entries| {
                    counts[gram] += layer.count(entries)
                });
            }
        }
        Self {
            start: offsets.start,
            counts,
        }
    }

    /// `offsets` must lie within those that the grams were made from.
    pub fn pattern<'a>(
        &'a self,
        corpus: &Corpus,
        prose: &'a Prose,
        home: Option<TextId>,
        offsets: Range<usize>,
    ) -> Pattern<'a> {
        let grams = match (offsets.len() + 1).saturating_sub(corpus.gram()) {
            0 => 0..0,
            count => offsets.start - self.start..offsets.start - self.start + count,
        };
        Pattern {
            prose,
            home,
            max_edits: budget::max_edits(offsets.len(), corpus.rules().similarity),
            offsets,
            counts: &self.counts[grams],
        }
    }
}

impl Pattern<'_> {
    pub fn symbols(&self) -> &[Symbol] {
        &self.prose.symbols[self.offsets.clone()]
    }

    /// The offsets of `text` that are the pattern itself, and so no copy of it.
    pub fn cut_from(&self, text: TextId) -> Range<usize> {
        if self.home == Some(text) {
            self.offsets.clone()
        } else {
            0..0
        }
    }
}
