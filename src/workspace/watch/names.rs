//! Finds the one name that the walk gives to a file that has several.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::workspace::git::real_path;
use crate::workspace::identity::Identity;
use crate::workspace::{Listing, is_same_file};

/// The names of one walk's files and folders. [`super::Update::names`] brings a new one after each walk.
#[derive(Debug, Default)]
pub struct Names {
    by_identity: HashMap<Identity, PathBuf>,
    /// The files that were not reached through their own folder, by real path.
    strays: HashMap<PathBuf, PathBuf>,
}

impl Names {
    /// The name under which the walk lists the file at `path`, which may be its real name, lead through
    /// links, or be a hard link. This costs a few system calls.
    ///
    /// A file in a walked folder gets the name that it would have, even if it is ignored or does not
    /// exist yet. `None` for a file anywhere else.
    pub fn listed_name(&self, path: &Path) -> Option<PathBuf> {
        // A save often replaces the file, and its old inode may then go to another.
        let known = |path: &Path| {
            let name = self.by_identity.get(&Identity::of(path)?)?;
            is_same_file(name, path).then_some(name)
        };
        if !path.is_absolute() {
            return None;
        }
        let real = real_path(path);
        (known(path).or_else(|| self.strays.get(&real)).cloned())
            .or_else(|| Some(known(real.parent()?)?.join(real.file_name()?)))
    }

    pub(super) fn new(listing: &Listing) -> Self {
        let files = listing.files.par_iter();
        let folders = (listing.folders.par_iter())
            .filter_map(|folder| Some((Identity::of(folder)?, folder.clone())));
        Self {
            by_identity: (files
                .clone()
                .map(|it| (it.identity.clone(), it.path.clone())))
            .chain(folders)
            .collect(),
            strays: (files.filter(|entry| entry.is_named || entry.path.is_symlink()))
                .map(|entry| (real_path(&entry.path), entry.path.clone()))
                .collect(),
        }
    }
}
