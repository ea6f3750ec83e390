//! What twicetold has to say about one place.

use std::sync::Arc;

use super::comparison::{self, Comparison};
use crate::clones::{Group, Occurrence, Place, Reading, Shortfall};
use crate::drift::{LeftBehind, StaleCopy};
use crate::text::Span;
use crate::workspace::Skipped;

/// A place, and the copies that make it worth a look. A clone is cheap.
#[derive(Clone)]
pub struct Finding {
    cause: Cause,
    reading: Reading,
    /// Measured from the first, which is the finding's own place unless `own` says otherwise.
    group: Arc<Group>,
    own: usize,
}

/// The answer to a question.
#[derive(Clone, Default)]
pub struct Findings {
    pub list: Vec<Finding>,
    /// The files that were not read, or in which a limit may have hidden a finding.
    pub limits: Vec<Skipped>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Duplicate,
    NearDuplicate,
    LeftBehind,
    SelectionMatch,
}

#[derive(Clone)]
enum Cause {
    Edit(Arc<LeftBehind>),
    Search,
    Repeat,
}

impl Finding {
    pub fn rule(&self) -> Rule {
        match self.cause {
            Cause::Edit(_) => Rule::LeftBehind,
            Cause::Search => Rule::SelectionMatch,
            Cause::Repeat if self.differing().next().is_some() => Rule::NearDuplicate,
            Cause::Repeat => Rule::Duplicate,
        }
    }

    /// A name that no move or re-wrapping changes. For an edit, it is the key that `accept` takes.
    pub fn id(&self) -> String {
        self.edit().map_or_else(|| self.group.id(), LeftBehind::key)
    }

    pub fn place(&self) -> &Place {
        &self.own().place
    }

    pub fn span(&self) -> Span {
        self.place().file.document.span(self.place().words)
    }

    pub fn reading(&self) -> Reading {
        self.reading
    }

    /// All places, measured from the first.
    pub fn copies(&self) -> &[Occurrence] {
        &self.group.copies
    }

    pub fn own(&self) -> &Occurrence {
        &self.copies()[self.own]
    }

    /// The other copies, the most alike first.
    pub fn others(&self) -> impl Iterator<Item = &Occurrence> {
        let copies = self.copies();
        copies[..self.own].iter().chain(&copies[self.own + 1..])
    }

    pub fn other_count(&self) -> usize {
        self.copies().len() - 1
    }

    /// The other copies, with those that differ first.
    pub fn related(&self) -> impl Iterator<Item = &Occurrence> {
        let comes_first = |copy: &&Occurrence| !self.is_match() && self.differs_from(copy);
        (self.others().filter(comes_first))
            .chain(self.others().filter(move |copy| !comes_first(copy)))
    }

    /// The copies that this place is held against: the selection for a match, and else all others.
    pub fn counterparts(&self) -> impl Iterator<Item = &Occurrence> {
        self.others().take(self.counterpart_count())
    }

    pub fn counterpart_count(&self) -> usize {
        if self.is_match() {
            1
        } else {
            self.other_count()
        }
    }

    /// The counterparts that may say something else.
    pub fn differing(&self) -> impl Iterator<Item = &Occurrence> {
        self.counterparts().filter(|copy| self.differs_from(copy))
    }

    pub fn differs_from(&self, copy: &Occurrence) -> bool {
        self.edit().is_some()
            || copy.edits != self.own().edits
            || comparison::differ(self.place(), &copy.place, self.reading)
    }

    /// How `copy` differs from this place.
    pub fn compare<'a>(&'a self, copy: &'a Occurrence) -> Comparison<'a> {
        let literals = (self.stale_copy(copy).into_iter())
            .flat_map(|stale| &stale.steps)
            .filter_map(|step| step.literal.as_ref());
        Comparison::new(self.place(), &copy.place, self.reading)
            .with_literals(literals.map(|it| (&it.new, &it.copy)))
    }

    /// How like this place `copy` is, in percent.
    pub fn similarity_to(&self, copy: &Occurrence) -> u8 {
        match self.cause {
            Cause::Repeat if self.own > 0 => self.compare(copy).similarity(),
            _ => copy.similarity.min(self.own().similarity),
        }
    }

    /// The same finding, at the copy with this index in [`Self::copies`].
    pub fn at_copy(&self, own: usize) -> Self {
        Self {
            own,
            ..self.clone()
        }
    }

    /// Of several findings at the cursor, a user most likely means the one with the lowest value.
    pub fn precedence(&self) -> u8 {
        match self.cause {
            Cause::Edit(_) => 0,
            Cause::Search => 1,
            Cause::Repeat => 2,
        }
    }

    pub fn is_repeat(&self) -> bool {
        matches!(self.cause, Cause::Repeat)
    }

    pub fn is_left_behind(&self) -> bool {
        self.edit().is_some()
    }

    /// Whether this is the fragment that a search looked for.
    pub fn is_selection(&self) -> bool {
        matches!(self.cause, Cause::Search) && self.own == 0
    }

    /// Whether this is a copy that a search found.
    pub fn is_match(&self) -> bool {
        matches!(self.cause, Cause::Search) && self.own > 0
    }

    pub(super) fn of_group(group: Group, reading: Reading) -> Self {
        Self::new(Cause::Repeat, group, reading)
    }

    pub(super) fn of_search(selection: Place, matches: Vec<Occurrence>) -> Self {
        Self::new(Cause::Search, led_by(selection, matches), Reading::All)
    }

    pub(super) fn of_edit(edit: LeftBehind, reading: Reading) -> Self {
        let stale = edit.copies.iter().map(|copy| copy.occurrence.clone());
        let group = led_by(edit.edited.clone(), stale);
        Self::new(Cause::Edit(Arc::new(edit)), group, reading)
    }

    pub(super) fn edit(&self) -> Option<&LeftBehind> {
        match &self.cause {
            Cause::Edit(edit) => Some(edit),
            Cause::Search | Cause::Repeat => None,
        }
    }

    pub(super) fn stale_copy(&self, copy: &Occurrence) -> Option<&StaleCopy> {
        let copies = &self.edit()?.copies;
        let found = copies
            .binary_search_by(|it| it.occurrence.place.sort_key().cmp(&copy.place.sort_key()));
        Some(&copies[found.ok()?])
    }

    fn new(cause: Cause, group: Group, reading: Reading) -> Self {
        Self {
            cause,
            reading,
            group: Arc::new(group),
            own: 0,
        }
    }
}

impl Findings {
    pub fn append(&mut self, other: Self) {
        self.list.extend(other.list);
        self.limits.extend(other.limits);
    }
}

impl Rule {
    pub const ALL: [Self; 4] = [
        Self::Duplicate,
        Self::NearDuplicate,
        Self::LeftBehind,
        Self::SelectionMatch,
    ];

    pub fn code(self) -> &'static str {
        match self {
            Self::Duplicate => "duplicate",
            Self::NearDuplicate => "near-duplicate",
            Self::LeftBehind => "left-behind",
            Self::SelectionMatch => "selection-match",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Duplicate => "The same words occur elsewhere",
            Self::NearDuplicate => "A copy with differences occurs elsewhere",
            Self::LeftBehind => "This was edited, and its copies were not",
            Self::SelectionMatch => "This is a copy of the selection",
        }
    }

    /// Why a finding of this rule matters.
    pub fn explanation(self) -> &'static str {
        match self {
            Self::Duplicate => {
                "This passage is repeated word for word. A fix to one copy can miss the others."
            }
            Self::NearDuplicate => {
                "This passage is repeated with differences. They may be meant, or one copy may \
                 have missed a fix."
            }
            Self::LeftBehind => {
                "This passage agreed with its copies until it was edited. They still have the old \
                 text."
            }
            Self::SelectionMatch => "A search for the selected text found this passage.",
        }
    }

    /// What a writer can do about a finding of this rule.
    pub fn advice(self) -> &'static str {
        match self {
            Self::Duplicate | Self::NearDuplicate => {
                "Keep one copy and link to it or include it. If the repeat is meant, put a \
                 twicetold:ignore-next comment before it, or update the baseline."
            }
            Self::LeftBehind => {
                "Make the same edit in the copies. If they should differ, add the finding's key \
                 to `accept` in twicetold.toml."
            }
            Self::SelectionMatch => "Clear the search to remove the mark.",
        }
    }
}

fn led_by(first: Place, others: impl IntoIterator<Item = Occurrence>) -> Group {
    let copies = std::iter::once(Occurrence::first(first)).chain(others);
    Group::new(copies.collect())
}

impl From<Shortfall> for Skipped {
    fn from(Shortfall { file, reason }: Shortfall) -> Self {
        let path = file.path.clone();
        Self { path, reason }
    }
}
