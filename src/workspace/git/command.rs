//! The one place where git is started. SECURITY.md states what this guarantees.
//!
//! Callers keep to commands that only list or print what is stored: `rev-parse`, `merge-base`,
//! `rev-list`, `diff-tree --raw`, `ls-tree`, `ls-files --stage`, `cat-file`, `check-attr`, `config` and
//! `remote get-url`. Those that compare or check out files would run the filters and diff drivers
//! that a repository names.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, thread};

use super::error::GitError;
use super::repository::Repository;
use crate::workspace::describe;

/// These outrank the repository's settings.
const SETTINGS: [&str; 5] = [
    "safe.bareRepository=explicit",
    // Before git 2.36, `false` would be the name of a command.
    "core.fsmonitor=",
    "core.hooksPath=/dev/null",
    "gc.auto=0",
    "maintenance.auto=false",
];

/// A hook gets these for its own repository, which need not be the one that we ask about.
const LOCATIONS: [&str; 9] = [
    "GIT_ALTERNATE_OBJECT_DIRECTORIES",
    "GIT_COMMON_DIR",
    "GIT_CONFIG",
    "GIT_DIR",
    "GIT_GRAFT_FILE",
    "GIT_INDEX_FILE",
    "GIT_OBJECT_DIRECTORY",
    "GIT_SHALLOW_FILE",
    "GIT_WORK_TREE",
];

impl Repository {
    /// A git command in this repository. It cannot fetch.
    pub(super) fn git(&self, args: &[&str]) -> Result<Command, GitError> {
        let mut git = program(&self.top)?;
        if self.is_named {
            git.env("GIT_DIR", &self.git_folder);
            // A hook on a server finds the pushed objects through these.
            let kept = |name| Some((name, env::var_os(name)?));
            git.envs(kept("GIT_OBJECT_DIRECTORY"));
            git.envs(kept("GIT_ALTERNATE_OBJECT_DIRECTORIES"));
        } else {
            // Git checks who owns a repository only if it finds `.git` by itself.
            git.envs((self.top.parent()).map(|above| ("GIT_CEILING_DIRECTORIES", above)));
        }
        git.env("GIT_WORK_TREE", &self.top);
        git.env("GIT_INDEX_FILE", &self.index_file);
        // This stops a release of git that does not know `GIT_NO_LAZY_FETCH`.
        git.env("GIT_ALLOW_PROTOCOL", "");
        git.args(args);
        Ok(git)
    }

    pub(super) fn run(&self, args: &[&str]) -> Result<Vec<u8>, GitError> {
        output(&mut self.git(args)?, &[])
    }

    pub(super) fn lines(&self, args: &[&str]) -> Result<Vec<String>, GitError> {
        let output = self.run(args)?;
        Ok((String::from_utf8_lossy(&output).lines().map(str::to_owned)).collect())
    }
}

/// Git, set to run in `folder`, and told of no repository yet.
pub fn program(folder: &Path) -> Result<Command, GitError> {
    // A relative entry would find programs among the repository's files.
    let path = env::var_os("PATH").unwrap_or_default();
    let folders: Vec<_> = (env::split_paths(&path).filter(|entry| entry.is_absolute())).collect();
    let name = format!("git{}", env::consts::EXE_SUFFIX);
    let program = (folders.iter().map(|folder| folder.join(&name)))
        .find(|path| is_executable(path))
        .ok_or_else(|| GitError::NoGit("not found".to_owned()))?;
    let mut git = Command::new(program);
    git.current_dir(folder).arg("--no-pager");
    git.args(SETTINGS.iter().flat_map(|setting| ["-c", setting]));
    for name in LOCATIONS {
        git.env_remove(name);
    }
    git.env("PATH", env::join_paths(folders).unwrap_or_default());
    git.env("GIT_NO_LAZY_FETCH", "1");
    // Nobody waits for a single answer, and a write for each commit would cost a wake-up.
    git.env("GIT_FLUSH", "0");
    git.env("GIT_OPTIONAL_LOCKS", "0").env("LC_ALL", "C");
    Ok(git)
}

pub fn output(git: &mut Command, input: &[u8]) -> Result<Vec<u8>, GitError> {
    converse(git, input, |answers| {
        let mut bytes = Vec::new();
        answers.read_to_end(&mut bytes).map(|_| bytes)
    })
}

/// Runs `git` on `input`, while `read` takes in what it prints.
pub fn converse<T>(
    git: &mut Command,
    input: &[u8],
    read: impl FnOnce(&mut (dyn BufRead + Send)) -> io::Result<T>,
) -> Result<T, GitError> {
    let git = git.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child =
        (git.stderr(Stdio::piped()).spawn()).map_err(|error| GitError::NoGit(describe(&error)))?;
    let mut requests = child.stdin.take().expect("stdin is piped");
    let answers = child.stdout.take().expect("stdout is piped");
    let mut errors = child.stderr.take().expect("stderr is piped");
    let mut message = Vec::new();
    // Each pipe has a thread, as git stops when any of them is full. The exit code tells of failure.
    let result = thread::scope(|scope| {
        scope.spawn(move || requests.write_all(input));
        scope.spawn(|| errors.read_to_end(&mut message));
        read(&mut BufReader::with_capacity(1 << 16, answers))
    });
    let failed = |error| GitError::Failed(describe(&error));
    let status = child.wait().map_err(failed)?;
    if status.success() {
        return result.map_err(failed);
    }
    // The message may quote the repository's settings, and goes to a terminal.
    let message = String::from_utf8_lossy(&message).replace(char::is_control, " ");
    let words: Vec<_> = message.split_whitespace().collect();
    Err(GitError::Failed(if words.is_empty() {
        status.to_string()
    } else {
        words.join(" ")
    }))
}

fn is_executable(path: &Path) -> bool {
    #[cfg(unix)]
    return std::fs::metadata(path).is_ok_and(|file| {
        file.is_file() && std::os::unix::fs::MetadataExt::mode(&file) & 0o111 != 0
    });
    #[cfg(not(unix))]
    return path.is_file();
}
