//! Workflow commands, which GitHub Actions shows as annotations on the lines of a pull request.

use std::io::{self, Write};

use super::ci::{self, Alert};
use super::{Context, positions};
use crate::analysis::wording::{self, printable};
use crate::analysis::{ChangedLines, Finding, Findings};

const ANNOTATIONS_PER_GROUP: usize = 100;
const COPIES_NAMED: usize = 5;

/// Every copy is annotated. Changed lines come first, and among them each finding has its turn before
/// any has a second.
pub fn write_check(
    findings: &Findings,
    changed: &ChangedLines,
    context: Context,
    out: &mut dyn Write,
) -> io::Result<()> {
    let of_one = |it| {
        ci::alerts(it, changed, ANNOTATIONS_PER_GROUP)
            .into_iter()
            .enumerate()
    };
    let mut alerts: Vec<_> = findings.list.iter().flat_map(of_one).collect();
    alerts
        .sort_by_key(|(turn, alert)| (!alert.is_changed, if alert.is_changed { *turn } else { 0 }));
    for (_, alert) in &alerts {
        write_alert("error", alert, context, out)?;
    }
    for skip in context.skips(findings) {
        let (file, reason) = (property(&skip.path), data(&skip.reason));
        writeln!(
            out,
            "::warning file={file},title=twicetold skipped::{reason}"
        )?;
    }
    for note in context.notes {
        let (file, message) = (property(&context.name(&note.path)), data(&note.message));
        let line = note
            .line
            .map(|line| format!(",line={line}"))
            .unwrap_or_default();
        writeln!(out, "::notice file={file}{line},title=twicetold::{message}")?;
    }
    Ok(())
}

/// For edits that do not fail the check.
pub fn write_notices(
    edits: &[Finding],
    changed: &ChangedLines,
    context: Context,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut alerts = edits.iter().flat_map(|it| ci::alerts(it, changed, 1));
    alerts.try_for_each(|alert| write_alert("notice", &alert, context, out))
}

fn write_alert(
    level: &str,
    alert: &Alert,
    context: Context,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (finding, place) = (&alert.finding, alert.finding.place());
    let Some(summary) = finding.summary() else {
        return Ok(());
    };
    let mut message = summary.message(&context.name(&summary.copy.place.file.path)) + ".";
    if finding.other_count() > 1 {
        let named = finding.related().take(COPIES_NAMED);
        let labels: Vec<_> = named.map(|copy| context.label(&copy.place)).collect();
        let rest = wording::and_more(finding.other_count() - labels.len());
        message += &format!(" Copies: {}{rest}.", labels.join(", "));
    }
    message.extend(finding.how_to_accept().map(|advice| format!(" {advice}")));

    let (start, end) = positions(place, alert.span);
    let file = property(&context.name(&place.file.path));
    write!(
        out,
        "::{level} file={file},line={},endLine={}",
        start.line, end.line
    )?;
    // GitHub refuses columns on an annotation of several lines.
    if start.line == end.line {
        write!(out, ",col={},endColumn={}", start.column, end.column)?;
    }
    let code = summary.rule.code();
    writeln!(out, ",title=twicetold {code}::{}", data(&message))
}

fn data(text: &str) -> String {
    printable(
        &text
            .replace('%', "%25")
            .replace('\r', "%0D")
            .replace('\n', "%0A"),
    )
    .into_owned()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
