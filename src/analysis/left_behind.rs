//! Edits that left copies behind, as findings.

use std::path::Path;

use super::comparison::{self, Comparison};
use super::excerpt::Excerpt;
use super::finding::{Finding, Findings};
use super::wording::quoted;
use crate::clones::{Cancelled, Corpus, Monitor, Occurrence, Reading};
use crate::drift::{self, Code, Doubt, Drift, LeftBehind, Step, Versions};
use crate::workspace::CONFIG_NAME;

/// The edits among `changed` that left copies behind, or only those made in the file at `focus`.
/// `accepted` gives the keys that hold for a file.
pub fn findings(
    changed: &[Versions],
    code: Code,
    focus: Option<&Path>,
    corpus: &Corpus,
    accepted: impl Fn(&Path) -> Vec<String>,
    monitor: &dyn Monitor,
) -> Result<Findings, Cancelled> {
    let is_wanted = |edit: &LeftBehind| !edit.is_accepted(&accepted(&edit.edited.file.path));
    let Drift { edits, shortfalls } = drift::left_behind(changed, code, focus, corpus, monitor)?;
    Ok(Findings {
        list: (edits.into_iter().filter(is_wanted))
            // Within shared text, code and values count too.
            .map(|edit| Finding::of_edit(edit, Reading::All))
            .collect(),
        limits: shortfalls.into_iter().map(Into::into).collect(),
    })
}

impl Finding {
    /// For copies left behind, the edit that they lack.
    pub fn edit_excerpt(&self) -> Option<Excerpt> {
        edit_made(self.edit()?).excerpt(usize::MAX)
    }

    /// For copies that may not need the edit, why.
    pub fn doubt(&self) -> Option<&'static str> {
        Some(match self.edit()?.doubt? {
            Doubt::BothEdited => "the copy got an edit of its own",
            Doubt::SamePage => "one page often repeats a text for like things",
            Doubt::OwnWords => "the text around each has its own words for this",
            Doubt::NewEntry => "the edit adds or drops a section or an entry of its own",
            Doubt::Parallel => "the two name different things",
            Doubt::LittleShared => "the two share little around the edit",
            Doubt::Facts => "the edit changes what the text says, and --lenient is set",
            Doubt::OtherHeading => "the two are under different headings",
            Doubt::OtherWork => "the change does other work too, which the edit may be part of",
            Doubt::LargeChange => {
                "the change is large, and the edit may be fitted to the rest of it"
            }
            Doubt::OtherVariant => {
                "the two are in folders with the same pages, as for two releases or platforms"
            }
            Doubt::CodeChanged => "source code changed too, and the copy may describe other code",
            Doubt::OtherEntries => "the two lists or tables have different entries",
            Doubt::Typo => "the new word may be a typo: no other place has it",
            Doubt::Translation => "the two belong to different translations",
            Doubt::Reworked => "the text around the edit was reworked too",
        })
    }

    /// For a copy left behind, what it has in place of the edit. Such as `still has the old words`.
    pub fn lag_of(&self, copy: &Occurrence) -> String {
        let Some(stale) = self.stale_copy(copy) else {
            return String::new();
        };
        let is_link = |step: &Step| {
            step.literal
                .as_ref()
                .is_some_and(|it| it.new.target.is_some())
        };
        if stale.lag.is_edited() {
            format!("was edited differently: {}", self.compare(copy).phrase())
        } else if stale.steps.iter().all(Step::is_new_link) {
            "lacks the new link".to_owned()
        } else if stale.steps.iter().all(is_link) {
            "still has the old link".to_owned()
        } else if stale.steps.iter().all(|step| step.copy.is_empty()) {
            "lacks the new words".to_owned()
        } else {
            "still has the old words".to_owned()
        }
    }

    /// For copies left behind, a sentence on how to end the warning without an edit.
    pub fn how_to_accept(&self) -> Option<String> {
        let key = self.edit().map(|_| self.id())?;
        Some(format!(
            "To keep them different, add \"{key}\" to `accept` in {CONFIG_NAME}."
        ))
    }
}

/// The passage before the edit, against the same after it.
pub fn edit_made(edit: &LeftBehind) -> Comparison<'_> {
    let literals = edit.literals().into_iter().map(|it| (&it.old, &it.new));
    Comparison::new(&edit.before, &edit.edited, Reading::All).with_literals(literals)
}

/// The edited passage against what its first copy has at the spot: as a rule, its earlier self.
pub fn undoing(edit: &LeftBehind, reading: Reading) -> Comparison<'_> {
    let first = &edit.copies[0];
    if first.lag.is_edited() {
        return Comparison::new(&edit.edited, &first.occurrence.place, reading);
    }
    let literals = edit.literals().into_iter().map(|it| (&it.new, &it.old));
    Comparison::new(&edit.edited, &edit.before, reading).with_literals(literals)
}

/// What the copies have in place of the edit, such as `"60" is still "30" there`.
pub fn still(undoing: &Comparison) -> String {
    comparison::weightiest(&undoing.changes, |new, old| match (new, old) {
        (new, "") => format!("{} is missing", quoted(new)),
        ("", old) => format!("{} is still", quoted(old)),
        (new, old) => format!("{} is still {}", quoted(new), quoted(old)),
    })
}
