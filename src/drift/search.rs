//! Judges each edit of a change.

use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;

use super::edit::{Change, Edit};
use super::records::is_record;
use super::shared::Scale;
use super::tuning::{COMPARISONS_PER_EDIT, COMPARISONS_PER_FILE};
use super::verdict::Judge;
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

struct Search<'a> {
    scope: Scope<'a>,
    changeset: &'a Changeset<'a>,
    corpus: &'a Corpus,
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

    // Whether there is other work is known only now, and matters to few edits.
    let is_at_stake = |found: &Drift, (edit, _): Placed| {
        found.edits.iter().any(|it| it.doubt.is_none())
            && !(edit.changes.iter()).all(|it| edit.suits_any_work(it) && edit.stands_alone(it))
    };
    if scope != Scope::SomeEdits
        && code == Code::Unchanged
        && (results.iter().zip(&edits)).any(|(found, &edit)| is_at_stake(found, edit))
        && search.has_other_work(changed, (&edits, &results), &others)?
    {
        (results.par_iter_mut().zip(&edits))
            .filter(|(found, edit)| is_at_stake(found, **edit))
            .try_for_each(|(found, &edit)| {
                search
                    .judge(edit, Some(Doubt::OtherWork))
                    .map(|it| *found = it)
            })?;
    }

    let mut drift = Drift::default();
    for found in results {
        drift.edits.extend(found.edits);
        drift.shortfalls.extend(found.shortfalls);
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
    fn has_other_work(
        &self,
        changed: &'a [Versions],
        (edits, results): (&[Placed], &[Drift]),
        others: &[&'a Versions],
    ) -> Result<bool, Cancelled> {
        self.corpus.depend_on_all_files();
        if (changed.iter()).any(|file| is_edited(file) && self.changeset.has_rewritten_text(file)) {
            return Ok(true);
        }
        let by_file = self.edits_in(others);
        let all = [edits, &placed(&by_file)].concat();
        let mut known: Vec<_> = results
            .iter()
            .map(|it| Some(!it.edits.is_empty()))
            .collect();
        known.resize(all.len(), None);
        let has_copies = |index: usize| match known[index] {
            Some(has_copies) => Ok(has_copies),
            None => Ok(*known[index].insert(!self.judge(all[index], None)?.edits.is_empty())),
        };
        other_work::is_among(&all.iter().map(|it| it.0).collect::<Vec<_>>(), has_copies)
    }

    fn judge(
        &self,
        (edit, neighbours): Placed,
        other_work: Option<Doubt>,
    ) -> Result<Drift, Cancelled> {
        let Self {
            changeset, corpus, ..
        } = *self;
        if self.monitor.is_cancelled() {
            return Err(Cancelled);
        }
        let fills_in_form = |change: &Change| {
            !edit.is_cosmetic(change) && forms::is_form(edit.base(), change.old.clone(), corpus)
        };
        if edit.changes.iter().all(fills_in_form) {
            return Ok(Drift::default());
        }
        let scale = Scale::new(
            corpus.rules(),
            &edit.base().document,
            edit.changes[0].old.start,
        );
        let limit = COMPARISONS_PER_EDIT.max(COMPARISONS_PER_FILE / neighbours.len());
        let candidates = candidates::of(edit, &scale, corpus, changeset, limit);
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
        Ok(Drift {
            edits: judge.left_behind(&candidates.anchors, self.monitor)?,
            shortfalls: shortfall.into_iter().collect(),
        })
    }
}

fn is_edited(file: &Versions) -> bool {
    !is_record(&file.current) && file.base.document.source() != file.current.document.source()
}

fn placed<'a>(by_file: &'a [Vec<Edit<'a>>]) -> Vec<Placed<'a>> {
    let with_neighbours = |all: &'a Vec<Edit<'a>>| all.iter().map(move |edit| (edit, &all[..]));
    by_file.iter().flat_map(with_neighbours).collect()
}
