//! Covering every repeated passage with groups.
//!
//! Whether a passage is probed depends on the groups before it, so the result is defined by one pass in
//! order. But the group that a passage gives depends on nothing else. So threads first run ahead on a
//! shared guess of what is covered and note their answers, and the pass in order finds nearly all its
//! work done. The result is the same with any number of threads.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use foldhash::HashMap;
use rayon::prelude::*;

use super::corpus::{Corpus, TextId};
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
/// A longer passage is probed in parts, as the cost grows with the square of the length.
const LONGEST_PASSAGE: usize = 20_000;

pub fn run(
    corpus: &Corpus,
    texts: &[TextId],
    purpose: Purpose,
    monitor: &dyn Monitor,
) -> Result<Findings, Cancelled> {
    let job = Job {
        corpus,
        texts,
        purpose,
        monitor,
    };
    let batches = job.run_ahead()?;
    let (mut groups, coverage, shortfalls) = job.run_in_order(batches)?;
    subsumed::drop_from(&mut groups);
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
        words: texts.iter().map(|&text| corpus.text(text).len()).sum(),
        repeated_words: coverage.count(),
        shortfalls,
    })
}

struct Job<'a> {
    corpus: &'a Corpus,
    texts: &'a [TextId],
    purpose: Purpose,
    monitor: &'a dyn Monitor,
}

/// The passages of some words of a text that may have copies.
struct Batch {
    text: TextId,
    passages: Vec<(Range<usize>, Option<Answer>)>,
}

/// What probing a passage gave.
struct Answer {
    /// The stretch and then its copies, or nothing.
    group: Vec<Hit>,
    work: usize,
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
        let guess = Coverage::new(self.corpus, self.texts);
        let next = AtomicUsize::new(0);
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
        guess: &Coverage,
        prober: &mut Prober,
    ) -> Result<Batch, Cancelled> {
        let prose = self.corpus.text(text);
        let mut passages =
            passages::starting_in(prose, starts.clone(), self.corpus.rules().min_words);
        if passages
            .iter()
            .any(|passage| passage.len() > LONGEST_PASSAGE)
        {
            passages = passages.into_iter().flat_map(with_parts).collect();
        }
        let reach = passages
            .iter()
            .map(|passage| passage.end)
            .max()
            .unwrap_or(starts.start);
        let mut grams = None;
        let mut batch = Batch {
            text,
            passages: Vec::new(),
        };
        for passage in passages {
            if passage.len() > LONGEST_PASSAGE || guess.covers(text, &passage) {
                batch.passages.push((passage, None));
                continue;
            }
            self.go_on()?;
            let grams = grams.get_or_insert_with(|| {
                Grams::new(self.corpus, prose, Some(text), starts.start..reach)
            });
            let answer = self.answer(text, &passage, grams, prober);
            // Earlier passages must not be guessed covered: the pass in order comes to them first.
            let is_later = |hit: &&Hit| (hit.text, hit.end as usize) > (text, starts.start);
            self.reported(&answer.group)
                .iter()
                .filter(is_later)
                .for_each(|hit| guess.add(hit));
            if !answer.group.is_empty() {
                batch.passages.push((passage, Some(answer)));
            }
        }
        Ok(batch)
    }

    fn run_in_order(
        &self,
        batches: Vec<Batch>,
    ) -> Result<(Vec<Vec<Hit>>, Coverage, Vec<Shortfall>), Cancelled> {
        let coverage = Coverage::new(self.corpus, self.texts);
        let mut prober = Prober::new(self.corpus);
        let (mut groups, mut shortfalls) = (Vec::new(), Vec::new());
        for Batch { text, passages } in batches {
            let prose = self.corpus.text(text);
            for (passage, answer) in passages {
                if coverage.covers(text, &passage) {
                    continue;
                }
                self.go_on()?;
                let grams = || Grams::new(self.corpus, prose, Some(text), passage.clone());
                if passage.len() > LONGEST_PASSAGE {
                    if !prober
                        .windows(&grams().pattern(self.corpus, prose, Some(text), passage.clone()))
                        .is_empty()
                    {
                        let reason = format!(
                            "a passage of more than {LONGEST_PASSAGE} words was compared in parts only"
                        );
                        shortfalls.push(Shortfall {
                            file: prose.file.clone(),
                            reason,
                        });
                    }
                    continue;
                }
                let answer =
                    answer.unwrap_or_else(|| self.answer(text, &passage, &grams(), &mut prober));
                self.reported(&answer.group)
                    .iter()
                    .for_each(|hit| coverage.add(hit));
                if !answer.group.is_empty() {
                    groups.push(answer.group);
                }
            }
        }
        Ok((groups, coverage, shortfalls))
    }

    fn answer(
        &self,
        text: TextId,
        passage: &Range<usize>,
        grams: &Grams,
        prober: &mut Prober,
    ) -> Answer {
        let (prose, work_before) = (self.corpus.text(text), prober.work);
        let mut first = passage.clone();
        let mut group =
            prober.search(&grams.pattern(self.corpus, prose, Some(text), first.clone()));
        if !group.is_empty() {
            let stretch = stretch::grow(self.corpus, text, first.clone(), &group);
            if stretch != first {
                let copies = prober.copies(prose, Some(text), stretch.clone());
                // A stretch can run into the very copy that it grew along. The passage is then kept.
                if !copies.is_empty() {
                    (first, group) = (stretch, copies);
                }
            }
            group.insert(0, Hit::new(text, first, 0));
        }
        Answer {
            group,
            work: prober.work - work_before,
        }
    }

    fn reported<'a>(&self, group: &'a [Hit]) -> &'a [Hit] {
        match self.purpose {
            Purpose::Report => group,
            Purpose::Highlights => &group[..group.len().min(1)],
        }
    }

    fn go_on(&self) -> Result<(), Cancelled> {
        if self.monitor.is_cancelled() {
            Err(Cancelled)
        } else {
            Ok(())
        }
    }
}

/// An overlong passage comes after its parts, which will often have covered it.
fn with_parts(passage: Range<usize>) -> Vec<Range<usize>> {
    let count = passage.len().div_ceil(LONGEST_PASSAGE);
    let bound = |part: usize| passage.start + passage.len() * part / count;
    let mut parts: Vec<_> = (0..count)
        .map(|part| bound(part)..bound(part + 1))
        .collect();
    if count > 1 {
        parts.push(passage);
    }
    parts
}

/// Which words lie inside reported copies: a bit for each.
struct Coverage {
    starts: HashMap<TextId, usize>,
    bits: Vec<AtomicU64>,
}

impl Coverage {
    fn new(corpus: &Corpus, texts: &[TextId]) -> Self {
        let (mut starts, mut total) = (HashMap::default(), 0);
        for &text in texts {
            starts.insert(text, total);
            total += corpus.text(text).len();
        }
        Self {
            starts,
            bits: (0..total.div_ceil(64)).map(|_| AtomicU64::new(0)).collect(),
        }
    }

    fn add(&self, hit: &Hit) {
        for (bits, mask) in self.masks(hit.text, &hit.offsets()) {
            bits.fetch_or(mask, Relaxed);
        }
    }

    /// Whether more than half of `passage` is covered, which is what discovery promises.
    fn covers(&self, text: TextId, passage: &Range<usize>) -> bool {
        let covered: u32 = self
            .masks(text, passage)
            .map(|(bits, mask)| (bits.load(Relaxed) & mask).count_ones())
            .sum();
        2 * covered as usize > passage.len()
    }

    fn count(&self) -> usize {
        self.bits
            .iter()
            .map(|bits| bits.load(Relaxed).count_ones() as usize)
            .sum()
    }

    fn masks(
        &self,
        text: TextId,
        offsets: &Range<usize>,
    ) -> impl Iterator<Item = (&AtomicU64, u64)> + use<'_> {
        let (start, end) = (
            self.starts[&text] + offsets.start,
            self.starts[&text] + offsets.end,
        );
        (start / 64..end.div_ceil(64)).map(move |word| {
            let (low, high) = (start.saturating_sub(64 * word), (end - 64 * word).min(64));
            (&self.bits[word], u64::MAX >> (64 - (high - low)) << low)
        })
    }
}
