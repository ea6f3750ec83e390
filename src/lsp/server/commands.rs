//! `workspace/executeCommand`: the requests that change something, here or in the editor.

use std::sync::Arc;

use serde_json::{Value, json};
use tower_lsp::lsp_types::request::ApplyWorkspaceEdit;
use tower_lsp::lsp_types::{ApplyWorkspaceEditParams, Location, MessageType, Url, WorkspaceEdit};

use super::{Server, scratch};
use crate::analysis::{File, Monitor, wording};
use crate::lsp::event::Reply;
use crate::lsp::features::carry_over::{self, Plan};
use crate::lsp::features::navigate::{self, Direction};
use crate::lsp::features::{actions, compare, copies, find};
use crate::lsp::protocol::{Command, FindArguments, PairArguments};
use crate::lsp::view::{NO_FINDING, View};
use crate::workspace;

/// A search that has not been answered yet, because the workspace is being indexed.
pub struct PendingFind {
    reply: Reply<Value>,
    announce: bool,
}

impl Server {
    pub(super) fn execute(&mut self, command: Command, reply: Reply<Value>) {
        let result = match command {
            Command::Find(arguments) => return self.start_find(&arguments, reply),
            Command::Groups(arguments) => return self.request_groups(&arguments, reply),
            Command::Report(arguments) => return self.request_report(arguments, reply),
            Command::CarryOver(pair) => return self.carry_over(&pair, reply),
            Command::Ignore(at) => return self.ignore(&at, reply),
            Command::Clear => {
                self.pending_find
                    .take()
                    .into_iter()
                    .for_each(|it| it.reply.cancel());
                self.session.host.end_search();
                self.publisher.publish_matches(self.session.view(&()));
                Ok(Value::Null)
            }
            Command::Copies(at) => {
                let view = self.session.view(&reply);
                Ok((view.mark_at(&at)).map_or(Value::Null, |it| copies::list(view.uris, &it)))
            }
            Command::ShowCopies(at) => {
                let step = navigate::step(self.session.view(&reply), &at, Direction::Next);
                step.map(|(finding, next)| {
                    self.go_to(&next);
                    copies::list(&self.session.uris, &finding)
                })
            }
            Command::NextCopy(at) => self.go_to_copy(&at, Direction::Next, &reply),
            Command::PreviousCopy(at) => self.go_to_copy(&at, Direction::Previous, &reply),
            Command::Open(location) => {
                self.go_to(&location);
                Ok(Value::Null)
            }
            Command::Compare(pair) => self.compare(&pair, &reply),
            Command::KeepDifferent(pair) => {
                carry_over::finding_at(self.session.view(&reply), &pair).map(|finding| {
                    self.session.host.dismiss(finding.id());
                    Value::Null
                })
            }
        };
        reply.send(result);
    }

    /// Answers the pending search, if there is one.
    pub(super) fn finish_find(&mut self) {
        let Some(PendingFind { reply, announce }) = self.pending_find.take() else {
            return;
        };
        let view = self.session.view(&());
        let Some(matches) = view.snapshot.matches() else {
            return reply.send(Err("The selection was deleted.".to_owned()));
        };
        self.publisher.publish_matches(view);
        let mut limits = find::limits(matches);
        limits.extend(self.scanner.limit().map(str::to_owned));
        if announce {
            (self.client).show(MessageType::INFO, &find::announcement(matches, &limits));
        }
        reply.send(Ok(find::answer(view.uris, matches, &limits)));
    }

    fn start_find(&mut self, arguments: &FindArguments, reply: Reply<Value>) {
        let view = self.session.view(&());
        let started = (file_at(view, &arguments.at.uri))
            .and_then(|file| find::query(view, file, arguments))
            .and_then(|(selection, options)| {
                (self
                    .session
                    .host
                    .search(selection, options, arguments.quiet))
                .map_err(|error| wording::capitalised(&error.to_string()))
            });
        match started {
            Err(_) if arguments.quiet => return reply.send(Ok(Value::Null)),
            Err(reason) => return reply.send(Err(reason)),
            Ok(()) if arguments.quiet => {}
            Ok(()) => self.scanner.resume(),
        }
        let announce = arguments.announce;
        if let Some(earlier) = self.pending_find.replace(PendingFind { reply, announce }) {
            earlier.reply.cancel();
        }
        if !self.is_indexing() {
            self.finish_find();
        }
    }

    fn go_to(&self, location: &Location) {
        let (uri, cursor) = (location.uri.clone(), Some(location.range.start));
        (self.client).show_document(self.session.capabilities, uri, cursor, false);
    }

    fn go_to_copy(
        &mut self,
        at: &Location,
        direction: Direction,
        monitor: &dyn Monitor,
    ) -> Result<Value, String> {
        let (_, copy) = navigate::step(self.session.view(monitor), at, direction)?;
        self.go_to(&copy);
        Ok(json!(copy))
    }

    fn compare(&mut self, pair: &PairArguments, monitor: &dyn Monitor) -> Result<Value, String> {
        let page = compare::page(self.session.view(monitor), pair)?;
        let path = self.scratch.path("comparison.txt")?;
        let file = scratch::write(&path, |out| out.write_all(page.as_bytes()))?;
        (self.client).show_document(self.session.capabilities, file.uri.clone(), None, false);
        Ok(json!(file))
    }

    fn carry_over(&mut self, pair: &PairArguments, reply: Reply<Value>) {
        let view = self.session.view(&reply);
        let plan = carry_over::finding_at(view, pair)
            .map(|finding| Plan::new(view, &finding, |place| view.is_chosen(pair, place)));
        let mut plan = match plan {
            Ok(plan) if plan.edit.is_some() || !plan.skipped.is_empty() => plan,
            Ok(_) => {
                let reason = "That copy has changed meanwhile, and was left untouched.";
                return reply.send(Err(reason.to_owned()));
            }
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
        match edit {
            Some(edit) => self.apply("Apply the edit to its copies", edit, reply, outcome),
            None => reply.send(Ok(outcome())),
        }
    }

    fn ignore(&mut self, at: &Location, reply: Reply<Value>) {
        let view = self.session.view(&reply);
        let repeat = view.marks_at(at).into_iter().find(|it| it.is_repeat());
        let edit = repeat.ok_or(NO_FINDING).and_then(|finding| {
            actions::ignoring(view, &finding).ok_or("No comment can be put here.")
        });
        match edit {
            Ok(edit) => self.apply("Ignore this passage", edit, reply, || Value::Null),
            Err(reason) => reply.send(Err(reason.to_owned())),
        }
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

/// Any file can be searched from, also one that is neither open nor in the workspace.
fn file_at(view: View, uri: &Url) -> Result<Arc<File>, String> {
    if let Some(file) = view.file(uri) {
        return Ok(Arc::clone(file));
    }
    let path = view.uris.path(uri);
    workspace::read_named(&path, view.snapshot.settings(&path))
        .map(Arc::new)
        .map_err(|skipped| format!("Cannot read {}: {}.", path.display(), skipped.reason))
}
