//! Copies that a past commit left behind, and that still lack its edit.
//!
//! ```text
//! tokens → version → moves → blame → edits → the rule of `drift` → evidence
//! ```
//!
//! [`blame`] follows each of today's words back through the commits, as `git blame` does with lines.
//! That gives each commit's edits that are still in force, at the place where they are today. Such an
//! edit is undone in today's text, and the result is taken for the base version. So the rule that
//! judges a pull request judges the past too, and no commit needs an index of its own.

mod blame;
mod edits;
mod evidence;
mod moves;
#[cfg(test)]
mod tests;
mod today;
mod tokens;
mod version;

pub use self::blame::{Blame, FileChange, VersionId};
pub use self::edits::Past;
