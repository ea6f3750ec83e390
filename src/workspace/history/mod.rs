//! The documents as git has them: in the commits to compare with, and in the index.

mod base;
mod code;
mod earlier;
mod merge;
mod past;
mod plan;
mod staged;
#[cfg(test)]
mod tests;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

pub use self::base::Base;
pub use self::past::{Histories, Reach};

use self::earlier::Source;
use self::staged::Stage;
use super::git::{Fetching, GitError, Repository, real_path};
use super::{Loaded, Settings, Skipped};
use crate::clones::File;

/// The repositories that hold some roots, and the commits to compare with in each.
pub struct History {
    sources: Vec<Source>,
    /// The name of each root, and its real path.
    roots: Vec<(PathBuf, PathBuf)>,
    /// The index, if that takes the place of the working tree.
    stage: Option<Stage>,
}

impl History {
    /// Compares the working tree with the commit where its history parts from that of `revision`.
    pub fn since(revision: &str, roots: &[PathBuf]) -> Result<Self, GitError> {
        Self::of_all(roots, |repository| repository.fork_points(revision))
    }

    /// Compares the index with HEAD. [`Self::staged_documents`] reads the former.
    pub fn staged(roots: &[PathBuf]) -> Result<Self, GitError> {
        let mut history = Self::of_all(roots, Repository::parents)?;
        history.stage = Some(Stage::read(&history.sources, &history.roots)?);
        Ok(history)
    }

    /// Compares with HEAD in the repositories that hold these roots or files, and never fetches.
    /// Those that have no commit, or that git cannot read, are left out.
    pub fn head(paths: &[PathBuf]) -> Self {
        let repositories: BTreeSet<_> =
            (paths.iter().filter_map(|path| Repository::holding(path))).collect();
        let source = |repository: Repository| {
            let commits = repository.parents().ok()?;
            (!commits.is_empty()).then_some(Source {
                repository,
                commits,
                fetching: Fetching::Never,
                counts_code: false,
            })
        };
        Self::new(repositories.into_iter().filter_map(source).collect(), paths)
    }

    /// What a partial clone lacks is then skipped.
    pub fn without_fetching(mut self) -> Self {
        (self.sources.iter_mut()).for_each(|source| source.fetching = Fetching::Never);
        self
    }

    /// For a base that only tells which lines changed.
    pub fn without_code(mut self) -> Self {
        (self.sources.iter_mut()).for_each(|source| source.counts_code = false);
        self
    }

    /// The documents that would be committed. `None` unless this comes from [`Self::staged`].
    pub fn staged_documents(&self, settings: &Settings) -> Option<Result<Loaded, GitError>> {
        Some(self.stage.as_ref()?.load(settings))
    }

    /// Reads the earlier versions of `files`, and of the documents that have been deleted. The text
    /// of `files` is what counts, not what the disk holds now.
    pub fn base<'a>(
        &self,
        files: &[Arc<File>],
        settings: impl Fn(&Path) -> &'a Settings + Sync,
    ) -> Result<Base, GitError> {
        let stage = self.stage.as_ref();
        let real =
            |name: &Path| stage.map_or_else(|| real_path(name), |stage| stage.real_path(name));
        let current: HashMap<_, _> = (files.par_iter())
            .filter(|file| file.path.is_absolute())
            .map(|file| (real(&file.path), file))
            .collect();
        let present = earlier::Present {
            files: &current,
            roots: &self.roots,
            staged: stage.map(Stage::paths),
        };
        let mut base = Base::default();
        let mut tops = HashSet::new();
        for source in &self.sources {
            let top = &source.repository.top;
            match source.read_into(&mut base, &present, &settings) {
                Ok(()) => _ = tops.insert(top),
                // In an editor, one broken repository must not silence the others.
                Err(error) if source.fetching == Fetching::Never => {
                    base.skip(Skipped::new(top, error));
                    base.mark(top, false);
                }
                Err(error) => return Err(error),
            }
        }
        self.mark_areas(&mut base, &tops, &current);
        Ok(base)
    }

    fn of_all(
        roots: &[PathBuf],
        commits_of: impl Fn(&Repository) -> Result<Vec<String>, GitError>,
    ) -> Result<Self, GitError> {
        let holding = |root: &PathBuf| {
            let folder = root.parent().filter(|_| !root.is_dir()).unwrap_or(root);
            (Repository::holding(root).or_else(|| Repository::holding(folder)))
                .ok_or_else(|| GitError::NoRepository(folder.to_owned()))
        };
        let repositories: BTreeSet<_> = roots.iter().map(holding).collect::<Result<_, _>>()?;
        let source = |repository| {
            Ok(Source {
                commits: commits_of(&repository)?,
                repository,
                fetching: Fetching::AsNeeded,
                counts_code: true,
            })
        };
        let sources: Result<_, _> = repositories.into_iter().map(source).collect();
        Ok(Self::new(sources?, roots))
    }

    fn new(sources: Vec<Source>, roots: &[PathBuf]) -> Self {
        Self {
            sources,
            roots: (roots.iter().map(|root| (root.clone(), real_path(root)))).collect(),
            stage: None,
        }
    }

    /// Tells `base` where a file that no commit has is a new one. It is not so in another repository,
    /// such as a submodule.
    fn mark_areas(
        &self,
        base: &mut Base,
        tops: &HashSet<&PathBuf>,
        current: &HashMap<PathBuf, &Arc<File>>,
    ) {
        let is_ours =
            |path: &Path| Repository::holding(path).is_some_and(|it| tops.contains(&it.top));
        for &top in tops {
            base.mark(top, true);
        }
        for (name, real) in &self.roots {
            base.mark(name, is_ours(real));
        }
        let mut folders = HashMap::new();
        for (real, file) in current {
            if let Some(folder) = real.parent().filter(|_| base.file(&file.path).is_none()) {
                let is_covered = *folders.entry(folder).or_insert_with(|| is_ours(folder));
                base.mark(&file.path, is_covered);
                base.mark(folder, is_covered);
            }
        }
    }
}
