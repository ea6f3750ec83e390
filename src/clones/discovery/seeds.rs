//! Choosing which grams of a pattern to look up.
//!
//! An edit spoils at most one of any disjoint grams. So a copy with at most `k` edits keeps `c` of any
//! `k + c` of them whole, and the rarest such grams give the fewest candidates without losing a copy.

use super::tuning::{LONGEST_EXACT_CHOICE, LONGEST_GRAM};
use crate::clones::budget;

/// Disjoint grams of a pattern, of which every copy holds at least `required`.
#[derive(Debug, Default)]
pub struct Seeds {
    /// Where each starts in the pattern.
    pub starts: Vec<usize>,
    pub required: usize,
    /// How often they occur elsewhere, in all.
    pub hits: usize,
    /// The table of `choose_rarest`, kept for its allocation.
    table: Vec<usize>,
}

/// The longest gram length at which every passage holds more disjoint grams than its budget has edits.
pub fn gram_length(similarity: u8, min_words: usize) -> usize {
    // Both sides round down, in a pattern that repeats every `100 * gram` words.
    let fits = |gram: &usize| {
        (min_words..min_words + 100 * gram)
            .all(|length| length / gram > budget::max_edits(length, similarity))
    };
    (2..=LONGEST_GRAM).rev().find(fits).unwrap_or(1)
}

/// Whether more than `max_edits` disjoint grams occur nowhere else, which rules out any copy. Most
/// passages end here. `counts` says how often each gram of the pattern occurs elsewhere.
pub fn rule_out_copies(counts: &[u32], gram: usize, max_edits: usize) -> bool {
    let (mut start, mut unique) = (0, 0);
    while start < counts.len() && unique <= max_edits {
        let is_unique = counts[start] == 0;
        unique += usize::from(is_unique);
        start += if is_unique { gram } else { 1 };
    }
    unique > max_edits
}

impl Seeds {
    /// Returns false if the pattern is too short to hold enough grams.
    pub fn choose(&mut self, counts: &[u32], gram: usize, max_edits: usize) -> bool {
        let room = counts.len().div_ceil(gram);
        if room <= max_edits {
            return false;
        }
        let spare = room - max_edits - 1;
        if counts.len() > LONGEST_EXACT_CHOICE {
            self.required = 1 + spare / 2;
            self.choose_on_grid(counts, gram, max_edits + self.required);
            return true;
        }
        // Two hits rarely line up by chance, so one more seed saves most of the checks.
        self.required = 1 + spare.min(1);
        self.choose_rarest(counts, gram, max_edits + self.required);
        true
    }

    /// The rarest of the grams that start at multiples of their length.
    fn choose_on_grid(&mut self, counts: &[u32], gram: usize, wanted: usize) {
        self.starts.clear();
        self.starts.extend((0..counts.len()).step_by(gram));
        self.starts
            .select_nth_unstable_by_key(wanted - 1, |&start| (counts[start], start));
        self.starts.truncate(wanted);
        self.hits = self
            .starts
            .iter()
            .map(|&start| counts[start] as usize)
            .sum();
    }

    /// The disjoint grams with the least total count. A cell holds the best total for the first `row`
    /// grams with at most `slack` words left unused before and between them.
    fn choose_rarest(&mut self, counts: &[u32], gram: usize, wanted: usize) {
        let width = counts.len() + gram - wanted * gram;
        self.table.clear();
        self.table.resize(width, 0);
        for row in 0..wanted {
            let mut best = usize::MAX;
            for slack in 0..width {
                best =
                    best.min(self.table[row * width + slack] + counts[row * gram + slack] as usize);
                self.table.push(best);
            }
        }
        self.hits = self.table[(wanted + 1) * width - 1];
        self.starts.clear();
        let mut slack = width - 1;
        for row in (0..wanted).rev() {
            let totals = &self.table[(row + 1) * width..];
            while slack > 0 && totals[slack - 1] == totals[slack] {
                slack -= 1;
            }
            self.starts.push(row * gram + slack);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn least_total(counts: &[u32], gram: usize, wanted: usize) -> Option<usize> {
        if wanted == 0 {
            return Some(0);
        }
        let total = |start: usize| {
            let rest = least_total(counts.get(start + gram..).unwrap_or(&[]), gram, wanted - 1)?;
            Some(rest + counts[start] as usize)
        };
        (0..counts.len()).filter_map(total).min()
    }

    #[test]
    fn the_choice_is_disjoint_and_as_rare_as_any() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let counts: Vec<u32> = (0..rng.usize(..16))
                .map(|_| rng.u32(..5).pow(2) / 2)
                .collect();
            let (gram, max_edits) = (rng.usize(1..5), rng.usize(..4));
            let least = least_total(&counts, gram, max_edits + 1);
            assert_eq!(rule_out_copies(&counts, gram, max_edits), least == Some(0));
            let mut seeds = Seeds::default();
            assert_eq!(seeds.choose(&counts, gram, max_edits), least.is_some());
            if least.is_some() {
                assert_eq!(seeds.starts.len(), max_edits + seeds.required);
                assert!(
                    seeds
                        .starts
                        .windows(2)
                        .all(|pair| pair[0].abs_diff(pair[1]) >= gram)
                );
                assert_eq!(
                    seeds
                        .starts
                        .iter()
                        .map(|&s| counts[s] as usize)
                        .sum::<usize>(),
                    seeds.hits
                );
                assert_eq!(
                    Some(seeds.hits),
                    least_total(&counts, gram, seeds.starts.len())
                );
            }
        }
    }

    #[test]
    fn grams_shorten_as_the_budget_grows() {
        assert_eq!(
            [100, 80, 75, 60].map(|similarity| gram_length(similarity, 20)),
            [4, 4, 3, 2]
        );
        assert_eq!(gram_length(80, 8), 3);
    }
}
