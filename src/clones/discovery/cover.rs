//! Covering every repeated passage with groups.
//!
//! Whether a passage is probed depends on the groups before it, so the result is defined by one pass in
//! order. But the group that a passage gives depends on nothing else. So threads first run ahead on a
//! shared guess of what is covered and note their answers, and the pass in order finds nearly all its
//! work done. The result is the same with any number of threads.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::corpus::{Corpus, TextId};
use super::coverage::Coverage;
use super::limits::{self, FEW_HITS, LISTING_COST, LONGEST_PASSAGE, Limit};
use super::probe::{Grams, Hit, Prober};
use super::{Cancelled, Findings, Group, Monitor, Shortfall, passages, stretch, subsumed};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Every copy of a group counts as reported.
    Report,
    /// Only first copies do, as each stretch of the file needs a highlight of its own.
    Highlights,
}

/// Threads take this many words at a time.
const BATCH_WORDS: usize = 2048;

/// The groups that cover the repeated passages of `texts`, which are ordered by path.
pub fn run(
    corpus: &Corpus,
    texts: &[TextId],
    purpose: Purpose,
    monitor: &dyn Monitor,
) -> Result<Findings, Cancelled> {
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
    let (mut groups, left_out) = job.run_in_order(job.run_ahead()?, &ledger)?;
    if std::env::var_os("TT_WORK").is_some() {
        eprintln!("work {} of {allowance}", ledger.work.load(Relaxed));
    }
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
    Ok(Findings {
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

/// The passages in some words of a text that the pass in order must look at.
struct Batch {
    text: TextId,
    passages: Vec<(Range<usize>, Option<Answer>)>,
}

/// What probing a passage gave.
#[derive(Default)]
struct Answer {
    /// The stretch and then its copies, or nothing.
    group: Vec<Hit>,
    /// Whether the passage had more than [`FEW_HITS`].
    is_dear: bool,
    work: usize,
}

struct LeftOut {
    text: TextId,
    passage: Range<usize>,
    limit: Limit,
}

impl Ledger {
    fn new(job: &Job) -> Self {
        Self {
            coverage: Coverage::new(job.corpus, job.texts),
            work: AtomicUsize::new(0),
        }
    }
}

impl Job<'_> {
    fn run_ahead(&self) -> Result<Vec<Batch>, Cancelled> {
        let mut tasks = Vec::new();
        for &text in self.texts {
            let length = self.corpus.text(text).len();
            tasks.extend(
                (0..length)
                    .step_by(BATCH_WORDS)
                    .map(|start| (text, start..length.min(start + BATCH_WORDS))),
            );
        }
        let (guess, next) = (Ledger::new(self), AtomicUsize::new(0));
        // A shared counter keeps the threads side by side, which keeps the guess close to the truth.
        let worker = |_| {
            let (mut prober, mut batches) = (Prober::new(self.corpus), Vec::new());
            loop {
                let number = next.fetch_add(1, Relaxed);
                let Some((text, starts)) = tasks.get(number) else {
                    return Ok(batches);
                };
                batches.push((
                    number,
                    self.try_batch(*text, starts.clone(), &guess, &mut prober)?,
                ));
                self.monitor.advance(number + 1, tasks.len());
            }
        };
        let threads = rayon::current_num_threads().min(tasks.len());
        let shares: Result<Vec<_>, _> = (0..threads)
            .into_par_iter()
            .with_max_len(1)
            .map(worker)
            .collect();
        let mut batches: Vec<_> = shares?.into_iter().flatten().collect();
        batches.sort_unstable_by_key(|&(number, _)| number);
        Ok(batches.into_iter().map(|(_, batch)| batch).collect())
    }

    fn try_batch(
        &self,
        text: TextId,
        starts: Range<usize>,
        guess: &Ledger,
        prober: &mut Prober,
    ) -> Result<Batch, Cancelled> {
        let prose = self.corpus.text(text);
        let passages = self.passages(text, starts.clone());
        let probed = passages
            .iter()
            .filter(|passage| passage.len() <= LONGEST_PASSAGE);
        let reach = probed
            .map(|passage| passage.end)
            .max()
            .unwrap_or(starts.start);
        let mut grams = None;
        let mut batch = Batch {
            text,
            passages: Vec::new(),
        };
        for passage in passages {
            if passage.len() > LONGEST_PASSAGE || guess.coverage.covers(text, &passage) {
                batch.passages.push((passage, None));
                continue;
            }
            self.go_on()?;
            let grams = grams.get_or_insert_with(|| {
                Grams::new(self.corpus, prose, Some(text), starts.start..reach)
            });
            let answer = self.answer(text, &passage, grams, guess, prober);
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
            batch.passages.push((passage, answer));
        }
        Ok(batch)
    }

    fn run_in_order(
        &self,
        batches: Vec<Batch>,
        ledger: &Ledger,
    ) -> Result<(Vec<Vec<Hit>>, Vec<LeftOut>), Cancelled> {
        let mut prober = Prober::new(self.corpus);
        let (mut groups, mut left_out) = (Vec::new(), Vec::new());
        for Batch { text, passages } in batches {
            for (passage, noted) in passages {
                if ledger.coverage.covers(text, &passage) {
                    continue;
                }
                if passage.len() > LONGEST_PASSAGE {
                    left_out.push(LeftOut {
                        text,
                        passage,
                        limit: Limit::Length,
                    });
                    continue;
                }
                self.go_on()?;
                let answer = noted.or_else(|| {
                    let grams = Grams::new(
                        self.corpus,
                        self.corpus.text(text),
                        Some(text),
                        passage.clone(),
                    );
                    self.answer(text, &passage, &grams, ledger, &mut prober)
                });
                match answer.filter(|answer| !(answer.is_dear && self.has_spent_all(ledger))) {
                    None => left_out.push(LeftOut {
                        text,
                        passage,
                        limit: Limit::Work,
                    }),
                    Some(Answer { group, work, .. }) => {
                        ledger.work.fetch_add(work, Relaxed);
                        self.purpose
                            .reported(&group)
                            .iter()
                            .for_each(|hit| ledger.coverage.add(hit));
                        groups.extend((!group.is_empty()).then_some(group));
                    }
                }
            }
        }
        Ok((groups, left_out))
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

    /// Returns nothing if the passage is dear and `ledger` cannot afford it.
    fn answer(
        &self,
        text: TextId,
        passage: &Range<usize>,
        grams: &Grams,
        ledger: &Ledger,
        prober: &mut Prober,
    ) -> Option<Answer> {
        let (prose, work_before) = (self.corpus.text(text), prober.work);
        let pattern = grams.pattern(self.corpus, prose, Some(text), passage.clone());
        let Some(plan) = prober.plan(&pattern) else {
            return Some(Answer::default());
        };
        let is_dear = plan.hits() > FEW_HITS.max(passage.len());
        if is_dear && self.has_spent_all(ledger) {
            return None;
        }
        let mut group = prober.search(&pattern, plan);
        if group.is_empty() {
            // Cheap misses are not charged, so that the threads need not note them.
            let work = if is_dear {
                prober.work - work_before
            } else {
                0
            };
            return Some(Answer {
                group,
                is_dear,
                work,
            });
        }
        let mut first = stretch::grow(self.corpus, text, passage.clone(), &group);
        if first != *passage {
            match prober.copies(prose, Some(text), first.clone()) {
                // A stretch can run into the very copy that it grew along.
                copies if copies.is_empty() => first = passage.clone(),
                copies => group = copies,
            }
        }
        let work = prober.work - work_before + LISTING_COST * first.len() * group.len();
        group.insert(0, Hit::new(text, first, 0));
        Some(Answer {
            group,
            is_dear,
            work,
        })
    }

    /// A limit cut the result short only where a passage that may have a copy stayed uncovered.
    fn shortfalls(&self, left_out: Vec<LeftOut>, coverage: &Coverage) -> Vec<Shortfall> {
        let mut prober = Prober::new(self.corpus);
        let (mut named, mut shortfalls) = (BTreeSet::new(), Vec::new());
        for LeftOut {
            text,
            passage,
            limit,
        } in left_out
        {
            let prose = self.corpus.text(text);
            if !coverage.covers(text, &passage)
                && (limit == Limit::Work || prober.may_have_copies(prose, text, passage))
                && named.insert((text, limit))
            {
                shortfalls.push(Shortfall {
                    file: prose.file.clone(),
                    reason: limit.reason(),
                });
            }
        }
        shortfalls
    }

    fn has_spent_all(&self, ledger: &Ledger) -> bool {
        ledger.work.load(Relaxed) > self.allowance
    }

    fn go_on(&self) -> Result<(), Cancelled> {
        if self.monitor.is_cancelled() {
            Err(Cancelled)
        } else {
            Ok(())
        }
    }
}
