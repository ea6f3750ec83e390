//! Copies as the commands list them.

use serde_json::{Value, json};

use crate::analysis::{Comparison, Finding, Occurrence, excerpt, wording};
use crate::lsp::protocol::CopyInfo;
use crate::lsp::uri_map::UriMap;
use crate::lsp::view::View;

pub const COPIES_LISTED: usize = 10_000;
pub const DIFFERING_WORDS_LISTED: usize = 200;
const EXCERPT_CHARS: usize = 100;

/// The answer to `twicetold.copies`.
pub fn list(uris: &UriMap, finding: &Finding) -> Value {
    let copies = describe(uris, finding, own_first(finding).take(COPIES_LISTED));
    json!({ "code": finding.rule().code(), "copies": copies, "total": finding.copies().len() })
}

/// The answer to `twicetold.passage`.
pub fn outline(view: View, finding: &Finding) -> Value {
    json!({
        "range": view.uris.range(finding.place()),
        "code": finding.rule().code(),
        "tally": view.tally(finding),
    })
}

pub fn own_first(finding: &Finding) -> impl Iterator<Item = &Occurrence> {
    [finding.own()].into_iter().chain(finding.others())
}

/// Some copies of `finding`, each measured from its first.
pub fn describe<'a>(
    uris: &UriMap,
    finding: &Finding,
    copies: impl Iterator<Item = &'a Occurrence>,
) -> Vec<CopyInfo> {
    let (copies, reading): (Vec<_>, _) = (copies.collect(), finding.reading());
    let short_labels = uris.short_labels(copies.iter().map(|copy| &copy.place));
    let describe = |(copy, short_label): (&Occurrence, String)| {
        let place = &copy.place;
        let comparison = Comparison::new(&finding.copies()[0].place, place, reading);
        CopyInfo {
            location: uris.location(place),
            label: uris.label(place),
            short_label,
            excerpt: wording::one_line(&excerpt::opening(place, reading), EXCERPT_CHARS),
            words: place.word_count(reading),
            edits: copy.edits,
            similarity: copy.similarity,
            differs: comparison.differs(),
            summary: comparison.phrase(),
            differing_words: (comparison.differing_there().take(DIFFERING_WORDS_LISTED))
                .map(|words| uris.range_of(place, words))
                .collect(),
        }
    };
    copies.into_iter().zip(short_labels).map(describe).collect()
}
