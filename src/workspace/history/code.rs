//! Tells whether a change has source code in it, as well as documents.

use std::collections::HashSet;
use std::path::Path;

use crate::text::Format;
use crate::workspace::Settings;
use crate::workspace::git::{Entry, GitError, Repository};

/// Beside the languages whose comments can be read.
const OTHER_LANGUAGES: [&str; 14] = [
    "clj", "dart", "erl", "ex", "groovy", "hs", "lua", "m", "ml", "php", "rb", "scala", "swift",
    "zig",
];

/// Whether the index has a source file that none of `trees` has under any name. To tell edits that are
/// not staged, all code would have to be read.
pub fn has_changed<'s>(
    repository: &Repository,
    trees: &[Vec<Entry>],
    settings: &impl Fn(&Path) -> &'s Settings,
) -> Result<bool, GitError> {
    let known: HashSet<_> = trees.iter().flatten().map(|entry| &entry.id).collect();
    let is_new_code = |Entry { path, id, .. }: &Entry| {
        !known.contains(id) && is_source(path) && settings(path).known_format(path).is_none()
    };
    Ok(repository.staged()?.iter().any(is_new_code))
}

fn is_source(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    Format::of_path(path).is_some_and(Format::is_code)
        || OTHER_LANGUAGES.iter().any(|known| extension == *known)
}
