//! The report as one web page that needs no other file and no network.
//!
//! The page holds the findings as JSON, and its script draws only those in view. `model.js` has the
//! twins of the types here.

mod copy_text;
mod stale;

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::Path;

use rayon::prelude::*;
use serde::Serialize;

use super::{Context, Skip, bounds, extraction, noise_note, versions};
use crate::analysis::{Finding, Likeness, Occurrence, Report, fold};
use crate::workspace::CONFIG_NAME;
use copy_text::{CopyText, Extent};
use stale::History;

const TEMPLATE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = concat!(
    include_str!("model.js"),
    include_str!("elements.js"),
    include_str!("group.js"),
    include_str!("stale.js"),
    include_str!("page.js"),
);

pub fn write_report(report: &Report, context: Context, out: &mut dyn Write) -> io::Result<()> {
    // Without a `<`, no text can end the script element or open a comment in it.
    let data = serde_json::to_string(&Page::new(report, context))?.replace('<', "\\u003c");
    let mut rest = TEMPLATE;
    for (slot, content) in [
        ("/*style*/", STYLE),
        ("/*data*/", &data),
        ("/*script*/", SCRIPT),
    ] {
        let (before, after) = rest.split_once(slot).expect("the template has every slot");
        write!(out, "{before}{content}")?;
        rest = after;
    }
    out.write_all(rest.as_bytes())
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Page {
    folder: String,
    version: &'static str,
    words: usize,
    repeated_words: usize,
    files: Vec<File>,
    /// Each text once, as a notice may have thousands of identical copies.
    texts: Vec<String>,
    groups: Vec<Group>,
    history: Option<History>,
    skipped: Vec<Skip>,
    notes: Vec<String>,
}

#[derive(Serialize)]
struct File {
    path: String,
    words: usize,
}

#[derive(Serialize)]
struct Group {
    /// Such as `3`, or `3.1` for the first group that is folded under that one.
    rank: String,
    /// The index of the group that this one is folded under.
    under: Option<usize>,
    words: usize,
    copies: Vec<Copy>,
    extractable: Option<Extractable>,
}

#[derive(Serialize)]
struct Extractable {
    command: String,
    saved: usize,
}

#[derive(Serialize)]
struct Copy {
    file: usize,
    line: u32,
    extent: [u32; 2],
    text: usize,
    similarity: u8,
    likeness: &'static str,
    changes: Vec<Change>,
}

#[derive(Serialize)]
struct Change {
    kind: &'static str,
    from: Extent,
    to: Extent,
}

/// A copy as the page shows it beside the first of its group.
struct Shown {
    text: String,
    likeness: &'static str,
    changes: Vec<Change>,
}

impl Page {
    fn new(report: &Report, context: Context) -> Self {
        let findings = &report.findings;
        let shown: Vec<_> = findings.list.par_iter().map(show).collect();

        let file_ids: HashMap<&Path, usize> = (report.files.iter().enumerate())
            .map(|(id, file)| (file.path.as_path(), id))
            .collect();
        let mut text_ids = HashMap::new();
        let mut copy = |(occurrence, shown): (&Occurrence, Shown)| {
            let (place, next_id) = (&occurrence.place, text_ids.len());
            Copy {
                file: file_ids[place.file.path.as_path()],
                line: bounds(place).0.line,
                extent: [place.words.start, place.words.end],
                text: *text_ids.entry(shown.text).or_insert(next_id),
                similarity: occurrence.similarity,
                likeness: shown.likeness,
                changes: shown.changes,
            }
        };
        let groups = (findings.list.iter().zip(shown).zip(ranks(&findings.list)))
            .map(|((group, shown), (rank, under))| Group {
                rank,
                under,
                words: group.place().word_count(group.reading()),
                copies: group.copies().iter().zip(shown).map(&mut copy).collect(),
                extractable: group.extractable().map(|it| Extractable {
                    command: extraction::command_for(it, context),
                    saved: it.words_saved,
                }),
            })
            .collect();
        let mut texts = vec![String::new(); text_ids.len()];
        for (text, id) in text_ids {
            texts[id] = text;
        }

        Self {
            folder: common_folder(report),
            version: env!("CARGO_PKG_VERSION"),
            words: report.words,
            repeated_words: report.repeated_words,
            files: (report.files.iter())
                .map(|file| File {
                    path: context.name(&file.path),
                    words: file.document.symbols().len(),
                })
                .collect(),
            texts,
            groups,
            history: (report.stale.as_ref()).map(|stale| History::new(stale, context)),
            skipped: context.skips(findings),
            notes: [versions_note(report, context), noise_note(report)]
                .into_iter()
                .flatten()
                .chain(context.notes.iter().map(|note| context.note(note)))
                .collect(),
        }
    }
}

/// The `rank` and `under` of each group.
fn ranks(groups: &[Finding]) -> Vec<(String, Option<usize>)> {
    let mut ranks = vec![(String::new(), None); groups.len()];
    for (number, entry) in (1..).zip(fold(groups)) {
        ranks[entry.group] = (format!("{number}"), None);
        for (part, &index) in (1..).zip(&entry.folded) {
            ranks[index] = (format!("{number}.{part}"), Some(entry.group));
        }
    }
    ranks
}

fn show(group: &Finding) -> Vec<Shown> {
    let first = CopyText::new(group.place(), group.reading());
    let show_one = |copy: &Occurrence| {
        let text = CopyText::new(&copy.place, group.reading());
        let comparison = group.compare(copy);
        let (likeness, changes) = match comparison.likeness {
            Likeness::Identical => ("identical", Vec::new()),
            Likeness::SameWords => {
                let changes = (first.respellings(&text)).map(|(from, to)| Change {
                    kind: "punctuation",
                    from,
                    to,
                });
                ("punctuation", changes.collect())
            }
            Likeness::Edited => {
                let changes = comparison.changes.iter().map(|change| Change {
                    kind: change.kind.name(),
                    from: first.extent(change.from_words),
                    to: text.extent(change.to_words),
                });
                ("edited", changes.collect())
            }
        };
        Shown {
            text: text.into_text(),
            likeness,
            changes,
        }
    };
    group.copies().iter().map(show_one).collect()
}

/// The name of the deepest folder that holds all files, for the title.
fn common_folder(report: &Report) -> String {
    let holds_all =
        |folder: &&Path| (report.files.iter()).all(|file| file.path.starts_with(folder));
    (report.files.first())
        .and_then(|file| file.path.ancestors().skip(1).find(holds_all)?.file_name())
        .map(|name| name.to_string_lossy().into_owned())
        .unwrap_or_default()
}

fn versions_note(report: &Report, context: Context) -> Option<String> {
    let advice = versions::advise(&report.findings.list, context.base)?;
    Some(format!(
        "{}% of the repeated text is in versioned copies of the same pages. A {CONFIG_NAME} with \
         isolate = {} compares each version only with itself.",
        advice.share, advice.globs,
    ))
}
