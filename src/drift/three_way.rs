//! Decides, for each change of a revision, whether one copy still needs it.
//!
//! As in a merge, the revision's hunks are "ours", and the copy's own differences are "theirs".

use std::cmp::Ordering;
use std::ops::Range;

use super::boundaries::{is_block_edge, is_sentence_edge, whole_sentences};
use super::candidates::Candidate;
use super::edit::Edit;
use super::hunks::{distance, inner_image, outer_image};
use super::items::Item;
use crate::align::{self, Hunk};
use crate::clones::Place;
use crate::text::{Document, Symbol, WordRange};

/// How many words on each side of a change are looked at to see whether a copy has it.
const CONTEXT: usize = 24;

/// What a copy lacks of a revision.
pub struct Lag {
    /// The part of the revision's old words that the copy shares.
    pub old: WordRange,
    pub copy: Place,
    pub steps: Vec<Step>,
    pub has_conflict: bool,
}

/// One change, by word index in the three documents. The copy has the old words.
#[derive(Clone, Debug)]
pub struct Step {
    pub old: Range<usize>,
    pub new: Range<usize>,
    pub copy: Range<usize>,
}

enum Verdict {
    /// The copy has the change, or never had the words that it touches.
    Settled,
    Behind(Step),
    Conflict,
}

pub fn compare(edit: &Edit, candidate: &Candidate) -> Option<Lag> {
    let mut old = candidate.old.indices();
    let is_inside = |hunk: &&Hunk| {
        hunk.old.is_empty() || (hunk.old.start < old.end && old.start < hunk.old.end)
    };
    let ours: Vec<_> = edit
        .revision
        .hunks_at(old.clone())
        .iter()
        .filter(is_inside)
        .collect();
    old = old.start.min(ours.first()?.old.start)..old.end.max(ours.last()?.old.end);

    let comparison = Comparison::new(edit, old.clone(), &candidate.copy);
    let (mut steps, mut has_conflict) = (Vec::new(), false);
    for hunk in ours {
        match comparison.judge(hunk) {
            Verdict::Settled => {}
            Verdict::Behind(step) => steps.push(step),
            Verdict::Conflict => has_conflict = true,
        }
    }
    if steps.is_empty() && !has_conflict {
        return None;
    }
    let revised = edit.revision.old.indices();
    let shared = old.start.max(revised.start)..old.end.min(revised.end);
    let image = inner_image(&comparison.theirs, shared.clone());
    let words = if image.is_empty() {
        candidate.copy.words
    } else {
        WordRange::new(comparison.in_document(image))
    };
    let file = candidate.copy.file.clone();
    Some(Lag {
        old: WordRange::new(shared),
        copy: Place { file, words },
        steps,
        has_conflict,
    })
}

struct Comparison<'a> {
    edit: &'a Edit<'a>,
    old: Range<usize>,
    document: &'a Document,
    /// The index in `document` of each word of `copy`.
    indices: Vec<usize>,
    copy: Vec<Symbol>,
    /// From word indices of the base version to positions in `copy`. It opens with an empty hunk
    /// that ties the two together.
    theirs: Vec<Hunk>,
}

impl<'a> Comparison<'a> {
    fn new(edit: &'a Edit<'a>, old: Range<usize>, found: &'a Place) -> Self {
        let document = &found.file.document;
        // A match leaves out the words at its ends that differ, which may be those of the edit.
        let place = Place {
            file: found.file.clone(),
            words: whole_sentences(document, found.words),
        };
        let copy = edit.symbols(&place);
        let mut theirs = vec![Hunk {
            old: 0..0,
            new: 0..0,
        }];
        theirs.extend(align::diff(
            &edit.base.document.symbols()[old.clone()],
            &copy,
        ));
        for hunk in &mut theirs {
            hunk.old = hunk.old.start + old.start..hunk.old.end + old.start;
        }
        Self {
            edit,
            old,
            document,
            indices: place.indices(edit.rules.reading()),
            copy,
            theirs,
        }
    }

    fn judge(&self, ours: &Hunk) -> Verdict {
        let added = &self.edit.current.document.symbols()[ours.new.clone()];
        let target = inner_image(&self.theirs, ours.old.clone());
        let around = outer_image(&self.theirs, ours.old.clone());
        if self.quotes(ours, target.clone()) {
            return Verdict::Settled;
        } else if ours.old.is_empty() {
            if !around.is_empty() || !self.anchors(ours, target.start) {
                return Verdict::Settled;
            }
        } else {
            let shared = ours
                .old
                .clone()
                .filter(|&word| self.is_shared(word))
                .count();
            if shared == 0 {
                return Verdict::Settled;
            }
            if shared < ours.old.len() || target.len() != shared {
                let has_it = contains(&self.copy[around], added);
                return if has_it {
                    Verdict::Settled
                } else {
                    Verdict::Conflict
                };
            }
        }
        match self.effect(ours, target.clone()) {
            Ordering::Greater => Verdict::Settled,
            // The insertion is at the edge of words that the copy has otherwise, so it joins those.
            Ordering::Equal
                if ours.old.is_empty() && self.shared_around(ours.old.start) != [true; 2] =>
            {
                Verdict::Settled
            }
            Ordering::Equal => Verdict::Conflict,
            Ordering::Less => Verdict::Behind(Step {
                old: ours.old.clone(),
                new: ours.new.clone(),
                copy: self.in_document(target),
            }),
        }
    }

    /// Whether the new words and their neighbours stand near `target`, as they did not in the old
    /// text. This looks past the ends of the match, which a large edit can cut short.
    fn quotes(&self, ours: &Hunk, target: Range<usize>) -> bool {
        let revised = self.edit.revision.new.indices();
        let start = ours.new.start.saturating_sub(1).max(revised.start);
        let phrase =
            &self.edit.current.document.symbols()[start..revised.end.min(ours.new.end + 1)];
        let is_near = |symbols: &[Symbol], words: Range<usize>| {
            let start = words.start.saturating_sub(phrase.len());
            contains(
                &symbols[start..symbols.len().min(words.end + phrase.len())],
                phrase,
            )
        };
        is_near(self.document.symbols(), self.in_document(target))
            && !is_near(self.edit.base.document.symbols(), ours.old.clone())
    }

    /// How making the change at `target` alters the copy's distance from the edited text. Where
    /// words repeat, a copy that has the change can be aligned as if it had not, and this shows it.
    fn effect(&self, ours: &Hunk, target: Range<usize>) -> Ordering {
        let old = self.edit.base.document.symbols();
        let added = &self.edit.current.document.symbols()[ours.new.clone()];
        let start = ours.old.start.saturating_sub(CONTEXT).max(self.old.start);
        let end = (ours.old.end + CONTEXT).min(self.old.end);
        let edited = [&old[start..ours.old.start], added, &old[ours.old.end..end]].concat();
        let window = outer_image(&self.theirs, start..end);
        let (before, after) = (window.start..target.start, target.end..window.end);
        let changed = [&self.copy[before], added, &self.copy[after]].concat();
        distance(&edited, &changed).cmp(&distance(&edited, &self.copy[window]))
    }

    /// Whether the copy shares the words that an insertion belongs to.
    fn anchors(&self, ours: &Hunk, position: usize) -> bool {
        let (current, at) = (&self.edit.current.document, ours.old.start);
        let [left, right] = self.shared_around(at);
        let joins_left = !current.starts_sentence(ours.new.start);
        let joins_right = !is_sentence_edge(current, ours.new.end);
        if joins_left || joins_right {
            return (joins_left && left) || (joins_right && right);
        }
        // Whole sentences belong between two shared ones, or at the same end of a block or a list.
        let (revised, there) = (
            self.edit.revision.old.indices(),
            self.in_document(position..position).start,
        );
        let is_same_end = || {
            if !revised.is_empty() {
                return (left && at == revised.end) || (right && at == revised.start);
            }
            let items = |document, at| {
                [Item::before(document, at), Item::at(document, at)].map(|item| item.is_some())
            };
            items(&self.edit.base.document, at) == [left, right]
                && items(self.document, there) == [left, right]
        };
        (left && right) || ((left || right) && is_block_edge(self.document, there) && is_same_end())
    }

    /// Whether the copy shares the words before and after the boundary `at`.
    fn shared_around(&self, at: usize) -> [bool; 2] {
        [at > 0 && self.is_shared(at - 1), self.is_shared(at)]
    }

    fn is_shared(&self, word: usize) -> bool {
        let next = self.theirs.partition_point(|hunk| hunk.old.end <= word);
        self.old.contains(&word)
            && self
                .theirs
                .get(next)
                .is_none_or(|hunk| word < hunk.old.start)
    }

    fn in_document(&self, positions: Range<usize>) -> Range<usize> {
        let end = positions
            .end
            .checked_sub(1)
            .map_or(self.indices[0], |last| self.indices[last] + 1);
        if positions.is_empty() {
            end..end
        } else {
            self.indices[positions.start]..end
        }
    }
}

fn contains(text: &[Symbol], phrase: &[Symbol]) -> bool {
    !phrase.is_empty() && text.windows(phrase.len()).any(|words| words == phrase)
}
