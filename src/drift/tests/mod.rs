mod doubt;
mod finding;
mod formats;
mod keys;
mod meant;
mod other_work;
mod shared;
mod versions;

use std::sync::Arc;

use super::*;
use crate::clones::testing::{Scribe, file};
use crate::clones::{File, Rules};
use crate::rewrite::{self, Refusal, apply};

pub const TEXT: &str = "If the vault does not answer within 30 seconds, the client closes the \
connection and tries again. After five failed attempts it stops and writes the reason to the log.";
pub const OTHER: &str = "Snapshots are kept for twelve months on two separate disks, which an operator \
swaps every Friday before leaving for a long weekend by the sea.";

pub const LIST: &str = "- Stop the running server first\n- Wait for 30 seconds or more\n\
- Copy the whole data folder\n- Start the server again right away\n- Read the log for any errors";

/// The findings when `a.md` goes from `old` to `new`, beside some other files.
pub fn find(old: &str, new: &str, others: &[(&str, &str)]) -> Vec<LeftBehind> {
    let current = file("a.md", new);
    let mut files: Vec<_> = others.iter().map(|(path, text)| file(path, text)).collect();
    files.push(current.clone());
    let base = file("a.md", old);
    drift_of(base, current, &corpus(files)).edits
}

/// For a change of one file, and of no code.
fn drift_of(base: Arc<File>, current: Arc<File>, corpus: &Corpus) -> Drift {
    let changed = [Versions::new(base, current)];
    left_behind(&changed, Code::Unchanged, None, corpus, &()).unwrap()
}

pub fn corpus(files: Vec<Arc<File>>) -> Corpus {
    let rules = Rules {
        similarity: 80,
        min_words: 20,
        code: false,
        ignore: Vec::new(),
    };
    Corpus::new(files, rules)
}

/// Whether the copy surely needs the edit.
pub fn is_behind(old: &str, new: &str, copy: &str) -> bool {
    (find(old, new, &[("b.md", copy)]).iter()).any(|it| it.doubt.is_none())
}

/// The copy at `path` with the edit carried over.
#[track_caller]
pub fn carry(old: &str, new: &str, path: &str, copy: &str) -> Result<String, Refusal> {
    let found = find(old, new, &[(path, copy)]);
    assert_eq!(found.len(), 1, "{new}");
    assert_eq!(found[0].copies.len(), 1, "{new}");
    let carried = apply(copy, &rewrite::carry(&found[0], &found[0].copies[0])?);
    assert!(find(old, new, &[(path, &carried)]).is_empty(), "{carried}");
    Ok(carried)
}

#[track_caller]
pub fn with(from: &str, to: &str) -> String {
    assert!(TEXT.contains(from));
    TEXT.replacen(from, to, 1)
}
