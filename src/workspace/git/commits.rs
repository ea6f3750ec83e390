//! Chooses the commits to compare with.

use super::error::GitError;
use super::repository::Repository;

impl Repository {
    /// The parents that the next commit will have: HEAD, and then those being merged into it.
    pub fn parents(&self) -> Result<Vec<String>, GitError> {
        let Some(head) = self.resolve("HEAD") else {
            // This fails too if git refuses the whole repository, and says why.
            return self.is_shallow().map(|_| Vec::new());
        };
        Ok([vec![head], self.merge_heads()].concat())
    }

    /// The commits where the history of the next commit parts from that of `revision`. What a branch
    /// gained after that point would otherwise look like edits made here, in reverse.
    ///
    /// There are several during a merge, and where two branches were each merged into the other.
    pub fn fork_points(&self, revision: &str) -> Result<Vec<String>, GitError> {
        let parents = self.parents()?;
        let is_shallow = self.is_shallow()?;
        let Some(commit) = self.resolve(revision) else {
            return Err(match (is_shallow, revision) {
                (true, _) => GitError::Shallow(revision.to_owned()),
                (false, "HEAD") => GitError::NoCommit,
                (false, _) => GitError::UnknownRevision(revision.to_owned()),
            });
        };
        if parents.first() == Some(&commit) {
            return Ok(parents);
        }
        let mut args = vec!["merge-base", "--all", &commit];
        args.extend(parents.iter().map(String::as_str));
        match self.lines(&args) {
            Err(_) if is_shallow => Err(GitError::Shallow(revision.to_owned())),
            found => Ok(found.unwrap_or_else(|_| vec![commit])),
        }
    }

    /// The id of the commit that `revision` names.
    pub fn resolve(&self, revision: &str) -> Option<String> {
        // No branch or tag starts with a dash, and git would take it for an option.
        if revision.starts_with(['-', '^']) {
            return None;
        }
        let commit = format!("{revision}^{{commit}}");
        (self
            .lines(&["rev-parse", "--verify", "--quiet", &commit])
            .ok()?)
        .pop()
    }

    fn is_shallow(&self) -> Result<bool, GitError> {
        Ok(self.lines(&["rev-parse", "--is-shallow-repository"])? == ["true"])
    }
}
