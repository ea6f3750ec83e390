//! Tells an edit that a copy surely needs from one that it may need.
//!
//! On real commits, about half of the edits that show a [`Doubt`] were not meant for the copy. Most doubts
//! lie in the two texts, and [`super::signs`] looks for those. The others lie in the rest of the change.

use super::corrections::Nature;
use super::rework::is_amid_rework;
use super::signs::Case;
use super::versions::Changeset;

/// Why an edit may be meant for its own place alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    /// The copy's paragraph got another edit, so the writer had both in view.
    BothEdited,
    /// A page repeats a sentence to describe a like thing.
    SamePage,
    /// The new words are those of the edited text's surroundings, or the old ones those of the copy's.
    OwnWords,
    /// A whole section came or went, or an option came. Pages on different things have different ones.
    NewEntry,
    /// The two name different things, and the edit gives one of them another value or a new statement.
    Parallel,
    /// Each is in its own variant of a manual, such as that for one release or platform.
    OtherVariant,
    /// The edit is too large for the little that the two share.
    LittleShared,
    /// Other content changed around the edit.
    Reworked,
    /// The change does more than correct shared text, and the edit may be part of that.
    OtherWork,
    /// There is so much other work that even a link or a number may be fitted to it.
    LargeChange,
    /// Source code changed too. The edit may describe that, and the copy other code.
    CodeChanged,
    /// An entry changes in one of two lists or tables that have different entries.
    OtherEntries,
    /// The new word looks like a slip of the pen.
    Typo,
    /// The copy is text that a translation still has in the original language.
    Translation,
    /// Only on request: the edit changes a number or content.
    Facts,
    /// Of past edits only: the two are under different headings, and so may have parted on purpose.
    OtherHeading,
}

impl Case<'_> {
    /// `other_work` is the doubt that the rest of the change casts on an edit that may be part of it.
    pub fn doubt<'a>(
        &self,
        other_work: Option<Doubt>,
        changeset: &'a Changeset<'a>,
    ) -> Option<Doubt> {
        let is_part_of = |work| other_work == Some(work) && !self.withstands(work);
        let is_reworked = || is_amid_rework(self.comparison, self.agreements, self.neighbours);
        // The first that holds is the reason that the writer is given.
        let signs: [(Doubt, &dyn Fn() -> bool); _] = [
            (Doubt::LittleShared, &|| self.is_too_much_for_loose_copy()),
            (Doubt::Reworked, &|| {
                !self.withstands(Doubt::Reworked) && is_reworked()
            }),
            (Doubt::Parallel, &|| self.describes_own_subject()),
            (Doubt::NewEntry, &|| self.is_whole_entry()),
            (Doubt::OwnWords, &|| self.has_own_words()),
            (Doubt::SamePage, &|| self.has_like_text_on_page()),
            (Doubt::LittleShared, &|| self.depends_on_context()),
            (Doubt::BothEdited, &|| self.has_own_edit(changeset)),
            (Doubt::LargeChange, &|| is_part_of(Doubt::LargeChange)),
            (Doubt::CodeChanged, &|| is_part_of(Doubt::CodeChanged)),
            (Doubt::OtherWork, &|| is_part_of(Doubt::OtherWork)),
            (Doubt::OtherEntries, &|| self.is_in_other_list()),
            (Doubt::Parallel, &|| self.is_in_other_row()),
            (Doubt::OtherVariant, &|| self.is_for_one_variant()),
            (Doubt::Typo, &|| self.makes_typo()),
        ];
        let (doubt, _) = signs.into_iter().find(|(_, holds)| holds())?;
        (!self.is_in_twins()).then_some(doubt)
    }

    /// Whether the edit suits the copy although the change does such `work` too.
    fn withstands(&self, work: Doubt) -> bool {
        self.natures().all(|nature| match nature {
            Nature::Spelling => true,
            // Grammar is fitted to the text around it, and links and numbers to the site.
            Nature::Grammar => work != Doubt::Reworked && self.is_close(),
            Nature::Link => work != Doubt::LargeChange,
            Nature::Number => work != Doubt::LargeChange && self.is_close(),
            Nature::NewLink | Nature::Code | Nature::Content => false,
        })
    }
}
