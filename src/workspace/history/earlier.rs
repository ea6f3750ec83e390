//! Reads the documents of the commits to compare with.
//!
//! Git never looks at the working tree for us. A file is unchanged if its text hashes to the id that
//! the commit lists, and only the other blobs are read.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::base::{Base, Files};
use super::code;
use crate::clones::File;
use crate::drift::Code;
use crate::text::{self, Format};
use crate::workspace::git::{
    Blob, Conversion, Entry, Fetching, GitError, Index, Kind, Repository, is_blob_of,
    other_spellings,
};
use crate::workspace::{Settings, Skipped};

/// A repository, and the commits to compare with in it.
pub struct Source {
    pub repository: Repository,
    pub commits: Vec<String>,
    pub fetching: Fetching,
    /// False in an editor, which would not learn of later changes to the index.
    pub counts_code: bool,
}

/// What the commits are compared with.
pub struct Present<'a> {
    /// By real path.
    pub files: &'a HashMap<PathBuf, &'a Arc<File>>,
    /// The name of each root, and its real path.
    pub roots: &'a [(PathBuf, PathBuf)],
    /// The real paths in the index, if that takes the place of the working tree.
    pub staged: Option<HashSet<&'a Path>>,
}

/// One version of a document, which several of the commits may share.
struct Version<'a> {
    entry: &'a Entry,
    commits: Vec<usize>,
    name: PathBuf,
    format: Format,
    current: Option<&'a Arc<File>>,
}

impl Source {
    pub fn read_into<'s>(
        &self,
        base: &mut Base,
        present: &Present,
        settings: &(impl Fn(&Path) -> &'s Settings + Sync),
    ) -> Result<(), GitError> {
        let tree = |commit: &String| self.repository.tree(commit, self.fetching);
        let trees: Vec<_> = self.commits.iter().map(tree).collect::<Result<_, _>>()?;
        if self.counts_code && code::has_changed(&self.repository, &trees, settings)? {
            base.code = Code::Changed;
        }
        let versions = self.versions(&trees, base, present, settings);
        let (same, other): (Vec<_>, Vec<_>) = versions.into_par_iter().partition(|version| {
            (version.current).is_some_and(|it| is_blob_of(&version.entry.id, it.document.source()))
        });
        let conversions = if present.staged.is_some() {
            vec![Conversion::default(); other.len()]
        } else {
            let paths: Vec<_> = other.iter().map(|it| it.entry.path.as_path()).collect();
            self.repository.conversions(&paths)?
        };
        let wanted: Vec<_> = (other.iter())
            .map(|it| (it.entry.id.as_str(), settings(&it.name).max_file_bytes()))
            .collect();
        let blobs = (self.repository).blobs(&wanted, &self.commits, self.fetching)?;
        let read: Vec<_> = (other.par_iter().zip(blobs).zip(conversions))
            .map(|((it, blob), conversion)| it.read(blob, &conversion, settings(&it.name)))
            .collect();

        let mut parents = vec![Files::new(); self.commits.len()];
        let mut unread = Vec::new();
        let same = same.iter().map(|it| (it, Ok(it.current.cloned())));
        for (version, outcome) in same.chain(other.iter().zip(read)) {
            match outcome {
                Ok(Some(file)) => (version.commits.iter())
                    .for_each(|&at| _ = parents[at].insert(version.name.clone(), file.clone())),
                Ok(None) => {}
                Err(reason) => unread.push((version, reason)),
            }
        }
        for (version, reason) in unread {
            // Without one parent's version, that parent's edits would pass for the writer's.
            (parents.iter_mut()).for_each(|files| _ = files.remove(&version.name));
            base.mark(&version.name, false);
            if version.current.is_some() {
                base.skip(Skipped::new(&version.name, reason));
            }
        }
        base.add(parents);
        Ok(())
    }

    /// The versions of the current documents, and of the deleted ones. Marks the rest as not covered.
    fn versions<'a, 's>(
        &self,
        trees: &'a [Vec<Entry>],
        base: &mut Base,
        present: &Present<'a>,
        settings: &impl Fn(&Path) -> &'s Settings,
    ) -> Vec<Version<'a>> {
        let index = OnceLock::new();
        let is_deleted = |path: &Path| match &present.staged {
            Some(staged) => !staged.contains(path),
            None => {
                let name = path.strip_prefix(&self.repository.top).unwrap_or(path);
                !path.is_file()
                    && !index
                        .get_or_init(|| Index::of(&self.repository))
                        .leaves_out(name)
            }
        };
        let mut versions = BTreeMap::new();
        for (at, tree) in trees.iter().enumerate() {
            let files = || tree.iter().filter(|entry| entry.kind == Kind::File);
            let on_disk = present.files.keys().map(PathBuf::as_path);
            let respelled =
                HashMap::<_, _>::from_iter(other_spellings(on_disk, files().map(|it| &*it.path)));
            for entry in files() {
                let real = respelled.get(&*entry.path).copied().unwrap_or(&entry.path);
                let current = present.files.get(real).copied();
                let name = current.map_or_else(|| present.name(&entry.path), |it| it.path.clone());
                let format = current.map(|file| file.document.format());
                let Some(format) = format.or_else(|| settings(&name).known_format(&name)) else {
                    continue;
                };
                if current.is_none() && !is_deleted(&entry.path) {
                    base.mark(&name, false);
                    continue;
                }
                let key = (entry.path.as_os_str(), &entry.id);
                let version = versions.entry(key).or_insert(Version {
                    entry,
                    commits: Vec::new(),
                    name,
                    format,
                    current,
                });
                version.commits.push(at);
            }
        }
        versions.into_values().collect()
    }
}

impl Present<'_> {
    /// The name that the walk would give to the file at `real`.
    fn name(&self, real: &Path) -> PathBuf {
        let under = |(name, root): &(PathBuf, PathBuf)| {
            let rest = real.strip_prefix(root).ok()?;
            Some((name != root, name.iter().chain(rest).collect::<PathBuf>()))
        };
        (self.roots.iter().filter_map(under).min()).map_or_else(|| real.to_owned(), |it| it.1)
    }
}

impl Version<'_> {
    /// `None` stands for a deleted file that was not documentation.
    fn read(
        &self,
        blob: Blob,
        conversion: &Conversion,
        settings: &Settings,
    ) -> Result<Option<Arc<File>>, &'static str> {
        let stored = match blob {
            Blob::Bytes(bytes) => text::decode(bytes).ok(),
            Blob::TooLarge => None,
            Blob::Missing => return Err("this partial clone has not fetched its earlier version"),
        };
        let current = self.current.map_or("", |file| file.document.source());
        let is_current =
            |source: &str| self.current.is_some() && source.lines().eq(current.lines());
        if conversion.needs_command() && !stored.as_deref().is_some_and(is_current) {
            return Err(
                "git stores it through a filter, so its earlier version cannot be compared",
            );
        }
        let stored = stored.ok_or("its earlier version is binary or too large to compare with")?;
        let source = (conversion.apply(stored, current))
            .ok_or("its working-tree-encoding is not known, so it cannot be compared")?;
        if is_current(&source) {
            return Ok(self.current.cloned());
        }
        let is_document =
            self.current.is_some() || settings.wants(&self.name, &source, self.format);
        Ok(is_document.then(|| Arc::new(settings.file(self.name.clone(), source, self.format))))
    }
}
