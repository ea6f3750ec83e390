//! The JSON output, with one copy on each line.
//!
//! A report can run to tens of megabytes, and its word diffs are most of the cost. So copies are
//! rendered on all cores, a batch at a time, and written as they are ready.

use std::io::{self, Write};
use std::path::Path;

use rayon::prelude::*;
use serde::Serialize;

use super::{Check, Report, Search, Skip, bounds, name, skips};
use crate::clones::{Group, Likeness, Occurrence, Place, Reading};
use crate::drift::LeftBehind;
use crate::text::Position;

const VERSION: u32 = 1;
const BATCH: usize = 2048;

pub fn write_report(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let findings = report.findings;
    write!(
        out,
        r#"{{"version":{VERSION},"files":{},"words":{},"repeated_words":{},"groups":"#,
        report.files.len(),
        findings.words,
        findings.repeated_words,
    )?;
    let writer = Writer {
        base: report.base,
        reading: report.reading,
    };
    writer.groups(&findings.groups, out)?;
    finish(&report.skips(), out)
}

pub fn write_search(search: &Search, out: &mut dyn Write) -> io::Result<()> {
    write!(
        out,
        r#"{{"version":{VERSION},"pattern":{{"words":{},"max_edits":{}}},"matches":"#,
        search.fragment.words.len(),
        search.max_edits,
    )?;
    let writer = Writer {
        base: search.base,
        reading: Reading::All,
    };
    write_array(search.matches, out, |copy, line| {
        writer.copy(search.fragment, copy, line)
    })?;
    finish(&skips(search.skipped, &[], search.base), out)
}

pub fn write_check(check: &Check, out: &mut dyn Write) -> io::Result<()> {
    let writer = Writer {
        base: check.base,
        reading: check.reading,
    };
    write!(out, r#"{{"version":{VERSION},"new":"#)?;
    writer.groups(check.new, out)?;
    out.write_all(br#","left_behind":"#)?;
    write_array(check.left_behind, out, |left, line| {
        writer.left_behind(left, line)
    })?;
    finish(check.skips, out)
}

struct Writer<'a> {
    base: &'a Path,
    reading: Reading,
}

impl Writer<'_> {
    fn groups(&self, groups: &[Group], out: &mut dyn Write) -> io::Result<()> {
        // One group may hold most of the copies, so the unit of work is the copy.
        let copies: Vec<_> = (groups.iter())
            .flat_map(|group| (0..group.copies.len()).map(move |index| (group, index)))
            .collect();
        write_array(&copies, out, |&(group, index), line| {
            if index == 0 {
                writeln!(line, r#"{{"id":"{}","copies":["#, group.id())?;
            }
            self.copy(&group.copies[0].place, &group.copies[index], line)?;
            if index + 1 == group.copies.len() {
                line.extend(b"]}");
            }
            Ok(())
        })
    }

    fn left_behind(&self, left: &LeftBehind, line: &mut Vec<u8>) -> io::Result<()> {
        let edited = Occurrence::first(left.edited.clone());
        write!(line, r#"{{"id":"{}","edited":"#, left.key())?;
        self.copy(&left.edited, &edited, line)?;
        line.extend(br#","copies":"#);
        write_array(&left.copies, line, |copy, line| {
            self.copy(&left.edited, &copy.occurrence, line)
        })?;
        line.push(b'}');
        Ok(())
    }

    fn copy(&self, first: &Place, copy: &Occurrence, line: &mut Vec<u8>) -> io::Result<()> {
        let place = &copy.place;
        let (likeness, changes) = match first.likeness(place, self.reading) {
            Likeness::Identical => ("identical", Vec::new()),
            Likeness::SameWords => ("same-words", Vec::new()),
            Likeness::Edited => ("edited", first.changes(place, self.reading)),
        };
        let (start, end) = bounds(place);
        let wire = WireCopy {
            path: name(&place.file.path, self.base),
            start: start.into(),
            end: end.into(),
            words: place.word_count(self.reading),
            edits: copy.edits,
            similarity: copy.similarity,
            likeness,
            text: place.text(),
            changes: (changes.iter())
                .map(|change| WireChange {
                    from: &change.from,
                    to: &change.to,
                    kind: change.kind.name(),
                })
                .collect(),
        };
        line.reserve(wire.text.len() + 256);
        Ok(serde_json::to_writer(line, &wire)?)
    }
}

#[derive(Serialize)]
struct WireCopy<'a> {
    path: String,
    start: WirePosition,
    end: WirePosition,
    words: usize,
    edits: usize,
    similarity: u8,
    likeness: &'static str,
    text: &'a str,
    changes: Vec<WireChange<'a>>,
}

#[derive(Serialize)]
struct WirePosition {
    line: u32,
    column: u32,
}

impl From<Position> for WirePosition {
    fn from(Position { line, column }: Position) -> Self {
        Self { line, column }
    }
}

#[derive(Serialize)]
struct WireChange<'a> {
    from: &'a str,
    to: &'a str,
    kind: &'static str,
}

/// Writes what `render` makes of each item, in order and with commas between.
pub(super) fn write_array<T: Sync>(
    items: &[T],
    out: &mut dyn Write,
    render: impl Fn(&T, &mut Vec<u8>) -> io::Result<()> + Sync,
) -> io::Result<()> {
    out.write_all(b"[")?;
    let mut separator = "\n";
    for batch in items.chunks(BATCH) {
        let lines: Vec<_> = (batch.par_iter())
            .map(|item| {
                let mut line = Vec::new();
                render(item, &mut line).map(|()| line)
            })
            .collect();
        for line in lines {
            out.write_all(separator.as_bytes())?;
            out.write_all(&line?)?;
            separator = ",\n";
        }
    }
    out.write_all(b"]")
}

fn finish(skips: &[Skip], out: &mut dyn Write) -> io::Result<()> {
    out.write_all(br#","skipped":"#)?;
    write_array(skips, out, |skip, line| {
        Ok(serde_json::to_writer(line, skip)?)
    })?;
    out.write_all(b"}\n")
}
