//! Tells which copies of the past are worth a writer's time.
//!
//! A difference that has lasted is more often meant than one in a pull request, and nobody is at hand
//! who knows. So a slip of spelling or grammar should reach any copy, but a change of content only one
//! that was the same text, about the same thing.

use std::ops::Range;

use crate::align;
use crate::clones::{File, Place};
use crate::drift::hunks::edits_in;
use crate::drift::sections::headings_above;
use crate::drift::sentences::{is_sentence_edge, whole_sentences};
use crate::drift::terms::{is_common, say_the_same, subject, terms};
use crate::drift::{LeftBehind, StaleCopy, Step};
use crate::text::{Block, Document, Role, Span, Symbol, WordRange};

/// A longer change is no slip, whatever its words.
const LONGEST_SLIP: usize = 3;
/// A longer one is a clause of its own.
const LONGEST_FIX: usize = 5;
/// The share of a sentence, in percent, that a copy must have had to take a change of content.
const SAME_SENTENCE: usize = 90;
/// Agreement is counted this far on each side of a change, in words.
const REACH: usize = 40;
/// A commit that wrote more words of its own into the paragraph gave it a new content.
const MOST_OWN_WORDS: usize = 3;

pub struct Evidence<'a> {
    pub edit: &'a LeftBehind,
    pub copy: &'a StaleCopy,
    /// The words of the edited blocks that the commit wrote.
    pub written: usize,
    /// Whether some of today's source was there before the commit.
    pub was_there: &'a dyn Fn(&File, Span) -> bool,
    pub min_words: usize,
}

impl Evidence<'_> {
    pub fn is_convincing(&self) -> bool {
        let steps = &self.copy.steps;
        if !steps.iter().all(|step| self.has_same_neighbours(step)) {
            return false;
        }
        if steps.iter().all(|step| self.is_slip(step)) {
            return true;
        }
        (self.agreement() >= self.min_words || !steps.iter().any(|it| self.is_more_than_a_fix(it)))
            && !self.is_parallel_in_one_page()
            && (!steps.iter().any(|step| self.is_whole_block(step)) || self.have_same_headings())
            && self.had_same_sentences()
            && self.written <= MOST_OWN_WORDS + steps.iter().map(|it| it.new.len()).sum::<usize>()
            && !steps.iter().any(|step| self.suits_its_page(step))
    }

    /// Whether a step mends only a spelling or the small words of grammar.
    pub fn is_slip(&self, step: &Step) -> bool {
        let [old, new, _] = self.documents();
        step.literal.is_none()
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

    /// A page repeats part of a paragraph to describe a like thing, and its writer had both in view.
    fn is_parallel_in_one_page(&self) -> bool {
        let (ours, theirs) = (&self.edit.before, &self.copy.occurrence.place);
        let [our_block, their_block] = [ours, theirs].map(|Place { file, words }| {
            let block = file.document.block_at(words.start as usize);
            block.map(|it| &file.document.symbols()[it.words.indices()])
        });
        ours.file.path == theirs.file.path
            && (our_block != their_block || self.agreement() < self.min_words)
    }

    /// Whether a step adds or removes a whole paragraph, item or row. Pages on different things list
    /// different entries, however many they have in common.
    fn is_whole_block(&self, step: &Step) -> bool {
        let [old, new, _] = self.documents();
        let fills = |document: &Document, words: &Range<usize>| {
            let block = document.block_at(words.start).map(|it| it.words.indices());
            block.is_some_and(|it| it.start == words.start && it.end <= words.end)
        };
        step.old.is_empty() && fills(new, &step.new) || step.new.is_empty() && fills(old, &step.old)
    }

    fn have_same_headings(&self) -> bool {
        fn headings(Place { file, words }: &Place) -> impl Iterator<Item = &[Symbol]> {
            let all = headings_above(&file.document, words.start as usize).into_iter();
            all.map(|words| &file.document.symbols()[words])
        }
        headings(&self.edit.before).eq(headings(&self.copy.occurrence.place))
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
    fn suits_its_page(&self, step: &Step) -> bool {
        let [old, new, copy] = self.documents();
        let weighty = |document: &Document, words: &Range<usize>| -> Vec<Symbol> {
            let is_weighty = |&word: &usize| {
                let word = document.word(word).to_lowercase();
                // A negation says nothing of what a page is about.
                let is_negation = word == "not" || word.ends_with("n't");
                !is_common(&word) && !is_negation && !word.starts_with(|c: char| c.is_ascii_digit())
            };
            words
                .clone()
                .filter(is_weighty)
                .map(|word| document.symbols()[word])
                .collect()
        };
        let count =
            |document: &Document, word| document.symbols().iter().filter(|&&it| it == word).count();
        let (removed, added) = (weighty(old, &step.old), weighty(new, &step.new));
        let is_ours = |&word: &Symbol| count(old, word) > 0 && count(copy, word) == 0;
        let is_theirs = |&word: &Symbol| count(copy, word) > 1 && count(old, word) == 1;
        !self.is_slip(step)
            && (added.iter().any(is_ours) || !added.is_empty() && removed.iter().any(is_theirs))
    }
}
