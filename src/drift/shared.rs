//! Aligns an edited passage with a copy, both as they were before the edit, to see what they shared.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashSet;

use super::edit::Edit;
use super::hunks::inner_image;
use super::sentences::{hull, overlap};
use super::tuning::{CONTEXT_PASSAGES, LONGEST_DETOUR, PHRASE, WIDEST_SHIFT};
use crate::align::{self, Hunk};
use crate::clones::{File, Rules, budget};
use crate::text::{Document, NodeKind, Role};

/// A word of the edited text, and the word that answers to it in a copy. Both are in the base version.
#[derive(Clone, Copy)]
pub struct Anchor<'a> {
    pub here: usize,
    pub file: &'a Arc<File>,
    pub there: usize,
}

/// Which words make two texts copies. Others, such as code, count only inside text that is shared.
pub struct Scale<'a> {
    pub rules: &'a Rules,
    /// True for an edit in a table of bare values, which discovery leaves out.
    pub counts_values: bool,
    /// The [`Self::window`] of the edit. Each of its copies is compared with that.
    pub around: Range<usize>,
}

pub struct Alignment<'a> {
    pub ours: &'a Document,
    pub theirs: &'a Document,
    /// From word indices of ours to those of theirs. The first and last are empty, and mark the ends.
    pub differences: Vec<Hunk>,
    scale: &'a Scale<'a>,
    /// How far apart the two are, if they are in one file. What they share cannot be longer.
    distance: usize,
}

/// The text around a change that is a copy at some similarity.
pub struct Stretch {
    pub words: Range<usize>,
    /// How many words that count it has in all, and how many are shared before and after the change.
    pub length: usize,
    pub before: usize,
    pub after: usize,
}

impl<'a> Scale<'a> {
    pub fn new(rules: &'a Rules, edit: &Edit) -> Self {
        let (document, word) = (&edit.base().document, edit.changes[0].old.start);
        let is_value = |word: usize| {
            (document.block_at(word)).is_some_and(|block| block.role == Role::Noise)
                && document
                    .structure()
                    .enclosing(word, NodeKind::Row)
                    .is_some()
        };
        let scale = Self {
            rules,
            counts_values: is_value(word) || is_value(word.saturating_sub(1)),
            around: 0..0,
        };
        Self {
            around: scale.window(document, &edit.sentences()),
            ..scale
        }
    }

    pub fn counts(&self, document: &Document, word: usize) -> bool {
        document.block_at(word).is_some_and(|block| {
            self.rules.reading().takes(block.role)
                || (block.role == Role::Noise
                    && (self.counts_values || document.is_description(word)))
        })
    }

    /// How many of `words` count, in the units of `min-words`.
    pub fn weigh(&self, document: &Document, words: Range<usize>) -> usize {
        self.half_words(document, words) / 2
    }

    /// `words`, with enough text on each side to tell whether they lie in a copied passage.
    pub fn window(&self, document: &Document, words: &Range<usize>) -> Range<usize> {
        let context = CONTEXT_PASSAGES * self.rules.min_words;
        let reach = |indices: &mut dyn Iterator<Item = usize>| {
            let mut halves = 0;
            let near = indices.take(2 * context + LONGEST_DETOUR);
            near.take_while(|&word| {
                halves += self.half_words(document, word..word + 1);
                halves <= 2 * context
            })
            .count()
        };
        let start = words.start - reach(&mut (0..words.start).rev());
        start..words.end + reach(&mut (words.end..document.symbols().len()))
    }

    /// The words around the edit which the corpus would index, or which describe the page.
    pub fn prose_around(&self, document: &Document) -> Vec<usize> {
        let is_indexed = |&word: &usize| {
            (document.block_at(word)).is_some_and(|block| self.rules.reading().takes(block.role))
                || document.is_description(word)
        };
        self.around.clone().filter(is_indexed).collect()
    }

    fn half_words(&self, document: &Document, words: Range<usize>) -> usize {
        let counted = words.filter(|&word| self.counts(document, word));
        counted.map(|word| document.half_words(word)).sum()
    }
}

impl<'a> Alignment<'a> {
    /// Each side of the anchor is aligned by itself, so that unrelated text cannot pull it apart.
    pub fn new(
        base: &'a File,
        sentences: &Range<usize>,
        anchor: Anchor<'a>,
        scale: &'a Scale,
    ) -> Self {
        let (ours, theirs) = (&base.document, &anchor.file.document);
        let Anchor { here, there, .. } = anchor;
        let window = worth_aligning(ours, sentences, anchor, scale);
        // The copy may have a few more words, which matters where our file ends.
        let start = there.saturating_sub(here - window.start + WIDEST_SHIFT);
        let end = (there + (window.end - here) + WIDEST_SHIFT).min(theirs.symbols().len());
        let mark = |old: usize, new: usize| Hunk {
            old: old..old,
            new: new..new,
        };
        let mut differences = vec![mark(window.start, start)];
        let mut diff_side = |old: Range<usize>, new: Range<usize>, is_left: bool| {
            let [mut a, mut b] = [(ours, &old), (theirs, &new)]
                .map(|(document, words)| document.symbols()[words.clone()].to_vec());
            // Ties go to the words that come first, which must be those beside the anchor.
            if is_left {
                a.reverse();
                b.reverse();
            }
            let place = |part: Range<usize>, side: &Range<usize>| match is_left {
                true => side.end - part.end..side.end - part.start,
                false => side.start + part.start..side.start + part.end,
            };
            differences.extend(align::diff(&a, &b).into_iter().map(|hunk| Hunk {
                old: place(hunk.old, &old),
                new: place(hunk.new, &new),
            }));
        };
        diff_side(window.start..here, start..there, true);
        diff_side(here..window.end, there..end, false);
        differences.push(mark(window.end, end));
        differences
            .sort_by_key(|hunk| (hunk.old.start, hunk.old.end, hunk.new.start, hunk.new.end));
        Self {
            ours,
            theirs,
            differences,
            scale,
            distance: match base.path == anchor.file.path {
                true => here.abs_diff(there),
                false => usize::MAX,
            },
        }
    }

    /// The copy's words for ours, without those that only it has at their ends.
    pub fn inner(&self, words: Range<usize>) -> Range<usize> {
        inner_image(&self.differences, words)
    }

    /// The copy's words from the first of our `words` that it has to the last. A difference at either
    /// end may run on through the text beside them, which is no part of them.
    pub fn common(&self, words: &Range<usize>) -> Range<usize> {
        let runs = self.runs().filter(|run| overlap(run, words) > 0);
        let all = runs.reduce(|a, b| hull(&a, &b)).unwrap_or(words.clone());
        self.inner(all.start.max(words.start)..all.end.min(words.end))
    }

    /// The copy's word for one of ours, if it is the same.
    pub fn partner(&self, word: usize) -> Option<usize> {
        (self.matched(&(word..word + 1)) == 1).then(|| self.inner(word..word + 1).start)
    }

    /// The part of our `words` that was compared.
    pub fn aligned(&self, words: &Range<usize>) -> Range<usize> {
        let (first, last) = (
            &self.differences[0],
            &self.differences[self.differences.len() - 1],
        );
        words.start.max(first.old.start)..words.end.min(last.old.end)
    }

    /// How many of our `words` the copy has.
    pub fn matched(&self, words: &Range<usize>) -> usize {
        self.runs().map(|run| overlap(&run, words)).sum()
    }

    /// Of the stretches around `spot` that are within the budget, the one that shares most. One of
    /// `min-words` comes before any shorter one.
    pub fn stretch(&self, spot: &Range<usize>, similarity: u8) -> Stretch {
        let (left, right) = (self.reaches(spot, true), self.reaches(spot, false));
        let inside = self.differences.iter().filter(|hunk| is_inside(hunk, spot));
        let edits: usize = inside.map(|hunk| self.cost(hunk)).sum();
        let own = self.scale.weigh(self.ours, spot.clone());
        let min_words = self.scale.rules.min_words;
        let pairs = (left.iter()).flat_map(|left| right.iter().map(move |right| (left, right)));
        let rated = pairs.filter_map(|(left, right)| {
            let edits = edits + left.edits + right.edits;
            let (before, after) = (left.shared / 2, right.shared / 2);
            let length = own + before + after + left.edits + right.edits;
            let words = left.edge..right.edge;
            let is_copy =
                edits <= budget::max_edits(length, similarity) && words.len() <= self.distance;
            let rating = (length >= min_words, length.saturating_sub(3 * edits));
            is_copy.then_some((
                rating,
                Stretch {
                    words,
                    length,
                    before,
                    after,
                },
            ))
        });
        rated.max_by_key(|(rating, _)| *rating).map_or(
            Stretch {
                words: spot.clone(),
                length: 0,
                before: 0,
                after: 0,
            },
            |(_, stretch)| stretch,
        )
    }

    /// The runs of our words that the copy has.
    pub fn runs(&self) -> impl DoubleEndedIterator<Item = Range<usize>> {
        (self.differences.windows(2)).map(|pair| pair[0].old.end..pair[1].old.start)
    }

    /// The ways to go on from one end of `spot`: not at all, or to the far end of each shared run.
    fn reaches(&self, spot: &Range<usize>, is_left: bool) -> Vec<Reach> {
        let (edge, side) = match is_left {
            true => (spot.start, 0..spot.start),
            false => (spot.end, spot.end..usize::MAX),
        };
        let mut pairs: Vec<_> = self.differences.windows(2).collect();
        if is_left {
            pairs.reverse();
        }
        let mut reach = Reach {
            edge,
            shared: 0,
            edits: 0,
        };
        let mut reaches = vec![reach];
        for pair in pairs {
            let run = pair[0].old.end.max(side.start)..pair[1].old.start.min(side.end);
            let passed = &pair[usize::from(is_left)];
            if side.start <= passed.old.start && passed.old.end <= side.end {
                reach.edits += self.cost(passed);
            }
            if !run.is_empty() {
                reach.edge = if is_left { run.start } else { run.end };
                reach.shared += self.scale.half_words(self.ours, run);
                reaches.push(reach);
            }
        }
        reaches
    }

    fn cost(&self, hunk: &Hunk) -> usize {
        let halves = (self.scale.half_words(self.ours, hunk.old.clone()))
            .max(self.scale.half_words(self.theirs, hunk.new.clone()));
        halves.div_ceil(2)
    }
}

/// The window around `sentences`, without far ends of which the copy has nothing. Long code examples
/// widen it, and aligning two that are unrelated would cost more than all else.
fn worth_aligning(
    ours: &Document,
    sentences: &Range<usize>,
    anchor: Anchor,
    scale: &Scale,
) -> Range<usize> {
    let (window, context) = (
        scale.around.clone(),
        CONTEXT_PASSAGES * scale.rules.min_words,
    );
    let near = hull(sentences, &(anchor.here..anchor.here + 1));
    let near =
        near.start.saturating_sub(context).max(window.start)..window.end.min(near.end + context);
    if near == window {
        return window;
    }
    let theirs = anchor.file.document.symbols();
    let around =
        anchor.there.saturating_sub(window.len())..theirs.len().min(anchor.there + window.len());
    let phrases: HashSet<_> = theirs[around].windows(PHRASE).collect();
    let reach = |edge: usize, words: &mut dyn Iterator<Item = usize>| {
        let mut last = edge;
        for word in words {
            let phrase = ours.symbols().get(word..word + PHRASE);
            if phrase.is_some_and(|phrase| phrases.contains(phrase)) {
                last = word;
            } else if word.abs_diff(last) > context {
                break;
            }
        }
        last
    };
    let start = reach(anchor.here, &mut (window.start..anchor.here).rev());
    let end = reach(anchor.here, &mut (anchor.here..window.end)) + PHRASE;
    let shared =
        start.saturating_sub(WIDEST_SHIFT).max(window.start)..window.end.min(end + WIDEST_SHIFT);
    hull(&near, &shared)
}

#[derive(Clone, Copy)]
struct Reach {
    edge: usize,
    /// In half words.
    shared: usize,
    edits: usize,
}

/// Whether a difference takes some of `words`, or puts others between them.
fn is_inside(hunk: &Hunk, words: &Range<usize>) -> bool {
    hunk.old.start < words.end && words.start < hunk.old.end
}
