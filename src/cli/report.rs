//! `twicetold report`: all groups of repeated passages.

use super::flags::Survey;
use super::project::Project;
use super::terminal::{self, Progress};
use super::{Error, Outcome, stale};
use crate::report::{Context, html, json, sarif, text};

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Args {
    /// Read the git history too, and put the stale copies first
    #[arg(long)]
    history: bool,
    #[command(flatten)]
    survey: Survey<Format>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Html,
    Sarif,
}

pub fn run(
    Args {
        history,
        survey: args,
    }: &Args,
) -> Result<Outcome, Error> {
    let project = Project::open(&args.common, &args.discovery)?;
    let mut host = project.host(project.load()?);
    let stale = history.then(|| {
        let histories = stale::histories(host.snapshot(), None)?;
        stale::find(host.snapshot(), histories, &project)
    });
    let stale = stale.transpose()?;
    let mut report = host.snapshot().report(&Progress::new("Comparing"))?;
    (report.findings.limits).extend(stale.iter().flat_map(|it| it.findings.limits.clone()));
    report.stale = stale;
    let notes = host.snapshot().notes();
    project.narrow(&mut report.findings);
    if args.format != Format::Sarif {
        let top = project
            .context(false)
            .top
            .filter(|_| args.format == Format::Text);
        host.snapshot()
            .mark_extractable(&mut report.findings.list, top);
    }
    // The index is no longer needed, and writing takes memory of its own.
    drop(host);
    let write = match args.format {
        Format::Text => text::write_report,
        Format::Html => html::write_report,
        Format::Json => json::write_report,
        Format::Sarif => sarif::write_report,
    };
    terminal::emit(args.common.output.as_deref(), |out, colour| {
        write(
            &report,
            Context {
                notes: &notes,
                ..project.context(colour)
            },
            out,
        )
    })?;
    if args.format == Format::Sarif {
        project.warn_of(&notes);
    }
    let stale = report.stale.iter().flat_map(|it| &it.findings.list);
    if args.format == Format::Sarif
        && let Some(limit) = sarif::limit(stale.chain(&report.findings.list))
    {
        terminal::note(&limit);
    }
    // The process is about to end, which frees the documents faster than dropping them would.
    std::mem::forget(report);
    Ok(Outcome::Success)
}
