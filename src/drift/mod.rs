//! Edits that left copies behind.
//!
//! Two places have drifted if they agreed at some spot in the base version, and no longer do.
//!
//! ```text
//! versions → edit → candidates → shared → rule → follow → verdict
//! ```
//!
//! [`versions`] follows each block into the current version, and [`edit`] lists what changed in it.
//! [`candidates`] finds text that may have been a copy. The rest does not care how that was found:
//! [`shared`] aligns the two as they were, [`rule`] tells whether they shared the spot, and [`follow`]
//! whether they still do. [`vote`] settles between copies that were edited differently.
//! [`verdict`] leaves out what [`records`], [`editions`] and [`intent`] excuse, and asks
//! [`doubt`] how sure the rest is. That depends on the kind of edit, from [`corrections`], on [`signs`] in the
//! two texts, and on [`rework`] and [`other_work`] in the rest of the change.

mod candidates;
mod closeness;
mod context;
mod corrections;
mod doubt;
mod edit;
mod editions;
mod entries;
mod fences;
mod finding;
mod follow;
mod forms;
mod generated;
mod hunks;
mod intent;
mod keys;
mod links;
mod literal_changes;
pub mod literals;
mod new_links;
mod numbering;
mod other_work;
mod pairing;
pub mod past;
mod record_names;
mod records;
mod renderings;
mod rework;
mod rule;
mod scope;
mod search;
mod sections;
mod sentences;
mod shared;
mod signs;
mod surroundings;
mod terms;
#[cfg(test)]
pub mod tests;
mod tracking;
mod translations;
mod trees;
mod tuning;
mod twins;
mod typos;
mod unchanged;
mod verdict;
mod versions;
mod vote;

use std::path::Path;

pub use self::doubt::Doubt;
pub use self::finding::{Lag, LeftBehind, Literal, StaleCopy, Step};
pub use self::generated::is_generated;
pub use self::new_links::{is_plain, plain};
pub use self::pairing::pair_up;
pub use self::record_names::is_record_name;
pub use self::records::is_record;
use self::search::{Scope, search};
pub use self::sentences::{in_whole_sentences, whole_blocks};
pub use self::versions::{Versions, has_moves};
use crate::clones::{Cancelled, Corpus, Monitor, Shortfall};

#[derive(Debug, Default)]
pub struct Drift {
    /// By path and position.
    pub edits: Vec<LeftBehind>,
    /// The files in which a limit may have hidden some.
    pub shortfalls: Vec<Shortfall>,
}

/// What became of the source files that are not read as documents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Code {
    #[default]
    Unchanged,
    Changed,
}

/// The edits among `changed` that left copies behind. `corpus` holds the current versions of all
/// files. With a `focus`, only the edits that are now in that file are looked at.
pub fn left_behind(
    changed: &[Versions],
    code: Code,
    focus: Option<&Path>,
    corpus: &Corpus,
    monitor: &dyn Monitor,
) -> Result<Drift, Cancelled> {
    let scope = focus.map_or(Scope::WholeChange, Scope::File);
    search(changed, scope, code, corpus, monitor)
}
