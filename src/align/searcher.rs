//! The search for one pattern: a lossless filter, a kernel for each window that is left, a matcher.

#[cfg(test)]
mod tests;

use std::iter;
use std::ops::Range;

use super::complete::{Complete, Edges};
use super::grams::GramCount;
use super::kernel::{Comber, Kernel};
use super::myers::Myers;
use super::pairs::PairCount;
use super::scheme::Scheme;
use super::scores::Scores;
use super::{Match, Symbol, matchers, spans};

/// How matches are chosen among the fragments near a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Matcher {
    /// The best fragment, and then the same on both sides of it.
    CutMax { max_edits: usize },
    /// The best fragment of each end, unless it overlaps a better one.
    Greedy { max_edits: usize },
    /// Luciv et al.'s search. Its matches may overlap, and have more edits than the pattern has
    /// symbols.
    Complete { similarity: u8 },
}

/// A pattern prepared for searching many texts. An empty pattern matches nothing.
pub struct Searcher {
    choice: Choice,
    /// The length of the longest fragment that can matter.
    reach: usize,
    grams: GramCount,
    myers: Myers,
    levenshtein: Comber,
}

/// A [`Matcher`], resolved for one pattern.
enum Choice {
    Disjoint {
        max_edits: usize,
        pairs: PairCount,
        choose: fn(&Scores, usize) -> Vec<Match>,
    },
    Complete {
        sizes: Complete,
        lcs: Comber,
    },
}

impl Searcher {
    pub fn new(pattern: &[Symbol], matcher: Matcher) -> Self {
        let disjoint = |max_edits: usize, choose| Choice::Disjoint {
            max_edits: max_edits.min(pattern.len()),
            pairs: PairCount::within_edits(pattern, max_edits.min(pattern.len())),
            choose,
        };
        let choice = match matcher {
            Matcher::CutMax { max_edits } => disjoint(max_edits, matchers::cut_max),
            Matcher::Greedy { max_edits } => disjoint(max_edits, matchers::greedy),
            Matcher::Complete { similarity } => Choice::Complete {
                sizes: Complete::new(pattern.len(), similarity),
                lcs: Comber::new(pattern, Scheme::LCS),
            },
        };
        let (reach, grams) = match choice {
            Choice::Disjoint { max_edits, .. } => {
                let grams = GramCount::within_edits(pattern, max_edits);
                (pattern.len() + max_edits, grams)
            }
            Choice::Complete { sizes, .. } => {
                let grams = GramCount::new(pattern, 1, sizes.longest, sizes.least_common());
                (sizes.longest, grams)
            }
        };
        let mut myers = Myers::default();
        myers.set_pattern(pattern);
        let levenshtein = Comber::new(pattern, Scheme::LEVENSHTEIN);
        Self {
            choice,
            reach,
            grams,
            myers,
            levenshtein,
        }
    }

    /// The matches in `text`, by position.
    pub fn search(&self, text: &[Symbol]) -> Vec<Match> {
        let mut marks = Vec::new();
        self.mark(text, 1..text.len() + 1, &mut marks);
        let mut matches = Vec::new();
        for window in self.windows(&marks, text.len()) {
            let symbols = &text[window.clone()];
            let found = self.choose(&self.comb(symbols), symbols, Edges::of(&window, text.len()));
            matches.extend(found.into_iter().map(|found| found.shifted(window.start)));
        }
        matches
    }

    /// Whether an end is marked depends only on this many symbols before it.
    pub(super) fn reach(&self) -> usize {
        self.reach
    }

    /// The filter: appends to `marks` those of `ends` at which a fragment that matters may end.
    pub(super) fn mark(&self, text: &[Symbol], ends: Range<usize>, marks: &mut Vec<Range<usize>>) {
        // Only an empty pattern reaches nowhere.
        if self.reach == 0 {
            return;
        }
        let Choice::Disjoint {
            max_edits,
            ref pairs,
            ..
        } = self.choice
        else {
            return self.grams.pass(text, ends, marks);
        };
        let mut passed = Vec::new();
        for likely in pairs.pass(text, ends.clone()) {
            self.grams.pass(text, likely, &mut passed);
        }
        for window in spans::windows(passed, self.reach) {
            self.myers.ends(&text[window.clone()], max_edits, |end, _| {
                let end = window.start + end;
                if end >= ends.start {
                    spans::push_merged(marks, end..end + 1);
                }
            });
        }
    }

    /// Parts of the text that do not touch, such that each fragment that matters lies in one.
    pub(super) fn windows(&self, marks: &[Range<usize>], text_len: usize) -> Vec<Range<usize>> {
        match self.choice {
            // The filter does not apply to the windows that hang over the ends.
            Choice::Complete { sizes, .. } if (1..=text_len).contains(&sizes.shortest) => {
                let head = self.reach.min(text_len);
                let inner = marks
                    .iter()
                    .map(|ends| ends.start.max(head)..ends.end.max(head + 1));
                let ends = iter::once(head..head + 1).chain(inner);
                spans::windows(ends.chain(iter::once(text_len..text_len + 1)), self.reach)
            }
            _ => spans::windows(marks.iter().cloned(), self.reach),
        }
    }

    pub(super) fn comb(&self, symbols: &[Symbol]) -> Kernel {
        match &self.choice {
            Choice::Disjoint { .. } => self.levenshtein.comb(symbols),
            Choice::Complete { lcs, .. } => lcs.comb(symbols),
        }
    }

    /// The matches in one window, given its kernel and its symbols.
    pub(super) fn choose(&self, kernel: &Kernel, symbols: &[Symbol], edges: Edges) -> Vec<Match> {
        let scores = Scores::new(kernel);
        match self.choice {
            Choice::Disjoint {
                max_edits, choose, ..
            } => choose(&scores, max_edits),
            Choice::Complete { sizes, .. } => {
                self.measure(&sizes.fragments(&scores, edges), symbols)
            }
        }
    }

    /// Gives each fragment its Levenshtein edits. Those that overlap share one kernel.
    fn measure(&self, fragments: &[Range<usize>], symbols: &[Symbol]) -> Vec<Match> {
        let mut matches = Vec::with_capacity(fragments.len());
        for run in fragments.chunk_by(|before, after| after.start < before.end) {
            let offset = run[0].start;
            let kernel = self
                .levenshtein
                .comb(&symbols[offset..run[run.len() - 1].end]);
            let scores = Scores::new(&kernel);
            matches.extend(run.iter().map(|&Range { start, end }| {
                let edits = -scores.get(start - offset, end - offset) as usize;
                Match { start, end, edits }
            }));
        }
        matches
    }
}
