//! Which settings hold where, when the roots have different `twicetold.toml` files.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::Setup;
use crate::clones::Rules;
use crate::workspace::git::{DOT_GIT, real_path};
use crate::workspace::identity::Identity;
use crate::workspace::{CONFIG_NAME, Filter, Listing, Options, Settings, walk};

/// Each root's files are chosen and read by its own settings. All are compared by one set of rules.
#[derive(Clone, Debug)]
pub struct Layout {
    /// Never empty.
    parts: Vec<Part>,
}

/// Roots that share a `twicetold.toml`, or the lack of one.
#[derive(Clone, Debug)]
struct Part {
    roots: Vec<PathBuf>,
    config: Option<ConfigFile>,
    settings: Settings,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct ConfigFile {
    path: PathBuf,
    bytes: Option<Vec<u8>>,
}

/// Answers for single paths what the walk would do. It reads each `.gitignore` once.
pub struct Admission<'a> {
    layout: &'a Layout,
    filters: Vec<(&'a Path, Filter)>,
}

impl Default for Layout {
    fn default() -> Self {
        Self::from(defaults(&[], &Options::default()))
    }
}

/// The same settings everywhere, with no root to walk.
impl From<Settings> for Layout {
    fn from(settings: Settings) -> Self {
        let part = Part {
            roots: Vec::new(),
            config: None,
            settings,
        };
        Self { parts: vec![part] }
    }
}

impl Layout {
    /// The rules of the first root that has a `twicetold.toml`, with the boilerplate of all.
    pub fn rules(&self) -> Rules {
        let first = self.parts.iter().find(|part| part.config.is_some());
        let all = self.parts.iter().map(|part| &part.settings.rules);
        Rules {
            ignore: all.flat_map(|rules| rules.ignore.clone()).collect(),
            ..first.unwrap_or(&self.parts[0]).settings.rules.clone()
        }
    }

    pub fn reads_comments(&self) -> bool {
        self.parts.iter().any(|part| part.settings.reads_comments)
    }

    /// The settings of the innermost root that holds `path`, or else of the first.
    pub fn settings(&self, path: &Path) -> &Settings {
        &self.parts[self.owner(path).map_or(0, |(part, _)| part)].settings
    }

    pub fn admission(&self) -> Admission<'_> {
        let roots = self.parts.iter().flat_map(|part| &part.roots);
        Admission {
            layout: self,
            filters: (roots.map(|root| (root.as_path(), Filter::new(root)))).collect(),
        }
    }

    pub fn holds(&self, path: &Path) -> bool {
        self.owner(path).is_some()
    }

    /// Reads the settings of `setup`. Roots whose file cannot be used keep those they have here.
    pub(super) fn reload(&self, setup: &Setup, problems: &mut Vec<String>) -> Self {
        let mut groups: Vec<(Option<ConfigFile>, Vec<PathBuf>)> = Vec::new();
        for root in &setup.roots {
            let config = ConfigFile::of(root);
            match groups.iter_mut().find(|(other, _)| *other == config) {
                Some((_, roots)) => roots.push(root.clone()),
                None => groups.push((config, vec![root.clone()])),
            }
        }
        if groups.is_empty() {
            groups.push((None, Vec::new()));
        }
        let parts = groups.into_iter().map(|(config, roots)| {
            let path = config.as_ref().map(|config| config.path.as_path());
            let settings = Settings::load(&roots, path, &setup.options).unwrap_or_else(|error| {
                problems.push(format!("{error}. The last good settings stay in force."));
                let last = self.parts.iter().find(|part| part.roots == roots);
                last.map_or_else(
                    || defaults(&roots, &setup.options),
                    |part| part.settings.clone(),
                )
            });
            Part {
                roots,
                config,
                settings,
            }
        });
        Self {
            parts: parts.collect(),
        }
    }

    /// Whether a `twicetold.toml` has come, gone or changed.
    pub(super) fn is_outdated(&self) -> bool {
        (self.parts.iter())
            .any(|part| (part.roots.iter()).any(|root| ConfigFile::of(root) != part.config))
    }

    pub(super) fn walk(&self) -> Listing {
        let mut all = Listing::default();
        for (index, part) in self.parts.iter().enumerate() {
            let mut listing = walk(&part.roots, &part.settings);
            if self.parts.len() > 1 {
                let is_own = |path: &Path| self.owner(path).is_some_and(|(part, _)| part == index);
                listing.files.retain(|entry| is_own(&entry.path));
            }
            all.files.append(&mut listing.files);
            all.folders.append(&mut listing.folders);
            all.skipped.append(&mut listing.skipped);
        }
        if self.parts.len() > 1 {
            self.drop_second_names(&mut all);
        }
        all
    }

    /// Links can lead the walks of two parts to one file. As within a walk, its real name wins.
    fn drop_second_names(&self, all: &mut Listing) {
        let links_in = |path: &Path| {
            let root = self.owner(path).map_or(path, |(_, root)| root);
            let mut below = path.ancestors().take_while(|&step| step != root);
            (below.any(Path::is_symlink), real_path(root) != root)
        };
        let mut seen = HashSet::new();
        all.files.sort_by_cached_key(|entry| links_in(&entry.path));
        all.files
            .retain(|entry| seen.insert(entry.identity.clone()));
        all.files.sort_by(|a, b| a.path.cmp(&b.path));
        // A folder has one watch, whose events come under one name.
        all.folders.sort_by_cached_key(|folder| links_in(folder));
        all.folders
            .retain(|folder| Identity::of(folder).is_none_or(|it| seen.insert(it)));
        all.folders.sort();
        all.skipped.sort();
        all.skipped.dedup();
    }

    /// The folders above the roots in which a change matters: those up to the settings or the top
    /// of the repository, and the nearest one to a root that is a file or is missing.
    pub(super) fn outer_folders(&self) -> Vec<PathBuf> {
        let mut folders = Vec::new();
        for root in self.parts.iter().flat_map(|part| &part.roots) {
            let above: Vec<_> = root.ancestors().filter(|path| path.is_dir()).collect();
            let nearest_with = |name| above.iter().position(|path| path.join(name).exists());
            let last = nearest_with(CONFIG_NAME).max(nearest_with(DOT_GIT));
            folders.extend(above.iter().take(last.unwrap_or(0) + 1).map(PathBuf::from));
        }
        folders
    }

    /// The innermost root that holds `path`, and the index of its part.
    fn owner(&self, path: &Path) -> Option<(usize, &Path)> {
        (self.parts.iter().enumerate())
            .flat_map(|(index, part)| part.roots.iter().map(move |root| (index, root.as_path())))
            .filter(|(_, root)| path.starts_with(root))
            .max_by_key(|(_, root)| root.as_os_str().len())
    }
}

impl Admission<'_> {
    /// Whether the walk would read this file or enter this folder. The path need not exist.
    pub fn takes(&mut self, path: &Path, is_folder: bool) -> bool {
        let Some((part, owner)) = self.layout.owner(path) else {
            return false;
        };
        let settings = &self.layout.parts[part].settings;
        (self.filters.iter_mut().find(|(root, _)| *root == owner))
            .is_some_and(|(_, filter)| filter.takes(path, is_folder, settings))
    }
}

impl ConfigFile {
    fn of(root: &Path) -> Option<Self> {
        let mut candidates = root.ancestors().map(|folder| folder.join(CONFIG_NAME));
        let path = candidates.find(|path| path.is_file())?;
        let bytes = fs::read(&path).ok();
        Some(Self { path, bytes })
    }
}

fn defaults(roots: &[PathBuf], overrides: &Options) -> Settings {
    Settings::without_config(roots, overrides)
        .or_else(|_| Settings::without_config(roots, &Options::default()))
        .expect("the default options have no globs")
}
