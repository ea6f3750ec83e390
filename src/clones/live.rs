//! A search that is kept up to date as files are edited. An edit costs only the text that it touches.

use std::sync::Arc;

use foldhash::{HashMap, HashMapExt};
use rayon::prelude::*;

use super::{File, FindOptions, Occurrence, Place, Query, QueryError};
use crate::align::{LiveText, Match, Searcher, Symbol};

/// A query, and its copies in each file as of the last search.
pub struct LiveSearch {
    query: Query,
    results: Vec<FileResult>,
    cells_combed: u64,
}

impl LiveSearch {
    pub fn new(fragment: Place, options: FindOptions) -> Result<Self, QueryError> {
        let query = Query::new(fragment, options)?;
        Ok(Self {
            query,
            results: Vec::new(),
            cells_combed: 0,
        })
    }

    pub fn query(&self) -> &Query {
        &self.query
    }

    /// Moves the selection to where it is after an edit of its file. If its words changed, the
    /// next `find` searches afresh.
    pub fn select(&mut self, fragment: Place) -> Result<(), QueryError> {
        let selected_files = [self.query.fragment().file.clone(), fragment.file.clone()];
        if self.query.select(fragment)? {
            self.results.clear();
        }
        for result in &mut self.results {
            result.is_stale |= selected_files
                .iter()
                .any(|file| Arc::ptr_eq(file, &result.file));
        }
        Ok(())
    }

    /// What [`Query::find`] returns. Files that are the same `Arc` as last time cost nothing. Those
    /// that are also in `open` keep their kernels, so that an edit combs only what it touched.
    pub fn find(&mut self, files: &[Arc<File>], open: &[&Arc<File>]) -> Vec<Occurrence> {
        self.line_up_results(files);
        let stale = self.results.par_iter_mut().filter(|result| result.is_stale);
        let query = &self.query;
        let is_open = |file: &Arc<File>| open.iter().any(|open| Arc::ptr_eq(open, file));
        self.cells_combed += stale
            .map(|result| result.refresh(query, is_open(&result.file)))
            .sum::<u64>();
        let mut copies: Vec<_> = self
            .results
            .iter()
            .flat_map(|result| &result.copies)
            .cloned()
            .collect();
        Occurrence::sort(&mut copies);
        copies
    }

    /// The cells of alignment grids computed for open files so far: a measure of work.
    pub fn cells_combed(&self) -> u64 {
        self.cells_combed
    }

    /// Makes `results` match `files` one to one. A result is stale where the file is new or changed.
    fn line_up_results(&mut self, files: &[Arc<File>]) {
        // Between two keystrokes the list keeps its order, so only what changed is looked up.
        let mut displaced = HashMap::new();
        let kept = self.results.len().min(files.len());
        displaced.extend(
            self.results
                .drain(kept..)
                .map(|old| (old.file.path.clone(), old)),
        );
        self.results
            .extend(files[kept..].iter().map(FileResult::unsearched));
        for (result, file) in self.results.iter_mut().zip(files) {
            if !Arc::ptr_eq(&result.file, file) {
                let old = std::mem::replace(result, FileResult::unsearched(file));
                displaced.insert(old.file.path.clone(), old);
            }
        }
        if displaced.is_empty() {
            return;
        }
        for result in self.results.iter_mut().filter(|result| result.is_stale) {
            if let Some(old) = displaced.remove(&result.file.path) {
                result.is_stale = old.is_stale || !Arc::ptr_eq(&old.file, &result.file);
                (result.copies, result.parts) = (old.copies, old.parts);
            }
        }
    }
}

/// The copies in one file.
struct FileResult {
    file: Arc<File>,
    is_stale: bool,
    copies: Vec<Occurrence>,
    /// For an open file, the text on each side of the selection.
    parts: Vec<Part>,
}

impl FileResult {
    fn unsearched(file: &Arc<File>) -> Self {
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
