//! Tells an edit that is meant for one copy alone.
//!
//! Pages on two options or two commands often say the same but for a name. An edit that speaks of
//! what tells the two apart adapts the text to its page. Beyond that, the less two texts have in
//! common, the less an edit may change before it is likely to be about its own subject:
//!
//! | The two | What should reach the copy |
//! |---|---|
//! | are the same paragraph, or in twin files | Any edit |
//! | are close copies | An edit that keeps most of the paragraph |
//! | share a sentence or a looser passage | A few words |
//! | do so, and name different things in it | Spelling, grammar and links |

use std::ops::Range;

use foldhash::HashSet;

use super::edit::{Change, ChangeKind};
use super::literals::{self, inlines_at};
use super::rule::{Agreement, Comparison, are_twins, is_series};
use super::sentences::{has_stop, hull, length, whole_blocks};
use super::terms::{Terms, subject, terms, terms_of};
use super::tuning::{
    CLOSE_LIKENESS, LARGEST_REWORDING, SMALL_EDIT, WHOLE_PARAGRAPH, WHOLE_SENTENCE,
};
use super::versions::{Changeset, Lineage};
use crate::align::Hunk;
use crate::clones::File;
use crate::text::{Document, InlineKind, Symbol};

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

    pub fn is_meant(&self, changeset: &'a Changeset<'a>) -> bool {
        let Comparison {
            edit,
            alignment,
            scale,
            ..
        } = self.comparison;
        let is_literal = |change: &Change| matches!(change.kind, ChangeKind::Literal(..));
        let worded = edit.changes.iter().filter(|change| !is_literal(change));
        let size: usize = worded.map(|change| edit.size(change)).sum();
        let any =
            |test: fn(&Self, &Agreement) -> bool| self.agreements.iter().any(|it| test(self, it));
        let is_own = |it: &Agreement| self.adjoins_difference(it) || self.labels_own_link(it);
        if self.speaks_of_difference() || self.agreements.iter().all(is_own) {
            return true;
        }
        let is_for_both = if self.changes().all(is_literal) || any(Self::is_same_paragraph) {
            true
        } else if self.has_own_edit(changeset) {
            false
        } else if any(Self::is_close) {
            let paragraph = length(alignment.ours, edit.lineage.revision.old.clone());
            let is_rewritten = self.agreements[0].change.kind != ChangeKind::Blocks
                && size > SMALL_EDIT
                && !any(Self::is_same_block)
                && 100 * size > LARGEST_REWORDING * paragraph;
            let has_own_fact =
                any(Self::is_parallel) && self.changes().any(|it| self.states_fact(it));
            !is_rewritten && !has_own_fact
        } else {
            size <= SMALL_EDIT
                && !any(|_, it| it.is_partial)
                && (!any(Self::is_parallel) || self.changes().all(|it| edit.is_cosmetic(it)))
        };
        !is_for_both && !are_twins(alignment.ours, alignment.theirs, scale)
    }

    /// Whether some words of either text name its own subject.
    pub fn names_a_subject(&self, document: &Document, words: Range<usize>) -> bool {
        terms(document, words)
            .any(|term| self.our_subject.contains(&term) || self.their_subject.contains(&term))
    }

    fn changes(&self) -> impl Iterator<Item = &Change<'a>> {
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

    /// Whether the edit rewrites words in which the two differed, or adds or drops a name that belongs
    /// to one of them and that the other text does not have.
    fn speaks_of_difference(&self) -> bool {
        let ([base, current], theirs) = (self.documents(), self.comparison.alignment.theirs);
        let (mut added, mut removed) = (Terms::default(), Terms::default());
        for change in self.changes() {
            if let ChangeKind::Literal(old, new) = change.kind {
                // A sentence says where its link should lead. Only a bare label leaves that to the page.
                if length(base, change.sentences.clone()) >= WHOLE_SENTENCE {
                    continue;
                }
                added.extend(terms_of(&literals::value(current, new)));
                removed.extend(terms_of(&literals::value(base, old)));
            } else {
                added.extend(terms(current, change.new.clone()));
                removed.extend(terms(base, change.old.clone()));
            }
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
        let around = self.comparison.scale.window(base, &edit.sentences());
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
            || (!added.is_empty() && removed.iter().any(is_theirs))
            || self.agreements.iter().any(overwrites)
            || self.adds_own_code()
    }

    /// Whether the edit adds inline code that its file already had, and the copy's file never has.
    fn adds_own_code(&self) -> bool {
        let ([base, current], theirs) = (self.documents(), self.comparison.alignment.theirs);
        let added = self.changes().flat_map(|change| change.new.clone());
        let code: HashSet<_> = (added.filter(|&word| current.is_code(word)))
            .map(|word| current.symbols()[word])
            .collect();
        (code.iter()).any(|word| base.symbols().contains(word) && !theirs.symbols().contains(word))
    }

    /// Whether the words right beside a replacement differ, as a noun does beside its article.
    fn adjoins_difference(&self, agreement: &Agreement) -> bool {
        let Agreement {
            change,
            ours,
            theirs,
            target,
            ..
        } = agreement;
        let differs = |word: usize| self.comparison.alignment.partner(word).is_none();
        let on_left = ours.start < change.old.start
            && theirs.start < target.start
            && differs(change.old.start - 1);
        let on_right =
            change.old.end < ours.end && target.end < theirs.end && differs(change.old.end);
        change.kind == ChangeKind::Words && !agreement.is_partial && (on_left || on_right)
    }

    /// Whether the copy's paragraph got a change that ours did not. Then the writer had both in view.
    fn has_own_edit(&self, changeset: &'a Changeset<'a>) -> bool {
        fn texts<'a>(lineage: Lineage<'a>) -> impl Iterator<Item = [&'a [Symbol]; 2]> {
            let [old, new] = [lineage.base, lineage.current].map(|file| file.document.symbols());
            (lineage.revision.hunks.iter())
                .map(move |it| [&old[it.old.clone()], &new[it.new.clone()]])
        }
        let Comparison { edit, copy, .. } = self.comparison;
        let theirs = changeset.lineage(copy, self.agreements[0].theirs.start);
        (theirs.into_iter().flat_map(texts)).any(|own| !texts(edit.lineage).any(|ours| ours == own))
    }

    fn is_same_paragraph(&self, agreement: &Agreement) -> bool {
        let Comparison {
            alignment, scale, ..
        } = self.comparison;
        let [ours, _] = self.paragraphs(agreement);
        agreement.change.kind == ChangeKind::Words
            && scale.weigh(alignment.ours, ours) >= WHOLE_PARAGRAPH.min(scale.rules.min_words)
            && self.is_same_block(agreement)
    }

    fn is_same_block(&self, agreement: &Agreement) -> bool {
        let ([ours, theirs], alignment) = (self.paragraphs(agreement), &self.comparison.alignment);
        alignment.ours.symbols()[ours] == alignment.theirs.symbols()[theirs]
    }

    /// The blocks that hold the shared sentences, in the edited file and in the copy.
    fn paragraphs(&self, agreement: &Agreement) -> [Range<usize>; 2] {
        let alignment = &self.comparison.alignment;
        [
            (alignment.ours, &agreement.ours),
            (alignment.theirs, &agreement.theirs),
        ]
        .map(|(document, words)| whole_blocks(document, words))
    }

    /// Whether a change brings a number or code, which parallel texts each have their own of.
    fn states_fact(&self, change: &Change) -> bool {
        let current = self.documents()[1];
        let is_fact = |word| {
            current.is_code(word) || current.word(word).contains(|c: char| c.is_ascii_digit())
        };
        change.kind == ChangeKind::Words
            && change.new.clone().any(is_fact)
            && !self.comparison.edit.is_cosmetic(change)
    }

    /// Whether the changes are in a few words, or in labels and values, that their own file repeats.
    /// Those are like entries of one list.
    pub fn is_in_like_entries(&self) -> bool {
        let (edit, [base, _]) = (self.comparison.edit, self.documents());
        let is_entry = |Agreement { ours, change, .. }: &Agreement| {
            let shortest = match has_stop(base, ours.end - 1) {
                true => WHOLE_SENTENCE,
                false => self.comparison.scale.rules.min_words,
            };
            length(base, ours.clone()) < shortest && !matches!(change.kind, ChangeKind::Literal(..))
        };
        self.comparison.copy.path == edit.base().path && self.agreements.iter().all(is_entry)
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
            !literals::agree(InlineKind::Link, (edit.base(), &ours), (copy, &theirs))
        })
    }

    /// Whether the shorter of the two paragraphs is a passage and nearly all in the other. Items, cells
    /// and new blocks must lie in such a passage, with no name to tell them apart. Code is never enough.
    fn is_close(&self, agreement: &Agreement) -> bool {
        let Comparison {
            alignment, scale, ..
        } = self.comparison;
        let [ours, theirs] = self.paragraphs(agreement);
        let ours = alignment.aligned(&ours);
        let shorter = ours.len().min(theirs.len());
        let likeness = CLOSE_LIKENESS.max(scale.rules.similarity);
        let stretch = alignment.stretch(&agreement.change.old, likeness);
        let shared = ours.start.max(stretch.words.start)..ours.end.min(stretch.words.end);
        let is_paragraph =
            agreement.change.kind != ChangeKind::Blocks && shorter >= scale.rules.min_words;
        let structure = alignment.ours.structure();
        let is_among_blocks = agreement.change.kind == ChangeKind::Blocks
            || (structure.block_at(agreement.ours.start))
                .is_some_and(|it| structure.ancestors(it).any(is_series));
        let (at, reach) = (agreement.change.old.start, scale.rules.min_words);
        let near =
            stretch.words.start.max(at.saturating_sub(reach))..stretch.words.end.min(at + reach);
        scale.counts(alignment.ours, agreement.ours.start)
            && stretch.length >= scale.rules.min_words
            && 100 * alignment.matched(&shared) >= usize::from(likeness) * shorter
            && (is_paragraph
                || (is_among_blocks && !self.differ_by_name(&hull(&near, &agreement.ours))))
    }

    /// A short sentence means what the text around it does.
    fn is_parallel(&self, agreement: &Agreement) -> bool {
        let stands_alone = length(self.documents()[0], agreement.ours.clone()) >= WHOLE_SENTENCE;
        self.differ_by_name(if stands_alone {
            &agreement.ours
        } else {
            &agreement.stretch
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
