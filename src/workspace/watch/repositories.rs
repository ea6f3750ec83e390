//! Follows the repositories of some paths by reading git's files, never by running git.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use super::events::Seen;
use crate::workspace::git::{DOT_GIT, Head, Index, Repository, real_path};

/// The state of the repositories at one moment.
#[derive(Debug, Default)]
pub struct Repositories {
    /// For each path that is followed. `None` if it is in no repository that has a commit.
    heads: HashMap<PathBuf, Option<Head>>,
    /// For the repositories of the roots, a hash of what git has to say in the walk.
    selections: BTreeMap<Repository, u64>,
    /// The folders in which a change to any of this would show.
    pub folders: BTreeSet<PathBuf>,
}

impl Repositories {
    /// The state now. An index is read again only if `seen` gives reason to.
    pub fn reread(&self, roots: &[PathBuf], files: &[PathBuf], seen: &Seen) -> Self {
        let mut new = Self::default();
        let mut heads = BTreeMap::new();
        for path in roots.iter().chain(files) {
            let repository = Repository::holding(path);
            new.await_init(path, repository.as_ref());
            let head = repository.clone().and_then(|repository| {
                let head = heads.entry(repository);
                head.or_insert_with_key(|it| it.head(&mut new.folders))
                    .clone()
            });
            new.heads.insert(path.clone(), head);
            if let Some(repository) = repository.filter(|_| roots.contains(path)) {
                let exclude = repository.exclude_file();
                let info = exclude.parent().map(Path::to_owned);
                new.folders.extend(info.clone());
                let inputs = [Some(exclude), info, Some(repository.index_file.clone())];
                let is_stale =
                    seen.is_partial || inputs.iter().flatten().any(|it| seen.paths.contains(it));
                let known = self.selections.get(&repository).filter(|_| !is_stale);
                let selection = new.selections.entry(repository);
                selection
                    .or_insert_with_key(|it| known.copied().unwrap_or_else(|| selection_of(it)));
            }
        }
        new.folders.retain(|folder| folder.is_dir());
        new
    }

    /// Whether any path has other commits to be compared with than it had `before`. For a path that is
    /// new, that is so unless another one had its repository.
    pub fn has_head_moved(&self, before: &Self) -> bool {
        self.heads
            .iter()
            .any(|(path, head)| match before.heads.get(path) {
                Some(old) => old != head,
                None => head.is_some() && !before.heads.values().any(|old| old == head),
            })
    }

    /// Whether the walk may now take other files, as it does after `git add --force`.
    pub fn has_selection_changed(&self, before: &Self) -> bool {
        self.selections != before.selections
    }

    /// Whether one of the walked `folders` may have become the top of a working tree, or ceased to be.
    pub fn is_new_top(&self, path: &Path, folders: &HashSet<PathBuf>) -> bool {
        path.ends_with(DOT_GIT)
            && !self.folders.contains(path)
            && path.parent().is_some_and(|top| folders.contains(top))
    }

    /// `git init` makes `.git` before it makes `HEAD`, so one that is no repository yet is watched too.
    fn await_init(&mut self, path: &Path, repository: Option<&Repository>) {
        let is_below_top = |folder: &&Path| repository.is_none_or(|it| it.top != *folder);
        let real = real_path(path);
        let folders = real.ancestors().take_while(is_below_top);
        (self.folders).extend(
            folders
                .filter(|it| it.is_absolute())
                .map(|it| it.join(DOT_GIT)),
        );
    }
}

/// `git status` rewrites the index too, so its paths are compared, not its bytes.
fn selection_of(repository: &Repository) -> u64 {
    let mut hasher = DefaultHasher::new();
    let exclude = Some(repository.exclude_file()).filter(|file| file.is_file());
    (
        Index::of(repository),
        exclude.and_then(|file| fs::read(file).ok()),
    )
        .hash(&mut hasher);
    hasher.finish()
}
