//! The lines that differ from the base version. A code host shows a finding only on those.

use std::collections::HashMap;
use std::path::PathBuf;

use rayon::prelude::*;

use super::finding::Finding;
use super::text_diff::changed_lines;
use crate::align::Hunk;
use crate::drift::Versions;
use crate::text::{Document, Span};

/// For each changed file, its runs of changed lines, in order.
#[derive(Default)]
pub struct ChangedLines(HashMap<PathBuf, Vec<Span>>);

impl ChangedLines {
    pub(super) fn new(changed: &[Versions]) -> Self {
        let runs = |Versions { base, current, .. }: &Versions| {
            let runs = runs_between(&base.document, &current.document);
            (current.path.clone(), runs)
        };
        Self(changed.par_iter().map(runs).collect())
    }

    pub fn touches(&self, finding: &Finding) -> bool {
        self.parts_of(finding).next().is_some()
    }

    /// The part of the finding's place that lies on one run of changed lines: the run with the first
    /// word that a copy has otherwise, or else the first run. `None` if the place is unchanged.
    pub fn within(&self, finding: &Finding) -> Option<Span> {
        let first = self.parts_of(finding).next()?;
        let document = &finding.place().file.document;
        let with_difference = (finding.summary()?.differing_words.into_iter()).find_map(|words| {
            (self.parts_of(finding)).find(|&part| overlap(part, document.span(words)).is_some())
        });
        Some(with_difference.unwrap_or(first))
    }

    fn parts_of(&self, finding: &Finding) -> impl Iterator<Item = Span> {
        let (runs, place) = (self.0.get(&finding.place().file.path), finding.span());
        (runs.into_iter().flatten()).filter_map(move |&run| overlap(run, place))
    }
}

fn overlap(a: Span, b: Span) -> Option<Span> {
    let (start, end) = (a.start.max(b.start), a.end.min(b.end));
    (start < end).then_some(Span { start, end })
}

/// Where lines were only removed, the lines on both sides of the gap stand in for them.
fn runs_between(base: &Document, current: &Document) -> Vec<Span> {
    let source = current.source();
    // A checkout may have other line ends than the commit.
    let old = base.source().replace("\r\n", "\n");
    let old = if source.contains("\r\n") {
        old.replace('\n', "\r\n")
    } else {
        old
    };
    let span_of = |Hunk { new, .. }| {
        let reach = usize::from(new.is_empty());
        let before = source[..new.start].split_inclusive('\n').rev().take(reach);
        let after = source[new.end..].split_inclusive('\n').take(reach);
        let start = new.start - before.map(str::len).sum::<usize>();
        let end = new.end + after.map(str::len).sum::<usize>();
        Span::new(start..start + source[start..end].trim_end().len())
    };
    changed_lines(&old, source)
        .into_iter()
        .map(span_of)
        .collect()
}
