//! Algorithms on slices of symbols. Nothing here knows of words, files or editors.
//!
//! `docs/algorithms.md` explains each of them, and how they fit together.

mod alphabet;
mod braid;
mod comb;
mod complete;
mod diff;
mod dominance;
mod grams;
mod kernel;
mod live;
mod matchers;
mod monge;
mod myers;
#[cfg(test)]
mod naive;
#[cfg(test)]
mod samples;
mod scheme;
mod scores;
mod searcher;
mod spans;
mod verifier;
mod wavefront;

pub use diff::{Hunk, diff};
pub use live::LiveText;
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
