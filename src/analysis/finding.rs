//! What twicetold has to say about one place.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use super::comparison::{self, Comparison};
use super::harm::Harm;
use super::rule::Rule;
use crate::clones::{Discovery, File, Group, Occurrence, Place, Reading, Shortfall};
use crate::drift::{Doubt, LeftBehind, StaleCopy};
use crate::text::{Span, WordRange};
use crate::workspace::Skipped;
use crate::workspace::git::Commit;

/// A place, and the copies that make it worth a look. A clone is cheap.
#[derive(Clone)]
pub struct Finding {
    cause: Cause,
    reading: Reading,
    /// Measured from the first, which is the finding's own place unless `own` says otherwise.
    group: Arc<Group>,
    own: usize,
    extractable: Option<Arc<Extractable>>,
    pub(super) memo: Arc<Memo>,
}

/// What has been worked out about a finding. It stays true while its places only move.
#[derive(Default)]
pub(super) struct Memo {
    /// For each copy, whether it may say something else.
    differs: OnceLock<Box<[OnceLock<bool>]>>,
    pub wording: OnceLock<Option<Wording>>,
}

/// What a summary says.
pub(super) struct Wording {
    pub rule: Rule,
    pub before: String,
    /// The index of the copy that is named.
    pub copy: usize,
    pub after: String,
    pub similarity: u8,
    pub differs: bool,
    /// Counted from the first word of the finding's place.
    pub differing_words: Vec<WordRange>,
}

/// Whole blocks of a group that `extract` can give one source, with no edit before.
pub struct Extractable {
    pub file: Arc<File>,
    pub span: Span,
    /// How many it would replace.
    pub copies: usize,
    pub words_saved: usize,
}

/// The answer to a question.
#[derive(Clone, Default)]
pub struct Findings {
    pub list: Vec<Finding>,
    /// The files that were not read, or in which a limit may have hidden a finding.
    pub limits: Vec<Skipped>,
}

/// What the history says of an edit that left copies behind.
pub struct Proof {
    pub commit: Arc<Commit>,
    pub harm: Harm,
    /// The edit's key, which stays the same when some of its copies get the edit.
    pub(super) key: String,
}

#[derive(Clone)]
enum Cause {
    Edit(Arc<LeftBehind>),
    /// The edit is in the files as they were when the history was read.
    PastEdit(Arc<LeftBehind>, Arc<Proof>),
    Search,
    Repeat,
}

impl Finding {
    pub fn rule(&self) -> Rule {
        match self.cause {
            Cause::Edit(_) => Rule::LeftBehind,
            Cause::PastEdit(..) => Rule::StaleCopy,
            Cause::Search => Rule::SelectionMatch,
            Cause::Repeat if self.differing().next().is_some() => Rule::NearDuplicate,
            Cause::Repeat => Rule::Duplicate,
        }
    }

    /// A name that no move or re-wrapping changes. For an edit, it is the key that `accept` takes.
    pub fn id(&self) -> String {
        match &self.cause {
            Cause::Edit(edit) => edit.key(),
            Cause::PastEdit(_, proof) => proof.key.clone(),
            Cause::Search | Cause::Repeat => self.group.id(),
        }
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
        let comes_first =
            |copy: &&Occurrence| !self.is_held_against_first() && self.differs_from(copy);
        (self.others().filter(comes_first))
            .chain(self.others().filter(move |copy| !comes_first(copy)))
    }

    /// The copies that this place is held against: the selection for a match, the fixed passage
    /// for a stale copy, and else all others.
    pub fn counterparts(&self) -> impl Iterator<Item = &Occurrence> {
        self.others().take(self.counterpart_count())
    }

    pub fn counterpart_count(&self) -> usize {
        if self.is_held_against_first() {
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
        if self.edit().is_some() || copy.edits != self.own().edits {
            return true;
        }
        let compare = || comparison::differ(self.place(), &copy.place, self.reading);
        // Each of many matches is a finding with all of them as its copies, and compares only one.
        let Some(index) = self.index_of(copy).filter(|_| self.is_repeat()) else {
            return compare();
        };
        let known = (self.memo.differs)
            .get_or_init(|| self.copies().iter().map(|_| OnceLock::new()).collect());
        *known[index].get_or_init(compare)
    }

    /// How `copy` differs from this place.
    pub fn compare<'a>(&'a self, copy: &'a Occurrence) -> Comparison<'a> {
        let (here, there) = (self.own(), copy);
        let comparison = Comparison::new(&here.place, &there.place, self.reading);
        // Links and code are known by their spans, which hold only in the files that they were found in.
        let is_as_found = |now: &Occurrence, then: &Place| Arc::ptr_eq(&now.place.file, &then.file);
        let (edited, stale) = if self.own == 0 {
            (here, there)
        } else {
            (there, here)
        };
        let steps = (self.edit().zip(self.stale_copy(stale)))
            .filter(|(edit, copy)| {
                is_as_found(edited, &edit.edited) && is_as_found(stale, &copy.occurrence.place)
            })
            .map_or(&[][..], |(_, copy)| &copy.steps);
        let literals = steps.iter().filter_map(|step| step.literal.as_ref());
        comparison.with_literals(literals.map(|it| match self.own {
            0 => (&it.new, &it.copy),
            _ => (&it.copy, &it.new),
        }))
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
            memo: Arc::default(),
            ..self.clone()
        }
    }

    /// Of several findings at the cursor, a user most likely means the one with the lowest value.
    pub fn precedence(&self) -> u8 {
        match self.cause {
            Cause::Edit(_) => u8::from(self.doubt().is_some()),
            Cause::Search => 2,
            Cause::PastEdit(..) => 3,
            Cause::Repeat => 4,
        }
    }

    pub fn is_repeat(&self) -> bool {
        matches!(self.cause, Cause::Repeat)
    }

    pub fn is_left_behind(&self) -> bool {
        matches!(self.cause, Cause::Edit(_))
    }

    /// Whether a copy lacks an edit, be that a new one or a past one.
    pub fn is_warning(&self) -> bool {
        self.edit().is_some()
    }

    /// For copies that a past commit left behind, what is known of it.
    pub fn proof(&self) -> Option<&Arc<Proof>> {
        match &self.cause {
            Cause::PastEdit(_, proof) => Some(proof),
            _ => None,
        }
    }

    /// Whether this is the fragment that a search looked for.
    pub fn is_selection(&self) -> bool {
        matches!(self.cause, Cause::Search) && self.own == 0
    }

    /// Whether this is a copy that a search found.
    pub fn is_match(&self) -> bool {
        matches!(self.cause, Cause::Search) && self.own > 0
    }

    /// `None` too for a group that has not been tried.
    pub fn extractable(&self) -> Option<&Extractable> {
        self.extractable.as_deref()
    }

    pub(super) fn set_extractable(&mut self, extractable: Option<Extractable>) {
        self.extractable = extractable.map(Arc::new);
    }

    /// `old` must be this finding in an earlier version of its files, with the same text.
    pub(super) fn keep_summary_of(&mut self, old: &Self) {
        self.memo = Arc::clone(&old.memo);
    }

    pub(super) fn of_group(group: Group, reading: Reading) -> Self {
        Self::new(Cause::Repeat, group, reading)
    }

    pub(super) fn of_search(selection: Place, matches: Vec<Occurrence>) -> Self {
        Self::new(Cause::Search, led_by(selection, matches), Reading::All)
    }

    pub(super) fn of_edit(edit: LeftBehind, reading: Reading) -> Self {
        let (edited, copies) = edit.in_context();
        let group = led_by(edited, copies);
        Self::new(Cause::Edit(Arc::new(edit)), group, reading)
    }

    /// `places` are where the edited passage and each of its copies are now.
    pub(super) fn of_past_edit(
        edit: LeftBehind,
        proof: Arc<Proof>,
        places: (Place, Vec<Place>),
    ) -> Self {
        let copies = edit.copies.iter().zip(places.1);
        let copies = copies.map(|(copy, place)| Occurrence {
            place,
            ..copy.occurrence
        });
        let group = led_by(places.0, copies);
        Self::new(Cause::PastEdit(Arc::new(edit), proof), group, Reading::All)
    }

    pub(super) fn edit(&self) -> Option<&LeftBehind> {
        match &self.cause {
            Cause::Edit(edit) | Cause::PastEdit(edit, _) => Some(edit),
            Cause::Search | Cause::Repeat => None,
        }
    }

    /// What the edit knows of `copy`, which is one of [`Self::copies`].
    pub(super) fn stale_copy(&self, copy: &Occurrence) -> Option<&StaleCopy> {
        (self.edit()?.copies).get(self.index_of(copy)?.checked_sub(1)?)
    }

    /// `None` if `copy` is not borrowed from [`Self::copies`].
    pub(super) fn index_of(&self, copy: &Occurrence) -> Option<usize> {
        let bytes = std::ptr::from_ref(copy)
            .addr()
            .checked_sub(self.copies().as_ptr().addr())?;
        Some(bytes / size_of::<Occurrence>()).filter(|&index| index < self.copies().len())
    }

    /// A match is measured from the selection, and a stale copy from the passage that was fixed.
    fn is_held_against_first(&self) -> bool {
        self.own > 0 && !self.is_repeat()
    }

    fn new(cause: Cause, group: Group, reading: Reading) -> Self {
        Self {
            cause,
            reading,
            group: Arc::new(group),
            own: 0,
            extractable: None,
            memo: Arc::default(),
        }
    }
}

impl Findings {
    pub(super) fn of_groups(discovery: Discovery, reading: Reading) -> Self {
        let finding = |group| Finding::of_group(group, reading);
        Self {
            list: discovery.groups.into_iter().map(finding).collect(),
            limits: discovery
                .shortfalls
                .into_iter()
                .map(Skipped::from)
                .collect(),
        }
    }

    pub fn append(&mut self, other: Self) {
        self.list.extend(other.list);
        self.limits.extend(other.limits);
    }

    /// Keeps the findings with a copy at or under one of `focus`, unless that is empty.
    pub fn narrow(&mut self, focus: &[PathBuf]) {
        let is_in_focus =
            |copy: &Occurrence| focus.iter().any(|it| copy.place.file.path.starts_with(it));
        if !focus.is_empty() {
            (self.list).retain(|finding| finding.copies().iter().any(is_in_focus));
        }
    }

    /// Takes out the edits that their copies may not need.
    pub fn take_doubtful(&mut self) -> Vec<Finding> {
        (self.list.extract_if(.., |it| it.doubt().is_some())).collect()
    }

    /// Leaves only corrections of spelling, grammar and links sure.
    pub fn doubt_facts(&mut self) {
        for finding in &mut self.list {
            if let Cause::Edit(edit) = &mut finding.cause
                && !edit.is_cosmetic
            {
                Arc::make_mut(edit).doubt.get_or_insert(Doubt::Facts);
            }
        }
    }

    /// One edit may have been made in several places, and so have several findings.
    pub fn with_id(&self, id: &str) -> Vec<Finding> {
        (self.list.iter().filter(|it| it.id() == id).cloned()).collect()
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
