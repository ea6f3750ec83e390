//! What is reported: an edit, and the copies that lack it.

use std::ops::Range;

use super::doubt::Doubt;
use super::hunks::distance;
use super::new_links::is_plain;
use crate::clones::{Occurrence, Place, budget};
use crate::text::Inline;

/// An edited passage, and the copies that did not get the edit. All places are whole sentences.
#[derive(Clone, Debug)]
pub struct LeftBehind {
    /// In the base version.
    pub before: Place,
    /// In the current version.
    pub edited: Place,
    /// By path and position. There is at least one.
    pub copies: Vec<StaleCopy>,
    /// `None` if they surely need the edit.
    pub doubt: Option<Doubt>,
    /// Whether they lack only grammar, the spelling of words or code, or the targets of links.
    pub is_cosmetic: bool,
}

/// A copy that agreed with the edited passage, and no longer does.
#[derive(Clone, Debug)]
pub struct StaleCopy {
    /// Measured from the edited passage.
    pub occurrence: Occurrence,
    /// The sentences of the edited passage that this copy shared, before and after the edit.
    pub old: Range<usize>,
    pub new: Range<usize>,
    /// In order. There is at least one.
    pub steps: Vec<Step>,
    pub lag: Lag,
}

/// What a copy has in place of the edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lag {
    /// The old text.
    Unedited,
    /// Some of the old words, with its own among them.
    Conflicting,
    /// A slightly different edit, which most copies have. So it was carried over and then corrected.
    Overtaken,
    /// A slightly different edit, and nothing tells which of the two is the later.
    Disputed,
}

/// One change, by word index in the three documents. Where the copy was edited too, `old` is its own.
#[derive(Clone, Debug)]
pub struct Step {
    pub old: Range<usize>,
    pub new: Range<usize>,
    pub copy: Range<usize>,
    /// If this is given, it is what changes, and the words are only its place.
    pub literal: Option<Literal>,
}

/// A link, a piece of code or a formula in each of the three documents.
#[derive(Clone, Debug)]
pub struct Literal {
    pub old: Inline,
    pub new: Inline,
    pub copy: Inline,
}

impl Step {
    /// Whether words that stay become a link.
    pub fn is_new_link(&self) -> bool {
        self.literal.iter().any(|it| is_plain(&it.old))
    }
}

impl Lag {
    pub fn is_edited(self) -> bool {
        matches!(self, Self::Overtaken | Self::Disputed)
    }
}

impl LeftBehind {
    /// The links, code and formulae that changed in more than their words, in order.
    pub fn literals(&self) -> Vec<&Literal> {
        let mut literals: Vec<_> = self
            .steps()
            .filter_map(|step| step.literal.as_ref())
            .collect();
        literals.sort_by_key(|literal| literal.old.span);
        literals.dedup_by_key(|literal| literal.old.span);
        literals
    }

    pub(super) fn steps(&self) -> impl Iterator<Item = &Step> {
        self.copies.iter().flat_map(|copy| &copy.steps)
    }
}

/// A copy, as measured from the edited passage.
pub(super) fn measured(edited: &Place, place: Place) -> Occurrence {
    let edits = words_apart(edited, &place);
    Occurrence {
        place,
        edits,
        similarity: budget::similarity(edited.words.len(), edits),
    }
}

pub(super) fn words_apart(a: &Place, b: &Place) -> usize {
    let [a, b] = [a, b].map(|place| &place.file.document.symbols()[place.words.indices()]);
    distance(a, b)
}
