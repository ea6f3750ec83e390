//! Ordering groups by what a writer gains from looking at them.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::Group;
use crate::clones::{Change, ChangeKind, Reading};

/// A copy at least this similar was meant to say the same, so a changed fact in it may be a mistake.
const NEAR_IDENTICAL: u8 = 90;
/// Only the closest few differing copies are compared, as a notice may have thousands.
const COPIES_COMPARED: usize = 4;
/// A changed fact is worth as much as this many repeated words, and doubles the rest.
const FACT_WORTH: usize = 300;

/// Groups of equal worth keep their order, which is that of paths and positions.
pub fn sort(groups: &mut [Group], reading: Reading) {
    groups.par_sort_by_cached_key(|group| Reverse(worth(group, reading)));
}

fn worth(group: &Group, reading: Reading) -> usize {
    let (first, others) = (&group.copies[0].place, &group.copies[1..]);
    let words = first.word_count(reading);
    // Edits count three times: a loose copy is more often a parallel than a repeat.
    let repeated: usize = others
        .iter()
        .map(|copy| words.saturating_sub(3 * copy.edits).max(1))
        .sum();
    let is_fact =
        |change: &Change| matches!(change.kind, ChangeKind::Number | ChangeKind::Negation);
    let changes_a_fact = others
        .iter()
        .filter(|copy| copy.edits > 0 && copy.similarity >= NEAR_IDENTICAL)
        .take(COPIES_COMPARED)
        .any(|copy| first.changes(&copy.place, reading).iter().any(is_fact));
    if changes_a_fact {
        2 * repeated + FACT_WORTH
    } else {
        repeated
    }
}
