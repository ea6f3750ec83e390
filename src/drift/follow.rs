//! Follows the spots at which a copy agreed into the current version, to see if it still does.

use std::ops::Range;
use std::sync::Arc;

use super::doubt::Doubt;
use super::edit::{ChangeKind, Edit};
use super::finding::{Lag, Literal, Step};
use super::hunks::{edits_in, natural_diff};
use super::literals;
use super::new_links;
use super::rule::Agreement;
use super::sentences::{hull, touch, whole_sentences};
use super::tuning::{LARGEST_CORRECTION, LONGEST_DETOUR, PHRASE};
use super::versions::Changeset;
use crate::align::Hunk;
use crate::clones::File;
use crate::text::Symbol;

/// What one copy lacks of an edit.
pub struct Lack<'a> {
    /// The shared sentences, in the edited file's base.
    pub ours: Range<usize>,
    /// The copy as it is now.
    pub file: &'a Arc<File>,
    pub words: Range<usize>,
    pub steps: Vec<Step>,
    pub lag: Lag,
    pub doubt: Option<Doubt>,
}

impl<'a> Lack<'a> {
    pub fn text(&self) -> &'a [Symbol] {
        &self.file.document.symbols()[self.words.clone()]
    }
}

/// `None` if the copy got the same edit, or went its own way.
pub fn lack<'a>(
    edit: &Edit,
    copy: &'a Arc<File>,
    agreements: &[Agreement],
    changeset: &'a Changeset<'a>,
) -> Option<Lack<'a>> {
    let mut lacks = agreements
        .iter()
        .filter_map(|it| unedited(edit, copy, it, changeset));
    let Some(mut all) = lacks.next() else {
        return agreements
            .iter()
            .find_map(|it| edited_otherwise(edit, copy, it, changeset));
    };
    for lack in lacks.filter(|lack| Arc::ptr_eq(lack.file, all.file)) {
        all.ours = hull(&all.ours, &lack.ours);
        all.words = hull(&all.words, &lack.words);
        all.steps.extend(lack.steps);
        all.lag = all.lag.max(lack.lag);
    }
    Some(all)
}

/// Whether the copy's block got a change of the same words, or of the link or code that shows them.
pub fn got_change<'a>(
    edit: &Edit,
    copy: &File,
    agreement: &Agreement,
    changeset: &'a Changeset<'a>,
) -> bool {
    let Agreement {
        change,
        target,
        theirs,
        ..
    } = agreement;
    let lineage = changeset.lineage(copy, target.start.min(theirs.end - 1));
    (lineage.into_iter().flat_map(Edit::all))
        .any(|own| (own.changes.iter()).any(|it| own.texts(it) == edit.texts(change)))
}

/// The copy at one spot, if it is as it was there and right beside it.
fn unedited<'a>(
    edit: &Edit,
    copy: &'a Arc<File>,
    agreement: &Agreement,
    changeset: &'a Changeset<'a>,
) -> Option<Lack<'a>> {
    let Agreement {
        change,
        target,
        theirs,
        ..
    } = agreement;
    let first = target.start.saturating_sub(1).max(theirs.start);
    let watched = first..(target.end + 1).min(theirs.end).max(first + 1);
    let (file, now) = changeset.successor((copy, first))?;
    let is_kept = |word: usize| {
        let successor = changeset.successor((copy, word));
        successor.is_some_and(|(there, at)| Arc::ptr_eq(there, file) && at + first == now + word)
    };
    if !watched.clone().all(is_kept) {
        return None;
    }
    let total = file.document.symbols().len();
    let moved = |word: usize| (word + now).saturating_sub(first).min(total);
    let spot = moved(target.start)..moved(target.end);
    // Text that the copy gained at an end of its sentences is not among the watched words.
    let is_new = |word: Option<usize>| {
        word.is_some_and(|word| word < total && changeset.origin((file, word)).is_none())
    };
    let gains = change.old.len() < change.new.len();
    if gains && (is_new(spot.start.checked_sub(1)) || is_new(Some(spot.end))) {
        return None;
    }
    // The writer may also have put a new block in a slightly different place of the other file.
    let (symbols, added) = (file.document.symbols(), edit.added(change));
    let mut near = spot.start.saturating_sub(LONGEST_DETOUR)..total.min(spot.end + LONGEST_DETOUR);
    let is_added = |word: usize| symbols[word..].starts_with(added) && is_new(Some(word));
    let is_block = change.kind == ChangeKind::Blocks && !Arc::ptr_eq(file, edit.current());
    if is_block && added.len() >= PHRASE && near.any(is_added) {
        return None;
    }
    let literal = match (change.literal(), &agreement.inline) {
        (Some([old, new]), Some(inline)) => {
            let was = literals::value(&copy.document, inline);
            let mut there = new_links::counterparts(&file.document, old, spot.clone()).into_iter();
            let own = there.find(|it| literals::value(&file.document, it) == was)?;
            Some(Literal {
                old: old.clone(),
                new: new.clone(),
                copy: own,
            })
        }
        _ => None,
    };
    let words = match changeset.lineage(copy, first) {
        Some(lineage) => lineage.revision.image(theirs.clone()),
        None => theirs.clone(),
    };
    Some(Lack {
        ours: agreement.ours.clone(),
        file,
        words: whole_sentences(
            &file.document,
            hull(
                &(words.start.min(now)..words.end.min(total)),
                &(now..now + 1),
            ),
        ),
        steps: vec![Step {
            old: change.old.clone(),
            new: change.new.clone(),
            copy: spot,
            literal,
        }],
        lag: if agreement.is_partial {
            Lag::Conflicting
        } else {
            Lag::Unedited
        },
        doubt: None,
    })
}

/// The copy, if the two had the same sentences, and their edits of this spot differ only a little.
fn edited_otherwise<'a>(
    edit: &Edit,
    copy: &'a Arc<File>,
    agreement: &Agreement,
    changeset: &'a Changeset<'a>,
) -> Option<Lack<'a>> {
    let Agreement {
        change,
        ours,
        theirs,
        ..
    } = agreement;
    // Writers edit each of two parallel texts in its own way, so these must have been the same.
    fn block<'a>(file: &'a File, words: &Range<usize>) -> [Option<&'a [Symbol]>; 2] {
        let (symbols, block) = (file.document.symbols(), file.document.block_at(words.start));
        [
            symbols.get(words.clone()),
            block.map(|it| &symbols[it.words.indices()]),
        ]
    }
    if block(edit.base(), ours) != block(copy, theirs) {
        return None;
    }
    let lineage = changeset.lineage(
        copy,
        agreement.target.start.clamp(theirs.start, theirs.end - 1),
    )?;
    let (file, current) = (lineage.current, &edit.current().document);
    let (mut words, symbols) = (
        lineage.revision.image(theirs.clone()),
        file.document.symbols(),
    );
    if words.is_empty() || words.end > symbols.len() {
        return None;
    }
    if change.kind == ChangeKind::Blocks && change.old.is_empty() {
        let is_new = |&word: &usize| changeset.origin((file, word)).is_none();
        match change.old.start == ours.end {
            true => words.end += (words.end..symbols.len()).take_while(is_new).count(),
            false => words.start -= (0..words.start).rev().take_while(is_new).count(),
        }
    }
    let (was, is) = (
        &copy.document.symbols()[theirs.clone()],
        &symbols[words.clone()],
    );
    let hunks = natural_diff(
        (&file.document, words.clone()),
        (current, edit.image(ours.clone())),
    );
    let is_correction = edits_in(&hunks) <= LARGEST_CORRECTION
        && hunks.iter().any(|it| touch(&it.new, &change.new));
    let is_correction = is_correction && was != is;
    let step = |hunk: Hunk| Step {
        old: hunk.old.clone(),
        new: hunk.new,
        copy: hunk.old,
        literal: None,
    };
    is_correction.then(|| Lack {
        ours: ours.clone(),
        file,
        words,
        steps: hunks.into_iter().map(step).collect(),
        lag: Lag::Disputed,
        doubt: None,
    })
}
