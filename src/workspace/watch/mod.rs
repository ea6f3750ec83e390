//! Keeps the documents under some roots current while they change on disk.
//!
//! An event means only "look at this path again". A known file is read again, and anything else that
//! matters leads to a new walk, so the outcome is always what a fresh start would read.

mod events;
mod layout;
mod stamp;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fs;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use rayon::prelude::*;

pub use self::layout::Layout;

use self::events::{WATCHES_TREES, Watcher};
use self::stamp::Stamp;
use super::filter::GITIGNORE;
use super::{CONFIG_NAME, Options, Skipped, read_file, read_text};
use crate::clones::{File, Monitor};

const LONGEST_SAVE: Duration = Duration::from_millis(250);

/// The documents on disk, as of the last [`Mirror::sync`].
pub struct Mirror {
    watcher: Watcher,
    setup: Setup,
    layout: Layout,
    entries: HashMap<PathBuf, Entry>,
    /// The folders that were walked.
    folders: HashSet<PathBuf>,
    /// What the walk could not enter.
    unlisted: Vec<Skipped>,
    /// The files that links among the entries lead to.
    link_targets: HashSet<PathBuf>,
    git_folders: BTreeSet<PathBuf>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Setup {
    pub roots: Vec<PathBuf>,
    pub options: Options,
}

/// What the caller knows, on top of what the watcher saw.
#[derive(Debug, Default)]
pub struct Hints {
    /// New roots or overrides.
    pub setup: Option<Setup>,
    pub touched: Vec<PathBuf>,
    /// Files whose repository should be watched for commits.
    pub tracked: Vec<PathBuf>,
    /// Include changes whose events are still on their way.
    pub flush: bool,
    /// Walk again, to read what a cancelled sync left out.
    pub walk: bool,
}

#[derive(Debug, Default)]
pub struct Update {
    /// New settings. All files were then read afresh, and `changed` lists them all.
    pub layout: Option<Layout>,
    pub changed: Vec<Arc<File>>,
    pub removed: Vec<PathBuf>,
    /// Whether the roots were walked, as they are when a `.gitignore` changes.
    pub walked: bool,
    /// Whether anything was read, so that [`Mirror::skipped`] may have changed.
    pub has_read: bool,
    /// Whether the monitor cancelled before all was read.
    pub is_partial: bool,
    pub head_moved: bool,
    /// What the user should be told.
    pub problems: Vec<String>,
}

struct Entry {
    stamp: Option<Stamp>,
    /// `None` for a file that is not documentation.
    content: Result<Option<Arc<File>>, Skipped>,
}

/// What a batch of events calls for.
#[derive(Default)]
struct Plan {
    load_settings: bool,
    walk: bool,
    read: HashSet<PathBuf>,
    head_moved: bool,
}

impl Mirror {
    /// `wake` is called, from another thread, when there is reason to sync.
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self {
            watcher: Watcher::new(Box::new(wake)),
            setup: Setup::default(),
            layout: Layout::default(),
            entries: HashMap::new(),
            folders: HashSet::new(),
            unlisted: Vec::new(),
            link_targets: HashSet::new(),
            git_folders: BTreeSet::new(),
        }
    }

    /// Catches up with the disk. Once `monitor` cancels, the remaining files stay unread.
    pub fn sync(&mut self, hints: Hints, monitor: &dyn Monitor) -> Update {
        let mut update = Update::default();
        let mut plan = self.plan(&hints);
        if let Some(setup) = hints.setup {
            self.setup = setup;
            plan.load_settings = true;
        }
        if plan.load_settings {
            self.layout = self.layout.reload(&self.setup, &mut update.problems);
            self.entries.clear();
            update.layout = Some(self.layout.clone());
        }
        update.walked = plan.walk || plan.load_settings;
        let paths = if update.walked {
            let listed = self.walk();
            let gone = self.entries.extract_if(|path, _| !listed.contains(path));
            update.removed.extend(gone.map(|(path, _)| path));
            listed
        } else {
            plan.read.clone()
        };
        self.read(paths, &plan.read, monitor, &mut update);

        let git_folders = (hints.tracked.iter().filter_map(|path| git_folder(path))).collect();
        // A commit may have been made before its repository was watched.
        update.head_moved = plan.head_moved || !self.git_folders.is_superset(&git_folders);
        if update.walked || git_folders != self.git_folders {
            self.git_folders = git_folders;
            self.watch();
        }
        update.problems.extend(self.watcher.take_problem());
        update
    }

    pub fn files(&self) -> Vec<Arc<File>> {
        (self.entries.values().filter_map(Entry::file).cloned()).collect()
    }

    /// What could not be read, by path.
    pub fn skipped(&self) -> Vec<Skipped> {
        let unread = (self.entries.values()).filter_map(|entry| entry.content.as_ref().err());
        let mut skipped: Vec<_> = unread.chain(&self.unlisted).cloned().collect();
        skipped.sort();
        skipped
    }

    fn plan(&mut self, hints: &Hints) -> Plan {
        let seen = self.watcher.take(hints.flush);
        self.wait_for_writers(&seen.paths);
        let mut plan = Plan {
            walk: hints.walk || seen.is_partial,
            load_settings: seen.is_partial && self.layout.is_outdated(),
            head_moved: seen.is_partial,
            ..Plan::default()
        };
        let mut admission = self.layout.admission();
        for path in seen.paths.iter().chain(&hints.touched) {
            let is_above_root = |path| self.setup.roots.iter().any(|root| root.starts_with(path));
            if self.entries.contains_key(path) {
                plan.walk |= !path.is_file() || path.is_symlink();
                plan.read.insert(path.clone());
            } else if self.is_head(path) {
                plan.head_moved = true;
            } else if path.ends_with(CONFIG_NAME) {
                plan.load_settings |= self.layout.is_outdated();
            } else if self.folders.contains(path) || is_above_root(path) {
                // Another folder may stand there now, and a watch stays with the old one.
                self.watcher.forget(path);
                plan.load_settings |= is_above_root(path) && self.layout.is_outdated();
                plan.walk = true;
            } else if !plan.walk {
                plan.walk = path.ends_with(GITIGNORE)
                    || self.link_targets.contains(path)
                    || self.unlisted.iter().any(|skipped| skipped.path == *path)
                    || fs::symlink_metadata(path).is_ok() && admission.takes(path, path.is_dir());
            }
        }
        plan
    }

    /// A save often empties a file, or moves it aside, before it writes. Read in between, the settings
    /// would fall back to their defaults, and a selection in a document would count as deleted.
    fn wait_for_writers(&self, paths: &HashSet<PathBuf>) {
        let is_midway = |path: &PathBuf| {
            let is_empty = || fs::metadata(path).map(|metadata| metadata.len() == 0);
            match self.entries.get(path).and_then(Entry::file) {
                Some(old) => !old.document.source().is_empty() && is_empty().unwrap_or(false),
                None => path.ends_with(CONFIG_NAME) && is_empty().unwrap_or(true),
            }
        };
        let start = Instant::now();
        for path in paths {
            while start.elapsed() < LONGEST_SAVE && is_midway(path) {
                thread::sleep(LONGEST_SAVE / 50);
            }
        }
    }

    /// Git locks `HEAD` while it moves the current branch, unless it keeps its refs in tables.
    fn is_head(&self, path: &Path) -> bool {
        const NAMES: [&str; 3] = ["HEAD", "HEAD.lock", "reftable/tables.list"];
        (self
            .git_folders
            .iter()
            .flat_map(|git| path.strip_prefix(git)))
        .any(|name| NAMES.iter().any(|known| name == Path::new(known)))
    }

    /// Lists the files, with all their folders watched.
    fn walk(&mut self) -> HashSet<PathBuf> {
        loop {
            let start = SystemTime::now();
            let listing = self.layout.walk();
            self.folders = listing.folders.into_iter().collect();
            self.unlisted = listing.skipped;
            // What entered a folder before its watch began gave no event, but changed its stamp.
            let may_differ = |folder: &PathBuf| {
                let rules = folder.join(GITIGNORE);
                WATCHES_TREES
                    || !Stamp::predates(folder, start)
                    || rules.exists() && !Stamp::predates(&rules, start)
            };
            if !self.watch().iter().any(may_differ) {
                return listing.files.into_iter().map(|entry| entry.path).collect();
            }
        }
    }

    /// Returns the folders that were not watched before.
    fn watch(&mut self) -> Vec<PathBuf> {
        let reftables = self.git_folders.iter().map(|git| git.join("reftable"));
        let link_folders = self.link_targets.iter().filter_map(|path| path.parent());
        let others = (self.layout.outer_folders().into_iter())
            .chain(self.git_folders.iter().cloned())
            .chain(reftables.filter(|folder| folder.is_dir()))
            .chain(link_folders.map(Path::to_owned));
        self.watcher.watch(&self.folders, others)
    }

    /// Reads those of `paths` that are `suspect` or have a new stamp.
    fn read(
        &mut self,
        paths: HashSet<PathBuf>,
        suspect: &HashSet<PathBuf>,
        monitor: &dyn Monitor,
        update: &mut Update,
    ) {
        let stamped: Vec<_> = (paths.into_par_iter())
            .map(|path| (Stamp::of(&path), path))
            .collect();
        if update.walked {
            let links = stamped.iter().filter(|((_, is_link), _)| *is_link);
            self.link_targets = (links.flat_map(|(_, path)| dunce::canonicalize(path))).collect();
        }
        let outdated: Vec<_> = (stamped.into_iter())
            .map(|((stamp, _), path)| (stamp, path))
            .filter(|(stamp, path)| {
                let known = self.entries.get(path).and_then(|entry| entry.stamp);
                known.is_none() || known != *stamp || suspect.contains(path)
            })
            .collect();
        let (done, total) = (AtomicUsize::new(0), outdated.len());
        let entries: Vec<_> = (outdated.into_par_iter().with_max_len(8))
            .filter(|_| !monitor.is_cancelled())
            .map(|(stamp, path)| {
                let content = self.content(&path);
                monitor.advance(done.fetch_add(1, Ordering::Relaxed) + 1, total);
                (path, Entry { stamp, content })
            })
            .collect();
        update.has_read = update.walked || total > 0;
        update.is_partial = entries.len() < total;
        for (path, entry) in entries {
            match (self.entries.get(&path).and_then(Entry::file), entry.file()) {
                (Some(old), Some(new)) if Arc::ptr_eq(old, new) => {}
                (_, Some(new)) => update.changed.push(Arc::clone(new)),
                (Some(_), None) => update.removed.push(path.clone()),
                (None, None) => {}
            }
            self.entries.insert(path, entry);
        }
    }

    /// A file with the same text stays the same `Arc`, so that nothing is computed for it again.
    fn content(&self, path: &Path) -> Result<Option<Arc<File>>, Skipped> {
        let settings = self.layout.settings(path);
        if let Some(old) = self.entries.get(path).and_then(Entry::file)
            && read_text(path, settings)? == old.document.source()
        {
            return Ok(Some(Arc::clone(old)));
        }
        let file = panic::catch_unwind(AssertUnwindSafe(|| read_file(path, settings)))
            .unwrap_or_else(|_| Err(Skipped::new(path, "an internal error in reading it")))?;
        Ok(file.map(Arc::new))
    }
}

impl Entry {
    fn file(&self) -> Option<&Arc<File>> {
        self.content.as_ref().ok()?.as_ref()
    }
}

/// The folder that holds `HEAD` for a file. In a worktree or submodule, `.git` is a file that names it.
fn git_folder(file: &Path) -> Option<PathBuf> {
    let top = file.ancestors().find(|top| top.join(".git").exists())?;
    let git = top.join(".git");
    if !git.is_file() {
        return Some(git);
    }
    let pointer = fs::read_to_string(git).ok()?;
    dunce::canonicalize(top.join(pointer.strip_prefix("gitdir:")?.trim())).ok()
}

#[cfg(test)]
mod tests;
