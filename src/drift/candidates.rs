//! Finds the copies of the text around a revision's changes, as it was before them.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use super::boundaries::{block_at, whole_sentences};
use super::edit::Edit;
use super::hunks::{distance, outer_image};
use super::revisions::Revision;
use crate::clones::ExternalQuery;
use crate::clones::{Cancelled, Monitor, Place};
use crate::text::WordRange;

/// Of a longer passage, only this many words around each change are looked up.
const LONGEST_PATTERN: usize = 1_000;
/// How far a short sentence may stand from the passage that it was copied with, in words.
const REACH: usize = 100;
/// Fewer words stand in the same place of two texts by chance.
const SHORTEST_SENTENCE: usize = 3;

/// Some words of the base version, and a copy of them.
pub struct Candidate {
    pub old: WordRange,
    pub copy: Place,
}

/// By path and position. Passages overlap, so one copy is usually seen several times, and those
/// candidates are joined.
pub fn of(
    edit: &Edit,
    earlier: &mut ExternalQuery,
    monitor: &dyn Monitor,
) -> Result<Vec<Candidate>, Cancelled> {
    let go_on = || (!monitor.is_cancelled()).then_some(()).ok_or(Cancelled);
    let Range { start, end } = edit.revision.old.indices();
    let passages = earlier.passages(edit.in_base(start.saturating_sub(REACH)..end + REACH));
    let mut candidates = Vec::new();
    for (old, sentence) in patterns(edit, &passages) {
        go_on()?;
        let copies = (earlier.copies_of(old).into_iter().map(|copy| copy.place))
            .filter(|copy| sentence.is_none_or(|words| has_at_end(edit, copy, old, words)));
        candidates.extend(copies.map(|copy| Candidate { old, copy }));
    }
    join(edit, &mut candidates);

    let mut within = Vec::new();
    for hunk in &edit.revision.hunks {
        go_on()?;
        let touched = edit.touched(hunk);
        let is_news = |copy: &Place| may_lag(edit, touched, copy) && !is_among(&candidates, copy);
        let found = earlier.passages_copied_over(touched, is_news);
        let kept = (found.into_iter()).filter(|(old, _)| !edit.revision.deletes(*old));
        within.extend(kept.map(|(old, copy)| Candidate { old, copy }));
    }
    candidates.append(&mut within);
    join(edit, &mut candidates);
    Ok(candidates)
}

/// What to look up: the passages that a change touches, and the nearest ones on both sides of a
/// short sentence, grown to take it in. Those come with that sentence.
fn patterns(edit: &Edit, passages: &[WordRange]) -> BTreeSet<(WordRange, Option<WordRange>)> {
    let mut patterns = BTreeSet::new();
    for &passage in passages {
        let hunks = edit.revision.hunks_at(passage.indices()).iter();
        let touched = hunks.filter(|hunk| edit.touched(hunk).overlaps(passage));
        patterns.extend(touched.map(|hunk| (part_around(passage, hunk.old.start), None)));
    }
    let document = &edit.base.document;
    for hunk in &edit.revision.hunks {
        let sentence = whole_sentences(document, WordRange::new(hunk.old.clone()));
        let is_prose = block_at(document, sentence.start as usize)
            .is_some_and(|block| edit.rules.reading().takes(block.role) && !block.is_heading);
        if is_prose
            && (SHORTEST_SENTENCE..edit.rules.min_words).contains(&sentence.len())
            && !edit.revision.deletes(sentence)
        {
            let next = passages.partition_point(|passage| passage.start < sentence.end);
            let before = (passages[..next].iter()).rfind(|passage| passage.end <= sentence.start);
            let grown = (before.into_iter().chain(passages.get(next)))
                .map(|passage| passage.hull(sentence))
                .filter(|words| words.len() <= LONGEST_PATTERN);
            patterns.extend(grown.map(|words| (words, Some(sentence))));
        }
    }
    patterns.retain(|&(words, _)| !edit.revision.deletes(words));
    patterns
}

/// The parts overlap by half, so that `word` is well inside one, and close changes share theirs.
fn part_around(passage: WordRange, word: usize) -> WordRange {
    let Range { start, end } = passage.indices();
    let step = LONGEST_PATTERN / 2;
    let first = start + word.saturating_sub(start + step / 2) / step * step;
    let end = end.min(first + LONGEST_PATTERN);
    WordRange::new(end.saturating_sub(LONGEST_PATTERN).max(start)..end)
}

/// Whether `copy` has `sentence` at the same end as `pattern` does. The budget of the whole pattern
/// would let any other short sentence pass for it.
fn has_at_end(edit: &Edit, copy: &Place, pattern: WordRange, sentence: WordRange) -> bool {
    let symbols = edit.symbols(copy);
    let length = sentence.len().min(symbols.len());
    let theirs = if sentence.start == pattern.start {
        &symbols[..length]
    } else {
        &symbols[symbols.len() - length..]
    };
    4 * distance(&edit.base.document.symbols()[sentence.indices()], theirs) <= sentence.len()
}

fn join(edit: &Edit, candidates: &mut Vec<Candidate>) {
    candidates.retain(|candidate| may_lag(edit, candidate.old, &candidate.copy));
    candidates.sort_by(|a, b| a.copy.sort_key().cmp(&b.copy.sort_key()));
    candidates.dedup_by(|next, kept| kept.absorb(next));
}

/// `candidates` must be joined.
fn is_among(candidates: &[Candidate], copy: &Place) -> bool {
    let next = candidates.partition_point(|seen| seen.copy.sort_key() < copy.sort_key());
    let mut nearest = candidates[next.saturating_sub(1)..].iter().take(2);
    nearest.any(|seen| seen.overlaps(copy))
}

/// False for the edited text itself, and for a copy that lies mostly in a block with its very words.
/// That is the usual case once all copies are mended, and it needs no alignment.
fn may_lag(edit: &Edit, old: WordRange, copy: &Place) -> bool {
    let (document, Revision { new, hunks, .. }) = (&copy.file.document, &edit.revision);
    if copy.file.path == edit.current.path && copy.words.overlaps(*new) {
        // In the edited block itself, a copy must have stood apart from the passage, and stayed.
        let overlaps = |words: Range<usize>| copy.words.overlaps(WordRange::new(words));
        return !overlaps(outer_image(hunks, old.indices()))
            && !hunks.iter().any(|hunk| overlaps(hunk.new.clone()));
    }
    let middle = copy.words.start as usize + copy.words.len() / 2;
    let edited = &edit.current.document.symbols()[new.indices()];
    2 * edited.len() <= copy.words.len()
        || block_at(document, middle)
            .is_none_or(|block| document.symbols()[block.words.indices()] != *edited)
}

impl Candidate {
    fn overlaps(&self, copy: &Place) -> bool {
        Arc::ptr_eq(&self.copy.file, &copy.file) && self.copy.words.overlaps(copy.words)
    }

    /// Takes in `next` if it is of the same copy, and tells whether it was.
    fn absorb(&mut self, next: &Self) -> bool {
        if !self.overlaps(&next.copy) {
            return false;
        }
        // Text that repeats itself can match at a shift, and such matches would chain without end.
        let shift = |seen: &Self| i64::from(seen.copy.words.end) - i64::from(seen.old.end);
        if shift(self).abs_diff(shift(next)) as usize * 2 <= self.old.len().max(next.old.len()) {
            self.old = self.old.hull(next.old);
            self.copy.words = self.copy.words.hull(next.copy.words);
        }
        true
    }
}
