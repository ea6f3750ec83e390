//! The source edits that settle a finding.

use super::finding::Finding;
use super::text_diff::TextDiff;
use crate::clones::{Occurrence, Place};
use crate::drift::{LeftBehind, StaleCopy, in_whole_sentences};
use crate::rewrite::{self, Refusal, Replacement};
use crate::text::Span;

/// An edit of the file that holds `place`, or why there can be none.
pub struct Fix {
    pub place: Place,
    /// In order and apart.
    pub replacements: Result<Vec<Replacement>, String>,
}

impl Fix {
    /// Makes the sentences of `copy` say what those of `model` do.
    pub fn conforming(model: &Place, copy: &Place) -> Self {
        let [ours, theirs] = [model, copy].map(in_whole_sentences);
        let replacements = match rewrite::conform(&ours, &theirs) {
            _ if ours.overlaps(&theirs) => Err("the two share a sentence".to_owned()),
            Ok(none) if none.is_empty() => Err("it says the same already".to_owned()),
            replacements => replacements.map_err(|refusal| refusal.to_string()),
        };
        Self {
            place: copy.clone(),
            replacements,
        }
    }

    /// The lines that change, before and after.
    pub fn preview(&self) -> Option<[String; 2]> {
        let (document, replacements) =
            (&self.place.file.document, self.replacements.as_ref().ok()?);
        let changed = replacements.iter().map(|it| it.span).reduce(Span::hull)?;
        let line = |offset| document.line(document.position(offset).line);
        let lines = (line(changed.start)?.hull(line(changed.end)?).hull(changed)).bytes();
        let (before, after) = (
            document.source(),
            rewrite::apply(document.source(), replacements),
        );
        let end = after.len() - (before.len() - lines.end);
        Some([&before[lines.clone()], &after[lines.start..end]].map(str::to_owned))
    }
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
        let fix = |(copy, now): (&StaleCopy, &Occurrence)| Fix {
            place: now.place.clone(),
            replacements: carry(edit, copy)
                .map_err(|refusal| refusal.to_string())
                .and_then(|found| {
                    let (then, now) = (&copy.occurrence.place.file, &now.place.file);
                    moved(found, then.document.source(), now.document.source())
                }),
        };
        let copies = edit.copies.iter().zip(&self.copies()[1..]);
        copies
            .filter(|(_, now)| is_wanted(&now.place))
            .map(fix)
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

/// Replacements that were made for `old`, at their places in `new`.
pub fn moved(
    replacements: Vec<Replacement>,
    old: &str,
    new: &str,
) -> Result<Vec<Replacement>, String> {
    if old == new {
        return Ok(replacements);
    }
    let diff = TextDiff::new(old, new);
    let follow = |Replacement { span, text }| {
        Some(Replacement {
            span: diff.follow(span)?,
            text,
        })
    };
    let moved: Option<_> = replacements.into_iter().map(follow).collect();
    moved.ok_or_else(|| "the same words have been changed since".to_owned())
}
