//! Seaweed combing, written once for every instruction set.
//!
//! A strand enters each row of the grid from the left and each column from the top. They are
//! numbered from the bottom left corner, up the left side and along the top. In a cell, two strands
//! cross unless its symbols match or they have crossed before.

use fearless_simd::{Level, dispatch, prelude::*};

/// The strand that leaves at each place: along the bottom, and then up the right side.
///
/// Symbols are small ids: none is over both 255 and `rows.len() + 1`, and only `columns` may hold 0.
pub fn comb(level: Level, rows: &[u32], columns: &[u32]) -> Vec<u32> {
    // Narrow lanes comb twice as fast. Their largest value is kept for padding.
    if rows.len() + columns.len() + 1 < usize::from(u16::MAX) {
        dispatch!(level, simd => comb_narrow(simd, rows, columns))
    } else {
        dispatch!(level, simd => comb_wide(simd, rows, columns))
    }
}

/// The vectors of rows that stay in registers while all columns pass through them.
const VECTORS: usize = 4;

#[inline(always)]
fn comb_narrow<S: Simd>(simd: S, rows: &[u32], columns: &[u32]) -> Vec<u32> {
    comb_in_strips::<S, S::u16s>(simd, rows, columns, |value| value as u16)
}

#[inline(always)]
fn comb_wide<S: Simd>(simd: S, rows: &[u32], columns: &[u32]) -> Vec<u32> {
    comb_in_strips::<S, S::u32s>(simd, rows, columns, |value| value)
}

#[inline(always)]
fn comb_in_strips<S: Simd, V: SimdInt<S, Element: Into<u32>>>(
    simd: S,
    rows: &[u32],
    columns: &[u32],
    lane: impl Fn(u32) -> V::Element,
) -> Vec<u32> {
    let padded = |before: usize, values: &mut dyn Iterator<Item = u32>, after: usize, fill: u32| {
        let mut lanes = Vec::with_capacity(before + values.size_hint().0 + after);
        lanes.resize(before, lane(fill));
        lanes.extend(values.map(&lane));
        lanes.resize(lanes.len() + after, lane(fill));
        lanes
    };
    // Padding changes nothing: it matches no symbol, and its strands cross all others.
    let height = VECTORS * V::LEN;
    let below = rows.len().next_multiple_of(height) - rows.len();
    let (left, all) = (rows.len() as u32, (rows.len() + columns.len()) as u32);
    let row_symbols = padded(below, &mut rows.iter().rev().copied(), 0, u32::MAX);
    let mut across = padded(below, &mut (0..left), 0, 0);
    let column_symbols = padded(0, &mut columns.iter().copied(), height - 1, 0);
    let mut down = padded(height - 1, &mut (left..all), height - 1, u32::MAX);

    let outside = (V::splat(simd, lane(0)), V::splat(simd, lane(u32::MAX)));
    for (symbols, across) in row_symbols.rchunks(height).zip(across.rchunks_mut(height)) {
        comb_strip(
            simd,
            (symbols, across),
            (&column_symbols, &mut down),
            outside,
        );
    }
    let bottom = &down[height - 1..][..columns.len()];
    bottom
        .iter()
        .chain(&across[below..])
        .map(|&strand| strand.into())
        .collect()
}

/// Combs one anti-diagonal of a strip of rows at each step.
///
/// Neighbouring rows lie in the same lane of neighbouring vectors. Moving every column down a row
/// then only renames the vectors, and shifts the lanes of one.
#[inline(always)]
fn comb_strip<S: Simd, V: SimdInt<S>>(
    simd: S,
    (row_symbols, row_strands): (&[V::Element], &mut [V::Element]),
    (column_symbols, column_strands): (&[V::Element], &mut [V::Element]),
    (no_symbol, no_strand): (V, V),
) {
    let height = VECTORS * V::LEN;
    let (mut rows, mut across) = ([no_symbol; VECTORS], [no_strand; VECTORS]);
    for vector in 0..VECTORS {
        rows[vector] = V::from_fn(simd, |lane| row_symbols[lane * VECTORS + vector]);
        across[vector] = V::from_fn(simd, |lane| row_strands[lane * VECTORS + vector]);
    }
    let (mut columns, mut down) = ([no_symbol; VECTORS], [no_strand; VECTORS]);
    for (step, &symbol) in column_symbols.iter().enumerate() {
        let strand = column_strands[step + height - 1];
        columns = [
            columns[1],
            columns[2],
            columns[3],
            columns[0].slide::<1>(symbol),
        ];
        down = [down[1], down[2], down[3], down[0].slide::<1>(strand)];
        for vector in 0..VECTORS {
            let (left, top) = (across[vector], down[vector]);
            let matched = rows[vector].simd_eq(columns[vector]);
            across[vector] = matched.select(top, left.min(top));
            down[vector] = matched.select(left, left.max(top));
        }
        column_strands[step] = down[0].to_array().as_ref()[0];
    }
    for (vector, across) in across.into_iter().enumerate() {
        for (lane, strand) in across.to_array().into_iter().enumerate() {
            row_strands[lane * VECTORS + vector] = strand;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::{naive, samples};
    use super::*;

    fn check(rng: &mut fastrand::Rng, height: usize, width: usize) {
        let alphabet = samples::alphabet(rng).min(height as u32 + 1);
        let rows: Vec<_> = (0..height).map(|_| rng.u32(1..=alphabet)).collect();
        let columns: Vec<_> = (0..width).map(|_| rng.u32(0..=alphabet)).collect();
        let expected = naive::comb(&rows, &columns);
        for level in samples::levels() {
            assert!(
                comb(level, &rows, &columns) == expected,
                "{level:?}: {height} by {width}"
            );
        }
    }

    #[test]
    fn every_level_equals_the_scalar_loop_at_lane_boundaries() {
        let mut rng = fastrand::Rng::with_seed(6);
        let sizes = [
            0, 1, 2, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129, 257,
        ];
        for height in sizes {
            for width in sizes {
                check(&mut rng, height, width);
            }
        }
    }

    #[test]
    fn strands_beyond_sixteen_bits_are_kept_apart() {
        let mut rng = fastrand::Rng::with_seed(7);
        for strands in [65_533, 65_534, 65_535, 65_536, 65_537, 70_000] {
            check(&mut rng, 65, strands - 65);
            check(&mut rng, strands - 3, 3);
        }
    }
}
