//! Tells an edit that a copy surely needs from one that it may need.
//!
//! A mended spelling suits any copy, as do most links and most edits of a twin file. Other edits suit a
//! close copy, if they stand alone and nothing ties them to their own place. Each [`Doubt`] is a sign
//! against that: on real commits, about half of the edits that show one were not meant for the copy.

use std::ops::Range;

use super::edit::{Change, ChangeKind, Edit};
use super::entries;
use super::intent::Intent;
use super::rework::is_amid_rework;
use super::rule::{Agreement, Comparison, are_twins};
use super::sentences::{is_statement, length, overlap};
use super::surroundings::{has_own_links, has_own_words};
use super::terms::is_fact;
use super::trees::are_in_like_trees;
use super::tuning::{SMALL_EDIT, WHOLE_SENTENCE};
use super::typos::is_typo_of;
use super::versions::{Changeset, Lineage};
use crate::clones::Corpus;
use crate::text::{Block, Document, NodeKind, Role, Symbol};

/// Why an edit may be meant for its own place alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    /// The copy's paragraph got another edit, so the writer had both in view.
    BothEdited,
    /// A page repeats a sentence to describe a like thing.
    SamePage,
    /// The new words are those of the edited text's surroundings, or the old ones those of the copy's.
    OwnWords,
    /// A whole section came or went, or an option came. Pages on different things have different ones.
    NewEntry,
    /// The two name different things, and the edit gives one of them another value or a new statement.
    Parallel,
    /// Each is in its own variant of a manual, such as that for one release or platform.
    OtherVariant,
    /// The edit is too large for the little that the two share.
    LittleShared,
    /// Other content changed around the edit.
    Reworked,
    /// The change does more than correct shared text, and the edit may be part of that.
    OtherWork,
    /// There is so much other work that even a link or a number may be fitted to it.
    LargeChange,
    /// Source code changed too. The edit may describe that, and the copy other code.
    CodeChanged,
    /// An entry changes in one of two lists or tables that have different entries.
    OtherEntries,
    /// The new word looks like a slip of the pen.
    Typo,
    /// The copy is text that a translation still has in the original language.
    Translation,
    /// Of past edits only: the two are under different headings, and so may have parted on purpose.
    OtherHeading,
}

/// An edit, and one copy that lacks it.
pub struct Case<'a> {
    pub comparison: &'a Comparison<'a>,
    pub agreements: &'a [Agreement<'a>],
    pub intent: &'a Intent<'a>,
    /// All edits of the edited file in order, if they are known.
    pub neighbours: &'a [Edit<'a>],
    pub other_work: Option<Doubt>,
    pub corpus: &'a Corpus,
}

impl Case<'_> {
    /// Whether the two share so little that the edit is not worth a mention. A block comes or
    /// goes only inside a shared passage, and so always is.
    pub fn is_far_fetched(&self) -> bool {
        self.comparison.longest_run(self.agreements) < self.comparison.scale.rules.min_words
            && self.agreements[0].change.kind != ChangeKind::Blocks
            && self.is_too_much_for_loose_copy()
            && !self.is_in_twins()
    }

    pub fn doubt<'a>(&self, changeset: &'a Changeset<'a>) -> Option<Doubt> {
        let doubt = if self.is_too_much_for_loose_copy() {
            Some(Doubt::LittleShared)
        } else if self.is_amid_rework() {
            Some(Doubt::Reworked)
        } else if self.contents().next().is_none() {
            has_own_links(self.comparison, self.agreements).then_some(Doubt::OwnWords)
        } else {
            let both_edited = || self.has_own_edit(changeset).then_some(Doubt::BothEdited);
            self.doubt_of_contents().or_else(both_edited)
        };
        (doubt.or_else(|| self.doubt_from_afar())).filter(|_| !self.is_in_twins())
    }

    /// The signs that lie in the whole change, or in the whole of a list or site.
    fn doubt_from_afar(&self) -> Option<Doubt> {
        let edit = self.comparison.edit;
        let mut changes = self.agreements.iter().map(|it| it.change);
        let is_typo = |change| {
            let [old, new] = edit.sides(change);
            is_typo_of(new, old, edit.base(), self.corpus)
        };
        let suits_copy = |it| match self.other_work {
            Some(Doubt::LargeChange) if !edit.is_slip(it) => false,
            _ => edit.suits_any_work(it) && (edit.stands_alone(it) || self.is_close()),
        };
        if self.other_work.is_some() && !changes.clone().all(suits_copy) {
            self.other_work
        } else if changes.clone().any(|it| self.is_in_other_list(it)) {
            Some(Doubt::OtherEntries)
        } else if self.agreements.iter().any(|it| self.is_in_other_row(it)) {
            Some(Doubt::Parallel)
        } else if self.is_for_one_variant() {
            Some(Doubt::OtherVariant)
        } else {
            changes.all(is_typo).then_some(Doubt::Typo)
        }
    }

    /// The variants of a manual share their paragraphs. Each has its own examples, entries and numbers.
    fn is_for_one_variant(&self) -> bool {
        let Comparison {
            edit, copy, scale, ..
        } = self.comparison;
        let is_in_shared_prose = |it: &Agreement| {
            it.change.kind != ChangeKind::Blocks
                && edit.example(it.change, scale.rules).is_none()
                && !edit.swaps_number(it.change)
                && self.comparison.are_like_paragraphs(it)
        };
        let suits_all = |it: &Agreement| edit.is_cosmetic(it.change) || is_in_shared_prose(it);
        !self.agreements.iter().all(suits_all) && are_in_like_trees(edit.base(), copy, self.corpus)
    }

    /// Whether an item, a row or a fact in a row changes, where the two lists or tables were of different
    /// lengths. Those list the options of two things, which have some in common.
    fn is_in_other_list(&self, change: &Change) -> bool {
        let (edit, alignment) = (self.comparison.edit, &self.comparison.alignment);
        let Agreement { ours, theirs, .. } = &self.agreements[0];
        let is_row = (alignment.ours.structure()).enclosing(ours.start, NodeKind::Row);
        let is_value = is_row.is_some()
            && !edit.is_cosmetic(change)
            && edit.sides(change).into_iter().all(has_fact);
        let lengths = entries::count(alignment.ours, ours.start)
            .zip(entries::count(alignment.theirs, theirs.start));
        (is_value || change.kind == ChangeKind::Blocks) && lengths.is_some_and(|(a, b)| a != b)
    }

    /// Whether a change is in the name or the content of a row, and the copy's has another name.
    fn is_in_other_row(&self, Agreement { change, target, .. }: &Agreement) -> bool {
        let (edit, alignment) = (self.comparison.edit, &self.comparison.alignment);
        // Words that are added at the end of a row belong to it.
        let word = |words: &Range<usize>| words.start.saturating_sub(words.is_empty().into());
        let names = entries::row_name(alignment.ours, word(&change.old))
            .zip(entries::row_name(alignment.theirs, word(target)));
        change.kind != ChangeKind::Blocks
            && names.is_some_and(|(ours, theirs)| {
                (overlap(&ours, &change.old) > 0 || !edit.is_cosmetic(change))
                    && alignment.ours.symbols()[ours] != alignment.theirs.symbols()[theirs]
            })
    }

    fn doubt_of_contents(&self) -> Option<Doubt> {
        let Comparison { edit, copy, .. } = self.comparison;
        if (self.swaps_fact() || self.adds_statement()) && self.intent.is_parallel() {
            Some(Doubt::Parallel)
        } else if self.contents().all(|change| edit.is_correction(change)) {
            (self.is_in_labels() && !self.is_close()).then_some(Doubt::LittleShared)
        } else if self.overwrites_own_words() {
            Some(Doubt::LittleShared)
        } else if self.is_whole_entry() {
            Some(Doubt::NewEntry)
        } else if has_own_words(self.comparison, self.agreements) {
            Some(Doubt::OwnWords)
        } else if self.is_close() {
            None
        } else if copy.path == edit.base().path {
            Some(Doubt::SamePage)
        } else {
            self.depends_on_context().then_some(Doubt::LittleShared)
        }
    }

    /// The changes that the copy lacks, and that alter what the text says.
    fn contents(&self) -> impl Iterator<Item = &Change<'_>> {
        let changes = self.agreements.iter().map(|it| it.change);
        changes.filter(|change| !self.comparison.edit.is_cosmetic(change))
    }

    /// Twins may also be one page for two things, such as two frameworks. It takes two signs of that: they
    /// lie apart, they have come to differ, or the change does other work.
    fn is_in_twins(&self) -> bool {
        fn body(document: &Document) -> impl Iterator<Item = &[Symbol]> {
            let blocks = document.blocks().iter().filter(|block| !block.is_heading);
            blocks.map(|block| &document.symbols()[block.words.indices()])
        }
        let (ours, theirs) = (self.comparison.edit.base(), self.comparison.copy);
        let signs = [
            ours.path.parent() != theirs.path.parent(),
            !body(&ours.document).eq(body(&theirs.document)),
            self.other_work.is_some(),
        ];
        signs.into_iter().filter(|&sign| sign).count() < 2
            && are_twins(&ours.document, &theirs.document, self.comparison.scale)
    }

    fn is_close(&self) -> bool {
        (self.agreements.iter()).any(|it| self.comparison.is_close(it))
    }

    /// A loose copy takes a few words, and only cosmetic ones if it names other things.
    fn is_too_much_for_loose_copy(&self) -> bool {
        !self.agreements.iter().all(|it| it.change.is_literal())
            && (self.size() > SMALL_EDIT
                || self.overwrites_own_words()
                || self.intent.is_parallel() && self.contents().next().is_some())
            && !self.is_close()
    }

    fn is_amid_rework(&self) -> bool {
        let edit = self.comparison.edit;
        !self
            .agreements
            .iter()
            .all(|it| edit.stands_alone(it.change))
            && is_amid_rework(edit, self.agreements, self.neighbours)
    }

    fn overwrites_own_words(&self) -> bool {
        self.agreements.iter().any(|it| it.is_partial)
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

    fn adds_statement(&self) -> bool {
        (self.contents()).all(|change| change.is_whole() && change.old.is_empty())
    }

    /// Whether blocks that came or went open with a heading or a label of their own, and so go on with
    /// no shared text.
    fn is_whole_entry(&self) -> bool {
        let change = self.agreements[0].change;
        let [old, new] = self.comparison.edit.sides(change);
        let (document, blocks) = if new.1.is_empty() { old } else { new };
        let is_label = |block: &Block| {
            let words = block.words.indices();
            let is_phrase = block.role != Role::Code
                && length(document, words.clone()) < WHOLE_SENTENCE
                && !is_statement(document, words.end - 1);
            (block.is_heading || is_phrase && change.old.is_empty()) && words.end < blocks.end
        };
        change.kind == ChangeKind::Blocks && document.block_at(blocks.start).is_some_and(is_label)
    }

    /// Facts, whole sentences and labels belong to the text around them.
    fn depends_on_context(&self) -> bool {
        let edit = self.comparison.edit;
        self.is_in_labels()
            || self.contents().any(|change| {
                change.is_literal()
                    || change.is_whole()
                    || edit.sides(change).into_iter().any(has_fact)
            })
    }

    fn is_in_labels(&self) -> bool {
        let base = self.comparison.alignment.ours;
        (self.agreements.iter()).all(|it| length(base, it.ours.clone()) < WHOLE_SENTENCE)
    }

    /// Whether the edit only puts some names, numbers or code in the place of others.
    fn swaps_fact(&self) -> bool {
        let edit = self.comparison.edit;
        (self.contents()).all(|change| edit.sides(change).into_iter().all(has_fact))
    }

    /// The words that the whole edit changes, also where the copy did not share them.
    fn size(&self) -> usize {
        let edit = self.comparison.edit;
        let worded = edit.changes.iter().filter(|change| !change.is_literal());
        worded.map(|change| edit.size(change)).sum()
    }
}

fn has_fact((document, mut words): (&Document, Range<usize>)) -> bool {
    words.any(|word| is_fact(document, word))
}
