//! Where a code host should show each finding. GitHub shows an alert only if its lines are in the
//! pull request's diff, and only the first ten annotations of a step.

use crate::analysis::{ChangedLines, Finding};
use crate::text::Span;

/// A finding at one of its places.
pub struct Alert {
    pub finding: Finding,
    /// The changed lines of the place if it has any, and else all of it.
    pub span: Span,
    pub is_changed: bool,
}

/// The alerts for the first `most` places of `finding`, with those that changed first. An edit that
/// left copies behind has one place.
pub fn alerts(finding: &Finding, changed: &ChangedLines, most: usize) -> Vec<Alert> {
    let places = if finding.is_repeat() {
        finding.copies().len()
    } else {
        1
    };
    let places = || (0..places).map(|index| finding.at_copy(index));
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
