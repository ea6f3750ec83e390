//! Code actions: the way to every feature in a client that has no plugin of ours.

use serde_json::json;
use tower_lsp::lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, CodeActionResponse, Command,
    Location,
};

use super::offers::{quick_fix, running};
use super::{diagnostics, extract, fixes};
use crate::analysis::wording::count;
use crate::analysis::{self, Finding};
use crate::lsp::protocol::{self, PassageArguments, offer};
use crate::lsp::view::View;

/// Actions of this kind do not light the bulb in VS Code, so they can be offered everywhere.
const SOURCE: CodeActionKind = CodeActionKind::new("source.twicetold");
const COPIES_OFFERED: usize = 5;
const COMPARISONS_OFFERED: usize = 2;

pub fn actions(view: View, params: &CodeActionParams) -> CodeActionResponse {
    let at = Location::new(params.text_document.uri.clone(), params.range);
    let mut marks = view.marks_at(&at);
    marks.retain(|mark| view.shows(mark));
    let mut actions = Vec::new();
    let mut add = |mark: &Finding, offered: Vec<CodeAction>| {
        let (rule, shown) = (mark.rule(), params.context.diagnostics.iter());
        let fixed: Vec<_> = (shown.filter(|it| diagnostics::has_rule(it, rule)).cloned()).collect();
        actions.extend(offered.into_iter().map(|action| CodeAction {
            diagnostics: (!fixed.is_empty()).then(|| fixed.clone()),
            ..action
        }));
    };
    if let Some(edit) = marks.iter().find(|it| it.is_left_behind()) {
        add(edit, fixes::carry_over(view, edit));
    }
    if let Some(stale) = marks.iter().find(|it| it.proof().is_some()) {
        add(stale, fixes::fetch_fix(view, stale));
    }
    if let Some(first) = marks.first().filter(|it| !it.is_repeat()) {
        let arguments = PassageArguments::new(view.uris.location(first.place()));
        add(first, go_to_copies(view, first, &arguments));
    }
    if let Some(repeat) = marks.iter().find(|it| it.is_repeat()) {
        add(repeat, of_repeat(view, repeat, &at, &marks));
    }
    actions.extend(extract::action(
        view,
        &at,
        marks.iter().any(Finding::is_repeat),
    ));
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

/// `marks` are all at the cursor. A warning among them has fixes of its own.
fn of_repeat(
    view: View,
    repeat: &Finding,
    cursor: &Location,
    marks: &[Finding],
) -> Vec<CodeAction> {
    let whole = PassageArguments::new(view.uris.location(repeat.place()));
    let offset = (view.uris.encoding)
        .span(&repeat.place().file.document, cursor.range)
        .start;
    let passage = view.snapshot.paragraph_of(repeat.clone(), offset);
    let is_part = passage.place().words != repeat.place().words;
    let at = match is_part {
        true => PassageArguments::paragraph(cursor.clone()),
        false => whole.clone(),
    };
    let mut actions = Vec::new();
    if !marks.iter().any(Finding::is_warning) {
        actions.extend(fixes::unify(view, &passage, &at));
    }
    if marks[0].is_repeat() {
        actions.extend(go_to_copies(view, &passage, &at));
    }
    if is_part {
        let lines = (whole.at.range.end.line - whole.at.range.start.line + 1) as usize;
        let all = format!("all {} of this copy", count(lines, "line", "lines"));
        actions.extend(fixes::ignore(view, &passage, &at, "this paragraph"));
        actions.extend(fixes::ignore(view, repeat, &whole, &all));
    } else {
        actions.extend(fixes::ignore(view, repeat, &whole, "this passage"));
    }
    actions
}

/// For `finding`, which `at` names.
fn go_to_copies(view: View, finding: &Finding, at: &PassageArguments) -> Vec<CodeAction> {
    let (uris, can_pick) = (view.uris, view.capabilities.pickers);
    let mut offers = Vec::new();
    if can_pick && finding.other_count() > 1 {
        offers.push(offer("Show the copies".into(), protocol::SHOW_COPIES, at));
    } else {
        offers.extend(finding.related().take(COPIES_OFFERED).map(|copy| {
            let title = format!("Go to the copy at {}", uris.label(&copy.place));
            offer(title, protocol::OPEN, uris.location(&copy.place))
        }));
        if finding.other_count() > COPIES_OFFERED {
            offers.push(offer("Go to the next copy".into(), protocol::NEXT_COPY, at));
        }
    }
    if can_pick && finding.differing().nth(1).is_some() {
        offers.push(offer("Compare with a copy…".into(), protocol::COMPARE, at));
    } else {
        offers.extend(finding.differing().take(COMPARISONS_OFFERED).map(|copy| {
            let title = format!("Compare with {}", uris.label(&copy.place));
            offer(
                title,
                protocol::COMPARE,
                at.with_copy(uris.location(&copy.place)),
            )
        }));
    }
    offers.into_iter().map(quick_fix).collect()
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

fn is_of_kind(action: &CodeAction, wanted: &CodeActionKind) -> bool {
    let kind = action.kind.as_ref().map_or("", CodeActionKind::as_str);
    let rest = kind.strip_prefix(wanted.as_str());
    wanted.as_str().is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}
