//! The keys that users put in `accept`.
//!
//! A key is eight digits of the id of the words before an edit, a dash, and the same of the words
//! after it. Releases differ in where they take a passage to start and end, so a key is honoured for
//! whatever words around the edit it names.

use std::ops::Range;

use foldhash::HashSet;

use super::finding::LeftBehind;
use super::literals::value;
use super::sentences::touch;
use crate::clones::{Digest, Place};

/// No release has put more words than this into a key.
const LONGEST_KEYED: usize = 1_000;
/// Nor has one gone further than this beyond the edited blocks.
const MARGIN: usize = 60;

impl LeftBehind {
    /// Names this edit by its words before and after, so that it can be accepted. Moves, re-wrapping
    /// and edits elsewhere keep the key. A further edit of the passage changes it.
    pub fn key(&self) -> String {
        let [mut old, mut new] = [&self.before, &self.edited].map(Place::digest);
        for literal in self.literals() {
            old.push(value(&self.before.file.document, &literal.old).as_bytes());
            new.push(value(&self.edited.file.document, &literal.new).as_bytes());
        }
        format!("{:08x}-{:08x}", short(old), short(new))
    }

    /// Whether `keys` name this edit, or between them all of its changes.
    pub fn is_accepted(&self, keys: &[String]) -> bool {
        if keys.is_empty() || keys.contains(&self.key()) {
            return !keys.is_empty();
        }
        let half = |digits: &str| u32::from_str_radix(digits, 16).ok();
        let keys: Vec<_> = (keys.iter().filter_map(|key| key.split_once('-')))
            .filter_map(|(old, new)| half(old).zip(half(new)))
            .collect();
        let olds = ranges(&self.before, &keys.iter().map(|key| key.0).collect());
        if olds.is_empty() {
            return false;
        }
        let keys: Vec<_> = (keys.into_iter())
            .filter(|key| olds.iter().any(|(id, _)| *id == key.0))
            .collect();
        let news = ranges(&self.edited, &keys.iter().map(|key| key.1).collect());
        self.steps().all(|step| {
            let is_named = |(id, words): &(u32, Range<usize>)| {
                touch(words, &step.new) && keys.iter().any(|key| key.1 == *id)
            };
            news.iter().any(is_named)
        })
    }
}

/// The runs of words that touch `place` and have one of the `wanted` ids.
fn ranges(place: &Place, wanted: &HashSet<u32>) -> Vec<(u32, Range<usize>)> {
    let (document, words) = (&place.file.document, place.words.indices());
    let block = |word: usize| {
        document
            .block_at(word)
            .map_or(words.clone(), |it| it.words.indices())
    };
    let first = (block(words.start).start.saturating_sub(MARGIN))
        .max(words.start.saturating_sub(LONGEST_KEYED));
    let last = (block(words.end - 1).end + MARGIN).min(document.symbols().len());
    let mut found = Vec::new();
    for start in first..=words.end {
        let mut digest = place.file.empty_digest();
        for word in start..last.min(start + LONGEST_KEYED) {
            digest.push_word(document.word(word));
            if word + 1 >= words.start && wanted.contains(&short(digest)) {
                found.push((short(digest), start..word + 1));
            }
        }
    }
    found
}

fn short(digest: Digest) -> u32 {
    (digest.0 >> 32) as u32
}
