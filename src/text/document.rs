//! A source text and its words, stored in ten bytes a word.

use std::ops::Range;
use std::sync::OnceLock;

use super::lines::LineIndex;
use super::prose::Reading;
use super::words::is_spelled;
use super::{
    Block, Format, Position, RenderedText, Role, Span, Symbol, WordRange, markers, noise,
    normalise, readers,
};

/// A source text and the words that a reader sees in it.
///
/// Words come in source order and do not overlap, except that the words which one macro or entity
/// stands for all have its span. Those of a table cell that wraps beside a longer one share a span too.
#[derive(Debug)]
pub struct Document {
    source: String,
    format: Format,
    words: Words,
    blocks: Box<[Block]>,
    /// Built on demand, as most documents have no finding to place.
    lines: OnceLock<LineIndex>,
    seen: OnceLock<Box<RenderedText>>,
}

impl Document {
    /// Reads `source`, which must be under 4 GB. Broken markup is read as well as it can be.
    pub fn read(mut source: String, format: Format) -> Self {
        source.shrink_to_fit();
        let Reading {
            words, mut blocks, ..
        } = readers::read(&source, format, None);
        noise::mark(&source, &words, &mut blocks);
        Self {
            source,
            format,
            words,
            blocks: blocks.into(),
            lines: OnceLock::new(),
            seen: OnceLock::new(),
        }
    }

    /// The same document with every block as noise, for a file whose name says that it is a licence.
    pub fn into_noise(mut self) -> Self {
        self.blocks
            .iter_mut()
            .for_each(|block| block.role = Role::Noise);
        self
    }

    pub fn source(&self) -> &str {
        &self.source
    }

    pub fn format(&self) -> Format {
        self.format
    }

    /// One symbol for each word, of every role.
    pub fn symbols(&self) -> &[Symbol] {
        &self.words.symbols
    }

    /// The blocks in order. Every word is in exactly one.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// The word as a reader sees it: entities and escapes resolved, letter case kept.
    pub fn word(&self, index: usize) -> &str {
        self.words.text(&self.source, index)
    }

    /// True for the first word of a sentence, of a block, and of a line of a code block.
    #[inline]
    pub fn starts_sentence(&self, index: usize) -> bool {
        self.words.has(index, flag::STARTS_SENTENCE)
    }

    /// True for a word in inline code or in a code block.
    #[inline]
    pub fn is_code(&self, index: usize) -> bool {
        self.words.has(index, flag::CODE)
    }

    /// What the word adds towards `min-words`, in halves: 2, or 1 for each character of a script
    /// that is written without spaces.
    #[inline]
    pub fn half_words(&self, index: usize) -> usize {
        if self.words.has(index, flag::UNSPACED) {
            count_composed(self.word(index))
        } else {
            2
        }
    }

    /// From the first word's start to the last word's end. `words` must not be empty.
    pub fn span(&self, words: WordRange) -> Span {
        Span {
            start: self.words.start(words.start as usize),
            end: self.words.end(words.end as usize - 1),
        }
    }

    /// The words that `span` touches. May be empty.
    pub fn words_in(&self, span: Span) -> WordRange {
        let starting_before = |offset| self.words.starts.partition_point(|&start| start < offset);
        let mut first = starting_before(span.start);
        while first > 0 && self.words.end(first - 1) > span.start {
            first -= 1;
        }
        WordRange::new(first..starting_before(span.end).max(first))
    }

    pub fn position(&self, offset: u32) -> Position {
        self.lines().position(&self.source, offset)
    }

    /// The line with this number, counted from 1, without its line end. LF, CRLF and CR end lines.
    pub fn line(&self, number: u32) -> Option<Span> {
        self.lines().line(&self.source, number)
    }

    /// The text with its punctuation and no markup. The first call reads the source again, and what it
    /// builds is kept: about twice the size of the source.
    pub fn rendered(&self) -> &RenderedText {
        self.seen.get_or_init(|| {
            let mut seen = Box::default();
            readers::read(&self.source, self.format, Some(&mut seen));
            seen
        })
    }

    /// The insertions of comments that make discovery ignore `words`, as offsets and texts. They keep
    /// the markup valid and use the document's line ends. This reads the source again.
    pub fn silence(&self, words: WordRange) -> Vec<(u32, String)> {
        markers::silence(self, words)
    }

    fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(&self.source))
    }
}

/// The number of characters in a word, however its accents are encoded.
fn count_composed(word: &str) -> usize {
    if word.chars().nth(1).is_none() {
        return 1;
    }
    let mut composed = String::new();
    normalise(word, &mut composed);
    composed.chars().count()
}

/// The bits that describe a word.
pub(super) mod flag {
    pub const STARTS_SENTENCE: u8 = 1;
    pub const CODE: u8 = 1 << 1;
    pub const LINK: u8 = 1 << 2;
    pub const UNSPACED: u8 = 1 << 3;
    /// In a URL or path that is spelled out, after its first slash.
    pub const ADDRESS: u8 = 1 << 4;
}

/// The words of a document, column by column.
#[derive(Debug, Default)]
pub(super) struct Words {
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
    /// Bytes of [`Words::spellings`].
    spelling: Range<u32>,
}

impl Words {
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

    /// Places the next word, which stands in the source as it is seen.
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
