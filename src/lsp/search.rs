//! The live search: a selection that follows edits, and its matches.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::buffer::Edit;
use super::passage::Passage;
use super::protocol::Code;
use crate::clones::{
    File, FindOptions, LiveSearch, MatcherKind, Occurrence, Place, Query, QueryError, Reading, Unit,
};
use crate::report::count;
use crate::text::Span;

/// Neovim makes a hidden buffer for each file that has diagnostics.
const FILES_MARKED: usize = 200;
const MATCHES_MARKED_PER_FILE: usize = 1_000;

/// How a selection is looked for once its place is lost.
const RECOVERY: FindOptions = FindOptions {
    similarity: 60,
    max_edits: None,
    matcher: MatcherKind::CutMax,
    unit: Unit::Word,
};

pub struct Search {
    pub is_quiet: bool,
    live: LiveSearch,
    anchor: Anchor,
    /// The revision of the corpus that was searched.
    revision: Option<u64>,
    /// The selection, then its matches.
    copies: Arc<[Occurrence]>,
    /// For each file, its place among the files by their best match, and its indices in `copies`.
    by_file: HashMap<PathBuf, (usize, Vec<usize>)>,
}

/// Where the selection stands in the present text of its file.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Anchor {
    bytes: Range<usize>,
    state: Hold,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Hold {
    /// No edit was seen, so any other text came from the disk.
    Untouched,
    Exact,
    /// An edit replaced text across one of its ends, and `bytes` is what is left.
    Frayed,
    /// Its file was opened or closed, which may have changed any of the text.
    Lost,
}

impl Search {
    pub fn new(selection: Place, options: FindOptions, is_quiet: bool) -> Result<Self, QueryError> {
        Ok(Self {
            is_quiet,
            anchor: Anchor::new(&selection),
            copies: Arc::new([Occurrence::first(selection.clone())]),
            live: LiveSearch::new(selection, options)?,
            revision: None,
            by_file: HashMap::new(),
        })
    }

    pub fn selection(&self) -> &Place {
        self.live.query().fragment()
    }

    pub fn matches(&self) -> &[Occurrence] {
        &self.copies[1..]
    }

    pub fn cells_combed(&self) -> u64 {
        self.live.cells_combed()
    }

    pub fn follow(&mut self, path: &Path, edit: &Edit) {
        if self.selection().file.path == path {
            self.anchor.follow(edit);
        }
    }

    /// To be called when the text at `path` is replaced by one that may be unrelated.
    pub fn let_go(&mut self, path: &Path) {
        if self.selection().file.path == path {
            self.anchor.state = Hold::Lost;
        }
    }

    /// Moves the selection to `file`, the present version of its own. False if it is gone.
    pub fn select_in(&mut self, file: &Arc<File>) -> bool {
        let old = self.selection().clone();
        let is_same_file = Arc::ptr_eq(&old.file, file);
        let anchored = || {
            let words = file.document.words_in(Span::new(self.anchor.bytes.clone()));
            let file = Arc::clone(file);
            (!self.anchor.bytes.is_empty()).then_some(Place { file, words })
        };
        let place = match self.anchor.state {
            Hold::Untouched if is_same_file => return true,
            Hold::Exact => anchored(),
            Hold::Frayed => recover(&old, file, Some(&self.anchor.bytes)).or_else(anchored),
            Hold::Untouched | Hold::Lost if is_same_file => Some(old),
            Hold::Untouched | Hold::Lost => recover(&old, file, None),
        };
        let Some(place) = place.filter(|place| self.live.select(place.clone()).is_ok()) else {
            return false;
        };
        (self.anchor, self.revision) = (Anchor::new(&place), None);
        true
    }

    /// Searches `files`, unless that was done at this revision. Returns whether it searched.
    pub fn run(
        &mut self,
        revision: u64,
        files: impl FnOnce() -> Vec<Arc<File>>,
        open: &[&Arc<File>],
    ) -> bool {
        if self.revision.replace(revision) == Some(revision) {
            return false;
        }
        let matches = self.live.find(&files(), open);
        self.copies = [Occurrence::first(self.selection().clone())]
            .into_iter()
            .chain(matches)
            .collect();
        self.by_file.clear();
        for (index, copy) in self.copies.iter().enumerate().skip(1) {
            let rank = self.by_file.len();
            let entry = self.by_file.entry(copy.place.file.path.clone());
            entry.or_insert((rank, Vec::new())).1.push(index);
        }
        true
    }

    /// The files whose matches are marked even while they are closed.
    pub fn marked_files(&self) -> impl Iterator<Item = &Path> {
        let best = (self.by_file.iter()).filter(|(_, (rank, _))| *rank < FILES_MARKED);
        best.map(|(path, _)| path.as_path())
    }

    /// The selection and the best matches, as far as they lie in the file at `path`.
    pub fn passages_in(&self, path: &Path) -> impl Iterator<Item = Passage> {
        let is_worth_a_lens = !self.is_quiet || !self.matches().is_empty();
        let selection = (self.selection().file.path == path && is_worth_a_lens).then_some(&0);
        let matches = self.by_file.get(path).into_iter().flat_map(|(_, own)| own);
        (selection
            .into_iter()
            .chain(matches.take(MATCHES_MARKED_PER_FILE)))
        .map(|&own| {
            Passage::new(
                Code::SelectionMatch,
                Reading::All,
                Arc::clone(&self.copies),
                own,
            )
        })
    }

    pub fn file_count(&self) -> usize {
        self.by_file.len()
    }

    /// A sentence for each limit that leaves matches unmarked.
    pub fn limits(&self) -> Vec<String> {
        let mut limits = Vec::new();
        if self.by_file.len() > FILES_MARKED {
            let all = count(self.by_file.len(), "file", "files");
            limits.push(format!("Only the best {FILES_MARKED} of {all} are marked."));
        }
        if (self.by_file.values()).any(|(_, own)| own.len() > MATCHES_MARKED_PER_FILE) {
            let most = count(MATCHES_MARKED_PER_FILE, "match", "matches");
            limits.push(format!("Only the best {most} in a file are marked."));
        }
        limits
    }
}

impl Anchor {
    fn new(place: &Place) -> Self {
        Self {
            bytes: place.file.document.span(place.words).bytes(),
            state: Hold::Untouched,
        }
    }

    /// Text that is inserted at either end stays outside.
    fn follow(&mut self, edit: &Edit) {
        let (Range { start, end }, removed) = (self.bytes.clone(), &edit.removed);
        let shifted = |offset: usize| offset - removed.len() + edit.inserted;
        let mut state = Hold::Exact;
        if removed.end <= start {
            self.bytes = shifted(start)..shifted(end);
        } else if start <= removed.start && removed.start < end && removed.end <= end {
            self.bytes = start..shifted(end);
        } else if removed.start < end {
            let after = removed.start + edit.inserted;
            self.bytes = match (start < removed.start, removed.end < end) {
                (true, _) => start..removed.start,
                (false, true) => after..shifted(end),
                (false, false) => removed.start..removed.start,
            };
            if edit.inserted > 0 {
                state = Hold::Frayed;
            }
        }
        self.state = self.state.max(state);
    }
}

/// What has become of `old` in `file`: the copy that holds what is `left` of it, or the nearest.
fn recover(old: &Place, file: &Arc<File>, left: Option<&Range<usize>>) -> Option<Place> {
    if old.file.document.source() == file.document.source()
        && old.file.document.format() == file.document.format()
    {
        return Some(Place {
            file: Arc::clone(file),
            words: old.words,
        });
    }
    let left = left.filter(|left| !left.is_empty());
    let left = left.map(|left| file.document.words_in(Span::new(left.clone())));
    let copies = Query::new(old.clone(), RECOVERY)
        .ok()?
        .find(&[Arc::clone(file)]);
    (copies.into_iter().map(|copy| copy.place))
        .filter(|place| left.is_none_or(|left| left.overlaps(place.words)))
        .min_by_key(|place| place.words.start.abs_diff(old.words.start))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_anchor_follows_each_kind_of_edit() {
        for (removed, inserted, bytes, state) in [
            (0..2, 5, 13..23, Hold::Exact),
            (10..10, 4, 14..24, Hold::Exact),
            (20..20, 4, 10..20, Hold::Exact),
            (12..15, 1, 10..18, Hold::Exact),
            (10..20, 3, 10..13, Hold::Exact),
            (5..15, 0, 5..10, Hold::Exact),
            (5..25, 0, 5..5, Hold::Exact),
            (5..15, 2, 7..12, Hold::Frayed),
            (15..25, 2, 10..15, Hold::Frayed),
            (5..25, 30, 5..5, Hold::Frayed),
        ] {
            let mut anchor = Anchor {
                bytes: 10..20,
                state: Hold::Untouched,
            };
            anchor.follow(&Edit { removed, inserted });
            assert_eq!(anchor, Anchor { bytes, state });
        }
    }
}
