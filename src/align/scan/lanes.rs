//! Myers' search in every lane of a vector, each on its own stripe of the text. Its speed depends
//! on neither the budget nor the alphabet, so it serves where pieces of the pattern are common.

use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*};

use super::super::myers::BLOCK;
use super::super::spans;

/// Two vectors take turns, as each step waits for the one before it.
const VECTORS: usize = 2;
const MOST_LANES: usize = VECTORS * 8;

/// The bytes that each lane reads between two looks at the result.
const STEPS: usize = 32;

/// The end of a pattern, as much as fits in a lane. Each occurrence ends with one of this.
pub struct Lanes {
    length: usize,
    max_edits: usize,
    /// The rows of each byte. They are the highest bits, and the unused rows match every byte.
    rows: [u64; 256],
}

impl Lanes {
    /// `None` if the budget is so large that the end of the pattern would match everywhere.
    pub fn new(pattern: &[u8], max_edits: usize) -> Option<Self> {
        let length = pattern.len().min(BLOCK);
        let mut rows = [!(u64::MAX << (BLOCK - length)); 256];
        for (row, &byte) in (0..BLOCK).rev().zip(pattern.iter().rev()) {
            rows[usize::from(byte)] |= 1 << row;
        }
        (length == pattern.len() || max_edits <= BLOCK / 2).then_some(Self {
            length,
            max_edits,
            rows,
        })
    }

    /// The parts of `text` that hold all occurrences of up to `reach` bytes, or `None` if it is too
    /// short to share out.
    pub fn windows(&self, level: Level, text: &[u8], reach: usize) -> Option<Vec<Range<usize>>> {
        let mut firsts = dispatch!(level, simd => self.search(simd, text))?;
        firsts.sort_unstable();
        Some(spans::windows(
            firsts.into_iter().map(|first| first + 1..first + STEPS + 1),
            reach,
        ))
    }

    /// The first byte of each run of `STEPS` in which an occurrence ends.
    #[inline(always)]
    fn search<S: Simd>(&self, simd: S, text: &[u8]) -> Option<Vec<usize>> {
        let width = S::u64s::LEN;
        let (lanes, overlap) = (VECTORS * width, self.length + self.max_edits);
        let stripe = (text.len().div_ceil(lanes) + overlap).next_multiple_of(STEPS);
        let last_start = text.len().checked_sub(stripe)?;
        let start = |lane: usize| (lane * (stripe - overlap)).min(last_start);

        let splat = |value: u64| S::u64s::splat(simd, value);
        let mut rises = [splat(u64::MAX << (BLOCK - self.length)); VECTORS];
        let mut falls = [splat(0); VECTORS];
        // Negative where the edits are within the budget.
        let mut excess = [splat((self.length - self.max_edits - 1) as u64); VECTORS];
        let mut rows = [[0; MOST_LANES]; STEPS];
        let mut firsts = Vec::new();
        for offset in (0..stripe).step_by(STEPS) {
            for lane in 0..lanes {
                for (rows, &byte) in rows.iter_mut().zip(&text[start(lane) + offset..][..STEPS]) {
                    rows[lane] = self.rows[usize::from(byte)];
                }
            }
            let mut signs = [splat(0); VECTORS];
            for rows in &rows {
                for vector in 0..VECTORS {
                    let matches = S::u64s::from_slice(simd, &rows[vector * width..][..width]);
                    excess[vector] += advance::<S>(matches, &mut rises[vector], &mut falls[vector]);
                    signs[vector] |= excess[vector];
                }
            }
            for (vector, signs) in signs.into_iter().enumerate() {
                let found = super::set_bits((signs >> 63).simd_eq(1).to_bitmask());
                firsts.extend(found.map(|lane| start(vector * width + lane) + offset));
            }
        }
        Some(firsts)
    }
}

/// Moves each lane to its next column, and returns how the distance in the last row changes.
#[inline(always)]
fn advance<S: Simd>(matches: S::u64s, rises: &mut S::u64s, falls: &mut S::u64s) -> S::u64s {
    let level = (((matches & *rises) + *rises) ^ *rises) | matches | *falls;
    let (row_rises, row_falls) = (*falls | !(level | *rises), *rises & level);
    *rises = (row_falls + row_falls) | !(level | (row_rises + row_rises));
    *falls = level & (row_rises + row_rises);
    (row_rises >> 63) - (row_falls >> 63)
}
