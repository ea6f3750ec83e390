//! Tells by their files that two folders each hold one variant of a manual: for a release, a platform or
//! a framework. Their names may be anything.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::tuning::FEWEST_LIKE_PAGES;
use crate::clones::{Corpus, File};

/// Whether the folders at which two paths part have mostly the same pages. Or whether one of those
/// repeats the folder that holds it, as `docs/old/` may `docs/`, and the other file with it.
pub fn are_in_like_trees(a: &File, b: &File, corpus: &Corpus) -> bool {
    let (common, names) = fork(&a.path, &b.path);
    if names == [None; 2] {
        return false;
    }
    let [a_branch, b_branch] = names
        .map(|name| name.map_or_else(HashSet::default, |it| pages(&common.join(it), a, corpus)));
    let repeats_trunk = |branch: &HashSet<&Path>, other: &File| {
        (other.path.strip_prefix(&common)).is_ok_and(|page| branch.contains(page))
            && are_alike(branch, &pages(&common, a, corpus))
    };
    are_alike(&a_branch, &b_branch) || repeats_trunk(&a_branch, b) || repeats_trunk(&b_branch, a)
}

/// The last folder that two files have in common, and the next one of each.
pub fn fork<'a>(a: &'a Path, b: &'a Path) -> (PathBuf, [Option<&'a OsStr>; 2]) {
    let folders = [a, b].map(|path| path.parent().unwrap_or(Path::new("")));
    let pairs = folders[0].iter().zip(folders[1]);
    let common: PathBuf = pairs.take_while(|(a, b)| a == b).map(|it| it.0).collect();
    let names = folders.map(|folder| folder.iter().nth(common.iter().count()));
    (common, names)
}

/// By their paths within `folder`. Any folder may have a front page, and files named in capitals such
/// as a licence, so those tell nothing.
fn pages<'a>(folder: &Path, beside: &File, corpus: &'a Corpus) -> HashSet<&'a Path> {
    let is_usual = |path: &Path| {
        let stem = path.with_extension("");
        let stem = stem.to_string_lossy();
        matches!(&*stem, "index" | "_index" | "readme")
            || stem.chars().all(|c| c.is_ascii_uppercase() || c == '_')
    };
    (corpus.files_beside(beside))
        .filter_map(|file| file.path.strip_prefix(folder).ok())
        .filter(|path| !is_usual(path))
        .collect()
}

fn are_alike(a: &HashSet<&Path>, b: &HashSet<&Path>) -> bool {
    let shared = a.intersection(b).count();
    shared >= FEWEST_LIKE_PAGES && 2 * shared >= a.len().min(b.len())
}
