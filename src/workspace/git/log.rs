//! The commits that changed some paths, with the blobs before and after.

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::PathBuf;

use rayon::prelude::*;

use super::command::output;
use super::error::GitError;
use super::repository::{Repository, path_from, read};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Commit {
    pub id: String,
    /// When it was authored, in seconds, and as `2024-11-21` in its author's time zone.
    pub time: i64,
    pub date: String,
    pub subject: String,
}

/// A regular file that differs from every parent of a commit.
#[derive(Clone, Debug)]
pub struct BlobChange {
    /// Absolute.
    pub path: PathBuf,
    /// One for each parent. `None` where there is no such file.
    pub before: Vec<Option<String>>,
    pub after: Option<String>,
}

impl Repository {
    /// The commits up to `heads` that led to what `paths` hold there, each before its parents, and
    /// with its changes to those paths.
    pub fn log(
        &self,
        heads: &[&str],
        paths: &[PathBuf],
    ) -> Result<Vec<(Commit, Vec<BlobChange>)>, GitError> {
        let format = "--format=%x00%H%x00%at%x00%as%x00%s%x00";
        let mut git = self.git(&[
            "rev-list",
            "--date-order",
            "--encoding=UTF-8",
            format,
            "--stdin",
        ])?;
        let heads = heads.join("\n") + "\n";
        let listing = output(git.args(self.pathspec(paths)), heads.as_bytes())?;
        let listing = String::from_utf8_lossy(&listing);
        let fields: Vec<_> = listing.split('\0').collect();
        let commit = |[_header, id, time, date, subject]: &[&str; 5]| Commit {
            id: (*id).to_owned(),
            time: time.parse().unwrap_or_default(),
            date: (*date).to_owned(),
            subject: (*subject).to_owned(),
        };
        let commits: Vec<_> = fields.as_chunks().0.iter().map(commit).collect();
        let ids: Vec<_> = commits.iter().map(|commit| commit.id.as_str()).collect();
        let changes = self.changes(&ids, paths)?;
        Ok(commits.into_iter().zip(changes).collect())
    }

    /// What each of `commits` changed under `paths`, or anywhere if there are none.
    pub fn changes(
        &self,
        commits: &[&str],
        paths: &[PathBuf],
    ) -> Result<Vec<Vec<BlobChange>>, GitError> {
        let of_some = |commits: &[&str]| {
            let mut git = self.git(&["diff-tree", "--stdin", "-r", "-c", "--raw", "-z"])?;
            git.args(["--root", "--always", "--no-renames", "--no-abbrev"]);
            let listing = output(
                git.args(self.pathspec(paths)),
                (commits.join("\n") + "\n").as_bytes(),
            )?;
            let changes = self.parse_changes(&listing);
            (changes.len() == commits.len())
                .then_some(changes)
                .ok_or_else(|| GitError::Failed("it did not list every commit".to_owned()))
        };
        let share = commits
            .len()
            .div_ceil(rayon::current_num_threads())
            .max(256);
        let parts: Vec<_> = commits
            .par_chunks(share)
            .map(of_some)
            .collect::<Result<_, _>>()?;
        Ok(parts.into_iter().flatten().collect())
    }

    /// The ids of the commits that `head` has and `commit` lacks.
    pub fn commits_after(&self, commit: &str, head: &str) -> Result<HashSet<String>, GitError> {
        let ids = self.lines(&["rev-list", head, &format!("^{commit}"), "--"])?;
        Ok(ids.into_iter().collect())
    }

    /// The commits whose parents a shallow clone lacks.
    pub fn shallow_commits(&self) -> HashSet<String> {
        let listing = read(&self.common_folder.join("shallow")).unwrap_or_default();
        (String::from_utf8_lossy(&listing).lines().map(str::to_owned)).collect()
    }

    fn pathspec(&self, paths: &[PathBuf]) -> Vec<OsString> {
        let names = paths.iter().flat_map(|path| path.strip_prefix(&self.top));
        let literal = |name| {
            [":(literal)./".as_ref(), name]
                .into_iter()
                .collect::<OsString>()
        };
        let names = names.map(|name| literal(name.as_os_str()));
        ["--".into()].into_iter().chain(names).collect()
    }

    /// A commit's id is followed by its changes. Each has a colon for each parent, all modes, all
    /// ids and a status, and then a path.
    fn parse_changes(&self, listing: &[u8]) -> Vec<Vec<BlobChange>> {
        let mut commits: Vec<Vec<BlobChange>> = Vec::new();
        let mut records = listing.split(|&byte| byte == 0).filter(|it| !it.is_empty());
        while let Some(record) = records.next() {
            if record[0] != b':' {
                commits.push(Vec::new());
                continue;
            }
            let (header, name) = (String::from_utf8_lossy(record), records.next());
            let fields: Vec<_> = header.trim_start_matches(':').split(' ').collect();
            let (modes, ids) = fields.split_at(fields.len() / 2);
            // Other modes are those of links, submodules and absent files.
            let blob =
                |(mode, id): (&&str, &&str)| mode.starts_with("100").then(|| (*id).to_owned());
            let mut before: Vec<_> = modes.iter().zip(ids).map(blob).collect();
            let (after, path) = (before.pop().flatten(), path_from(name.unwrap_or_default()));
            if let Some(changes) = commits.last_mut() {
                changes.push(BlobChange {
                    path: self.top.join(path),
                    before,
                    after,
                });
            }
        }
        commits
    }
}
