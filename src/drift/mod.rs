//! Edits that left copies behind.
//!
//! Three texts take part: a passage before the edit, the same passage after it, and a copy as it is
//! now. The copy is left behind if it still has words that the edit changed. Copies are looked up
//! from the old passage, so it does not matter how far the edit took the new one.

pub mod boundaries;
mod candidates;
mod edit;
mod hunks;
pub mod items;
mod pairing;
mod record_names;
mod revisions;
#[cfg(test)]
pub mod tests;
mod three_way;

use std::sync::Arc;

use rayon::prelude::*;

use crate::clones::{
    Cancelled, Corpus, ExternalQuery, File, Monitor, Occurrence, Place, Rules, budget,
};
use crate::text::WordRange;
use edit::Edit;
pub use pairing::pair_up;
pub use record_names::is_record_name;
use revisions::Revision;
use three_way::Lag;
pub use three_way::Step;

/// Two versions of one document, under one path. That of a file which came or went may be empty.
#[derive(Clone)]
pub struct Versions {
    pub base: Arc<File>,
    pub current: Arc<File>,
}

/// An edited passage, and the copies that did not get the edit.
#[derive(Clone, Debug)]
pub struct LeftBehind {
    /// In the base version.
    pub before: Place,
    /// In the current version.
    pub edited: Place,
    /// By path and position. There is at least one.
    pub copies: Vec<StaleCopy>,
}

/// A copy that still has the old words.
#[derive(Clone, Debug)]
pub struct StaleCopy {
    /// Measured from the edited passage.
    pub occurrence: Occurrence,
    pub steps: Vec<Step>,
    pub has_conflict: bool,
}

/// The edits among `changed` that left copies in `corpus` behind, by path and position. `corpus`
/// holds the current versions of the files.
pub fn left_behind(
    changed: &[Versions],
    corpus: &Corpus,
    monitor: &dyn Monitor,
) -> Result<Vec<LeftBehind>, Cancelled> {
    let of_one_base = |edits: &Vec<Edit>| {
        let mut found = Vec::new();
        let mut earlier = None;
        for edit in edits {
            let earlier = earlier.get_or_insert_with(|| ExternalQuery::new(edit.base, corpus));
            let lags = (candidates::of(edit, earlier, monitor)?.iter())
                .take_while(|_| !monitor.is_cancelled())
                .filter_map(|candidate| three_way::compare(edit, candidate))
                .collect();
            found.extend(
                (by_passage(lags).into_iter()).filter_map(|lags| LeftBehind::new(edit, lags)),
            );
        }
        (!monitor.is_cancelled()).then_some(found).ok_or(Cancelled)
    };
    let edits = edits(changed, corpus.rules());
    let found: Vec<_> = edits
        .par_iter()
        .map(of_one_base)
        .collect::<Result<_, _>>()?;
    let mut found: Vec<_> = found.into_iter().flatten().collect();
    found.sort_by(|a, b| a.edited.sort_key().cmp(&b.edited.sort_key()));
    Ok(found)
}

impl LeftBehind {
    /// Names this edit by its words before and after, so that it can be accepted. Moves, re-wrapping
    /// and edits elsewhere keep the key. A further edit of the passage changes it.
    pub fn key(&self) -> String {
        format!("{:.8}-{:.8}", self.before.id(), self.edited.id())
    }

    fn new(edit: &Edit, mut lags: Vec<Lag>) -> Option<Self> {
        let old = lags.iter().map(|lag| lag.old).reduce(WordRange::hull)?;
        let new = WordRange::new(hunks::outer_image(&edit.revision.hunks, old.indices()));
        let before = or_block_beside(old, edit.base)?;
        let edited = or_block_beside(new, edit.current)?;
        let pattern = edit.symbols(&edited);
        let stale_copy = |lag: Lag| {
            let edits = hunks::distance(&pattern, &edit.symbols(&lag.copy));
            StaleCopy {
                occurrence: Occurrence {
                    place: lag.copy,
                    edits,
                    similarity: budget::similarity(pattern.len().max(1), edits),
                },
                steps: lag.steps,
                has_conflict: lag.has_conflict,
            }
        };
        lags.sort_by(|a, b| a.copy.sort_key().cmp(&b.copy.sort_key()));
        let copies = lags.into_iter().map(stale_copy).collect();
        Some(Self {
            before,
            edited,
            copies,
        })
    }
}

/// For each of `changed`, what became of the text of its base, in the same file or in another.
fn edits<'a>(changed: &'a [Versions], rules: &'a Rules) -> Vec<Vec<Edit<'a>>> {
    let edit = |from: usize, to: usize, revision| Edit {
        base: &changed[from].base,
        current: &changed[to].current,
        revision,
        rules,
    };
    let fates: Vec<_> = (changed.par_iter())
        .map(|file| {
            revisions::between(&file.base.document, &file.current.document, rules.min_words)
        })
        .collect();
    let (mut edits, mut gone, mut come) = (Vec::new(), Vec::new(), Vec::new());
    for (index, fate) in fates.into_iter().enumerate() {
        let revisions = fate.revisions.into_iter();
        edits.push(
            revisions
                .map(|revision| edit(index, index, revision))
                .collect::<Vec<_>>(),
        );
        gone.extend(fate.gone.into_iter().map(|words| (index, words)));
        come.extend(fate.come.into_iter().map(|words| (index, words)));
    }
    if changed.len() == 1 {
        return edits;
    }
    let text = |file: &'a File, words: WordRange| &file.document.symbols()[words.indices()];
    let olds: Vec<_> = gone
        .iter()
        .map(|&(at, words)| text(&changed[at].base, words))
        .collect();
    let news: Vec<_> = come
        .iter()
        .map(|&(at, words)| text(&changed[at].current, words))
        .collect();
    for (old, new) in pair_up(&olds, &news) {
        let ((from, old), (to, new)) = (gone[old], come[new]);
        let (base, current) = (&changed[from].base, &changed[to].current);
        if base.scope == current.scope {
            let revision = Revision::new((&base.document, old), (&current.document, new));
            edits[from].extend(revision.map(|revision| edit(from, to, revision)));
        }
    }
    edits
}

/// Parts of one block that were copied to different places are different findings.
fn by_passage(mut lags: Vec<Lag>) -> Vec<Vec<Lag>> {
    lags.sort_by_key(|lag| lag.old);
    let (mut passages, mut end) = (Vec::<Vec<Lag>>::new(), 0);
    for lag in lags {
        let is_apart = lag.old.start > end;
        end = end.max(lag.old.end);
        match passages.last_mut() {
            Some(passage) if !is_apart => passage.push(lag),
            _ => passages.push(vec![lag]),
        }
    }
    passages
}

/// A list item that was added or removed has no words on one side. Its neighbour stands in for it.
fn or_block_beside(mut words: WordRange, file: &Arc<File>) -> Option<Place> {
    if words.is_empty() {
        words = boundaries::block_at(&file.document, words.start.saturating_sub(1) as usize)?.words;
    }
    let file = file.clone();
    Some(Place { file, words })
}
