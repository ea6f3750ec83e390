//! Moves a repeated passage to one file, which its pages then include.
//!
//!  [`selection`] turns lines into
//! whole blocks, [`copies`] finds those that render alike, [`naming`] proposes a file, and [`plan`] makes
//! the edits. [`marks`] does all of that for the groups of a report, and [`offer`] answers an editor.

mod copies;
mod marks;
mod naming;
mod offer;
mod outcome;

mod plan;
mod selection;

pub use self::outcome::{Extraction, LeftCopy, Refused, Region};

pub use self::plan::ExtractRequest;
