//! Warns of edits that left copies behind, and carries them over.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::sync::Arc;

use serde::Serialize;
use serde_json::{Value, json};
use tower_lsp::lsp_types::request::ApplyWorkspaceEdit;
use tower_lsp::lsp_types::{
    ApplyWorkspaceEditParams, CodeAction, CodeActionDisabled, CodeActionKind, Location,
    MessageType, OptionalVersionedTextDocumentIdentifier, TextEdit,
};

use super::actions::{running, workspace_edit};
use super::{is_chosen, passages_at};
use crate::clones::behind::{self, LeftBehind, Straggler};
use crate::clones::{File, Monitor};
use crate::lsp::event::Reply;
use crate::lsp::passage::Passage;
use crate::lsp::peer::Peer;
use crate::lsp::protocol::{self, PairArguments, offer};
use crate::lsp::server::Server;
use crate::lsp::wording;
use crate::report::count;
use crate::text;

const NO_WARNING: &str = "No edit here has left a copy behind.";
/// With more copies than this, the edit is not tried out just to title an action.
const COPIES_TRIED: usize = 20;
const COPIES_OFFERED: usize = 5;
const REFUSALS_NAMED: usize = 5;

#[derive(Default, Serialize)]
struct Outcome {
    applied: Vec<Location>,
    skipped: Vec<Untouched>,
}

#[derive(Serialize)]
struct Untouched {
    #[serde(flatten)]
    location: Location,
    label: String,
    reason: String,
}

/// The edits from `base` to `current` that left copies behind, and were not accepted.
pub fn passages(server: &Server, base: &Arc<File>, current: &Arc<File>) -> Vec<Passage> {
    if Arc::ptr_eq(base, current) {
        return Vec::new();
    }
    let corpus = server.index.corpus();
    let accepted = &server.index.layout.settings(&current.path).accepted;
    let is_open_question = |left: &LeftBehind| {
        let key = left.key();
        !server.kept_different.contains(&key) && !accepted.contains(&key)
    };
    (behind::left_behind(base, current, corpus).into_iter())
        .filter(is_open_question)
        .map(|left| Passage::left_behind(left, corpus.rules().reading()))
        .collect()
}

pub fn actions(server: &Server, left: &LeftBehind) -> Vec<CodeAction> {
    let (atlas, at) = (&server.atlas, server.atlas.location(&left.edited));
    let action = |title, name, copy: Option<&Straggler>| {
        let copy = copy.map(|copy| atlas.location(&copy.occurrence.place));
        let pair = PairArguments {
            at: at.clone(),
            copy,
        };
        running(offer(title, name, pair), CodeActionKind::QUICKFIX)
    };
    let to_all = |number| {
        let title = format!(
            "Apply this edit to {}",
            count(number, "other copy", "other copies")
        );
        action(title, protocol::CARRY_OVER, None)
    };
    let (mut willing, mut refusal) = (Vec::new(), None);
    for copy in &left.copies {
        match (left.copies.len() <= COPIES_TRIED).then(|| left.carry(copy)) {
            Some(Err(reason)) => {
                refusal = Some(format!("{}: {reason}", atlas.label(&copy.occurrence.place)))
            }
            _ => willing.push(copy),
        }
    }
    let mut actions = vec![match refusal.filter(|_| willing.is_empty()) {
        Some(reason) => CodeAction {
            disabled: Some(CodeActionDisabled { reason }),
            ..to_all(left.copies.len())
        },
        None => CodeAction {
            is_preferred: Some(true),
            ..to_all(willing.len())
        },
    }];
    if left.copies.len() > 1 {
        actions.extend(willing.into_iter().take(COPIES_OFFERED).map(|copy| {
            let title = format!(
                "Apply this edit only to {}",
                atlas.label(&copy.occurrence.place)
            );
            action(title, protocol::CARRY_OVER, Some(copy))
        }));
    }
    actions.push(action(
        "Keep them different".to_owned(),
        protocol::KEEP_DIFFERENT,
        None,
    ));
    actions
}

pub fn keep_different(
    server: &mut Server,
    at: &Location,
    monitor: &dyn Monitor,
) -> Result<Value, String> {
    let left = edit_at(server, at, monitor)?;
    server.kept_different.insert(left.key());
    server.outdate_marks();
    Ok(Value::Null)
}

/// Sends one workspace edit, and answers once the client has said whether it took it.
pub fn carry_over(server: &mut Server, pair: &PairArguments, reply: Reply<Value>) {
    let left = match edit_at(server, &pair.at, &reply) {
        Ok(left) => left,
        Err(reason) => return reply.send(Err(reason)),
    };
    let mut outcome = Outcome::default();
    let mut by_file: BTreeMap<&Path, Vec<TextEdit>> = BTreeMap::new();
    for copy in &left.copies {
        let place = &copy.occurrence.place;
        if !is_chosen(&server.atlas, pair, place) {
            continue;
        }
        let location = server.atlas.location(place);
        match text_edits(server, &left, copy) {
            Ok(mut edits) => {
                by_file
                    .entry(&place.file.path)
                    .or_default()
                    .append(&mut edits);
                outcome.applied.push(location);
            }
            Err(reason) => outcome.skipped.push(Untouched {
                location,
                label: server.atlas.label(place),
                reason,
            }),
        }
    }
    if by_file.is_empty() && outcome.skipped.is_empty() {
        return reply.send(Err(
            "That copy has changed meanwhile, and was left untouched.".to_owned(),
        ));
    } else if by_file.is_empty() {
        return outcome.tell(&server.peer, reply);
    }
    let versioned = by_file.into_iter().map(|(path, edits)| {
        let document = OptionalVersionedTextDocumentIdentifier {
            uri: server.atlas.uri(path),
            version: server.buffer_at(path).map(|buffer| buffer.version),
        };
        (document, edits)
    });
    let params = ApplyWorkspaceEditParams {
        label: Some("Apply the edit to its copies".to_owned()),
        edit: workspace_edit(versioned.collect()),
    };
    let peer = server.peer.clone();
    server
        .peer
        .ask::<ApplyWorkspaceEdit>(params, move |answer| match answer {
            Ok(answer) if answer.applied => outcome.tell(&peer, reply),
            answer => {
                let reason = answer.map_or_else(Some, |answer| answer.failure_reason);
                let reason =
                    reason.unwrap_or_else(|| "a copy may have changed meanwhile".to_owned());
                reply.send(Err(format!("The editor did not apply the edit: {reason}.")));
            }
        });
}

impl Outcome {
    fn tell(self, peer: &Peer, reply: Reply<Value>) {
        if !self.skipped.is_empty() {
            let named = self.skipped.iter().take(REFUSALS_NAMED);
            let named: Vec<_> = named
                .map(|copy| format!("{} ({})", copy.label, copy.reason))
                .collect();
            let list = wording::and_more(&named.join(", "), self.skipped.len() - named.len());
            peer.show(MessageType::WARNING, &format!("Left untouched: {list}."));
        }
        reply.send(Ok(json!(self)));
    }
}

fn edit_at(
    server: &mut Server,
    at: &Location,
    monitor: &dyn Monitor,
) -> Result<Arc<LeftBehind>, String> {
    let mut passages = passages_at(server, at, monitor).into_iter();
    passages
        .find_map(|passage| passage.edit)
        .ok_or_else(|| NO_WARNING.to_owned())
}

fn text_edits(
    server: &Server,
    left: &LeftBehind,
    copy: &Straggler,
) -> Result<Vec<TextEdit>, String> {
    let file = &copy.occurrence.place.file;
    let replacements = left.carry(copy).map_err(|refusal| refusal.to_string())?;
    if !server.atlas.is_open(&file.path) {
        check_on_disk(file)?;
    }
    let edits = replacements.into_iter().map(|replacement| {
        let range = server
            .atlas
            .encoding
            .range(&file.document, replacement.span);
        TextEdit::new(range, replacement.text)
    });
    Ok(edits.collect())
}

/// A closed file has no version, so we make sure that the editor will read the text that we did.
fn check_on_disk(file: &File) -> Result<(), &'static str> {
    const CHANGED: &str = "it has changed on disk meanwhile";
    let bytes = fs::read(&file.path).map_err(|_| CHANGED)?;
    let has_utf16_bom = matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    let is_unicode = has_utf16_bom || !bytes.contains(&0) && str::from_utf8(&bytes).is_ok();
    if !text::decode(bytes).is_ok_and(|source| source == file.document.source()) {
        Err(CHANGED)
    } else if is_unicode {
        Ok(())
    } else {
        Err("an editor could misread its encoding, so open it first")
    }
}
