//! What a feature gets to see: a snapshot, and how to put its answers to this client.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use tower_lsp::lsp_types::{
    DocumentChanges, Location, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit,
    TextEdit, Url, WorkspaceEdit,
};

use super::config::Config;
use super::handshake::Capabilities;
use super::protocol::PassageArguments;
use super::uri_map::{UriMap, buffer_id};
use crate::analysis::{File, Finding, Monitor, Place, Replacement, Snapshot};

pub const NO_FINDING: &str = "No repeated passage is marked here.";

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub snapshot: &'a Snapshot,
    pub uris: &'a UriMap,
    pub config: &'a Config,
    pub capabilities: Capabilities,
    /// False until the workspace has been read once. Findings would be wrong before that.
    pub is_ready: bool,
    pub monitor: &'a dyn Monitor,
}

impl View<'_> {
    /// The present text at `uri`: its buffer, or else its document in the workspace.
    pub fn file(&self, uri: &Url) -> Option<&Arc<File>> {
        (self.snapshot.buffer(&buffer_id(uri))).or_else(|| self.snapshot.file(&self.uris.path(uri)))
    }

    pub fn marks_in(&self, uri: &Url) -> Vec<Finding> {
        match self.file(uri) {
            Some(file) if self.is_ready => self.snapshot.marks_in(file, self.monitor),
            _ => Vec::new(),
        }
    }

    /// The findings that `at` touches, the one that the user most likely means first.
    pub fn marks_at(&self, at: &Location) -> Vec<Finding> {
        match self.file(&at.uri) {
            Some(file) if self.is_ready => {
                let span = self.uris.encoding.span(&file.document, at.range);
                self.snapshot.marks_at(file, span, self.monitor)
            }
            _ => Vec::new(),
        }
    }

    /// The finding that a command is about.
    pub fn passage(&self, arguments: &PassageArguments) -> Option<Finding> {
        self.passage_where(arguments, |_| true)
    }

    pub fn passage_where(
        &self,
        arguments: &PassageArguments,
        is_wanted: impl Fn(&Finding) -> bool,
    ) -> Option<Finding> {
        let mark = self.marks_at(&arguments.at).into_iter().find(is_wanted)?;
        if !arguments.paragraph {
            return Some(mark);
        }
        let span = (self.uris.encoding).span(&mark.place().file.document, arguments.at.range);
        Some(self.snapshot.paragraph_of(mark, span.start))
    }

    /// The passage at a cursor, for what shows unasked.
    pub fn shown_passage(&self, at: Location) -> Option<Finding> {
        self.passage_where(&PassageArguments::paragraph(at), |it| self.shows(it))
    }

    /// The count for a `mark`. A warning knows only the copies that lack its edit,
    /// so the repeat that it lies in tells how many there are.
    pub fn tally(&self, mark: &Finding) -> String {
        let is_warning = mark.is_warning();
        let repeat = is_warning.then(|| {
            let at = PassageArguments::paragraph(self.uris.location(mark.place()));
            self.passage_where(&at, Finding::is_repeat)
        });
        mark.tally(repeat.flatten().as_ref())
    }

    pub fn shows(&self, finding: &Finding) -> bool {
        self.config.severity_of(finding).is_some()
    }

    /// Whether `place` is one of the copies that `arguments` names. Any is, if it names none.
    pub fn is_chosen(&self, arguments: &PassageArguments, place: &Place) -> bool {
        let is_it = |chosen: &Location| {
            let range = self.uris.range(place);
            range.start <= chosen.range.end
                && chosen.range.start <= range.end
                && self.uris.path(&chosen.uri) == place.file.path
        };
        arguments.copy.as_ref().is_none_or(is_it)
            && (arguments.copies.as_ref()).is_none_or(|all| all.iter().any(is_it))
    }

    /// One edit of several files, each at its present version if it is open.
    pub fn workspace_edit<'f>(
        &self,
        edits: impl IntoIterator<Item = (&'f File, &'f [Replacement])>,
    ) -> WorkspaceEdit {
        let mut by_file: BTreeMap<&Path, Vec<TextEdit>> = BTreeMap::new();
        for (file, replacements) in edits {
            let text_edit = |Replacement { span, text }: &Replacement| {
                TextEdit::new(
                    self.uris.encoding.range(&file.document, *span),
                    text.clone(),
                )
            };
            (by_file.entry(&file.path).or_default()).extend(replacements.iter().map(text_edit));
        }
        let by_file = by_file.into_iter();
        if !self.capabilities.versioned_edits {
            let changes = by_file.map(|(path, edits)| (self.uris.uri(path), edits));
            return WorkspaceEdit::new(changes.collect());
        }
        let edits = by_file.map(|(path, edits)| TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier {
                uri: self.uris.uri(path),
                version: self.uris.open_at(path).map(|open| open.version),
            },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        });
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(edits.collect())),
            ..WorkspaceEdit::default()
        }
    }
}
