//! One file for each thing that the server offers.

pub mod actions;
pub mod behind;
mod compare;
mod copies;
pub mod diagnostics;
pub mod find;
pub mod hover;
pub mod lenses;
pub mod navigate;
pub mod report;
pub mod scratch;

use std::path::Path;

use serde_json::{Value, json};
use tower_lsp::lsp_types::{
    self as lsp, CodeAction, CodeActionKind, DocumentChanges, Location, OneOf,
    OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextEdit, WorkspaceEdit,
};

use self::navigate::Direction;
use super::atlas::Atlas;
use super::event::Reply;
use super::passage::Passage;
use super::protocol::{Code, Command, PairArguments};
use super::server::Server;
use crate::clones::{Monitor, Place};

const NO_PASSAGE: &str = "No repeated passage is marked here.";

pub fn execute(server: &mut Server, command: Command, reply: Reply<Value>) {
    let result = match command {
        Command::Find(arguments) => return find::start(server, &arguments, reply),
        Command::Groups(arguments) => return report::groups(server, &arguments, reply),
        Command::Report(arguments) => return report::report(server, arguments, reply),
        Command::CarryOver(pair) => return behind::carry_over(server, &pair, reply),
        Command::Clear => {
            find::clear(server);
            Ok(Value::Null)
        }
        Command::Copies(at) => {
            let passage = passage_at(server, &at, &reply);
            Ok(passage.map_or(Value::Null, |passage| copies::list(&server.atlas, &passage)))
        }
        Command::ShowCopies(at) => navigate::step(server, &at, Direction::Next, &reply)
            .map(|(passage, _)| copies::list(&server.atlas, &passage)),
        Command::NextCopy(at) => {
            navigate::step(server, &at, Direction::Next, &reply).map(|(_, to)| json!(to))
        }
        Command::PreviousCopy(at) => {
            navigate::step(server, &at, Direction::Previous, &reply).map(|(_, to)| json!(to))
        }
        Command::Open(location) => {
            navigate::open(&server.peer, &location);
            Ok(Value::Null)
        }
        Command::Compare(pair) => compare::compare(server, &pair, &reply).map(|file| json!(file)),
        Command::KeepDifferent(at) => behind::keep_different(server, &at, &reply),
    };
    reply.send(result);
}

/// The passages that `at` touches, the one that the user most likely means first.
fn passages_at(server: &mut Server, at: &Location, monitor: &dyn Monitor) -> Vec<Passage> {
    let mut passages = server.passages(&at.uri, monitor);
    let Some(first) = passages.first() else {
        return passages;
    };
    let wanted = (server.atlas.encoding).span(&first.place().file.document, at.range);
    passages.retain(|passage| {
        let span = passage.span();
        span.start <= wanted.end && wanted.start <= span.end && passage.other_count() > 0
    });
    // A lens names its passage by the exact range.
    passages.sort_by_key(|passage| {
        let span = passage.span();
        (
            span != wanted,
            passage.code.min(Code::NearDuplicate),
            span.end - span.start,
        )
    });
    passages
}

fn passage_at(server: &mut Server, at: &Location, monitor: &dyn Monitor) -> Option<Passage> {
    passages_at(server, at, monitor).into_iter().next()
}

/// Whether `place` is the copy that `pair` names. Any is, if it names none.
fn is_chosen(atlas: &Atlas, pair: &PairArguments, place: &Place) -> bool {
    pair.copy.as_ref().is_none_or(|chosen| {
        let range = atlas.range(place);
        range.start <= chosen.range.end
            && chosen.range.start <= range.end
            && atlas.path(&chosen.uri) == place.file.path
    })
}

fn running(command: lsp::Command, kind: CodeActionKind) -> CodeAction {
    CodeAction {
        title: command.title.clone(),
        kind: Some(kind),
        command: Some(command),
        ..CodeAction::default()
    }
}

/// An edit of several files, each at its present version if it is open.
fn workspace_edit<'a>(
    server: &Server,
    edits: impl IntoIterator<Item = (&'a Path, Vec<TextEdit>)>,
) -> WorkspaceEdit {
    let edits = edits.into_iter();
    if !server.client.versioned_edits {
        return WorkspaceEdit::new(
            edits
                .map(|(path, edits)| (server.atlas.uri(path), edits))
                .collect(),
        );
    }
    let edits = edits.map(|(path, edits)| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier {
            uri: server.atlas.uri(path),
            version: server.buffer_at(path).map(|buffer| buffer.version),
        },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    });
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(edits.collect())),
        ..WorkspaceEdit::default()
    }
}
