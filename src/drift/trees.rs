//! Tells by their files that two folders each hold one variant of a manual: for a release, a platform or
//! a framework. Their names may be anything.

use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::tuning::FEWEST_LIKE_PAGES;
use crate::clones::{Corpus, File};

/// Whether two files lie in different folders that have mostly the same pages. One may hold the other.
pub fn are_in_like_trees(a: &File, b: &File, corpus: &Corpus) -> bool {
    let [a_folder, b_folder] = [a, b].map(|file| file.path.parent().unwrap_or(Path::new("")));
    let pairs = a_folder.components().zip(b_folder.components());
    let common: PathBuf = pairs.take_while(|(a, b)| a == b).map(|it| it.0).collect();
    let branch = |folder: &Path| {
        let next = folder.strip_prefix(&common).ok()?.components().next()?;
        Some(pages(&common.join(next), a, corpus))
    };
    let branches = [a_folder, b_folder].map(branch);
    let mut branches = branches.iter().flatten().peekable();
    let Some(first) = branches.peek().copied() else {
        return false;
    };
    let trunk = pages(&common, a, corpus);
    branches
        .clone()
        .nth(1)
        .is_some_and(|it| are_alike(first, it))
        || branches.any(|branch| are_alike(branch, &trunk))
}

/// By their paths within `folder`. Any folder may have a front page, so those tell nothing.
fn pages<'a>(folder: &Path, beside: &File, corpus: &'a Corpus) -> HashSet<&'a Path> {
    let is_front_page = |path: &Path| {
        let stem = path.with_extension("");
        ["index", "_index", "readme"]
            .iter()
            .any(|name| stem.as_os_str().eq_ignore_ascii_case(name))
    };
    (corpus.files_beside(beside))
        .filter_map(|file| file.path.strip_prefix(folder).ok())
        .filter(|path| !is_front_page(path))
        .collect()
}

fn are_alike(a: &HashSet<&Path>, b: &HashSet<&Path>) -> bool {
    let shared = a.intersection(b).count();
    shared >= FEWEST_LIKE_PAGES && 2 * shared >= a.len().min(b.len())
}
