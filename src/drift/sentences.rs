//! Widens words to the units that findings are given in: sentences, lines of code and table rows.

use std::ops::Range;

use super::tuning::{LONGEST_SENTENCE_END, WHOLE_SENTENCE};
use crate::clones::Place;
use crate::text::{Document, NodeKind, WordRange};

pub fn is_sentence_edge(document: &Document, index: usize) -> bool {
    index == document.symbols().len() || document.starts_sentence(index)
}

/// `words`, with the rest of the sentences at their ends. A short cell means nothing without its row.
pub fn whole_sentences(document: &Document, words: Range<usize>) -> Range<usize> {
    let reach = |indices: &mut dyn Iterator<Item = usize>| {
        let near = indices.take(LONGEST_SENTENCE_END);
        near.take_while(|&index| !is_sentence_edge(document, index))
            .count()
    };
    let start = words.start - reach(&mut (0..=words.start).rev());
    let sentences = start..words.end + reach(&mut (words.end..));
    if sentences.is_empty() || length(document, sentences.clone()) >= WHOLE_SENTENCE {
        return sentences;
    }
    match document.structure().enclosing(start, NodeKind::Row) {
        Some(row) if row.words.len() <= LONGEST_SENTENCE_END => {
            hull(&row.words.indices(), &sentences)
        }
        _ => sentences,
    }
}

pub fn in_whole_sentences(place: &Place) -> Place {
    let words = whole_sentences(&place.file.document, place.words.indices());
    place.with_words(WordRange::new(words))
}

/// `words`, with the rest of the blocks at their ends.
pub fn whole_blocks(document: &Document, words: &Range<usize>) -> Range<usize> {
    let ends = [words.start, words.end - 1].map(|word| document.block_at(word));
    let blocks = ends.into_iter().flatten().map(|block| block.words);
    (blocks.reduce(WordRange::hull)).map_or(words.clone(), WordRange::indices)
}

/// Whether the word at `index` ends a sentence, an item or a cell. Labels and values that fill a
/// paragraph are a form, which many pages fill in alike.
pub fn is_statement(document: &Document, index: usize) -> bool {
    let structure = document.structure();
    let parent = structure
        .block_at(index)
        .and_then(|block| structure.parent(block));
    has_stop(document, index)
        || parent.is_some_and(|it| matches!(it.kind, NodeKind::Item | NodeKind::Cell))
}

/// Whether the last word of a sentence, at `index`, has a stop after it or more of its block.
pub fn has_stop(document: &Document, index: usize) -> bool {
    document.structure().block_at(index).is_some_and(|block| {
        let end = document.span(WordRange::new(index..index + 1)).end as usize;
        let rest = document.source().get(end..block.content.end as usize);
        index + 1 < block.words.end as usize
            || rest.is_some_and(|rest| {
                rest.contains(['.', '!', '?', ':', '。', '！', '？', '：', '।', '؟'])
            })
    })
}

/// How many words these count as towards `min-words`.
pub fn length(document: &Document, words: Range<usize>) -> usize {
    words.map(|word| document.half_words(word)).sum::<usize>() / 2
}

pub fn hull(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    a.start.min(b.start)..a.end.max(b.end)
}

pub fn overlap(a: &Range<usize>, b: &Range<usize>) -> usize {
    a.end.min(b.end).saturating_sub(a.start.max(b.start))
}

/// Whether the two overlap or adjoin.
pub fn touch(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start <= b.end && b.start <= a.end
}
