//! The edits that bring copies in step: carrying a change over, or giving one copy another's words.

use std::collections::HashMap;
use std::fs;

use serde::Serialize;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{Location, WorkspaceEdit};

use crate::analysis::excerpt::{self, Piece};
use crate::analysis::{File, Finding, Fix, Place, wording};
use crate::lsp::protocol::{PassageArguments, Rewrite};
use crate::lsp::view::{NO_FINDING, View};
use crate::text::{self, Span};

const REFUSALS_NAMED: usize = 5;
const CHANGES_PREVIEWED: usize = 3;
const WORDS_BEFORE: usize = 4;

/// The answer to a command that rewrites copies, and the edit that it tells of.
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

/// The finding of an edit that left copies behind, at `arguments` and with a copy that it names.
pub fn edit_at(view: View, arguments: &PassageArguments) -> Result<Finding, String> {
    Ok(edits_at(view, arguments)?.remove(0))
}

/// The answer to `twicetold.preview`: each copy that `rewrite` could change, and how.
pub fn preview(
    view: View,
    rewrite: Rewrite,
    arguments: &PassageArguments,
) -> Result<Value, String> {
    let (mut fixes, mut doubts) = (Vec::new(), Vec::new());
    for finding in findings(view, rewrite, arguments)? {
        fixes.extend(fixes_of(view, rewrite, &finding, arguments));
        doubts.resize(fixes.len(), finding.doubt());
    }
    check(view, &mut fixes);
    let short_labels = view.uris.short_labels(fixes.iter().map(|fix| &fix.place));
    let entries = fixes.iter().zip(doubts).zip(short_labels);
    let describe = |((fix, doubt), short_label): ((&Fix, _), _)| {
        let Location { uri, range } = view.uris.location(&fix.place);
        let mut entry = json!({
            "uri": uri,
            "range": range,
            "label": view.uris.label(&fix.place),
            "shortLabel": short_label,
            "change": fix.preview().as_ref().map(in_one_line),
            "reason": fix.replacements.as_ref().err(),
            "doubt": doubt,
        });
        // Lua cannot tell a null from a value without asking.
        (entry.as_object_mut().into_iter()).for_each(|it| it.retain(|_, value| !value.is_null()));
        entry
    };
    Ok(json!({ "copies": entries.map(describe).collect::<Vec<_>>() }))
}

pub fn plan(view: View, rewrite: Rewrite, arguments: &PassageArguments) -> Result<Plan, String> {
    let mut findings = findings(view, rewrite, arguments)?;
    // Doubtful copies get an edit beside the sure ones only if they are named.
    if arguments.copies.is_none() {
        findings.truncate(1);
    }
    let fixes = (findings.iter()).flat_map(|it| fixes_of(view, rewrite, it, arguments));
    match Plan::new(view, fixes.collect()) {
        plan if plan.edit.is_some() || !plan.skipped.is_empty() => Ok(plan),
        _ => Err("That copy has changed meanwhile, and was left untouched.".to_owned()),
    }
}

impl Plan {
    pub fn new(view: View, mut fixes: Vec<Fix>) -> Self {
        check(view, &mut fixes);
        let (mut plan, mut edits) = (Self::default(), Vec::new());
        for Fix {
            place,
            replacements,
        } in &fixes
        {
            let location = view.uris.location(place);
            match replacements {
                Ok(replacements) => {
                    edits.push((&*place.file, &replacements[..]));
                    plan.applied.push(location);
                }
                Err(reason) => plan.skipped.push(Untouched {
                    location,
                    label: view.uris.label(place),
                    reason: reason.clone(),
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

/// Never empty. After the first come the others that are about the same words.
fn edits_at(view: View, arguments: &PassageArguments) -> Result<Vec<Finding>, String> {
    let mut edits = view.marks_at(&arguments.at);
    edits.retain(Finding::is_warning);
    let is_named =
        |it: &Finding| (it.copies()[1..].iter()).any(|copy| view.is_chosen(arguments, &copy.place));
    edits.sort_by_key(|it| !is_named(it));
    let first = edits
        .first()
        .ok_or("No edit here has left a copy behind.")?
        .clone();
    edits.retain(|it| it.rule() == first.rule() && it.place().overlaps(first.place()));
    Ok(edits)
}

fn findings(
    view: View,
    rewrite: Rewrite,
    arguments: &PassageArguments,
) -> Result<Vec<Finding>, String> {
    if rewrite == Rewrite::CarryOver {
        return edits_at(view, arguments);
    }
    match view
        .passage_where(arguments, Finding::is_repeat)
        .ok_or(NO_FINDING)?
    {
        repeat if repeat.differing().next().is_some() => Ok(vec![repeat]),
        _ => Err("All copies say the same already.".to_owned()),
    }
}

fn fixes_of(
    view: View,
    rewrite: Rewrite,
    finding: &Finding,
    arguments: &PassageArguments,
) -> Vec<Fix> {
    let is_chosen = |place: &Place| view.is_chosen(arguments, place);
    let (own, others) = (finding.place(), finding.differing().map(|copy| &copy.place));
    let others = others.filter(|place| is_chosen(place));
    match rewrite {
        Rewrite::CarryOver => finding.carry_over(is_chosen),
        Rewrite::MatchCopies => others.map(|copy| Fix::conforming(own, copy)).collect(),
        Rewrite::TakeWording => others
            .take(1)
            .map(|model| Fix::conforming(model, own))
            .collect(),
    }
}

/// Refuses the fixes that an editor could not safely make, or not together with an earlier one.
fn check(view: View, fixes: &mut [Fix]) {
    let mut taken: HashMap<_, Vec<Span>> = HashMap::new();
    for Fix {
        place,
        replacements,
    } in fixes
    {
        let spans = replacements.iter().flatten().map(|it| it.span);
        let Some(span) = spans.reduce(Span::hull) else {
            continue;
        };
        let taken = taken.entry(&place.file.path).or_default();
        let checked = if taken
            .iter()
            .any(|it| it.start <= span.end && span.start <= it.end)
        {
            Err("another copy has the same words")
        } else if view.uris.open_at(&place.file.path).is_none() {
            check_on_disk(&place.file)
        } else {
            Ok(())
        };
        match checked {
            Ok(()) => taken.push(span),
            Err(reason) => *replacements = Err(reason.to_owned()),
        }
    }
}

/// Such as `answer within [30 → 60] seconds`.
fn in_one_line([before, after]: &[String; 2]) -> String {
    let pieces = excerpt::text_diff(before, after, CHANGES_PREVIEWED).pieces;
    let mut line = String::new();
    for run in pieces.chunk_by(|a, b| matches!((a, b), (Piece::Removed(_), Piece::Added(_)))) {
        line += &match run {
            // A list cuts its rows short, so the first change must come early.
            [Piece::Same(text)] if line.is_empty() => {
                match text.rmatch_indices(' ').nth(WORDS_BEFORE) {
                    Some((at, _)) => format!("…{}", &text[at..]),
                    None => text.clone(),
                }
            }
            [Piece::Same(text)] => text.clone(),
            [Piece::Removed(old), Piece::Added(new)] => format!("[{old} → {new}]"),
            [Piece::Removed(old)] => format!("[− {old}]"),
            [Piece::Added(new)] => format!("[+ {new}]"),
            _ => " ".to_owned(),
        };
    }
    wording::one_line(&line, usize::MAX)
}

/// A closed file has no version, so we make sure that the editor will read the text that we did.
pub(super) fn check_on_disk(file: &File) -> Result<(), &'static str> {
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
