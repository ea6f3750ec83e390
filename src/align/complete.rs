//! The near-duplicate search of Luciv et al., with its three phases read off one LCS kernel.

use std::cmp::Reverse;
use std::ops::Range;

use super::scores::Scores;

/// The sizes that follow from a pattern's length and a similarity.
#[derive(Clone, Copy, Debug)]
pub struct Complete {
    pattern_len: usize,
    /// The length of the sliding window.
    pub longest: usize,
    /// The least length of a result, and of a window that hangs over an end of the text.
    pub shortest: usize,
    /// The most insertions and deletions by which a window may differ from the pattern.
    max_distance: usize,
}

/// Whether a part of a text reaches the text's start and its end, over which windows may hang.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edges {
    pub start: bool,
    pub end: bool,
}

impl Edges {
    pub fn of(part: &Range<usize>, text_len: usize) -> Self {
        Self {
            start: part.start == 0,
            end: part.end == text_len,
        }
    }
}

/// Orders fragments: the least distance, then the longest, then the leftmost.
type Rank = (u32, Reverse<u32>, u32);

const WORST: Rank = (u32::MAX, Reverse(0), 0);

impl Complete {
    pub fn new(pattern_len: usize, similarity: u8) -> Self {
        let (length, percent) = (pattern_len as u64, u64::from(similarity.clamp(1, 100)));
        let distance = length * (100 + percent) * (10_000 - percent * percent) / (10_000 * percent);
        Self {
            pattern_len,
            longest: (length * 100 / percent) as usize,
            shortest: (length * percent).div_ceil(100) as usize,
            max_distance: distance as usize,
        }
    }

    /// The fewest symbols that a whole window has in common with the pattern, if it is kept.
    pub fn least_common(&self) -> usize {
        (self.pattern_len + self.longest)
            .saturating_sub(self.max_distance)
            .div_ceil(2)
    }

    /// The results by position. They may overlap, but none lies inside another.
    pub fn fragments(&self, scores: &Scores, edges: Edges) -> Vec<Range<usize>> {
        outermost(self.shrink(scores, &self.near_windows(scores, edges)))
    }

    fn distance(&self, length: usize, common: i32) -> usize {
        self.pattern_len + length - 2 * common as usize
    }

    /// Phase one: the windows that are near the pattern, in order.
    fn near_windows(&self, scores: &Scores, edges: Edges) -> Vec<Range<usize>> {
        let length = scores.text_len();
        let first = if edges.start {
            self.shortest
        } else {
            self.longest
        };
        let last = if edges.end {
            length + self.longest - self.shortest
        } else {
            length
        };
        let mut cursor = scores.cursor();
        let windows = (first..=last).map(|end| end.saturating_sub(self.longest)..end.min(length));
        windows
            .filter(|window| window.len() >= self.shortest)
            .filter(|window| {
                cursor.advance_to(window.start, window.end);
                self.distance(window.len(), cursor.score()) <= self.max_distance
            })
            .collect()
    }

    /// Phase two: the best fragment of each window. Windows share their fragments, so each cell of
    /// the band of allowed lengths is visited once.
    fn shrink(&self, scores: &Scores, windows: &[Range<usize>]) -> Vec<Range<usize>> {
        // For each start, the best fragment seen so far that begins there or later.
        let mut best = vec![WORST; windows.last().map_or(0, |last| last.end)];
        let mut column = Vec::new();
        let mut longest = scores.cursor();
        let mut seen = 0;
        let mut fragments = Vec::new();
        for window in windows {
            for end in (seen + 1).max(window.start + self.shortest)..=window.end {
                let starts = window.start..end - self.shortest + 1;
                longest.advance_to(window.start, end);
                let mut cursor = longest;
                column.clear();
                column.extend(starts.clone().map(|start| {
                    cursor.advance_to(start, end);
                    let distance = self.distance(end - start, cursor.score());
                    (distance as u32, Reverse((end - start) as u32), start as u32)
                }));
                let mut later = WORST;
                for (best, &rank) in best[starts].iter_mut().zip(&column).rev() {
                    later = later.min(rank);
                    *best = later.min(*best);
                }
            }
            seen = window.end;
            let (_, Reverse(length), start) = best[window.start];
            fragments.push(start as usize..(start + length) as usize);
        }
        fragments
    }
}

/// Phase three: drops repeats, and fragments that lie inside others.
fn outermost(mut fragments: Vec<Range<usize>>) -> Vec<Range<usize>> {
    fragments.sort_unstable_by_key(|fragment| (fragment.start, Reverse(fragment.end)));
    fragments.dedup_by(|next, kept| next.end <= kept.end);
    fragments
}
