//! The code actions that change a document or the settings.

use tower_lsp::lsp_types::{CodeAction, CodeActionDisabled, WorkspaceEdit};

use super::offers::{editing, quick_fix};
use super::rewrites::{self, Plan};
use crate::analysis::wording::count;
use crate::analysis::{Finding, Place};
use crate::lsp::protocol::{self, PassageArguments, Rewrite, offer};
use crate::lsp::view::View;

const COPIES_OFFERED: usize = 5;
const WORDINGS_OFFERED: usize = 2;
/// With more copies than this, an edit is not tried out just to title its action.
const COPIES_TRIED: usize = 20;

/// The comments that silence `finding`, if its format has room for them.
pub fn ignoring(view: View, finding: &Finding) -> Option<WorkspaceEdit> {
    let (file, comments) = (&finding.place().file, finding.ignore_comments());
    view.uris.open_at(&file.path)?;
    (!comments.is_empty()).then(|| view.workspace_edit([(&**file, &comments[..])]))
}

pub fn carry_over(view: View, finding: &Finding) -> Vec<CodeAction> {
    let (uris, can) = (view.uris, view.capabilities);
    let all = PassageArguments::new(uris.location(finding.place()));
    let only = |place: &Place| all.with_copy(uris.location(place));
    let mut willing: Vec<_> = finding.others().map(|copy| &copy.place).collect();
    let plan = (!can.apply_edit || willing.len() <= COPIES_TRIED)
        .then(|| Plan::new(view, finding.carry_over(|_| true)));
    let refusals = plan.as_ref().filter(|it| !it.skipped.is_empty());
    let is_refused = refusals.is_some_and(|plan| plan.edit.is_none());
    if let Some(plan) = refusals.filter(|_| !is_refused) {
        willing.retain(|place| !plan.skips(&uris.location(place)));
    }

    let copies = count(willing.len(), "other copy", "other copies");
    let mut title = format!("Apply this edit to {copies}");
    let mut arguments = all.clone();
    match (refusals, &willing[..]) {
        // With no command to run, the title is the only place to name them.
        (Some(plan), _) if !can.apply_edit => title += &format!(", but not to {}", plan.refusals()),
        (None, [place]) => arguments = only(place),
        _ if can.pickers => title.push('…'),
        _ => {}
    }
    let mut actions = vec![match refusals.filter(|_| is_refused) {
        Some(plan) => refusing(
            view,
            quick_fix(offer(title, protocol::CARRY_OVER, &all)),
            plan,
        ),
        None => preferred(view, rewriting(view, title, Rewrite::CarryOver, &arguments)),
    }];
    if finding.other_count() > 1 && !can.pickers && !is_refused {
        actions.extend(willing.into_iter().take(COPIES_OFFERED).map(|place| {
            let title = format!("Apply this edit only to {}", uris.label(place));
            rewriting(view, title, Rewrite::CarryOver, &only(place))
        }));
    }
    actions.push(keep_different(&all));
    actions
}

/// For a stale copy: takes the fix that its counterpart got.
pub fn fetch_fix(view: View, finding: &Finding) -> Vec<CodeAction> {
    let at = view.uris.location(finding.place());
    let arguments = PassageArguments::new(at.clone()).with_copy(at);
    let plan = Plan::new(view, finding.carry_over(|it| it.overlaps(finding.place())));
    let source = view.uris.name(&finding.copies()[0].place.file.path);
    let title = format!("Apply the fix from {source}");
    let apply = rewriting(view, title, Rewrite::CarryOver, &arguments);
    let apply = match plan.edit {
        Some(_) => preferred(view, apply),
        None => refusing(view, apply, &plan),
    };
    vec![apply, keep_different(&arguments)]
}

/// For a `repeat`, which `at` names: one wording for it and the copies that differ.
pub fn unify(view: View, repeat: &Finding, at: &PassageArguments) -> Vec<CodeAction> {
    let differing: Vec<_> = repeat.differing().map(|copy| &copy.place).collect();
    let only = |place: &Place| at.with_copy(view.uris.location(place));
    let matching = |title: &str, at| rewriting(view, title.to_owned(), Rewrite::MatchCopies, &at);
    let taking = |title: &str, at| rewriting(view, title.to_owned(), Rewrite::TakeWording, &at);
    let mut actions = match differing[..] {
        [] => Vec::new(),
        [place] => vec![
            matching("Make the copies match this one", only(place)),
            taking("Take the other copy's wording", only(place)),
        ],
        _ if view.capabilities.pickers => vec![
            matching("Make the copies match this one…", at.clone()),
            taking("Take another copy's wording…", at.clone()),
        ],
        _ => {
            let takes = differing.iter().take(WORDINGS_OFFERED).map(|place| {
                taking(
                    &format!("Take the wording of {}", view.uris.label(place)),
                    only(place),
                )
            });
            let all = matching("Make the copies match this one", at.clone());
            [all].into_iter().chain(takes).collect()
        }
    };
    actions.retain(|action| view.capabilities.apply_edit || action.edit.is_some());
    actions
}

/// For a `repeat`, which `at` names. `what` says how much that is.
pub fn ignore(
    view: View,
    repeat: &Finding,
    at: &PassageArguments,
    what: &str,
) -> Option<CodeAction> {
    let (title, can) = (format!("Ignore {what} with a comment"), view.capabilities);
    match ignoring(view, repeat)? {
        edit if can.action_literals => Some(editing(title, edit)),
        _ => can
            .apply_edit
            .then(|| quick_fix(offer(title, protocol::IGNORE, at))),
    }
}

/// It runs the command, or brings the edit along if the client takes none from a command.
fn rewriting(view: View, title: String, rewrite: Rewrite, at: &PassageArguments) -> CodeAction {
    let name = match rewrite {
        Rewrite::CarryOver => protocol::CARRY_OVER,
        Rewrite::MatchCopies => protocol::MATCH_COPIES,
        Rewrite::TakeWording => protocol::TAKE_WORDING,
    };
    let plan = (!view.capabilities.apply_edit).then(|| rewrites::plan(view, rewrite, at));
    match plan.and_then(|plan| plan.ok()?.edit) {
        Some(edit) => editing(title, edit),
        None => quick_fix(offer(title, name, at)),
    }
}

fn keep_different(at: &PassageArguments) -> CodeAction {
    quick_fix(offer(
        "Keep them different".to_owned(),
        protocol::ACCEPT,
        at,
    ))
}

fn preferred(view: View, action: CodeAction) -> CodeAction {
    CodeAction {
        is_preferred: view.capabilities.preferred_actions.then_some(true),
        ..action
    }
}

/// `action`, which would carry an edit that no copy can take, as one that says why.
fn refusing(view: View, mut action: CodeAction, plan: &Plan) -> CodeAction {
    if view.capabilities.disabled_actions && view.capabilities.action_literals {
        let reason = plan.refusals();
        action.disabled = Some(CodeActionDisabled { reason });
    } else {
        action.title = "Show why this edit does not carry over".to_owned();
        (action.command.iter_mut()).for_each(|command| command.title = action.title.clone());
    }
    action
}
