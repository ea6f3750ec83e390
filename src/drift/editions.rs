//! Tells by their paths that two files describe different releases. Each release keeps its own text.

use std::ffi::OsStr;
use std::path::Path;

use super::trees::{are_in_like_trees, fork};
use crate::clones::{Corpus, File};

/// The systems whose releases have names, and for which manuals have a page per release.
const CODE_NAMES: [&str; 3] = [
    "wheezy jessie stretch buster bullseye bookworm trixie forky",
    "precise trusty xenial bionic focal jammy noble resolute",
    "ardent bouncy crystal dashing eloquent foxy galactic humble iron jazzy kilted rolling",
];
/// Beside numbered folders, these hold the release to come or the newest one.
const BRANCHES: [&str; 7] = [
    "current", "dev", "latest", "main", "master", "next", "stable",
];

/// As `v1/api.md` and `docs-v2/api.md` do.
pub fn are_editions(a: &File, b: &File, corpus: &Corpus) -> bool {
    a.path != b.path
        && ![a, b].iter().any(|file| file.is_record == Some(false))
        && (!versions(&a.path).eq(versions(&b.path))
            || differ_by_version(&a.path, &b.path)
            || differ_by_code_name(&a.path, &b.path)
            || part_at_numbers(&a.path, &b.path) && are_in_like_trees(a, b, corpus))
}

/// True for `v2`, `1.4` and `3.x`.
pub fn is_version(name: &str) -> bool {
    let number = name.strip_prefix('v').unwrap_or(name);
    let is_part = |part: &str| part == "x" || part.parse::<u32>().is_ok();
    number.starts_with(|c: char| c.is_ascii_digit())
        && (number.contains('.') || number != name)
        && number.split('.').all(is_part)
}

fn versions(path: &Path) -> impl Iterator<Item = &str> {
    let folders = path.parent().into_iter().flatten();
    // What follows a version belongs to it, as in `v2.0-preview`.
    let parts = (folders.filter_map(OsStr::to_str))
        .flat_map(|name| name.split(['-', '_']).skip_while(|part| !is_edition(part)));
    let stem = stem(path).trim_start_matches("version-");
    parts.chain(is_edition(stem).then_some(stem))
}

/// As "Install on 22.04.md" does from "Install on 24.04.md", and `api-v2.md` from `api.md`. A number in
/// front only puts pages in order.
fn differ_by_version(a: &Path, b: &Path) -> bool {
    fn unversioned(name: &str) -> impl Iterator<Item = &str> {
        let parts = name.split([' ', '-', '_']).enumerate();
        parts.filter_map(|(index, part)| (index == 0 || !is_edition(part)).then_some(part))
    }
    let is_in_one_folder = a.parent() == b.parent();
    let [a, b] = [a, b].map(stem);
    let has_version = |name: &str| name.split([' ', '-', '_']).count() > unversioned(name).count();
    is_in_one_folder
        && a != b
        && (has_version(a) || has_version(b))
        && unversioned(a).eq(unversioned(b))
}

/// Code names are plain words, so it takes two of one system, in paths that are otherwise the same.
fn differ_by_code_name(a: &Path, b: &Path) -> bool {
    let [a, b] = [a, b].map(|path| path.to_str().unwrap_or_default());
    let [a, b] = [a, b].map(|path| path.split(|c: char| !c.is_alphanumeric()));
    let are_releases = |(a, b): (&str, &str)| {
        let has = |names: &str, word| names.split(' ').any(|it| it.eq_ignore_ascii_case(word));
        CODE_NAMES.iter().any(|it| has(it, a) && has(it, b))
    };
    let mut differing = a
        .clone()
        .zip(b.clone())
        .filter(|(a, b)| !a.eq_ignore_ascii_case(b));
    differing.next().is_some_and(are_releases)
        && differing.all(are_releases)
        && a.count() == b.count()
}

/// As `4/api.md` does from `5/api.md` and `main/api.md`. Chapters may be numbered so too.
fn part_at_numbers(a: &Path, b: &Path) -> bool {
    let names = fork(a, b).1.map(|name| name.and_then(OsStr::to_str));
    let is_number = |name: &str| !name.starts_with('0') && name.parse::<u32>().is_ok();
    matches!(names, [Some(a), Some(b)] if (is_number(a) || is_number(b))
        && [a, b].iter().all(|name| is_number(name) || BRANCHES.contains(name)))
}

/// True for a version, which may have a stage as in `v1beta2`.
fn is_edition(name: &str) -> bool {
    let unnumbered = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let version = (["alpha", "beta"].iter()).find_map(|stage| unnumbered.strip_suffix(stage));
    is_version(version.unwrap_or(name))
}

fn stem(path: &Path) -> &str {
    path.file_stem().and_then(OsStr::to_str).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::clones::testing::file;
    use crate::drift::tests::corpus;

    fn are_apart(a: &str, b: &str, others: &[String]) -> bool {
        let paths = [a, b].into_iter().chain(others.iter().map(String::as_str));
        let files: Vec<_> = paths.map(|path| file(path, "Some text.")).collect();
        are_editions(&files[0], &files[1], &corpus(files.clone()))
    }

    #[test]
    fn a_path_names_its_release_by_a_version_or_a_code_name() {
        for (a, b, expected) in [
            ("v2.0/a.md", "v2.0-preview/a.md", true),
            ("v1alpha1/a.md", "v1beta1/a.md", true),
            ("v1beta1.Pod.md", "v1beta1.Job.md", false),
            ("On 22.04 Linux.md", "On 24.04 Linux.md", true),
            ("On 22.04 Linux.md", "On 24.04 Pi.md", false),
            ("store.md", "store-v2.md", true),
            ("client/oauth.md", "server/oauth-2.0.md", false),
            ("Focal/a.md", "focal/a.md", false),
            ("on-time.md", "on_time.md", false),
            ("1.2-summary.md", "2.5-summary.md", false),
            ("step-1.md", "step-2.md", false),
            ("alpha/a.md", "beta/a.md", false),
            ("v2.0/a.md", "docs-v2.0/b.md", false),
            ("Debian Buster.md", "Debian Trixie.md", true),
            ("Foxy/setup.md", "Humble/setup.md", true),
            ("jammy/setup.md", "noble/usage.md", false),
            ("jammy/setup.md", "jammy/usage.md", false),
            ("buster.md", "noble.md", false),
            ("crystal.md", "ruby.md", false),
        ] {
            assert_eq!(are_apart(a, b, &[]), expected, "{a} {b}");
        }
    }

    #[test]
    fn numbered_folders_are_releases_if_they_have_the_same_pages() {
        let of = |a: &str, b: &str, pages: &[&str]| {
            let both = |page: &&str| [a, b].map(|folder| format!("{folder}/{page}"));
            let others: Vec<_> = pages.iter().flat_map(both).collect();
            are_apart(&format!("{a}/a.md"), &format!("{b}/b.md"), &others)
        };
        let pages = ["c.md", "d.md", "more/e.md"];
        assert!(of("4", "5", &pages) && of("docs/main", "docs/5", &pages));
        assert!(!of("4", "5", &["index.md"]));
        assert!(!of("01", "02", &pages) && !of("4", "extra", &pages));
        assert!(!of("main", "dev", &pages));
    }
}
