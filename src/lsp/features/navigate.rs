//! From a passage to its copies: Find References, and one copy after another.

use tower_lsp::lsp_types::{Location, Range, ReferenceParams};

use crate::analysis::{Finding, Place};
use crate::lsp::protocol::PassageArguments;
use crate::lsp::view::{NO_FINDING, View};

#[derive(Clone, Copy)]
pub enum Direction {
    Next,
    Previous,
}

pub fn references(view: View, params: &ReferenceParams) -> Vec<Location> {
    let at = &params.text_document_position;
    let cursor = Location::new(
        at.text_document.uri.clone(),
        Range::new(at.position, at.position),
    );
    let Some(finding) = view.passage(&PassageArguments::paragraph(cursor)) else {
        return Vec::new();
    };
    let own = params.context.include_declaration.then(|| finding.own());
    let copies = own.into_iter().chain(finding.others());
    copies.map(|copy| view.uris.location(&copy.place)).collect()
}

/// The finding at `at`, and the copy that follows it or comes before it, going round at the ends.
pub fn step(
    view: View,
    at: &PassageArguments,
    direction: Direction,
) -> Result<(Finding, Location), String> {
    let finding = view.passage(at).ok_or(NO_FINDING)?;
    let key = |place: &Place| (place.file.path.clone().into_os_string(), place.words);
    let own = key(finding.place());
    let others = finding.others().map(|copy| &copy.place);
    let target = match direction {
        Direction::Next => others.min_by_key(|place| (key(place) < own, key(place))),
        Direction::Previous => others.max_by_key(|place| (key(place) < own, key(place))),
    };
    let location = view.uris.location(target.ok_or(NO_FINDING)?);
    Ok((finding, location))
}
