//! Tells from a path that a file records the past: a changelog, release notes, a dated post. Or
//! that a program wrote it.

use std::path::Path;

/// A name that holds one of these, once its separators are dropped, is a record's.
const PHRASES: [&str; 7] = [
    "changelog",
    "changeset",
    "releasenote",
    "relnotes",
    "whatsnew",
    "whatisnew",
    "newsfragment",
];
/// Folders that hold nothing else. A page of such a name may be about the thing.
const FOLDERS: [&str; 8] = [
    "announce",
    "announcements",
    "archive",
    "archived",
    "changes",
    "news",
    "old",
    "posts",
];
/// The same, also as the last word of a folder's name.
const SERIES: [&str; 3] = ["blog", "blogs", "releases"];
/// These must be in capitals, as `history.md` may well describe a `history` command.
const FILES: [&str; 4] = ["CHANGES", "HISTORY", "NEWS", "RELEASES"];
/// With a number after them, words that start so name the guide to one release. So does a name that
/// ends in a number, in a folder of such guides.
const GUIDES: [&str; 8] = [
    "announce", "changes", "migrat", "upgrad", "updating", "porting", "release", "roadmap",
];

/// After a name, these mark the page that describes its past version.
const SUFFIXES: [&str; 3] = ["deprecated", "legacy", "old"];

/// `path` is relative to the project.
pub fn is_record_name(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let folders = path.parent().into_iter().flatten();
    let mut folders = folders.map(|folder| folder.to_string_lossy().to_lowercase());
    let is_numbered = is_number(last_word(&stem));
    FILES.contains(&&*stem)
        || names_record(&stem.to_lowercase())
        || folders.any(|name| {
            names_record(&name)
                || is_numbered && is_guide(&name)
                || FOLDERS.contains(&name.trim_matches('_'))
                || SERIES.contains(&last_word(name.trim_matches('_')))
                || name.split(['_', '-']).any(|word| word == "generated")
        })
}

fn names_record(name: &str) -> bool {
    let words: Vec<_> = name.split(|c: char| !c.is_alphanumeric()).collect();
    let is_date = |words: &[&str]| {
        words.iter().map(|word| word.len()).eq([4, 2, 2]) && words.iter().copied().all(is_number)
    };
    let is_step = |words: &[&str]| match words {
        [from, "to", to] => is_number(from) && is_number(to) && to.starts_with('v'),
        _ => false,
    };
    let mut from_guide = words.iter().copied().skip_while(|word| !is_guide(word));
    let joined = words.concat();
    PHRASES.iter().any(|phrase| joined.contains(phrase))
        || matches!(words[..], [_, .., last] if SUFFIXES.contains(&last))
        || matches!(words[..], ["old", _, ..])
        || words.windows(3).any(is_date)
        || words.iter().copied().any(is_run_on_date)
        || words.windows(3).any(is_step)
        || from_guide.any(is_number)
        // One number in front only puts the pages in order.
        || matches!(words[..], [a, b, guide, ..] if is_number(a) && is_number(b) && is_guide(guide))
}

/// Such as `20240301`.
fn is_run_on_date(word: &str) -> bool {
    word.parse::<u32>().is_ok_and(|date| {
        (1990..2100).contains(&(date / 10_000))
            && (1..=12).contains(&(date / 100 % 100))
            && (1..=31).contains(&(date % 100))
    })
}

fn last_word(name: &str) -> &str {
    let mut words = name.rsplit(|c: char| !c.is_alphanumeric());
    words.next().unwrap_or(name)
}

fn is_guide(name: &str) -> bool {
    GUIDES.iter().any(|start| name.starts_with(start))
}

fn is_number(word: &str) -> bool {
    let digits = word.strip_prefix('v').unwrap_or(word);
    digits.parse::<u32>().is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn records_are_told_from_pages_about_such_things() {
        for path in [
            "CHANGELOG.md",
            "docs/release-notes/index.md",
            "RelNotes/2.1.0.adoc",
            "NEWS.rst",
            "_posts/hello.md",
            "notes/2024-03-01-launch.md",
            "notes/20240301-launch.md",
            "team-blog/hello.md",
            "blogs/hello.md",
            "use/migrating-to-v9.md",
            "providers/v1.1-to-v1.2.md",
            "community/3.9-announcement.md",
            "whatsnew/3.1.rst",
            "what-is-new/breaking-changes.md",
            "changes-4.3-5.0.adoc",
            "roadmap/COLLECTIONS_7.rst",
            "upgrade-guides/1-2.mdx",
            "updating/7-0.md",
            "5-1-migration-guide.rst",
            "plugins-legacy.md",
            "OLD_grafana/setup.md",
            "old/setup.md",
            "latest-releases/orm-v0310.mdx",
            "man/generated_txt/add.txt",
        ] {
            assert!(is_record_name(Path::new(path)), "{path}");
        }
        for path in [
            "reference/history.md",
            "commands/archive.md",
            "blog.md",
            "blog-setup/themes.md",
            "errors/20241399.md",
            "legacy.md",
            "older-browsers.md",
            "generated-columns.md",
            "guide/migrations.md",
            "03-upgrading.md",
            "release-process.md",
            "migrations/01-overview.md",
            "relations/1-to-1.md",
            "components/announcement-bar.md",
            "tutorial/step-2.md",
        ] {
            assert!(!is_record_name(Path::new(path)), "{path}");
        }
    }
}
