//! What the history shows, as the page's script takes it.

use serde::Serialize;

use crate::analysis::excerpt::Piece;
use crate::analysis::{Finding, Stale};
use crate::report::Context;

#[derive(Serialize)]
pub struct History {
    headline: String,
    complete: bool,
    entries: Vec<Entry>,
}

#[derive(Serialize)]
struct Entry {
    date: String,
    commit: String,
    subject: String,
    kind: &'static str,
    fixes: Vec<Fix>,
}

#[derive(Serialize)]
struct Fix {
    id: String,
    /// Each piece of the word diff, after the name of its element.
    diff: Vec<(&'static str, String)>,
    edited: String,
    copies: Vec<StaleCopy>,
}

#[derive(Serialize)]
struct StaleCopy {
    place: String,
    lag: String,
}

impl History {
    pub fn new(stale: &Stale, context: Context) -> Self {
        let entry = |findings: &[Finding]| {
            let proof = findings[0].proof()?;
            Some(Entry {
                date: proof.commit.date.clone(),
                commit: proof.commit.id.clone(),
                subject: proof.commit.subject.clone(),
                kind: proof.harm.name(),
                fixes: findings.iter().map(|it| Fix::new(it, context)).collect(),
            })
        };
        Self {
            headline: stale.headline(),
            complete: stale.is_complete,
            entries: stale.entries().filter_map(entry).collect(),
        }
    }
}

impl Fix {
    fn new(finding: &Finding, context: Context) -> Self {
        let pieces = finding.edit_excerpt().into_iter().flat_map(|it| it.pieces);
        let diff = pieces.map(|piece| match piece {
            Piece::Same(text) => ("span", text),
            Piece::Removed(text) => ("del", text),
            Piece::Added(text) => ("ins", text),
            Piece::Break => ("br", String::new()),
        });
        let copies = finding.others().map(|copy| StaleCopy {
            place: context.label(&copy.place),
            lag: finding.lag_of(copy),
        });
        Self {
            id: finding.id(),
            diff: diff.collect(),
            edited: context.label(finding.place()),
            copies: copies.collect(),
        }
    }
}
