//! Tells a correction from one step in the rework of a section.
//!
//! A correction stands alone, and suits the copies of its passage. A writer who reworks a section
//! fits each sentence to the others, and a copy elsewhere has none of those.

use std::ptr;

use super::corrections::Nature;
use super::edit::{Change, Edit};
use super::rule::{Agreement, Comparison};
use super::tuning::{PHRASE, REWORK_REACH, WHOLE_SENTENCE};
use crate::text::Symbol;

/// Whether content that the copy never had changed near the `agreements`. `all` are the edits of the edited
/// file, in the order of the current version.
pub fn is_amid_rework(comparison: &Comparison, agreements: &[Agreement], all: &[Edit]) -> bool {
    let edit = comparison.edit;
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
    let (theirs, place) = (comparison.alignment.theirs.symbols(), &agreements[0].theirs);
    let reach = near.len() + WHOLE_SENTENCE;
    let theirs = &theirs[place.start.saturating_sub(reach)..theirs.len().min(place.end + reach)];
    edits
        .flat_map(|other| other.changes.iter().map(move |change| (other, change)))
        .filter(|(_, change)| near.start <= change.new.end && change.new.start < near.end)
        .filter(|(other, change)| {
            !is_ours(other, change) && other.nature(change) == Nature::Content
        })
        .any(|(other, change)| !holds_spot(theirs, other, change))
}

/// Whether `text` has the sentences that a change is in, or the words on both sides of new ones.
fn holds_spot(text: &[Symbol], edit: &Edit, change: &Change) -> bool {
    let (base, words) = (edit.base().document.symbols(), &change.sentences);
    let margin = if words.is_empty() { PHRASE } else { 0 };
    let spot =
        (words.start.checked_sub(margin)).and_then(|start| base.get(start..words.end + margin));
    spot.is_some_and(|spot| text.windows(spot.len()).any(|words| words == spot))
}
