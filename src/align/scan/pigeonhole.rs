//! The pigeonhole filter: an occurrence with `k` edits holds one of `k + 1` pieces of the pattern
//! unchanged. A few bytes of each piece are compared with a whole vector of positions at once.

use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*};

use super::super::spans::push_merged;
use super::set_bits;

/// The bytes of a piece that vectors compare. The rest are compared only at a hit.
const PROBES: usize = 4;

/// A hit that proves false costs about as much as checking this many bytes.
const HIT_COST: usize = 4;

/// The cost that may be spent ahead of the bytes that pay for it.
const CREDIT: usize = 2048;

/// The positions that each piece is compared with before the next piece has its turn.
const STRETCH: usize = 1024;

/// The parts of `text` that hold all occurrences. Gives up when more than one in `bytes_per_check`
/// would have to be checked.
pub fn windows(
    level: Level,
    pattern: &[u8],
    max_edits: usize,
    text: &[u8],
    bytes_per_check: usize,
) -> Option<Vec<Range<usize>>> {
    let border = |index: usize| index * pattern.len() / (max_edits + 1);
    let span = pattern.len() + 2 * max_edits;
    // Where the pattern would end if there were no edits after the piece.
    let mut ends = Vec::new();
    let (mut start, mut cost) = (0, 0);
    while let Some(stretch) = text.get(start..start + STRETCH + border(1)) {
        for index in 0..=max_edits {
            let piece = &pattern[border(index)..border(index + 1)];
            let hit = |at: usize| {
                cost += HIT_COST;
                if stretch[at..].starts_with(piece) {
                    cost += span;
                    ends.push(start + at + pattern.len() - border(index));
                }
            };
            dispatch!(level, simd => probe(simd, piece, stretch, hit));
            if cost > CREDIT + start / bytes_per_check {
                return None;
            }
        }
        start += STRETCH;
    }

    ends.sort_unstable();
    let window_start = |end: usize| (end + max_edits).saturating_sub(span);
    // The last positions are too few for a stretch, and are all checked.
    let tail = window_start(start);
    let mut windows = Vec::new();
    for end in ends {
        push_merged(
            &mut windows,
            window_start(end).min(tail)..text.len().min(end + max_edits),
        );
    }
    push_merged(&mut windows, tail..text.len());
    Some(windows)
}

/// Reports each of the first `STRETCH` positions at which the probes of `piece` match.
#[inline(always)]
fn probe<S: Simd>(simd: S, piece: &[u8], text: &[u8], mut hit: impl FnMut(usize)) {
    let offsets: [usize; PROBES] = std::array::from_fn(|i| i * (piece.len() - 1) / (PROBES - 1));
    let shifted = offsets.map(|offset| &text[offset..][..STRETCH]);
    for start in (0..STRETCH).step_by(S::u8s::LEN) {
        let mut difference = S::u8s::splat(simd, 0);
        for probe in 0..PROBES {
            let bytes = S::u8s::from_slice(simd, &shifted[probe][start..start + S::u8s::LEN]);
            difference |= bytes ^ piece[offsets[probe]];
        }
        for lane in set_bits(difference.simd_eq(0).to_bitmask()) {
            hit(start + lane);
        }
    }
}
