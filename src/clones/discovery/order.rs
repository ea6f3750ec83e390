//! The order in which a job takes its texts.
//!
//! Where groups overlap or copies differ in length, the copy that is met first decides the bounds of
//! its group. So a report takes its texts in the order of their words, and not of their paths. Renaming
//! a file then changes no group.

use std::cmp::Ordering;

use foldhash::HashMap;
use rayon::prelude::*;

use super::compared_text::ComparedText;
use super::corpus::Corpus;
use super::location::TextId;

pub struct TextOrder {
    texts: Vec<TextId>,
    ranks: HashMap<TextId, usize>,
}

impl TextOrder {
    pub fn new(texts: Vec<TextId>) -> Self {
        let ranks = texts.iter().copied().zip(0..).collect();
        Self { texts, ranks }
    }

    /// All texts, sorted by their words as a dictionary sorts by letters. Most differ in their titles,
    /// so an edit further down does not move a text.
    pub fn by_words(corpus: &Corpus) -> Self {
        let mut texts = corpus.ids();
        texts.par_sort_by(|&a, &b| compare(corpus.text(a), corpus.text(b)));
        Self::new(texts)
    }

    pub fn texts(&self) -> &[TextId] {
        &self.texts
    }

    /// The place of a text in the order, or `None` if the job does not take it.
    pub fn rank(&self, text: TextId) -> Option<usize> {
        self.ranks.get(&text).copied()
    }
}

/// Compares spellings, since the order of symbols can vary from run to run.
fn compare(a: &ComparedText, b: &ComparedText) -> Ordering {
    let (a_source, b_source) = (a.document().source(), b.document().source());
    let format = |text: &ComparedText| text.document().format() as usize;
    if a_source == b_source && format(a) == format(b) {
        return Ordering::Equal;
    }
    (a.words().cmp(b.words())).then_with(|| (a_source, format(a)).cmp(&(b_source, format(b))))
}
