//! The files that one change touched, and where each of their words came from and went.

use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use foldhash::{HashMap, HashSet};

use super::pairing::pair_up;
use super::tracking::{Revision, Track};
use crate::clones::File;
use crate::text::Symbol;

/// Two versions of one document, under one path. That of a file which came or went may be empty.
///
/// A clone is cheap, and shares what has been worked out about the two.
#[derive(Clone)]
pub struct Versions {
    pub base: Arc<File>,
    pub current: Arc<File>,
    track: Arc<OnceLock<Track>>,
}

/// All files of one change. Those that it does not list are the same in both versions.
pub struct Changeset<'a> {
    files: &'a [Versions],
    by_path: HashMap<&'a Path, usize>,
    moves: OnceLock<Vec<Move>>,
}

/// Text of the base version, and what it is now. The files differ if it moved.
#[derive(Clone, Copy)]
pub struct Lineage<'a> {
    pub base: &'a Arc<File>,
    pub current: &'a Arc<File>,
    pub revision: &'a Revision,
}

/// One word of a file.
pub type Word<'a> = (&'a Arc<File>, usize);

/// A paragraph that went from one file to another.
struct Move {
    from: usize,
    to: usize,
    revision: Revision,
}

impl Versions {
    pub fn new(base: Arc<File>, current: Arc<File>) -> Self {
        Self {
            base,
            current,
            track: Arc::default(),
        }
    }

    fn track(&self) -> &Track {
        (self.track).get_or_init(|| Track::new(&self.base.document, &self.current.document))
    }

    fn lineage<'a>(&'a self, revision: &'a Revision) -> Lineage<'a> {
        Lineage {
            base: &self.base,
            current: &self.current,
            revision,
        }
    }
}

impl<'a> Changeset<'a> {
    pub fn new(files: &'a [Versions]) -> Self {
        let paths = files.iter().map(|file| file.current.path.as_path());
        Self {
            files,
            by_path: paths.zip(0..).collect(),
            moves: OnceLock::new(),
        }
    }

    /// The history of all text that is now in `file`, or was removed from it. Blocks that only
    /// changed places were neither added nor removed.
    pub fn lineages(&'a self, file: &'a Versions) -> Vec<Lineage<'a>> {
        let (index, track) = (self.by_path[file.current.path.as_path()], file.track());
        let moves = match track.gone.is_empty() && track.come.is_empty() {
            true => &[],
            false => self.moves(),
        };
        let one_sided =
            || (track.revisions.iter()).filter(|it| it.old.is_empty() || it.new.is_empty());
        let is_move = |Revision { old, new, .. }: &Revision| {
            let is_between_files = |it: &Move| {
                (it.from == index && old.contains(&it.revision.old.start))
                    || (it.to == index && new.contains(&it.revision.new.start))
            };
            let is_reverse = |it: &Revision| {
                text(&file.base, old) == text(&file.current, &it.new)
                    && text(&file.current, new) == text(&file.base, &it.old)
            };
            (old.is_empty() || new.is_empty())
                && (moves.iter().any(is_between_files) || one_sided().any(is_reverse))
        };
        let own = track.revisions.iter().filter(|revision| !is_move(revision));
        let moved_in = moves.iter().filter(|it| it.to == index);
        (own.map(|revision| file.lineage(revision)))
            .chain(moved_in.map(|it| self.lineage_of(it)))
            .collect()
    }

    /// Where a word of the current version was in the base, unless it is new.
    pub fn origin(&'a self, (file, word): Word<'a>) -> Option<Word<'a>> {
        let Some(&index) = self.by_path.get(file.path.as_path()) else {
            return Some((file, word));
        };
        let versions = &self.files[index];
        let lineage = match versions.track().of_new(&versions.base.document, word) {
            Some(revision) => versions.lineage(revision),
            None => self.find_move(|it| it.to == index && it.revision.new.contains(&word))?,
        };
        Some((lineage.base, lineage.revision.origin(word)?))
    }

    /// Where a word of the base version is now, unless it was changed or removed.
    pub fn successor(&'a self, (file, word): Word<'a>) -> Option<Word<'a>> {
        if !self.has_changed(file) {
            return Some((file, word));
        }
        let lineage = self.lineage(file, word)?;
        Some((lineage.current, lineage.revision.successor(word)?))
    }

    /// What became of the block that holds a word of a changed file's base, unless it is gone.
    pub fn lineage(&'a self, file: &File, word: usize) -> Option<Lineage<'a>> {
        let &index = self.by_path.get(file.path.as_path())?;
        let versions = &self.files[index];
        match versions.track().of_old(&versions.base.document, word) {
            Some(revision) => Some(versions.lineage(revision)),
            None => self.find_move(|it| it.from == index && it.revision.old.contains(&word)),
        }
    }

    /// How many words of `files` gave way to unrelated text, or took the place of such. A paragraph that
    /// several files have counts once.
    pub fn rewritten_words(&'a self, files: impl Iterator<Item = &'a Versions>) -> usize {
        let mut texts: [HashSet<&[Symbol]>; 2] = Default::default();
        for file in files {
            let (index, track) = (self.by_path[file.current.path.as_path()], file.track());
            // Those that only came or went are in a revision.
            let is_followed = |word: usize, side: usize| {
                let holds = |it: &Revision| [&it.old, &it.new][side].contains(&word);
                let moved = |it: &Move| [it.from, it.to][side] == index && holds(&it.revision);
                track.revisions.iter().any(holds) || self.moves().iter().any(moved)
            };
            let sides = [(&file.base, &track.gone), (&file.current, &track.come)];
            for (side, (version, all)) in sides.into_iter().enumerate() {
                let lost = all.iter().filter(|words| !is_followed(words.start, side));
                texts[side].extend(lost.map(|words| text(version, words)));
            }
        }
        let [old, new] = texts.map(|all| all.iter().map(|text| text.len()).sum::<usize>());
        old.max(new)
    }

    pub fn has_changed(&self, file: &File) -> bool {
        self.by_path.contains_key(file.path.as_path())
    }

    fn find_move(&'a self, is_wanted: impl Fn(&Move) -> bool) -> Option<Lineage<'a>> {
        let found = self.moves().iter().find(|it| is_wanted(it))?;
        Some(self.lineage_of(found))
    }

    fn lineage_of(&self, moved: &'a Move) -> Lineage<'a> {
        Lineage {
            base: &self.files[moved.from].base,
            current: &self.files[moved.to].current,
            revision: &moved.revision,
        }
    }

    fn moves(&self) -> &[Move] {
        self.moves.get_or_init(|| {
            let (mut gone, mut come) = (Vec::new(), Vec::new());
            for (index, file) in self.files.iter().enumerate() {
                let track = file.track();
                gone.extend(track.gone.iter().map(|words| (index, &file.base, words)));
                come.extend(track.come.iter().map(|words| (index, &file.current, words)));
            }
            let [olds, news] = [&gone, &come].map(|blocks| {
                let texts = blocks.iter().map(|&(_, file, words)| text(file, words));
                texts.collect::<Vec<_>>()
            });
            let pairs = pair_up(&olds, &news).into_iter();
            let moves = pairs.filter_map(|(old, new)| {
                let ((from, base, old), (to, current, new)) = (gone[old], come[new]);
                let (old, new) = (
                    (&base.document, old.clone()),
                    (&current.document, new.clone()),
                );
                (base.scope == current.scope).then(|| Move {
                    from,
                    to,
                    revision: Revision::new(old, new),
                })
            });
            moves.collect()
        })
    }
}

/// Whether a paragraph went from one of the `changed` files to another. What an edit left behind then
/// depends on more than the files that share its phrases.
pub fn has_moves(changed: &[Versions]) -> bool {
    !Changeset::new(changed).moves().is_empty()
}

fn text<'a>(file: &'a File, words: &Range<usize>) -> &'a [Symbol] {
    &file.document.symbols()[words.clone()]
}
