//! What can go wrong with git, each with its cure.

use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
pub enum GitError {
    #[error("cannot run git: {0}; install git and put it on the PATH")]
    NoGit(String),
    #[error("{} is not in a git repository; run `git init` and commit, or use --baseline", .0.display())]
    NoRepository(PathBuf),
    #[error("{} is not in a git repository, so there is no history to read; `twicetold report` needs none", .0.display())]
    NoHistory(PathBuf),
    #[error("the repository has no commit yet; make one to compare with")]
    NoCommit,
    #[error("git knows no revision `{0}`; check the name, or get it with `git fetch`")]
    UnknownRevision(String),
    #[error(
        "this shallow clone lacks the history back to `{0}`; run `git fetch --unshallow`, or check \
         out with `fetch-depth: 0`"
    )]
    Shallow(String),
    #[error("cannot fetch the files that this partial clone lacks: {0}; clone without `--filter`")]
    CannotFetch(String),
    #[error("git failed: {0}")]
    Failed(String),
}
