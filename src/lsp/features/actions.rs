//! Code actions: the way to every feature in a client that has no shim.

use serde_json::json;
use tower_lsp::lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, CodeActionResponse, Command,
    Location, TextEdit,
};

use super::{behind, diagnostics, find, passages_at, running, workspace_edit};
use crate::clones::Monitor;
use crate::lsp::passage::Passage;
use crate::lsp::protocol::{self, Code, PairArguments, offer};
use crate::lsp::server::Server;
use crate::text::Span;

/// Actions of this kind do not light the bulb in VS Code, so they can be offered everywhere.
const SOURCE: CodeActionKind = CodeActionKind::new("source.twicetold");
const COPIES_OFFERED: usize = 5;
const COMPARISONS_OFFERED: usize = 2;

pub fn actions(
    server: &mut Server,
    params: &CodeActionParams,
    monitor: &dyn Monitor,
) -> CodeActionResponse {
    let at = Location::new(params.text_document.uri.clone(), params.range);
    let passages = passages_at(server, &at, monitor);
    let mut actions = Vec::new();
    if let Some((passage, edit)) = passages
        .iter()
        .find_map(|passage| Some((passage, passage.edit.as_ref()?)))
    {
        actions.extend(
            behind::actions(server, edit)
                .into_iter()
                .map(|action| fixing(action, passage, params)),
        );
    }
    if let Some(passage) = passages.first() {
        actions.extend(
            for_copies(server, passage)
                .into_iter()
                .map(|action| fixing(action, passage, params)),
        );
    }
    let is_highlight = |passage: &&Passage| passage.code >= Code::NearDuplicate;
    if let Some(passage) = passages.iter().find(is_highlight) {
        actions.extend(ignore(server, passage).map(|action| fixing(action, passage, params)));
    }
    actions.extend(search(server, &at));
    if server.search.is_some() {
        let clear = Command::new(
            "Clear the search for copies".into(),
            protocol::CLEAR.into(),
            None,
        );
        actions.push(running(clear, SOURCE));
    }
    let argument = json!({ "format": "html", "open": true });
    let report = offer(
        "Open the report of repeated passages".into(),
        protocol::REPORT,
        argument,
    );
    actions.push(running(report, SOURCE));

    if let Some(only) = params.context.only.as_ref().filter(|only| !only.is_empty()) {
        actions.retain(|action| only.iter().any(|wanted| is_of_kind(action, wanted)));
    }
    actions
        .into_iter()
        .map(CodeActionOrCommand::CodeAction)
        .collect()
}

fn for_copies(server: &Server, passage: &Passage) -> Vec<CodeAction> {
    let atlas = &server.atlas;
    let go = passage
        .others_by_interest()
        .take(COPIES_OFFERED)
        .map(|copy| {
            let title = format!("Go to the copy at {}", atlas.label(&copy.place));
            offer(title, protocol::OPEN, atlas.location(&copy.place))
        });
    let next = (passage.other_count() > COPIES_OFFERED).then(|| {
        offer(
            "Go to the next copy".into(),
            protocol::NEXT_COPY,
            atlas.location(passage.place()),
        )
    });
    let compare = passage.differing().take(COMPARISONS_OFFERED).map(|copy| {
        let pair = PairArguments {
            at: atlas.location(passage.place()),
            copy: Some(atlas.location(&copy.place)),
        };
        offer(
            format!("Compare with {}", atlas.label(&copy.place)),
            protocol::COMPARE,
            pair,
        )
    });
    let commands = go.chain(next).chain(compare);
    commands
        .map(|command| running(command, CodeActionKind::QUICKFIX))
        .collect()
}

fn ignore(server: &Server, passage: &Passage) -> Option<CodeAction> {
    let file = &passage.place().file;
    server.buffer_at(&file.path)?;
    let edits: Vec<_> = (file.document.silence(passage.place().words).into_iter())
        .map(|(offset, text)| {
            let span = Span {
                start: offset,
                end: offset,
            };
            TextEdit::new(server.atlas.encoding.range(&file.document, span), text)
        })
        .collect();
    (!edits.is_empty()).then(|| CodeAction {
        title: "Ignore this passage with a comment".to_owned(),
        kind: Some(CodeActionKind::QUICKFIX),
        edit: Some(workspace_edit(server, [(&*file.path, edits)])),
        ..CodeAction::default()
    })
}

/// Actions are listed at every move of the cursor, so the search itself is left to the command.
fn search(server: &mut Server, at: &Location) -> Option<CodeAction> {
    let argument = |paragraph: bool| json!({ "uri": at.uri, "range": at.range, "paragraph": paragraph, "announce": true });
    if at.range.start != at.range.end {
        let find = offer(
            "Find copies of the selection".into(),
            protocol::FIND,
            argument(false),
        );
        return Some(running(find, CodeActionKind::REFACTOR));
    }
    let file = server.file(&at.uri).ok()?;
    find::paragraph_at(
        &file.document,
        server.atlas.encoding.span(&file.document, at.range).start,
    )?;
    let find = offer(
        "Find copies of this paragraph".into(),
        protocol::FIND,
        argument(true),
    );
    Some(running(find, SOURCE))
}

/// Ties `action` to the client's diagnostics of `passage`.
fn fixing(action: CodeAction, passage: &Passage, params: &CodeActionParams) -> CodeAction {
    let all = params.context.diagnostics.iter();
    let fixed: Vec<_> = all
        .filter(|it| diagnostics::has_code(it, passage.code))
        .cloned()
        .collect();
    CodeAction {
        diagnostics: (!fixed.is_empty()).then_some(fixed),
        ..action
    }
}

fn is_of_kind(action: &CodeAction, wanted: &CodeActionKind) -> bool {
    let kind = action.kind.as_ref().map_or("", CodeActionKind::as_str);
    let rest = kind.strip_prefix(wanted.as_str());
    wanted.as_str().is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}
