//! Workflow commands, which GitHub Actions shows as annotations on the lines of a pull request.

use std::io::{self, Write};

use super::notices::Notice;
use super::{Check, bounds, name, printable};

/// Every copy is annotated, as GitHub shows in a diff only what lies in the changed files.
pub fn write_check(check: &Check, out: &mut dyn Write) -> io::Result<()> {
    let left_behind = check.left_behind.iter().map(|left| check.notice_of(left));
    let new = check.new.iter().flat_map(|group| check.notices_of(group));
    for Notice {
        rule,
        place,
        message,
        ..
    } in left_behind.chain(new)
    {
        let (start, end) = bounds(place);
        let file = property(&name(&place.file.path, check.base));
        write!(
            out,
            "::error file={file},line={},endLine={}",
            start.line, end.line
        )?;
        // GitHub refuses columns on an annotation of several lines.
        if start.line == end.line {
            write!(out, ",col={},endColumn={}", start.column, end.column)?;
        }
        writeln!(out, ",title=twicetold {}::{}", rule.code(), data(&message))?;
    }
    for skip in check.skips {
        let (file, reason) = (property(&skip.path), data(&skip.reason));
        writeln!(
            out,
            "::warning file={file},title=twicetold skipped::{reason}"
        )?;
    }
    Ok(())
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
