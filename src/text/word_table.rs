//! The words of a document, stored in ten bytes a word.

use std::ops::Range;

use super::excerpt::Excerpt;
use super::words::is_spelled;
use super::{Span, Symbol, WordRange};

/// The words of a document, column by column.
#[derive(Debug, Default)]
pub struct WordTable {
    symbols: Vec<Symbol>,
    starts: Vec<u32>,
    shapes: Vec<Shape>,
    /// The words that are not a short slice of the source, in order.
    irregular: Vec<Irregular>,
    spellings: String,
}

#[derive(Clone, Copy, Debug)]
struct Shape {
    /// In bytes, or zero for an irregular word.
    len: u8,
    flags: u8,
}

#[derive(Debug)]
struct Irregular {
    index: u32,
    source_end: u32,
    /// Bytes of [`WordTable::spellings`].
    spelling: Range<u32>,
}

impl WordTable {
    pub fn with_capacity(words: usize) -> Self {
        Self {
            symbols: Vec::with_capacity(words),
            starts: Vec::with_capacity(words),
            shapes: Vec::with_capacity(words),
            ..Self::default()
        }
    }

    /// Adds words, each of which must then be placed.
    #[inline]
    pub fn extend_symbols(&mut self, symbols: impl Iterator<Item = Symbol>) {
        self.symbols.extend(symbols);
    }

    /// Places the next word, which is spelled in the source as it is rendered.
    #[inline]
    pub fn place(&mut self, start: u32, len: u8, flags: u8) {
        self.starts.push(start);
        self.shapes.push(Shape { len, flags });
    }

    pub fn place_irregular(&mut self, span: Span, visible: &str, flags: u8) {
        let start = self.spellings.len() as u32;
        self.spellings
            .extend(visible.chars().filter(|&c| is_spelled(c)));
        self.irregular.push(Irregular {
            index: self.starts.len() as u32,
            source_end: span.end,
            spelling: start..self.spellings.len() as u32,
        });
        self.place(span.start, 0, flags);
    }

    /// Moves the words from `first` on, which were found in `excerpt`, to their places in the source.
    pub fn relocate(&mut self, first: usize, excerpt: &Excerpt) {
        let describe = |index| {
            let span = self.span(WordRange::new(index..index + 1));
            let is_regular = self.shapes[index].len > 0 && excerpt.is_verbatim(span);
            let spelling = (!is_regular).then(|| self.text(excerpt.text(), index).to_owned());
            (excerpt.locate(span), self.shapes[index], spelling)
        };
        let moved: Vec<_> = (first..self.len()).map(describe).collect();
        self.starts.truncate(first);
        self.shapes.truncate(first);
        while let Some(word) = self.irregular.pop_if(|word| word.index as usize >= first) {
            self.spellings.truncate(word.spelling.start as usize);
        }
        for (span, shape, spelling) in moved {
            match spelling {
                Some(spelling) => self.place_irregular(span, &spelling, shape.flags),
                None => self.place(span.start, shape.len, shape.flags),
            }
        }
    }

    pub fn shrink_to_fit(&mut self) {
        self.symbols.shrink_to_fit();
        self.starts.shrink_to_fit();
        self.shapes.shrink_to_fit();
        self.irregular.shrink_to_fit();
        self.spellings.shrink_to_fit();
    }

    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    #[inline]
    pub fn has(&self, index: usize, flag: u8) -> bool {
        self.shapes[index].flags & flag != 0
    }

    /// How many of `words` have this flag.
    pub fn count(&self, words: WordRange, flag: u8) -> usize {
        self.shapes[words.indices()]
            .iter()
            .filter(|shape| shape.flags & flag != 0)
            .count()
    }

    pub fn text<'a>(&'a self, source: &'a str, index: usize) -> &'a str {
        match self.irregular(index) {
            Some(word) => &self.spellings[word.spelling.start as usize..word.spelling.end as usize],
            None => &source[self.starts[index] as usize..self.end(index) as usize],
        }
    }

    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// From the first word's start to the last word's end. `words` must not be empty.
    pub fn span(&self, words: WordRange) -> Span {
        Span {
            start: self.start(words.start as usize),
            end: self.end(words.end as usize - 1),
        }
    }

    /// The words that `span` touches. May be empty.
    pub fn touching(&self, span: Span) -> WordRange {
        let starting_before = |offset| self.starts.partition_point(|&start| start < offset);
        let mut first = starting_before(span.start);
        while first > 0 && self.end(first - 1) > span.start {
            first -= 1;
        }
        WordRange::new(first..starting_before(span.end).max(first))
    }

    pub fn start(&self, index: usize) -> u32 {
        self.starts[index]
    }

    pub fn end(&self, index: usize) -> u32 {
        match self.irregular(index) {
            Some(word) => word.source_end,
            None => self.starts[index] + u32::from(self.shapes[index].len),
        }
    }

    fn irregular(&self, index: usize) -> Option<&Irregular> {
        (self.shapes[index].len == 0).then(|| {
            &self.irregular[self
                .irregular
                .partition_point(|word| (word.index as usize) < index)]
        })
    }
}
