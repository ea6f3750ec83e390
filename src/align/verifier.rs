//! CutMax without a kernel: find where fragments end, and find a start only for the best of them.

mod pieces;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::myers::Myers;
use super::wavefront::Backward;
use super::{Match, Symbol};

/// From this length on, a pattern's budget is raised in stages, so that a close copy costs little.
const LONG_PATTERN: usize = 256;

/// CutMax for the many small windows of discovery, and for long, nearly equal passages.
#[derive(Default)]
pub struct Verifier {
    pattern: Vec<Symbol>,
    max_edits: usize,
    myers: Myers,
    backward: Backward,
    /// The ends within budget that the last scan found, with their edits.
    found: Vec<(usize, usize)>,
    ends: Vec<End>,
    queue: BinaryHeap<Reverse<Candidate>>,
}

/// What is known of the best fragment that ends at one position.
#[derive(Clone, Copy)]
struct End {
    /// The fragment starts here or later, as the text before was cut off by a match.
    floor: usize,
    /// It has at least this many edits.
    edits: usize,
    /// With just those edits, it has at least this length. Zero until something is known.
    length: usize,
}

/// A fragment or, until it is `measured`, a lower bound on one. Cuts only ever raise the bound.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    edits: usize,
    length: usize,
    end: usize,
    measured: bool,
}

impl Verifier {
    /// Takes a new pattern, and keeps its allocations. An empty pattern matches nothing.
    pub fn set_pattern(&mut self, pattern: &[Symbol], max_edits: usize) {
        self.pattern.clear();
        self.pattern.extend_from_slice(pattern);
        self.max_edits = max_edits.min(pattern.len());
        self.myers.set_pattern(pattern);
    }

    /// Appends the CutMax matches in `window`, by position.
    pub fn cut_max(&mut self, window: &[Symbol], matches: &mut Vec<Match>) {
        if !self.fits(window.len(), self.max_edits) {
            return;
        }
        let first = matches.len();
        if self.pattern.len() < LONG_PATTERN {
            self.scan(window, self.max_edits);
            self.cut(window, 0, self.max_edits, matches);
        } else {
            self.cut_in_stages(window, matches);
        }
        matches[first..].sort_unstable();
    }

    fn fits(&self, room: usize, budget: usize) -> bool {
        !self.pattern.is_empty() && room > 0 && room + budget >= self.pattern.len()
    }

    /// CutMax takes the fewest edits first, so a larger budget only adds matches in the gaps that
    /// a smaller one left.
    fn cut_in_stages(&mut self, window: &[Symbol], matches: &mut Vec<Match>) {
        let first = matches.len();
        pieces::exact_matches(&self.pattern, window, matches);
        let mut pending: Vec<_> = gaps(&matches[first..], 0..window.len())
            .map(|gap| (gap, self.first_stage()))
            .collect();
        while let Some((gap, budget)) = pending.pop() {
            if !self.fits(gap.len(), self.max_edits) {
                continue;
            }
            let budget = budget.max(self.pattern.len().saturating_sub(gap.len()));
            let budget = self.scan_stage(&window[gap.clone()], budget);
            let first = matches.len();
            self.cut(&window[gap.clone()], gap.start, budget, matches);
            if budget < self.max_edits {
                matches[first..].sort_unstable();
                let next = (2 * budget).min(self.max_edits);
                pending.extend(gaps(&matches[first..], gap).map(|gap| (gap, next)));
            }
        }
    }

    /// The budget whose wavefronts cost about as much as reading the text.
    fn first_stage(&self) -> usize {
        (self.pattern.len().isqrt() / 2).min(self.max_edits)
    }

    /// Fills `found` for `budget`, or for the whole budget if that is as cheap. Returns the one used.
    fn scan_stage(&mut self, text: &[Symbol], budget: usize) -> usize {
        if pieces::ends(&self.pattern, text, budget, &mut self.found).is_some() {
            return budget;
        }
        self.scan(text, self.max_edits);
        self.max_edits
    }

    fn scan(&mut self, text: &[Symbol], budget: usize) {
        self.found.clear();
        self.myers.ends(text, budget, |end, edits| {
            self.found.push((end, edits));
        });
    }

    /// Runs CutMax on `text`, whose ends are in `found` and which starts at `offset`.
    fn cut(&mut self, text: &[Symbol], offset: usize, budget: usize, matches: &mut Vec<Match>) {
        if self.found.is_empty() {
            return;
        }
        self.ends.clear();
        self.ends.resize(
            text.len() + 1,
            End {
                floor: 0,
                edits: usize::MAX,
                length: 0,
            },
        );
        for &(end, edits) in &self.found {
            self.ends[end].edits = edits;
            self.queue.push(Reverse(self.bound(end)));
        }
        while let Some(Reverse(candidate)) = self.queue.pop() {
            let Candidate {
                edits,
                length,
                end,
                measured,
            } = candidate;
            let room = end - self.ends[end].floor;
            if measured && length <= room {
                self.cut_out(end - length..end, budget);
                matches.push(Match {
                    start: offset + end - length,
                    end: offset + end,
                    edits,
                });
            } else if self.fits(room, budget) {
                let raised = self.raise(candidate, text, budget);
                if raised.edits <= budget {
                    self.queue.push(Reverse(raised));
                }
            }
        }
    }

    fn cut_out(&mut self, fragment: Range<usize>, budget: usize) {
        let reach = (fragment.end + self.pattern.len() + budget).min(self.ends.len() - 1);
        for end in fragment.start + 1..=reach {
            let floor = &mut self.ends[end].floor;
            *floor = (*floor).max(end.min(fragment.end));
        }
    }

    /// A lower bound on the best fragment at `end`, from what is known already.
    fn bound(&self, end: usize) -> Candidate {
        let known = self.ends[end];
        let edits = known
            .edits
            .max(self.pattern.len().saturating_sub(end - known.floor));
        let length = if edits == known.edits {
            known.length
        } else {
            0
        };
        let length = length.max(self.pattern.len().saturating_sub(edits)).max(1);
        Candidate {
            edits,
            length,
            end,
            measured: edits == 0,
        }
    }

    /// Tightens the lower bound of `candidate` by the cheapest step that is left.
    fn raise(&mut self, candidate: Candidate, text: &[Symbol], budget: usize) -> Candidate {
        let Candidate {
            edits, length, end, ..
        } = candidate;
        if self.ends[end].edits == edits && self.ends[end].length == 0 {
            self.bound_plateau(text, end);
        }
        let bound = self.bound(end);
        if (bound.edits, bound.length) > (edits, length) {
            return bound;
        }
        if let Some(length) = self.shortest(text, end, edits) {
            return Candidate {
                edits,
                length,
                end,
                measured: true,
            };
        }
        self.rescan(text, self.ends[end].floor, budget);
        self.bound(end)
    }

    fn shortest(&mut self, text: &[Symbol], end: usize, edits: usize) -> Option<usize> {
        let room = &text[self.ends[end].floor..end];
        self.backward
            .best_suffix(&self.pattern, room, edits)
            .map(|(_, length)| length.max(1))
    }

    /// A rewritten tail gives a long run of ends with equal edits. Best starts never move left as
    /// the end moves right, so measuring the last of the run bounds the lengths of all.
    fn bound_plateau(&mut self, text: &[Symbol], first: usize) {
        let End { floor, edits, .. } = self.ends[first];
        let level = |end: &&End| (end.floor, end.edits, end.length) == (floor, edits, 0);
        let last = first + self.ends[first + 1..].iter().take_while(level).count();
        if last > first + 1 {
            let start = self
                .shortest(text, last, edits)
                .map_or(last, |length| last - length);
            for end in first..=last {
                self.ends[end].length = end.saturating_sub(start).max(1);
            }
        }
    }

    /// Corrects the edits of all ends whose fragments may have begun before `floor`.
    fn rescan(&mut self, text: &[Symbol], floor: usize, budget: usize) {
        let text = &text[floor..text.len().min(floor + self.pattern.len() + budget)];
        if self.pattern.len() < LONG_PATTERN {
            self.scan(text, budget);
        } else {
            self.scan_stage(text, budget);
        }
        let mut found = self.found.iter().peekable();
        for (end, known) in (1..).zip(&mut self.ends[floor + 1..=floor + text.len()]) {
            let edits = found
                .next_if(|found| found.0 == end)
                .map_or(usize::MAX, |found| found.1);
            if edits > known.edits {
                (known.edits, known.length) = (edits, 0);
            }
        }
    }
}

/// The parts of `whole` around `matches`, which are in order.
fn gaps(matches: &[Match], whole: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let starts = std::iter::once(whole.start).chain(matches.iter().map(|found| found.end));
    let ends = matches.iter().map(|found| found.start).chain([whole.end]);
    starts.zip(ends).map(|(start, end)| start..end)
}
