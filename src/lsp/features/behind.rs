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
    MessageType, TextEdit, WorkspaceEdit,
};

use super::{is_chosen, passages_at, running, workspace_edit};
use crate::clones::{Cancelled, File, Monitor};
use crate::drift::{self, LeftBehind, StaleCopy, Versions};
use crate::lsp::event::Reply;
use crate::lsp::passage::Passage;
use crate::lsp::peer::Peer;
use crate::lsp::protocol::{self, PairArguments, offer};
use crate::lsp::server::Server;
use crate::lsp::wording;
use crate::report::count;
use crate::{rewrite, text};

const NO_WARNING: &str = "No edit here has left a copy behind.";
const COPY_IS_GONE: &str = "That copy has changed meanwhile, and was left untouched.";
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

/// The edits between `versions` that left copies behind, and were not accepted.
pub fn passages(
    server: &Server,
    versions: Versions,
    monitor: &dyn Monitor,
) -> Result<Vec<Passage>, Cancelled> {
    if Arc::ptr_eq(&versions.base, &versions.current) {
        return Ok(Vec::new());
    }
    let corpus = server.index.corpus();
    let accepted = &server
        .index
        .layout
        .settings(&versions.current.path)
        .accepted;
    let is_open_question = |left: &LeftBehind| {
        let key = left.key();
        !server.kept_different.contains(&key) && !accepted.contains(&key)
    };
    Ok(
        (drift::left_behind(&[versions], corpus, monitor)?.into_iter())
            .filter(is_open_question)
            .map(|left| Passage::left_behind(left, corpus.rules().reading()))
            .collect(),
    )
}

pub fn actions(server: &Server, left: &LeftBehind) -> Vec<CodeAction> {
    let (atlas, at) = (&server.atlas, server.atlas.location(&left.edited));
    let command = |title, name, copy| {
        let at = at.clone();
        running(
            offer(title, name, PairArguments { at, copy }),
            CodeActionKind::QUICKFIX,
        )
    };
    let fix = |title, copy, edit: Option<WorkspaceEdit>| {
        let action = command(title, protocol::CARRY_OVER, copy);
        match edit.filter(|_| !server.client.apply_edit) {
            None => action,
            edit => CodeAction {
                edit,
                command: None,
                ..action
            },
        }
    };
    let to_all = |number| {
        format!(
            "Apply this edit to {}",
            count(number, "other copy", "other copies")
        )
    };

    let mut actions = Vec::new();
    let mut willing: Vec<_> = left.copies.iter().collect();
    if server.client.apply_edit && willing.len() > COPIES_TRIED {
        actions.push(fix(to_all(willing.len()), None, None));
    } else {
        let (edit, outcome) = prepare(server, left, &left.copies);
        willing.retain(|copy| !outcome.skips(&atlas.location(&copy.occurrence.place)));
        let mut title = to_all(willing.len());
        // With no command to run, the title is the only place to name them.
        if !server.client.apply_edit && !outcome.skipped.is_empty() {
            title += &format!(", but not to {}", outcome.refusals());
        }
        actions.push(match edit {
            None => CodeAction {
                disabled: Some(CodeActionDisabled {
                    reason: outcome.refusals(),
                }),
                ..fix(to_all(left.copies.len()), None, None)
            },
            edit => fix(title, None, edit),
        });
    }
    actions[0].is_preferred = (!willing.is_empty()).then_some(true);
    if left.copies.len() > 1 {
        actions.extend(willing.into_iter().take(COPIES_OFFERED).map(|copy| {
            let place = &copy.occurrence.place;
            let title = format!("Apply this edit only to {}", atlas.label(place));
            let edit = (!server.client.apply_edit).then(|| prepare(server, left, [copy]).0);
            fix(title, Some(atlas.location(place)), edit.flatten())
        }));
    }
    let title = "Keep them different".to_owned();
    actions.push(command(title, protocol::KEEP_DIFFERENT, None));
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
    let chosen =
        (left.copies.iter()).filter(|copy| is_chosen(&server.atlas, pair, &copy.occurrence.place));
    let (edit, outcome) = match prepare(server, &left, chosen) {
        (Some(edit), outcome) => (edit, outcome),
        (None, outcome) if outcome.skipped.is_empty() => {
            return reply.send(Err(COPY_IS_GONE.to_owned()));
        }
        (None, outcome) => return outcome.tell(&server.peer, reply),
    };
    let label = Some("Apply the edit to its copies".to_owned());
    let params = ApplyWorkspaceEditParams { label, edit };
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
    fn skips(&self, location: &Location) -> bool {
        self.skipped.iter().any(|copy| copy.location == *location)
    }

    fn refusals(&self) -> String {
        let named: Vec<_> = (self.skipped.iter().take(REFUSALS_NAMED))
            .map(|copy| format!("{} ({})", copy.label, copy.reason))
            .collect();
        wording::and_more(&named.join(", "), self.skipped.len() - named.len())
    }

    fn tell(self, peer: &Peer, reply: Reply<Value>) {
        if !self.skipped.is_empty() {
            peer.show(
                MessageType::WARNING,
                &format!("Left untouched: {}.", self.refusals()),
            );
        }
        reply.send(Ok(json!(self)));
    }
}

/// The edit for those of `copies` that can take it, if any can.
fn prepare<'a>(
    server: &Server,
    left: &LeftBehind,
    copies: impl IntoIterator<Item = &'a StaleCopy>,
) -> (Option<WorkspaceEdit>, Outcome) {
    let mut outcome = Outcome::default();
    let mut by_file: BTreeMap<&Path, Vec<TextEdit>> = BTreeMap::new();
    for copy in copies {
        let place = &copy.occurrence.place;
        let location = server.atlas.location(place);
        match text_edits(server, left, copy) {
            Ok(edits) => {
                by_file.entry(&place.file.path).or_default().extend(edits);
                outcome.applied.push(location);
            }
            Err(reason) => outcome.skipped.push(Untouched {
                location,
                label: server.atlas.label(place),
                reason,
            }),
        }
    }
    let edit = (!by_file.is_empty()).then(|| workspace_edit(server, by_file));
    (edit, outcome)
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
    copy: &StaleCopy,
) -> Result<Vec<TextEdit>, String> {
    let file = &copy.occurrence.place.file;
    let replacements = rewrite::carry(left, copy).map_err(|refusal| refusal.to_string())?;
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
