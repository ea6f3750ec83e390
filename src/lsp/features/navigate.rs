//! From a passage to its copies: Find References, and opening one after another.

use tower_lsp::lsp_types::request::ShowDocument;
use tower_lsp::lsp_types::{
    Location, MessageType, Range, ReferenceParams, ShowDocumentParams, Url,
};

use super::{NO_PASSAGE, passage_at};
use crate::clones::{Monitor, Place};
use crate::lsp::passage::Passage;
use crate::lsp::peer::Peer;
use crate::lsp::server::Server;
use crate::lsp::uri;

#[derive(Clone, Copy)]
pub enum Direction {
    Next,
    Previous,
}

pub fn references(
    server: &mut Server,
    params: &ReferenceParams,
    monitor: &dyn Monitor,
) -> Vec<Location> {
    let at = &params.text_document_position;
    let at = Location::new(
        at.text_document.uri.clone(),
        Range::new(at.position, at.position),
    );
    let Some(passage) = passage_at(server, &at, monitor) else {
        return Vec::new();
    };
    let own = params.context.include_declaration.then(|| passage.own());
    let copies = own.into_iter().chain(passage.others());
    copies
        .map(|copy| server.atlas.location(&copy.place))
        .collect()
}

/// Opens the copy that follows the passage at `at`, or comes before it, going round at the ends.
pub fn step(
    server: &mut Server,
    at: &Location,
    direction: Direction,
    monitor: &dyn Monitor,
) -> Result<(Passage, Location), String> {
    let passage = passage_at(server, at, monitor).ok_or(NO_PASSAGE)?;
    let key = |place: &Place| (place.file.path.clone().into_os_string(), place.words);
    let own = key(passage.place());
    let others = passage.others().map(|copy| &copy.place);
    let target = match direction {
        Direction::Next => others.min_by_key(|place| (key(place) < own, key(place))),
        Direction::Previous => others.max_by_key(|place| (key(place) < own, key(place))),
    };
    let location = server.atlas.location(target.ok_or(NO_PASSAGE)?);
    open(&server.peer, &location);
    Ok((passage, location))
}

/// Selecting the whole range would set off the client's search on selection.
pub fn open(peer: &Peer, location: &Location) {
    let start = location.range.start;
    show(
        peer,
        location.uri.clone(),
        Some(Range::new(start, start)),
        false,
    );
}

/// Has the client open `uri`, in another program if `is_external`. If it cannot, the user is told where to look.
pub fn show(peer: &Peer, uri: Url, selection: Option<Range>, is_external: bool) {
    let line = selection.map(|range| format!(":{}", range.start.line.saturating_add(1)));
    let fallback = format!(
        "See {}{}",
        uri::to_path(&uri).display(),
        line.unwrap_or_default()
    );
    let params = ShowDocumentParams {
        uri,
        external: Some(is_external),
        take_focus: Some(true),
        selection,
    };
    let client = peer.clone();
    peer.ask::<ShowDocument>(params, move |answer| {
        if !answer.is_ok_and(|answer| answer.success) {
            client.show(MessageType::INFO, &fallback);
        }
    });
}
