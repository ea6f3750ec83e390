//! Judges each edit of a change.

use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;

use super::candidates::Budget;
use super::corrections::Nature;
use super::edit::{Change, Edit};
use super::links::Links;
use super::records::is_record;
use super::shared::Scale;
use super::tuning::LARGE_WORK;
use super::verdict::{Judge, Verdict};
use super::versions::{Changeset, Versions};
use super::{Code, Doubt, Drift, candidates, forms, other_work};
use crate::clones::{Cancelled, Corpus, Monitor, Shortfall};

const TOO_COMMON: &str = "work limit: an edited passage resembles very many others, and was not \
                          compared with all of them; exclude generated files";

/// Which edits are wanted, of how much of what a writer changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope<'a> {
    WholeChange,
    /// Those that are now in this file, of a whole change.
    File(&'a Path),
    /// What changed around these is not known.
    SomeEdits,
}

/// An edit, and all edits of its file in order.
type Placed<'a> = (&'a Edit<'a>, &'a [Edit<'a>]);

/// What came of judging one edit.
#[derive(Default)]
struct Outcome {
    verdict: Verdict,
    shortfall: Option<Shortfall>,
}

struct Search<'a> {
    scope: Scope<'a>,
    changeset: &'a Changeset<'a>,
    corpus: &'a Corpus,
    links: Links<'a>,
    monitor: &'a dyn Monitor,
}

pub fn search(
    changed: &[Versions],
    scope: Scope,
    code: Code,
    corpus: &Corpus,
    monitor: &dyn Monitor,
) -> Result<Drift, Cancelled> {
    let search = Search {
        scope,
        changeset: &Changeset::new(changed),
        corpus,
        links: Links::new(corpus),
        monitor,
    };
    let (wanted, others): (Vec<_>, Vec<_>) = (changed.iter())
        .partition(|file| !matches!(scope, Scope::File(path) if file.current.path != path));
    let by_file = search.edits_in(&wanted);
    let edits = placed(&by_file);
    let code_changed = (code == Code::Changed).then_some(Doubt::CodeChanged);
    let results = edits
        .par_iter()
        .map(|&edit| search.judge(edit, code_changed));
    let mut results = results.collect::<Result<Vec<_>, _>>()?;

    // How much other work there is shows only now, and matters to few edits.
    let is_at_stake = |found: &Outcome, (edit, _): Placed| {
        has_sure_copies(found)
            && (edit.changes.iter()).any(|it| edit.nature(it) != Nature::Spelling)
    };
    if scope != Scope::SomeEdits
        && (results.iter().zip(&edits)).any(|(found, &edit)| is_at_stake(found, edit))
        && let Some(doubt) = search.other_work(changed, (&edits, &results), &others)?
        && (doubt == Doubt::LargeChange || code == Code::Unchanged)
    {
        (results.par_iter_mut().zip(&edits))
            .filter(|(found, edit)| is_at_stake(found, **edit))
            .try_for_each(|(found, &edit)| search.judge(edit, Some(doubt)).map(|it| *found = it))?;
    }

    let mut drift = Drift::default();
    for found in results {
        drift.edits.extend(found.verdict.findings);
        drift.shortfalls.extend(found.shortfall);
    }
    (drift.edits).sort_by(|a, b| a.edited.sort_key().cmp(&b.edited.sort_key()));
    (drift.shortfalls).dedup_by(|a, b| Arc::ptr_eq(&a.file, &b.file));
    Ok(drift)
}

impl<'a> Search<'a> {
    /// For each of `files` whose edits count.
    fn edits_in(&self, files: &[&'a Versions]) -> Vec<Vec<Edit<'a>>> {
        let edits_of = |file: &&'a Versions| {
            let lineages = self.changeset.lineages(file).into_iter();
            let mut edits: Vec<_> = lineages.flat_map(Edit::all).collect();
            edits.sort_by_key(|edit| edit.changes[0].new.start);
            edits
        };
        let files = files.par_iter().filter(|file| is_edited(file));
        files.map(edits_of).collect()
    }

    /// Some `edits` have been judged, with these `results`. Those in the `other` files have not.
    fn other_work(
        &self,
        changed: &'a [Versions],
        (edits, results): (&[Placed], &[Outcome]),
        others: &[&'a Versions],
    ) -> Result<Option<Doubt>, Cancelled> {
        self.corpus.depend_on_all_files();
        let edited = changed.iter().filter(|file| is_edited(file));
        let mut words = self.changeset.rewritten_words(edited);
        if words < LARGE_WORK {
            let by_file = self.edits_in(others);
            let all = [edits, &placed(&by_file)].concat();
            let mut known: Vec<_> = results
                .iter()
                .map(|it| Some(it.verdict.has_copies()))
                .collect();
            known.resize(all.len(), None);
            let has_copies = |index: usize| match known[index] {
                Some(has_copies) => Ok(has_copies),
                None => {
                    Ok(*known[index].insert(self.judge(all[index], None)?.verdict.has_copies()))
                }
            };
            let all: Vec<_> = all.iter().map(|it| it.0).collect();
            words += other_work::words_among(&all, has_copies)?;
        }
        Ok(match words {
            0 => None,
            1..LARGE_WORK => Some(Doubt::OtherWork),
            _ => Some(Doubt::LargeChange),
        })
    }

    fn judge(
        &self,
        (edit, neighbours): Placed,
        other_work: Option<Doubt>,
    ) -> Result<Outcome, Cancelled> {
        let Self {
            changeset, corpus, ..
        } = *self;
        if self.monitor.is_cancelled() {
            return Err(Cancelled);
        }
        let budget = Budget::among(neighbours.len());
        let fills_in_form = |change: &Change| {
            !edit.is_cosmetic(change)
                && forms::is_form(edit.base(), change.old.clone(), corpus, budget.seed_hits)
        };
        if self.links.are_all_mended(edit) || edit.changes.iter().all(fills_in_form) {
            return Ok(Outcome::default());
        }
        let scale = Scale::new(corpus.rules(), edit);
        let candidates = candidates::of(edit, &scale, corpus, changeset, &self.links, budget);
        let judge = Judge {
            edit,
            neighbours: match self.scope {
                Scope::SomeEdits => &[],
                _ => neighbours,
            },
            other_work,
            scale: &scale,
            changeset,
            corpus,
        };
        let shortfall = (!candidates.is_complete).then(|| Shortfall {
            file: edit.current().clone(),
            reason: TOO_COMMON.to_owned(),
        });
        Ok(Outcome {
            verdict: judge.verdict(&candidates.anchors, self.monitor)?,
            shortfall,
        })
    }
}

fn has_sure_copies(found: &Outcome) -> bool {
    found.verdict.findings.iter().any(|it| it.doubt.is_none())
}

fn is_edited(file: &Versions) -> bool {
    !is_record(&file.current) && file.base.document.source() != file.current.document.source()
}

fn placed<'a>(by_file: &'a [Vec<Edit<'a>>]) -> Vec<Placed<'a>> {
    let with_neighbours = |all: &'a Vec<Edit<'a>>| all.iter().map(move |edit| (edit, &all[..]));
    by_file.iter().flat_map(with_neighbours).collect()
}
