//! The files that tell of a site, each read once.

use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::HashMap;

use crate::text::include::{Config, NoIncludes, folder_of, joined};
use crate::workspace::{Settings, read_text};

/// `mkdocs.yml` may inherit from a file that inherits from it.
const MAX_INHERITED: usize = 8;

#[derive(Default)]
pub struct Files {
    listings: HashMap<PathBuf, Rc<[String]>>,
    configs: HashMap<PathBuf, Result<Rc<Config>, NoIncludes>>,
}

impl Files {
    /// The names in `folder`, in order.
    pub fn names_in(&mut self, folder: &Path) -> Rc<[String]> {
        let listing = self.listings.entry(folder.to_owned()).or_insert_with(|| {
            let entries = fs::read_dir(folder).into_iter().flatten().flatten();
            let mut names: Vec<_> =
                (entries.filter_map(|it| it.file_name().into_string().ok())).collect();
            names.sort();
            names.into()
        });
        Rc::clone(listing)
    }

    pub fn has(&mut self, folder: &Path, name: &str) -> bool {
        self.names_in(folder)
            .binary_search_by(|it| it.as_str().cmp(name))
            .is_ok()
    }

    /// The first file in `folder` with this stem and one of these extensions.
    pub fn find(&mut self, folder: &Path, stem: &str, extensions: &[&str]) -> Option<PathBuf> {
        let mut names = extensions.iter().map(|it| format!("{stem}.{it}"));
        names
            .find(|it| self.has(folder, it))
            .map(|it| folder.join(it))
    }

    pub fn config(&mut self, path: &Path, settings: &Settings) -> Result<Rc<Config>, NoIncludes> {
        let entry = self.configs.entry(path.to_owned());
        entry
            .or_insert_with(|| read_config(path, settings, 0).map(Rc::new))
            .clone()
    }
}

/// Empty for a file that cannot be read.
pub fn text_of(path: &Path, settings: &Settings) -> String {
    read_text(path, settings).unwrap_or_default()
}

fn read_config(path: &Path, settings: &Settings, depth: usize) -> Result<Config, NoIncludes> {
    let parse = match path.extension().is_some_and(|it| it == "toml") {
        true => Config::of_toml,
        false => Config::of_yaml,
    };
    let config = (read_text(path, settings).map_err(|skip| skip.reason))
        .and_then(|source| parse(&source))
        .map_err(|cause| NoIncludes::new(format!("cannot read {}: {cause}", path.display())))?;
    match config.text(&["INHERIT"]).filter(|_| depth < MAX_INHERITED) {
        Some(parent) => {
            let parent = read_config(&joined(folder_of(path), &parent), settings, depth + 1)?;
            Ok(config.inheriting(parent))
        }
        None => Ok(config),
    }
}
