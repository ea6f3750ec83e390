//! A place that is marked in the editor, with its copies.

use std::sync::Arc;

use super::protocol::Code;
use crate::clones::{Group, Likeness, Occurrence, Place, Reading};
use crate::drift::LeftBehind;
use crate::text::Span;

#[derive(Clone)]
pub struct Passage {
    pub code: Code,
    pub reading: Reading,
    /// For a warning of copies left behind, the edit that left them.
    pub edit: Option<Arc<LeftBehind>>,
    /// Measured from the first, which is the passage itself or else the selection that it matches.
    copies: Arc<[Occurrence]>,
    own: usize,
}

impl Passage {
    /// The passage that is `copies[own]`.
    pub fn new(code: Code, reading: Reading, copies: Arc<[Occurrence]>, own: usize) -> Self {
        Self {
            code,
            reading,
            edit: None,
            copies,
            own,
        }
    }

    /// The first copy of `group`.
    pub fn highlight(group: Group, reading: Reading) -> Self {
        let mut passage = Self::new(Code::Duplicate, reading, group.copies.into(), 0);
        if passage.differing().next().is_some() {
            passage.code = Code::NearDuplicate;
        }
        passage
    }

    pub fn left_behind(edit: LeftBehind, reading: Reading) -> Self {
        let stale_copies = edit.copies.iter().map(|copy| copy.occurrence.clone());
        let copies = [Occurrence::first(edit.edited.clone())]
            .into_iter()
            .chain(stale_copies)
            .collect();
        Self {
            edit: Some(Arc::new(edit)),
            ..Self::new(Code::LeftBehind, reading, copies, 0)
        }
    }

    pub fn own(&self) -> &Occurrence {
        &self.copies[self.own]
    }

    pub fn place(&self) -> &Place {
        &self.own().place
    }

    pub fn span(&self) -> Span {
        self.place().file.document.span(self.place().words)
    }

    /// What the copies are measured from.
    pub fn reference(&self) -> &Place {
        &self.copies[0].place
    }

    pub fn is_selection(&self) -> bool {
        self.code == Code::SelectionMatch && self.own == 0
    }

    pub fn is_match(&self) -> bool {
        self.own > 0
    }

    pub fn other_count(&self) -> usize {
        self.copies.len() - 1
    }

    /// The other copies, the most alike first.
    pub fn others(&self) -> impl Iterator<Item = &Occurrence> {
        self.copies[..self.own]
            .iter()
            .chain(&self.copies[self.own + 1..])
    }

    /// The copies to tell the user of: for a match that is the selection, else all.
    pub fn counterparts(&self) -> &[Occurrence] {
        if self.is_match() {
            &self.copies[..1]
        } else {
            &self.copies[1..]
        }
    }

    /// The counterparts that say something else.
    pub fn differing(&self) -> impl Iterator<Item = &Occurrence> {
        (self.counterparts().iter()).filter(|copy| self.differs_from(copy))
    }

    /// The other copies, with those that are known to differ first.
    pub fn others_by_interest(&self) -> impl Iterator<Item = &Occurrence> {
        let is_known_to_differ = |copy: &&Occurrence| !self.is_match() && self.differs_from(copy);
        (self.others().filter(is_known_to_differ))
            .chain(self.others().filter(move |copy| !is_known_to_differ(copy)))
    }

    /// How like this passage one of its counterparts is.
    pub fn similarity_to(&self, copy: &Occurrence) -> u8 {
        copy.similarity.min(self.own().similarity)
    }

    pub fn differs_from(&self, copy: &Occurrence) -> bool {
        copy.edits != self.own().edits || differ(self.place(), &copy.place, self.reading)
    }
}

/// Whether two copies may say different things. Between formats, other markup is no sign of that.
pub fn differ(one: &Place, other: &Place, reading: Reading) -> bool {
    match one.likeness(other, reading) {
        Likeness::Identical => false,
        Likeness::SameWords => have_one_format(one, other),
        Likeness::Edited => true,
    }
}

pub fn have_one_format(one: &Place, other: &Place) -> bool {
    one.file.document.format() == other.file.document.format()
}
