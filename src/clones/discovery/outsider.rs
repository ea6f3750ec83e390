//! Looks up the passages of a file that is not in the corpus, such as an earlier version of one.

use std::sync::Arc;

use super::probe::Prober;
use super::prose::Prose;
use super::{Corpus, passages};
use crate::clones::{File, Occurrence};
use crate::text::WordRange;

/// The file is read once, however many questions follow.
pub struct Outsider<'a> {
    corpus: &'a Corpus,
    prose: Prose,
    prober: Prober<'a>,
}

impl<'a> Outsider<'a> {
    pub fn new(file: &Arc<File>, corpus: &'a Corpus) -> Self {
        Self {
            corpus,
            prose: corpus.read(file.clone()),
            prober: Prober::new(corpus),
        }
    }

    /// The passages that overlap `words`.
    pub fn passages(&self, words: WordRange) -> Vec<WordRange> {
        let (prose, min_words) = (&self.prose, self.corpus.rules().min_words);
        let wanted = prose.offsets(words);
        if wanted.is_empty() {
            return Vec::new();
        }
        // A passage reaches back a paragraph, or a sentence and fewer than `min-words` more.
        let earliest = prose
            .block(wanted.start)
            .0
            .start
            .saturating_sub(2 * min_words);
        passages::starting_in(prose, earliest.saturating_sub(1)..wanted.end, min_words)
            .into_iter()
            .filter(|passage| passage.end > wanted.start)
            .map(|passage| prose.place(passage).words)
            .collect()
    }

    /// The copies of a passage in the text that discovery reads.
    pub fn copies_of(&mut self, passage: WordRange) -> Vec<Occurrence> {
        let offsets = self.prose.offsets(passage);
        let hits = self.prober.copies(&self.prose, None, offsets.clone());
        hits.iter()
            .map(|hit| self.corpus.occurrence(hit, offsets.len()))
            .collect()
    }
}
