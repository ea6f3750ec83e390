//! `twicetold check`: the gate for CI and commit hooks.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use clap::{ArgGroup, ValueHint};

use super::flags::{GateFormat, Survey};
use super::project::Project;
use super::terminal::{self, Progress};
use super::{Error, Outcome, fix};
use crate::analysis::wording::{and_more, count};
use crate::analysis::{Baseline, Finding, Findings, Host, IfChanged, Snapshot};
use crate::report::{Context, github, json, sarif, text};
use crate::workspace::git::GitError;
use crate::workspace::{self, History, Loaded, is_same_file};

#[derive(Debug, clap::Args)]
#[group(skip)]
#[command(group = ArgGroup::new("edits"))]
pub struct Args {
    /// Fail on edits made since this git revision that left copies behind
    #[arg(long, value_name = "REF", group = "edits")]
    since: Option<String>,
    /// As --since HEAD, but on what would be committed, not on the working tree
    #[arg(long, group = "edits")]
    staged: bool,
    /// Fail on doubtful findings too, and with --fix carry them over
    #[arg(long, requires = "edits")]
    strict: bool,
    /// Fail only on corrections of spelling, grammar and links, and list other edits as doubtful
    #[arg(long, requires = "edits", conflicts_with = "strict")]
    lenient: bool,
    /// Carry each edit to the copies that it left behind
    #[arg(long, requires = "edits")]
    fix: bool,
    /// With --fix, print a diff and write nothing
    #[arg(long, requires = "fix", conflicts_with_all = ["baseline", "format"])]
    dry_run: bool,
    /// Fail only on duplication that is not in FILE
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    baseline: Option<PathBuf>,
    /// Accept today's duplication, and write it to the baseline
    #[arg(long, requires = "baseline")]
    update_baseline: bool,
    #[command(flatten)]
    survey: Survey<GateFormat>,
}

pub fn run(args: &Args) -> Result<Outcome, Error> {
    let project = Project::open(&args.survey.common, &args.survey.discovery)?;
    let baseline = args.read_baseline()?;
    let history = args.open_history(&project)?;
    let mut host = project.host(args.load(&project, history.as_ref())?);

    let (mut findings, mut doubtful) = Default::default();
    if let Some(history) = &history {
        set_base(&mut host, history, &project).map_err(Error::message)?;
        (findings, doubtful) = args.left_behind(host.snapshot(), &project)?;
    }
    let if_changed = if args.staged {
        IfChanged::Follow
    } else {
        IfChanged::Refuse
    };
    if args.dry_run {
        fix::preview(&findings, if_changed, &project)?;
        return Ok(Outcome::success_if(findings.list.is_empty()));
    }
    if args.fix {
        let fixed = fix::write(&findings, if_changed, &project);
        // The index stays as it is, so what would be committed still lacks the edits.
        if !args.staged {
            host.update_files(fixed.files, Vec::new());
            (findings, doubtful) = args.left_behind(host.snapshot(), &project)?;
        } else if !fixed.files.is_empty() {
            terminal::note("Nothing was staged: look the changes over, then `git add` them.");
        }
    }
    if args.baseline.is_some() || !args.checks_edits() {
        findings.append(args.new_repeats(&mut host, baseline, &project)?);
    }
    if !args.checks_edits() && matches!(args.survey.format, GateFormat::Sarif | GateFormat::Github)
    {
        guess_base(&mut host, &project);
    }
    args.write(&findings, &doubtful, host.snapshot(), &project)?;
    Ok(Outcome::success_if(findings.list.is_empty()))
}

impl Args {
    fn checks_edits(&self) -> bool {
        self.since.is_some() || self.staged
    }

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
        let history = match &self.since {
            Some(revision) => History::since(revision, &project.roots),
            None if self.staged => History::staged(&project.roots),
            None => return Ok(None),
        };
        match history {
            // A commit hook must let the first commit through.
            Err(error @ GitError::NoCommit) => {
                terminal::warn(&error.to_string());
                Ok(None)
            }
            history => history.map(Some).map_err(Error::message),
        }
    }

    fn load(&self, project: &Project, history: Option<&History>) -> Result<Loaded, Error> {
        let staged = history.and_then(|history| history.staged_documents(&project.settings));
        let mut loaded = match staged {
            Some(staged) => project.without_output(staged.map_err(Error::message)?)?,
            None => project.load()?,
        };
        if let Some(path) = &self.baseline {
            // It quotes every repeated passage, and its name may be that of a document.
            (loaded.files).retain(|file| {
                file.path.file_name() != path.file_name() || !is_same_file(&file.path, path)
            });
        }
        Ok(loaded)
    }

    /// The edits that fail the check, and the doubtful ones that do not.
    fn left_behind(
        &self,
        snapshot: &Snapshot,
        project: &Project,
    ) -> Result<(Findings, Vec<Finding>), Error> {
        let mut findings = snapshot.left_behind(&())?;
        project.narrow(&mut findings);
        if self.lenient {
            findings.doubt_facts();
        }
        let doubtful = match self.strict {
            true => Vec::new(),
            false => findings.take_doubtful(),
        };
        Ok((findings, doubtful))
    }

    fn new_repeats(
        &self,
        host: &mut Host,
        baseline: Option<Baseline>,
        project: &Project,
    ) -> Result<Findings, Error> {
        let in_force = baseline.as_ref().filter(|_| !self.update_baseline);
        let files = host.snapshot().files();
        let unknown =
            in_force.map_or_else(Vec::new, |it| it.unknown_files(&files, &project.settings));
        if let Some(first) = unknown.first() {
            terminal::note(&format!(
                "The baseline is from a release that could not read {}{}. Run --update-baseline to \
                 check such files for repeats too.",
                project.context(false).name(first),
                and_more(unknown.len() - 1),
            ));
        }
        host.update_files(Vec::new(), unknown);
        let snapshot = host.snapshot();
        let mut findings = snapshot.report(&Progress::new("Comparing"))?.findings;
        if let Some(path) = self.baseline.as_ref().filter(|_| self.update_baseline) {
            let groups = std::mem::take(&mut findings.list);
            save(&Baseline::of(&groups, snapshot.rules()), path)
                .map_err(|error| Error::cannot("write", path, &error))?;
            let accepted = count(groups.len(), "group", "groups");
            terminal::note(&format!("Accepted {accepted} in {}.", path.display()));
        } else if let Some(baseline) = baseline {
            findings.list = baseline.new_among(&findings.list, snapshot.rules());
        }
        project.narrow(&mut findings);
        Ok(findings)
    }

    fn write(
        &self,
        findings: &Findings,
        doubtful: &[Finding],
        snapshot: &Snapshot,
        project: &Project,
    ) -> Result<(), Error> {
        let (format, notes) = (self.survey.format, snapshot.notes());
        if format == GateFormat::Sarif {
            project.warn_of(&notes);
        }
        terminal::emit(self.survey.common.output.as_deref(), |out, colour| {
            let context = Context {
                notes: &notes,
                ..project.context(colour)
            };
            match format {
                GateFormat::Text => text::write_check(findings, doubtful, context, out),
                GateFormat::Json => json::write_check(findings, doubtful, context, out),
                GateFormat::Sarif => {
                    sarif::write_check(findings, &snapshot.changed_lines(), context, out)
                }
                GateFormat::Github => {
                    let changed = snapshot.changed_lines();
                    github::write_check(findings, &changed, context, out)?;
                    github::write_notices(doubtful, &changed, context, out)
                }
            }
        })?;
        if let Some(limit) = sarif::limit(&findings.list).filter(|_| format == GateFormat::Sarif) {
            terminal::note(&limit);
        }
        if format != GateFormat::Text {
            return Ok(());
        }
        if !self.fix && findings.list.iter().any(|it| it.is_left_behind()) {
            terminal::note("To carry the edits over, run again with --fix.");
        }
        if !doubtful.is_empty() {
            terminal::note("To carry the doubtful edits over, run again with --strict --fix.");
        }
        if findings.list.iter().any(|it| it.is_repeat()) {
            terminal::note(match self.baseline {
                Some(_) => "To accept these repeats, run again with --update-baseline.",
                None => {
                    "To fail only on new repeats, run once with --baseline FILE --update-baseline."
                }
            });
        }
        Ok(())
    }
}

fn set_base(host: &mut Host, history: &History, project: &Project) -> Result<(), GitError> {
    let base = history.base(&host.saved_files(), |_| &project.settings)?;
    host.set_base(Some(base));
    Ok(())
}

/// Finds the lines that a pull request changed, or else those that are not committed. They only
/// decide where findings are shown, so a failure ends nothing.
fn guess_base(host: &mut Host, project: &Project) {
    let target = env::var("GITHUB_BASE_REF").ok().filter(|it| !it.is_empty());
    let revision = (target.as_ref()).map_or("HEAD".to_owned(), |branch| format!("origin/{branch}"));
    let found = History::since(&revision, &project.roots)
        .and_then(|history| set_base(host, &history.without_code(), project));
    if let (Err(error), Some(_)) = (found, target) {
        terminal::warn(&format!("cannot put the changed lines first: {error}"));
    }
}

fn save(baseline: &Baseline, path: &Path) -> io::Result<()> {
    let mut bytes = Vec::new();
    baseline.write(&mut bytes)?;
    workspace::replace_file(path, &bytes)
}
