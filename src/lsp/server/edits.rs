//! The commands that settle a finding: by an edit that the client makes, or by accepting it.

use serde_json::{Value, json};
use tower_lsp::lsp_types::request::ApplyWorkspaceEdit;
use tower_lsp::lsp_types::{ApplyWorkspaceEditParams, MessageType, WorkspaceEdit};

use super::Server;
use crate::analysis::{Finding, Monitor};
use crate::lsp::event::Reply;
use crate::lsp::features::{extract, fixes, rewrites};
use crate::lsp::protocol::{ExtractArguments, PassageArguments, Rewrite};
use crate::lsp::view::NO_FINDING;
use crate::workspace::{self, CONFIG_NAME};

impl Server {
    pub(super) fn rewrite(&mut self, rewrite: Rewrite, at: &PassageArguments, reply: Reply<Value>) {
        self.end_typing();
        let mut plan = match rewrites::plan(self.session.view(&reply), rewrite, at) {
            Ok(plan) => plan,
            Err(reason) => return reply.send(Err(reason)),
        };
        let (edit, client) = (plan.edit.take(), self.client.clone());
        let outcome = move || {
            if !plan.skipped.is_empty() {
                let text = format!("Left untouched: {}.", plan.refusals());
                client.show(MessageType::WARNING, &text);
            }
            json!(plan)
        };
        let label = match rewrite {
            Rewrite::CarryOver => "Apply the edit to its copies",
            Rewrite::MatchCopies => "Make the copies match",
            Rewrite::TakeWording => "Take a copy's wording",
        };
        match edit {
            Some(edit) => self.apply(label, edit, reply, outcome),
            None => reply.send(Ok(outcome())),
        }
    }

    pub(super) fn extract(&mut self, arguments: &ExtractArguments, reply: Reply<Value>) {
        self.end_typing();
        let view = self.session.view(&reply);
        let planned = extract::plan(view, arguments);
        let (edit, planned) = match planned.and_then(|it| Ok((extract::edit(view, &it)?, it))) {
            Ok(both) => both,
            Err(reason) => return reply.send(Err(reason)),
        };
        // A client with pickers has shown all of this in its preview.
        let text = (!view.capabilities.pickers).then(|| extract::announcement(view, &planned));
        let (answer, client) = (extract::outcome(view, &planned), self.client.clone());
        self.apply("Extract to a shared file", edit, reply, move || {
            text.iter()
                .for_each(|it| client.show(MessageType::INFO, it));
            answer
        });
    }

    pub(super) fn ignore(&mut self, at: &PassageArguments, reply: Reply<Value>) {
        let view = self.session.view(&reply);
        let repeat = view.passage_where(at, Finding::is_repeat).ok_or(NO_FINDING);
        let edit =
            repeat.and_then(|it| fixes::ignoring(view, &it).ok_or("No comment can be put here."));
        match edit {
            Ok(edit) => self.apply("Ignore this passage", edit, reply, || Value::Null),
            Err(reason) => reply.send(Err(reason.to_owned())),
        }
    }

    /// Hides a warning until the server stops.
    pub(super) fn dismiss(
        &mut self,
        at: &PassageArguments,
        monitor: &dyn Monitor,
    ) -> Result<Value, String> {
        let finding = rewrites::edit_at(self.session.view(monitor), at)?;
        self.session.host.dismiss(finding.id());
        self.end_typing();
        Ok(Value::Null)
    }

    /// Adds a warning's key to the `twicetold.toml` that holds for the edited file.
    pub(super) fn accept(
        &mut self,
        at: &PassageArguments,
        monitor: &dyn Monitor,
    ) -> Result<Value, String> {
        let view = self.session.view(monitor);
        let finding = rewrites::edit_at(view, at)?;
        let (edited, uris) = (&finding.copies()[0].place.file.path, view.uris);
        let folder = uris
            .folders()
            .filter(|folder| edited.starts_with(folder))
            .max();
        let new = folder
            .or(uris.folders().next())
            .map(|it| it.join(CONFIG_NAME));
        let Some(config) = view.snapshot.settings(edited).config.clone().or(new) else {
            let text = format!(
                "There is no {CONFIG_NAME} and no folder for one, so this lasts until a restart."
            );
            self.client.show(MessageType::INFO, &text);
            return self.dismiss(at, monitor);
        };
        let (key, uri) = (finding.id(), uris.uri(&config));
        workspace::accept(&config, &key, &uris.name(edited))?;
        let text = format!("Added to `accept` in {}.", uris.name(&config));
        self.client.show(MessageType::INFO, &text);
        self.touch(&uri);
        self.end_typing();
        Ok(json!({ "key": key, "uri": uri }))
    }

    /// Sends `edit`, and answers with `outcome` once the client has taken it.
    fn apply(
        &self,
        label: &str,
        edit: WorkspaceEdit,
        reply: Reply<Value>,
        outcome: impl FnOnce() -> Value + Send + 'static,
    ) {
        if !self.session.capabilities.apply_edit {
            let reason = "This editor takes no edits from a command. Use the code action.";
            return reply.send(Err(reason.to_owned()));
        }
        let label = Some(label.to_owned());
        let params = ApplyWorkspaceEditParams { label, edit };
        self.client.ask::<ApplyWorkspaceEdit>(params, |answer| {
            reply.send(match answer {
                Ok(answer) if answer.applied => Ok(outcome()),
                answer => {
                    let reason = answer.map_or_else(Some, |answer| answer.failure_reason);
                    let reason = reason
                        .as_deref()
                        .unwrap_or("a file may have changed meanwhile");
                    Err(format!("The editor did not apply the edit: {reason}."))
                }
            });
        });
    }
}
