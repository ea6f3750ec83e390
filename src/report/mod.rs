//! Findings as text, JSON, HTML, SARIF and baselines.

pub mod baseline;
pub mod excerpt;
pub mod github;
pub mod html;
pub mod json;
mod notices;
pub mod sarif;
pub mod text;
mod versions;

use std::borrow::Cow;
use std::path::{MAIN_SEPARATOR, Path};
use std::sync::Arc;

use serde::Serialize;

use crate::clones::{Discovery, File, Group, Occurrence, Place, Reading, Shortfall};
use crate::drift::LeftBehind;
use crate::text::Position;
use crate::workspace::Skipped;

/// The result of discovery.
pub struct Report<'a> {
    pub findings: &'a Discovery,
    pub files: &'a [Arc<File>],
    pub skipped: &'a [Skipped],
    pub reading: Reading,
    /// Paths under this folder are written relative to it.
    pub base: &'a Path,
}

/// The result of a search for one fragment.
pub struct Search<'a> {
    pub fragment: &'a Place,
    pub max_edits: usize,
    pub matches: &'a [Occurrence],
    pub skipped: &'a [Skipped],
    pub base: &'a Path,
}

/// What a check found.
pub struct Check<'a> {
    pub new: &'a [Group],
    pub left_behind: &'a [LeftBehind],
    pub skips: &'a [Skip],
    pub reading: Reading,
    pub base: &'a Path,
}

/// A file that was not read, or not searched in full.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Skip {
    pub path: String,
    pub reason: String,
}

impl Report<'_> {
    pub fn name(&self, path: &Path) -> String {
        name(path, self.base)
    }

    pub fn skips(&self) -> Vec<Skip> {
        skips(self.skipped, &self.findings.shortfalls, self.base)
    }
}

impl Check<'_> {
    pub fn is_clean(&self) -> bool {
        self.new.is_empty() && self.left_behind.is_empty()
    }
}

/// `path` with `/` between its parts, and relative to `base` if it lies under it.
pub fn name(path: &Path, base: &Path) -> String {
    let name = path.strip_prefix(base).unwrap_or(path).to_string_lossy();
    if name.is_empty() {
        return ".".to_owned();
    }
    name.replace(MAIN_SEPARATOR, "/")
}

/// `text` with its control characters spelled out, so that a terminal cannot take them as commands.
pub fn printable(text: &str) -> Cow<'_, str> {
    // The overrides of writing direction would reorder the rest of the line.
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::new();
    for c in text.chars() {
        if is_unsafe(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    Cow::Owned(shown)
}

/// A number and its noun, such as "1 file" or "1,200 files".
pub fn count(number: usize, one: &str, many: &str) -> String {
    let mut digits = number.to_string();
    for comma in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(comma, ',');
    }
    format!("{digits} {}", if number == 1 { one } else { many })
}

/// The files that were not read and those that a limit cut short, by path.
pub fn skips(skipped: &[Skipped], shortfalls: &[Shortfall], base: &Path) -> Vec<Skip> {
    let unread = skipped.iter().map(|skip| (&skip.path, &skip.reason));
    let cut_short = shortfalls.iter().map(|cut| (&cut.file.path, &cut.reason));
    let mut skips: Vec<_> = (unread.chain(cut_short))
        .map(|(path, reason)| Skip {
            path: name(path, base),
            reason: reason.clone(),
        })
        .collect();
    skips.sort();
    skips.dedup();
    skips
}

/// Where a place starts, and where it ends.
fn bounds(place: &Place) -> (Position, Position) {
    let document = &place.file.document;
    let span = document.span(place.words);
    (document.position(span.start), document.position(span.end))
}
