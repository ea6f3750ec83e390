//! The loop that owns the state.
//!
//! Events only note what has changed. When none is waiting, the loop does one step of the work that
//! is due, so a burst of edits costs one refresh, and a request waits for one file at most.

mod documents;
mod early;
mod settings;

use std::collections::{BTreeMap, HashSet};
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Instant;

use tower_lsp::lsp_types::{InitializeParams, MarkupKind, MessageType};

use self::early::Early;
use self::settings::Pull;
use super::atlas::Atlas;
use super::buffer::Buffer;
use super::config::Config;
use super::encoding::Encoding;
use super::event::{Event, Events, Reply, Request};
use super::features::{self, actions, diagnostics, find, hover, lenses, navigate, report, scratch};
use super::index::Index;
use super::peer::Peer;
use super::progress::Progress;
use super::protocol::{State, Status};
use super::search::Search;

/// A step marks its work as done before it starts, so one that panics is not tried again. Should that
/// fail, the loop waits for the next event after this many panics in a row.
const MOST_FAILURES: usize = 100;

pub struct Server {
    pub peer: Peer,
    pub events: Events,
    pub client: Abilities,
    pub config: Config,
    pub atlas: Atlas,
    pub index: Index,
    /// By the decoded path of their URI.
    pub buffers: BTreeMap<PathBuf, Buffer>,
    pub search: Option<Search>,
    pub pending_find: Option<find::Pending>,
    pub published: diagnostics::Published,
    pub lens_refresh: lenses::Refresh,
    pub reports: report::Queue,
    pub scratch: scratch::Scratch,
    /// The keys of the edits whose warning was dismissed.
    pub kept_different: HashSet<String>,
    is_initialized: bool,
    /// The revision of the corpus that the buffers' marks are for.
    revision: u64,
    early: Early,
    pull: Pull,
    settles: Vec<Reply<()>>,
    status: Option<Status>,
    told: HashSet<String>,
}

/// What the client said it can do.
pub struct Abilities {
    pub markdown: bool,
    pub lens_refresh: bool,
    /// Whether it takes `workspace/applyEdit`. If not, a code action brings its edit along.
    pub apply_edit: bool,
    /// False only if it lists what it can do with an edit, and versions are not among that.
    pub versioned_edits: bool,
    progress: bool,
    configuration: bool,
}

impl Server {
    pub fn new(params: InitializeParams, encoding: Encoding, peer: Peer, events: Events) -> Self {
        let mut server = Self {
            client: Abilities::new(&params),
            config: Config::default(),
            atlas: Atlas::new(encoding),
            index: Index::new(events.clone()),
            buffers: BTreeMap::new(),
            search: None,
            pending_find: None,
            published: diagnostics::Published::default(),
            lens_refresh: lenses::Refresh::default(),
            reports: report::Queue::default(),
            scratch: scratch::Scratch::default(),
            kept_different: HashSet::new(),
            is_initialized: false,
            revision: 0,
            early: Early::default(),
            pull: Pull::default(),
            settles: Vec::new(),
            status: None,
            told: HashSet::new(),
            peer,
            events,
        };
        server.take_first_settings(params);
        server
    }

    pub fn run(mut self, queue: &Receiver<Event>) {
        let (mut has_work, mut failures) = (false, 0);
        loop {
            let deadline = if has_work {
                Some(Instant::now())
            } else {
                let deadlines = [self.pull.deadline(), self.early.deadline()];
                deadlines.into_iter().flatten().min()
            };
            let event = match deadline {
                Some(time) => queue.recv_timeout(time.saturating_duration_since(Instant::now())),
                None => queue.recv().map_err(RecvTimeoutError::from),
            };
            let turn = AssertUnwindSafe(|| match event {
                Ok(event) => {
                    self.handle(event);
                    true
                }
                Err(_) => self.step(),
            });
            (has_work, failures) = match panic::catch_unwind(turn) {
                Ok(has_work) => (has_work, 0),
                Err(_) => {
                    self.warn_once(
                        "An internal error left a result incomplete; the log has the details.",
                    );
                    (failures < MOST_FAILURES, failures + 1)
                }
            };
        }
    }

    pub fn progress(&self, title: &'static str) -> Progress {
        Progress::new(self.client.progress.then(|| self.peer.clone()), title)
    }

    pub fn warn_once(&mut self, text: &str) {
        if self.told.insert(text.to_owned()) {
            self.peer.show(MessageType::WARNING, text);
        }
    }

    fn handle(&mut self, event: Event) {
        // The server may not speak before `initialized`, but some clients go on without it.
        if !std::mem::replace(&mut self.is_initialized, true) {
            self.pull_settings();
            self.set_up();
        }
        if matches!(event, Event::Changed(_) | Event::Closed(_)) {
            self.answer_early_requests();
        }
        match event {
            Event::Initialized => {}
            Event::ScanIsLong => self.early.give_up(),
            Event::Opened(item) => self.open(item),
            Event::Changed(params) => {
                self.events.edit_taken();
                self.change(&params);
            }
            Event::Closed(uri) => self.close(&uri),
            Event::Touched(uris) => {
                let paths = uris.iter().map(|uri| self.atlas.path(uri));
                self.index.scan().touched.extend(paths);
            }
            Event::FoldersChanged(change) => self.change_folders(change),
            Event::SettingsPushed(settings) => self.take_pushed_settings(&settings),
            Event::SettingsPulled(serial, settings) => self.take_pulled_settings(serial, &settings),
            Event::ProgressCancelled(token) => {
                let running = self
                    .index
                    .progress()
                    .into_iter()
                    .chain(self.reports.progress());
                running
                    .filter(|job| job.has_token(&token))
                    .for_each(Progress::cancel);
            }
            Event::LensesRefreshed => self.lens_refresh.answered(),
            Event::Request(request) if self.index.is_ready => self.answer(request),
            Event::Request(request) => {
                if let Some(request) = self.early.hold(request) {
                    self.answer(request);
                }
            }
            Event::DiskChanged => _ = self.index.scan(),
            Event::Scanned(scan) => self.take_scan(*scan),
            Event::Reported => self.reports.finished(),
        }
    }

    fn answer(&mut self, request: Request) {
        match request {
            Request::Hover(at, reply) => reply.with(|monitor| hover::hover(self, &at, monitor)),
            Request::Lenses(uri, reply) => {
                reply.with(|monitor| lenses::lenses(self, &uri, monitor))
            }
            Request::References(params, reply) => {
                reply.with(|monitor| navigate::references(self, &params, monitor));
            }
            Request::Actions(params, reply) => {
                reply.with(|monitor| actions::actions(self, &params, monitor));
            }
            Request::Command(command, reply) => features::execute(self, command, reply),
            Request::Settle(reply) => {
                self.index.scan().flush = true;
                self.settles.push(reply);
            }
            #[cfg(test)]
            Request::Panic(_reply) => panic!("asked to"),
        }
    }

    fn answer_early_requests(&mut self) {
        for request in self.early.release() {
            self.answer(request);
        }
    }

    /// Does some of the work that is due. Returns whether there may be more.
    fn step(&mut self) -> bool {
        if self.index.is_scan_due() {
            let open = self.buffers.values().map(|buffer| buffer.path.clone());
            let open = open.filter(|path| path.is_absolute()).collect();
            self.index
                .start_scan(open, self.progress("Indexing documentation"));
        }
        if self.index.is_indexing() || self.has_stale_marks() {
            self.send_status(State::Working);
        }
        if (self.early.deadline()).is_some_and(|due| self.index.is_ready || due <= Instant::now()) {
            self.answer_early_requests();
        }
        if !self.index.is_ready {
            return false;
        }
        self.sync();
        if self.refresh_latest() {
            return true;
        }
        diagnostics::publish_all(self);
        lenses::ask_for_refresh(self);
        if !self.index.is_indexing() {
            find::finish(self);
        }
        if !self.index.is_scanning() {
            report::start(self);
        }
        self.send_status(State::Idle);
        if !self.index.is_scanning() && self.pull.deadline().is_none() {
            self.settles.drain(..).for_each(|reply| reply.send(Ok(())));
        }
        false
    }

    /// `state` is the loop's own. Background jobs outrank it.
    fn send_status(&mut self, state: State) {
        let (files, words) = self.index.size();
        let status = Status {
            state: match (self.index.is_indexing(), self.reports.progress()) {
                (true, _) => State::Indexing,
                (false, Some(_)) => State::Working,
                (false, None) => state,
            },
            files,
            words,
            revision: self.index.revision,
            cells_combed: self.search.as_ref().map(Search::cells_combed),
        };
        let is_news = |last: Status| match status.state {
            State::Idle => last != status,
            busy => last.state != busy,
        };
        if self.status.is_none_or(is_news) {
            self.status = Some(status);
            self.peer.notify::<Status>(&status);
        }
    }
}

impl Abilities {
    fn new(params: &InitializeParams) -> Self {
        let text = params.capabilities.text_document.as_ref();
        let workspace = params.capabilities.workspace.as_ref();
        let hover_formats = text.and_then(|text| text.hover.as_ref()?.content_format.as_ref());
        let refresh = workspace.and_then(|it| it.code_lens.as_ref()?.refresh_support);
        let edits = workspace.and_then(|it| it.workspace_edit.as_ref());
        let window = params.capabilities.window.as_ref();
        Self {
            markdown: hover_formats.is_some_and(|kinds| kinds.contains(&MarkupKind::Markdown)),
            lens_refresh: refresh == Some(true),
            apply_edit: workspace.and_then(|it| it.apply_edit) == Some(true),
            versioned_edits: edits.is_none_or(|edits| {
                edits.document_changes == Some(true) || edits.resource_operations.is_some()
            }),
            progress: window.and_then(|window| window.work_done_progress) == Some(true),
            configuration: workspace.and_then(|it| it.configuration) == Some(true),
        }
    }
}

#[cfg(test)]
mod tests;
