//! The blocks that have the same words in both versions. They are nearly all, so they are kept as runs.

use std::ops::Range;

use super::sentences::hull;
use crate::text::{Document, Inline, WordRange};

/// In the order of both versions.
#[derive(Default)]
pub struct Unchanged(Vec<Run>);

/// By word index.
struct Run {
    old: usize,
    new: usize,
    len: usize,
}

impl Unchanged {
    pub fn push(&mut self, old: Range<usize>, new: usize) {
        match self.0.last_mut() {
            Some(last) if (last.old + last.len, last.new + last.len) == (old.start, new) => {
                last.len += old.len()
            }
            _ if old.is_empty() => {}
            _ => self.0.push(Run {
                old: old.start,
                new,
                len: old.len(),
            }),
        }
    }

    pub fn successor(&self, word: usize) -> Option<usize> {
        let run = self.0[..self.0.partition_point(|run| run.old <= word)].last()?;
        (word - run.old < run.len).then(|| run.new + (word - run.old))
    }

    pub fn origin(&self, word: usize) -> Option<usize> {
        let run = self.0[..self.0.partition_point(|run| run.new <= word)].last()?;
        (word - run.new < run.len).then(|| run.old + (word - run.new))
    }

    /// The old words around the links, code and formulae that may have changed all the same.
    pub fn with_other_inlines(&self, base: &Document, current: &Document) -> Vec<Range<usize>> {
        let differing = |run: &Run| {
            let (olds, news) = (
                inlines(base, run.old, run.len),
                inlines(current, run.new, run.len),
            );
            let is_same = |(old, new): &(&Inline, &Inline)| {
                let [ours, theirs] = [(base, old, run.old), (current, new, run.new)].map(
                    |(document, inline, start)| {
                        let target = inline.target.as_ref().map(|it| &it.text);
                        (
                            inline.words.indices().start.wrapping_sub(start),
                            target,
                            &document.source()[inline.span.bytes()],
                        )
                    },
                );
                ours == theirs
            };
            let head = olds.iter().zip(news).take_while(is_same).count();
            let tail = (olds[head..].iter().rev().zip(news[head..].iter().rev()))
                .take_while(is_same)
                .count();
            let was = |word: usize| (word + run.old).saturating_sub(run.new);
            let gone = (olds[head..olds.len() - tail].iter()).map(|it| it.words.indices());
            let come = (news[head..news.len() - tail].iter()).map(|it| it.words.indices());
            let words = gone.chain(come.map(|words| was(words.start)..was(words.end)));
            // One that shows no words may belong to the block on either side.
            let Range { start, end } = words.reduce(|a, b| hull(&a, &b))?;
            Some(start.saturating_sub(1).max(run.old)..(end + 1).min(run.old + run.len))
        };
        self.0.iter().filter_map(differing).collect()
    }
}

fn inlines(document: &Document, first: usize, len: usize) -> &[Inline] {
    let structure = document.structure();
    let ends = [first, first + len - 1]
        .into_iter()
        .filter_map(|word| structure.block_at(word));
    let span = document.span(WordRange::new(first..first + len));
    structure.inlines_in(ends.fold(span, |span, block| span.hull(block.span)))
}
