//! `twicetold.find`: from its argument to a fragment, and from the matches to its answer.

use std::sync::Arc;

use serde_json::{Value, json};

use super::copies::{self, COPIES_LISTED};
use crate::analysis::wording::{self, count};
use crate::analysis::{self, File, FindOptions, Matches, Place, SearchMode};
use crate::lsp::protocol::FindArguments;
use crate::lsp::uri_map::UriMap;
use crate::lsp::view::View;

pub fn mode(arguments: &FindArguments) -> SearchMode {
    match (arguments.automatic, arguments.quiet) {
        (true, _) => SearchMode::Automatic,
        (false, true) => SearchMode::Quiet,
        (false, false) => SearchMode::Explicit,
    }
}

/// What to look for in `file`, and how.
pub fn query(
    view: View,
    file: Arc<File>,
    arguments: &FindArguments,
) -> Result<(Place, FindOptions), String> {
    let document = &file.document;
    let span = view.uris.encoding.span(document, arguments.at.range);
    let words = match span.bytes().is_empty() {
        false => document.words_in(span),
        true if arguments.paragraph => analysis::paragraph_at(document, span.start)
            .ok_or("There is no paragraph at the cursor.")?,
        true => return Err("The selection is empty. Select the text to look for.".to_owned()),
    };
    if words.is_empty() {
        return Err("The selection has no words.".to_owned());
    }
    let selection = Place { file, words };
    if mode(arguments) != SearchMode::Explicit && !analysis::is_worth_a_quiet_search(&selection) {
        return Err("The selection is short.".to_owned());
    }
    let similarity = arguments.similarity.or(view.config.options.similarity);
    let options = FindOptions {
        similarity: similarity.map_or(view.snapshot.rules().similarity, |it| it.get() as u8),
        max_edits: None,
        matcher: arguments.matcher.unwrap_or(view.config.matcher).into(),
        unit: arguments.unit.unwrap_or(view.config.unit).into(),
    };
    Ok((selection, options))
}

/// A sentence for each limit that cuts the answer or the marks short.
pub fn limits(matches: &Matches) -> Vec<String> {
    let mut limits = matches.limits();
    if matches.selection.other_count() > COPIES_LISTED {
        let most = wording::copies(COPIES_LISTED);
        limits.push(format!("Only the best {most} are listed."));
    }
    limits
}

pub fn announcement(matches: &Matches, limits: &[String]) -> String {
    let outcome = match matches.selection.other_count() {
        0 => "The selection has no copies.".to_owned(),
        number => {
            let files = count(matches.file_count(), "file", "files");
            format!("The selection has {} in {files}.", wording::copies(number))
        }
    };
    [&[outcome], limits].concat().join(" ")
}

pub fn answer(uris: &UriMap, matches: &Matches, limits: &[String]) -> Value {
    let selection = &matches.selection;
    let listed = copies::describe(uris, selection, selection.others().take(COPIES_LISTED));
    json!({
        "matches": listed,
        "selection": uris.location(selection.place()),
        "total": selection.other_count(),
        "limits": limits,
    })
}
