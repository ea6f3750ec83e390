//! Finds text that a commit removed in one place and added in another.

use std::ops::Range;

use foldhash::HashMap;

use super::version::{GONE, Version};
use crate::text::Symbol;

/// A shorter run of tokens comes and goes by chance.
const SHORTEST_MOVE: usize = 6;
/// A phrase that was removed in many places is looked at in this many.
const MOST_SOURCES: usize = 16;

/// A version before a commit, and the tokens that the commit removed from it.
pub struct Source {
    pub version: Version,
    pub removed: Vec<Range<usize>>,
}

/// Tokens that a commit added, with their origins.
pub struct Added<'a> {
    pub hashes: &'a [Symbol],
    pub origins: &'a [u32],
}

/// Gives the origins of the `added` tokens to the removed tokens that they came from, which then no
/// longer count as removed. Returns those origins.
pub fn follow(added: &[Added], sources: &mut [Source]) -> Vec<u32> {
    let is_followed = |run: &&Added| {
        run.hashes.len() >= SHORTEST_MOVE && run.origins.iter().any(|&origin| origin != GONE)
    };
    if !added.iter().any(|run| is_followed(&run)) {
        return Vec::new();
    }
    // Each entry has the source, the token, and the end of its removed run.
    let mut removed: HashMap<[Symbol; SHORTEST_MOVE], Vec<(usize, usize, usize)>> =
        HashMap::default();
    for (index, source) in sources.iter().enumerate() {
        for run in &source.removed {
            let phrases = source.version.tokens.hashes[run.clone()].windows(SHORTEST_MOVE);
            for (start, phrase) in (run.start..).zip(phrases) {
                let places = removed.entry(key(phrase)).or_default();
                places.extend((places.len() < MOST_SOURCES).then_some((index, start, run.end)));
            }
        }
    }
    let mut is_moved: Vec<_> = (sources
        .iter()
        .map(|it| vec![false; it.version.origins.len()]))
    .collect();
    let mut moved = Vec::new();
    for Added { hashes, origins } in added.iter().filter(is_followed) {
        let mut at = 0;
        while let Some(phrase) = hashes.get(at..at + SHORTEST_MOVE) {
            let length = |&(index, start, end): &(usize, usize, usize)| {
                let version = &sources[index].version;
                let is_free = |(token, hash): &(usize, &Symbol)| {
                    version.tokens.hashes[*token] == **hash && !is_moved[index][*token]
                };
                (
                    (start..end).zip(&hashes[at..]).take_while(is_free).count(),
                    index,
                    start,
                )
            };
            let places = removed.get(&key(phrase)).into_iter().flatten().rev();
            match places.map(length).max_by_key(|(length, ..)| *length) {
                Some((length @ SHORTEST_MOVE.., index, start)) => {
                    let theirs = &mut sources[index].version.origins[start..start + length];
                    theirs.copy_from_slice(&origins[at..at + length]);
                    is_moved[index][start..start + length].fill(true);
                    moved.extend(&origins[at..at + length]);
                    at += length;
                }
                _ => at += 1,
            }
        }
    }
    for (source, is_moved) in sources.iter_mut().zip(is_moved) {
        let runs = source
            .removed
            .iter()
            .flat_map(|run| unmoved(run.clone(), &is_moved, &source.version.origins));
        source.removed = runs.collect();
    }
    moved
}

/// The parts of `run` around the tokens that moved. An empty one is where text was put in.
fn unmoved(run: Range<usize>, is_moved: &[bool], origins: &[u32]) -> Vec<Range<usize>> {
    let (mut parts, mut start) = (Vec::new(), run.start);
    for token in run.clone().filter(|&token| is_moved[token]) {
        if start < token
            || token == run.start
            || origins[token - 1].saturating_add(1) != origins[token]
        {
            parts.push(start..token);
        }
        start = token + 1;
    }
    parts.push(start..run.end);
    parts
}

fn key(phrase: &[Symbol]) -> [Symbol; SHORTEST_MOVE] {
    std::array::from_fn(|index| phrase[index])
}
