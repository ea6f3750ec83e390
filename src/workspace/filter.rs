//! Which paths the walk takes: `.gitignore`, the settings' globs, and folders that never hold a
//! project's own documentation.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::Match;
use ignore::gitignore::Gitignore;

use super::Settings;

pub const GITIGNORE: &str = ".gitignore";

/// Version control, installed packages and caches. Other hidden folders, such as `.github`, are read.
const TOOL_FOLDERS: [&str; 17] = [
    ".bzr",
    ".cache",
    ".docusaurus",
    ".git",
    ".hg",
    ".history",
    ".jj",
    ".next",
    ".nox",
    ".pytest_cache",
    ".svn",
    ".terraform",
    ".tox",
    ".trash",
    ".venv",
    "node_modules",
    "site-packages",
];

/// Answers for single paths what the walk of one root would do. It reads each `.gitignore` once, so
/// a change to one calls for a new filter.
#[derive(Clone, Debug)]
pub struct Filter {
    root: PathBuf,
    /// `None` for a folder that the walk does not enter.
    folders: HashMap<PathBuf, Option<Ignores>>,
}

impl Filter {
    pub fn new(root: &Path) -> Self {
        Self {
            root: root.to_owned(),
            folders: HashMap::new(),
        }
    }

    /// Whether the walk would read this file or enter this folder. The path need not exist.
    pub fn takes(&mut self, path: &Path, is_folder: bool, settings: &Settings) -> bool {
        if path == self.root {
            return !settings.excludes(path, is_folder);
        }
        let ignores = path
            .parent()
            .and_then(|parent| self.inside(parent, settings));
        ignores.is_some_and(|ignores| ignores.admit(path, is_folder, settings))
            && (is_folder || settings.format_of(path).is_some())
    }

    fn inside(&mut self, folder: &Path, settings: &Settings) -> Option<Ignores> {
        if !folder.starts_with(&self.root) {
            return None;
        }
        if let Some(known) = self.folders.get(folder) {
            return known.clone();
        }
        let outer = if folder == self.root {
            Some(Ignores::above(folder))
        } else {
            (self.inside(folder.parent()?, settings))
                .filter(|outer| outer.admit(folder, true, settings))
        };
        let ignores = outer.map(|outer| outer.with_file(folder, GITIGNORE));
        self.folders.insert(folder.to_owned(), ignores.clone());
        ignores
    }
}

/// The ignore files that hold in one folder, the innermost last.
#[derive(Clone, Debug, Default)]
pub struct Ignores(Vec<Arc<Gitignore>>);

impl Ignores {
    /// The rules that `root` inherits from the folders above it, up to the top of its repository.
    pub fn above(root: &Path) -> Self {
        let mut folders: Vec<_> = root.ancestors().collect();
        let mut ignores = Self::default();
        if let Some(top) = (folders.iter()).position(|folder| folder.join(".git").exists()) {
            ignores = ignores.with_file(folders[top], ".git/info/exclude");
            folders.truncate(top + 1);
        }
        for pair in folders.windows(2).rev() {
            ignores = ignores.with_file(pair[1], GITIGNORE);
            // Who names an ignored folder wants it read.
            if ignores.ignore(pair[0], true) {
                ignores = Self::default();
            }
        }
        ignores
    }

    /// Adds the rules of `folder`'s ignore file. As in git, a line that is no glob is passed over.
    pub fn with_file(mut self, folder: &Path, name: &str) -> Self {
        let file = folder.join(name);
        if file.is_file() {
            let mut builder = ignore::gitignore::GitignoreBuilder::new(folder);
            builder.add(file);
            self.0.extend(builder.build().map(Arc::new));
        }
        self
    }

    /// Whether to take an entry of the folder that these rules hold in.
    pub fn admit(&self, path: &Path, is_folder: bool, settings: &Settings) -> bool {
        let is_tools = || TOOL_FOLDERS.iter().any(|name| path.ends_with(name));
        !(is_folder && is_tools()
            || self.ignore(path, is_folder)
            || settings.excludes(path, is_folder))
    }

    fn ignore(&self, path: &Path, is_folder: bool) -> bool {
        let mut verdicts = self
            .0
            .iter()
            .rev()
            .map(|file| file.matched(path, is_folder));
        matches!(
            verdicts.find(|verdict| !verdict.is_none()),
            Some(Match::Ignore(_))
        )
    }
}
