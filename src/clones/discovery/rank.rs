//! Ordering groups by what a writer gains from looking at them.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::Group;
use super::tuning::{
    CHANGED_FACT_BONUS, CHANGED_FACT_FACTOR, COPIES_RANKED, EDIT_WEIGHT, NEAR_IDENTICAL_PERCENT,
};
use crate::clones::{Change, ChangeKind, Reading};

/// Groups with equal scores keep their order, which is that of paths and positions.
pub fn sort(groups: &mut [Group], reading: Reading) {
    groups.par_sort_by_cached_key(|group| Reverse(score(group, reading)));
}

/// The repeated words, raised if a close copy differs in a number or a negation.
fn score(group: &Group, reading: Reading) -> usize {
    let (first, others) = (&group.copies[0].place, &group.copies[1..]);
    let words = first.word_count(reading);
    let repeated: usize = others
        .iter()
        .map(|copy| words.saturating_sub(EDIT_WEIGHT * copy.edits).max(1))
        .sum();
    let is_fact =
        |change: &Change| matches!(change.kind, ChangeKind::Number | ChangeKind::Negation);
    let changes_a_fact = others
        .iter()
        .filter(|copy| copy.edits > 0 && copy.similarity >= NEAR_IDENTICAL_PERCENT)
        .take(COPIES_RANKED)
        .any(|copy| first.changes(&copy.place, reading).iter().any(is_fact));
    if changes_a_fact {
        CHANGED_FACT_FACTOR * repeated + CHANGED_FACT_BONUS
    } else {
        repeated
    }
}
