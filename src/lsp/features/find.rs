//! `twicetold.find` and `twicetold.clear`.

use serde_json::{Value, json};
use tower_lsp::lsp_types::MessageType;

use super::copies::{self, COPIES_LISTED};
use super::diagnostics;
use crate::clones::{FindOptions, Place, Reading};
use crate::lsp::event::Reply;
use crate::lsp::protocol::FindArguments;
use crate::lsp::search::Search;
use crate::lsp::server::Server;
use crate::lsp::wording;
use crate::report::count;
use crate::text::{Document, WordRange};

const QUIET_MIN_WORDS: usize = 8;

/// A search that has not been answered yet, because the workspace is being indexed.
pub struct Pending {
    reply: Reply<Value>,
    announce: bool,
}

pub fn start(server: &mut Server, arguments: &FindArguments, reply: Reply<Value>) {
    let search = match prepare(server, arguments) {
        Ok(search) => search,
        Err(_) if arguments.quiet => return reply.send(Ok(Value::Null)),
        Err(reason) => return reply.send(Err(reason)),
    };
    let pending = Pending {
        reply,
        announce: arguments.announce,
    };
    if let Some(earlier) = server.pending_find.replace(pending) {
        earlier.reply.cancel();
    }
    server.search = Some(search);
    if !arguments.quiet {
        server.index.complete();
    }
    if !server.index.is_indexing() {
        server.sync();
        diagnostics::publish_all(server);
        finish(server);
    }
}

/// Answers the pending search, if there is one. The server must be in sync.
pub fn finish(server: &mut Server) {
    let Some(Pending { reply, announce }) = server.pending_find.take() else {
        return;
    };
    let Some(search) = &server.search else {
        return reply.send(Err("The selection was deleted.".to_owned()));
    };
    let (atlas, selection, matches) = (&server.atlas, search.selection(), search.matches());
    let mut limits = search.limits();
    if matches.len() > COPIES_LISTED {
        limits.push(format!(
            "Only the best {} are listed.",
            wording::copies(COPIES_LISTED)
        ));
    }
    limits.extend(server.index.limit());
    if announce {
        let outcome = match matches.len() {
            0 => "The selection has no copies.".to_owned(),
            number => {
                let files = count(search.file_count(), "file", "files");
                format!("The selection has {} in {files}.", wording::copies(number))
            }
        };
        let sentences = [&[outcome], &limits[..]].concat();
        server.peer.show(MessageType::INFO, &sentences.join(" "));
    }
    let listed: Vec<_> = (matches.iter().take(COPIES_LISTED))
        .map(|copy| copies::describe(atlas, selection, copy, Reading::All))
        .collect();
    reply.send(Ok(json!({
        "matches": listed,
        "selection": atlas.location(selection),
        "total": matches.len(),
        "limits": limits,
    })));
}

pub fn clear(server: &mut Server) {
    if let Some(pending) = server.pending_find.take() {
        pending.reply.cancel();
    }
    server.search = None;
    server.show_search_change();
    diagnostics::publish_all(server);
}

/// The words of the block that stands on the line of `offset`: the one at the cursor, if several do.
pub fn paragraph_at(document: &Document, offset: u32) -> Option<WordRange> {
    let line = document.line(document.position(offset).line)?;
    let blocks = document.blocks();
    let first = blocks.partition_point(|block| document.span(block.words).end < line.start);
    let spans = blocks[first..]
        .iter()
        .map(|block| (block.words, document.span(block.words)));
    (spans.take_while(|(_, span)| span.start <= line.end))
        .min_by_key(|(_, span)| offset.abs_diff(offset.clamp(span.start, span.end)))
        .map(|(words, _)| words)
}

fn prepare(server: &mut Server, arguments: &FindArguments) -> Result<Search, String> {
    let file = server.file(&arguments.at.uri)?;
    let document = &file.document;
    let span = server.atlas.encoding.span(document, arguments.at.range);
    let words = match span.bytes().is_empty() {
        false => document.words_in(span),
        true if arguments.paragraph => {
            paragraph_at(document, span.start).ok_or("There is no paragraph at the cursor.")?
        }
        true => return Err("The selection is empty. Select the text to look for.".to_owned()),
    };
    if words.is_empty() {
        return Err("The selection has no words.".to_owned());
    }
    let half_words: usize = words
        .indices()
        .map(|index| document.half_words(index))
        .sum();
    if arguments.quiet && half_words < 2 * QUIET_MIN_WORDS {
        return Err("The selection is short.".to_owned());
    }
    let options = FindOptions {
        similarity: (arguments.similarity.or(server.config.options.similarity))
            .map_or(server.index.corpus().rules().similarity, |value| {
                value.get() as u8
            }),
        max_edits: None,
        matcher: arguments.matcher.unwrap_or(server.config.matcher).into(),
        unit: arguments.unit.unwrap_or(server.config.unit).into(),
    };
    Search::new(Place { file, words }, options, arguments.quiet)
        .map_err(|error| wording::capitalised(&error.to_string()))
}
