//! Algorithms on slices of symbols. Nothing here knows of words, files or editors.
//!
//! `docs/algorithms.md` explains each of them, and how they fit together. The modules that are
//! public are so for the benchmarks.

mod alphabet;
mod braid;
pub mod comb;
mod complete;
mod diff;
mod dominance;
mod grams;
pub mod kernel;
mod live;
pub mod matchers;
pub mod monge;
mod myers;
#[cfg(test)]
pub mod naive;
mod pairs;
#[cfg(test)]
pub mod samples;
mod scan;
pub mod scheme;
pub mod scores;
mod searcher;
mod spans;
mod verifier;
pub mod wavefront;

pub use diff::{Hunk, diff};
pub use live::LiveText;
pub use scan::{MAX_SCAN_PATTERN, ScanAlgorithm, Scanner};
pub use searcher::{Matcher, Searcher};
pub use verifier::Verifier;

/// One letter of the alphabet: a word's id, or a character. Any value may occur.
pub type Symbol = u32;

/// A fragment of a text, and its Levenshtein distance from the pattern. It is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Match {
    pub start: usize,
    pub end: usize,
    pub edits: usize,
}

impl Match {
    /// The same match, found in a part of a text that starts at `offset`.
    pub fn shifted(self, offset: usize) -> Self {
        Self {
            start: self.start + offset,
            end: self.end + offset,
            ..self
        }
    }
}
