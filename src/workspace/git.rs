//! Earlier versions of files, from the `git` program.

use std::collections::{BTreeMap, HashSet};
use std::ffi::OsStr;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::describe;
use crate::text;

#[derive(Debug, thiserror::Error)]
pub enum GitError {
    #[error("cannot run git: {0}; install git and put it on the PATH")]
    NoGit(String),
    #[error("{} is not in a git repository; run `git init` and commit, or use --baseline", .0.display())]
    NoRepository(PathBuf),
    #[error("the repository has no commit yet; make one to compare with")]
    NoCommit,
    #[error("git knows no revision `{0}`; check the name, or get it with `git fetch`")]
    UnknownRevision(String),
    #[error(
        "this shallow clone lacks the history back to `{0}`; run `git fetch --unshallow`, or check \
         out with `fetch-depth: 0`"
    )]
    Shallow(String),
    #[error("git failed: {0}")]
    Failed(String),
}

/// The text of the file at `path` in the last commit. `None` if there is no such thing, for any reason.
pub fn text_at_head(path: &Path) -> Option<String> {
    let path = dunce::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let mut object = std::ffi::OsString::from("HEAD:./");
    object.push(path.file_name()?);
    let mut git = command(path.parent()?);
    // An editor opens files unasked, and fetching a missing object runs what the remote names.
    git.env("GIT_NO_LAZY_FETCH", "1")
        .env("GIT_ALLOW_PROTOCOL", "");
    let bytes = output(git.args(["cat-file", "blob"]).arg(object)).ok()?;
    text::decode(bytes).ok()
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Repository {
    /// The top of the working tree, with no links in it.
    pub top: PathBuf,
}

/// How the working tree differs from a commit. Paths are absolute.
#[derive(Debug, Default)]
pub struct Changes {
    /// The commit's files that were changed or removed, with the ids of their old contents.
    pub touched: BTreeMap<PathBuf, String>,
    /// All files of the commit.
    pub known: HashSet<PathBuf>,
}

impl Repository {
    pub fn holding(path: &Path) -> Result<Self, GitError> {
        let folder = path.parent().filter(|_| !path.is_dir()).unwrap_or(path);
        match run(folder, ["rev-parse", "--show-toplevel"]) {
            Ok(output) => {
                let top = path_from(output.strip_suffix(b"\n").unwrap_or(&output));
                Ok(Self {
                    top: dunce::canonicalize(&top).unwrap_or(top),
                })
            }
            Err(GitError::Failed(message)) if message.contains("not a git repository") => {
                Err(GitError::NoRepository(folder.to_owned()))
            }
            Err(error) => Err(error),
        }
    }

    /// The commit where the history of HEAD parts from that of `revision`. What a branch gained
    /// after that point would otherwise look like edits made here, in reverse.
    pub fn fork_point(&self, revision: &str) -> Result<String, GitError> {
        let is_shallow = self.line(["rev-parse", "--is-shallow-repository"])? == "true";
        let resolve = |name: &str| {
            // No branch or tag starts with a dash, and git would take it for an option.
            let commit = format!("{name}^{{commit}}");
            (!name.starts_with(['-', '^'])).then(|| {
                self.line(["rev-parse", "--verify", "--quiet", &commit])
                    .ok()
            })?
        };
        let Some(commit) = resolve(revision) else {
            return Err(match (is_shallow, revision) {
                (true, _) => GitError::Shallow(revision.to_owned()),
                (false, "HEAD") => GitError::NoCommit,
                (false, _) => GitError::UnknownRevision(revision.to_owned()),
            });
        };
        match self.line(["merge-base", &commit, "HEAD"]) {
            Err(_) if is_shallow => Err(GitError::Shallow(revision.to_owned())),
            found => Ok(found.unwrap_or(commit)),
        }
    }

    pub fn changes_since(&self, commit: &str) -> Result<Changes, GitError> {
        let mut changes = Changes::default();
        let diff = run(
            &self.top,
            [
                "diff-index",
                "-z",
                "--name-only",
                "--no-renames",
                commit,
                "--",
            ],
        )?;
        let touched: HashSet<_> = diff.split(|&byte| byte == 0).collect();
        for record in run(&self.top, ["ls-tree", "-r", "-z", commit])?.split(|&byte| byte == 0) {
            let Some(tab) = memchr::memchr(b'\t', record) else {
                continue;
            };
            let (header, name) = (String::from_utf8_lossy(&record[..tab]), &record[tab + 1..]);
            let path = self.top.join(path_from(name));
            // Other modes are links and submodules.
            if header.starts_with("100") && touched.contains(name) {
                let id = header.rsplit(' ').next().unwrap_or_default();
                changes.touched.insert(path.clone(), id.to_owned());
            }
            changes.known.insert(path);
        }
        Ok(changes)
    }

    /// The contents with these ids, in order. Those over `limit` bytes are `None`.
    pub fn contents(&self, ids: &[&str], limit: u64) -> Result<Vec<Option<Vec<u8>>>, GitError> {
        let mut child = (command(&self.top).args(["cat-file", "--batch"]))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .map_err(|error| GitError::NoGit(describe(&error)))?;
        let mut requests = child.stdin.take().expect("stdin is piped");
        let mut answers = BufReader::new(child.stdout.take().expect("stdout is piped"));
        // Git answers each request before it reads the next, so neither pipe can fill up.
        let fetch = |id: &&str| {
            let mut header = String::new();
            requests.write_all(format!("{id}\n").as_bytes())?;
            answers.read_line(&mut header)?;
            let size: u64 = (header
                .split_whitespace()
                .nth(2)
                .and_then(|size| size.parse().ok()))
            .ok_or_else(|| io::Error::other(format!("object {id} is missing")))?;
            let mut bytes = Vec::new();
            let wanted = if size <= limit { size } else { 0 };
            answers.by_ref().take(wanted).read_to_end(&mut bytes)?;
            io::copy(
                &mut answers.by_ref().take(size - wanted + 1),
                &mut io::sink(),
            )?;
            Ok((size <= limit).then_some(bytes))
        };
        let contents: io::Result<_> = ids.iter().map(fetch).collect();
        drop((requests, answers));
        (child.wait().and(contents)).map_err(|error| GitError::Failed(describe(&error)))
    }

    fn line<const N: usize>(&self, args: [&str; N]) -> Result<String, GitError> {
        Ok(String::from_utf8_lossy(&run(&self.top, args)?)
            .trim()
            .to_owned())
    }
}

fn command(folder: &Path) -> Command {
    let mut command = Command::new("git");
    // In a hook these name the repository from its top, and would mislead git in a subfolder.
    command.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE");
    // Committed files can pass for a bare repository, whose settings would then name commands.
    command.args(["-c", "safe.bareRepository=explicit"]);
    command.args(["-c", "core.fsmonitor=", "-c", "core.hooksPath=/dev/null"]);
    command.env("LC_ALL", "C").arg("-C").arg(folder);
    command
}

fn run<A: AsRef<OsStr>, const N: usize>(folder: &Path, args: [A; N]) -> Result<Vec<u8>, GitError> {
    output(command(folder).args(args))
}

fn output(git: &mut Command) -> Result<Vec<u8>, GitError> {
    let output = git
        .output()
        .map_err(|error| GitError::NoGit(describe(&error)))?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    let message = String::from_utf8_lossy(&output.stderr);
    Err(GitError::Failed(
        message.split_whitespace().collect::<Vec<_>>().join(" "),
    ))
}

fn path_from(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(bytes).into_owned().into();
}
