//! The edits of past commits that are still in force, and the copies that they left behind.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::evidence::Evidence;
use super::today::Today;
use crate::clones::{Cancelled, Corpus, File, Monitor, Place, Shortfall};
use crate::drift::forms::is_form;
use crate::drift::tuning::MOST_SEED_HITS;
use crate::drift::{Code, LeftBehind, Scope, StaleCopy, Versions, search};
use crate::text::{Document, Span, WordRange};

/// Text that is changed within this many seconds of its pasting is being adapted to its new page.
const ADAPTING: i64 = 7 * 24 * 60 * 60;

/// Edits that are fewer bytes apart may be in one passage.
const NEAR: u32 = 200;

/// A commit with this many edits that are still in force is an editing pass.
const EDITING_PASS: usize = 30;

/// What the history says of today's files.
pub struct Past {
    today: Today,
    times: Vec<i64>,
    /// How many edits of each commit are still in force.
    edit_counts: Vec<usize>,
    undos: Vec<((u32, usize), Vec<Undo>)>,
}

/// What some of today's source was before a commit.
pub struct Undo {
    pub span: Span,
    pub text: String,
    pub may_have_copy: bool,
}

/// An edit that left copies behind. Its places are in today's files, and `before` is today's passage
/// with the edit undone.
pub struct PastEdit {
    /// How many commits back it was made.
    pub age: usize,
    pub edit: LeftBehind,
    /// Whether it mends only spelling or grammar.
    pub is_slip: bool,
    /// Whether it only drops words, in a commit that went over a whole text.
    pub is_tightening: bool,
    /// How many words in a row it had in common with its closest copy.
    pub agreement: usize,
}

impl Past {
    pub(super) fn new(
        today: Today,
        times: Vec<i64>,
        undos: BTreeMap<(u32, usize), Vec<Undo>>,
    ) -> Self {
        let is_worth_a_look = |(_, undos): &(_, Vec<Undo>)| undos.iter().any(|it| it.may_have_copy);
        let mut edit_counts = vec![0; times.len()];
        for ((age, _), undos) in &undos {
            edit_counts[*age as usize] += undos.len();
        }
        Self {
            today,
            times,
            edit_counts,
            undos: undos.into_iter().filter(is_worth_a_look).collect(),
        }
    }

    /// The newest first. `corpus` holds today's files.
    pub fn left_behind(
        &self,
        corpus: &Corpus,
        monitor: &dyn Monitor,
    ) -> Result<(Vec<PastEdit>, Vec<Shortfall>), Cancelled> {
        let done = AtomicUsize::new(0);
        let of_one = |((age, file), undos): &((u32, usize), Vec<Undo>)| {
            let current = &self.today.files[*file];
            monitor.advance(done.fetch_add(1, Ordering::Relaxed) + 1, self.undos.len());
            let undos = worth_undoing(undos, |it| {
                is_form(
                    current,
                    current.document.words_in(it.span).indices(),
                    corpus,
                    MOST_SEED_HITS,
                )
            });
            if undos.is_empty() {
                return Ok(Default::default());
            }
            let versions = Versions::new(undone(current, &undos), Arc::clone(current));
            let drift = search(
                &[versions],
                Scope::SomeEdits,
                Code::Unchanged,
                corpus,
                monitor,
            )?;
            let edits =
                (drift.edits.iter()).flat_map(|it| self.weigh(it, *age, corpus.rules().min_words));
            Ok((edits.collect::<Vec<_>>(), drift.shortfalls))
        };
        let found: Vec<_> = self
            .undos
            .par_iter()
            .map(of_one)
            .collect::<Result<_, _>>()?;
        let (edits, shortfalls): (Vec<_>, Vec<_>) = found.into_iter().unzip();
        Ok((
            edits.into_iter().flatten().collect(),
            shortfalls.into_iter().flatten().collect(),
        ))
    }

    /// `edit` with the copies that its commit is likely to have missed, and with those that it may have.
    fn weigh(&self, edit: &LeftBehind, age: u32, min_words: usize) -> Vec<PastEdit> {
        let file = &edit.edited.file;
        let is_written = |word: usize| {
            let span = file.document.span(WordRange::new(word..word + 1));
            self.today.ages_in(file, span).contains(&age)
        };
        let was_there = |file: &File, span| self.is_older(file, span, age);
        let evidence = |copy| Evidence {
            edit,
            copy,
            is_written: &is_written,
            was_there: &was_there,
            min_words,
        };
        let was_missed = |it: &Evidence| {
            self.was_there(it.copy, age)
                && it.is_relevant()
                && (it.lacks_only_slips() || !self.is_adapted(&edit.edited, it.copy, age))
        };
        let doubt = |it: &Evidence| edit.doubt.or_else(|| it.doubt());
        let missed = edit.copies.iter().map(evidence).filter(was_missed);
        let (sure, doubtful) = missed.partition(|it| doubt(it).is_none());
        let past_edit = |all: Vec<Evidence>| {
            Some(PastEdit {
                age: age as usize,
                edit: LeftBehind {
                    before: edit.before.clone(),
                    edited: edit.edited.clone(),
                    doubt: doubt(all.first()?),
                    is_cosmetic: edit.is_cosmetic,
                    copies: all.iter().map(|it| it.copy.clone()).collect(),
                },
                is_slip: all.iter().all(Evidence::lacks_only_slips),
                is_tightening: all.iter().all(Evidence::is_trim)
                    && self.edit_counts[age as usize] >= EDITING_PASS,
                agreement: all.iter().map(Evidence::agreement).max()?,
            })
        };
        [sure, doubtful].into_iter().filter_map(past_edit).collect()
    }

    /// Whether `copy` had the old words before the commit. If it got them later, somebody chose them.
    fn was_there(&self, copy: &StaleCopy, age: u32) -> bool {
        let Place { file, words } = &copy.occurrence.place;
        copy.steps.iter().all(|step| {
            let spot = match &step.literal {
                Some(literal) => literal.copy.span,
                None if step.copy.is_empty() => {
                    let word = (step.copy.start as u32).clamp(words.start, words.end - 1) as usize;
                    file.document.span(WordRange::new(word..word + 1))
                }
                None => file.document.span(WordRange::new(step.copy.clone())),
            };
            self.is_older(file, spot, age)
        })
    }

    fn is_older(&self, file: &File, span: Span, age: u32) -> bool {
        self.today.ages_in(file, span).iter().all(|&it| it > age)
    }

    /// Whether `edited` had just been pasted, while `copy` is older.
    fn is_adapted(&self, edited: &Place, copy: &StaleCopy, age: u32) -> bool {
        let (ours, theirs) = (
            self.age_of(edited, age),
            self.age_of(&copy.occurrence.place, age),
        );
        let pasted = self.times.get(ours as usize).filter(|_| ours < theirs);
        pasted.is_some_and(|pasted| self.times[age as usize] - pasted < ADAPTING)
    }

    /// The middle age of those tokens of `place` that are older than `age`.
    fn age_of(&self, place: &Place, age: u32) -> u32 {
        let span = place.file.document.span(place.words);
        let mut ages = self.today.ages_in(&place.file, span).to_vec();
        ages.retain(|&it| it > age);
        ages.sort_unstable();
        ages.get(ages.len() / 2).copied().unwrap_or(age)
    }
}

/// The edits that may have a copy, and those in the same passages, in order. Any other would cost a
/// search for copies, in vain.
fn worth_undoing(undos: &[Undo], is_in_form: impl Fn(&Undo) -> bool) -> Vec<&Undo> {
    let is_near =
        |a: &Undo, b: &Undo| a.span.start < b.span.end + NEAR && b.span.start < a.span.end + NEAR;
    let promising: Vec<_> = (undos
        .iter()
        .filter(|it| it.may_have_copy && !is_in_form(it)))
    .collect();
    let is_wanted = |undo: &&Undo| match undo.may_have_copy {
        true => promising.iter().any(|it| std::ptr::eq(*it, *undo)),
        false => promising.iter().any(|it| is_near(it, undo)) && !is_in_form(undo),
    };
    let mut undos: Vec<_> = undos.iter().filter(is_wanted).collect();
    undos.sort_by_key(|undo| undo.span);
    undos
}

fn undone(file: &File, undos: &[&Undo]) -> Arc<File> {
    let (today, mut source, mut copied) = (file.document.source(), String::new(), 0);
    for Undo { span, text, .. } in undos {
        if let Some(kept) = today.get(copied..span.bytes().start) {
            source.extend([kept, text]);
            copied = span.bytes().end;
        }
    }
    Arc::new(File {
        path: file.path.clone(),
        scope: file.scope.clone(),
        is_record: file.is_record,
        document: Document::read_with_structure(source + &today[copied..], file.document.format()),
    })
}
