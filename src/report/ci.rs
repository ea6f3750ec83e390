//! Where a code host should show each finding. GitHub shows an alert only if its lines are in the
//! pull request's diff, and only the first ten annotations of a step.

use std::ops::Range;

use crate::analysis::{ChangedLines, Finding};
use crate::text::Span;

/// A finding at one of its places.
pub struct Alert {
    pub finding: Finding,
    /// The changed lines of the place if it has any, and else all of it.
    pub span: Span,
    pub is_changed: bool,
}

/// The alerts for `finding`, with those on changed lines first. An edit is shown where it was made, a
/// past one at each copy that lacks it, and a group at `most` of its copies.
pub fn alerts(finding: &Finding, changed: &ChangedLines, most: usize) -> Vec<Alert> {
    let (places, most) = places(finding, most);
    let places = || places.clone().map(|index| finding.at_copy(index));
    let alert = |finding: Finding| {
        let lines = changed.within(&finding);
        Alert {
            span: lines.unwrap_or(finding.span()),
            is_changed: lines.is_some(),
            finding,
        }
    };
    let touched = places().filter(|it| changed.touches(it));
    let untouched = places().filter(|it| !changed.touches(it));
    touched.chain(untouched).take(most).map(alert).collect()
}

pub fn alert_count(finding: &Finding, most: usize) -> usize {
    places(finding, most).1
}

/// The indices of the copies at which a finding may be shown, and at how many it is.
fn places(finding: &Finding, most: usize) -> (Range<usize>, usize) {
    let all = finding.copies().len();
    match finding.proof() {
        Some(_) => (1..all, all - 1),
        None if finding.is_repeat() => (0..all, most.min(all)),
        None => (0..1, 1),
    }
}
