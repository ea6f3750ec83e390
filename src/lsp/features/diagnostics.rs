//! Findings as diagnostics.

use serde_json::json;
use tower_lsp::lsp_types::{Diagnostic, DiagnosticRelatedInformation, NumberOrString};

use super::copies::DIFFERING_WORDS_LISTED;
use crate::analysis::{Finding, Rule, wording};
use crate::lsp::protocol::DiagnosticData;
use crate::lsp::uri_map::UriMap;
use crate::lsp::view::View;

const SOURCE: &str = "twicetold";
const COPIES_RELATED: usize = 10;

/// By position.
pub fn diagnostics(view: View, findings: impl Iterator<Item = Finding>) -> Vec<Diagnostic> {
    let mut diagnostics: Vec<_> = findings
        .filter_map(|finding| diagnostic(view, &finding))
        .collect();
    diagnostics.sort_by_key(|diagnostic| diagnostic.range.start);
    diagnostics
}

/// Whether `diagnostic` is one of ours, for this rule.
pub fn has_rule(diagnostic: &Diagnostic, rule: Rule) -> bool {
    diagnostic.source.as_deref() == Some(SOURCE)
        && matches!(&diagnostic.code, Some(NumberOrString::String(code)) if code == rule.code())
}

/// `None` for the selection itself, and for a rule that is turned off.
fn diagnostic(view: View, finding: &Finding) -> Option<Diagnostic> {
    let severity = (view.config.severity_of(finding)).filter(|_| !finding.is_selection())?;
    let (uris, place, summary) = (view.uris, finding.place(), finding.summary()?);
    let data = DiagnosticData {
        differs: summary.differs,
        similarity: summary.similarity,
        copies: finding.copies().len(),
        differing_words: (summary.differing_words.iter().take(DIFFERING_WORDS_LISTED))
            .map(|&words| uris.range_of(place, words))
            .collect(),
        doubt: finding.doubt(),
    };
    Some(Diagnostic {
        range: uris.range(place),
        severity: Some(severity),
        code: Some(NumberOrString::String(summary.rule.code().to_owned())),
        source: Some(SOURCE.to_owned()),
        message: summary.message(&uris.name(&summary.copy.place.file.path)),
        related_information: Some(related(uris, finding)),
        data: Some(json!(data)),
        ..Diagnostic::default()
    })
}

fn related(uris: &UriMap, finding: &Finding) -> Vec<DiagnosticRelatedInformation> {
    let mut related: Vec<_> = (finding.related().take(COPIES_RELATED))
        .map(|copy| DiagnosticRelatedInformation {
            location: uris.location(&copy.place),
            message: finding.caption(copy),
        })
        .collect();
    let unlisted = finding.other_count() - related.len();
    if let Some(last) = related.last_mut().filter(|_| unlisted > 0) {
        let rest = wording::copies(unlisted);
        last.message += &format!(". Find References lists {rest} more");
    }
    related
}
