//! Walks through a paragraph in which everything is text unless the reader says otherwise.

use std::ops::Range;

use super::scan::{ByteSet, byte_at};
use crate::text::builder::{DocumentBuilder, Style};
use crate::text::structure::{Destination, InlineKind};

pub struct Cursor<'a, 'p> {
    builder: &'p mut DocumentBuilder<'a>,
    /// The bytes that have not been handed over or skipped.
    unread: Range<usize>,
    /// Where the search for the next mark starts.
    at: usize,
}

impl<'a, 'p> Cursor<'a, 'p> {
    pub fn new(bytes: Range<usize>, builder: &'p mut DocumentBuilder<'a>) -> Self {
        builder.structure.extend_block(bytes.clone());
        Self {
            builder,
            at: bytes.start,
            unread: bytes,
        }
    }

    /// The next byte that may start markup, and its offset. At the end, the last text is handed over.
    #[inline]
    pub fn next_mark(&mut self, marks: &ByteSet) -> Option<(usize, u8)> {
        let source = self.builder.source();
        let Some(at) = marks.find(source, self.at..self.end()) else {
            self.skip(self.end()..self.end());
            return None;
        };
        self.at = at + 1;
        Some((at, byte_at(source, at)))
    }

    pub fn end(&self) -> usize {
        self.unread.end
    }

    /// The text before `at` that could still turn out to be markup.
    pub fn unread_before(&self, at: usize) -> &'a str {
        &self.builder.source()[self.unread.start..at]
    }

    /// Looks for no more marks before `end`.
    pub fn pass(&mut self, end: usize) {
        self.at = end;
    }

    /// Hands over the text before `markup` and leaves that out. The caller may put something in its place.
    pub fn skip(&mut self, markup: Range<usize>) -> &mut DocumentBuilder<'a> {
        self.builder.text(self.unread.start..markup.start);
        self.unread.start = markup.end;
        self.at = markup.end;
        self.builder
    }

    /// Leaves out `markup` except for the part of it that is `shown`.
    pub fn show(&mut self, markup: Range<usize>, shown: Range<usize>, style: Style) {
        self.skip(markup).styled(shown, style);
    }

    /// Notes that `bytes` are a link, an image, code or a formula.
    pub fn inline(&mut self, kind: InlineKind, bytes: Range<usize>, destination: Destination) {
        self.builder.structure.inline(kind, bytes, destination);
    }

    /// Leaves out the backslash at `at`, and takes the character after it as text.
    pub fn escape(&mut self, at: usize) {
        self.skip(at..at + 1);
        self.pass(at + 2);
    }
}
