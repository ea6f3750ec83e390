//! The search of a text that changes: an edit re-combs only the chunks that it touches.
//!
//! A window is cut into chunks, whose kernels are the leaves of a tree of braid products. A kernel
//! depends only on the symbols in its range, so each one that an edit misses can be used again,
//! even when windows split or merge.

use std::ops::Range;

use foldhash::HashMap;

use super::complete::Edges;
use super::kernel::Kernel;
use super::searcher::Searcher;
use super::spans::push_merged;
use super::{Match, Symbol};

/// The usual length of a chunk. Combing one takes about as long as one braid product.
const CHUNK: usize = 512;

/// The search of one text. It keeps its windows and their kernels between edits.
pub struct LiveText {
    /// The ends that passed the filter.
    marks: Vec<Range<usize>>,
    windows: Vec<Window>,
    chunk: usize,
    cuts_made: u64,
    cells_combed: u64,
}

/// A part of the text that may hold matches. Positions inside it count from its start.
struct Window {
    range: Range<usize>,
    edges: Edges,
    cuts: Vec<Cut>,
    /// The nodes of the tree, with the root last.
    kernels: Vec<(Range<usize>, Kernel)>,
    matches: Vec<Match>,
}

/// A border between two chunks. A node of the tree splits at its highest cut, so a new cut changes
/// only one path. Heights follow the marks of a ruler, which keeps the tree balanced.
#[derive(Clone, Copy)]
struct Cut {
    position: usize,
    height: u32,
}

/// What is left of the windows that changed, by position in the new text.
#[derive(Default)]
struct Salvage {
    cuts: Vec<Cut>,
    kernels: HashMap<Range<usize>, Kernel>,
}

struct Edit {
    removed: Range<usize>,
    inserted: usize,
}

impl LiveText {
    pub fn new(searcher: &Searcher, text: &[Symbol]) -> Self {
        Self::with_chunk(searcher, text, CHUNK)
    }

    fn with_chunk(searcher: &Searcher, text: &[Symbol], chunk: usize) -> Self {
        let mut live = Self {
            marks: Vec::new(),
            windows: Vec::new(),
            chunk,
            cuts_made: 0,
            cells_combed: 0,
        };
        live.edit(searcher, text, 0..0, text.len());
        live
    }

    /// Follows an edit that put `inserted` symbols in place of `removed`, giving `text`.
    pub fn edit(
        &mut self,
        searcher: &Searcher,
        text: &[Symbol],
        removed: Range<usize>,
        inserted: usize,
    ) {
        let edit = Edit { removed, inserted };
        self.mark_again(searcher, text, &edit);
        let ranges = searcher.windows(&self.marks, text.len());

        let mut salvage = Salvage::default();
        let mut kept = Vec::new();
        for window in std::mem::take(&mut self.windows) {
            let is_unchanged = |range: &Range<usize>| {
                let index = ranges.partition_point(|other| other.start < range.start);
                ranges.get(index) == Some(range) && window.edges == Edges::of(range, text.len())
            };
            match edit.follow(window.range.clone()).filter(is_unchanged) {
                Some(range) => kept.push(Window { range, ..window }),
                None => salvage.take_apart(window, &edit),
            }
        }
        let mut kept = kept.into_iter().peekable();
        for range in ranges {
            let window = kept.next_if(|window| window.range == range);
            let window = window.unwrap_or_else(|| self.build(searcher, text, range, &mut salvage));
            self.windows.push(window);
        }
    }

    /// What [`Searcher::search`] returns for the current text.
    pub fn matches(&self) -> Vec<Match> {
        let mut matches = Vec::new();
        for window in &self.windows {
            matches.extend(
                window
                    .matches
                    .iter()
                    .map(|found| found.shifted(window.range.start)),
            );
        }
        matches
    }

    /// The cells combed since `new`: the measure of work done.
    pub fn cells_combed(&self) -> u64 {
        self.cells_combed
    }

    /// Runs the filter on the ends that the edit can affect, and moves the marks after them.
    fn mark_again(&mut self, searcher: &Searcher, text: &[Symbol], edit: &Edit) {
        let first = edit.removed.start + 1;
        let unaffected = edit.removed.end + searcher.reach() + 1;
        let mut marks = Vec::with_capacity(self.marks.len());
        for ends in &self.marks {
            push_merged(&mut marks, ends.start..ends.end.min(first));
        }
        searcher.mark(
            text,
            first..edit.shift(unaffected).min(text.len() + 1),
            &mut marks,
        );
        for ends in self.marks.iter().filter(|ends| ends.end > unaffected) {
            push_merged(
                &mut marks,
                edit.shift(ends.start.max(unaffected))..edit.shift(ends.end),
            );
        }
        self.marks = marks;
    }

    fn build(
        &mut self,
        searcher: &Searcher,
        text: &[Symbol],
        range: Range<usize>,
        salvage: &mut Salvage,
    ) -> Window {
        let cuts = self.cut_into_chunks(&range, &salvage.cuts);
        let mut tree = Tree {
            searcher,
            symbols: &text[range.clone()],
            offset: range.start,
            salvage,
            kernels: Vec::new(),
            cells_combed: &mut self.cells_combed,
        };
        let root = tree.grow(0..range.len(), &cuts);
        let edges = Edges::of(&range, text.len());
        let matches = searcher.choose(&tree.kernels[root].1, tree.symbols, edges);
        Window {
            kernels: tree.kernels,
            range,
            edges,
            cuts,
            matches,
        }
    }

    /// Keeps the `old` cuts as far as chunks stay between half and twice their usual length.
    fn cut_into_chunks(&mut self, range: &Range<usize>, old: &[Cut]) -> Vec<Cut> {
        let least = self.chunk / 2;
        let inside = old[old.partition_point(|cut| cut.position < range.start)..]
            .iter()
            .take_while(|cut| cut.position + least <= range.end)
            .map(|cut| Cut {
                position: cut.position - range.start,
                ..*cut
            });
        let (mut cuts, mut last) = (Vec::new(), 0);
        for cut in inside.chain([Cut {
            position: range.len(),
            height: 0,
        }]) {
            while cut.position - last >= 2 * self.chunk {
                last += self.chunk;
                self.cuts_made += 1;
                cuts.push(Cut {
                    position: last,
                    height: self.cuts_made.trailing_zeros(),
                });
            }
            if cut.position - last >= least && cut.position < range.len() {
                last = cut.position;
                cuts.push(cut);
            }
        }
        cuts
    }
}

/// The tree of one window, while it is being built.
struct Tree<'a> {
    searcher: &'a Searcher,
    symbols: &'a [Symbol],
    offset: usize,
    salvage: &'a mut Salvage,
    kernels: Vec<(Range<usize>, Kernel)>,
    cells_combed: &'a mut u64,
}

impl Tree<'_> {
    /// Adds the node for `range` after its children, and returns its index.
    fn grow(&mut self, range: Range<usize>, cuts: &[Cut]) -> usize {
        let highest = (0..cuts.len()).max_by_key(|&index| cuts[index].height);
        let children = highest.map(|index| {
            let left = self.grow(range.start..cuts[index].position, &cuts[..index]);
            (
                left,
                self.grow(cuts[index].position..range.end, &cuts[index + 1..]),
            )
        });
        let known = self
            .salvage
            .kernels
            .remove(&(self.offset + range.start..self.offset + range.end));
        let kernel = known.unwrap_or_else(|| match children {
            Some((left, right)) => self.kernels[left].1.join(&self.kernels[right].1),
            None => {
                let kernel = self.searcher.comb(&self.symbols[range.clone()]);
                *self.cells_combed += kernel.height as u64 * kernel.width() as u64;
                kernel
            }
        });
        self.kernels.push((range, kernel));
        self.kernels.len() - 1
    }
}

impl Salvage {
    fn take_apart(&mut self, window: Window, edit: &Edit) {
        let offset = window.range.start;
        for cut in window.cuts {
            let position = offset + cut.position;
            if let Some(moved) = edit.follow(position..position) {
                self.cuts.push(Cut {
                    position: moved.start,
                    ..cut
                });
            }
        }
        for (range, kernel) in window.kernels {
            if let Some(range) = edit.follow(offset + range.start..offset + range.end) {
                self.kernels.insert(range, kernel);
            }
        }
    }
}

impl Edit {
    /// Where a range is after the edit, if its symbols are untouched.
    fn follow(&self, range: Range<usize>) -> Option<Range<usize>> {
        if range.end <= self.removed.start {
            Some(range)
        } else {
            (range.start >= self.removed.end)
                .then(|| self.shift(range.start)..self.shift(range.end))
        }
    }

    /// Where a position that follows the edit is now.
    fn shift(&self, position: usize) -> usize {
        position - self.removed.len() + self.inserted
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Matcher, samples};
    use super::*;

    #[test]
    fn after_any_edits_the_matches_equal_a_fresh_search() {
        let mut rng = fastrand::Rng::with_seed(19);
        for round in 0..600 {
            let (pattern, mut text) = samples::pattern_and_text(&mut rng, round % 25);
            let max_edits = samples::budget(&mut rng, pattern.len());
            let complete = Matcher::Complete {
                similarity: rng.u8(60..=100),
            };
            let matchers = [
                Matcher::CutMax { max_edits },
                Matcher::Greedy { max_edits },
                complete,
            ];
            let searcher = Searcher::new(&pattern, matchers[round % 3]);
            let mut live = LiveText::with_chunk(&searcher, &text, [2, 5, 16][rng.usize(..3)]);
            for _ in 0..20 {
                let start = [0, text.len(), rng.usize(..=text.len())][rng.usize(..8).min(2)];
                let removed = start..text.len().min(start + [0, 1, 3, 40][rng.usize(..4)]);
                let size = [0, 1, 2, 40][rng.usize(..4)];
                let inserted = if rng.bool() {
                    samples::random(&mut rng, 1000, size)
                } else {
                    samples::edited(&mut rng, 4, &pattern, size % 4)
                };
                text.splice(removed.clone(), inserted.iter().copied());
                live.edit(&searcher, &text, removed, inserted.len());
                assert_eq!(live.matches(), searcher.search(&text));
            }
        }
    }

    #[test]
    fn an_edit_combs_no_more_in_a_text_ten_times_as_long() {
        let pattern: Vec<Symbol> = (1..=20).collect();
        let searcher = Searcher::new(&pattern, Matcher::CutMax { max_edits: 4 });
        // Without a gap between the copies, the whole text is one window.
        for (gap, windows) in [(0, 1), (30, 80)] {
            let [short, long] = [1, 10].map(|times| {
                let copy = pattern.iter().copied().chain(std::iter::repeat_n(0, gap));
                let mut text: Vec<_> = copy.cycle().take(4000 * times).collect();
                let mut live = LiveText::new(&searcher, &text);
                assert_eq!(
                    live.windows.len(),
                    if gap == 0 { 1 } else { windows * times }
                );
                // Change a symbol, split the window with a paste, and join it again.
                [(1, 1), (0, 200), (200, 0)].map(|(removed, inserted)| {
                    let before = live.cells_combed();
                    text.splice(1510..1510 + removed, vec![99; inserted]);
                    live.edit(&searcher, &text, 1510..1510 + removed, inserted);
                    assert_eq!(live.matches(), searcher.search(&text));
                    live.cells_combed() - before
                })
            });
            assert_eq!(short, long);
            assert!(long[0] > 0 && long.iter().all(|&cells| cells <= 40 * 2 * 3 * CHUNK as u64));
        }
    }
}
