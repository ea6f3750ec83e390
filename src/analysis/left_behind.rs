//! Edits that left copies behind, as findings.

use std::path::Path;

use super::comparison::{self, Comparison};
use super::excerpt::Excerpt;
use super::finding::{Finding, Findings};
use super::wording::quoted;
use crate::clones::{Cancelled, Corpus, Monitor, Reading};
use crate::drift::{self, LeftBehind, Versions};
use crate::workspace::CONFIG_NAME;

/// The edits among `changed` that left copies behind, or only those made in the file at `focus`.
/// `accepted` gives the keys that hold for a file.
pub fn findings(
    changed: &[Versions],
    focus: Option<&Path>,
    corpus: &Corpus,
    accepted: impl Fn(&Path) -> Vec<String>,
    monitor: &dyn Monitor,
) -> Result<Findings, Cancelled> {
    let is_wanted = |edit: &LeftBehind| {
        let path = &edit.edited.file.path;
        focus.is_none_or(|focus| focus == path) && !accepted(path).contains(&edit.key())
    };
    let edits = drift::left_behind(changed, corpus, monitor)?;
    let reading = corpus.rules().reading();
    Ok(Findings {
        list: (edits.into_iter().filter(is_wanted))
            .map(|edit| Finding::of_edit(edit, reading))
            .collect(),
        limits: Vec::new(),
    })
}

impl Finding {
    /// For copies left behind, the edit that they lack.
    pub fn edit_excerpt(&self) -> Option<Excerpt> {
        let edit = self.edit()?;
        Comparison::new(&edit.before, &edit.edited, self.reading()).excerpt(usize::MAX)
    }

    /// For copies left behind, a sentence on how to end the warning without an edit.
    pub fn how_to_accept(&self) -> Option<String> {
        let key = self.edit()?.key();
        Some(format!(
            "To keep them different, add \"{key}\" to `accept` in {CONFIG_NAME}."
        ))
    }
}

/// The edited passage against its earlier self.
pub fn undoing(edit: &LeftBehind, reading: Reading) -> Comparison<'_> {
    Comparison::new(&edit.edited, &edit.before, reading)
}

/// What the copies have in place of the edit, such as `"60" is still "30" there`.
pub fn still(undoing: &Comparison) -> String {
    comparison::weightiest(&undoing.changes, |new, old| match (new, old) {
        (new, "") => format!("{} is missing", quoted(new)),
        ("", old) => format!("{} is still", quoted(old)),
        (new, old) => format!("{} is still {}", quoted(new), quoted(old)),
    })
}
