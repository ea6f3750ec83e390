//! Covering every repeated passage with groups.
//!
//! Whether a passage is probed depends on the groups before it, so the result is defined by one pass in
//! order. But the group that a passage gives hardly does. So threads first run ahead on a shared guess
//! of what is covered and note their answers, and the pass in order finds nearly all its work done.
//! The result is the same with any number of threads.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::answer::{Answer, Passage};
use super::corpus::{Corpus, TextId};
use super::coverage::Coverage;
use super::limits::{self, LONGEST_PASSAGE, Limit};
use super::pattern::Grams;
use super::probe::{Hit, Prober};
use super::{Cancelled, Discovery, Group, Monitor, Shortfall, passages, subsumed};
use crate::clones::budget;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Every copy of a group counts as reported.
    Report,
    /// Only first copies do, as each stretch of the file needs a highlight of its own.
    Highlights,
}

/// Threads take a text at a time, as two in one text would often find the same stretch. Only a text
/// that holds more than this share of the job, and more than this many words, is cut up.
const BATCHES: usize = 64;
const LEAST_BATCH: usize = 4096;

/// The groups that cover the repeated passages of `texts`, which are ordered by path.
pub fn run(
    corpus: &Corpus,
    texts: &[TextId],
    purpose: Purpose,
    monitor: &dyn Monitor,
) -> Result<Discovery, Cancelled> {
    let words = texts.iter().map(|&text| corpus.text(text).len()).sum();
    let allowance = limits::allowance(corpus, words, purpose);
    let job = Job {
        corpus,
        texts,
        purpose,
        monitor,
        allowance,
    };
    let ledger = Ledger::new(&job);
    let notes = job.run_ahead(LEAST_BATCH.max(words / BATCHES))?;
    let mut left_out = Vec::new();
    let mut groups = job.run_in_order(notes, &ledger, &mut left_out)?;
    subsumed::drop_from(&mut groups, purpose);
    let group = |hits: Vec<Hit>| {
        let length = hits[0].offsets().len();
        Group {
            copies: hits
                .iter()
                .map(|hit| corpus.occurrence(hit, length))
                .collect(),
        }
    };
    Ok(Discovery {
        groups: groups.into_par_iter().map(group).collect(),
        words,
        repeated_words: ledger.coverage.count(),
        shortfalls: job.shortfalls(left_out, &ledger.coverage),
    })
}

impl Purpose {
    pub fn reported(self, group: &[Hit]) -> &[Hit] {
        match self {
            Self::Report => group,
            Self::Highlights => &group[..group.len().min(1)],
        }
    }
}

struct Job<'a> {
    corpus: &'a Corpus,
    texts: &'a [TextId],
    purpose: Purpose,
    monitor: &'a dyn Monitor,
    allowance: usize,
}

/// What a pass has covered and spent so far.
struct Ledger {
    coverage: Coverage,
    work: AtomicUsize,
}

/// A passage that the pass in order must look at, and the answer if a thread found one.
type Note = (Passage, Option<Box<Answer>>);

impl Ledger {
    fn new(job: &Job) -> Self {
        Self {
            coverage: Coverage::new(job.corpus, job.texts),
            work: AtomicUsize::new(0),
        }
    }
}

impl Job<'_> {
    fn run_ahead(&self, batch_words: usize) -> Result<Vec<Vec<Note>>, Cancelled> {
        let mut batches = Vec::new();
        for &text in self.texts {
            let length = self.corpus.text(text).len();
            let batch = |start| (text, start..length.min(start + batch_words));
            batches.extend((0..length).step_by(batch_words).map(batch));
        }
        let (guess, next) = (Ledger::new(self), AtomicUsize::new(0));
        // A shared counter keeps the threads side by side, which keeps the guess close to the truth.
        let worker = |_| {
            let (mut prober, mut share) = (Prober::new(self.corpus), Vec::new());
            loop {
                let number = next.fetch_add(1, Relaxed);
                let Some((text, starts)) = batches.get(number) else {
                    return Ok(share);
                };
                share.push((
                    number,
                    self.try_batch(*text, starts.clone(), &guess, &mut prober)?,
                ));
                self.monitor.advance(number + 1, batches.len());
            }
        };
        let threads = rayon::current_num_threads().min(batches.len());
        let shares: Result<Vec<_>, _> = (0..threads)
            .into_par_iter()
            .with_max_len(1)
            .map(worker)
            .collect();
        let mut notes: Vec<_> = shares?.into_iter().flatten().collect();
        notes.sort_unstable_by_key(|&(number, _)| number);
        Ok(notes.into_iter().map(|(_, notes)| notes).collect())
    }

    fn try_batch(
        &self,
        text: TextId,
        starts: Range<usize>,
        guess: &Ledger,
        prober: &mut Prober,
    ) -> Result<Vec<Note>, Cancelled> {
        let prose = self.corpus.text(text);
        let passages = self.passages(text, starts.clone());
        let probed = passages
            .iter()
            .filter(|offsets| offsets.len() <= LONGEST_PASSAGE);
        let reach = probed
            .map(|offsets| offsets.end)
            .max()
            .unwrap_or(starts.start);
        let grams =
            LazyCell::new(|| Grams::new(self.corpus, prose, Some(text), starts.start..reach));
        let mut notes = Vec::new();
        for passage in passages
            .iter()
            .cloned()
            .map(|offsets| Passage { text, offsets })
        {
            if passage.offsets.len() > LONGEST_PASSAGE || self.is_done(&passage, guess) {
                notes.push((passage, None));
                continue;
            }
            self.go_on()?;
            let answer = Answer::find(
                &passage,
                &grams,
                &guess.coverage,
                self.has_allowance(guess),
                prober,
            );
            if let Some(answer) = &answer {
                if answer.group.is_empty() && !answer.is_dear {
                    continue;
                }
                // Earlier passages must not be guessed covered: the pass in order comes to them first.
                let is_later = |hit: &&Hit| (hit.text, hit.end as usize) > (text, starts.start);
                let reported = self.purpose.reported(&answer.group);
                reported
                    .iter()
                    .filter(is_later)
                    .for_each(|hit| guess.coverage.add(hit));
                guess.work.fetch_add(answer.work, Relaxed);
            }
            notes.push((passage, answer.map(Box::new)));
        }
        Ok(notes)
    }

    /// Returns the groups, and adds to `left_out` the passages that a limit kept from being probed.
    fn run_in_order(
        &self,
        notes: Vec<Vec<Note>>,
        ledger: &Ledger,
        left_out: &mut Vec<(Passage, Limit)>,
    ) -> Result<Vec<Vec<Hit>>, Cancelled> {
        let (mut prober, mut groups) = (Prober::new(self.corpus), Vec::new());
        for (passage, noted) in notes.into_iter().flatten() {
            if self.is_done(&passage, ledger) {
                continue;
            }
            if passage.offsets.len() > LONGEST_PASSAGE {
                left_out.push((passage, Limit::Length));
                continue;
            }
            self.go_on()?;
            let may_be_dear = self.has_allowance(ledger);
            let answer = match noted
                .filter(|answer| answer.holds(self.corpus, &passage, &ledger.coverage))
            {
                Some(answer) => Some(*answer).filter(|answer| may_be_dear || !answer.is_dear),
                None => {
                    let prose = self.corpus.text(passage.text);
                    let grams = Grams::new(
                        self.corpus,
                        prose,
                        Some(passage.text),
                        passage.offsets.clone(),
                    );
                    Answer::find(&passage, &grams, &ledger.coverage, may_be_dear, &mut prober)
                }
            };
            let Some(Answer { group, work, .. }) = answer else {
                left_out.push((passage, Limit::Work));
                continue;
            };
            ledger.work.fetch_add(work, Relaxed);
            self.purpose
                .reported(&group)
                .iter()
                .for_each(|hit| ledger.coverage.add(hit));
            groups.extend((!group.is_empty()).then_some(group));
        }
        Ok(groups)
    }

    /// An overlong paragraph is probed through its sentences, and an overlong sentence in parts.
    fn passages(&self, text: TextId, starts: Range<usize>) -> Vec<Range<usize>> {
        let mut passages = passages::starting_in(
            self.corpus.text(text),
            starts,
            self.corpus.rules().min_words,
        );
        let shortest = passages
            .chunk_by(|a, b| a.start == b.start)
            .filter_map(<[_]>::last);
        let parts: Vec<_> = shortest
            .filter(|run| run.len() > LONGEST_PASSAGE)
            .flat_map(limits::parts)
            .collect();
        passages.extend(parts);
        passages
    }

    /// A limit cut the result short only where a passage that may have a copy stayed uncovered.
    fn shortfalls(&self, left_out: Vec<(Passage, Limit)>, coverage: &Coverage) -> Vec<Shortfall> {
        let mut prober = Prober::new(self.corpus);
        let (mut named, mut shortfalls) = (BTreeSet::new(), Vec::new());
        for (passage, limit) in left_out {
            let prose = self.corpus.text(passage.text);
            if !coverage.covers(&passage)
                && (limit == Limit::Work
                    || prober.may_have_copies(prose, passage.text, passage.offsets))
                && named.insert((passage.text, limit))
            {
                shortfalls.push(Shortfall {
                    file: prose.file.clone(),
                    reason: limit.reason(),
                });
            }
        }
        shortfalls
    }

    /// Half of a passage would keep the promise. But the rest of a paragraph may hold the one number
    /// that differs, so a paragraph may lack no more than its copies' edits could explain.
    fn is_done(&self, passage: &Passage, ledger: &Ledger) -> bool {
        let Passage { text, offsets } = passage;
        let lacks = || offsets.len() - ledger.coverage.count_in(*text, offsets);
        let max_edits = budget::max_edits(offsets.len(), self.corpus.rules().similarity);
        ledger.coverage.covers(passage)
            && (lacks() <= max_edits || self.corpus.text(*text).block(offsets.start).0 != *offsets)
    }

    fn has_allowance(&self, ledger: &Ledger) -> bool {
        ledger.work.load(Relaxed) <= self.allowance
    }

    fn go_on(&self) -> Result<(), Cancelled> {
        if self.monitor.is_cancelled() {
            Err(Cancelled)
        } else {
            Ok(())
        }
    }
}
