//! Looks up the passages of a file that is not in the corpus, such as an earlier version of one.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use super::compared_text::ComparedText;
use super::probe::Prober;
use super::{Corpus, passages};
use crate::align::Verifier;
use crate::clones::{File, Occurrence, Place, budget};
use crate::text::WordRange;

/// A longer passage of the corpus is not looked for inside a sentence.
const LONGEST_INSIDE: usize = 200;

/// The file is read once, however many questions follow.
pub struct ExternalQuery<'a> {
    corpus: &'a Corpus,
    prose: ComparedText,
    prober: Prober<'a>,
}

impl<'a> ExternalQuery<'a> {
    pub fn new(file: &Arc<File>, corpus: &'a Corpus) -> Self {
        Self {
            corpus,
            prose: corpus.read(file.clone()),
            prober: Prober::new(corpus),
        }
    }

    /// The passages that overlap `words`.
    pub fn passages(&self, words: WordRange) -> Vec<WordRange> {
        let passages = overlapping(&self.prose, self.prose.offsets(words), self.corpus);
        passages
            .map(|passage| self.prose.place(passage).words)
            .collect()
    }

    /// The corpus's passages that have a copy over the first of `words`, each after that copy. Inside
    /// a long sentence, such a copy is like no passage of this file.
    pub fn passages_copied_over(
        &mut self,
        words: WordRange,
        is_wanted: impl Fn(&Place) -> bool,
    ) -> Vec<(WordRange, Place)> {
        let (prose, rules) = (&self.prose, self.corpus.rules());
        let Some(at) = prose.offsets(words).next() else {
            return Vec::new();
        };
        let length = 2 * rules.min_words / prose.document().half_words(prose.index(at)).clamp(1, 2);
        let mut candidates = BTreeSet::new();
        for start in ((at + 1).saturating_sub(length)..=at).step_by((length - 1) / 4) {
            let window = start..prose.len().min(start + length);
            if window.len() < length {
                break;
            }
            for hit in self.prober.copies(prose, None, window) {
                let text = self.corpus.text(hit.text);
                if is_wanted(&text.place(hit.offsets())) {
                    let passages = overlapping(text, hit.offsets(), self.corpus);
                    let short = passages.filter(|passage| passage.len() <= LONGEST_INSIDE);
                    candidates.extend(short.map(|passage| (hit.text, passage.start, passage.end)));
                }
            }
        }
        let (mut verifier, mut matches, mut found) = (Verifier::default(), Vec::new(), Vec::new());
        for (text, start, end) in candidates {
            let text = self.corpus.text(text);
            let max_edits = budget::max_edits(end - start, rules.similarity);
            let (reach, section) = (end - start + max_edits, prose.between_barriers(at));
            let near = at.saturating_sub(reach).max(section.start)..section.end.min(at + reach);
            verifier.set_pattern(&text.symbols[start..end], max_edits);
            verifier.cut_max(&prose.symbols[near.clone()], &mut matches);
            let copies = matches.drain(..).map(|copy| copy.shifted(near.start));
            let over = copies
                .map(|copy| prose.place(copy.start..copy.end).words)
                .filter(|copy| copy.overlaps(words));
            found.extend(over.map(|copy| (copy, text.place(start..end))));
        }
        found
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

fn overlapping(
    prose: &ComparedText,
    wanted: Range<usize>,
    corpus: &Corpus,
) -> impl Iterator<Item = Range<usize>> + use<> {
    let min_words = corpus.rules().min_words;
    let mut passages = Vec::new();
    if !wanted.is_empty() {
        // A passage reaches back a paragraph, or a sentence and fewer than `min-words` more.
        let earliest = prose
            .block(wanted.start)
            .0
            .start
            .saturating_sub(2 * min_words + 1);
        passages = passages::starting_in(prose, earliest..wanted.end, min_words);
    }
    passages
        .into_iter()
        .filter(move |passage| passage.end > wanted.start)
}
