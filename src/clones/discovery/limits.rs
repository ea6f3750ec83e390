//! Where discovery stops being complete, so that no input can take unbounded time or memory.

use std::ops::Range;

use super::corpus::Corpus;
use super::cover::Purpose;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Limit {
    /// A passage is longer than [`LONGEST_PASSAGE`].
    Length,
    /// The [`allowance`] is spent.
    Work,
}

/// The cost of a probe can grow with the square of the passage's length.
pub const LONGEST_PASSAGE: usize = 20_000;

/// Once the allowance is spent, passages with more seed hits than this are left out.
pub const FEW_HITS: usize = 32;

/// Listing and printing a word of a copy costs about as much as checking this many.
pub const LISTING_COST: usize = 16;

/// How much work a job on `words` words may do, in words checked.
pub fn allowance(corpus: &Corpus, words: usize, purpose: Purpose) -> usize {
    let base = match purpose {
        Purpose::Report => 100_000_000,
        Purpose::Highlights => 50_000_000,
    };
    // A looser search has shorter seeds, and so many more candidates on any text.
    let looseness = match corpus.gram() {
        4.. => 1,
        3 => 2,
        _ => 8,
    };
    (base + 64 * words) * looseness
}

/// Even parts of `passage`, none of them over the limit.
pub fn parts(passage: &Range<usize>) -> impl Iterator<Item = Range<usize>> + use<> {
    let (start, length) = (passage.start, passage.len());
    let count = length.div_ceil(LONGEST_PASSAGE);
    (0..count).map(move |part| start + length * part / count..start + length * (part + 1) / count)
}

impl Limit {
    pub fn reason(self) -> String {
        match self {
            Self::Length => format!(
                "length limit: a passage of more than {LONGEST_PASSAGE} words was compared only in parts"
            ),
            Self::Work => "work limit: passages that resemble very many others were not compared; \
                           raise `similarity` or `min-words`, or exclude generated files"
                .to_owned(),
        }
    }
}
