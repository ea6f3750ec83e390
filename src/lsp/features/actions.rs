//! Code actions: the way to every feature in a client that has no plugin of ours.

use serde_json::json;
use tower_lsp::lsp_types::{
    CodeAction, CodeActionDisabled, CodeActionKind, CodeActionOrCommand, CodeActionParams,
    CodeActionResponse, Command, Location, WorkspaceEdit,
};

use super::carry_over::Plan;
use super::diagnostics;
use crate::analysis::wording::count;
use crate::analysis::{self, Finding, Place};
use crate::lsp::protocol::{self, PairArguments, offer};
use crate::lsp::view::View;

/// Actions of this kind do not light the bulb in VS Code, so they can be offered everywhere.
const SOURCE: CodeActionKind = CodeActionKind::new("source.twicetold");
const COPIES_OFFERED: usize = 5;
const COMPARISONS_OFFERED: usize = 2;
/// With more copies than this, an edit is not tried out just to title its action.
const COPIES_TRIED: usize = 20;

pub fn actions(view: View, params: &CodeActionParams) -> CodeActionResponse {
    let at = Location::new(params.text_document.uri.clone(), params.range);
    let findings = view.marks_at(&at);
    let mut actions = Vec::new();
    let mut add = |finding: Option<&Finding>, make: fn(View, &Finding) -> Vec<CodeAction>| {
        let Some(finding) = finding else { return };
        let (rule, shown) = (finding.rule(), params.context.diagnostics.iter());
        let fixed: Vec<_> = (shown.filter(|it| diagnostics::has_rule(it, rule)).cloned()).collect();
        actions.extend(make(view, finding).into_iter().map(|action| CodeAction {
            diagnostics: (!fixed.is_empty()).then(|| fixed.clone()),
            ..action
        }));
    };
    add(findings.iter().find(|it| it.is_left_behind()), carry_over);
    add(findings.iter().find(|it| it.proof().is_some()), fetch_fix);
    add(findings.first(), go_to_copies);
    add(findings.iter().find(|it| it.is_repeat()), ignore);
    actions.extend(search(view, &at));
    if view.snapshot.matches().is_some() {
        let title = "Clear the search for copies".to_owned();
        actions.push(running(
            Command::new(title, protocol::CLEAR.into(), None),
            SOURCE,
        ));
    }
    let title = "Open the report of repeated passages".to_owned();
    let argument = json!({ "format": "html", "open": true });
    actions.push(running(offer(title, protocol::REPORT, argument), SOURCE));

    if let Some(only) = params.context.only.as_ref().filter(|only| !only.is_empty()) {
        actions.retain(|action| only.iter().any(|wanted| is_of_kind(action, wanted)));
    }
    let for_client = |action: CodeAction| match view.capabilities.action_literals {
        true => Some(CodeActionOrCommand::CodeAction(action)),
        false => action.command.map(CodeActionOrCommand::Command),
    };
    actions.into_iter().filter_map(for_client).collect()
}

/// The comments that silence `finding`, if its format has room for them.
pub fn ignoring(view: View, finding: &Finding) -> Option<WorkspaceEdit> {
    let (file, comments) = (&finding.place().file, finding.ignore_comments());
    view.uris.open_at(&file.path)?;
    (!comments.is_empty()).then(|| view.workspace_edit([(&**file, &comments[..])]))
}

fn carry_over(view: View, finding: &Finding) -> Vec<CodeAction> {
    let (uris, capabilities) = (view.uris, view.capabilities);
    let command = |title, name, copy| {
        let at = uris.location(finding.place());
        quick_fix(offer(title, name, PairArguments { at, copy }))
    };
    let apply = |title, copy, edit: Option<WorkspaceEdit>| {
        let action = command(title, protocol::CARRY_OVER, copy);
        match edit.filter(|_| !capabilities.apply_edit) {
            None => action,
            Some(edit) => editing(action.title, edit),
        }
    };
    let to_all = |number| {
        let copies = count(number, "other copy", "other copies");
        format!("Apply this edit to {copies}")
    };

    let mut willing: Vec<_> = finding.others().map(|copy| &copy.place).collect();
    let mut first = apply(to_all(willing.len()), None, None);
    if !capabilities.apply_edit || willing.len() <= COPIES_TRIED {
        let plan = Plan::new(view, finding, |_| true);
        willing.retain(|place| !plan.skips(&uris.location(place)));
        if !willing.is_empty() {
            let mut title = to_all(willing.len());
            // With no command to run, the title is the only place to name them.
            if !capabilities.apply_edit && !plan.skipped.is_empty() {
                title += &format!(", but not to {}", plan.refusals());
            }
            first = apply(title, None, plan.edit);
        } else {
            first = refusing(view, first, &plan);
        }
    }
    first.is_preferred = (capabilities.preferred_actions && !willing.is_empty()).then_some(true);

    let mut actions = vec![first];
    if finding.other_count() > 1 {
        actions.extend(willing.into_iter().take(COPIES_OFFERED).map(|place| {
            let title = format!("Apply this edit only to {}", uris.label(place));
            let is_it = |it: &Place| is_same_place(it, place);
            let edit = (!capabilities.apply_edit).then(|| Plan::new(view, finding, is_it).edit);
            apply(title, Some(uris.location(place)), edit.flatten())
        }));
    }
    let title = "Keep them different".to_owned();
    actions.push(command(title, protocol::KEEP_DIFFERENT, None));
    actions
}

/// For a stale copy: takes the fix that its counterpart got.
fn fetch_fix(view: View, finding: &Finding) -> Vec<CodeAction> {
    let (place, can) = (finding.place(), view.capabilities);
    let at = view.uris.location(place);
    let command = |title: &str, name| {
        let (at, copy) = (at.clone(), Some(at.clone()));
        quick_fix(offer(title.to_owned(), name, PairArguments { at, copy }))
    };
    let plan = Plan::new(view, finding, |it| is_same_place(it, place));
    let title = format!(
        "Apply the fix from {}",
        view.uris.name(&finding.copies()[0].place.file.path)
    );
    let mut apply = command(&title, protocol::CARRY_OVER);
    match plan.edit.clone() {
        None => apply = refusing(view, apply, &plan),
        Some(edit) if !can.apply_edit => apply = editing(title, edit),
        Some(_) => {}
    }
    apply.is_preferred = (can.preferred_actions && plan.edit.is_some()).then_some(true);
    vec![
        apply,
        command("Keep them different", protocol::KEEP_DIFFERENT),
    ]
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

fn is_same_place(a: &Place, b: &Place) -> bool {
    a.words == b.words && a.file.path == b.file.path
}

fn go_to_copies(view: View, finding: &Finding) -> Vec<CodeAction> {
    let (uris, at) = (view.uris, view.uris.location(finding.place()));
    let go = finding.related().take(COPIES_OFFERED).map(|copy| {
        let title = format!("Go to the copy at {}", uris.label(&copy.place));
        offer(title, protocol::OPEN, uris.location(&copy.place))
    });
    let next = (finding.other_count() > COPIES_OFFERED)
        .then(|| offer("Go to the next copy".into(), protocol::NEXT_COPY, &at));
    let compare = finding.differing().take(COMPARISONS_OFFERED).map(|copy| {
        let title = format!("Compare with {}", uris.label(&copy.place));
        let (at, copy) = (at.clone(), Some(uris.location(&copy.place)));
        offer(title, protocol::COMPARE, PairArguments { at, copy })
    });
    go.chain(next).chain(compare).map(quick_fix).collect()
}

fn ignore(view: View, finding: &Finding) -> Vec<CodeAction> {
    let title = "Ignore this passage with a comment".to_owned();
    let can = view.capabilities;
    match ignoring(view, finding) {
        Some(edit) if can.action_literals => vec![editing(title, edit)],
        Some(_) if can.apply_edit => {
            let at = view.uris.location(finding.place());
            vec![quick_fix(offer(title, protocol::IGNORE, at))]
        }
        _ => Vec::new(),
    }
}

/// Actions are listed at every move of the cursor, so the search itself is left to the command.
fn search(view: View, at: &Location) -> Option<CodeAction> {
    let find = |title: &str, paragraph: bool| {
        let argument =
            json!({ "uri": at.uri, "range": at.range, "paragraph": paragraph, "announce": true });
        offer(title.to_owned(), protocol::FIND, argument)
    };
    if at.range.start != at.range.end {
        let find = find("Find copies of the selection", false);
        return Some(running(find, CodeActionKind::REFACTOR));
    }
    let document = &view.file(&at.uri)?.document;
    analysis::paragraph_at(document, view.uris.encoding.span(document, at.range).start)?;
    Some(running(find("Find copies of this paragraph", true), SOURCE))
}

fn quick_fix(command: Command) -> CodeAction {
    running(command, CodeActionKind::QUICKFIX)
}

fn running(command: Command, kind: CodeActionKind) -> CodeAction {
    CodeAction {
        title: command.title.clone(),
        kind: Some(kind),
        command: Some(command),
        ..CodeAction::default()
    }
}

fn editing(title: String, edit: WorkspaceEdit) -> CodeAction {
    CodeAction {
        title,
        kind: Some(CodeActionKind::QUICKFIX),
        edit: Some(edit),
        ..CodeAction::default()
    }
}

fn is_of_kind(action: &CodeAction, wanted: &CodeActionKind) -> bool {
    let kind = action.kind.as_ref().map_or("", CodeActionKind::as_str);
    let rest = kind.strip_prefix(wanted.as_str());
    wanted.as_str().is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}
