//! Growing a passage into the stretch that a writer would call the copied text.
//!
//! A stretch is made of whole sentences. Among those around the passage, the best shares the most with
//! the passage's copies: each copy that stays within budget counts its words, less a price for each
//! edit. So a page is joined across its edits, a notice does not swallow what follows it in one file,
//! and an unrelated heading is left off.

use std::ops::Range;

use super::answer::Passage;
use super::breaks::{self, Break, Breaks};
use super::corpus::{Corpus, TextId};
use super::passages;
use super::probe::Hit;
use super::prose::Prose;
use super::trail::{Side, Trail};
use crate::clones::budget;

/// This many copies, spread from the closest to the furthest, speak for all.
const COPIES_FOLLOWED: usize = 8;
/// How far a stretch reaches to each side of its passage. Longer copies are reported in parts.
const LONGEST_REACH: usize = 200_000;

/// The stretch around `passage` and `within` some offsets. It holds more than half of the passage, and
/// is long enough to be one. `copies` are the passage's.
pub fn grow(
    corpus: &Corpus,
    passage: &Passage,
    copies: &[Hit],
    within: Range<usize>,
) -> Range<usize> {
    let Passage {
        text: home,
        offsets: passage,
    } = passage.clone();
    let prose = corpus.text(home);
    let bounds = bounds(prose, home, &passage, copies);
    let bounds = bounds.start.max(within.start)..bounds.end.min(within.end);
    let ours = Side {
        symbols: &prose.symbols,
        matched: passage.clone(),
        bounds: bounds.clone(),
    };
    let followed = copies.len().min(COPIES_FOLLOWED);
    let partners = (0..followed).map(|number| {
        let copy = copies[number * copies.len() / followed];
        let text = corpus.text(copy.text);
        let theirs = Side {
            symbols: &text.symbols,
            matched: copy.offsets(),
            bounds: text.section(copy.start as usize),
        };
        let distance = (copy.text == home).then(|| passage.start.abs_diff(copy.start as usize));
        Partner {
            trail: Trail::follow(&ours, &theirs),
            room: distance.map_or(usize::MAX, |distance| distance.max(passage.len())),
        }
    });
    let rules = corpus.rules();
    let scorer = Scorer {
        partners: partners.collect(),
        similarity: rules.similarity,
        min_words: rules.min_words,
    };
    let breaks = Breaks::around(prose, &passage, scorer.extent(&passage), &bounds);
    let is_allowed = |stretch: &Range<usize>| {
        let shared = passage.start.max(stretch.start)..passage.end.min(stretch.end);
        2 * shared.len() > passage.len()
            && (shared == passage
                || passages::is_long_enough(prose, stretch.clone(), rules.min_words))
    };

    // Moving one end changes the budget for the other, so each has two turns.
    let (mut start, mut end) = (breaks.at(passage.start), breaks.at(passage.end));
    let mut best = scorer.score(start, end);
    for (turn, moves_end) in [true, false, true, false].into_iter().enumerate() {
        let best_before = best;
        for &moved in breaks.all() {
            let (from, to) = if moves_end {
                (start, moved)
            } else {
                (moved, end)
            };
            if from.offset < to.offset {
                let score = scorer.score(from, to);
                if score > best && is_allowed(&(from.offset..to.offset)) {
                    (best, start, end) = (score, from, to);
                }
            }
        }
        if turn > 0 && best == best_before {
            break;
        }
    }
    scorer.complete_paragraphs(prose, start.offset..end.offset, &bounds)
}

/// A stretch stops at barriers, and at the next copy of its own passage: a sentence that is said
/// many times in a row is many copies of that sentence, not two copies of half of them.
fn bounds(prose: &Prose, home: TextId, passage: &Range<usize>, copies: &[Hit]) -> Range<usize> {
    let section = prose.section(passage.start);
    let mut bounds = section
        .start
        .max(passage.start.saturating_sub(LONGEST_REACH))
        ..section.end.min(passage.end + LONGEST_REACH);
    for copy in copies
        .iter()
        .filter(|copy| copy.text == home)
        .map(Hit::offsets)
    {
        if copy.end <= passage.start {
            bounds.start = bounds.start.max(copy.end);
        } else {
            bounds.end = bounds.end.min(copy.start);
        }
    }
    bounds
}

struct Partner {
    trail: Trail,
    /// The longest stretch that does not run into this copy.
    room: usize,
}

struct Scorer {
    partners: Vec<Partner>,
    similarity: u8,
    min_words: usize,
}

impl Scorer {
    /// The passage and all that any copy shares around it.
    fn extent(&self, passage: &Range<usize>) -> Range<usize> {
        let extents = self
            .partners
            .iter()
            .filter_map(|partner| partner.trail.extent());
        extents.fold(passage.clone(), |all, one| {
            all.start.min(one.start)..all.end.max(one.end)
        })
    }

    /// The worth of `stretch` against each copy that is within its budget.
    fn worths(&self, stretch: &Range<usize>) -> impl Iterator<Item = isize> {
        let max_edits = budget::max_edits(stretch.len(), self.similarity);
        let with_room = self
            .partners
            .iter()
            .filter(|partner| stretch.len() <= partner.room);
        let fits = with_room.map(|partner| partner.trail.fit(stretch));
        fits.filter(move |fit| fit.edits <= max_edits)
            .map(|fit| fit.worth)
    }

    fn score(&self, start: Break, end: Break) -> isize {
        let awkwardness = breaks::awkwardness(start, end, self.min_words) as isize;
        let stretch = start.offset..end.offset;
        let worths = self.worths(&stretch);
        // However awkward, a stretch with a copy beats one without.
        worths.map(|worth| (worth - awkwardness).max(1)).sum()
    }

    /// A paragraph that is a copy as a whole is never cut, even if its edits crowd into one sentence.
    fn complete_paragraphs(
        &self,
        prose: &Prose,
        mut stretch: Range<usize>,
        bounds: &Range<usize>,
    ) -> Range<usize> {
        let holding = |range: &Range<usize>| self.worths(range).count();
        for (block, _) in [prose.block(stretch.start), prose.block(stretch.end - 1)] {
            let wider = stretch.start.min(block.start)..stretch.end.max(block.end);
            let fits = bounds.start <= wider.start && wider.end <= bounds.end;
            if fits
                && 2 * holding(&block) > holding(&stretch)
                && holding(&wider) >= holding(&stretch)
            {
                stretch = wider;
            }
        }
        stretch
    }
}
