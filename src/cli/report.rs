//! `twicetold report`: all groups of repeated passages.

use super::args::Survey;
use super::project::Project;
use super::{Error, Outcome, terminal};
use crate::report::{html, json, sarif, text};

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
    Html,
    Sarif,
}

pub fn run(args: &Survey<Format>) -> Result<Outcome, Error> {
    let project = Project::open(&args.common, &args.discovery)?;
    let loaded = project.load()?;
    let mut findings = Project::discover(&project.index(&loaded))?;
    project.narrow(&mut findings);
    let report = project.report(&findings, &loaded);
    terminal::emit(args.common.output.as_deref(), |out, colour| {
        match args.format {
            Format::Text => text::write_report(&report, project.layout(colour), out),
            Format::Html => html::write_report(&report, out),
            Format::Json => json::write_report(&report, out),
            Format::Sarif => sarif::write_report(&report, out),
        }
    })?;
    // The process is about to end, which frees the documents faster than dropping them would.
    std::mem::forget((findings, loaded));
    Ok(Outcome::Success)
}
