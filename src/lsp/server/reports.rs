//! `twicetold.report`, `groups` and `overview`. One discovery at a time runs on a snapshot, and serves
//! all the requests that were waiting for it.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use super::{Server, background, scratch};
use crate::analysis::{Monitor, Report, Snapshot};
use crate::lsp::client::Client;
use crate::lsp::config::Config;
use crate::lsp::event::{Event, Reply};
use crate::lsp::features::{overview, report};
use crate::lsp::handshake::Capabilities;
use crate::lsp::progress::Progress;
use crate::lsp::protocol::{GroupsArguments, OverviewArguments, ReportArguments, ReportFormat};
use crate::lsp::uri;
use crate::lsp::uri_map::UriMap;
use crate::lsp::view::View;
use crate::text::Format;

const DEFAULT_GROUPS: usize = 500;

#[derive(Default)]
pub struct Reports {
    waiting: Vec<ReportRequest>,
    running: Option<Progress>,
    /// The last discovery and its revision. A side bar asks again at each change of file or filter.
    last: (u64, Arc<OnceLock<Report>>),
}

struct ReportRequest {
    output: Output,
    reply: Reply<Value>,
}

enum Output {
    Groups {
        most: usize,
    },
    Overview(OverviewArguments),
    Json,
    File {
        path: PathBuf,
        format: ReportFormat,
        open: bool,
    },
}

impl Reports {
    pub fn progress(&self) -> Option<&Progress> {
        self.running.as_ref()
    }

    pub fn finished(&mut self) {
        self.running.take().inspect(Progress::end);
    }
}

impl ReportRequest {
    /// True for a whole report, and false for what a tree of groups asks for.
    fn is_for_a_person(&self) -> bool {
        matches!(self.output, Output::Json | Output::File { .. })
    }
}

impl Server {
    pub(super) fn request_groups(&mut self, arguments: &GroupsArguments, reply: Reply<Value>) {
        let most = arguments.limit.unwrap_or(DEFAULT_GROUPS);
        let output = Output::Groups { most };
        self.reports.waiting.push(ReportRequest { output, reply });
    }

    pub(super) fn request_overview(&mut self, arguments: OverviewArguments, reply: Reply<Value>) {
        let output = Output::Overview(arguments);
        self.reports.waiting.push(ReportRequest { output, reply });
    }

    pub(super) fn request_report(&mut self, arguments: ReportArguments, reply: Reply<Value>) {
        match self.output_for(arguments) {
            Ok(output) => {
                self.scanner.resume();
                self.scanner.request().flush = true;
                self.reports.waiting.push(ReportRequest { output, reply });
            }
            Err(reason) => reply.send(Err(reason)),
        }
    }

    /// Starts on the waiting requests, unless a discovery is running.
    pub(super) fn start_report(&mut self) {
        let (reports, session) = (&mut self.reports, &mut self.session);
        reports.waiting.retain(|it| !it.reply.is_cancelled());
        if reports.running.is_some() || reports.waiting.is_empty() {
            return;
        }
        let watcher = session.capabilities.progress.then(|| self.client.clone());
        let snapshot = session.host.snapshot().clone();
        let is_overview = |it: &ReportRequest| matches!(it.output, Output::Overview(_));
        if reports.last.0 != snapshot.revision() {
            reports.last = (snapshot.revision(), Arc::default());
        }
        let job = Job {
            report: match reports.waiting.iter().all(is_overview) {
                true => Arc::clone(&reports.last.1),
                false => Arc::default(),
            },
            requests: std::mem::take(&mut reports.waiting),
            snapshot,
            config: session.config.clone(),
            limit: self.scanner.limit(),
            uris: session.uris.clone(),
            client: self.client.clone(),
            capabilities: session.capabilities,
            progress: Progress::new(watcher, "Finding repeated passages"),
        };
        // A tree asks for the groups after every edit, which should not flash a progress bar.
        if job.requests.iter().any(ReportRequest::is_for_a_person) {
            job.progress.show();
        }
        reports.running = Some(job.progress.clone());
        background::spawn(&self.events, None, || job.run(), |_| Event::Reported);
    }

    fn output_for(&mut self, arguments: ReportArguments) -> Result<Output, String> {
        let (format, open) = (
            arguments.format.unwrap_or(ReportFormat::Json),
            arguments.open,
        );
        let uri = (arguments.output.as_deref()).and_then(|it| Url::parse(it.to_str()?).ok());
        let uri = uri.filter(|uri| uri.scheme() == "file");
        let output = uri.as_ref().map(uri::to_path).or(arguments.output);
        let path = match (output, self.session.uris.folders().next()) {
            (Some(output), Some(folder)) => folder.join(output),
            (Some(output), None) => std::path::absolute(output).map_err(|it| it.to_string())?,
            (None, _) if format == ReportFormat::Json && !open => return Ok(Output::Json),
            (None, _) => self.scratch.path(match format {
                ReportFormat::Json => "report.json",
                ReportFormat::Text => "report.txt",
                ReportFormat::Html => "report.html",
                ReportFormat::Sarif => "report.sarif",
            })?,
        };
        // An earlier report in the workspace is read as a document of its own format.
        let own_format = match format {
            ReportFormat::Html => Some(Format::Html),
            ReportFormat::Text => Some(Format::Plain),
            ReportFormat::Json | ReportFormat::Sarif => None,
        };
        let there = self.session.host.snapshot().file(&path);
        if there.is_some_and(|file| Some(file.document.format()) != own_format) {
            return Err(format!("The report would overwrite {}.", path.display()));
        }
        Ok(Output::File { path, format, open })
    }
}

struct Job {
    requests: Vec<ReportRequest>,
    snapshot: Snapshot,
    /// Empty unless the discovery was made before.
    report: Arc<OnceLock<Report>>,
    config: Config,
    limit: Option<&'static str>,
    uris: UriMap,
    client: Client,
    capabilities: Capabilities,
    progress: Progress,
}

impl Job {
    fn run(mut self) {
        if self.report.get().is_none()
            && let Ok(mut report) = self.snapshot.report(&self)
        {
            if self.requests.iter().any(ReportRequest::is_for_a_person) {
                self.snapshot
                    .mark_extractable(&mut report.findings.list, None);
            }
            self.report.get_or_init(|| report);
        }
        for ReportRequest { output, reply } in std::mem::take(&mut self.requests) {
            match self.report.get() {
                Some(report) if !reply.is_cancelled() => reply.send(self.answer(output, report)),
                _ => reply.cancel(),
            }
        }
    }

    fn answer(&self, output: Output, found: &Report) -> Result<Value, String> {
        match output {
            Output::Groups { most } => Ok(report::groups(&self.uris, found, most, self.limit)),
            Output::Overview(arguments) => {
                let view = View {
                    snapshot: &self.snapshot,
                    uris: &self.uris,
                    config: &self.config,
                    capabilities: self.capabilities,
                    is_ready: true,
                    monitor: &(),
                };
                let most = arguments.limit.unwrap_or(DEFAULT_GROUPS);
                Ok(overview::overview(
                    view, found, &arguments, most, self.limit,
                ))
            }
            Output::Json => {
                let mut bytes = Vec::new();
                report::write(&self.uris, found, ReportFormat::Json, &mut bytes)
                    .map_err(|error| error.to_string())?;
                serde_json::from_slice(&bytes).map_err(|error| error.to_string())
            }
            Output::File { path, format, open } => {
                let file =
                    scratch::write(&path, |out| report::write(&self.uris, found, format, out))?;
                if open {
                    let (uri, is_page) = (file.uri.clone(), format == ReportFormat::Html);
                    (self.client).show_document(self.capabilities, uri, None, is_page);
                }
                Ok(json!(file))
            }
        }
    }
}

impl Monitor for Job {
    fn advance(&self, done: usize, total: usize) {
        self.progress.advance(done, total);
    }

    fn is_cancelled(&self) -> bool {
        self.progress.is_cancelled() || self.requests.iter().all(|it| it.reply.is_cancelled())
    }
}
