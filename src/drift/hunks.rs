//! Arithmetic on the hunks of a word diff.

use std::ops::Range;

use crate::align::{self, Hunk};
use crate::text::{Document, Symbol};

pub fn distance(a: &[Symbol], b: &[Symbol]) -> usize {
    edits_in(&align::diff(a, b))
}

pub fn edits_in(hunks: &[Hunk]) -> usize {
    hunks.iter().map(|it| it.old.len().max(it.new.len())).sum()
}

/// What became of the words in `old`, without the insertions at its two ends.
pub fn inner_image(hunks: &[Hunk], old: Range<usize>) -> Range<usize> {
    let end = map(hunks, old.end, false).end;
    map(hunks, old.start, true).start.min(end)..end
}

/// What became of the words in `old`, with the insertions at its two ends. Positions before the
/// first hunk are measured back from it, so the two sides need not count from the same origin.
pub fn outer_image(hunks: &[Hunk], old: Range<usize>) -> Range<usize> {
    map(hunks, old.start, false).start..map(hunks, old.end, true).end
}

/// The new place of a boundary between words. Inside a hunk it is all of that hunk's new side.
fn map(hunks: &[Hunk], at: usize, after_insertion: bool) -> Range<usize> {
    let is_passed = |hunk: &Hunk| hunk.old.end <= at && (after_insertion || hunk.old.start < at);
    let passed = hunks.partition_point(is_passed);
    let mapped = match (hunks[..passed].last(), hunks.get(passed)) {
        (_, Some(next)) if next.old.start < at => return next.new.clone(),
        (Some(last), _) => last.new.end + (at - last.old.end),
        (None, Some(next)) => next.new.start.saturating_sub(next.old.start - at),
        (None, None) => at,
    };
    mapped..mapped
}

/// The diff of two ranges, by word index in their documents, as a writer would have made it.
///
/// Where words repeat, an inserted or deleted run can stand in several places. It joins its
/// neighbour if it can reach it, and otherwise starts with a sentence.
pub fn natural_diff(old: (&Document, Range<usize>), new: (&Document, Range<usize>)) -> Vec<Hunk> {
    let (old_words, new_words) = (old.1, new.1);
    let raw = align::diff(
        &old.0.symbols()[old_words.clone()],
        &new.0.symbols()[new_words.clone()],
    );
    let shift = |range: &Range<usize>, by: usize| range.start + by..range.end + by;
    let mut hunks: Vec<Hunk> = Vec::new();
    for (index, hunk) in raw.iter().enumerate() {
        let mut hunk = Hunk {
            old: shift(&hunk.old, old_words.start),
            new: shift(&hunk.new, new_words.start),
        };
        let floor = hunks.last().map_or(old_words.start, |last| last.old.end);
        let next = raw
            .get(index + 1)
            .map(|next| next.old.start + old_words.start);
        if hunk.old.is_empty() || hunk.new.is_empty() {
            let (document, run) = if hunk.old.is_empty() {
                (new.0, hunk.new.clone())
            } else {
                (old.0, hunk.old.clone())
            };
            let symbols = document.symbols();
            let (room_left, room_right) = (
                hunk.old.start - floor,
                next.unwrap_or(old_words.end) - hunk.old.end,
            );
            let left = (1..=room_left)
                .take_while(|by| symbols[run.start - by] == symbols[run.end - by])
                .count();
            let right = (0..room_right)
                .take_while(|by| symbols[run.start + by] == symbols[run.end + by])
                .count();
            let start = if left == room_left && !hunks.is_empty() {
                run.start - left
            } else if right == room_right && next.is_some() {
                run.start + right
            } else {
                (run.start - left..=run.start + right)
                    .find(|&start| document.starts_sentence(start))
                    .unwrap_or(run.start)
            };
            let slide = |range: &Range<usize>| {
                range.start + start - run.start..range.end + start - run.start
            };
            hunk = Hunk {
                old: slide(&hunk.old),
                new: slide(&hunk.new),
            };
        }
        match hunks.last_mut() {
            Some(last) if last.old.end == hunk.old.start => {
                (last.old.end, last.new.end) = (hunk.old.end, hunk.new.end);
            }
            _ => hunks.push(hunk),
        }
    }
    hunks
}
