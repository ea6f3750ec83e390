//! `twicetold.report` and `twicetold.groups`. One discovery at a time runs on a snapshot, and serves
//! all the requests that were waiting for it.

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use super::{copies, navigate, scratch};
use crate::clones::{Corpus, File, Group, Monitor};
use crate::lsp::atlas::Atlas;
use crate::lsp::event::{Event, Reply};
use crate::lsp::peer::Peer;
use crate::lsp::progress::Progress;
use crate::lsp::protocol::{GroupsArguments, ReportArguments, ReportFormat};
use crate::lsp::server::Server;
use crate::lsp::uri;
use crate::report::{self, Report};
use crate::text::Format;
use crate::workspace::Skipped;

const DEFAULT_GROUPS: usize = 500;
const COPIES_PER_GROUP: usize = 200;
const SKIPS_LISTED: usize = 20;

#[derive(Default)]
pub struct Queue {
    waiting: Vec<Order>,
    running: Option<Progress>,
}

struct Order {
    wish: Wish,
    reply: Reply<Value>,
}

enum Wish {
    Groups {
        limit: usize,
    },
    Json,
    File {
        path: PathBuf,
        format: ReportFormat,
        open: bool,
    },
}

struct Job {
    orders: Vec<Order>,
    corpus: Corpus,
    skipped: Vec<Skipped>,
    limit: Option<String>,
    atlas: Atlas,
    peer: Peer,
    progress: Progress,
}

impl Queue {
    pub fn progress(&self) -> Option<&Progress> {
        self.running.as_ref()
    }

    pub fn finished(&mut self) {
        self.running.take().inspect(Progress::end);
    }
}

pub fn groups(server: &mut Server, arguments: &GroupsArguments, reply: Reply<Value>) {
    let limit = arguments.limit.unwrap_or(DEFAULT_GROUPS);
    let wish = Wish::Groups { limit };
    server.reports.waiting.push(Order { wish, reply });
}

pub fn report(server: &mut Server, arguments: ReportArguments, reply: Reply<Value>) {
    match wish(server, arguments) {
        Ok(wish) => {
            server.index.complete();
            server.index.scan().flush = true;
            server.reports.waiting.push(Order { wish, reply });
        }
        Err(reason) => reply.send(Err(reason)),
    }
}

/// Starts on the waiting requests, unless a discovery is running. The server must be in sync.
pub fn start(server: &mut Server) {
    server
        .reports
        .waiting
        .retain(|order| !order.reply.is_cancelled());
    if server.reports.running.is_some() || server.reports.waiting.is_empty() {
        return;
    }
    let job = Job {
        orders: std::mem::take(&mut server.reports.waiting),
        corpus: server.index.corpus().clone(),
        skipped: server.index.skipped.clone(),
        limit: server.index.limit(),
        atlas: server.atlas.clone(),
        peer: server.peer.clone(),
        progress: server.progress("Finding repeated passages"),
    };
    // A tree asks for the groups after every edit, which should not flash a progress bar.
    if (job.orders.iter()).any(|order| !matches!(order.wish, Wish::Groups { .. })) {
        job.progress.show();
    }
    server.reports.running = Some(job.progress.clone());
    let events = server.events.clone();
    thread::spawn(move || {
        // In the shared pool, the highlights of the next keystroke would queue behind this job.
        let _ = panic::catch_unwind(AssertUnwindSafe(|| {
            match rayon::ThreadPoolBuilder::new().build() {
                Ok(pool) => pool.install(|| job.run()),
                Err(_) => job.run(),
            }
        }));
        events.send(Event::Reported);
    });
}

fn wish(server: &mut Server, arguments: ReportArguments) -> Result<Wish, String> {
    let ReportArguments {
        format,
        output,
        open,
    } = arguments;
    let format = format.unwrap_or(ReportFormat::Json);
    let uri = output
        .as_deref()
        .and_then(|output| Url::parse(output.to_str()?).ok());
    let output = (uri
        .filter(|uri| uri.scheme() == "file")
        .as_ref()
        .map(uri::to_path))
    .or(output);
    let path = match (output, server.atlas.folders().next()) {
        (Some(output), Some(folder)) => folder.join(output),
        (Some(output), None) => std::path::absolute(output).map_err(|error| error.to_string())?,
        (None, _) if format == ReportFormat::Json && !open => return Ok(Wish::Json),
        (None, _) => server.scratch.path(match format {
            ReportFormat::Json => "report.json",
            ReportFormat::Text => "report.txt",
            ReportFormat::Html => "report.html",
            ReportFormat::Sarif => "report.sarif",
        })?,
    };
    // An earlier report in the workspace is read as a document of its own format.
    let is_document = |file: &Arc<File>| {
        !matches!(
            (file.document.format(), format),
            (Format::Html, ReportFormat::Html) | (Format::Plain, ReportFormat::Text)
        )
    };
    if server.index.corpus().file(&path).is_some_and(is_document) {
        return Err(format!("The report would overwrite {}.", path.display()));
    }
    Ok(Wish::File { path, format, open })
}

impl Job {
    fn run(mut self) {
        let findings = self.corpus.discover(&self);
        let orders = std::mem::take(&mut self.orders);
        let Ok(findings) = findings else {
            return orders.into_iter().for_each(|order| order.reply.cancel());
        };
        let report = Report {
            findings: &findings,
            files: &self.corpus.files(),
            skipped: &self.skipped,
            reading: self.corpus.rules().reading(),
            base: self.atlas.folders().next().unwrap_or(Path::new("")),
        };
        for Order { wish, reply } in orders {
            if !reply.is_cancelled() {
                reply.send(self.grant(wish, &report));
            }
        }
    }

    fn grant(&self, wish: Wish, report: &Report) -> Result<Value, String> {
        match wish {
            Wish::Groups { limit } => Ok(self.groups(report, limit)),
            Wish::Json => {
                let mut bytes = Vec::new();
                write(report, ReportFormat::Json, &mut bytes).map_err(|error| error.to_string())?;
                serde_json::from_slice(&bytes).map_err(|error| error.to_string())
            }
            Wish::File { path, format, open } => {
                let file = scratch::write(&path, |out| write(report, format, out))?;
                if open {
                    navigate::show(
                        &self.peer,
                        file.uri.clone(),
                        None,
                        format == ReportFormat::Html,
                    );
                }
                Ok(json!(file))
            }
        }
    }

    fn groups(&self, report: &Report, limit: usize) -> Value {
        let describe = |group: &Group| {
            let first = &group.copies[0].place;
            let copies: Vec<_> = (group.copies.iter().take(COPIES_PER_GROUP))
                .map(|copy| copies::describe(&self.atlas, first, copy, report.reading))
                .collect();
            json!({ "id": group.id(), "copies": copies, "total": group.copies.len() })
        };
        let (findings, skips) = (report.findings, report.skips());
        let listed = skips.iter().take(SKIPS_LISTED);
        let mut limits: Vec<_> =
            (listed.map(|skip| format!("{}: {}.", skip.path, skip.reason))).collect();
        if skips.len() > SKIPS_LISTED {
            let rest = report::count(skips.len() - SKIPS_LISTED, "more file", "more files");
            limits.push(format!(
                "The report names {rest} that were not read in full."
            ));
        }
        limits.extend(self.limit.clone());
        json!({
            "files": report.files.len(),
            "words": findings.words,
            "repeatedWords": findings.repeated_words,
            "total": findings.groups.len(),
            "groups": findings.groups.iter().take(limit).map(describe).collect::<Vec<_>>(),
            "limits": limits,
        })
    }
}

impl Monitor for Job {
    fn advance(&self, done: usize, total: usize) {
        self.progress.advance(done, total);
    }

    fn is_cancelled(&self) -> bool {
        self.progress.is_cancelled() || self.orders.iter().all(|order| order.reply.is_cancelled())
    }
}

fn write(report: &Report, format: ReportFormat, out: &mut dyn Write) -> io::Result<()> {
    match format {
        ReportFormat::Json => report::json::write_report(report, out),
        ReportFormat::Text => report::text::write_report(report, Default::default(), out),
        ReportFormat::Html => report::html::write_report(report, out),
        ReportFormat::Sarif => report::sarif::write_report(report, out),
    }
}
