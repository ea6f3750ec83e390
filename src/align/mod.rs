//! Algorithms on slices of symbols. Nothing here knows of words, files or editors.

mod alphabet;
mod diff;
mod myers;
#[cfg(test)]
mod naive;
#[cfg(test)]
mod samples;
mod verifier;
mod wavefront;

use std::ops::Range;

pub use diff::{Hunk, diff};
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
    fn shifted(self, by: isize) -> Self {
        Self {
            start: self.start.wrapping_add_signed(by),
            end: self.end.wrapping_add_signed(by),
            ..self
        }
    }
}

/// How matches are chosen among the fragments near a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Matcher {
    CutMax { max_edits: usize },
    Greedy { max_edits: usize },
    Complete { similarity: u8 },
}

/// A pattern prepared for searching many texts: the lossless filter, then a semi-local kernel for
/// each window that is left, then the matcher.
pub struct Searcher {}

impl Searcher {
    pub fn new(pattern: &[Symbol], matcher: Matcher) -> Self {
        todo!()
    }

    /// The matches in `text`, by position.
    pub fn search(&self, text: &[Symbol]) -> Vec<Match> {
        todo!()
    }
}

/// The search of one text that changes. It keeps its windows and their kernels between edits.
pub struct LiveText {}

impl LiveText {
    pub fn new(searcher: &Searcher, text: &[Symbol]) -> Self {
        todo!()
    }

    /// Follows an edit that put `inserted` symbols in place of `removed`, giving `text`.
    pub fn edit(
        &mut self,
        searcher: &Searcher,
        text: &[Symbol],
        removed: Range<usize>,
        inserted: usize,
    ) {
        todo!()
    }

    /// What [`Searcher::search`] returns for the current text.
    pub fn matches(&self) -> Vec<Match> {
        todo!()
    }

    /// The cells combed since `new`: the measure of work done.
    pub fn cells_combed(&self) -> u64 {
        todo!()
    }
}
