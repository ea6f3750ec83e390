//! Copies as the commands list them.

use serde_json::{Value, json};

use crate::analysis::{Comparison, Finding, Occurrence, excerpt, wording};
use crate::lsp::protocol::CopyInfo;
use crate::lsp::uri_map::UriMap;

pub const COPIES_LISTED: usize = 10_000;
pub const DIFFERING_WORDS_LISTED: usize = 200;
const EXCERPT_CHARS: usize = 100;

/// The answer to `twicetold.copies`.
pub fn list(uris: &UriMap, finding: &Finding) -> Value {
    let copies: Vec<_> = ([finding.own()].into_iter().chain(finding.others()))
        .take(COPIES_LISTED)
        .map(|copy| describe(uris, finding, copy))
        .collect();
    json!({ "code": finding.rule().code(), "copies": copies, "total": finding.copies().len() })
}

/// `copy`, measured from the first of the finding's copies.
pub fn describe(uris: &UriMap, finding: &Finding, copy: &Occurrence) -> CopyInfo {
    let (place, reading) = (&copy.place, finding.reading());
    let comparison = Comparison::new(&finding.copies()[0].place, place, reading);
    let differing = comparison.changes.iter().map(|change| change.to_words);
    CopyInfo {
        location: uris.location(place),
        label: uris.label(place),
        excerpt: wording::one_line(&excerpt::opening(place, reading), EXCERPT_CHARS),
        words: place.word_count(reading),
        edits: copy.edits,
        similarity: copy.similarity,
        differs: comparison.differs(),
        summary: comparison.phrase(),
        differing_words: (differing.filter(|words| !words.is_empty()))
            .take(DIFFERING_WORDS_LISTED)
            .map(|words| uris.range_of(place, words))
            .collect(),
    }
}
