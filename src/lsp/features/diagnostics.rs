//! Turns passages into diagnostics, and publishes those that have changed.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use serde_json::json;
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, NumberOrString, PublishDiagnosticsParams, Url,
};

use super::copies::DIFFERING_WORDS_LISTED;
use crate::clones::{Change, Likeness, Occurrence};
use crate::lsp::atlas::Atlas;
use crate::lsp::passage::Passage;
use crate::lsp::peer::Peer;
use crate::lsp::protocol::{Code, DiagnosticData};
use crate::lsp::server::Server;
use crate::lsp::wording;

const SOURCE: &str = "twicetold";
const COPIES_RELATED: usize = 10;
/// How many differing copies have a say in which words are marked.
const COPIES_COMPARED: usize = 5;

/// What the client has been sent, by the decoded path of each URI.
#[derive(Default)]
pub struct Published {
    files: HashMap<PathBuf, PublishDiagnosticsParams>,
    is_outdated: bool,
}

impl Published {
    /// Notes that more has changed than the marks of some buffers.
    pub fn outdate(&mut self) {
        self.is_outdated = true;
    }

    /// A new version is published even if its diagnostics are the same, as the client has moved them.
    fn send(&mut self, peer: &Peer, key: &Path, new: PublishDiagnosticsParams) -> bool {
        if self.files.get(key) == Some(&new) {
            return false;
        }
        if let Some(old) = self.files.get(key).filter(|old| old.uri != new.uri) {
            clear(peer, old.uri.clone());
        }
        peer.notify::<PublishDiagnostics>(&new);
        self.files.insert(key.to_owned(), new);
        true
    }
}

/// Publishes for one buffer, unless its marks are stale.
pub fn publish_buffer(server: &mut Server, key: &Path) {
    let buffer = &server.buffers[key];
    let Some(marks) = &buffer.marks else { return };
    let mut diagnostics = marks.diagnostics.clone();
    diagnostics.append(&mut render(server, server.search_passages(buffer)));
    let params =
        PublishDiagnosticsParams::new(buffer.uri.clone(), diagnostics, Some(buffer.version));
    if server.published.send(&server.peer, key, params) {
        server.lens_refresh.want();
    }
}

/// Publishes for the buffers and for the closed files with matches, and clears all other files.
pub fn publish_all(server: &mut Server) {
    if !std::mem::take(&mut server.published.is_outdated) {
        return;
    }
    let mut current: HashSet<_> = server.buffers.keys().cloned().collect();
    let mut closed = Vec::new();
    if let Some(search) = &server.search {
        for path in search
            .marked_files()
            .filter(|path| !server.atlas.is_open(path))
        {
            let diagnostics = render(server, search.passages_in(path));
            let params = PublishDiagnosticsParams::new(server.atlas.uri(path), diagnostics, None);
            closed.push((path.to_owned(), params));
        }
    }
    for key in &current {
        publish_buffer(server, key);
    }
    for (path, params) in closed {
        server.published.send(&server.peer, &path, params);
        current.insert(path);
    }
    for (_, old) in server
        .published
        .files
        .extract_if(|key, _| !current.contains(key))
    {
        clear(&server.peer, old.uri);
    }
}

/// The diagnostics of `passages`, by position.
pub fn render(server: &Server, passages: impl Iterator<Item = Passage>) -> Vec<Diagnostic> {
    let mut diagnostics: Vec<_> = passages
        .filter_map(|passage| diagnostic(server, &passage))
        .collect();
    diagnostics.sort_by_key(|diagnostic| diagnostic.range.start);
    diagnostics
}

/// Whether `diagnostic` is one of ours with this code.
pub fn has_code(diagnostic: &Diagnostic, code: Code) -> bool {
    diagnostic.source.as_deref() == Some(SOURCE)
        && matches!(&diagnostic.code, Some(NumberOrString::String(name)) if name == code.name())
}

/// `None` for the selection itself, and for a code that is turned off.
fn diagnostic(server: &Server, passage: &Passage) -> Option<Diagnostic> {
    let severity = server
        .config
        .severity(passage.code)
        .filter(|_| !passage.is_selection())?;
    let (atlas, place) = (&server.atlas, passage.place());
    // A warning is about the edit, not about where the copies differed anyway.
    let differing: Vec<_> = match &passage.edit {
        Some(edit) => vec![(
            passage.counterparts().first()?,
            place.changes(&edit.before, passage.reading),
        )],
        None => (passage.differing().take(COPIES_COMPARED))
            .map(|copy| (copy, place.changes(&copy.place, passage.reading)))
            .collect(),
    };
    // A changed fact matters most, then any changed word.
    let weight = |changes: &[Change]| {
        (
            changes.is_empty(),
            changes.iter().map(|change| change.kind).min(),
        )
    };
    let (named, changes) = match differing.iter().min_by_key(|(_, changes)| weight(changes)) {
        Some((copy, changes)) => (*copy, changes.as_slice()),
        None => (passage.counterparts().first()?, &[][..]),
    };
    let mut words: Vec<_> = (differing.iter().flat_map(|(_, changes)| changes))
        .map(|change| change.from_words)
        .filter(|words| !words.is_empty())
        .collect();
    words.sort();
    words.dedup_by(|next, kept| {
        let overlaps = next.overlaps(*kept);
        if overlaps {
            kept.end = kept.end.max(next.end);
        }
        overlaps
    });
    words.truncate(DIFFERING_WORDS_LISTED);
    let data = DiagnosticData {
        differs: !differing.is_empty(),
        similarity: passage.similarity_to(named),
        copies: passage.other_count() + 1,
        differing_words: words
            .iter()
            .map(|&words| atlas.range_of(place, words))
            .collect(),
    };
    Some(Diagnostic {
        range: atlas.range(place),
        severity: Some(severity),
        code: Some(NumberOrString::String(passage.code.name().to_owned())),
        source: Some(SOURCE.to_owned()),
        message: message(atlas, passage, named, changes),
        related_information: Some(related(atlas, passage)),
        data: Some(json!(data)),
        ..Diagnostic::default()
    })
}

fn message(atlas: &Atlas, passage: &Passage, named: &Occurrence, changes: &[Change]) -> String {
    let (here, there) = (passage.place(), &named.place);
    let label = wording::and_more(&atlas.label(there), passage.counterparts().len() - 1);
    let similarity = passage.similarity_to(named);
    let summary = || wording::summary(here, there, changes, passage.reading);
    let is_identical =
        |copy: &Occurrence| here.likeness(&copy.place, passage.reading) == Likeness::Identical;
    match passage.code {
        Code::LeftBehind => format!(
            "This was edited, but not {label}: {}",
            wording::still(changes)
        ),
        Code::SelectionMatch => {
            format!("{similarity}% like the selection at {label}: {}", summary())
        }
        Code::NearDuplicate if changes.is_empty() => {
            format!(
                "Same words as {label}, but {}",
                wording::in_source(here, there)
            )
        }
        Code::NearDuplicate => format!("{similarity}% like {label}: {}", summary()),
        Code::Duplicate if passage.others().all(is_identical) => format!("Identical to {label}"),
        Code::Duplicate => format!("Same words as {label}"),
    }
}

fn related(atlas: &Atlas, passage: &Passage) -> Vec<DiagnosticRelatedInformation> {
    let mut related: Vec<_> = (passage
        .others_by_interest()
        .take(COPIES_RELATED)
        .enumerate())
    .map(|(index, copy)| DiagnosticRelatedInformation {
        location: atlas.location(&copy.place),
        message: match passage.code {
            Code::LeftBehind => "Left behind".to_owned(),
            Code::SelectionMatch if index == 0 => "The selection".to_owned(),
            Code::SelectionMatch => format!("{}% like the selection", copy.similarity),
            _ if copy.edits > 0 => format!("{}% alike", copy.similarity),
            _ => "Same words".to_owned(),
        },
    })
    .collect();
    let unlisted = passage.other_count() - related.len();
    if let Some(last) = related.last_mut().filter(|_| unlisted > 0) {
        let rest = wording::copies(unlisted);
        last.message += &format!(". Find References lists {rest} more");
    }
    related
}

fn clear(peer: &Peer, uri: Url) {
    peer.notify::<PublishDiagnostics>(&PublishDiagnosticsParams::new(uri, Vec::new(), None));
}
