//! Extracting a passage to a shared file: the code action, its preview and its edit.

use std::path::Path;

use serde_json::{Value, json};
use tower_lsp::lsp_types::{
    CodeAction, CodeActionDisabled, CodeActionKind, CreateFile, DocumentChangeOperation,
    DocumentChanges, Location, OneOf, OptionalVersionedTextDocumentIdentifier, Range, ResourceOp,
    TextDocumentEdit, TextEdit, Url, WorkspaceEdit,
};

use super::offers::{quick_fix, running};
use super::rewrites::check_on_disk;
use crate::analysis::wording::{self, capitalised};
use crate::analysis::{ExtractRequest, Extraction, Finding, LeftCopy, Refused, Region};
use crate::lsp::protocol::{self, ExtractArguments, offer};
use crate::lsp::uri;
use crate::lsp::view::View;
use crate::report::{Context, diff, extraction};
use crate::text::include::{folder_of, route};
use crate::workspace;

const LEFT_COPIES_NAMED: usize = 3;

/// The action at a selection or a repeat, or at text that an included file has.
pub fn action(view: View, at: &Location, is_repeat: bool) -> Option<CodeAction> {
    let file = view
        .file(&at.uri)
        .filter(|_| view.is_ready && view.capabilities.apply_edit)?;
    let span = view.uris.encoding.span(&file.document, at.range);
    let is_selection = span.start < span.end;
    if let Some((path, own)) = view.snapshot.included_file_at(file, span.start)
        && file
            .document
            .words_in(own)
            .contains(file.document.words_in(span))
    {
        let arguments = ExtractArguments {
            at: Location::new(
                at.uri.clone(),
                view.uris.encoding.range(&file.document, own),
            ),
            to: Some(view.uris.uri(&path).into()),
        };
        let title = format!("Include {} in place of this text", view.uris.name(&path));
        return Some(quick_fix(offer(title, protocol::EXTRACT, arguments)));
    }
    if !view.capabilities.creates_files || !is_repeat && !is_selection {
        return None;
    }
    let arguments = ExtractArguments {
        at: at.clone(),
        to: None,
    };
    let command = offer(
        "Extract to a shared file".into(),
        protocol::EXTRACT,
        arguments,
    );
    let mut action = running(command, CodeActionKind::REFACTOR_EXTRACT);
    // Running it tells what to add, if there is anything.
    if let Some(refused) = view
        .snapshot
        .check_includes(file)
        .err()
        .filter(|it| it.addition.is_none())
    {
        let reason = capitalised(&refused.reason);
        action.disabled = Some(CodeActionDisabled { reason });
    }
    let can_show = view.capabilities.disabled_actions && view.capabilities.action_literals;
    (action.disabled.is_none() || can_show).then_some(action)
}

/// The answer to `twicetold.previewExtraction`.
pub fn preview(view: View, arguments: &ExtractArguments) -> Result<Value, String> {
    let (planned, path) = (plan(view, arguments)?, view.uris.path(&arguments.at.uri));
    let context = Context::new(home(view, &path));
    let mut text = Vec::new();
    let new = (planned.new_text.iter()).map(|it| (planned.shared.clone(), None, it.clone()));
    let changed = planned
        .texts()
        .into_iter()
        .map(|(path, old, new)| (path, Some(old), new));
    extraction::write_text(&planned, false, context, &mut text)
        .and_then(|()| {
            new.chain(changed).try_for_each(|(path, old, new)| {
                text.push(b'\n');
                diff::write_texts(&path, (old.as_deref(), &new), true, context, &mut text)
            })
        })
        .map_err(|error| error.to_string())?;
    let mut answer = outcome(view, &planned);
    answer["name"] = route(context.base, &planned.shared).into();
    answer["text"] = String::from_utf8_lossy(&text).into();
    Ok(answer)
}

pub fn plan(view: View, arguments: &ExtractArguments) -> Result<Extraction, String> {
    if !view.is_ready {
        return Err("The workspace is still being read. Try again in a moment.".to_owned());
    }
    let file = view
        .file(&arguments.at.uri)
        .ok_or("That file is not open.")?;
    let (span, home) = (
        view.uris.encoding.span(&file.document, arguments.at.range),
        home(view, &file.path),
    );
    let repeat = view
        .marks_at(&arguments.at)
        .into_iter()
        .find(Finding::is_repeat);
    let to = arguments.to.as_ref().map(|name| match Url::parse(name) {
        Ok(uri) if uri.scheme() == "file" => Ok(uri::to_path(&uri)),
        _ => workspace::absolute(&home.join(name)).map_err(|it| it.to_string()),
    });
    let request = ExtractRequest {
        file: file.clone(),
        lines: view.snapshot.lines_to_extract(file, span, repeat.as_ref()),
        to: to.transpose()?,
        folders: vec![home.to_owned()],
    };
    let planned = view
        .snapshot
        .extract(&request)
        .map_err(|it| explain(view, &it, home))?;
    let is_open = |path: &Path| view.uris.open_at(path).is_some();
    if planned.new_text.is_some() && is_open(&planned.shared) {
        return Err("A buffer of that name is open, and is not overwritten.".to_owned());
    }
    for (file, _) in planned.edits.iter().filter(|it| !is_open(&it.0.path)) {
        check_on_disk(file)
            .map_err(|it| format!("Cannot change {}: {it}.", view.uris.name(&file.path)))?;
    }
    Ok(planned)
}

/// One edit that makes the file and changes the pages.
pub fn edit(view: View, planned: &Extraction) -> Result<WorkspaceEdit, String> {
    let mut edit = view.workspace_edit(planned.edits.iter().map(|it| (&*it.0, &it.1[..])));
    let Some(text) = &planned.new_text else {
        return Ok(edit);
    };
    let (true, Some(DocumentChanges::Edits(pages))) =
        (view.capabilities.creates_files, edit.document_changes)
    else {
        return Err(
            "This editor cannot create a file. Use `twicetold extract` in a terminal.".to_owned(),
        );
    };
    let uri = view.uris.uri(&planned.shared);
    // With no options, the edit fails if the file has come to be meanwhile.
    let create = ResourceOp::Create(CreateFile {
        uri: uri.clone(),
        options: None,
        annotation_id: None,
    });
    let fill = TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version: None },
        edits: vec![OneOf::Left(TextEdit::new(Range::default(), text.clone()))],
    };
    let edits = [fill]
        .into_iter()
        .chain(pages)
        .map(DocumentChangeOperation::Edit);
    let operations = [DocumentChangeOperation::Op(create)]
        .into_iter()
        .chain(edits);
    edit.document_changes = Some(DocumentChanges::Operations(operations.collect()));
    Ok(edit)
}

/// The answer to `twicetold.extract`.
pub fn outcome(view: View, planned: &Extraction) -> Value {
    let location = |Region { file, span }: &Region| {
        Location::new(
            view.uris.uri(&file.path),
            view.uris.encoding.range(&file.document, *span),
        )
    };
    let skipped = planned.left.iter().map(|it| {
        let Location { uri, range } = location(&it.region);
        json!({ "uri": uri, "range": range, "label": label(view, &it.region), "reason": it.reason })
    });
    json!({
        "uri": view.uris.uri(&planned.shared),
        "isNew": planned.new_text.is_some(),
        "effect": planned.effect(),
        "applied": Value::from_iter(planned.replaced.iter().map(|it| json!(location(it)))),
        "skipped": Value::from_iter(skipped),
    })
}

/// What a client that showed no preview is told after the edit.
pub fn announcement(view: View, planned: &Extraction) -> String {
    let (name, effect) = (view.uris.name(&planned.shared), planned.effect());
    let caveats = planned.caveats.iter().map(|it| format!(" {it}."));
    format!(
        "Included {name} {effect}.{}{}",
        left(view, &planned.left),
        String::from_iter(caveats)
    )
}

fn explain(view: View, refused: &Refused, home: &Path) -> String {
    let ending = match (&refused.addition, &refused.alternative) {
        (Some(addition), _) => format!(":\n{addition}"),
        (None, Some(path)) => format!(". Try {}.", route(home, path)),
        (None, None) => format!(".{}", left(view, &refused.left)),
    };
    format!("Cannot extract this: {}{ending}", refused.reason)
}

fn left(view: View, copies: &[LeftCopy]) -> String {
    let named = copies.iter().take(LEFT_COPIES_NAMED);
    let named: Vec<_> = named
        .map(|it| format!("{} ({})", label(view, &it.region), it.reason))
        .collect();
    match named.is_empty() {
        true => String::new(),
        false => format!(
            " Left untouched: {}{}.",
            named.join(", "),
            wording::and_more(copies.len() - named.len())
        ),
    }
}

fn label(view: View, region: &Region) -> String {
    format!("{}:{}", view.uris.name(&region.file.path), region.lines().0)
}

/// The folder that the name of a shared file starts from.
fn home<'a>(view: View<'a>, page: &'a Path) -> &'a Path {
    let holding = view.uris.folders().filter(|it| page.starts_with(it));
    holding.max().unwrap_or(folder_of(page))
}
