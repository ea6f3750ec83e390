//! The globs of the settings. They have the syntax of `.gitignore`, which users know.

use std::path::{Path, PathBuf};

use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::Glob;

/// Globs, and the folders that they are relative to.
#[derive(Clone, Debug)]
pub struct Globs {
    matcher: Gitignore,
    bases: Vec<PathBuf>,
}

impl Globs {
    pub fn new<'a>(
        globs: impl IntoIterator<Item = &'a Glob>,
        bases: &[PathBuf],
    ) -> Result<Self, String> {
        let mut builder = GitignoreBuilder::new(".");
        for glob in globs {
            // A glob that spells out a base is relative to it.
            let under_base = bases.iter().find_map(|base| {
                let rest = Path::new(glob.as_str()).strip_prefix(base).ok()?;
                Some(format!("/{}", rest.to_str()?))
            });
            add(&mut builder, under_base.as_deref().unwrap_or(glob.as_str()))?;
        }
        Ok(Self {
            matcher: builder.build().map_err(|error| error.to_string())?,
            bases: bases.to_vec(),
        })
    }

    pub fn is_empty(&self) -> bool {
        self.matcher.is_empty()
    }

    /// Whether a glob matches `path` itself.
    pub fn matches(&self, path: &Path, is_folder: bool) -> bool {
        self.relative(path)
            .any(|path| self.matcher.matched(path, is_folder).is_ignore())
    }

    /// Whether a glob matches `path` or a folder above it.
    pub fn covers(&self, path: &Path, is_folder: bool) -> bool {
        self.relative(path).any(|path| {
            let found = self.matcher.matched_path_or_any_parents(path, is_folder);
            matches!(found, Match::Ignore(_))
        })
    }

    /// True if a glob covers the file, false if a `!` glob takes it back, and `None` if none speaks of it.
    pub fn verdict(&self, path: &Path) -> Option<bool> {
        self.relative(path).find_map(|path| {
            let found = self.matcher.matched_path_or_any_parents(path, false);
            (!found.is_none()).then(|| found.is_ignore())
        })
    }

    fn relative<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = &'a Path> {
        let bases = if self.is_empty() {
            &[][..]
        } else {
            &self.bases
        };
        (bases.iter().filter_map(|base| path.strip_prefix(base).ok()))
            .filter(|rest| !rest.as_os_str().is_empty() && !rest.has_root())
    }
}

pub fn validate(glob: &str) -> Result<(), String> {
    add(&mut GitignoreBuilder::new("."), glob)
}

fn add(builder: &mut GitignoreBuilder, glob: &str) -> Result<(), String> {
    let line = match glob.strip_prefix("./") {
        Some(rest) => format!("/{rest}"),
        None if glob.starts_with('#') => format!("\\{glob}"),
        None => glob.to_owned(),
    };
    let added = builder.allow_unclosed_class(false).add_line(None, &line);
    added.map(drop).map_err(|error| error.to_string())
}
