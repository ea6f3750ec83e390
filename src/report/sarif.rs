//! SARIF 2.1.0, the format that code scanning services read. Each group or edit is one result.

use std::io::{self, Write};
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::json::write_array;
use super::notices::{Notice, Rule};
use super::{Check, Report, bounds, name};
use crate::clones::Place;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
/// Services refuse or cut long lists. The message gives the full number.
const RELATED_PLACES: usize = 100;
const ENCODED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~');

pub fn write_report(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let check = Check {
        new: &report.findings.groups,
        left_behind: &[],
        skips: &report.skips(),
        reading: report.reading,
        base: report.base,
    };
    write(&check, "note", out)
}

pub fn write_check(check: &Check, out: &mut dyn Write) -> io::Result<()> {
    write(check, "error", out)
}

fn write(check: &Check, level: &str, out: &mut dyn Write) -> io::Result<()> {
    let rules = Rule::ALL
        .map(|rule| json!({ "id": rule.code(), "shortDescription": message(rule.title()) }));
    let driver =
        json!({ "name": "twicetold", "version": env!("CARGO_PKG_VERSION"), "rules": rules });
    let notifications: Vec<_> = (check.skips.iter())
        .map(|skip| {
            json!({
                "level": "warning",
                "message": message(&format!("Skipped: {}", skip.reason)),
                "locations": [{ "physicalLocation": { "artifactLocation": { "uri": uri(&skip.path) } } }],
            })
        })
        .collect();
    let invocation =
        json!({ "executionSuccessful": true, "toolExecutionNotifications": notifications });
    write!(
        out,
        r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{{"tool":{{"driver":{driver}}},"#
    )?;
    write!(
        out,
        r#""invocations":[{invocation}],"columnKind":"unicodeCodePoints","results":"#
    )?;

    let mut findings: Vec<(Notice, Vec<&Place>)> = Vec::new();
    for left in check.left_behind {
        let copies = left.copies.iter().map(|copy| &copy.occurrence.place);
        findings.push((check.notice_of(left), copies.collect()));
    }
    for group in check.new {
        let copies = group.copies[1..].iter().map(|copy| &copy.place);
        findings.extend(
            check
                .notices_of(group)
                .next()
                .map(|notice| (notice, copies.collect())),
        );
    }
    write_array(&findings, out, |(notice, copies), line| {
        write!(line, "{}", result(notice, copies, level, check.base))
    })?;
    out.write_all(b"}]}\n")
}

fn result(notice: &Notice, copies: &[&Place], level: &str, base: &Path) -> Value {
    let related: Vec<_> = (copies.iter().take(RELATED_PLACES).zip(1..))
        .map(|(copy, id): (_, u32)| json!({ "id": id, "physicalLocation": location(copy, base) }))
        .collect();
    json!({
        "ruleId": notice.rule.code(),
        "level": level,
        "message": message(&notice.message),
        "locations": [{ "physicalLocation": location(notice.place, base) }],
        "relatedLocations": related,
        "partialFingerprints": { "twicetoldWords/v1": notice.id },
    })
}

fn location(place: &Place, base: &Path) -> Value {
    let (start, end) = bounds(place);
    json!({
        "artifactLocation": { "uri": uri(&name(&place.file.path, base)) },
        "region": {
            "startLine": start.line,
            "startColumn": start.column,
            "endLine": end.line,
            "endColumn": end.column,
        },
    })
}

/// Braces would be placeholders, and brackets links.
fn message(text: &str) -> Value {
    let text = text.replace('{', "{{").replace('}', "}}");
    json!({ "text": text.replace('[', "\\[").replace(']', "\\]") })
}

fn uri(name: &str) -> String {
    let encoded = utf8_percent_encode(name, ENCODED).to_string();
    match encoded.strip_prefix('/') {
        _ if !Path::new(name).is_absolute() => encoded,
        Some(rest) => format!("file:///{rest}"),
        None => format!("file:///{}", encoded.replacen("%3A", ":", 1)),
    }
}
