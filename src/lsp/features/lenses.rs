//! A code lens above each finding.

use tower_lsp::lsp_types::{CodeLens, Location, Url};

use crate::analysis::Finding;
use crate::lsp::protocol::{SHOW_COPIES, offer};
use crate::lsp::view::View;

pub fn lenses(view: View, uri: &Url) -> Vec<CodeLens> {
    if view.config.hides_lenses {
        return Vec::new();
    }
    let mut findings = view.marks_in(uri);
    findings.sort_by_key(|finding| (finding.place().words.start, finding.precedence()));
    let is_search_cut = (view.snapshot.matches()).is_some_and(|it| !it.limits().is_empty());
    let lens = |finding: &Finding| {
        let range = view.uris.range(finding.place());
        let mut title = finding.tally();
        if finding.is_selection() && is_search_cut {
            title += " (not all are marked)";
        }
        CodeLens {
            range,
            command: Some(offer(title, SHOW_COPIES, Location::new(uri.clone(), range))),
            data: None,
        }
    };
    findings.iter().map(lens).collect()
}
