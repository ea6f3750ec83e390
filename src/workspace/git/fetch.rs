//! Fetches the objects that a partial clone lacks.
//!
//! Many settings name a command for a fetch to run, and git gains more. So the fetch runs in an empty
//! repository that shares only the object store, and is given only the settings known to be safe.

use std::path::Path;
use std::{env, fs, io};

use super::command::{output, program};
use super::error::GitError;
use super::repository::Repository;
use crate::workspace::describe;

/// For any other scheme, git runs a helper program that the address names.
const SCHEMES: [&str; 5] = ["file", "git", "http", "https", "ssh"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fetching {
    Never,
    AsNeeded,
}

impl Repository {
    pub(super) fn fetch<'a>(&self, ids: impl Iterator<Item = &'a str>) -> Result<(), GitError> {
        let is_on = |value: String| !["", "0", "false", "no", "off"].contains(&value.as_str());
        if env::var("GIT_NO_LAZY_FETCH").is_ok_and(is_on) {
            return Err(GitError::CannotFetch("GIT_NO_LAZY_FETCH is set".to_owned()));
        }
        let requests: String = ids.flat_map(|id| [id, "\n"]).collect();
        let listing = self.run(&["config", "--list", "--show-scope", "-z"])?;
        let listing = String::from_utf8_lossy(&listing);
        let fields: Vec<_> = listing.split('\0').collect();
        let (mut remotes, mut headers) = (Vec::new(), Vec::new());
        for &[scope, setting] in fields.as_chunks().0 {
            let (key, value) = setting.split_once('\n').unwrap_or((setting, "true"));
            let remote = key.strip_prefix("remote.");
            if let Some(name) = remote.and_then(|rest| rest.strip_suffix(".promisor")) {
                remotes.extend(is_on(value.to_owned()).then_some(name));
            } else if key == "extensions.partialclone" {
                remotes.push(value);
            } else if matches!(scope, "local" | "worktree")
                && key.starts_with("http.")
                && key.ends_with(".extraheader")
            {
                // CI services keep their token here.
                headers.push((key, value));
            }
        }
        let mut problem = "it names no remote to fetch them from".to_owned();
        for remote in remotes {
            match self.fetch_from(remote, &headers, &requests) {
                Err(GitError::Failed(message)) => problem = message,
                outcome => return outcome,
            }
        }
        Err(GitError::CannotFetch(problem))
    }

    fn fetch_from(
        &self,
        remote: &str,
        headers: &[(&str, &str)],
        requests: &str,
    ) -> Result<(), GitError> {
        let url = self.lines(&["remote", "get-url", "--", remote])?.concat();
        if names_helper(&url) {
            let problem = "the address of its remote names a helper program";
            return Err(GitError::Failed(problem.to_owned()));
        }
        let failed = |error| GitError::Failed(describe(&error));
        let scratch = tempfile::tempdir().map_err(failed)?;
        create_empty(scratch.path(), self.id_length()).map_err(failed)?;

        let mut git = program(&self.top)?;
        git.env("GIT_DIR", scratch.path());
        git.env("GIT_OBJECT_DIRECTORY", self.common_folder.join("objects"));
        let settings = [
            ("remote.twicetold.url", url.as_str()),
            ("remote.twicetold.promisor", "true"),
            ("fetch.negotiationAlgorithm", "noop"),
            ("fetch.writeCommitGraph", "false"),
        ];
        // Other users can read a command's arguments, and these may hold a token.
        let count = env::var("GIT_CONFIG_COUNT").ok();
        let mut count: usize = count.and_then(|count| count.parse().ok()).unwrap_or(0);
        for (key, value) in settings.iter().chain(headers) {
            git.env(format!("GIT_CONFIG_KEY_{count}"), key);
            git.env(format!("GIT_CONFIG_VALUE_{count}"), value);
            count += 1;
        }
        git.env("GIT_CONFIG_COUNT", count.to_string());
        git.args(["fetch", "--quiet", "--no-tags", "--no-auto-gc"]);
        git.args(["--recurse-submodules=no", "--filter=blob:none"]);
        output(git.args(["--stdin", "twicetold"]), requests.as_bytes()).map(drop)
    }
}

/// Whether `url` starts with `HELPER::`, or with a scheme that git does not have built in.
fn names_helper(url: &str) -> bool {
    let is_in_scheme = |c: char| c.is_ascii_alphanumeric() || "+-.".contains(c);
    let (scheme, rest) = url.split_at(url.find(|c| !is_in_scheme(c)).unwrap_or(0));
    rest.starts_with("::") || rest.starts_with("://") && !SCHEMES.contains(&scheme)
}

fn create_empty(folder: &Path, id_length: usize) -> io::Result<()> {
    let format = if id_length == 32 { "sha256" } else { "sha1" };
    // It has no refs, so every object would look like garbage. `preciousObjects` forbids deleting any.
    let config = format!(
        "[core]\nrepositoryFormatVersion = 1\nbare = true\n\
         [extensions]\npreciousObjects = true\nobjectFormat = {format}\n"
    );
    fs::create_dir(folder.join("refs"))?;
    fs::write(folder.join("HEAD"), "ref: refs/heads/main\n")?;
    fs::write(folder.join("config"), config)
}
