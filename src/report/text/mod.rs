//! The output for people. Word diffs are marked `[-old-]{+new+}`, so they read without colour too.

mod page;
mod stale;

use std::io::{self, Write};

use super::{Context, noise_note, versions};
use crate::analysis::wording::count;
use crate::analysis::{Entry, Finding, Findings, Report, Stale, fold};
use crate::workspace::CONFIG_NAME;
use page::Page;

const TRY_STALE: &str =
    "Most differences are meant. `twicetold stale` finds those that are missed fixes.";

pub fn write_report(report: &Report, context: Context, out: &mut dyn Write) -> io::Result<()> {
    let (mut page, groups) = (Page::new(out, context), &report.findings.list);
    if let Some(found) = &report.stale {
        stale::write(&mut page, found, context.top.is_some())?;
        page.line("")?;
    }
    let read = format!(
        "{}, {}",
        count(report.files.len(), "file", "files"),
        count(report.words, "word", "words"),
    );
    if groups.is_empty() {
        page.heading(&format!("{read}. No repeated passages."))?;
    } else {
        let share = 100.0 * report.repeated_words as f64 / report.words.max(1) as f64;
        let groups = count(groups.len(), "group", "groups");
        page.heading(&format!(
            "{read}, {share:.1}% repeated. {groups} of copies."
        ))?;
    }
    if let Some(note) = noise_note(report) {
        page.aside(0, &note)?;
    }
    if let Some(advice) = versions::advise(groups, context.home) {
        let config = context.name(&context.home.join(CONFIG_NAME));
        let message = format!(
            "{}% of the repeated text is in versioned copies of the same pages. To compare each \
             version only with itself, add this to {config}:",
            advice.share,
        );
        page.advice(message, &format!("isolate = {}", advice.globs))?;
    }
    page.groups(groups, &fold(groups))?;
    if report.stale.is_none() && !groups.is_empty() {
        page.line("")?;
        page.aside(0, TRY_STALE)?;
    }
    page.finish(&report.findings)
}

pub fn write_stale(found: &Stale, context: Context, out: &mut dyn Write) -> io::Result<()> {
    let mut page = Page::new(out, context);
    stale::write(&mut page, found, context.top.is_some())?;
    page.finish(&found.findings)
}

/// One finding of [`write_stale`], with `number` before its heading.
pub fn write_one_stale(
    number: &str,
    finding: &Finding,
    context: Context,
    out: &mut dyn Write,
) -> io::Result<()> {
    stale::write_one(&mut Page::new(out, context), number, finding)
}

pub fn write_search(fragment: &Finding, context: Context, out: &mut dyn Write) -> io::Result<()> {
    let mut page = Page::new(out, context);
    (fragment.others()).try_for_each(|copy| page.copy(0, fragment, copy))
}

pub fn write_check(
    findings: &Findings,
    doubtful: &[Finding],
    context: Context,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut page = Page::new(out, context);
    let (left_behind, new): (Vec<_>, Vec<_>) =
        (findings.list.iter().cloned()).partition(Finding::is_left_behind);
    let edits = count(left_behind.len(), "edit", "edits");
    let groups = count(new.len(), "new group", "new groups");
    page.heading(&match (left_behind.len(), new.len()) {
        (0, 0) if !doubtful.is_empty() => "Nothing fails the check.".to_owned(),
        (0, 0) => "No findings.".to_owned(),
        (0, _) => format!("{groups} of copies."),
        (_, 0) => format!("{edits} left copies behind."),
        _ => format!("{edits} left copies behind. {groups} of copies."),
    })?;
    (left_behind.iter()).try_for_each(|edit| page.left_behind(edit))?;
    let entries: Vec<_> = (0..new.len()).map(Entry::alone).collect();
    page.groups(&new, &entries)?;
    page.doubtful(doubtful)?;
    page.finish(findings)
}
