//! The earlier versions of the documents, and their pairing with the current ones.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::merge;
use crate::clones::File;
use crate::drift::{Code, Versions, pair_up};
use crate::text::{Document, Role};
use crate::workspace::Skipped;

/// Every document as the base commit has it, under the walk's names, deleted ones too. During a merge
/// it also has them as the other parents do.
///
/// A document that was unchanged when this was read is the same `Arc` as the current one. All stays
/// valid while files change, until HEAD moves.
#[derive(Debug, Default)]
pub struct Base {
    pub code: Code,
    first: Files,
    others: Vec<OtherParent>,
    /// Whether the files at or under a path can be compared. The innermost path decides.
    areas: HashMap<PathBuf, bool>,
    skipped: Vec<Skipped>,
}

pub type Files = HashMap<PathBuf, Arc<File>>;

#[derive(Debug)]
struct OtherParent {
    files: Files,
    /// The paths that the first parent lacks, in order.
    own_paths: Vec<PathBuf>,
    /// The paths that only the first parent has.
    lacking: HashSet<PathBuf>,
}

impl Base {
    /// The documents whose earlier version could not be read, by path.
    pub fn skipped(&self) -> &[Skipped] {
        &self.skipped
    }

    /// Whether `path` lies in one of the repositories, and could be compared. A committed document
    /// that was on disk, but not among the files that this was read for, could not.
    pub fn covers(&self, path: &Path) -> bool {
        self.first.contains_key(path)
            || path.ancestors().find_map(|area| self.areas.get(area)) == Some(&true)
    }

    /// The document as the first parent has it.
    pub fn file(&self, path: &Path) -> Option<&Arc<File>> {
        self.first.get(path)
    }

    /// The paths that [`Self::file`] knows, in no order.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.first.keys().map(PathBuf::as_path)
    }

    /// Both versions of each document that changed, by path. `changed` has each path whose current
    /// file is not that of [`Self::file`], with `None` for a deleted one. Those not covered are left out.
    ///
    /// A file that came or went gets an empty one for its other version. Renames are told by the
    /// words, not by git, which sees none until the new name is added, or if lines were re-wrapped too.
    pub fn versions(&self, changed: &[(&Path, Option<&Arc<File>>)]) -> Vec<Versions> {
        let mut changed: Vec<_> = changed.iter().filter(|it| self.covers(it.0)).collect();
        changed.sort_by_key(|(path, _)| *path);
        let files: Vec<_> = changed.iter().filter_map(|(_, file)| *file).collect();
        let gone: Vec<_> = (changed.iter().filter(|it| it.1.is_none()).map(|it| it.0)).collect();

        let (first, mut deleted) = predecessors(&self.first, &files, gone.iter().copied());
        let mut parents = vec![first];
        let listed: HashSet<_> = changed.iter().map(|(path, _)| *path).collect();
        for other in &self.others {
            let own = other.own_paths.iter().map(PathBuf::as_path);
            let gone = (gone.iter().copied()).chain(own.filter(|path| !listed.contains(path)));
            parents.push(predecessors(&other.files, &files, gone).0);
            deleted.retain(|file| !other.lacking.contains(&file.path));
        }

        let edited = files.par_iter().enumerate().filter_map(|(at, &current)| {
            let earlier: Vec<_> = parents.iter().filter_map(|parent| parent[at]).collect();
            Some((earlier_version(current, &earlier)?, Arc::clone(current)))
        });
        let mut pairs: Vec<_> = edited.collect();
        pairs.extend((deleted.into_iter()).map(|base| (Arc::clone(base), emptied(base))));
        pairs.sort_by(|a, b| a.1.path.cmp(&b.1.path));
        (pairs
            .into_iter()
            .map(|(base, current)| Versions::new(base, current)))
        .collect()
    }

    /// Adds the documents of one repository, for each of its parents.
    pub(super) fn add(&mut self, parents: Vec<Files>) {
        let mut parents = parents.into_iter();
        let first = parents.next().unwrap_or_default();
        for files in parents {
            let own_paths = files.keys().filter(|path| !first.contains_key(*path));
            let mut own_paths: Vec<_> = own_paths.cloned().collect();
            own_paths.sort();
            let lacking = first.keys().filter(|path| !files.contains_key(*path));
            let lacking = lacking.cloned().collect();
            self.others.push(OtherParent {
                files,
                own_paths,
                lacking,
            });
        }
        self.first.extend(first);
    }

    /// Says whether the files at or under `path` are covered, unless that has been said.
    pub(super) fn mark(&mut self, path: &Path, is_covered: bool) {
        self.areas.entry(path.to_owned()).or_insert(is_covered);
    }

    pub(super) fn skip(&mut self, skipped: Skipped) {
        if let Err(place) = self.skipped.binary_search(&skipped) {
            self.skipped.insert(place, skipped);
        }
    }
}

/// What each of `files` was in `parent`, and those of `gone` that became none of them.
fn predecessors<'a, 'p>(
    parent: &'a Files,
    files: &[&Arc<File>],
    gone: impl Iterator<Item = &'p Path>,
) -> (Vec<Option<&'a Arc<File>>>, Vec<&'a Arc<File>>) {
    let mut earlier: Vec<_> = files.iter().map(|file| parent.get(&file.path)).collect();
    let mut gone: Vec<_> = gone.filter_map(|path| parent.get(path)).map(Some).collect();
    let added: Vec<_> = (0..files.len())
        .filter(|&at| earlier[at].is_none())
        .collect();
    let old: Vec<_> = (gone.iter().flatten().map(|file| file.document.symbols())).collect();
    let new: Vec<_> = added
        .iter()
        .map(|&at| files[at].document.symbols())
        .collect();
    for (old, new) in pair_up(&old, &new) {
        earlier[added[new]] = gone[old].take();
    }
    (earlier, gone.into_iter().flatten().collect())
}

/// What to compare `current` with, given what it was in the parents that had it. `None` if it is unedited.
fn earlier_version(current: &Arc<File>, parents: &[&Arc<File>]) -> Option<Arc<File>> {
    match parents {
        [] => Some(emptied(current)),
        [parent] if Arc::ptr_eq(parent, current) => None,
        [parent] if parent.path == current.path => Some(Arc::clone(parent)),
        [parent] => Some(rewritten(
            current,
            parent,
            parent.document.source().to_owned(),
        )),
        _ => {
            let parents: Vec<_> = parents.iter().map(|parent| &parent.document).collect();
            let source = merge::without_own_edits(&current.document, &parents)?;
            Some(rewritten(current, current, source))
        }
    }
}

fn emptied(file: &File) -> Arc<File> {
    rewritten(file, file, String::new())
}

/// A file with the name of `named`, that holds `source`, read as `model` was.
fn rewritten(named: &File, model: &File, source: String) -> Arc<File> {
    let mut document = Document::read(source, model.document.format());
    if (model.document.blocks().iter()).all(|block| block.role == Role::Noise) {
        document = document.with_role(Role::Noise);
    }
    Arc::new(File {
        path: named.path.clone(),
        scope: named.scope.clone(),
        is_record: named.is_record,
        document,
    })
}
