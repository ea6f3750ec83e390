//! Keeps track of which documents differ from the versions that edits are measured from.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::documents::Documents;
use crate::clones::File;
use crate::drift::Versions;
use crate::workspace::{Base, Skipped};

pub struct BaseVersions {
    /// `None` where git is not to be asked.
    commit: Option<Base>,
    /// The paths at which the documents and the commit differ.
    differing: BTreeSet<PathBuf>,
    /// The paths of the documents with an unresolved conflict, whose markers are no edit.
    conflicted: BTreeSet<PathBuf>,
    changed: Arc<[Versions]>,
}

impl BaseVersions {
    pub fn new(commit: Option<Base>, documents: &Documents) -> Self {
        let committed = commit.iter().flat_map(Base::paths).map(Path::to_owned);
        let present = documents.all().into_iter().map(|file| file.path.clone());
        let paths: Vec<_> = committed.chain(present).collect();
        let mut base = Self {
            commit,
            differing: BTreeSet::new(),
            conflicted: BTreeSet::new(),
            changed: Arc::default(),
        };
        base.compare(paths, documents);
        base
    }

    /// Whether a commit tells what the file at `path` was, or that it was not there.
    pub fn covers(&self, path: &Path) -> bool {
        self.commit.as_ref().is_some_and(|it| it.covers(path))
    }

    /// The documents that cannot be compared with their base.
    pub fn skipped(&self) -> impl Iterator<Item = Skipped> {
        let conflict = |path: &PathBuf| Skipped {
            path: path.clone(),
            reason: "it has an unresolved conflict".to_owned(),
        };
        (self.commit.iter().flat_map(Base::skipped).cloned())
            .chain(self.conflicted.iter().map(conflict))
    }

    /// The documents that differ from their base, now that those at `touched` may have changed.
    /// `own_bases` outrank the commit's files of the same path.
    pub fn update(
        &mut self,
        touched: impl IntoIterator<Item = PathBuf>,
        own_bases: Vec<Arc<File>>,
        documents: &Documents,
    ) -> Arc<[Versions]> {
        self.compare(touched, documents);
        let has_own_base = |path: &PathBuf| own_bases.iter().any(|base| base.path == *path);
        let differing: Vec<_> = (self.differing.iter().filter(|path| !has_own_base(path)))
            .map(|path| (path.as_path(), documents.get(path)))
            .collect();
        let committed = self.commit.iter().flat_map(|it| it.versions(&differing));
        let own = own_bases.iter().filter_map(|base| {
            let current = Arc::clone(documents.get(&base.path)?);
            let base = Arc::clone(base);
            (!is_same(&base, &current)).then(|| Versions::new(base, current))
        });
        // What was worked out about a pair of versions holds for as long as both stay the same.
        let key = |it: &Versions| (Arc::as_ptr(&it.base), Arc::as_ptr(&it.current));
        let known: HashMap<_, _> = self.changed.iter().map(|it| (key(it), it)).collect();
        let reuse = |new: Versions| known.get(&key(&new)).map_or(new, |&old| old.clone());
        let mut changed: Vec<_> = committed.chain(own).map(reuse).collect();
        changed.sort_by(|a, b| a.current.path.cmp(&b.current.path));
        self.changed = changed.into();
        Arc::clone(&self.changed)
    }

    fn compare(&mut self, paths: impl IntoIterator<Item = PathBuf>, documents: &Documents) {
        let Some(commit) = &self.commit else { return };
        for path in paths.into_iter().filter(|path| commit.covers(path)) {
            let (old, new) = (commit.file(&path), documents.get(&path));
            self.differing.remove(&path);
            self.conflicted.remove(&path);
            if old.zip(new).is_some_and(|(old, new)| is_same(old, new)) {
                continue;
            }
            if conflicts_in(new) > conflicts_in(old) {
                self.conflicted.insert(path);
            } else if old.or(new).is_some() {
                self.differing.insert(path);
            }
        }
    }
}

/// A page on merging may show such markers too, so only more than before mean a conflict.
fn conflicts_in(file: Option<&Arc<File>>) -> usize {
    let source = file.map_or("", |file| file.document.source());
    let is_at_line_start = |at: &usize| *at == 0 || source[..*at].ends_with('\n');
    let markers = memchr::memmem::find_iter(source.as_bytes(), "<<<<<<< ");
    markers.filter(is_at_line_start).count()
}

fn is_same(a: &Arc<File>, b: &Arc<File>) -> bool {
    Arc::ptr_eq(a, b) || a.document.source() == b.document.source()
}
