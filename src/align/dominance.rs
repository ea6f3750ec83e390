//! Dominance counting in a wavelet matrix: O(log n) time, and about two bits for each bit of input.

/// Counts the values in a prefix of a list that reach a bound.
pub struct Dominance {
    /// From the highest bit to the lowest. Each level lists the values with a 0 in the level above
    /// first.
    levels: Vec<Level>,
}

struct Level {
    /// The bits of 64 values, and the number of ones before them.
    words: Vec<(u64, usize)>,
    zeros: usize,
}

impl Dominance {
    /// Neither a value nor a bound may be over `largest`.
    pub fn new(values: &[u32], largest: usize) -> Self {
        let (mut values, mut ones) = (values.to_vec(), vec![0; values.len()]);
        let levels = (0..usize::BITS - largest.leading_zeros()).rev().map(|bit| {
            let mut words = Vec::with_capacity(values.len() / 64 + 1);
            let (mut zeros, mut set) = (0, 0);
            for first in (0..=values.len()).step_by(64) {
                let (mut word, before) = (0, set);
                for index in first..values.len().min(first + 64) {
                    let value = values[index];
                    let one = (value >> bit) as usize & 1;
                    word |= (one as u64) << (index - first);
                    (values[zeros], ones[set]) = (value, value);
                    (zeros, set) = (zeros + 1 - one, set + one);
                }
                words.push((word, before));
            }
            values[zeros..].copy_from_slice(&ones[..set]);
            Level { words, zeros }
        });
        Self {
            levels: levels.collect(),
        }
    }

    /// How many of the first `prefix` values are `bound` or more.
    pub fn count(&self, prefix: usize, bound: usize) -> usize {
        // The baseline of x86-64 has no instruction that counts bits.
        fearless_simd::dispatch!(fearless_simd::Level::new(), _ => self.descend(prefix, bound))
    }

    #[inline(always)]
    fn descend(&self, prefix: usize, bound: usize) -> usize {
        let (mut start, mut end, mut above) = (0, prefix, 0);
        for (bit, level) in self.levels.iter().rev().enumerate().rev() {
            let (first, last) = (level.ones_before(start), level.ones_before(end));
            if (bound >> bit) & 1 == 1 {
                (start, end) = (level.zeros + first, level.zeros + last);
            } else {
                (start, end, above) = (start - first, end - last, above + last - first);
            }
        }
        above + end - start
    }
}

impl Level {
    #[inline(always)]
    fn ones_before(&self, index: usize) -> usize {
        let (word, before) = self.words[index / 64];
        before + (word & ((1 << (index % 64)) - 1)).count_ones() as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_equal_a_scan() {
        let mut rng = fastrand::Rng::with_seed(11);
        for length in [0, 1, 63, 64, 65, 128, 300] {
            for largest in [0, 1, 63, 64, 200] {
                let values: Vec<_> = (0..length).map(|_| rng.u32(..=largest)).collect();
                let dominance = Dominance::new(&values, largest as usize);
                for prefix in 0..=length {
                    let bound = rng.u32(..=largest);
                    let expected = values[..prefix]
                        .iter()
                        .filter(|&&value| value >= bound)
                        .count();
                    assert_eq!(dominance.count(prefix, bound as usize), expected);
                }
            }
        }
    }
}
