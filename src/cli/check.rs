//! `twicetold check`: the gate for CI and commit hooks.

use std::collections::HashMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::ValueHint;

use super::args::Survey;
use super::project::Project;
use super::{Error, Outcome, terminal};
use crate::clones::{Corpus, Discovery, File};
use crate::drift::{self, LeftBehind};
use crate::report::baseline::Baseline;
use crate::report::{self, Check, count, github, json, sarif, text};
use crate::workspace::git::GitError;
use crate::workspace::{Base, History, Loaded, is_same_file};

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Args {
    /// Fail on edits made since this git revision that left copies behind
    #[arg(long, value_name = "REF")]
    since: Option<String>,
    /// As --since HEAD, but on what would be committed, not on the working tree
    #[arg(long, conflicts_with = "since")]
    staged: bool,
    /// Fail only on duplication that is not in FILE
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    baseline: Option<PathBuf>,
    /// Accept today's duplication, and write it to the baseline
    #[arg(long, requires = "baseline")]
    update_baseline: bool,
    #[command(flatten)]
    survey: Survey<Format>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Sarif,
    Github,
}

pub fn run(args: &Args) -> Result<Outcome, Error> {
    let project = Project::open(&args.survey.common, &args.survey.discovery)?;
    let baseline = args.read_baseline()?;
    let history = args.open_history(&project)?;
    let staged = (history.as_ref()).and_then(|history| history.staged_documents(&project.settings));
    let mut loaded = match staged {
        Some(staged) => project.vet(staged.map_err(Error::message)?)?,
        None => project.load()?,
    };
    if let Some(path) = &args.baseline {
        // It quotes every repeated passage, and its name may be that of a document.
        (loaded.files).retain(|file| {
            file.path.file_name() != path.file_name() || !is_same_file(&file.path, path)
        });
    }
    let corpus = project.index(&loaded);

    let mut findings = Discovery::default();
    if args.baseline.is_some() || args.since.is_none() && !args.staged {
        findings = Project::discover(&corpus)?;
    }
    if let Some(path) = args.baseline.as_ref().filter(|_| args.update_baseline) {
        let groups = std::mem::take(&mut findings.groups);
        save(&Baseline::of(&groups, corpus.rules()), path)
            .map_err(|error| Error::cannot("write", path, &error))?;
        let accepted = count(groups.len(), "group", "groups");
        terminal::note(&format!("Accepted {accepted} in {}.", path.display()));
    } else if let Some(baseline) = baseline {
        findings.groups = baseline.new_among(&findings.groups, corpus.rules());
    }
    project.narrow(&mut findings);
    let left_behind = match history {
        Some(history) => left_behind(&history, &project, &corpus, &mut loaded)?,
        None => Vec::new(),
    };

    let base = &project.working_folder;
    let check = Check {
        new: &findings.groups,
        left_behind: &left_behind,
        skips: &report::skips(&loaded.skipped, &findings.shortfalls, base),
        reading: corpus.rules().reading(),
        base,
    };
    terminal::emit(
        args.survey.common.output.as_deref(),
        |out, colour| match args.survey.format {
            Format::Text => text::write_check(&check, project.layout(colour), out),
            Format::Json => json::write_check(&check, out),
            Format::Sarif => sarif::write_check(&check, out),
            Format::Github => github::write_check(&check, out),
        },
    )?;
    if !check.new.is_empty() && matches!(args.survey.format, Format::Text) {
        terminal::note(match args.baseline {
            Some(_) => "To accept these repeats, run again with --update-baseline.",
            None => "To fail only on new repeats, run once with --baseline FILE --update-baseline.",
        });
    }
    Ok(Outcome::success_if(check.is_clean()))
}

impl Args {
    /// A baseline that is about to be replaced is read too, so that no other file is overwritten.
    fn read_baseline(&self) -> Result<Option<Baseline>, Error> {
        let Some(path) = &self.baseline else {
            return Ok(None);
        };
        let name = path.display();
        match fs::read(path) {
            Ok(bytes) => Baseline::parse(bytes).map(Some).map_err(|error| {
                Error::Message(format!("cannot use the baseline {name}: {error}"))
            }),
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                Err(Error::cannot("read", path, &error))
            }
            Err(_) if self.update_baseline => Ok(None),
            Err(_) => Err(Error::Message(format!(
                "the baseline {name} does not exist; create it with --update-baseline"
            ))),
        }
    }

    fn open_history(&self, project: &Project) -> Result<Option<History>, Error> {
        if self.staged {
            return History::staged(&project.roots)
                .map(Some)
                .map_err(Error::message);
        }
        let since = |revision| History::since(revision, &project.roots);
        match self.since.as_deref().map(since).transpose() {
            // A commit hook must let the first commit through.
            Err(error @ GitError::NoCommit) => {
                terminal::warn(&error.to_string());
                Ok(None)
            }
            history => history.map_err(Error::message),
        }
    }
}

fn left_behind(
    history: &History,
    project: &Project,
    corpus: &Corpus,
    loaded: &mut Loaded,
) -> Result<Vec<LeftBehind>, Error> {
    let settings = &project.settings;
    let base = (history.base(&loaded.files, |_| settings)).map_err(Error::message)?;
    loaded.skipped.extend_from_slice(base.skipped());
    let changed = base.versions(&changes(&base, &loaded.files));
    let is_in_focus = |left: &LeftBehind| {
        let copies = left.copies.iter().map(|copy| &copy.occurrence.place);
        copies
            .chain([&left.edited])
            .any(|place| project.is_in_focus(&place.file.path))
    };
    let mut found = drift::left_behind(&changed, corpus, &())?;
    found.retain(|left| !settings.accepted.contains(&left.key()) && is_in_focus(left));
    Ok(found)
}

/// The files that are not as `base` has them, and the paths of those that are gone.
fn changes<'a>(base: &'a Base, files: &'a [Arc<File>]) -> Vec<(&'a Path, Option<&'a Arc<File>>)> {
    let mut changes: HashMap<_, _> = base.paths().map(|path| (path, None)).collect();
    for file in files {
        match base.file(&file.path) {
            Some(earlier) if Arc::ptr_eq(earlier, file) => changes.remove(file.path.as_path()),
            _ => changes.insert(&file.path, Some(file)),
        };
    }
    changes.into_iter().collect()
}

/// Replaces the file in one step, so that a failure leaves the old one whole.
fn save(baseline: &Baseline, path: &Path) -> io::Result<()> {
    let path = dunce::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let mut bytes = Vec::new();
    baseline.write(&mut bytes)?;
    // A temporary file is private by default, and this one is to be shared.
    let create = |path: &Path| fs::File::create_new(path);
    let mut file = tempfile::Builder::new().make_in(path.parent().unwrap_or(&path), create)?;
    if let Ok(old) = fs::metadata(&path) {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(&bytes)?;
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}
