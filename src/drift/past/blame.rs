//! Follows today's tokens back through the commits, from the newest to the oldest.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::edits::{Past, Undo};
use super::moves::{self, Added, Source};
use super::today::Today;
use super::tokens::Tokens;
use super::version::{GONE, Version};
use crate::clones::File;
use crate::drift::pairing::pair_up;

/// An edit is still in force while this percentage of it is as its commit left it.
const UNTOUCHED_PERCENT: usize = 80;
/// More tokens than this are new text, and no edit of a passage.
const LONGEST_EDIT: usize = 300;

/// Names one text at one path. Today's files have the ids from 0 on, in their order.
pub type VersionId = usize;

/// What a commit did to one file.
pub struct FileChange {
    /// `None` if it deleted the file.
    pub after: Option<VersionId>,
    /// The file in each parent that has it.
    pub before: Vec<(VersionId, String)>,
}

pub struct Blame {
    today: Today,
    /// The versions whose commit has not been reached yet. Each branch has its own.
    versions: HashMap<VersionId, Version>,
    /// When each commit so far was made, in seconds.
    times: Vec<i64>,
    /// By age of the commit, and by file.
    undos: BTreeMap<(u32, usize), Vec<Undo>>,
}

impl Blame {
    /// `files` are in order of path.
    pub fn new(files: Vec<Arc<File>>) -> Self {
        let today = Today::new(files);
        let version = |file: usize| Version {
            source: today.files[file].document.source().to_owned(),
            tokens: today.tokens[file].clone(),
            origins: today.range(file).map(|token| token as u32).collect(),
        };
        Self {
            versions: (0..today.files.len()).map(|it| (it, version(it))).collect(),
            today,
            times: Vec::new(),
            undos: BTreeMap::new(),
        }
    }

    /// Steps back over one commit, which must come after all of its children. Its age is the number
    /// of calls before. Only if it `has_edits` can it leave copies behind: a merge has none of its own.
    pub fn step_back(&mut self, changes: Vec<FileChange>, time: i64, has_edits: bool) {
        let age = self.times.len() as u32;
        self.times.push(time);
        let take = |change: FileChange| {
            let after = change.after.and_then(|id| self.versions.remove(&id));
            (after, change.before)
        };
        let files = pair_renames(changes.into_iter().map(take).collect());

        let (mut ids, mut sources, mut added) = (Vec::new(), Vec::new(), Vec::new());
        // The origins of the tokens that every parent lacks.
        let mut new: HashSet<u32> = HashSet::default();
        let (afters, befores): (Vec<_>, Vec<_>) = files.into_iter().unzip();
        for (after, before) in afters.iter().zip(befores) {
            let mut lacking: Vec<Vec<Range<usize>>> = Vec::new();
            for (id, source) in before {
                let (source, added) = earlier(after.as_ref(), source);
                ids.push(id);
                sources.push(source);
                lacking.push(added);
            }
            let Some(after) = after else { continue };
            for run in common_runs(lacking, after.origins.len()) {
                new.extend(after.origins[run.clone()].iter().filter(|&&it| it != GONE));
                added.push(Added {
                    hashes: &after.tokens.hashes[run.clone()],
                    origins: &after.origins[run],
                });
            }
        }
        for origin in moves::follow(&added, &mut sources) {
            new.remove(&origin);
        }
        for token in new {
            let known = &mut self.today.ages[token as usize];
            *known = age.min(*known);
        }
        for (id, source) in ids.into_iter().zip(sources) {
            if has_edits {
                self.note_edits(&source, age);
            }
            self.keep(id, source.version);
        }
    }

    /// Gives up on a version whose past cannot be read. Its tokens count as older than any commit.
    pub fn abandon(&mut self, id: VersionId) {
        self.versions.remove(&id);
    }

    pub fn finish(self) -> Past {
        Past::new(self.today, self.times, self.undos)
    }

    /// An edit is a gap between two tokens that are still there, which the commit gave its present text.
    fn note_edits(&mut self, Source { version, removed }: &Source, age: u32) {
        let origins = &version.origins;
        let is_left = |token: &usize| origins[*token] != GONE;
        let is_mostly = |part: usize, all: usize| 100 * part >= UNTOUCHED_PERCENT * all;
        for run in removed {
            let left = (run.start.saturating_sub(LONGEST_EDIT)..run.start).rfind(is_left);
            let right = (run.end..origins.len().min(run.end + LONGEST_EDIT)).find(is_left);
            let Some((left, right)) = left.zip(right) else {
                continue;
            };
            let [from, to] = [left, right].map(|token| origins[token] as usize);
            let (old, new) = (left + 1..right, from + 1..to);
            if from >= to
                || !(1..=LONGEST_EDIT).contains(&old.len().max(new.len()))
                || self.today.file_of(from) != self.today.file_of(to)
            {
                continue;
            }
            let came = self.today.ages[new.clone()].iter().filter(|&&it| it == age);
            if is_mostly(run.len(), old.len()) && is_mostly(came.count(), new.len()) {
                let text = version.tokens.between(&version.source, left, right);
                let undo = Undo {
                    span: self.today.between(from, to),
                    text: version.source[text].to_owned(),
                    may_have_copy: self.today.still_has(&version.tokens.hashes, origins, old),
                };
                let key = (age, self.today.file_of(from));
                self.undos.entry(key).or_default().push(undo);
            }
        }
    }

    /// Where branches fork, each brings the tokens that came down to today through it.
    fn keep(&mut self, id: VersionId, mut version: Version) {
        if let Some(other) = self.versions.remove(&id) {
            let pairs = version.origins.iter_mut().zip(other.origins);
            pairs.for_each(|(ours, theirs)| *ours = theirs.min(*ours));
        }
        self.versions.insert(id, version);
    }
}

type Pair = (Option<Version>, Vec<(VersionId, String)>);

/// Joins each file that was added to the deleted one with most of its words, if there is one.
fn pair_renames(mut files: Vec<Pair>) -> Vec<Pair> {
    let indices = |test: fn(&Pair) -> bool| -> Vec<_> {
        (0..files.len()).filter(|&it| test(&files[it])).collect()
    };
    let deleted = indices(|(after, before)| after.is_none() && before.len() == 1);
    let added = indices(|(after, before)| after.is_some() && before.is_empty());
    if deleted.is_empty() || added.is_empty() {
        return files;
    }
    let old: Vec<_> = (deleted.iter().map(|&it| Tokens::of(&files[it].1[0].1))).collect();
    let old: Vec<_> = old.iter().map(|tokens| &tokens.hashes[..]).collect();
    let new: Vec<_> = (added.iter().flat_map(|&it| &files[it].0))
        .map(|version| &version.tokens.hashes[..])
        .collect();
    for (old, new) in pair_up(&old, &new) {
        files[added[new]].1 = std::mem::take(&mut files[deleted[old]].1);
    }
    files
}

/// The version with `source` that became `after`, and the runs of tokens in `after` that it lacks.
fn earlier(after: Option<&Version>, source: String) -> (Source, Vec<Range<usize>>) {
    let (version, (removed, added)) = match after {
        Some(after) => {
            let (version, hunks) = after.earlier(source);
            (
                version,
                hunks.into_iter().map(|it| (it.old, it.new)).unzip(),
            )
        }
        None => {
            let version = Version::new(source);
            let all = 0..version.origins.len();
            (version, (vec![all], Vec::new()))
        }
    };
    (Source { version, removed }, added)
}

/// The runs among `length` tokens that are in each of `lists`.
fn common_runs(lists: Vec<Vec<Range<usize>>>, length: usize) -> Vec<Range<usize>> {
    let all = 0..length;
    lists.into_iter().fold(vec![all], |ours, theirs| {
        let shared = ours
            .iter()
            .flat_map(|a| (theirs.iter()).map(move |b| a.start.max(b.start)..a.end.min(b.end)));
        shared.filter(|run| !run.is_empty()).collect()
    })
}
