//! Moves a repeated passage to one file, which its pages then include.
//!
//! [`pages`] knows the site of each document and what includes what. [`selection`] turns lines into
//! whole blocks, [`copies`] finds those that render alike, [`naming`] proposes a file, and [`plan`] makes
//! the edits. [`marks`] does all of that for the groups of a report.

mod copies;
mod naming;
mod outcome;
mod pages;
mod plan;
mod selection;

pub use self::outcome::{Extraction, LeftCopy, Refused, Region};
pub use self::plan::ExtractRequest;
