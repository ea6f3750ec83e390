//! Searches for a long pattern with few edits, in time that is nearly linear in the text.

use std::iter::successors;
use std::ops::Range;

use super::super::alphabet::Alphabet;
use super::super::myers::BLOCK;
use super::super::spans::push_merged;
use super::super::wavefront::Forward;
use super::super::{Match, Symbol};

/// Appends the leftmost exact matches that do not overlap, by Knuth, Morris and Pratt's search.
pub fn exact_matches(pattern: &[Symbol], text: &[Symbol], matches: &mut Vec<Match>) {
    let extend = |borders: &[usize], mut matched: usize, symbol: Symbol| {
        while matched > 0 && pattern[matched] != symbol {
            matched = borders[matched - 1];
        }
        matched + usize::from(pattern[matched] == symbol)
    };
    let mut borders = vec![0; pattern.len()];
    for index in 1..pattern.len() {
        borders[index] = extend(&borders, borders[index - 1], pattern[index]);
    }
    let mut matched = 0;
    for (end, &symbol) in (1..).zip(text) {
        matched = extend(&borders, matched, symbol);
        if matched == pattern.len() {
            matches.push(Match {
                start: end - matched,
                end,
                edits: 0,
            });
            matched = 0;
        }
    }
}

/// Puts in `found`, in order, each end of a fragment within `max_edits` and the least edits there.
/// Gives up when Myers' search would be cheaper.
pub fn ends(
    pattern: &[Symbol],
    text: &[Symbol],
    max_edits: usize,
    found: &mut Vec<(usize, usize)>,
) -> Option<()> {
    found.clear();
    let mut allowance = text.len() * pattern.len().div_ceil(BLOCK) / 2;
    let bands = start_bands(pattern, text, max_edits, allowance)?;
    let cells: usize = bands
        .iter()
        .map(|band| (band.len() + max_edits) * max_edits)
        .sum();
    allowance.checked_sub(cells)?;

    let mut wave = Forward::default();
    // Bands are cut up so that periodic text, with its long runs, is noticed early.
    let width = 8 * max_edits + 64;
    for band in bands {
        for first in band.clone().step_by(width) {
            wave.start(
                pattern,
                text,
                first..=(first + width).min(band.end) - 1,
                max_edits,
            );
            let end = |diagonal: isize| pattern.len().wrapping_add_signed(diagonal);
            found.extend(wave.arrivals(pattern).map(|diagonal| (end(diagonal), 0)));
            for edits in 1..=max_edits {
                wave.advance(pattern, text, |diagonal| found.push((end(diagonal), edits)));
                allowance.checked_sub(wave.work())?;
            }
            allowance = allowance.checked_sub(wave.work())?;
        }
    }
    found.sort_unstable();
    found.dedup_by_key(|found| found.0);
    Some(())
}

/// The columns at which a match may start. It holds one of `max_edits + 1` pieces of the pattern
/// unchanged, at most `max_edits` columns from its place. Pieces are compared by a rolling hash, as
/// a collision only costs time.
fn start_bands(
    pattern: &[Symbol],
    text: &[Symbol],
    max_edits: usize,
    mut allowance: usize,
) -> Option<Vec<Range<usize>>> {
    let length = pattern.len() / (max_edits + 1);
    if length == 0 {
        return None;
    }
    let mut hashes = Alphabet::default();
    hashes.reset(max_edits + 1);
    // Pieces with one hash form a list: `last` has the last for each id, and `earlier` links them.
    let mut last = vec![None; max_edits + 2];
    let pieces = pattern.chunks_exact(length).take(max_edits + 1).enumerate();
    let earlier: Vec<_> = pieces
        .map(|(index, piece)| {
            last[hashes.insert(shorten(piece.iter().fold(0, roll)))].replace(index)
        })
        .collect();

    // Indexed by diagonal plus `max_edits`. A match on a later one would run over the text's end.
    let mut hit = vec![false; (text.len() + 2 * max_edits + 1).saturating_sub(pattern.len())];
    let weight = BASE.wrapping_pow(length as u32 - 1);
    let mut hash = text.iter().take(length - 1).fold(0, roll);
    for (column, piece) in text.windows(length).enumerate() {
        hash = roll(hash, &piece[length - 1]);
        for index in successors(last[hashes.id(shorten(hash))], |&index| earlier[index]) {
            allowance = allowance.checked_sub(1)?;
            if let Some(hit) = hit.get_mut((column + max_edits).wrapping_sub(index * length)) {
                *hit = true;
            }
        }
        hash = hash.wrapping_sub(weight.wrapping_mul(u64::from(piece[0])));
    }

    let mut bands = Vec::new();
    for latest in (0..hit.len()).filter(|&index| hit[index]) {
        push_merged(
            &mut bands,
            latest.saturating_sub(2 * max_edits)..latest.min(text.len()) + 1,
        );
    }
    Some(bands)
}

const BASE: u64 = 0x9E37_79B9_7F4A_7C15;

fn roll(hash: u64, symbol: &Symbol) -> u64 {
    hash.wrapping_mul(BASE).wrapping_add(u64::from(*symbol))
}

fn shorten(hash: u64) -> u32 {
    (hash ^ (hash >> 32)) as u32
}
