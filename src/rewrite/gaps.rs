//! The source text between words, in a form that wrapping does not change.

use std::ops::Range;

use crate::text::{Document, WordRange};

/// The punctuation, markup and spacing at one boundary between words.
#[derive(Clone, Debug)]
pub struct Gap {
    /// The text, with one space for each run of white space and the quote marks that indent a line.
    pub shape: Vec<char>,
    /// Where each character of `shape` starts in the source, and where the last one ends.
    pub offsets: Vec<usize>,
}

/// Between blocks, a gap holds the end of one, the start of the next, and much that is neither.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Whole,
    /// What clings to the word before.
    Head,
    /// What clings to the word after.
    Tail,
}

impl Gap {
    /// The gap before the word at `index`. `part` applies only at the edge of a block.
    pub fn before(document: &Document, index: usize, part: Part) -> Self {
        let (source, total) = (document.source(), document.symbols().len());
        let mut start = index
            .checked_sub(1)
            .map_or(0, |word| word_bytes(document, word).end);
        let mut end = if index < total {
            word_bytes(document, index).start
        } else {
            source.len()
        };
        end = end.max(start);
        let is_edge = is_block_edge(document, index);
        let text = &source[start..end];
        match part {
            Part::Head if is_edge => {
                end = start + text.find(char::is_whitespace).unwrap_or(text.len())
            }
            Part::Tail if is_edge => {
                let block = document.structure().block_at(index);
                start = block
                    .map_or(end, |block| block.content.start as usize)
                    .clamp(start, end);
            }
            _ => {}
        }

        let quote_mark = document.format().syntax().quote_mark();
        let (mut shape, mut offsets, mut is_indent) = (Vec::new(), Vec::new(), false);
        for (offset, c) in source[start..end].char_indices() {
            let is_space = c.is_ascii_whitespace() || (is_indent && Some(c) == quote_mark);
            is_indent = is_space && (is_indent || c == '\n' || c == '\r');
            if !(is_space && shape.last() == Some(&' ')) {
                shape.push(if is_space { ' ' } else { c });
                offsets.push(start + offset);
            }
        }
        offsets.push(end);
        let mut gap = Self { shape, offsets };
        // Scripts without spaces wrap anywhere, and the line end is no space.
        if !is_edge && document.half_words(index - 1) == 1 && document.half_words(index) == 1 {
            gap.drop_line_ends(source);
        }
        gap
    }

    fn drop_line_ends(&mut self, source: &str) {
        for index in (0..self.shape.len()).rev() {
            if source[self.offsets[index]..self.offsets[index + 1]].contains(['\n', '\r']) {
                self.shape.remove(index);
                self.offsets.remove(index + 1);
            }
        }
    }
}

pub fn word_bytes(document: &Document, index: usize) -> Range<usize> {
    document.span(WordRange::new(index..index + 1)).bytes()
}

/// Whether a block starts or ends before the word at `index`.
pub fn is_block_edge(document: &Document, index: usize) -> bool {
    (document.block_at(index)).is_none_or(|block| block.words.start as usize == index)
}
