//! Widens a finding that is too short to be read. A label or a line of code is not known by a word or two.
//!
//! This is for showing only. Keys and fixes must not depend on the text beside an edit.

use super::finding::{LeftBehind, measured, words_apart};
use super::sentences::{length, whole_sentences};
use super::tuning::SHORTEST_SENTENCE;
use crate::clones::{Occurrence, Place};
use crate::text::WordRange;

impl LeftBehind {
    /// The edited passage, and its copies as measured from it. All gain sentences on the same side.
    pub fn in_context(&self) -> (Place, Vec<Occurrence>) {
        let copies = self.copies.iter().map(|copy| &copy.occurrence);
        let mut places = vec![self.edited.clone()];
        places.extend(copies.clone().map(|copy| copy.place.clone()));
        if !places.iter().any(is_short) {
            return (self.edited.clone(), copies.cloned().collect());
        }
        while let Some(wider) = widened(&places) {
            places = wider;
        }
        let edited = places.remove(0);
        let copies = places.into_iter().map(|it| measured(&edited, it)).collect();
        (edited, copies)
    }
}

/// `None` if none is short, or they have no side to go on.
fn widened(places: &[Place]) -> Option<Vec<Place>> {
    let short = places.iter().find(|place| is_short(place))?;
    let block = short.file.document.block_at(short.words.start as usize);
    let is_heading = block.is_some_and(|it| it.is_heading);
    let on_side = |is_left| places.iter().map(|it| with_sentence(it, is_left)).collect();
    let differences = |all: &Vec<Place>| {
        let copies = all[1..].iter();
        copies.map(|copy| words_apart(&all[0], copy)).sum::<usize>()
    };
    // Where both sides are shared, a heading goes with the text under it, and all else with what leads to it.
    let sides = [!is_heading, is_heading].into_iter().filter_map(on_side);
    sides.min_by_key(differences)
}

fn with_sentence(place: &Place, is_left: bool) -> Option<Place> {
    let (document, words) = (&place.file.document, place.words.indices());
    let wider = match is_left {
        true => words.start.checked_sub(1)?..words.end,
        false => words.start..words.end + 1,
    };
    (wider.end <= document.symbols().len())
        .then(|| place.with_words(WordRange::new(whole_sentences(document, wider))))
}

fn is_short(place: &Place) -> bool {
    length(&place.file.document, place.words.indices()) < SHORTEST_SENTENCE
}
