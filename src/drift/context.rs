//! Widens a finding that is too short to be read. A label or a line of code is not known by a word or two.

use std::ops::Range;

use super::edit::Edit;
use super::follow::Lack;
use super::sentences::{hull, length, whole_sentences};
use super::tuning::SHORTEST_SENTENCE;
use crate::text::Document;

/// A sentence of the edited text, and one of a copy.
type Pair = (Range<usize>, Range<usize>);

/// All copies gain the sentence on one side, so that they can still be compared with the edited text.
pub fn widen(lacks: &mut [Lack], edit: &Edit) {
    let (base, current) = (&edit.base().document, &edit.current().document);
    let is_short = |lack: &Lack| {
        let sides = [
            (base, lack.ours.clone()),
            (current, edit.image(lack.ours.clone())),
            (&lack.file.document, lack.words.clone()),
        ];
        (sides.into_iter()).any(|(document, words)| length(document, words) < SHORTEST_SENTENCE)
    };
    while lacks.iter().any(is_short) {
        let is_heading = (base.block_at(lacks[0].ours.start)).is_some_and(|it| it.is_heading);
        let sentences = |is_left| {
            let pair = |lack: &Lack| {
                beside(base, &lack.ours, is_left).zip(beside(
                    &lack.file.document,
                    &lack.words,
                    is_left,
                ))
            };
            lacks.iter().map(pair).collect::<Option<Vec<_>>>()
        };
        let differing = |pairs: &Vec<Pair>| {
            let differs = |((ours, theirs), lack): &(&Pair, &Lack)| {
                base.symbols()[ours.clone()] != lack.file.document.symbols()[theirs.clone()]
            };
            pairs.iter().zip(&*lacks).filter(differs).count()
        };
        // A heading goes with the text under it, and anything else with the text that leads to it.
        let sides = [!is_heading, is_heading].into_iter().filter_map(sentences);
        let Some(pairs) = sides.min_by_key(differing) else {
            return;
        };
        for (lack, (ours, theirs)) in lacks.iter_mut().zip(pairs) {
            lack.ours = hull(&lack.ours, &ours);
            lack.words = hull(&lack.words, &theirs);
        }
    }
}

fn beside(document: &Document, words: &Range<usize>, is_left: bool) -> Option<Range<usize>> {
    let word = match is_left {
        true => words.start.checked_sub(1)?,
        false => words.end,
    };
    (word < document.symbols().len()).then(|| whole_sentences(document, word..word + 1))
}
