//! Tells a change that only corrects shared text from one that does other work too.
//!
//! A writer who sets out to correct a passage means its copies as well. One who documents a feature or
//! reorders a page fits each passage to that work, and nearly half of those edits suit no copy. The more
//! work there is, the more of the links and numbers are part of it too.

use std::collections::BTreeMap;

use super::corrections::Nature;
use super::edit::{Change, Edit};
use super::tuning::LARGE_WORK;
use crate::clones::Cancelled;

/// The words of content that `edits` change, where no copy lacks that or got it too. `has_copies` takes an index.
/// It is costly, so the count stops at [`LARGE_WORK`].
pub fn words_among(
    edits: &[&Edit],
    mut has_copies: impl FnMut(usize) -> Result<bool, Cancelled>,
) -> Result<usize, Cancelled> {
    // A name that is changed all over the site is one correction.
    let mut by_words: BTreeMap<_, (usize, Vec<usize>)> = BTreeMap::new();
    for (index, edit) in edits.iter().enumerate() {
        let is_work = |it: &&Change| matches!(edit.nature(it), Nature::Code | Nature::Content);
        for change in edit.changes.iter().filter(is_work) {
            let size = edit.size(change).max(1);
            by_words
                .entry(edit.texts(change))
                .or_insert((size, Vec::new()))
                .1
                .push(index);
        }
    }
    let mut words = 0;
    'changes: for (size, indices) in by_words.into_values() {
        for index in indices {
            if has_copies(index)? {
                continue 'changes;
            }
        }
        words += size;
        if words >= LARGE_WORK {
            break;
        }
    }
    Ok(words)
}
