//! Numbers that follow from a place in their own page or example, and state no fact.

use crate::align::Hunk;
use crate::clones::numbers_a_part;
use crate::text::{Document, WordRange};

/// Whether a step, a section or a footnote got another number, or an example other lines.
pub fn is_renumbering(base: &Document, current: &Document, Hunk { old, new }: &Hunk) -> bool {
    [(base, old), (current, new)]
        .into_iter()
        .all(|(document, words)| {
            !words.is_empty() && words.clone().all(|word| is_position(document, word))
        })
}

fn is_position(document: &Document, word: usize) -> bool {
    if !document.word(word).starts_with(char::is_numeric) {
        return false;
    }
    let before = &document.source()[..document.span(WordRange::new(word..word + 1)).start as usize];
    let opens_block = (document.block_at(word)).is_some_and(|it| it.words.indices().start == word);
    let option = before.trim_end_matches(|c: char| c.is_ascii_digit() || ".,;-\"".contains(c));
    numbers_a_part(document, word)
        || opens_block && before.ends_with('[')
        || ["lines=", "(line ", "(lines "]
            .iter()
            .any(|it| option.ends_with(it))
}
