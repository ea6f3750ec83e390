//! A first, coarse filter that looks at each symbol once and carries nothing from one to the next.
//!
//! It cuts the text, not the pattern, into disjoint pairs of symbols, as Sutinen and Tarhio's q-samples
//! do. An edit spoils at most one pair of a match, and each of the others occurs in the pattern.

use std::ops::Range;

use super::Symbol;
use super::spans::push_merged;

/// The symbols whose pairs are counted together.
const STRIDE: usize = 16;

pub struct PairCount {
    /// The length of the longest match.
    reach: usize,
    needed: usize,
    /// A 1 at the hash of each pair of neighbours in the pattern. A collision only lets more through.
    table: Vec<u8>,
}

impl PairCount {
    pub fn within_edits(pattern: &[Symbol], max_edits: usize) -> Self {
        let whole_pairs = pattern.len().saturating_sub(max_edits + 1) / 2;
        let size = (128 * pattern.len())
            .clamp(1 << 12, 1 << 20)
            .next_power_of_two();
        let mut filter = Self {
            reach: pattern.len() + max_edits,
            needed: whole_pairs.saturating_sub(max_edits),
            table: vec![0; size],
        };
        for pair in pattern.windows(2) {
            let slot = filter.slot([pair[0], pair[1]]);
            filter.table[slot] = 1;
        }
        filter
    }

    /// Those of `ends` at which a match may end, in order.
    pub fn pass(&self, text: &[Symbol], ends: Range<usize>) -> Vec<Range<usize>> {
        if self.needed == 0 || ends.is_empty() {
            return vec![ends];
        }
        let offset = ends.start.saturating_sub(self.reach);
        let (strides, rest) = text[offset..ends.end - 1].as_chunks::<STRIDE>();
        // A file is mostly out of the cache. Touching each of its lines first lets the misses overlap.
        std::hint::black_box(strides.iter().fold(0, |all, stride| all ^ stride[0]));
        let mut counts: Vec<_> = strides.iter().map(|stride| self.count(stride)).collect();
        counts.push(self.count(rest));

        // A match that ends within one stride lies in that and in this many before it.
        let span = self.reach.div_ceil(STRIDE);
        let (mut passed, mut count) = (Vec::new(), 0);
        for (stride, &entering) in counts.iter().enumerate() {
            count += usize::from(entering);
            if count >= self.needed {
                let first = offset + stride * STRIDE + 1;
                let within = first.max(ends.start)..ends.end.min(first + STRIDE);
                if !within.is_empty() {
                    push_merged(&mut passed, within);
                }
            }
            count -= stride
                .checked_sub(span)
                .map_or(0, |leaving| usize::from(counts[leaving]));
        }
        passed
    }

    #[inline(always)]
    fn count(&self, symbols: &[Symbol]) -> u8 {
        let (pairs, _) = symbols.as_chunks::<2>();
        pairs.iter().map(|&pair| self.table[self.slot(pair)]).sum()
    }

    #[inline(always)]
    fn slot(&self, [first, second]: [Symbol; 2]) -> usize {
        let pair = u64::from(second) << 32 | u64::from(first);
        (pair.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 44) as usize & (self.table.len() - 1)
    }
}
