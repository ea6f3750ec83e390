//! How much source belongs to a passage, in the texts that a merge compares.

use std::ops::Range;

use crate::text::{Document, Span, WordRange, is_unspaced};

/// Some words of a document.
pub type Passage<'a> = (&'a Document, Range<usize>);

/// A tag is part of a block while it shares a line with it. One that only moved to a line of its own would
/// seem to have gone, so each passage takes in the marks that another has at its ends, if it has them too.
pub fn extents<const N: usize>(passages: [&Passage; N]) -> [Span; N] {
    let margins = passages.map(|passage| {
        let (source, words, all) = (passage.0.source(), of_words(passage), extent(passage));
        [&source[all.start..words.start], &source[words.end..all.end]]
    });
    passages.map(|passage| {
        let (source, words, mut all) = (passage.0.source(), of_words(passage), extent(passage));
        for [head, tail] in margins {
            let before = source[..words.start].chars().rev();
            let head = repeated(head.chars().rev(), before).unwrap_or(0);
            let tail = repeated(tail.chars(), source[words.end..].chars()).unwrap_or(0);
            all = all.start.min(words.start - head)..all.end.max(words.end + tail);
        }
        Span::new(all)
    })
}

/// How many bytes `text` takes to repeat `marks`, if it does so but for white space and within one paragraph.
fn repeated(
    marks: impl Iterator<Item = char>,
    mut text: impl Iterator<Item = char>,
) -> Option<usize> {
    let mut bytes = 0;
    for mark in marks.filter(|c| !c.is_whitespace()) {
        let mut line_ends = 0;
        let next = text.find(|&c| {
            bytes += c.len_utf8();
            line_ends += usize::from(c == '\n');
            !c.is_whitespace()
        });
        (next == Some(mark) && line_ends < 2).then_some(())?;
    }
    Some(bytes)
}

fn of_words((document, words): &Passage) -> Range<usize> {
    document.span(WordRange::new(words.clone())).bytes()
}

/// The source of some sentences, with the punctuation and markup that cling to their ends.
fn extent(passage @ (document, words): &Passage) -> Range<usize> {
    let (source, structure) = (document.source(), document.structure());
    let mut bytes = of_words(passage);
    if let Some(block) = structure.block_at(words.start) {
        let before = source
            .get(block.content.start as usize..bytes.start)
            .unwrap_or("");
        bytes.start -= match block.words.start as usize == words.start {
            true => before.len(),
            false => before.len() - before.trim_end_matches(is_clinging).len(),
        };
    }
    if let Some(block) = structure.block_at(words.end - 1) {
        let after = source
            .get(bytes.end..block.content.end as usize)
            .unwrap_or("");
        bytes.end += match block.words.end as usize == words.end {
            true => after.len(),
            false => after.len() - after.trim_start_matches(is_clinging).len(),
        };
    }
    bytes
}

fn is_clinging(c: char) -> bool {
    !c.is_whitespace() && !is_unspaced(c)
}
