//! Following a copy outwards from a match, for as long as the two texts go on alike.
//!
//! This is a quick, greedy alignment. It only guides where a stretch ends: its edits are an upper
//! bound, and every stretch is then searched exactly.

use std::ops::Range;

use crate::align::{self, Symbol};

/// The runs of words that our text shares with one copy, in order.
pub struct Trail(Vec<Agreement>);

/// How well some of our words fit the copy.
#[derive(Clone, Copy, Default)]
pub struct Fit {
    /// At least the true edits.
    pub edits: usize,
    /// The shared words less the edits. A wide gap between shared words counts for less than its
    /// edits, as it is one decision of a writer: a paragraph added, dropped or rewritten.
    pub worth: isize,
}

#[derive(Clone, Copy)]
struct Agreement {
    /// The offset in our text.
    start: usize,
    length: usize,
    /// The fit from the first agreement up to this one.
    before: Fit,
}

/// One of the two texts: the match in it, and how far from there the trail may lead.
pub struct Side<'a> {
    pub symbols: &'a [Symbol],
    pub matched: Range<usize>,
    pub bounds: Range<usize>,
}

/// Over a gap of up to this many words, two words in common are enough to go on.
const NEAR: usize = 8;
/// Over a longer gap it takes this many.
const FAR_AGREEMENT: usize = 4;
/// The trail always looks this far for the next agreement, and further as it grows.
const LEAST_REACH: usize = 32;
const GREATEST_REACH: usize = 4096;
/// Beyond about this many words, a gap counts only a quarter.
const WIDE_GAP: usize = 16;
/// An exact search costs the square of its edits, so a stretch with more is reported in parts.
const MOST_EDITS: usize = 2500;

impl Trail {
    pub fn follow(ours: &Side, theirs: &Side) -> Self {
        // Each run is where it starts in our text, where in theirs, and its length.
        let (our_end, their_end) = (ours.matched.end, theirs.matched.end);
        let ahead = walk(
            &Ray::<false>(&ours.symbols[our_end..ours.bounds.end]),
            &Ray(&theirs.symbols[their_end..theirs.bounds.end]),
            ours.matched.len(),
        );
        let credit = ours.matched.len() + ahead.iter().map(|run| run.2).sum::<usize>();
        let (our_start, their_start) = (ours.matched.start, theirs.matched.start);
        let behind = walk(
            &Ray::<true>(&ours.symbols[ours.bounds.start..our_start]),
            &Ray(&theirs.symbols[theirs.bounds.start..their_start]),
            credit,
        );

        let mut runs: Vec<_> = behind
            .iter()
            .rev()
            .map(|&(a, b, length)| (our_start - a - length, their_start - b - length, length))
            .collect();
        let (mut a, mut b) = (our_start, their_start);
        for hunk in align::diff(
            &ours.symbols[ours.matched.clone()],
            &theirs.symbols[theirs.matched.clone()],
        ) {
            runs.push((a, b, our_start + hunk.old.start - a));
            (a, b) = (our_start + hunk.old.end, their_start + hunk.new.end);
        }
        runs.push((a, b, our_end - a));
        runs.extend(
            ahead
                .iter()
                .map(|&(a, b, length)| (our_end + a, their_end + b, length)),
        );
        runs.retain(|run| run.2 > 0);

        let mut agreements = Vec::with_capacity(runs.len());
        let (mut fit, mut previous_ends) = (Fit::default(), None);
        for (start, their_start, length) in runs {
            if let Some((a, b)) = previous_ends {
                let gap = usize::max(start - a, their_start - b);
                fit.edits += gap;
                // Words added in the copy count in full. If they outweighed the words beyond them,
                // the best match would leave those out rather than bridge the gap.
                let added = usize::saturating_sub(their_start - b, start - a);
                fit.worth -= gap.min(WIDE_GAP + gap / 4).max(added) as isize;
            }
            agreements.push(Agreement {
                start,
                length,
                before: fit,
            });
            fit.worth += length as isize;
            previous_ends = Some((start + length, their_start + length));
        }
        Self(agreements)
    }

    /// From the first shared word to the last, in our text.
    pub fn extent(&self) -> Option<Range<usize>> {
        Some(self.0.first()?.start..self.0.last()?.end())
    }

    pub fn fit(&self, offsets: &Range<usize>) -> Fit {
        let first = self.0.partition_point(|run| run.end() <= offsets.start);
        let end = self.0.partition_point(|run| run.start < offsets.end);
        if first >= end {
            return Fit {
                edits: offsets.len(),
                worth: -(offsets.len() as isize),
            };
        }
        let (first, last) = (self.0[first], self.0[end - 1]);
        let unshared_ends =
            first.start.saturating_sub(offsets.start) + offsets.end.saturating_sub(last.end());
        let cut_off =
            offsets.start.saturating_sub(first.start) + last.end().saturating_sub(offsets.end);
        Fit {
            edits: last.before.edits - first.before.edits + unshared_ends,
            worth: last.before.worth + last.length as isize
                - first.before.worth
                - (unshared_ends + cut_off) as isize,
        }
    }
}

impl Agreement {
    fn end(self) -> usize {
        self.start + self.length
    }
}

/// Words in the order in which a walk meets them.
struct Ray<'a, const BACKWARD: bool>(&'a [Symbol]);

impl<const BACKWARD: bool> Ray<'_, BACKWARD> {
    /// `length` words from `step` on, in the order of the text.
    fn words(&self, step: usize, length: usize) -> Option<&[Symbol]> {
        let start = if BACKWARD {
            self.0.len().checked_sub(step + length)?
        } else {
            step
        };
        self.0.get(start..start + length)
    }

    fn word(&self, step: usize) -> Option<Symbol> {
        self.words(step, 1).map(|words| words[0])
    }

    fn agrees(&self, step: usize, other: &Self, other_step: usize, length: usize) -> bool {
        (0..length).all(|n| {
            self.word(step + n)
                .is_some_and(|word| other.word(other_step + n) == Some(word))
        })
    }
}

/// The shared runs, as steps along each ray and a length. `credit` is what the copy has shared so
/// far: shared words add to it, edits use it up, and it bounds how wide a gap is bridged.
fn walk<const BACKWARD: bool>(
    ours: &Ray<BACKWARD>,
    theirs: &Ray<BACKWARD>,
    mut credit: usize,
) -> Vec<(usize, usize, usize)> {
    let (mut runs, mut a, mut b, mut edits) = (Vec::new(), 0, 0, 0);
    loop {
        let length = (0..)
            .take_while(|n| ours.agrees(a + n, theirs, b + n, 1))
            .count();
        runs.push((a, b, length));
        (a, b, credit) = (a + length, b + length, credit + length);
        let reach = credit.clamp(LEAST_REACH, GREATEST_REACH);
        let gap = near_gap(ours, a, theirs, b).or_else(|| far_gap(ours, a, theirs, b, reach));
        let Some((our_gap, their_gap)) = gap else {
            return runs;
        };
        let cost = our_gap.max(their_gap);
        edits += cost;
        if cost > credit + NEAR || edits > MOST_EDITS {
            return runs;
        }
        (a, b, credit) = (a + our_gap, b + their_gap, credit.saturating_sub(cost));
    }
}

/// The narrowest gap after which two words agree, the most even first.
fn near_gap<const BACKWARD: bool>(
    ours: &Ray<BACKWARD>,
    a: usize,
    theirs: &Ray<BACKWARD>,
    b: usize,
) -> Option<(usize, usize)> {
    // A lone word counts where the texts end, as nothing more can agree there.
    let agrees = |&(x, y): &(usize, usize)| {
        let is_last = ours.word(a + x + 1).is_none() && theirs.word(b + y + 1).is_none();
        ours.agrees(a + x, theirs, b + y, if is_last { 1 } else { 2 })
    };
    (1..=NEAR).find_map(|wide| {
        (0..=wide)
            .rev()
            .flat_map(|narrow| [(wide, narrow), (narrow, wide)])
            .find(agrees)
    })
}

/// The narrowest gap within `reach` after which several words agree.
fn far_gap<const BACKWARD: bool>(
    ours: &Ray<BACKWARD>,
    a: usize,
    theirs: &Ray<BACKWARD>,
    b: usize,
    reach: usize,
) -> Option<(usize, usize)> {
    let gram = |ray: &Ray<BACKWARD>, step: usize| {
        let words = ray.words(step, FAR_AGREEMENT)?;
        Some(
            words
                .iter()
                .fold(0u32, |hash, word| hash.rotate_left(7) ^ word),
        )
    };
    // A bit for each gram met on either ray spares nearly every comparison.
    const BITS: usize = 1 << 13;
    let mut seen = [[0u64; BITS / 64]; 2];
    for wide in 0..reach {
        let grams = [gram(ours, a + wide), gram(theirs, b + wide)];
        if grams == [None, None] {
            break;
        }
        for (side, gram) in grams.into_iter().enumerate() {
            let Some(bit) = gram.map(|gram| gram as usize % BITS) else {
                continue;
            };
            seen[side][bit / 64] |= 1 << (bit % 64);
            if seen[1 - side][bit / 64] >> (bit % 64) & 1 == 1 {
                let mut gaps = (0..=wide).rev().map(|narrow| {
                    if side == 0 {
                        (wide, narrow)
                    } else {
                        (narrow, wide)
                    }
                });
                if let Some(gap) =
                    gaps.find(|&(x, y)| ours.agrees(a + x, theirs, b + y, FAR_AGREEMENT))
                {
                    return Some(gap);
                }
            }
        }
    }
    None
}
