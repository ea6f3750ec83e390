//! Giving a copy back its replaced first and last words.
//!
//! CutMax prefers the shortest fragment, so it leaves out a replaced first or last word: "is 30" would
//! match "is", and the "60" after it would go unseen. Taking such words in costs no further edit, as
//! long as they replace words of the pattern.

use std::ops::Range;

use super::corpus::Corpus;
use super::location::Hit;
use super::pattern::Pattern;

/// Widens each edited hit towards the ends of its sentences, by as many words as the pattern has
/// beyond it, and never into another hit. `hits` are by position.
pub fn take_in_replaced_ends(corpus: &Corpus, pattern: &Pattern, hits: &mut [Hit]) {
    let symbols = pattern.symbols();
    for number in 0..hits.len() {
        let hit = hits[number];
        if hit.edits == 0 {
            continue;
        }
        let text = corpus.text(hit.text);
        let Range { mut start, mut end } = hit.offsets();
        let mut free = text.between_barriers(start);
        let itself = pattern
            .home
            .map(|home| Hit::new(home, pattern.offsets.clone(), 0));
        let neighbours = [
            number.checked_sub(1).map(|before| hits[before]),
            hits.get(number + 1).copied(),
            itself,
        ];
        for other in neighbours
            .into_iter()
            .flatten()
            .filter(|other| other.text == hit.text)
        {
            if other.end <= hit.start {
                free.start = free.start.max(other.end as usize);
            } else {
                free.end = free.end.min(other.start as usize);
            }
        }
        let missing_before = symbols.iter().position(|&word| word == text.symbols[start]);
        let missing_after = symbols
            .iter()
            .rev()
            .position(|&word| word == text.symbols[end - 1]);
        free.start = free
            .start
            .max(start.saturating_sub(missing_before.unwrap_or(0)));
        free.end = free.end.min(end + missing_after.unwrap_or(0));
        while start > free.start && !text.is_sentence_break(start) {
            start -= 1;
        }
        while end < free.end && !text.is_sentence_break(end) {
            end += 1;
        }
        hits[number] = Hit::new(hit.text, start..end, hit.edits as usize);
    }
}
