//! Reads the whole history of the documents, for the edits that past commits made.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::plan::{Plan, Step};
use crate::clones::{File, Monitor};
use crate::drift::is_record;
use crate::drift::past::{Blame, FileChange, Past};
use crate::text;
use crate::workspace::git::{Blob, Commit, Fetching, GitError, Repository, real_path};
use crate::workspace::{Settings, Skipped};

/// What to read of a history.
#[derive(Clone, Copy)]
pub struct Reach<'a> {
    /// Only the commits after this revision count.
    pub since: Option<&'a str>,
    pub fetching: Fetching,
}

#[derive(Default)]
pub struct Histories {
    pub repositories: Vec<RepositoryHistory>,
    /// What could not be seen. A folder's path means the history of all that is in it.
    pub gaps: Vec<Skipped>,
}

pub struct RepositoryHistory {
    repository: Repository,
    pub past: Past,
    /// By age. `None` for what is not committed yet, and for commits that are out of reach.
    pub commits: Vec<Option<Arc<Commit>>>,
}

impl Histories {
    /// Of each repository that holds some of `files`, which are in order of path. If `monitor` cancels,
    /// the result is of no use.
    pub fn read<'s>(
        files: &[Arc<File>],
        reach: Reach,
        settings: impl Fn(&Path) -> &'s Settings,
        monitor: &dyn Monitor,
    ) -> Result<Self, GitError> {
        let (mut homes, mut by_repository) = (HashMap::new(), BTreeMap::<_, Vec<_>>::new());
        // Records change with every release, and neither leave copies behind nor are left.
        for file in files
            .iter()
            .filter(|file| file.path.is_absolute() && !is_record(file))
        {
            let real = real_path(&file.path);
            let folder = real.parent().unwrap_or(&real).to_owned();
            let home = homes
                .entry(folder)
                .or_insert_with_key(|it| Repository::holding(it));
            (by_repository.entry(home.clone()).or_default()).push((real, Arc::clone(file)));
        }
        let mut all = Self::default();
        let outside = by_repository.remove(&None).unwrap_or_default();
        if let Some((real, _)) = outside.first().filter(|_| by_repository.is_empty()) {
            return Err(GitError::NoHistory(
                real.parent().unwrap_or(real).to_owned(),
            ));
        }
        let reason = "it is in no git repository, so it has no history to read";
        (all.gaps).extend(
            outside
                .iter()
                .map(|(_, file)| Skipped::new(&file.path, reason)),
        );
        for (repository, files) in by_repository {
            if let Some(repository) = repository {
                all.read_repository(&repository, files, reach, &settings, monitor)?;
            }
        }
        Ok(all)
    }

    /// How many commits count.
    pub fn commit_count(&self) -> usize {
        (self
            .repositories
            .iter()
            .flat_map(|it| &it.commits)
            .flatten())
        .count()
    }

    /// The id of the commit that `revision` names, in the first repository that knows it.
    pub fn resolve(&self, revision: &str) -> Result<String, GitError> {
        (self.repositories.iter())
            .find_map(|it| it.repository.resolve(revision))
            .ok_or_else(|| GitError::UnknownRevision(revision.to_owned()))
    }

    fn read_repository<'s>(
        &mut self,
        repository: &Repository,
        files: Vec<(PathBuf, Arc<File>)>,
        reach: Reach,
        settings: &impl Fn(&Path) -> &'s Settings,
        monitor: &dyn Monitor,
    ) -> Result<(), GitError> {
        let Some(head) = repository.parents()?.into_iter().next() else {
            let reason = "the repository has no commit yet, so it has no history to read";
            self.gaps.push(Skipped::new(&repository.top, reason));
            return Ok(());
        };
        let since = reach.since.map(|revision| repository.fork_points(revision));
        let recent = (since.transpose()?.and_then(|it| it.into_iter().next()))
            .map(|commit| repository.commits_after(&commit, &head))
            .transpose()?;
        let counts = |commit: &Commit| recent.as_ref().is_none_or(|it| it.contains(&commit.id));
        let is_document = |path: &Path| {
            let settings = settings(path);
            settings.known_format(path).is_some() && !settings.excludes(path, false)
        };
        let plan = Plan::new(repository, &head, &files, reach.fetching, is_document)?;

        let shallow = repository.shallow_commits();
        let mut commits = plan.steps.iter().flat_map(|step| &step.commit);
        if let Some(cut) = commits.find(|it| shallow.contains(&it.id) && counts(it)) {
            let reason = format!(
                "this shallow clone lacks the commits up to {}; run `git fetch --unshallow`, or \
                 check out with `fetch-depth: 0`",
                cut.date
            );
            self.gaps.push(Skipped::new(&repository.top, reason));
        }

        let limit = settings(&repository.top).max_file_bytes();
        let mut blame = Blame::new(files.into_iter().map(|(_, file)| file).collect());
        let mut unread = HashSet::new();
        let wanted = plan.blobs();
        let missing = repository.obtain(&wanted, &head, reach.fetching);
        repository.stream_blobs(&wanted, &missing, limit, |next_blob| {
            for (done, step) in plan.steps.iter().enumerate() {
                if monitor.is_cancelled() {
                    break;
                }
                monitor.advance(done, plan.steps.len());
                let changes = read_step(step, next_blob, &mut blame, &mut unread)?;
                let (time, has_edits) = (step.commit.as_ref()).map_or((i64::MAX, false), |it| {
                    (it.time, !step.is_merge && counts(it))
                });
                blame.step_back(changes, time, has_edits);
            }
            Ok(())
        })?;
        let reason =
            "this clone lacks some of its earlier versions, so older commits were not read";
        (self.gaps).extend(unread.into_iter().map(|path| Skipped::new(path, reason)));
        let commits = plan
            .steps
            .iter()
            .map(|step| step.commit.clone().filter(counts).map(Arc::new));
        self.repositories.push(RepositoryHistory {
            repository: repository.clone(),
            past: blame.finish(),
            commits: commits.collect(),
        });
        Ok(())
    }
}

/// Adds to `unread` the paths of the files whose earlier version is missing.
fn read_step<'a>(
    step: &'a Step,
    next_blob: &mut dyn FnMut() -> std::io::Result<Blob>,
    blame: &mut Blame,
    unread: &mut HashSet<&'a Path>,
) -> std::io::Result<Vec<FileChange>> {
    let mut changes = Vec::new();
    for file in &step.files {
        let (mut before, mut is_missing) = (Vec::new(), false);
        for (version, _) in &file.before {
            match next_blob()? {
                // What was no text then, or too large, was no copy of anything.
                Blob::Bytes(bytes) => before.extend(text::decode(bytes).map(|it| (*version, it))),
                Blob::TooLarge => {}
                Blob::Missing => is_missing = true,
            }
        }
        if is_missing {
            unread.insert(&file.path);
            file.after.into_iter().for_each(|id| blame.abandon(id));
        }
        let after = file.after;
        changes.push(FileChange { after, before });
    }
    Ok(changes)
}
