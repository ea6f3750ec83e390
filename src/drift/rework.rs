//! Tells a correction from one step in the rework of a section.
//!
//! A correction stands alone, and suits the copies of its passage. A writer who reworks a section
//! fits each sentence to the others, and a copy elsewhere has none of those.

use std::ptr;

use super::corrections::Nature;
use super::edit::{Change, Edit};
use super::rule::Agreement;
use super::tuning::REWORK_REACH;

/// Whether other content changed near the `agreements` of `edit`. `all` are the edits of its file, in the
/// order of the current version.
pub fn is_amid_rework(edit: &Edit, agreements: &[Agreement], all: &[Edit]) -> bool {
    let (first, last) = (
        agreements[0].change,
        agreements[agreements.len() - 1].change,
    );
    let near = first.new.start.saturating_sub(REWORK_REACH)..last.new.end + REWORK_REACH;
    let from = all.partition_point(|it| it.changes[it.changes.len() - 1].new.end < near.start);
    let edits = (all[from..].iter()).take_while(|it| it.changes[0].new.start < near.end);
    // A name that is changed all over the page is one correction.
    let is_ours = |other: &Edit, change: &Change| {
        (agreements.iter()).any(|it| {
            ptr::eq(it.change, change)
                || !change.new.is_empty() && edit.added(it.change) == other.added(change)
        })
    };
    edits
        .flat_map(|other| other.changes.iter().map(move |change| (other, change)))
        .filter(|(_, change)| near.start <= change.new.end && change.new.start < near.end)
        .any(|(other, change)| !is_ours(other, change) && other.nature(change) == Nature::Content)
}
