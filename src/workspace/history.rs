//! Pairs the documents that changed since a git revision with their earlier versions.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::sync::Arc;

use rayon::prelude::*;

use super::git::{GitError, Repository};
use super::{Settings, Skipped};
use crate::clones::File;
use crate::drift::{Versions, pair_up};
use crate::text::{self, Document, Symbol};

/// The repositories that hold some roots, and the commit to compare with in each.
pub struct History(Vec<(Repository, String)>);

impl History {
    pub fn since(revision: &str, roots: &[PathBuf]) -> Result<Self, GitError> {
        let folders: BTreeSet<_> = (roots.iter())
            .map(|root| root.parent().filter(|_| !root.is_dir()).unwrap_or(root))
            .collect();
        let repositories: BTreeSet<_> = folders
            .into_iter()
            .map(Repository::holding)
            .collect::<Result<_, _>>()?;
        let with_commit = |repository: Repository| {
            let commit = repository.fork_point(revision)?;
            Ok((repository, commit))
        };
        repositories
            .into_iter()
            .map(with_commit)
            .collect::<Result<_, _>>()
            .map(Self)
    }

    /// The files that changed, came or went. An earlier version that cannot be read goes into `skipped`.
    ///
    /// Renames are told by the words, not by git, which sees none until the new name is added, and
    /// none where the lines were re-wrapped too.
    pub fn changed(
        &self,
        files: &[Arc<File>],
        settings: &Settings,
        skipped: &mut Vec<Skipped>,
    ) -> Result<Vec<Versions>, GitError> {
        let real_path = |file: &File| dunce::canonicalize(&file.path).unwrap_or(file.path.clone());
        let real_paths: Vec<_> = files.par_iter().map(|file| real_path(file)).collect();
        let by_real_path: HashMap<_, _> = real_paths.iter().zip(files).collect();
        let mut changed = Vec::new();
        for (repository, commit) in &self.0 {
            let changes = repository.changes_since(commit)?;
            let is_wanted = |path: &PathBuf| {
                by_real_path.contains_key(path)
                    || (!path.is_file() && settings.known_format(path).is_some())
            };
            let (paths, ids): (Vec<_>, Vec<_>) = (changes.touched.iter())
                .filter(|(path, _)| is_wanted(path))
                .map(|(path, id)| (path, id.as_str()))
                .unzip();
            let contents = repository.contents(&ids, settings.max_file_bytes())?;
            let read = |(path, bytes): (&&PathBuf, Option<Vec<u8>>)| {
                let current = by_real_path.get(path).copied();
                let format = current
                    .map(|file| file.document.format())
                    .or(settings.known_format(path));
                let source = bytes.and_then(|bytes| text::decode(bytes).ok());
                let name = current.map_or(*path, |file| &file.path).clone();
                (
                    source
                        .zip(format)
                        .map(|(source, format)| settings.file(name, source, format)),
                    current,
                )
            };
            let mut removed = Vec::new();
            for found in paths.par_iter().zip(contents).map(read).collect::<Vec<_>>() {
                match found {
                    (Some(base), Some(current)) => changed.push(versions(base, current)),
                    (Some(base), None) => removed.push(base),
                    (None, Some(current)) => skipped.push(Skipped::new(
                        &current.path,
                        "its earlier version is binary or too large to compare with",
                    )),
                    (None, None) => {}
                }
            }
            let added: Vec<_> = (real_paths.iter().zip(files))
                .filter(|(path, _)| {
                    path.starts_with(&repository.top) && !changes.known.contains(*path)
                })
                .map(|(_, file)| file)
                .collect();
            changed.extend(match_up(removed, &added));
        }
        changed.sort_by(|a, b| a.current.path.cmp(&b.current.path));
        Ok(changed)
    }
}

/// Pairs the files that were renamed. Each of the others gets an empty file for its other version.
fn match_up(removed: Vec<File>, added: &[&Arc<File>]) -> Vec<Versions> {
    let old: Vec<&[Symbol]> = removed.iter().map(|file| file.document.symbols()).collect();
    let new: Vec<&[Symbol]> = added.iter().map(|file| file.document.symbols()).collect();
    let successors: HashMap<_, _> = pair_up(&old, &new).into_iter().collect();
    let mut added: Vec<_> = added.iter().map(Some).collect();
    let mut all = Vec::new();
    for (index, base) in removed.into_iter().enumerate() {
        let successor = successors.get(&index).and_then(|&new| added[new].take());
        let current = successor.map_or_else(|| Arc::new(emptied(&base)), |&file| file.clone());
        all.push(versions(base, &current));
    }
    all.extend(
        added
            .into_iter()
            .flatten()
            .map(|file| versions(emptied(file), file)),
    );
    all
}

fn versions(base: File, current: &Arc<File>) -> Versions {
    let base = File {
        path: current.path.clone(),
        scope: current.scope.clone(),
        ..base
    };
    Versions {
        base: Arc::new(base),
        current: current.clone(),
    }
}

fn emptied(file: &File) -> File {
    File {
        path: file.path.clone(),
        scope: file.scope.clone(),
        is_record: None,
        document: Document::read(String::new(), file.document.format()),
    }
}
