//! The copies of one fragment, exactly.

mod haystack;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use self::haystack::Haystack;
use super::{File, Occurrence, Place, budget};
use crate::align::{Match, Matcher, Searcher, Symbol};

/// The longest fragment, in the unit searched. The work per match grows with its square.
const LONGEST_FRAGMENT: usize = 25_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MatcherKind {
    #[default]
    CutMax,
    Greedy,
    Complete,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    #[default]
    Word,
    Char,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FindOptions {
    pub similarity: u8,
    /// Overrides the budget that `similarity` gives.
    pub max_edits: Option<usize>,
    pub matcher: MatcherKind,
    pub unit: Unit,
}

#[derive(Debug, thiserror::Error)]
pub enum QueryError {
    #[error("the fragment has no words")]
    NoWords,
    #[error(
        "the fragment has {length} {unit}, over the limit of {LONGEST_FRAGMENT}; choose a part of it"
    )]
    TooLong { length: usize, unit: &'static str },
    #[error(
        "a budget of {max_edits} lets any text match, as the fragment's length in {unit} is {length}; allow fewer edits"
    )]
    TooLoose {
        max_edits: usize,
        length: usize,
        unit: &'static str,
    },
}

/// A fragment prepared for searching. A file that is the fragment's own (the same `Arc`) is searched
/// with the fragment cut out.
pub struct Query {
    fragment: Place,
    options: FindOptions,
    pattern: Vec<Symbol>,
    max_edits: usize,
    searcher: Searcher,
}

impl Query {
    pub fn new(fragment: Place, options: FindOptions) -> Result<Self, QueryError> {
        let pattern = pattern_of(&fragment, options.unit)?;
        let length = pattern.len();
        let max_edits = options
            .max_edits
            .unwrap_or(budget::max_edits(length, options.similarity));
        if max_edits >= length {
            let unit = options.unit.plural();
            return Err(QueryError::TooLoose {
                max_edits,
                length,
                unit,
            });
        }
        let matcher = match options.matcher {
            MatcherKind::CutMax => Matcher::CutMax { max_edits },
            MatcherKind::Greedy => Matcher::Greedy { max_edits },
            MatcherKind::Complete => Matcher::Complete {
                similarity: match options.max_edits {
                    Some(edits) => budget::similarity(length, edits).max(1),
                    None => options.similarity,
                },
            },
        };
        let searcher = Searcher::new(&pattern, matcher);
        Ok(Self {
            fragment,
            options,
            pattern,
            max_edits,
            searcher,
        })
    }

    pub fn fragment(&self) -> &Place {
        &self.fragment
    }

    pub fn max_edits(&self) -> usize {
        self.max_edits
    }

    /// The copies in `files`, by edits, path and position.
    pub fn find(&self, files: &[Arc<File>]) -> Vec<Occurrence> {
        let mut copies: Vec<_> = files
            .par_iter()
            .flat_map_iter(|file| self.find_in(file))
            .collect();
        Occurrence::sort(&mut copies);
        copies
    }

    /// Takes `fragment` in place of the old one. Returns whether that changed the pattern.
    pub(super) fn select(&mut self, fragment: Place) -> Result<bool, QueryError> {
        let is_new = pattern_of(&fragment, self.options.unit)? != self.pattern;
        if is_new {
            *self = Self::new(fragment, self.options)?;
        } else {
            self.fragment = fragment;
        }
        Ok(is_new)
    }

    pub(super) fn find_in(&self, file: &Arc<File>) -> Vec<Occurrence> {
        self.find_with(file, |_, symbols, searcher| searcher.search(symbols))
    }

    /// The copies in `file`. `search` gets the symbols before the fragment as part 0 and those after
    /// it as part 1. In any other file, part 0 is everything.
    pub(super) fn find_with(
        &self,
        file: &Arc<File>,
        mut search: impl FnMut(usize, &[Symbol], &Searcher) -> Vec<Match>,
    ) -> Vec<Occurrence> {
        let haystack = Haystack::new(&file.document, self.options.unit);
        let mut matches = Vec::new();
        for (number, part) in self.parts(file, &haystack).into_iter().enumerate() {
            let found = search(number, &haystack.symbols()[part.clone()], &self.searcher);
            matches.extend(found.into_iter().filter_map(|found| {
                let words = haystack.words(part.start + found.start..part.start + found.end)?;
                Some((words, found.edits))
            }));
        }
        if self.options.unit == Unit::Char {
            // Matches are widened to whole words, so two of them may now overlap. Keep the better.
            matches.dedup_by(|next, kept| {
                let clash = match self.options.matcher {
                    MatcherKind::Complete => next.0 == kept.0,
                    _ => next.0.overlaps(kept.0),
                };
                if clash && next.1 < kept.1 {
                    *kept = *next;
                }
                clash
            });
        }
        let occurrence = |(words, edits)| Occurrence {
            place: Place {
                file: file.clone(),
                words,
            },
            edits,
            similarity: budget::similarity(self.pattern.len(), edits),
        };
        matches.into_iter().map(occurrence).collect()
    }

    fn parts(&self, file: &Arc<File>, haystack: &Haystack) -> [Range<usize>; 2] {
        let length = haystack.symbols().len();
        let cut = if Arc::ptr_eq(file, &self.fragment.file) {
            haystack.range(self.fragment.words)
        } else {
            length..length
        };
        [0..cut.start, cut.end..length]
    }
}

impl Unit {
    fn plural(self) -> &'static str {
        match self {
            Self::Word => "words",
            Self::Char => "characters",
        }
    }
}

fn pattern_of(fragment: &Place, unit: Unit) -> Result<Vec<Symbol>, QueryError> {
    if fragment.words.is_empty() {
        return Err(QueryError::NoWords);
    }
    let haystack = Haystack::new(&fragment.file.document, unit);
    let pattern = &haystack.symbols()[haystack.range(fragment.words)];
    if pattern.len() > LONGEST_FRAGMENT {
        return Err(QueryError::TooLong {
            length: pattern.len(),
            unit: unit.plural(),
        });
    }
    Ok(pattern.to_vec())
}
