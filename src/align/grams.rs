//! The q-gram count: a quick scan that rules out most of a text and never a match.

use std::ops::Range;

use super::Symbol;
use super::spans::push_merged;

/// Passes each end whose last `window` symbols hold at least `needed` of the pattern's grams.
pub struct GramCount {
    gram: usize,
    window: usize,
    needed: usize,
    /// A 1 at the hash of each of the pattern's grams. A collision only lets more through.
    table: Vec<u8>,
}

impl GramCount {
    /// The filter for a Levenshtein budget. An edit spoils at most `q` of the pattern's q-grams,
    /// and by Jokinen and Ukkonen's lemma the rest show in the last `pattern.len()` symbols.
    pub fn within_edits(pattern: &[Symbol], max_edits: usize) -> Self {
        let length = pattern.len();
        let needed = |gram: usize| (length + 1).saturating_sub((max_edits + 1) * gram);
        // Longer grams are rarer by chance, but fewer of them survive.
        let choices = [(4, length / 3), (3, length / 3), (2, length / 8)];
        let gram = choices
            .into_iter()
            .find(|&(gram, least)| needed(gram) > least)
            .map_or(1, |c| c.0);
        Self::new(pattern, gram, length, needed(gram))
    }

    pub fn new(pattern: &[Symbol], gram: usize, window: usize, needed: usize) -> Self {
        let size = (32 * pattern.len())
            .clamp(1 << 12, 1 << 20)
            .next_power_of_two();
        let mut filter = Self {
            gram,
            window,
            needed,
            table: vec![0; size],
        };
        for slot in filter.slots(pattern).skip(gram - 1) {
            filter.table[slot] = 1;
        }
        filter
    }

    /// Appends those of `ends` that pass to `passed`, which stays in order.
    pub fn pass(&self, text: &[Symbol], ends: Range<usize>, passed: &mut Vec<Range<usize>>) {
        // Working in parts keeps the running counts in the cache.
        let part = (8 * self.window).max(1 << 13);
        let mut counts = Vec::new();
        for first in ends.clone().step_by(part) {
            let (offset, last) = (
                first.saturating_sub(self.window),
                ends.end.min(first + part) - 1,
            );
            let mut count = 0;
            counts.clear();
            counts.push(0);
            counts.extend(self.slots(&text[offset..last]).map(|slot| {
                count += u32::from(self.table[slot]);
                count
            }));
            let mut end = first;
            while end <= last {
                let before = (end + self.gram - 1)
                    .saturating_sub(self.window)
                    .max(offset);
                let count = (counts[end - offset] - counts[before - offset]) as usize;
                if count >= self.needed {
                    push_merged(passed, end..end + 1);
                }
                // Each further symbol brings at most one gram.
                end += self.needed.saturating_sub(count).max(1);
            }
        }
    }

    /// The slot of the gram that ends with each symbol.
    #[inline]
    fn slots<'t>(&self, symbols: &'t [Symbol]) -> impl Iterator<Item = usize> + use<'t> {
        // A symbol is shifted out of the low 32 bits after `gram` steps.
        let step = 32_usize.div_ceil(self.gram);
        let shift = 32 - self.table.len().ilog2();
        let mut recent = 0_u64;
        symbols.iter().map(move |&symbol| {
            recent = (recent << step).wrapping_add(u64::from(symbol));
            ((recent as u32).wrapping_mul(0x9E37_79B1) >> shift) as usize
        })
    }
}
