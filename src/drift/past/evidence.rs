//! Tells which copies of the past are worth a writer's time.
//!
//! A difference that has lasted is more often meant than one in a pull request, and nobody is at hand
//! who knows. So a slip of spelling or grammar should reach any copy, but a change of content only one
//! that was the same text, about the same thing.

use std::ops::Range;

use foldhash::HashSet;

use crate::align;
use crate::clones::{File, Place};
use crate::drift::corrections::say_the_same;
use crate::drift::hunks::edits_in;
use crate::drift::sections::headings_above;
use crate::drift::sentences::{hull, is_sentence_edge, length, whole_blocks, whole_sentences};
use crate::drift::terms::{is_common, is_fact, is_topical, subject, terms};
use crate::drift::tuning::{SMALL_EDIT, WHOLE_SENTENCE};
use crate::drift::{Doubt, LeftBehind, StaleCopy, Step};
use crate::text::{Block, Document, Role, Span, Symbol, WordRange};

/// A longer change is no slip, whatever its words.
const LONGEST_SLIP: usize = 3;
/// A longer one is a clause of its own.
const LONGEST_FIX: usize = 5;
/// An edit of more words in all rewrites its passage.
const LONGEST_CORRECTION: usize = 12;
/// The share of a sentence, in percent, that a copy must have had to take a change of content.
const SAME_SENTENCE: usize = 90;
/// Agreement is counted this far on each side of a change, in words.
const REACH: usize = 40;
/// An edit is part of a larger one if its commit wrote other words this near to its sentences. An
/// editing pass touches every paragraph, so the reach is shorter than in a pull request.
const REWRITE_REACH: usize = 15;

pub struct Evidence<'a> {
    pub edit: &'a LeftBehind,
    pub copy: &'a StaleCopy,
    /// Whether the commit wrote a word of the edited file.
    pub is_written: &'a dyn Fn(usize) -> bool,
    /// Whether some of today's source was there before the commit.
    pub was_there: &'a dyn Fn(&File, Span) -> bool,
    pub min_words: usize,
}

impl Evidence<'_> {
    /// False if the two had too little in common for the edit to be worth a mention.
    pub fn is_relevant(&self) -> bool {
        let steps = &self.copy.steps;
        // A text is not out of date for want of a link.
        if steps.iter().all(Step::is_new_link)
            || !steps.iter().all(|step| self.has_same_neighbours(step))
        {
            return false;
        }
        if self.lacks_only_slips() {
            return true;
        }
        (self.agreement() >= self.min_words || !steps.iter().any(|it| self.is_more_than_a_fix(it)))
            && self.had_same_sentences()
    }

    /// Why the edit may not be for the copy, beyond the doubts that a pull request gets.
    pub fn doubt(&self) -> Option<Doubt> {
        let (steps, [.., copy]) = (&self.copy.steps, self.documents());
        let is_link = |step: &Step| (step.literal.iter()).any(|it| it.new.target.is_some());
        if self.is_regrouped() {
            Some(Doubt::Reworked)
        } else if self.lacks_only_slips() {
            None
        } else if self.is_in_one_page() {
            Some(Doubt::SamePage)
        } else if steps.iter().all(|step| self.is_slip(step) || is_link(step)) {
            None
        } else if self.size() > LONGEST_CORRECTION || self.is_rewritten() {
            Some(Doubt::Reworked)
        } else if length(copy, self.copy.occurrence.place.words.indices()) < WHOLE_SENTENCE {
            Some(Doubt::LittleShared)
        } else if steps.iter().any(|step| self.suits_its_page(step)) {
            Some(Doubt::OwnWords)
        } else if self.follow_different_names() {
            Some(Doubt::Parallel)
        } else if self.have_same_heading() || self.suits_any_heading() {
            None
        } else {
            Some(Doubt::OtherHeading)
        }
    }

    pub fn lacks_only_slips(&self) -> bool {
        self.copy.steps.iter().all(|step| self.is_slip(step))
    }

    /// Whether a step mends only a spelling or the small words of grammar.
    fn is_slip(&self, step: &Step) -> bool {
        let [old, new, _] = self.documents();
        step.literal.is_none()
            && !step.old.clone().any(|word| old.is_code(word))
            && !step.new.clone().any(|word| new.is_code(word))
            && step.old.len().max(step.new.len()) <= LONGEST_SLIP
            && say_the_same([(old, step.old.clone()), (new, step.new.clone())])
    }

    /// Whether the steps only drop words, and no word that was typed twice.
    pub fn is_trim(&self) -> bool {
        let [old, ..] = self.documents().map(Document::symbols);
        self.copy.steps.iter().all(
            |Step {
                 old: gone,
                 new,
                 literal,
                 ..
             }| {
                let words = &old[gone.clone()];
                let is_doubled =
                    old[..gone.start].ends_with(words) || old[gone.end..].starts_with(words);
                new.is_empty() && literal.is_none() && !is_doubled
            },
        )
    }

    /// How many words in a row the two had alike around the edit.
    pub fn agreement(&self) -> usize {
        let [old, _, copy] = self.documents().map(Document::symbols);
        let around = |step: &Step| {
            let before = old[..step.old.start]
                .iter()
                .rev()
                .zip(copy[..step.copy.start].iter().rev());
            let after = old[step.old.end..].iter().zip(&copy[step.copy.end..]);
            let is_same = |(a, b): &(&Symbol, &Symbol)| a == b;
            before.take(REACH).take_while(is_same).count()
                + step.old.len().min(LONGEST_SLIP)
                + after.take(REACH).take_while(is_same).count()
        };
        self.copy.steps.iter().map(around).max().unwrap_or(0)
    }

    /// The passage before the edit and after it, and the copy.
    fn documents(&self) -> [&Document; 3] {
        let places = [
            &self.edit.before,
            &self.edit.edited,
            &self.copy.occurrence.place,
        ];
        places.map(|place| &place.file.document)
    }

    /// The writer of one had the other in view.
    fn is_in_one_page(&self) -> bool {
        self.edit.before.file.path == self.copy.occurrence.place.file.path
    }

    /// Whether the commit wrote words in the paragraph or beside the sentences that are no part of this edit.
    fn is_rewritten(&self) -> bool {
        let (sentences, [_, new, _]) = (&self.copy.new, self.documents());
        let (symbols, steps) = (new.symbols(), &self.copy.steps);
        let is_ours =
            |word: usize| (steps.iter()).any(|it| symbols[it.new.clone()].contains(&symbols[word]));
        let end = symbols.len().min(sentences.end + REWRITE_REACH);
        let beside = sentences.start.saturating_sub(REWRITE_REACH)..end;
        hull(
            &beside,
            &whole_blocks(new, &self.edit.edited.words.indices()),
        )
        .any(|word| {
            (self.is_written)(word) && !is_ours(word) && !is_common(&new.word(word).to_lowercase())
        })
    }

    /// Whether the edited sentences now fill more blocks than the copy's, as when they became a list.
    fn is_regrouped(&self) -> bool {
        let ([_, new, copy], place) = (self.documents(), &self.copy.occurrence.place);
        let is_one_block = |document: &Document, words: Range<usize>| {
            (document.block_at(words.start)).is_some_and(|it| words.end <= it.words.end as usize)
        };
        let is_reworded = self.copy.steps.iter().any(|step| !step.old.is_empty());
        is_reworded
            && is_one_block(copy, place.words.indices())
            && !is_one_block(new, self.copy.new.clone())
    }

    /// Whether each comes right after a name that the other does not, as two options' descriptions do.
    fn follow_different_names(&self) -> bool {
        let ([old, _, copy], place) = (self.documents(), &self.copy.occurrence.place);
        let names = |document: &Document, start: usize| -> HashSet<Symbol> {
            let is_inline = |word| {
                document
                    .block_at(word)
                    .is_some_and(|it| it.role != Role::Code)
            };
            (start.saturating_sub(REWRITE_REACH)..start)
                .filter(|&word| document.is_code(word) && is_inline(word))
                .map(|word| document.symbols()[word])
                .collect()
        };
        let ours = names(old, self.copy.old.start);
        let theirs = names(copy, place.words.start as usize);
        !ours.is_subset(&theirs) && !theirs.is_subset(&ours)
    }

    fn have_same_heading(&self) -> bool {
        fn heading(Place { file, words }: &Place) -> Option<&[Symbol]> {
            let nearest = (headings_above(&file.document, words.start as usize).into_iter()).next();
            nearest.map(|words| &file.document.symbols()[words])
        }
        heading(&self.edit.before)
            .is_some_and(|it| heading(&self.copy.occurrence.place) == Some(it))
    }

    /// A few words do, in a passage that the copy has word for word.
    fn suits_any_heading(&self) -> bool {
        self.size() <= SMALL_EDIT && self.agreement() >= self.min_words
    }

    /// How many words of content the steps change.
    fn size(&self) -> usize {
        let contents = self.copy.steps.iter().filter(|step| !self.is_slip(step));
        contents.map(|it| it.old.len().max(it.new.len())).sum()
    }

    /// A word is chosen to suit those beside it, as `an` is.
    fn has_same_neighbours(&self, step: &Step) -> bool {
        let [old, _, copy] = self.documents();
        let before = is_sentence_edge(old, step.old.start)
            && is_sentence_edge(copy, step.copy.start)
            || old.symbols()[..step.old.start].last() == copy.symbols()[..step.copy.start].last();
        let after = is_sentence_edge(old, step.old.end) && is_sentence_edge(copy, step.copy.end)
            || old.symbols().get(step.old.end) == copy.symbols().get(step.copy.end);
        before && after
    }

    /// Whether a step adds, drops or rewrites a clause, or changes a label, a heading or code.
    fn is_more_than_a_fix(&self, step: &Step) -> bool {
        let (place, [.., copy]) = (&self.copy.occurrence.place, self.documents());
        let is_prose = |it: &Block| it.role == Role::Prose && !it.is_heading;
        step.old.len().max(step.new.len()) > LONGEST_FIX
            || step.literal.is_none() && 2 * place.words.len() < self.min_words
            || !copy
                .block_at(place.words.start as usize)
                .is_some_and(is_prose)
    }

    /// Whether the two had the same sentences, or the same one for some change of content.
    fn had_same_sentences(&self) -> bool {
        let [old, _, copy] = self.documents();
        let is_in_same = |step: &Step| {
            !step.old.is_empty()
                && !self.is_slip(step)
                && old.symbols()[whole_sentences(old, step.old.clone())]
                    == copy.symbols()[whole_sentences(copy, step.copy.clone())]
        };
        self.were_alike() || self.copy.steps.iter().any(is_in_same)
    }

    /// Whether the sentences were nearly the same, and did not each name their own subject.
    fn were_alike(&self) -> bool {
        let (before, place) = (&self.edit.before, &self.copy.occurrence.place);
        let [old, _, copy] = self.documents();
        let (ours, theirs) = (self.copy.old.clone(), place.words.indices());
        let hunks = align::diff(
            &old.symbols()[ours.clone()],
            &copy.symbols()[theirs.clone()],
        );
        let subjects = &subject(&before.file, ours.start) ^ &subject(&place.file, theirs.start);
        let names_a_subject = |hunk: &align::Hunk| {
            let words = theirs.start + hunk.new.start..theirs.start + hunk.new.end;
            !hunk.old.is_empty()
                && !words.is_empty()
                && (self.was_there)(&place.file, copy.span(WordRange::new(words.clone())))
                && (words.clone().any(|it| copy.is_code(it))
                    || terms(copy, words).any(|it| subjects.contains(&it)))
        };
        100 * edits_in(&hunks) <= (100 - SAME_SENTENCE) * ours.len().max(theirs.len())
            && !hunks.iter().any(names_a_subject)
    }

    /// Whether a new word was at home only in the edited page, or the word it replaces only in the copy's.
    /// A name that the copy's page has elsewhere too is still in use there.
    fn suits_its_page(&self, step: &Step) -> bool {
        let [old, new, copy] = self.documents();
        let count = |document: &Document, word: Symbol| {
            document.symbols().iter().filter(|&&it| it == word).count()
        };
        let is_ours = |word: usize| {
            let symbol = new.symbols()[word];
            count(old, symbol) > 0 && count(copy, symbol) == 0
        };
        let is_theirs = |word: usize| {
            let symbol = old.symbols()[word];
            count(copy, symbol) > 1 && (is_fact(old, word) || count(old, symbol) == 1)
        };
        let added: Vec<_> = (step.new.clone().filter(|&it| is_topical(new.word(it)))).collect();
        let mut removed = step.old.clone().filter(|&it| is_topical(old.word(it)));
        !self.is_slip(step)
            && !added.is_empty()
            && (added.into_iter().any(is_ours) || removed.any(is_theirs))
    }
}
