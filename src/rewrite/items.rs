//! List items as they are written: lines that open with a bullet or a number.

use std::ops::Range;

use crate::text::{Document, Span, WordRange};

/// A block that is a list item, and has its lines to itself.
pub struct Item<'a> {
    pub words: WordRange,
    /// The source from the end of the marker to the end of the last line.
    pub body: Range<usize>,
    pub document: &'a Document,
    pub opening: Opening<'a>,
    pub first_line: u32,
    pub last_line: u32,
}

/// The start of an item's first line.
#[derive(Clone, Copy)]
pub struct Opening<'a> {
    pub indent: &'a str,
    /// Empty before a bullet.
    pub digits: &'a str,
    /// The bullet, or what follows the number, and the spaces after it.
    pub sign: &'a str,
}

impl<'a> Item<'a> {
    /// The item that holds the word at `index`.
    pub fn at(document: &'a Document, index: usize) -> Option<Self> {
        let words = document.block_at(index)?.words;
        let span = document.span(words);
        let [first_line, last_line] = [span.start, span.end].map(|at| document.position(at).line);
        let lines = document.line(first_line)?.start..document.line(last_line)?.end;
        let opening = Opening::of(&document.source()[lines.start as usize..span.start as usize])?;
        let (start, end) = (lines.start, lines.end);
        (document.words_in(Span { start, end }) == words).then(|| Self {
            words,
            body: start as usize + opening.len()..end as usize,
            document,
            opening,
            first_line,
            last_line,
        })
    }

    /// The item that ends just before the word at `index`, or holds the word before it.
    pub fn before(document: &'a Document, index: usize) -> Option<Self> {
        Self::at(document, index.checked_sub(1)?)
    }

    /// The items that `words` consists of, if they are all of one level.
    pub fn all(document: &'a Document, words: Range<usize>) -> Option<Vec<Self>> {
        let mut items: Vec<Self> = Vec::new();
        let mut at = words.start;
        while at < words.end {
            let item = Self::at(document, at).filter(|item| {
                item.words.start as usize == at && items.iter().all(|it| it.is_level_with(item))
            })?;
            at = item.words.end as usize;
            items.push(item);
        }
        (at == words.end && !items.is_empty()).then_some(items)
    }

    pub fn is_level_with(&self, other: &Self) -> bool {
        self.opening.indent == other.opening.indent && self.opening.sign == other.opening.sign
    }
}

impl<'a> Opening<'a> {
    pub fn of(line: &'a str) -> Option<Self> {
        let (indent, rest) = line.split_at(indent(line).len());
        let (digits, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
        let (sign, after) = rest.split_at(rest.find([' ', '\t'])?);
        let is_marker = match digits {
            "" => matches!(sign, "-" | "+" | "*" | "**" | "." | "#." | "•" | "\\item"),
            _ => matches!(sign, "." | ")"),
        };
        let sign = &rest[..rest.len() - after.trim_start_matches([' ', '\t']).len()];
        is_marker.then_some(Self {
            indent,
            digits,
            sign,
        })
    }

    pub fn len(self) -> usize {
        self.indent.len() + self.digits.len() + self.sign.len()
    }
}

/// The spaces and quote marks that `line` starts with.
pub fn indent(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t', '>']).len()]
}
