//! The boundaries between words that end a sentence or a block.

use std::ops::Range;

use crate::text::{Block, Document, WordRange};

/// A sentence is followed to its end for this many words at most.
const LONGEST_SENTENCE_END: usize = 24;

pub fn word_bytes(document: &Document, index: usize) -> Range<usize> {
    document.span(WordRange::new(index..index + 1)).bytes()
}

pub fn block_at(document: &Document, word: usize) -> Option<&Block> {
    let blocks = document.blocks();
    blocks.get(blocks.partition_point(|block| block.words.end as usize <= word))
}

/// Whether a block starts or ends before the word at `index`.
pub fn is_block_edge(document: &Document, index: usize) -> bool {
    block_at(document, index).is_none_or(|block| block.words.start as usize == index)
}

pub fn is_sentence_edge(document: &Document, index: usize) -> bool {
    index == document.symbols().len() || document.starts_sentence(index)
}

/// `words`, with the rest of the sentences at their ends.
pub fn whole_sentences(document: &Document, words: WordRange) -> WordRange {
    let Range { start, end } = words.indices();
    let is_inside = |&index: &usize| !is_sentence_edge(document, index);
    let left = (0..=start)
        .rev()
        .take(LONGEST_SENTENCE_END)
        .take_while(is_inside)
        .count();
    let right = (end..)
        .take(LONGEST_SENTENCE_END)
        .take_while(is_inside)
        .count();
    WordRange::new(start - left..end + right)
}
