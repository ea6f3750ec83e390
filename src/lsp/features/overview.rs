//! `twicetold.overview`: what needs action, then the repeats of one file, then all others.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::report;
use crate::analysis::{Finding, Report};
use crate::lsp::protocol::OverviewArguments;
use crate::lsp::view::View;

/// Each of the three lists has `most` entries at most. `limit` is a sentence on what else was left out.
pub fn overview(
    view: View,
    found: &Report,
    arguments: &OverviewArguments,
    most: usize,
    limit: Option<&str>,
) -> Value {
    let (uris, filter) = (view.uris, arguments.filter.to_lowercase());
    let has_it = |text: &str| {
        let words: Vec<_> = text.split_whitespace().collect();
        words.join(" ").to_lowercase().contains(&filter)
    };
    let is_wanted = |finding: &Finding| {
        filter.is_empty()
            || has_it(finding.place().text())
            || (finding.copies().iter()).any(|copy| has_it(&uris.name(&copy.place.file.path)))
    };

    let mut warnings = view
        .snapshot
        .left_behind(view.monitor)
        .unwrap_or_default()
        .list;
    warnings.extend(view.snapshot.stale_copies(|_| true));
    warnings.retain(|it| view.shows(it) && is_wanted(it));
    // Where many copies got one edit, each has a warning of the few that did not. One is enough.
    let mut seen = HashSet::new();
    warnings.retain(|it| {
        let lacking = it.others().map(|copy| uris.label(&copy.place));
        it.proof().is_some() || seen.insert((it.id(), lacking.collect::<Vec<_>>()))
    });
    warnings.sort_by_key(|it| it.doubt().is_some());
    let warning = |finding: &Finding| {
        let mut entry = report::group(uris, finding);
        let summary = finding.summary();
        entry["code"] = json!(finding.rule().code());
        entry["doubt"] = json!(finding.doubt());
        entry["message"] =
            json!(summary.map(|it| it.message(&uris.name(&it.copy.place.file.path))));
        entry
    };

    let path = arguments.uri.as_ref().map(|uri| uris.path(uri));
    let words_here = |finding: &Finding| {
        let places = finding.copies().iter().map(|copy| &copy.place);
        let here = places.filter(|place| Some(&place.file.path) == path.as_ref());
        here.map(|place| place.words).min()
    };
    let groups = found.findings.list.iter().filter(|it| is_wanted(it));
    let (mut here, rest): (Vec<_>, Vec<_>) =
        groups.cloned().partition(|it| words_here(it).is_some());
    here.sort_by_cached_key(words_here);

    let section = |findings: &[Finding], describe: &dyn Fn(&Finding) -> Value| {
        let groups: Vec<_> = findings.iter().take(most).map(describe).collect();
        json!({ "groups": groups, "total": findings.len() })
    };
    let group = |finding: &Finding| report::group(uris, finding);
    json!({
        "warnings": section(&warnings, &warning),
        "file": section(&here, &group),
        "rest": section(&rest, &group),
        "words": found.words,
        "repeatedWords": found.repeated_words,
        "limits": report::limits(uris, found, limit),
    })
}
