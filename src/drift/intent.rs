//! Tells an edit that is meant for one copy alone.
//!
//! Pages on two options or two commands often say the same but for a name. An edit that speaks of
//! what tells the two apart adapts the text to its page.

use std::ops::Range;

use super::corrections::Nature;
use super::edit::{Change, ChangeKind};
use super::literals::{self, inlines_at};
use super::rule::{Agreement, Comparison};
use super::sentences::{has_stop, length, whole_blocks};
use super::terms::{Terms, subject, terms};
use super::tuning::{SMALL_EDIT, WHOLE_SENTENCE};
use crate::align::Hunk;
use crate::clones::File;
use crate::text::{Document, InlineKind};

pub struct Intent<'a> {
    comparison: &'a Comparison<'a>,
    agreements: &'a [Agreement<'a>],
    /// What the names and headings of each say, and those of the other do not.
    our_subject: Terms,
    their_subject: Terms,
}

impl<'a> Intent<'a> {
    pub fn new(comparison: &'a Comparison<'a>, agreements: &'a [Agreement<'a>]) -> Self {
        let ours = subject(comparison.edit.base(), agreements[0].ours.start);
        let theirs = subject(comparison.copy, agreements[0].theirs.start);
        Self {
            comparison,
            agreements,
            our_subject: &ours - &theirs,
            their_subject: &theirs - &ours,
        }
    }

    pub fn is_meant(&self) -> bool {
        let is_own = |it: &Agreement| self.adjoins_difference(it) || self.labels_own_link(it);
        self.changes().any(|it| self.swaps_subjects(it))
            || self.speaks_of_difference() && !self.is_in_same_blocks()
            || (self.agreements.iter()).any(|it| self.comparison.is_in_other_scope(it))
            || self.agreements.iter().all(is_own)
    }

    /// Whether the two name different things around a change. A short sentence means what the text
    /// around it does.
    pub fn is_parallel(&self) -> bool {
        self.agreements
            .iter()
            .any(|Agreement { ours, stretch, .. }| {
                let stands_alone = length(self.documents()[0], ours.clone()) >= WHOLE_SENTENCE;
                self.differ_by_name(if stands_alone { ours } else { stretch })
            })
    }

    /// Whether some words of either text name its own subject.
    pub fn names_a_subject(&self, document: &Document, words: Range<usize>) -> bool {
        terms(document, words)
            .any(|term| self.our_subject.contains(&term) || self.their_subject.contains(&term))
    }

    /// Nothing tells two texts apart that are the same word for word.
    fn is_in_same_blocks(&self) -> bool {
        (self.agreements.iter()).all(|it| self.comparison.is_in_same_block(it))
    }

    fn changes(&self) -> impl Iterator<Item = &Change> {
        self.agreements.iter().map(|agreement| agreement.change)
    }

    fn documents(&self) -> [&Document; 2] {
        let edit = self.comparison.edit;
        [&edit.base().document, &edit.current().document]
    }

    fn differences(&self, words: &Range<usize>) -> impl Iterator<Item = &Hunk> {
        let all = self.comparison.alignment.differences.iter();
        all.filter(move |hunk| hunk.old.start < words.end && words.start < hunk.old.end)
    }

    /// Whether a change puts its own subject in the place of the copy's, as after a paste.
    fn swaps_subjects(&self, change: &Change) -> bool {
        let [old, new] = self.comparison.edit.terms_of(change);
        (&old - &new)
            .iter()
            .any(|term| self.their_subject.contains(term))
            && (&new - &old)
                .iter()
                .any(|term| self.our_subject.contains(term))
    }

    /// Whether the edit rewrites words in which the two differed, or adds or drops a name that belongs
    /// to one of them and that the other text does not have.
    pub fn speaks_of_difference(&self) -> bool {
        let ([base, _], theirs) = (self.documents(), self.comparison.alignment.theirs);
        let (mut added, mut removed) = (Terms::default(), Terms::default());
        // A sentence says where its link should lead. Only a bare label leaves that to the page.
        let is_telling = |change: &&Change| {
            !change.is_literal() || length(base, change.sentences.clone()) < WHOLE_SENTENCE
        };
        for change in self.changes().filter(is_telling) {
            let [old, new] = self.comparison.edit.terms_of(change);
            removed.extend(old);
            added.extend(new);
        }
        let (added, removed) = (&added - &removed, &removed - &added);
        let Agreement {
            stretch,
            theirs: place,
            ..
        } = &self.agreements[0];
        let differing = self
            .differences(stretch)
            .flat_map(|hunk| terms(base, hunk.old.clone()));
        let our_own: Terms = differing.chain(self.our_subject.iter().cloned()).collect();
        let their_words: Terms =
            terms(theirs, self.comparison.scale.window(theirs, place)).collect();
        let edit = self.comparison.edit;
        let around = self.comparison.scale.around.clone();
        let is_changed = |word: &usize| edit.changes.iter().any(|it| it.old.contains(word));
        let our_words: Terms = (around.filter(|word| !is_changed(word)))
            .flat_map(|word| terms(base, word..word + 1))
            .collect();
        let is_ours = |term| our_own.contains(term) && !their_words.contains(term);
        let is_theirs = |term| self.their_subject.contains(term) && !our_words.contains(term);
        let overwrites = |it: &Agreement| {
            it.is_partial
                && (self.comparison.edit.size(it.change) > SMALL_EDIT
                    || self.differ_by_name(&it.change.old))
        };
        added.iter().any(|term| is_ours(term) || is_theirs(term))
            || removed.iter().any(is_theirs)
            || self.agreements.iter().any(overwrites)
    }

    /// Whether the words right beside a replacement differ, as a noun does beside its article. A
    /// spelling does not depend on them.
    fn adjoins_difference(&self, agreement: &Agreement) -> bool {
        let Agreement {
            change,
            ours,
            theirs,
            target,
            ..
        } = agreement;
        let differs = |word, own| self.comparison.alignment.partner(word) != Some(own);
        let on_left = ours.start < change.old.start
            && theirs.start < target.start
            && differs(change.old.start - 1, target.start - 1);
        let on_right = change.old.end < ours.end
            && target.end < theirs.end
            && differs(change.old.end, target.end);
        change.kind == ChangeKind::Words
            && !agreement.is_partial
            && (on_left || on_right)
            && !matches!(
                self.comparison.edit.nature(change),
                Nature::Spelling | Nature::Code
            )
    }

    /// Whether the changes are in a few words, or in labels and values, that their own file repeats.
    /// Those are like entries of one list. A short sentence of a whole paragraph is no entry, and
    /// nor is an item of a list that was copied whole.
    pub fn is_in_like_entries(&self) -> bool {
        let (edit, [base, _]) = (self.comparison.edit, self.documents());
        let is_entry = |Agreement { ours, change, .. }: &Agreement| {
            let min_words = self.comparison.scale.rules.min_words;
            let is_short = match has_stop(base, ours.end - 1) {
                true => {
                    length(base, ours.clone()) < WHOLE_SENTENCE
                        && length(base, whole_blocks(base, ours)) < min_words
                }
                false => length(base, ours.clone()) < min_words,
            };
            is_short && !(change.is_literal() && edit.is_cosmetic(change))
        };
        self.comparison.copy.path == edit.base().path
            && self.agreements.iter().all(is_entry)
            && !self.comparison.shares_much(self.agreements)
            && !self.is_in_same_blocks()
    }

    /// Whether the change is in the text of a link that leads elsewhere in the copy.
    fn labels_own_link(&self, agreement: &Agreement) -> bool {
        let Comparison { edit, copy, .. } = self.comparison;
        let target = |file: &File, words: &Range<usize>| {
            let link = inlines_at(&file.document, InlineKind::Link, words.clone()).next()?;
            Some(literals::value(&file.document, link))
        };
        let targets =
            target(edit.base(), &agreement.change.old).zip(target(copy, &agreement.target));
        targets.is_some_and(|(ours, theirs)| {
            let [ours, theirs] = [&ours, &theirs].map(|it| it.trim_end_matches('/'));
            !literals::agree(InlineKind::Link, (edit.base(), ours), (copy, theirs))
        })
    }

    /// Whether the two have different code, or each its own subject, somewhere in our `words`.
    fn differ_by_name(&self, words: &Range<usize>) -> bool {
        let (alignment, scale) = (&self.comparison.alignment, self.comparison.scale);
        let is_name = |document: &Document, words: &Range<usize>| {
            let mut prose = words.clone().filter(|&word| scale.counts(document, word));
            prose.any(|word| {
                document.is_code(word) || self.names_a_subject(document, word..word + 1)
            })
        };
        self.differences(words)
            .any(|hunk| is_name(alignment.ours, &hunk.old) || is_name(alignment.theirs, &hunk.new))
    }
}
