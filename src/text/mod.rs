//! From bytes to words: decoding, one reader per format, sentences and positions. No I/O.

use std::ops::Range;
use std::path::Path;

/// The id of a normalised word. Two words are equal exactly when their symbols are.
pub type Symbol = u32;

/// A value that no word has, to stand between texts.
pub const NO_WORD: Symbol = 0;

/// Bytes of a document's source. The end is exclusive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

/// Words of a document, by index. The end is exclusive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WordRange {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(bytes: Range<usize>) -> Self {
        Self {
            start: bytes.start as u32,
            end: bytes.end as u32,
        }
    }

    pub fn bytes(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl WordRange {
    pub fn new(indices: Range<usize>) -> Self {
        Self {
            start: indices.start as u32,
            end: indices.end as u32,
        }
    }

    pub fn indices(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.start < other.end && other.start < self.end
    }

    pub fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

/// A place as people count it: from 1, with columns in Unicode scalar values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Plain,
    Markdown,
    Mdx,
    Rst,
    AsciiDoc,
    Html,
    /// DocBook and DITA.
    Xml,
    Latex,
}

impl Format {
    /// The format that a file's name stands for, in any letter case.
    pub fn of_path(path: &Path) -> Option<Self> {
        todo!()
    }

    /// The format with this name in `[formats]`, or this language id in an editor.
    pub fn named(name: &str) -> Option<Self> {
        todo!()
    }

    /// `text` as a comment that can stand on a line of its own.
    pub fn comment(self, text: &str) -> String {
        todo!()
    }

    /// False for XML that is not documentation, such as a build file.
    pub fn is_documentation(self, source: &str) -> bool {
        todo!()
    }
}

#[derive(Debug, thiserror::Error)]
pub enum DecodeError {
    #[error("binary file")]
    Binary,
}

/// The text of a file in any supported encoding, without its BOM. Line ends stay as they are.
pub fn decode(bytes: Vec<u8>) -> Result<String, DecodeError> {
    todo!()
}

/// Appends the form in which `word` is compared: NFKC, case folded, with `’` as `'`.
pub fn normalise(word: &str, into: &mut String) {
    todo!()
}

/// What a block is to discovery. `find` searches every role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Prose,
    Code,
    /// Text that no writer wants to hear of: navigation, link lists, licences, bare numbers.
    Noise,
    /// Silenced by a `twicetold:` comment.
    Ignored,
}

/// A paragraph, heading, list item, table cell or code block. It has at least one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    pub words: WordRange,
    pub role: Role,
}

/// A source text and the words that a reader sees in it.
#[derive(Debug)]
pub struct Document {}

impl Document {
    /// Reads `source`, which must be under 4 GB. Broken markup is read as well as it can be.
    pub fn read(source: String, format: Format) -> Self {
        todo!()
    }

    pub fn source(&self) -> &str {
        todo!()
    }

    pub fn format(&self) -> Format {
        todo!()
    }

    /// One symbol for each word, of every role.
    pub fn symbols(&self) -> &[Symbol] {
        todo!()
    }

    /// The blocks in order. Every word is in exactly one.
    pub fn blocks(&self) -> &[Block] {
        todo!()
    }

    /// The word as a reader sees it: entities and escapes resolved, letter case kept.
    pub fn word(&self, index: usize) -> &str {
        todo!()
    }

    /// True for the first word of a sentence, of a block, and of a line of a code block.
    pub fn starts_sentence(&self, index: usize) -> bool {
        todo!()
    }

    /// True for a word in inline code or in a code block.
    pub fn is_code(&self, index: usize) -> bool {
        todo!()
    }

    /// What the word adds towards `min-words`, in halves: 2, or 1 for each character of a script
    /// that is written without spaces.
    pub fn half_words(&self, index: usize) -> usize {
        todo!()
    }

    /// From the first word's start to the last word's end. `words` must not be empty.
    pub fn span(&self, words: WordRange) -> Span {
        todo!()
    }

    /// The words that `span` touches. May be empty.
    pub fn words_in(&self, span: Span) -> WordRange {
        todo!()
    }

    pub fn position(&self, offset: u32) -> Position {
        todo!()
    }

    /// The line with this number, counted from 1, without its line end. LF, CRLF and CR end lines.
    pub fn line(&self, number: u32) -> Option<Span> {
        todo!()
    }

    /// The insertions of comments that make discovery ignore `words`, as offsets and texts. They keep
    /// the markup valid and use the document's line ends.
    pub fn silence(&self, words: WordRange) -> Vec<(u32, String)> {
        todo!()
    }
}
