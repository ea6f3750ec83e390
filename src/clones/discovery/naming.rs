//! Choosing the copy whose words give a group its id.
//!
//! The choice depends on the words of the copies alone. It is the wording that most of them have, so
//! that editing one copy of many keeps the id. Of equally common wordings it is the first in the
//! alphabet.

use std::cmp::{Ordering, Reverse};

use foldhash::HashSet;
use rayon::prelude::*;

use super::corpus::Corpus;
use super::location::Hit;
use crate::align::Symbol;
use crate::clones::Place;
use crate::text;

/// For each group, the place that it is named after. Groups that share a copy get different names.
pub fn name_sources(corpus: &Corpus, groups: &[Vec<Hit>]) -> Vec<Place> {
    let choices: Vec<_> = (groups.par_iter())
        .map(|group| wordings(corpus, group))
        .collect();
    // A group with one wording has no second choice, so it chooses before the others.
    let mut turns: Vec<_> = choices.iter().enumerate().collect();
    turns.sort_by_key(|(_, wordings)| wordings.len() > 1);
    let (mut taken, mut chosen) = (HashSet::default(), Vec::new());
    for (number, wordings) in turns {
        let free =
            (wordings.iter()).find(|place| taken.insert((place.file.scope_name(), symbols(place))));
        chosen.push((number, free.unwrap_or(&wordings[0])));
    }
    chosen.sort_unstable_by_key(|&(number, _)| number);
    chosen.into_iter().map(|(_, place)| place.clone()).collect()
}

/// One place for each wording in `group`, the best name first.
fn wordings(corpus: &Corpus, group: &[Hit]) -> Vec<Place> {
    let place = |hit: &Hit| corpus.text(hit.text).place(hit.offsets());
    let mut places: Vec<_> = group.iter().map(place).collect();
    places.sort_by(alphabetically);
    let mut same: Vec<_> = places.chunk_by(|a, b| symbols(a) == symbols(b)).collect();
    same.sort_by_key(|places| Reverse(places.len()));
    same.into_iter().map(|places| places[0].clone()).collect()
}

/// Symbols show where two places first differ. Their order can vary from run to run, so the words
/// there decide.
fn alphabetically(a: &Place, b: &Place) -> Ordering {
    let word = |place: &Place, at: usize| {
        let mut word = String::new();
        let index = place.words.start as usize + at;
        text::normalise(place.file.document.word(index), &mut word);
        word
    };
    match symbols(a).iter().zip(symbols(b)).position(|(a, b)| a != b) {
        Some(at) => word(a, at).cmp(&word(b, at)),
        None => a.words.len().cmp(&b.words.len()),
    }
}

/// All the words that [`Place::id`] digests, with those of code blocks.
fn symbols(place: &Place) -> &[Symbol] {
    &place.file.document.symbols()[place.words.indices()]
}
