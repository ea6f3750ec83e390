//! The kinds of finding, and what is said of each in general.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Duplicate,
    NearDuplicate,
    LeftBehind,
    StaleCopy,
    SelectionMatch,
}

impl Rule {
    pub const ALL: [Self; 5] = [
        Self::Duplicate,
        Self::NearDuplicate,
        Self::LeftBehind,
        Self::StaleCopy,
        Self::SelectionMatch,
    ];

    pub fn code(self) -> &'static str {
        match self {
            Self::Duplicate => "duplicate",
            Self::NearDuplicate => "near-duplicate",
            Self::LeftBehind => "left-behind",
            Self::StaleCopy => "stale-copy",
            Self::SelectionMatch => "selection-match",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Duplicate => "The same words occur elsewhere",
            Self::NearDuplicate => "A copy with differences occurs elsewhere",
            Self::LeftBehind => "This was edited, and its copies were not",
            Self::StaleCopy => "A copy of this was fixed, and this was not",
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
            Self::StaleCopy => {
                "A past commit edited a copy of this passage. This one still has the old text."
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
            Self::StaleCopy => {
                "Run `twicetold stale --fix` with the finding's key. If the two should differ, add \
                 that key to `accept` in twicetold.toml."
            }
            Self::SelectionMatch => "Clear the search to remove the mark.",
        }
    }
}
