//! Copies as the commands list them.

use serde_json::{Value, json};

use crate::clones::{Occurrence, Place, Reading};
use crate::lsp::atlas::Atlas;
use crate::lsp::passage::{Passage, differ};
use crate::lsp::protocol::CopyInfo;
use crate::lsp::wording;
use crate::report::excerpt;

pub const COPIES_LISTED: usize = 10_000;
pub const DIFFERING_WORDS_LISTED: usize = 200;
const EXCERPT_CHARS: usize = 100;

/// The answer to `twicetold.copies`.
pub fn list(atlas: &Atlas, passage: &Passage) -> Value {
    let copies: Vec<_> = ([passage.own()].into_iter().chain(passage.others()))
        .take(COPIES_LISTED)
        .map(|copy| describe(atlas, passage.reference(), copy, passage.reading))
        .collect();
    json!({ "code": passage.code.name(), "copies": copies, "total": passage.other_count() + 1 })
}

pub fn describe(atlas: &Atlas, reference: &Place, copy: &Occurrence, reading: Reading) -> CopyInfo {
    let place = &copy.place;
    let changes = reference.changes(place, reading);
    let differing = changes.iter().map(|change| change.to_words);
    CopyInfo {
        location: atlas.location(place),
        label: atlas.label(place),
        excerpt: wording::one_line(&excerpt::opening(place, reading), EXCERPT_CHARS),
        words: place.word_count(reading),
        edits: copy.edits,
        similarity: copy.similarity,
        differs: !changes.is_empty() || differ(reference, place, reading),
        summary: wording::summary(reference, place, &changes, reading),
        differing_words: (differing.filter(|words| !words.is_empty()))
            .take(DIFFERING_WORDS_LISTED)
            .map(|words| atlas.range_of(place, words))
            .collect(),
    }
}
