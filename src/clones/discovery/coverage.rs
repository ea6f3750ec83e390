//! Which words lie inside reported copies.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use foldhash::HashMap;

use super::corpus::Corpus;
use super::location::{CorpusPassage, Hit, TextId};
use super::tuning::MOSTLY_REPORTED_PERCENT;

/// A bit for each word of some texts. Threads may add to it at once.
pub struct Coverage {
    starts: HashMap<TextId, usize>,
    bits: Vec<AtomicU64>,
}

/// What the groups are for, which decides what they cover.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Every copy of a group counts as reported.
    Report,
    /// Only first copies do, as each stretch of the file needs a highlight of its own.
    Highlights,
}

impl Purpose {
    pub fn reported(self, group: &[Hit]) -> &[Hit] {
        match self {
            Self::Report => group,
            Self::Highlights => &group[..group.len().min(1)],
        }
    }
}

impl Coverage {
    pub fn new(corpus: &Corpus, texts: &[TextId]) -> Self {
        let (mut starts, mut total) = (HashMap::default(), 0);
        for &text in texts {
            starts.insert(text, total);
            total += corpus.text(text).len();
        }
        Self {
            starts,
            bits: (0..total.div_ceil(64)).map(|_| AtomicU64::new(0)).collect(),
        }
    }

    pub fn add(&self, hit: &Hit) {
        for (bits, mask) in self.masks(hit.text, &hit.offsets()) {
            bits.fetch_or(mask, Relaxed);
        }
    }

    /// Whether more than half of `passage` is covered, which is what discovery promises.
    pub fn covers(&self, passage: &CorpusPassage) -> bool {
        2 * self.count_in(passage.text, &passage.offsets) > passage.offsets.len()
    }

    /// Whether so much of a stretch is covered that a new group should not begin with it.
    pub fn covers_most(&self, text: TextId, offsets: &Range<usize>) -> bool {
        100 * self.count_in(text, offsets) >= MOSTLY_REPORTED_PERCENT * offsets.len()
    }

    pub fn count_in(&self, text: TextId, offsets: &Range<usize>) -> usize {
        let masks = self.masks(text, offsets);
        masks
            .map(|(bits, mask)| (bits.load(Relaxed) & mask).count_ones() as usize)
            .sum()
    }

    pub fn count(&self) -> usize {
        self.bits
            .iter()
            .map(|bits| bits.load(Relaxed).count_ones() as usize)
            .sum()
    }

    /// The integers that hold the bits of `offsets`, each with a mask of those bits.
    fn masks(
        &self,
        text: TextId,
        offsets: &Range<usize>,
    ) -> impl Iterator<Item = (&AtomicU64, u64)> + use<'_> {
        let (start, end) = (
            self.starts[&text] + offsets.start,
            self.starts[&text] + offsets.end,
        );
        (start / 64..end.div_ceil(64)).map(move |word| {
            let (low, high) = (start.saturating_sub(64 * word), (end - 64 * word).min(64));
            (&self.bits[word], u64::MAX >> (64 - (high - low)) << low)
        })
    }
}
