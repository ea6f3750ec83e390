//! Text that is not kept up to date by hand: it records the past, or a program writes it.

use std::ops::Range;

use super::editions::is_version;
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
            || is_in_recorded_section(document, index)
    })
}

fn is_in_recorded_section(document: &Document, index: usize) -> bool {
    let headings = headings_above(document, index);
    headings.iter().enumerate().any(|(depth, words)| {
        let parent = headings.get(depth + 1);
        heads_record(document, words.clone())
            && !parent.is_some_and(|parent| numbers_subsection(document, words, parent))
    })
}

/// As a bare "1.2.3" does under "1.2 The server". It looks like a version.
fn numbers_subsection(document: &Document, heading: &Range<usize>, parent: &Range<usize>) -> bool {
    let outer = || Some(document.word(heading.start).rsplit_once('.')?.0);
    heading.len() == 1 && parent.len() > 1 && outer() == Some(document.word(parent.start))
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
