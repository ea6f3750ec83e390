//! A search whose answer follows edits, at the cost of what they touch.

use std::sync::Arc;

use foldhash::{HashMap, HashMapExt};
use rayon::prelude::*;

use super::{File, FindOptions, Occurrence, Place, Query, QueryError};
use crate::align::{LiveText, Match, Searcher, Symbol};

/// A query whose answer follows changes to the files.
pub struct LiveSearch {
    query: Query,
    answers: Vec<Answer>,
    cells_combed: u64,
}

impl LiveSearch {
    pub fn new(fragment: Place, options: FindOptions) -> Result<Self, QueryError> {
        let query = Query::new(fragment, options)?;
        Ok(Self {
            query,
            answers: Vec::new(),
            cells_combed: 0,
        })
    }

    pub fn query(&self) -> &Query {
        &self.query
    }

    /// Moves the selection to where it stands after an edit of its file. If its words changed, the
    /// next `find` searches afresh.
    pub fn select(&mut self, fragment: Place) -> Result<(), QueryError> {
        let homes = [self.query.fragment().file.clone(), fragment.file.clone()];
        if self.query.select(fragment)? {
            self.answers.clear();
        }
        for answer in &mut self.answers {
            answer.is_stale |= homes.iter().any(|home| Arc::ptr_eq(home, &answer.file));
        }
        Ok(())
    }

    /// What [`Query::find`] returns. Files that are the same `Arc` as last time cost nothing. Those
    /// that are also in `open` keep their kernels, so that an edit combs only what it touched.
    pub fn find(&mut self, files: &[Arc<File>], open: &[&Arc<File>]) -> Vec<Occurrence> {
        self.line_up_answers(files);
        let stale = self.answers.par_iter_mut().filter(|answer| answer.is_stale);
        let query = &self.query;
        let is_open = |file: &Arc<File>| open.iter().any(|open| Arc::ptr_eq(open, file));
        self.cells_combed += stale
            .map(|answer| answer.refresh(query, is_open(&answer.file)))
            .sum::<u64>();
        let mut copies: Vec<_> = self
            .answers
            .iter()
            .flat_map(|answer| &answer.copies)
            .cloned()
            .collect();
        Occurrence::sort(&mut copies);
        copies
    }

    /// The cells combed for open files so far.
    pub fn cells_combed(&self) -> u64 {
        self.cells_combed
    }

    /// Leaves one answer for each of `files`, stale where the file is new or changed.
    fn line_up_answers(&mut self, files: &[Arc<File>]) {
        // Between two keystrokes the list keeps its order, so only what changed is looked up.
        let mut displaced = HashMap::new();
        let kept = self.answers.len().min(files.len());
        displaced.extend(
            self.answers
                .drain(kept..)
                .map(|old| (old.file.path.clone(), old)),
        );
        self.answers
            .extend(files[kept..].iter().map(Answer::unknown));
        for (answer, file) in self.answers.iter_mut().zip(files) {
            if !Arc::ptr_eq(&answer.file, file) {
                let old = std::mem::replace(answer, Answer::unknown(file));
                displaced.insert(old.file.path.clone(), old);
            }
        }
        if displaced.is_empty() {
            return;
        }
        for answer in self.answers.iter_mut().filter(|answer| answer.is_stale) {
            if let Some(old) = displaced.remove(&answer.file.path) {
                answer.is_stale = old.is_stale || !Arc::ptr_eq(&old.file, &answer.file);
                (answer.copies, answer.parts) = (old.copies, old.parts);
            }
        }
    }
}

/// The copies in one file.
struct Answer {
    file: Arc<File>,
    is_stale: bool,
    copies: Vec<Occurrence>,
    /// For an open file, the text on each side of the selection.
    parts: Vec<Part>,
}

impl Answer {
    fn unknown(file: &Arc<File>) -> Self {
        Self {
            file: file.clone(),
            is_stale: true,
            copies: Vec::new(),
            parts: Vec::new(),
        }
    }

    /// Returns the cells combed.
    fn refresh(&mut self, query: &Query, is_open: bool) -> u64 {
        self.is_stale = false;
        if !is_open {
            self.parts.clear();
            self.copies = query.find_in(&self.file);
            return 0;
        }
        let combed = |parts: &[Part]| {
            parts
                .iter()
                .map(|part| part.live.cells_combed())
                .sum::<u64>()
        };
        let before = combed(&self.parts);
        self.copies = query.find_with(&self.file, |number, symbols, searcher| {
            if number == self.parts.len() {
                let live = LiveText::new(searcher, symbols);
                self.parts.push(Part {
                    symbols: symbols.to_vec(),
                    live,
                });
            }
            self.parts[number].follow(symbols, searcher)
        });
        combed(&self.parts) - before
    }
}

struct Part {
    symbols: Vec<Symbol>,
    live: LiveText,
}

impl Part {
    /// Finds the edit by comparing symbols, since one keystroke in markup can change words far away.
    fn follow(&mut self, new: &[Symbol], searcher: &Searcher) -> Vec<Match> {
        let old = &self.symbols;
        let same = |(a, b): &(&Symbol, &Symbol)| a == b;
        let head = old.iter().zip(new).take_while(same).count();
        let tail = old[head..]
            .iter()
            .rev()
            .zip(new[head..].iter().rev())
            .take_while(same)
            .count();
        let (removed, inserted) = (head..old.len() - tail, &new[head..new.len() - tail]);
        if !removed.is_empty() || !inserted.is_empty() {
            self.live
                .edit(searcher, new, removed.clone(), inserted.len());
            self.symbols.splice(removed, inserted.iter().copied());
        }
        self.live.matches()
    }
}
