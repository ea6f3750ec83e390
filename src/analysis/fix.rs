//! The source edits that settle a finding.

use super::finding::Finding;
use crate::clones::Place;
use crate::drift::{LeftBehind, StaleCopy};
use crate::rewrite::{self, Refusal, Replacement};
use crate::text::Span;

/// An edit of the file that holds `place`, or why there can be none.
pub struct Fix {
    pub place: Place,
    /// In order and apart.
    pub replacements: Result<Vec<Replacement>, Refusal>,
}

impl Finding {
    /// Carries the edit to each copy left behind that `is_wanted`.
    pub fn carry_over(&self, is_wanted: impl Fn(&Place) -> bool) -> Vec<Fix> {
        self.fixes(is_wanted, rewrite::overrule)
    }

    /// The same for all copies, with nobody to choose between two edits of one spot.
    pub(super) fn carry_over_unattended(&self) -> Vec<Fix> {
        self.fixes(|_| true, rewrite::carry)
    }

    fn fixes(
        &self,
        is_wanted: impl Fn(&Place) -> bool,
        carry: fn(&LeftBehind, &StaleCopy) -> Result<Vec<Replacement>, Refusal>,
    ) -> Vec<Fix> {
        let Some(edit) = self.edit() else {
            return Vec::new();
        };
        (edit.copies.iter())
            .filter(|copy| is_wanted(&copy.occurrence.place))
            .map(|copy| Fix {
                place: copy.occurrence.place.clone(),
                replacements: carry(edit, copy),
            })
            .collect()
    }

    /// The comments that make discovery pass over this place. None if the format has no room for them.
    pub fn ignore_comments(&self) -> Vec<Replacement> {
        let Place { file, words } = self.place();
        let insertion = |(offset, text): (u32, String)| Replacement {
            span: Span::new(offset as usize..offset as usize),
            text,
        };
        let comments = file.document.silence(*words);
        comments.into_iter().map(insertion).collect()
    }
}
