//! Edits that left copies behind, and carrying them over.
//!
//! Three texts take part: a passage before the edit, the same passage after it, and a copy as it is
//! now. The copy is left behind if it still has words that the edit changed. Copies are looked up
//! from the old passage, so it does not matter how far the edit took the new one.

mod carry;
mod gaps;
mod hunks;
mod markup;
mod pairing;
mod proofread;
mod revisions;
#[cfg(test)]
mod tests;
mod three_way;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::discovery::Outsider;
use super::{Corpus, File, Group, Occurrence, Place, Reading};
use crate::text::{Span, Symbol, WordRange};
pub use pairing::pair_up;
use revisions::Revision;
use three_way::{Lag, Step};

/// An edited passage, and the copies that did not get the edit.
#[derive(Clone, Debug)]
pub struct LeftBehind {
    /// In the base version.
    pub before: Place,
    /// In the current version.
    pub edited: Place,
    /// By path and position. There is at least one.
    pub copies: Vec<Straggler>,
}

/// A copy that still has the old words.
#[derive(Clone, Debug)]
pub struct Straggler {
    /// Measured from the edited passage.
    pub occurrence: Occurrence,
    steps: Vec<Step>,
    has_conflict: bool,
}

/// New text for a span of a copy's source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Replacement {
    pub span: Span,
    pub text: String,
}

/// Why an edit cannot safely be carried to a copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("it has its own wording where the edit goes")]
    Conflict,
    #[error("the markup around the edit does not carry over")]
    Markup,
    #[error("the edit adds, removes or crosses a paragraph, list item or cell")]
    Structure,
}

/// The edits from `base` to `current` that left copies in `corpus` behind, by position. `corpus`
/// holds the current versions of the files.
pub fn left_behind(base: &Arc<File>, current: &Arc<File>, corpus: &Corpus) -> Vec<LeftBehind> {
    let revisions = revisions::between(&base.document, &current.document, corpus.rules().min_words);
    if revisions.is_empty() {
        return Vec::new();
    }
    let mut earlier = Outsider::new(base, corpus);
    let mut found: Vec<_> = (revisions.iter())
        .filter_map(|revision| {
            let edit = Edit {
                base,
                current,
                revision,
                reading: corpus.rules().reading(),
            };
            edit.left_behind(&mut earlier)
        })
        .collect();
    found.sort_by_key(|left| left.edited.words);
    found
}

impl LeftBehind {
    /// Names this edit by its words before and after, so that it can be accepted. Moves, re-wrapping
    /// and edits elsewhere keep the key. A further edit of the passage changes it.
    pub fn key(&self) -> String {
        let digest = |place: &Place| {
            let copies = vec![Occurrence::first(place.clone())];
            Group { copies }.id().chars().take(8).collect::<String>()
        };
        format!("{}-{}", digest(&self.before), digest(&self.edited))
    }

    /// The replacements, in order and apart, that make the same edit in one of [`Self::copies`].
    pub fn carry(&self, copy: &Straggler) -> Result<Vec<Replacement>, Refusal> {
        if copy.has_conflict {
            return Err(Refusal::Conflict);
        }
        let texts = carry::Texts {
            old: &self.before.file.document,
            new: &self.edited.file.document,
            copy: &copy.occurrence.place.file.document,
        };
        texts.carry(&copy.steps)
    }
}

/// One revision of one file.
#[derive(Clone, Copy)]
struct Edit<'a> {
    base: &'a Arc<File>,
    current: &'a Arc<File>,
    revision: &'a Revision,
    reading: Reading,
}

/// Some words of the base version, and a copy of them.
struct Sighting {
    old: WordRange,
    copy: Place,
}

impl Edit<'_> {
    fn left_behind(&self, earlier: &mut Outsider) -> Option<LeftBehind> {
        let lags: Vec<Lag> = (self.sightings(earlier).iter())
            .filter_map(|sighting| three_way::compare(self, sighting))
            .collect();
        let old = lags.iter().map(|lag| lag.old).reduce(hull)?;
        let new = WordRange::new(hunks::outer_image(&self.revision.hunks, old.indices()));
        let before = Place {
            file: self.base.clone(),
            words: or_block_beside(old, self.base)?,
        };
        let edited = Place {
            file: self.current.clone(),
            words: or_block_beside(new, self.current)?,
        };
        let pattern = self.symbols(&edited);
        let straggler = |lag: Lag| {
            let edits = hunks::distance(&pattern, &self.symbols(&lag.copy));
            let similarity = 100 * pattern.len().saturating_sub(edits) / pattern.len().max(1);
            Straggler {
                occurrence: Occurrence {
                    place: lag.copy,
                    edits,
                    similarity: similarity as u8,
                },
                steps: lag.steps,
                has_conflict: lag.has_conflict,
            }
        };
        let copies = lags.into_iter().map(straggler).collect();
        Some(LeftBehind {
            before,
            edited,
            copies,
        })
    }

    /// The copies of the passages that the revision touches. Passages overlap, so one copy is
    /// usually seen several times, and those sightings are joined.
    fn sightings(&self, earlier: &mut Outsider) -> Vec<Sighting> {
        let total = self.base.document.symbols().len();
        let passages: BTreeSet<_> = (self.revision.hunks.iter())
            .flat_map(|hunk| {
                // An insertion touches the words on both sides of it.
                let reach = usize::from(hunk.old.is_empty());
                let words = hunk.old.start.saturating_sub(reach)..total.min(hunk.old.end + reach);
                earlier.passages(WordRange::new(words))
            })
            .filter(|&passage| !self.revision.deletes(passage))
            .collect();
        let mut sightings = Vec::new();
        for old in passages {
            let copies = earlier.copies_of(old).into_iter();
            let others = copies
                .map(|copy| copy.place)
                .filter(|copy| !self.is_itself(copy) && !self.is_up_to_date(copy));
            sightings.extend(others.map(|copy| Sighting { old, copy }));
        }
        sightings.sort_by(|a, b| {
            (a.copy.file.sort_key(), a.copy.words).cmp(&(b.copy.file.sort_key(), b.copy.words))
        });
        sightings.dedup_by(|next, kept| kept.absorb(next));
        sightings
    }

    fn is_itself(&self, copy: &Place) -> bool {
        copy.file.path == self.current.path && copy.words.overlaps(self.revision.new)
    }

    /// Whether `copy` lies mostly in a block that has the very words of the edited one. This is the
    /// usual case once all copies are mended, and it needs no alignment.
    fn is_up_to_date(&self, copy: &Place) -> bool {
        let document = &copy.file.document;
        let middle = copy.words.start as usize + copy.words.len() / 2;
        let edited = &self.current.document.symbols()[self.revision.new.indices()];
        2 * edited.len() > copy.words.len()
            && gaps::block_at(document, middle)
                .is_some_and(|block| document.symbols()[block.words.indices()] == *edited)
    }

    fn symbols(&self, place: &Place) -> Vec<Symbol> {
        let symbols = place.file.document.symbols();
        (place
            .indices(self.reading)
            .into_iter()
            .map(|index| symbols[index]))
        .collect()
    }
}

impl Sighting {
    /// Takes in `next` if it is of the same copy, and tells whether it was.
    fn absorb(&mut self, next: &Self) -> bool {
        let (ours, theirs) = (self.copy.words, next.copy.words);
        if !Arc::ptr_eq(&self.copy.file, &next.copy.file) || !ours.overlaps(theirs) {
            return false;
        }
        // Text that repeats itself can match at a shift, and such matches would chain without end.
        let shift = |old: WordRange, copy: WordRange| i64::from(copy.end) - i64::from(old.end);
        let drift = shift(self.old, ours).abs_diff(shift(next.old, theirs));
        if drift as usize * 2 <= self.old.len().max(next.old.len()) {
            self.old = hull(self.old, next.old);
            self.copy.words = hull(ours, theirs);
        }
        true
    }
}

fn hull(a: WordRange, b: WordRange) -> WordRange {
    WordRange {
        start: a.start.min(b.start),
        end: a.end.max(b.end),
    }
}

/// A list item that was added or removed has no words on one side. Its neighbour stands in for it.
fn or_block_beside(words: WordRange, file: &File) -> Option<WordRange> {
    if !words.is_empty() {
        return Some(words);
    }
    let neighbour = words.start.saturating_sub(1) as usize;
    gaps::block_at(&file.document, neighbour).map(|block| block.words)
}
