//! Text that is not kept up to date by hand: it records the past, or a program writes it.

use std::ffi::OsStr;
use std::ops::Range;

use super::fences::is_in_generated_part;
use super::generated::is_generated;
use super::sections::headings_above;
use crate::clones::File;
use crate::text::Document;

/// Titles of records, in lower case.
const TITLES: [&str; 7] = [
    "changelog",
    "change log",
    "release notes",
    "release history",
    "revision history",
    "version history",
    "what's new",
];

/// Whether all of a file is a record.
pub fn is_record(file: &File) -> bool {
    file.is_record
        .unwrap_or_else(|| is_generated(&file.document))
}

/// Whether the word at `index` is in a record.
pub fn is_recorded(file: &File, index: usize) -> bool {
    let document = &file.document;
    file.is_record.unwrap_or_else(|| {
        is_generated(document)
            || is_in_generated_part(document, index)
            || (headings_above(document, index).into_iter())
                .any(|words| heads_record(document, words))
    })
}

/// Whether the paths name different versions of a product, as `v1/api.md` and `docs-v2/api.md` do.
pub fn are_editions(a: &File, b: &File) -> bool {
    fn versions(file: &File) -> impl Iterator<Item = &str> {
        let folders = file.path.parent().into_iter().flatten();
        // What follows a version belongs to it, as in `v2.0-preview`.
        let parts = (folders.filter_map(OsStr::to_str))
            .flat_map(|name| name.split(['-', '_']).skip_while(|part| !is_edition(part)));
        let stem = file.path.file_stem().and_then(OsStr::to_str);
        let stem = stem.map(|name| name.trim_start_matches("version-"));
        parts.chain(stem.filter(|name| is_edition(name)))
    }
    ![a, b].iter().any(|file| file.is_record == Some(false))
        && (!versions(a).eq(versions(b)) || differ_by_version(a, b))
}

/// As "Install on 22.04.md" and "Install on 24.04.md" do. A number in front only puts pages in order.
fn differ_by_version(a: &File, b: &File) -> bool {
    let [a, b] = [a, b].map(|file| {
        file.path
            .file_stem()
            .and_then(OsStr::to_str)
            .unwrap_or_default()
    });
    let [a_parts, b_parts] = [a, b].map(|name| name.split([' ', '-', '_']));
    a != b
        && a_parts.clone().count() == b_parts.clone().count()
        && (a_parts.zip(b_parts).enumerate())
            .all(|(index, (a, b))| a == b || index > 0 && is_edition(a) && is_edition(b))
}

/// True for a version, which may have a stage as in `v1beta2`.
fn is_edition(name: &str) -> bool {
    let unnumbered = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let version = (["alpha", "beta"].iter()).find_map(|stage| unnumbered.strip_suffix(stage));
    is_version(version.unwrap_or(name))
}

/// True for `v2`, `1.4` and `3.x`.
fn is_version(name: &str) -> bool {
    let number = name.strip_prefix('v').unwrap_or(name);
    let is_part = |part: &str| part == "x" || part.parse::<u32>().is_ok();
    number.starts_with(|c: char| c.is_ascii_digit())
        && (number.contains('.') || number != name)
        && number.split('.').all(is_part)
}

/// True for a record's title, and for a version with at most a name before it and a date after it.
fn heads_record(document: &Document, words: Range<usize>) -> bool {
    let words: Vec<_> = words
        .map(|word| document.word(word).to_lowercase())
        .collect();
    let text = words.join(" ").replace('’', "'");
    let is_date = |words: &[String]| {
        let is_year = |word: &String| word.len() == 4 && word.parse::<u32>().is_ok();
        words.len() <= 4 && words.iter().any(is_year)
    };
    let is_release = |at: usize| {
        let (before, after) = (&words[..at], &words[at + 1..]);
        let is_named = before
            .iter()
            .all(|word| word == "version" || word == "release");
        is_version(&words[at]) && (is_date(after) || (is_named && after.is_empty()))
    };
    let is_title =
        |title: &&str| text.ends_with(title) || text.starts_with(&format!("{title} in "));
    (words.len() <= 6 && TITLES.iter().any(is_title)) || (0..words.len().min(2)).any(is_release)
}
