//! Tells an edit that makes a sentence agree with the text around it.
//!
//! "The example calls `start`" is right under one example, and "calls `open`" under another.

use std::ops::Range;
use std::slice;

use super::rule::{Agreement, Comparison};
use super::terms::{Terms, is_topical, subject, terms};
use super::tuning::{OWN_LINK_REACH, OWN_WORD_DISTANCE, OWN_WORD_REACH};
use crate::clones::File;

/// Whether a new word recurs around the edit and not around the copy, or an old word the other way round.
pub fn has_own_words(comparison: &Comparison, agreements: &[Agreement]) -> bool {
    let edit = comparison.edit;
    let (mut old, mut new) = (Terms::default(), Terms::default());
    for Agreement { change, .. } in agreements.iter().filter(|it| !edit.is_cosmetic(it.change)) {
        for (all, (document, words)) in [&mut old, &mut new].into_iter().zip(edit.sides(change)) {
            let topical = words.filter(|&word| is_topical(document.word(word)));
            all.extend(topical.flat_map(|word| terms(document, word..word + 1)));
        }
    }
    are_own(
        comparison,
        agreements,
        [old, new],
        [OWN_WORD_REACH, OWN_WORD_DISTANCE],
    )
}

/// The same for the words in the targets of links. A link belongs to its sentence and its page.
pub fn has_own_links(comparison: &Comparison, agreements: &[Agreement]) -> bool {
    let mut literals = agreements.iter().filter(|it| it.change.is_literal());
    literals.any(|agreement| {
        let terms = comparison.edit.terms_of(agreement.change);
        are_own(
            comparison,
            slice::from_ref(agreement),
            terms,
            [OWN_LINK_REACH; 2],
        )
    })
}

/// A term is one text's own if it is within the first number of words there, and not within the second
/// number of words of the other.
fn are_own(
    Comparison { edit, copy, .. }: &Comparison,
    agreements: &[Agreement],
    [old, new]: [Terms; 2],
    reaches: [usize; 2],
) -> bool {
    let mut ours = Surroundings::new(edit.base(), agreements.iter().map(|it| &it.change.old));
    let mut theirs = Surroundings::new(copy, agreements.iter().map(|it| &it.target));
    // Added words recur by chance too often to be judged by half a page.
    if copy.path == edit.base().path && !old.is_empty() {
        ours.part_from(&mut theirs);
    }
    ours.has_alone(&(&new - &old), &theirs, reaches)
        || theirs.has_alone(&(&old - &new), &ours, reaches)
}

/// The text around some changes, with its headings and the name of its file. It is taken from the base
/// version, as a name that is changed all over a page would else vouch for itself.
struct Surroundings<'a> {
    file: &'a File,
    /// In order. There is at least one.
    spots: Vec<&'a Range<usize>>,
    /// The words that it may reach.
    bounds: Range<usize>,
}

impl<'a> Surroundings<'a> {
    fn new(file: &'a File, spots: impl Iterator<Item = &'a Range<usize>>) -> Self {
        Self {
            file,
            spots: spots.collect(),
            bounds: 0..file.document.symbols().len(),
        }
    }

    /// Two texts of one page meet halfway.
    fn part_from(&mut self, other: &mut Self) {
        let mut both = [self, other];
        both.sort_by_key(|it| it.spots[0].start);
        let middle = both[0].spots[0].start.midpoint(both[1].spots[0].start);
        both[0].bounds.end = middle;
        both[1].bounds.start = middle;
    }

    fn has_alone(&self, wanted: &Terms, other: &Self, [reach, distance]: [usize; 2]) -> bool {
        if wanted.is_empty() {
            return false;
        }
        let mut here: Terms = self
            .within(reach)
            .filter(|term| wanted.contains(term))
            .collect();
        !here.is_empty()
            && !other.within(distance).any(|term| {
                here.remove(&term);
                here.is_empty()
            })
    }

    fn within(&self, reach: usize) -> impl Iterator<Item = String> {
        let (first, last) = (self.spots[0], self.spots[self.spots.len() - 1]);
        let start = self.bounds.start.max(first.start.saturating_sub(reach));
        let words = start..self.bounds.end.min(last.end + reach);
        (words.filter(|word| !self.spots.iter().any(|spot| spot.contains(word))))
            .flat_map(|word| terms(&self.file.document, word..word + 1))
            .chain(subject(self.file, first.start))
    }
}
