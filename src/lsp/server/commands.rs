//! `workspace/executeCommand`: routes each command, and runs those that search or open a place.

use std::sync::Arc;

use serde_json::{Value, json};
use tower_lsp::lsp_types::{Location, MessageType, Url};

use super::{Server, scratch};
use crate::analysis::{File, Monitor, SearchMode, wording};
use crate::lsp::event::Reply;
use crate::lsp::features::navigate::{self, Direction};
use crate::lsp::features::{compare, copies, extract, find, rewrites};
use crate::lsp::protocol::{Command, FindArguments, PassageArguments};
use crate::lsp::view::View;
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
            Command::Overview(arguments) => return self.request_overview(arguments, reply),
            Command::Rewrite(rewrite, at) => return self.rewrite(rewrite, &at, reply),
            Command::Ignore(at) => return self.ignore(&at, reply),
            Command::Extract(arguments) => return self.extract(&arguments, reply),
            Command::PreviewExtraction(arguments) => {
                extract::preview(self.session.view(&reply), &arguments)
            }
            Command::Preview(arguments) => rewrites::preview(
                self.session.view(&reply),
                arguments.command,
                &arguments.passage,
            ),
            Command::Clear => {
                self.end_search();
                Ok(Value::Null)
            }
            Command::Passage(at) => {
                self.follow_cursor(&at);
                let view = self.session.view(&reply);
                Ok(view
                    .shown_passage(at)
                    .map_or(Value::Null, |it| copies::outline(view, &it)))
            }
            Command::Copies(at) => {
                let view = self.session.view(&reply);
                Ok((view.passage(&at)).map_or(Value::Null, |it| copies::list(view.uris, &it)))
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
            Command::KeepDifferent(at) => self.dismiss(&at, &reply),
            Command::Accept(at) => self.accept(&at, &reply),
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
        let (view, mode) = (self.session.view(&()), find::mode(arguments));
        let query =
            (file_at(view, &arguments.at.uri)).and_then(|it| find::query(view, it, arguments));
        if let Some(live) = view
            .snapshot
            .matches()
            .filter(|_| mode == SearchMode::Automatic)
        {
            let is_live = |(selection, _): &(_, _)| live.selection.place().overlaps(selection);
            match (live.mode, &query) {
                (SearchMode::Automatic, Err(_)) => self.end_search(),
                // The selection that was just searched for on command is still there.
                (SearchMode::Explicit, Ok(query)) if is_live(query) => {
                    return reply.send(Ok(Value::Null));
                }
                _ => {}
            }
        }
        let started = query.and_then(|(selection, options)| {
            (self.session.host.search(selection, options, mode))
                .map_err(|error| wording::capitalised(&error.to_string()))
        });
        match (started, mode) {
            (Err(reason), SearchMode::Explicit) => return reply.send(Err(reason)),
            (Err(_), _) => return reply.send(Ok(Value::Null)),
            (Ok(()), SearchMode::Explicit) => self.scanner.resume(),
            (Ok(()), _) => {}
        }
        self.end_typing();
        let announce = arguments.announce;
        if let Some(earlier) = self.pending_find.replace(PendingFind { reply, announce }) {
            earlier.reply.cancel();
        }
        if !self.is_indexing() {
            self.finish_find();
        }
    }

    fn end_search(&mut self) {
        (self.pending_find.take().into_iter()).for_each(|it| it.reply.cancel());
        self.session.host.end_search();
        self.publisher.publish_matches(self.session.view(&()));
        self.end_typing();
    }

    fn go_to(&self, location: &Location) {
        let (uri, cursor) = (location.uri.clone(), Some(location.range.start));
        (self.client).show_document(self.session.capabilities, uri, cursor, false);
    }

    fn go_to_copy(
        &mut self,
        at: &PassageArguments,
        direction: Direction,
        monitor: &dyn Monitor,
    ) -> Result<Value, String> {
        let (_, copy) = navigate::step(self.session.view(monitor), at, direction)?;
        self.go_to(&copy);
        Ok(json!(copy))
    }

    fn compare(&mut self, pair: &PassageArguments, monitor: &dyn Monitor) -> Result<Value, String> {
        let page = compare::page(self.session.view(monitor), pair)?;
        let path = self.scratch.path("comparison.txt")?;
        let file = scratch::write(&path, |out| out.write_all(page.as_bytes()))?;
        (self.client).show_document(self.session.capabilities, file.uri.clone(), None, false);
        Ok(json!(file))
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
