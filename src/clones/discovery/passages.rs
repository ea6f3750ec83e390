//! What discovery looks for: paragraphs, and the shortest runs of sentences, that are long enough.

use std::cmp::Reverse;
use std::ops::Range;

use super::prose::{Prose, Run};

/// The passages that start within `starts`, by position, and the longer first.
pub fn starting_in(prose: &Prose, starts: Range<usize>, min_words: usize) -> Vec<Range<usize>> {
    let mut passages = Vec::new();
    for &run in prose.runs(starts.clone()) {
        let sentences = Sentences::of(prose, run, starts.clone(), 2 * min_words);
        sentences.add_passages(starts.end, 2 * min_words, &mut passages);
    }
    passages.sort_by_key(|passage| (passage.start, Reverse(passage.end)));
    passages.dedup();
    passages
}

/// Whether `offsets` holds at least `min_words` words, as passages count them.
pub fn is_long_enough(prose: &Prose, offsets: Range<usize>, min_words: usize) -> bool {
    let mut halves = 0;
    prose.runs(offsets.clone()).iter().any(|run| {
        (offsets.start.max(run.offsets().start)..offsets.end.min(run.offsets().end)).any(|offset| {
            halves += prose.document().half_words(run.index(offset));
            halves >= 2 * min_words
        })
    })
}

/// The places in one run where a sentence starts, and then where the last of them ends.
struct Sentences(Vec<Break>);

struct Break {
    offset: usize,
    /// The half words between the first break and this one.
    halves: usize,
    starts_block: bool,
}

impl Sentences {
    /// Reads on past `starts` only as far as a passage that starts within it can reach.
    fn of(prose: &Prose, run: Run, starts: Range<usize>, min_halves: usize) -> Self {
        let (document, offsets) = (prose.document(), run.offsets());
        let first = starts.start.max(offsets.start);
        let blocks = document.blocks();
        let mut next_block =
            blocks.partition_point(|block| (block.words.start as usize) < run.index(first));
        let (mut breaks, mut halves, mut halves_past_starts) = (Vec::new(), 0, 0);
        let mut in_wanted_block = false;
        for offset in first..offsets.end {
            let index = run.index(offset);
            if document.starts_sentence(index) || offset == offsets.start {
                let at_block = blocks
                    .get(next_block)
                    .is_some_and(|block| block.words.start as usize == index);
                next_block += usize::from(at_block);
                let starts_block = at_block || offset == offsets.start;
                if starts_block {
                    in_wanted_block = offset < starts.end;
                }
                breaks.push(Break {
                    offset,
                    halves,
                    starts_block,
                });
                if halves_past_starts >= min_halves && !in_wanted_block {
                    return Self(breaks);
                }
            }
            let weight = document.half_words(index);
            halves += weight;
            if offset >= starts.end {
                if breaks.is_empty() {
                    return Self(breaks);
                }
                halves_past_starts += weight;
            }
        }
        breaks.push(Break {
            offset: offsets.end,
            halves,
            starts_block: true,
        });
        Self(breaks)
    }

    fn add_passages(
        &self,
        starts_before: usize,
        min_halves: usize,
        passages: &mut Vec<Range<usize>>,
    ) {
        for (number, start) in self
            .0
            .iter()
            .enumerate()
            .take_while(|(_, start)| start.offset < starts_before)
        {
            let later = || self.0[number + 1..].iter();
            let is_enough = |end: &&Break| end.halves - start.halves >= min_halves;
            let paragraph_end = start
                .starts_block
                .then(|| later().find(|end| end.starts_block));
            let ends = [
                paragraph_end.flatten().filter(is_enough),
                later().find(is_enough),
            ];
            passages.extend(
                ends.into_iter()
                    .flatten()
                    .map(|end| start.offset..end.offset),
            );
        }
    }
}
