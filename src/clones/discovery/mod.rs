//! Finding every repeated passage, unasked.
//!
//! ```text
//! file → prose → passages → probe → stretch → probe → group → rank
//!          └→ index ──────────┴─────────────────┘
//! ```
//!
//! Passages are taken in order. One that no reported copy covers yet is probed. If it has copies, it
//! grows into the stretch that they share, and that stretch with all its copies becomes a group. So
//! every passage with a copy ends up covered, and a text that stands 500 times is probed once.

mod answer;
mod breaks;
mod corpus;
mod cover;
mod coverage;
mod ends;
mod external_query;
mod index;
mod limits;
mod passages;
mod pattern;
mod probe;
mod prose;
mod rank;
mod seeds;
mod stretch;
mod subsumed;
#[cfg(test)]
mod tests;
mod trail;

use std::sync::Arc;

pub use self::corpus::Corpus;
pub use self::external_query::ExternalQuery;
use super::{File, Occurrence, Reading};

/// What discovery looks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rules {
    pub similarity: u8,
    pub min_words: usize,
    pub code: bool,
    /// Boilerplate texts, whose copies are not reported.
    pub ignore: Vec<String>,
}

/// A first copy, then all of its copies by edits, path and position.
#[derive(Clone, Debug)]
pub struct Group {
    pub copies: Vec<Occurrence>,
}

/// A file in which a limit kept discovery from being complete.
#[derive(Clone, Debug)]
pub struct Shortfall {
    pub file: Arc<File>,
    pub reason: String,
}

/// What a run of discovery found.
#[derive(Debug, Default)]
pub struct Discovery {
    pub groups: Vec<Group>,
    /// The words that discovery read.
    pub words: usize,
    /// Those of them that lie inside a copy.
    pub repeated_words: usize,
    pub shortfalls: Vec<Shortfall>,
}

/// Lets a caller watch and stop a long job.
pub trait Monitor: Sync {
    fn advance(&self, _done: usize, _total: usize) {}

    fn is_cancelled(&self) -> bool {
        false
    }
}

/// For callers that neither watch nor stop.
impl Monitor for () {}

#[derive(Debug)]
pub struct Cancelled;

impl Rules {
    pub fn reading(&self) -> Reading {
        Reading::Discovery { code: self.code }
    }
}

impl Group {
    /// A digest of the first copy's words, which no move or re-wrapping changes.
    pub fn id(&self) -> String {
        self.copies[0].place.id()
    }
}
