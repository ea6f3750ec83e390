//! The output for people. Word diffs are marked `[-old-]{+new+}`, so they read without colour too.

mod page;

use std::io::{self, Write};
use std::path::Path;

use super::{Check, Report, Search, count, name, versions};
use crate::clones::Reading;
use crate::workspace::CONFIG_NAME;
use page::Page;

/// The default is all of the findings, without colour.
#[derive(Clone, Copy, Debug, Default)]
pub struct Layout<'a> {
    pub colour: bool,
    /// Shows only this many groups, and shortens long lists.
    pub top: Option<usize>,
    /// The folder of `twicetold.toml`, for advice on what to put there. By default the report's base.
    pub home: Option<&'a Path>,
}

pub fn write_report(report: &Report, layout: Layout, out: &mut dyn Write) -> io::Result<()> {
    let findings = report.findings;
    let mut page = Page::new(out, layout, report.base, report.reading);
    let read = format!(
        "{}, {}",
        count(report.files.len(), "file", "files"),
        count(findings.words, "word", "words"),
    );
    if findings.groups.is_empty() {
        page.heading(&format!("{read}. No repeated passages."))?;
    } else {
        let share = 100.0 * findings.repeated_words as f64 / findings.words.max(1) as f64;
        let groups = count(findings.groups.len(), "group", "groups");
        page.heading(&format!(
            "{read}, {share:.1}% repeated. {groups} of copies."
        ))?;
    }
    let home = layout.home.unwrap_or(report.base);
    if let Some(advice) = versions::advise(&findings.groups, home) {
        let config = name(&home.join(CONFIG_NAME), report.base);
        let message = format!(
            "{}% of the repeated text is in versioned copies of the same pages. To compare each \
             version only with itself, add this to {config}:",
            advice.share,
        );
        page.advice(message, &format!("isolate = {}", advice.globs))?;
    }
    page.groups(&findings.groups)?;
    page.skips(&report.skips())
}

pub fn write_search(search: &Search, layout: Layout, out: &mut dyn Write) -> io::Result<()> {
    let mut page = Page::new(out, layout, search.base, Reading::All);
    (search.matches.iter()).try_for_each(|copy| page.copy(0, search.fragment, copy))
}

pub fn write_check(check: &Check, layout: Layout, out: &mut dyn Write) -> io::Result<()> {
    let mut page = Page::new(out, layout, check.base, check.reading);
    let edits = count(check.left_behind.len(), "edit", "edits");
    let groups = count(check.new.len(), "new group", "new groups");
    page.heading(&match (check.left_behind, check.new) {
        ([], []) => "No findings.".to_owned(),
        ([], _) => format!("{groups} of copies."),
        (_, []) => format!("{edits} left copies behind."),
        _ => format!("{edits} left copies behind. {groups} of copies."),
    })?;
    check
        .left_behind
        .iter()
        .try_for_each(|left| page.left_behind(left))?;
    page.groups(check.new)?;
    page.skips(check.skips)
}
