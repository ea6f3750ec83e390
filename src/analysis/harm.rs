//! How much a reader loses by a copy that lacks an edit.

use super::comparison::Comparison;
use crate::clones::{Change, ChangeKind, Place};
use crate::text::{Role, WordRange};

/// A longer change is a clause that was added or rewritten, whatever it holds.
const LONGEST_FACT: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Harm {
    /// A number, a negation, a name, code or a link differs.
    Fact,
    /// A word is misspelt, doubled or missing.
    Typo,
    Rewording,
}

impl Harm {
    pub fn name(self) -> &'static str {
        match self {
            Self::Fact => "fact",
            Self::Typo => "typo",
            Self::Rewording => "rewording",
        }
    }

    /// `edit` compares the passage before and after.
    pub(super) fn of(edit: &Comparison, is_slip: bool) -> Self {
        let is_fact = |change: &Change| {
            let is_short = change.from_words.len().max(change.to_words.len()) <= LONGEST_FACT;
            let swaps_a_name =
                has_name(edit.here, change.from_words) && has_name(edit.there, change.to_words);
            // Examples differ all the time in what they show. Only another value is a fact.
            let is_one_sided = change.from.is_empty() || change.to.is_empty();
            let block = edit
                .there
                .file
                .document
                .block_at(change.to_words.start as usize);
            let is_short =
                is_short && !(is_one_sided && block.is_some_and(|it| it.role == Role::Code));
            change.kind == ChangeKind::Link
                || is_short && (change.kind != ChangeKind::Wording || swaps_a_name)
        };
        if is_slip {
            Self::Typo
        } else if edit.changes.iter().any(is_fact) {
            Self::Fact
        } else {
            Self::Rewording
        }
    }
}

/// Whether one of `words` has a digit, or a capital that does not open a sentence.
fn has_name(place: &Place, words: WordRange) -> bool {
    let document = &place.file.document;
    words.indices().any(|it| {
        let word = document.word(it);
        word.contains(char::is_numeric)
            || !document.starts_sentence(it) && word.contains(char::is_uppercase)
    })
}
