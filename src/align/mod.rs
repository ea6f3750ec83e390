//! Algorithms on slices of symbols. Nothing here knows of words, files or editors.

use std::ops::Range;

/// One letter of the alphabet: a word's id, or a character. Any value may occur.
pub type Symbol = u32;

/// A fragment of a text, and its Levenshtein distance from the pattern. It is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Match {
    pub start: usize,
    pub end: usize,
    pub edits: usize,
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

/// CutMax without a kernel, for the many small windows of discovery.
#[derive(Default)]
pub struct Verifier {}

impl Verifier {
    /// Takes a new pattern, and keeps its allocations.
    pub fn set_pattern(&mut self, pattern: &[Symbol], max_edits: usize) {
        todo!()
    }

    /// Whether some fragment of `window` is within the budget.
    pub fn occurs_in(&mut self, window: &[Symbol]) -> bool {
        todo!()
    }

    /// Appends the CutMax matches in `window`, by position.
    pub fn cut_max(&mut self, window: &[Symbol], matches: &mut Vec<Match>) {
        todo!()
    }
}

/// A run of symbols that differs between two sequences. One side may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hunk {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

/// The hunks of a least Levenshtein alignment, in order. Their longer sides add up to the distance.
pub fn diff(old: &[Symbol], new: &[Symbol]) -> Vec<Hunk> {
    todo!()
}
