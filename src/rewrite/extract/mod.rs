//! Moves a passage to a file of its own, and puts an include in its place.
//!
//! [`runs`] finds the whole blocks around some words, and [`cut`] takes them out of their page.
//! [`meaning`] tells whether two cuts render alike. [`share`] writes the new file, reads it back, and
//! replaces only the copies that it means the same as.

mod balance;
mod cut;
mod meaning;
mod runs;
mod share;

pub use self::cut::{Cut, Page};
pub use self::runs::{Run, Shape, runs};
pub use self::share::Shared;
