//! The workspace report, as `twicetold.groups` and `twicetold.report` give it.

use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::copies;
use crate::analysis::wording::count;
use crate::analysis::{Finding, Report};
use crate::lsp::protocol::ReportFormat;
use crate::lsp::uri_map::UriMap;
use crate::report::{self, Context};

const COPIES_PER_GROUP: usize = 200;
const SKIPS_LISTED: usize = 20;

/// The first `most` groups. `limit` is a sentence on what else was left out.
pub fn groups(uris: &UriMap, report: &Report, most: usize, limit: Option<&str>) -> Value {
    let groups = &report.findings.list;
    json!({
        "files": report.files.len(),
        "words": report.words,
        "repeatedWords": report.repeated_words,
        "total": groups.len(),
        "groups": groups.iter().take(most).map(|it| group(uris, it)).collect::<Vec<_>>(),
        "limits": limits(uris, report, limit),
    })
}

pub fn group(uris: &UriMap, finding: &Finding) -> Value {
    let copies = copies::describe(
        uris,
        finding,
        copies::own_first(finding).take(COPIES_PER_GROUP),
    );
    json!({ "id": finding.id(), "copies": copies, "total": finding.copies().len() })
}

pub fn limits(uris: &UriMap, report: &Report, limit: Option<&str>) -> Vec<String> {
    let skips = context(uris).skips(&report.findings);
    let mut limits: Vec<_> = (skips.iter().take(SKIPS_LISTED))
        .map(|skip| format!("{}: {}.", skip.path, skip.reason))
        .collect();
    if skips.len() > SKIPS_LISTED {
        let rest = count(skips.len() - SKIPS_LISTED, "more file", "more files");
        limits.push(format!(
            "The report names {rest} that were not read in full."
        ));
    }
    limits.extend(limit.map(str::to_owned));
    limits
}

pub fn write(
    uris: &UriMap,
    report: &Report,
    format: ReportFormat,
    out: &mut dyn Write,
) -> io::Result<()> {
    let write = match format {
        ReportFormat::Json => report::json::write_report,
        ReportFormat::Text => report::text::write_report,
        ReportFormat::Html => report::html::write_report,
        ReportFormat::Sarif => report::sarif::write_report,
    };
    write(report, context(uris), out)
}

fn context(uris: &UriMap) -> Context<'_> {
    Context::new(uris.folders().next().unwrap_or(Path::new("")))
}
