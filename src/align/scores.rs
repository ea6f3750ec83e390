//! The matrix of a pattern's scores against all fragments of a text, read off a kernel on demand.
//!
//! Each column of a fragment adds one to the common subsequence, unless the strand that leaves it
//! also entered through the fragment's top. Those strands are the ones counted here.

use std::cell::OnceCell;

use super::braid;
use super::dominance::Dominance;
use super::kernel::Kernel;

/// Up to this many columns, counting strands one by one is faster than the wavelet matrix.
const SHORT_FRAGMENT: usize = 256;

/// The implicit score matrix. Its rows are starts and its columns are ends.
pub struct Scores<'k> {
    kernel: &'k Kernel,
    pattern_len: usize,
    dominance: OnceCell<Dominance>,
    /// The place at which each strand leaves.
    exits: OnceCell<Vec<u32>>,
}

/// One cell of the matrix, from which a neighbour is reached in constant time.
#[derive(Clone, Copy)]
pub struct Cursor<'s> {
    scores: &'s Scores<'s>,
    exits: &'s [u32],
    start: usize,
    end: usize,
    inside: usize,
}

impl<'k> Scores<'k> {
    pub fn new(kernel: &'k Kernel) -> Self {
        let pattern_len = kernel.height / kernel.scheme.width;
        Self {
            kernel,
            pattern_len,
            dominance: OnceCell::new(),
            exits: OnceCell::new(),
        }
    }

    pub fn pattern_len(&self) -> usize {
        self.pattern_len
    }

    pub fn text_len(&self) -> usize {
        self.kernel.width() / self.kernel.scheme.width
    }

    /// The score of `text[start..end]`. Where `start` is past `end`, scores go on falling below
    /// that of an empty fragment, so that the whole square has the Monge property.
    #[inline]
    pub fn get(&self, start: usize, end: usize) -> i32 {
        let Kernel {
            scheme,
            height,
            strands,
        } = self.kernel;
        let (first, last) = (start * scheme.width, end * scheme.width);
        let inside = if last <= first + SHORT_FRAGMENT {
            let columns = strands.get(first..last).unwrap_or_default();
            let bound = (height + first) as u32;
            columns
                .iter()
                .map(|&strand| u32::from(strand >= bound))
                .sum::<u32>() as usize
        } else {
            let build = || Dominance::new(&strands[..self.kernel.width()], strands.len());
            self.dominance
                .get_or_init(build)
                .count(last, height + first)
        };
        self.score(start, end, inside)
    }

    /// The cell of the empty fragment at the start of the text.
    pub fn cursor(&self) -> Cursor<'_> {
        let exits = self
            .exits
            .get_or_init(|| braid::invert(&self.kernel.strands));
        Cursor {
            scores: self,
            exits: &exits[self.kernel.height..],
            start: 0,
            end: 0,
            inside: 0,
        }
    }

    #[inline]
    fn score(&self, start: usize, end: usize, inside: usize) -> i32 {
        let (scheme, length) = (self.kernel.scheme, end as i32 - start as i32);
        scheme.score(
            length * scheme.width as i32 - inside as i32,
            self.pattern_len as i32 + length,
        )
    }
}

impl Cursor<'_> {
    #[inline]
    pub fn score(&self) -> i32 {
        self.scores.score(self.start, self.end, self.inside)
    }

    /// Moves to `start` and `end`, which must not be before the present ones.
    #[inline]
    pub fn advance_to(&mut self, start: usize, end: usize) {
        let Kernel {
            scheme,
            height,
            strands,
        } = self.scores.kernel;
        let width = scheme.width;
        let added = &strands[self.end * width..end * width];
        self.inside += added
            .iter()
            .filter(|&&s| s as usize >= height + self.start * width)
            .count();
        let dropped = &self.exits[self.start * width..start * width];
        self.inside -= dropped
            .iter()
            .filter(|&&exit| (exit as usize) < end * width)
            .count();
        (self.start, self.end) = (start, end);
    }
}

#[cfg(test)]
mod tests {
    use super::super::kernel::Comber;
    use super::super::scheme::Scheme;
    use super::super::{naive, samples};
    use super::*;

    #[test]
    fn scores_equal_the_table_for_any_scheme() {
        let mut rng = fastrand::Rng::with_seed(12);
        for round in 0..400 {
            let length = if round % 20 == 0 { 70 } else { round % 9 };
            let (pattern, text) = samples::pattern_and_text(&mut rng, length);
            let (matched, gap) = (rng.i32(0..4), rng.i32(-3..0));
            let random = (matched, rng.i32(-7..matched), gap);
            let weights = [(1, 0, 0), (0, -1, -1), random, random][rng.usize(..4)];
            let scheme = Scheme::new(weights.0, weights.1, weights.2);
            let kernel = Comber::new(&pattern, scheme).comb(&text);
            let scores = Scores::new(&kernel);
            for start in 0..=text.len() {
                let mut cursor = scores.cursor();
                for (end, score) in (start..).zip(naive::scores(&pattern, &text[start..], weights))
                {
                    cursor.advance_to(start, end);
                    assert_eq!((scores.get(start, end), cursor.score()), (score, score));
                }
            }
        }
    }
}
