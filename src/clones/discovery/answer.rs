//! From one passage to its group.

use std::ops::Range;

use super::corpus::{Corpus, TextId};
use super::coverage::Coverage;
use super::limits::{FEW_HITS, LISTING_COST};
use super::pattern::Grams;
use super::probe::{Hit, Prober};
use super::stretch;

/// What probing a passage gave.
#[derive(Default)]
pub struct Answer {
    /// The stretch and then its copies, or nothing.
    pub group: Vec<Hit>,
    /// Whether the passage had more than a few seed hits.
    pub is_dear: bool,
    pub work: usize,
    /// The passage's stretch, whatever is covered.
    widest: Range<usize>,
    /// The part of it that the group was kept to. Nothing else here depends on the coverage.
    kept_to: Option<Range<usize>>,
}

/// A passage of a text in the corpus.
#[derive(Clone)]
pub struct Passage {
    pub text: TextId,
    pub offsets: Range<usize>,
}

impl Answer {
    /// Returns nothing for a dear passage unless it `may_be_dear`.
    pub fn find(
        passage: &Passage,
        grams: &Grams,
        coverage: &Coverage,
        may_be_dear: bool,
        prober: &mut Prober,
    ) -> Option<Self> {
        let (corpus, work_before) = (prober.corpus, prober.work);
        let Passage { text, offsets } = passage.clone();
        let prose = corpus.text(text);
        let pattern = grams.pattern(corpus, prose, Some(text), offsets.clone());
        let Some(plan) = prober.plan(&pattern) else {
            return Some(Self::default());
        };
        let is_dear = plan.hits() > FEW_HITS.max(offsets.len());
        if is_dear && !may_be_dear {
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
            return Some(Self {
                is_dear,
                work,
                ..Self::default()
            });
        }

        let widest = stretch::grow(corpus, passage, &group, 0..prose.len());
        let kept_to = new_part(corpus, passage, &widest, coverage);
        let mut first = kept_to.clone().map_or(widest.clone(), |part| {
            stretch::grow(corpus, passage, &group, part)
        });
        if first != offsets {
            match prober.copies(prose, Some(text), first.clone()) {
                // A stretch can run into the very copy that it grew along.
                copies if copies.is_empty() => first = offsets,
                copies => group = copies,
            }
        }
        let work = prober.work - work_before + LISTING_COST * first.len() * group.len();
        group.insert(0, Hit::new(text, first, 0));
        Some(Self {
            group,
            is_dear,
            work,
            widest,
            kept_to,
        })
    }

    /// Whether `find` would give the same answer with this coverage.
    pub fn holds(&self, corpus: &Corpus, passage: &Passage, coverage: &Coverage) -> bool {
        self.group.is_empty() || self.kept_to == new_part(corpus, passage, &self.widest, coverage)
    }
}

/// If three quarters of a stretch are reported already, the uncovered words around its passage, with
/// the rest of their paragraphs if that is short. A few new sentences beside a known notice are a small
/// group, and no reason to list the notice again.
fn new_part(
    corpus: &Corpus,
    passage: &Passage,
    stretch: &Range<usize>,
    coverage: &Coverage,
) -> Option<Range<usize>> {
    let Passage { text, offsets } = passage;
    if 4 * coverage.count_in(*text, stretch) < 3 * stretch.len() {
        return None;
    }
    let is_new = |offset: &usize| coverage.count_in(*text, &(*offset..offset + 1)) == 0;
    let start = offsets.start
        - (stretch.start..offsets.start)
            .rev()
            .take_while(is_new)
            .count();
    let end = offsets.end + (offsets.end..stretch.end).take_while(is_new).count();
    let (first, _) = corpus.text(*text).block(start);
    let (last, _) = corpus.text(*text).block(end - 1);
    let if_short = |rest: usize| {
        if rest <= 2 * corpus.rules().min_words {
            rest
        } else {
            0
        }
    };
    Some(start - if_short(start - first.start)..end + if_short(last.end - end))
}
