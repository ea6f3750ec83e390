//! Tells an edit that a copy surely needs from one that it may need.
//!
//! A mended spelling or link suits any copy, and so does any edit of a twin file. Other edits change
//! what the text says, and the two places may speak of different things. Each [`Doubt`] is a sign
//! of that: on real commits, under half of the edits that show one were meant for the copy too.

use std::ops::Range;

use super::closeness::Closeness;
use super::edit::{Change, ChangeKind};
use super::intent::Intent;
use super::rule::{Agreement, Comparison};
use super::sentences::length;
use super::terms::is_common;
use super::tuning::{
    CONTEXT_LIKENESS, CONTEXT_PASSAGES, LARGEST_REWORDING, MANY_CHANGES, MANY_PLACES, SMALL_EDIT,
    WHOLE_SENTENCE,
};
use super::versions::{Changeset, Lineage};
use crate::clones::is_number;
use crate::text::{Document, Symbol};

/// Why an edit may be meant for its own place alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    /// The copy's paragraph got another edit, so the writer had both in view.
    BothEdited,
    /// A page repeats itself to describe a like thing.
    SamePage,
    /// The edit names something that its own page speaks of, and the copy's does not.
    OwnName,
    /// Words came into or left a text that many pages have, each for its own use.
    Boilerplate,
    /// The two already name different things.
    Parallel,
    /// The edit is too large for the little that the two share.
    LittleShared,
    Rewritten,
}

/// An edit, and one copy that lacks it.
pub struct Case<'a> {
    pub comparison: &'a Comparison<'a>,
    pub agreements: &'a [Agreement<'a>],
    pub intent: &'a Intent<'a>,
    pub closeness: Closeness,
    /// How many places resemble the edited text and did not get the edit.
    pub places: usize,
}

impl Case<'_> {
    /// Whether the two share so little that the edit is not worth a mention.
    pub fn is_far_fetched(&self) -> bool {
        self.is_too_much_for_loose_copy() && self.longest_run() < self.min_words()
    }

    pub fn doubt<'a>(&self, changeset: &'a Changeset<'a>) -> Option<Doubt> {
        if self.closeness == Closeness::TwinFiles {
            None
        } else if self.is_too_much_for_loose_copy() && !self.shares_much() {
            Some(Doubt::LittleShared)
        } else if self.contents().next().is_none() {
            None
        } else {
            let both_edited = || self.has_own_edit(changeset).then_some(Doubt::BothEdited);
            self.doubt_of_contents().or_else(both_edited)
        }
    }

    fn doubt_of_contents(&self) -> Option<Doubt> {
        if self.closeness == Closeness::Close && self.intent.is_parallel() && self.adds_fact() {
            Some(Doubt::Parallel)
        } else if self.contents().all(|change| self.is_new_value(change)) {
            None
        } else if self.is_in_same_page() && !self.shares_much() {
            Some(Doubt::SamePage)
        } else if self.adds_own_name() && !self.shares_much() {
            Some(Doubt::OwnName)
        } else if self.places >= MANY_PLACES && self.contents().any(|it| it.is_one_sided()) {
            Some(Doubt::Boilerplate)
        } else if self.needs_more_in_common() {
            Some(Doubt::LittleShared)
        } else {
            self.is_rewritten().then_some(Doubt::Rewritten)
        }
    }

    /// The changes that the copy lacks, and that alter what the text says.
    fn contents(&self) -> impl Iterator<Item = &Change<'_>> {
        let changes = self.agreements.iter().map(|it| it.change);
        changes.filter(|change| !self.comparison.edit.is_cosmetic(change))
    }

    /// The longer the two agree word for word around an edit, the more often it suits both.
    fn shares_much(&self) -> bool {
        self.longest_run() >= CONTEXT_PASSAGES * self.min_words()
    }

    /// A loose copy takes a few words, and only cosmetic ones if it names other things.
    fn is_too_much_for_loose_copy(&self) -> bool {
        self.closeness == Closeness::Loose
            && !self.agreements.iter().all(|it| it.change.is_literal())
            && (self.size() > SMALL_EDIT
                || self.agreements.iter().any(|it| it.is_partial)
                || self.intent.is_parallel() && self.contents().next().is_some())
    }

    fn has_own_edit<'a>(&self, changeset: &'a Changeset<'a>) -> bool {
        fn texts<'a>(lineage: Lineage<'a>) -> impl Iterator<Item = [&'a [Symbol]; 2]> {
            let [old, new] = [lineage.base, lineage.current].map(|file| file.document.symbols());
            (lineage.revision.hunks.iter())
                .map(move |it| [&old[it.old.clone()], &new[it.new.clone()]])
        }
        let Comparison { edit, copy, .. } = self.comparison;
        let theirs = changeset.lineage(copy, self.agreements[0].theirs.start);
        (theirs.into_iter().flat_map(texts)).any(|own| !texts(edit.lineage).any(|ours| ours == own))
    }

    /// Whether a change puts one number in the place of another, with or without its unit.
    fn is_new_value(&self, change: &Change) -> bool {
        self.sides(change).into_iter().all(|(document, mut words)| {
            words.len() <= 2 && words.any(|word| is_number(&document.word(word).to_lowercase()))
        })
    }

    fn is_in_same_page(&self) -> bool {
        let Comparison { edit, copy, .. } = self.comparison;
        copy.path == edit.base().path
            && (self.size() > SMALL_EDIT || self.changes_fact())
            && (self.longest_run() < self.min_words() || self.intent.is_parallel())
    }

    fn adds_own_name(&self) -> bool {
        let Comparison { edit, copy, .. } = self.comparison;
        let (current, block) = (&edit.current().document, &edit.lineage.revision.new);
        let (before, after) = (
            &current.symbols()[..block.start],
            &current.symbols()[block.end..],
        );
        let added = self.contents().flat_map(|change| change.new.clone());
        (added.filter(|&word| is_fact(current, word)))
            .map(|word| &current.symbols()[word])
            .any(|name| {
                !copy.document.symbols().contains(name)
                    && (before.contains(name) || after.contains(name))
            })
    }

    /// Facts, whole sentences and labels belong to their context, so that must be shared too.
    fn needs_more_in_common(&self) -> bool {
        let (comparison, base) = (self.comparison, self.comparison.alignment.ours);
        let has_context = |agreement: &Agreement| {
            let stretch = comparison
                .alignment
                .stretch(&agreement.change.old, CONTEXT_LIKENESS);
            stretch.length >= CONTEXT_PASSAGES * self.min_words()
                || comparison.holds_whole_block(&comparison.run(agreement))
        };
        let is_label = |it: &Agreement| length(base, it.ours.clone()) < WHOLE_SENTENCE;
        !self.agreements.iter().any(has_context)
            && (self.changes_fact()
                || self.contents().any(|it| it.is_whole())
                || self.agreements.iter().all(is_label))
    }

    /// Whether much of the paragraph changed. If the copy is that very paragraph, then in many places.
    fn is_rewritten(&self) -> bool {
        let (comparison, edit) = (self.comparison, self.comparison.edit);
        let paragraph = length(&edit.base().document, edit.lineage.revision.old.clone());
        let is_same = self
            .agreements
            .iter()
            .any(|it| comparison.is_same_block(it));
        self.agreements[0].change.kind != ChangeKind::Blocks
            && self.size() > SMALL_EDIT
            && 100 * self.size() > LARGEST_REWORDING * paragraph
            && (!is_same || edit.changes.len() >= MANY_CHANGES)
    }

    fn adds_fact(&self) -> bool {
        self.contents().any(|change| {
            let [_, (current, mut words)] = self.sides(change);
            change.kind == ChangeKind::Words && words.any(|word| is_fact(current, word))
        })
    }

    fn changes_fact(&self) -> bool {
        let mut sides = self.contents().flat_map(|change| self.sides(change));
        self.contents().any(Change::is_literal)
            || sides.any(|(document, mut words)| words.any(|word| is_fact(document, word)))
    }

    /// The words of a change, before it and after it.
    fn sides(&self, change: &Change) -> [(&Document, Range<usize>); 2] {
        let edit = self.comparison.edit;
        [
            (&edit.base().document, change.old.clone()),
            (&edit.current().document, change.new.clone()),
        ]
    }

    /// The words that the whole edit changes, also where the copy did not share them.
    fn size(&self) -> usize {
        let edit = self.comparison.edit;
        let worded = edit.changes.iter().filter(|change| !change.is_literal());
        worded.map(|change| edit.size(change)).sum()
    }

    fn longest_run(&self) -> usize {
        let runs = self.agreements.iter().map(|it| self.comparison.run(it));
        let lengths = runs.map(|run| length(self.comparison.alignment.ours, run));
        lengths.max().unwrap_or(0)
    }

    fn min_words(&self) -> usize {
        self.comparison.scale.rules.min_words
    }
}

/// Whether a word is code, has a digit, or has a capital that does not open a sentence.
fn is_fact(document: &Document, word: usize) -> bool {
    let text = document.word(word);
    let is_name = !document.starts_sentence(word)
        && text.contains(char::is_uppercase)
        && !is_common(&text.to_lowercase());
    document.is_code(word) || text.contains(char::is_numeric) || is_name
}
