//! The signs, in an edited text and in a copy, that the edit is for its own place alone.

use std::ops::Range;

use super::corrections::{Nature, Words};
use super::edit::{Change, ChangeKind, Edit};
use super::entries;
use super::intent::Intent;
use super::rule::{Agreement, Comparison};
use super::sentences::{is_statement, length, overlap};
use super::surroundings::{has_own_links, has_own_words};
use super::terms::is_fact;
use super::trees::are_in_like_trees;
use super::tuning::{SMALL_EDIT, WHOLE_SENTENCE};
use super::twins::{are_twins, have_same_body};
use super::typos::is_typo_of;
use super::versions::{Changeset, Lineage};
use crate::clones::Corpus;
use crate::text::{Block, NodeKind, Role, Symbol};

/// An edit, and one copy that lacks it.
pub struct Case<'a> {
    pub comparison: &'a Comparison<'a>,
    pub agreements: &'a [Agreement<'a>],
    pub intent: &'a Intent<'a>,
    /// All edits of the edited file in order, if they are known.
    pub neighbours: &'a [Edit<'a>],
    /// Whether the change does more than correct shared text, in documents or in code.
    pub has_other_work: bool,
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

    /// A loose copy takes a few words, and only cosmetic ones if it names other things.
    pub fn is_too_much_for_loose_copy(&self) -> bool {
        !self.changes().all(Change::is_literal)
            && (self.size() > SMALL_EDIT
                || self.overwrites_own_words()
                || self.alters_facts() && self.intent.is_parallel())
            && !self.is_close()
    }

    /// Whether the two name different things, and the edit only gives one of them other names, numbers
    /// or code, or a new statement.
    pub fn describes_own_subject(&self) -> bool {
        let edit = self.comparison.edit;
        let swaps_fact = |change| edit.sides(change).into_iter().all(has_fact);
        let adds_statement = |change: &Change| change.is_whole() && change.old.is_empty();
        self.alters_facts()
            && (self.facts().all(swaps_fact) || self.facts().all(adds_statement))
            && self.intent.is_parallel()
    }

    /// Whether blocks that came or went open with a heading or a label of their own, and so go on with
    /// no shared text.
    pub fn is_whole_entry(&self) -> bool {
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

    pub fn has_own_words(&self) -> bool {
        match self.alters_content() {
            true => {
                has_own_words(self.comparison, self.agreements)
                    || self.intent.speaks_of_difference()
            }
            false => has_own_links(self.comparison, self.agreements),
        }
    }

    /// A page that repeats no more than a sentence does so for like things.
    pub fn has_like_text_on_page(&self) -> bool {
        let Comparison { edit, copy, .. } = self.comparison;
        copy.path == edit.base().path && self.alters_content() && !self.is_close()
    }

    /// Names, whole sentences and labels belong to the text around them, of which a loose copy has little.
    pub fn depends_on_context(&self) -> bool {
        let (edit, base) = (self.comparison.edit, self.comparison.alignment.ours);
        let is_label = |it: &Agreement| length(base, it.ours.clone()) < WHOLE_SENTENCE;
        let is_bound = |change: &Change| {
            change.is_literal() || change.is_whole() || edit.sides(change).into_iter().any(has_fact)
        };
        let needs_close_copy = self.alters_facts() && self.agreements.iter().all(is_label)
            || self.alters_content() && self.facts().any(is_bound);
        needs_close_copy && !self.is_close() || self.alters_content() && self.overwrites_own_words()
    }

    pub fn has_own_edit<'a>(&self, changeset: &'a Changeset<'a>) -> bool {
        fn texts<'a>(lineage: Lineage<'a>) -> impl Iterator<Item = [&'a [Symbol]; 2]> {
            let [old, new] = [lineage.base, lineage.current].map(|file| file.document.symbols());
            (lineage.revision.hunks.iter())
                .map(move |it| [&old[it.old.clone()], &new[it.new.clone()]])
        }
        let Comparison { edit, copy, .. } = self.comparison;
        let theirs = changeset.lineage(copy, self.agreements[0].theirs.start);
        self.alters_facts()
            && (theirs.into_iter().flat_map(texts))
                .any(|own| !texts(edit.lineage).any(|ours| ours == own))
    }

    /// Whether an item, a row or a value in a row changes, in lists or tables with different entries.
    /// Those list the options of two things, which have some in common.
    pub fn is_in_other_list(&self) -> bool {
        let (edit, alignment) = (self.comparison.edit, &self.comparison.alignment);
        let Agreement { ours, theirs, .. } = &self.agreements[0];
        let structure = alignment.ours.structure();
        let is_in_row = structure.enclosing(ours.start, NodeKind::Row).is_some();
        let is_value = |change: &Change| {
            let cell = structure.enclosing(change.old.start, NodeKind::Cell);
            change.is_whole()
                || cell.is_some_and(|it| it.words.indices() == change.old)
                || edit.sides(change).into_iter().all(has_fact)
        };
        (self.changes().any(|it| it.kind == ChangeKind::Blocks)
            || is_in_row && self.facts().any(is_value))
            && entries::differ(
                (alignment.ours, ours.start),
                (alignment.theirs, theirs.start),
            )
    }

    /// Whether a change is in the name or the content of a row, and the copy's has another name.
    pub fn is_in_other_row(&self) -> bool {
        let (edit, alignment) = (self.comparison.edit, &self.comparison.alignment);
        // Words that are added at the end of a row belong to it.
        let word = |words: &Range<usize>| words.start.saturating_sub(words.is_empty().into());
        self.agreements
            .iter()
            .any(|Agreement { change, target, .. }| {
                let names = entries::row_name(alignment.ours, word(&change.old))
                    .zip(entries::row_name(alignment.theirs, word(target)));
                change.kind != ChangeKind::Blocks
                    && names.is_some_and(|(ours, theirs)| {
                        (overlap(&ours, &change.old) > 0 || !edit.is_cosmetic(change))
                            && alignment.ours.symbols()[ours] != alignment.theirs.symbols()[theirs]
                    })
            })
    }

    /// The variants of a manual share their paragraphs. Each has its own examples, entries and numbers.
    pub fn is_for_one_variant(&self) -> bool {
        let Comparison {
            edit, copy, scale, ..
        } = self.comparison;
        let suits_all = |it: &Agreement| match edit.nature(it.change) {
            Nature::Number => false,
            Nature::Content => {
                it.change.kind != ChangeKind::Blocks
                    && edit.example(it.change, scale.rules).is_none()
                    && self.comparison.are_like_paragraphs(it)
            }
            _ => true,
        };
        !self.agreements.iter().all(suits_all) && are_in_like_trees(edit.base(), copy, self.corpus)
    }

    pub fn makes_typo(&self) -> bool {
        let edit = self.comparison.edit;
        self.changes().all(|change| {
            let [old, new] = edit.sides(change);
            is_typo_of(new, old, edit.base(), self.corpus)
        })
    }

    /// Twins may also be one page for two things, such as two frameworks. It takes two signs of that: they
    /// lie apart, they have come to differ, or the change does other work.
    pub fn is_in_twins(&self) -> bool {
        let (ours, theirs) = (self.comparison.edit.base(), self.comparison.copy);
        let signs = [
            ours.path.parent() != theirs.path.parent(),
            !have_same_body(&ours.document, &theirs.document),
            self.has_other_work,
        ];
        signs.into_iter().filter(|&sign| sign).count() < 2
            && are_twins(
                &ours.document,
                &theirs.document,
                self.comparison.scale.rules,
            )
    }

    pub fn is_close(&self) -> bool {
        (self.agreements.iter()).any(|it| self.comparison.is_close(it))
    }

    pub fn natures(&self) -> impl Iterator<Item = Nature> {
        self.changes().map(|it| self.comparison.edit.nature(it))
    }

    /// Those that the copy lacks.
    fn changes(&self) -> impl Iterator<Item = &Change> {
        self.agreements.iter().map(|it| it.change)
    }

    /// The changes of a number or of content.
    fn facts(&self) -> impl Iterator<Item = &Change> {
        (self.changes()).filter(|change| !self.comparison.edit.is_cosmetic(change))
    }

    fn alters_facts(&self) -> bool {
        self.facts().next().is_some()
    }

    fn alters_content(&self) -> bool {
        self.natures().any(|nature| nature == Nature::Content)
    }

    fn overwrites_own_words(&self) -> bool {
        self.agreements.iter().any(|it| it.is_partial)
    }

    /// The words that the whole edit changes, also where the copy did not share them.
    fn size(&self) -> usize {
        let edit = self.comparison.edit;
        let worded = edit.changes.iter().filter(|change| !change.is_literal());
        worded.map(|change| edit.size(change)).sum()
    }
}

fn has_fact((document, mut words): Words) -> bool {
    words.any(|word| is_fact(document, word))
}
