//! A document as the symbols that a search compares, and the way back from them to words.

use std::ops::Range;

use super::Unit;
use crate::align::Symbol;
use crate::text::{self, Document, WordRange};

pub enum Haystack<'a> {
    Words(&'a [Symbol]),
    /// The characters of the normalised words, joined by single spaces.
    Chars {
        symbols: Vec<Symbol>,
        words: Vec<Range<u32>>,
    },
}

impl<'a> Haystack<'a> {
    pub fn new(document: &'a Document, unit: Unit) -> Self {
        if unit == Unit::Word {
            return Self::Words(document.symbols());
        }
        let (mut symbols, mut words, mut word) = (Vec::new(), Vec::new(), String::new());
        for index in 0..document.symbols().len() {
            if index > 0 {
                symbols.push(Symbol::from(' '));
            }
            word.clear();
            text::normalise(document.word(index), &mut word);
            let start = symbols.len() as u32;
            symbols.extend(word.chars().map(Symbol::from));
            words.push(start..symbols.len() as u32);
        }
        Self::Chars { symbols, words }
    }

    pub fn symbols(&self) -> &[Symbol] {
        match self {
            Self::Words(symbols) => symbols,
            Self::Chars { symbols, .. } => symbols,
        }
    }

    /// The symbols of `range`, which must not be empty.
    pub fn range(&self, range: WordRange) -> Range<usize> {
        match self {
            Self::Words(_) => range.indices(),
            Self::Chars { words, .. } => {
                words[range.start as usize].start as usize
                    ..words[range.end as usize - 1].end as usize
            }
        }
    }

    /// The words that `symbols` touches. A lone space touches none.
    pub fn words(&self, symbols: Range<usize>) -> Option<WordRange> {
        let indices = match self {
            Self::Words(_) => symbols,
            Self::Chars { words, .. } => {
                let start = words.partition_point(|word| word.end as usize <= symbols.start);
                start..words.partition_point(|word| (word.start as usize) < symbols.end)
            }
        };
        (!indices.is_empty()).then(|| WordRange::new(indices))
    }
}
