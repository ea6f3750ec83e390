//! The edit that carries a change to the copies that it left behind.

use std::fs;

use serde::Serialize;
use tower_lsp::lsp_types::{Location, WorkspaceEdit};

use crate::analysis::{File, Finding, Fix, Place, wording};
use crate::lsp::protocol::PairArguments;
use crate::lsp::view::View;
use crate::text;

const REFUSALS_NAMED: usize = 5;

/// The answer to `twicetold.carryOver`, and the edit that it tells of.
#[derive(Default, Serialize)]
pub struct Plan {
    /// `None` if no copy can take it.
    #[serde(skip)]
    pub edit: Option<WorkspaceEdit>,
    pub applied: Vec<Location>,
    pub skipped: Vec<Untouched>,
}

#[derive(Serialize)]
pub struct Untouched {
    #[serde(flatten)]
    location: Location,
    label: String,
    reason: String,
}

/// The finding of an edit that left copies behind, at `pair.at` and with the copy that it names.
pub fn finding_at(view: View, pair: &PairArguments) -> Result<Finding, String> {
    let mut edits = view.marks_at(&pair.at);
    edits.retain(|it| it.is_left_behind() || it.proof().is_some());
    edits.sort_by_key(|it| {
        !it.copies()[1..]
            .iter()
            .any(|copy| view.is_chosen(pair, &copy.place))
    });
    (edits.into_iter().next()).ok_or_else(|| "No edit here has left a copy behind.".to_owned())
}

impl Plan {
    pub fn new(view: View, finding: &Finding, is_wanted: impl Fn(&Place) -> bool) -> Self {
        let (mut plan, mut edits) = (Self::default(), Vec::new());
        let fixes = finding.carry_over(is_wanted);
        for Fix {
            place,
            replacements,
        } in &fixes
        {
            let location = view.uris.location(place);
            let replacements = replacements.as_ref().map_err(String::clone);
            let checked = replacements.and_then(|replacements| {
                if view.uris.open_at(&place.file.path).is_none() {
                    check_on_disk(&place.file)?;
                }
                Ok(replacements)
            });
            match checked {
                Ok(replacements) => {
                    edits.push((&*place.file, &replacements[..]));
                    plan.applied.push(location);
                }
                Err(reason) => plan.skipped.push(Untouched {
                    location,
                    label: view.uris.label(place),
                    reason,
                }),
            }
        }
        plan.edit = (!edits.is_empty()).then(|| view.workspace_edit(edits));
        plan
    }

    pub fn skips(&self, location: &Location) -> bool {
        self.skipped.iter().any(|copy| copy.location == *location)
    }

    /// The copies that stay untouched, each with the reason.
    pub fn refusals(&self) -> String {
        let named: Vec<_> = (self.skipped.iter().take(REFUSALS_NAMED))
            .map(|copy| format!("{} ({})", copy.label, copy.reason))
            .collect();
        named.join(", ") + &wording::and_more(self.skipped.len() - named.len())
    }
}

/// A closed file has no version, so we make sure that the editor will read the text that we did.
fn check_on_disk(file: &File) -> Result<(), &'static str> {
    const CHANGED: &str = "it has changed on disk meanwhile";
    let bytes = fs::read(&file.path).map_err(|_| CHANGED)?;
    let has_utf16_bom = matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    let is_unicode = has_utf16_bom || !bytes.contains(&0) && str::from_utf8(&bytes).is_ok();
    if !text::decode(bytes).is_ok_and(|source| source == file.document.source()) {
        Err(CHANGED)
    } else if is_unicode {
        Ok(())
    } else {
        Err("an editor could misread its encoding, so open it first")
    }
}
