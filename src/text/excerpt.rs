//! Parts of a source, joined into a text that any reader can read.

use std::ops::Range;

use super::Span;

/// A text made from parts of a source, which remembers where each part came from.
///
/// It masks what lies around and between the lines of an embedded document, such as the walls of a
/// table's cell or the `///` of a doc comment. Parts must be added in source order.
#[derive(Default)]
pub struct Excerpt {
    text: String,
    parts: Vec<Part>,
}

/// A stretch of the text. It lasts until the next part starts.
struct Part {
    start: u32,
    source: Span,
    /// False if the source only stands for the text, as an escape does.
    is_verbatim: bool,
}

impl Excerpt {
    /// Adds these bytes of `source` as they are.
    pub fn keep(&mut self, source: &str, bytes: Range<usize>) {
        self.push(&source[bytes.clone()], bytes, true);
    }

    /// Adds `text` in place of these bytes of the source. Each word in it gets all of them as its span.
    pub fn replace(&mut self, bytes: Range<usize>, text: &str) {
        self.push(text, bytes, false);
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of the source that these bytes of the text came from. The text must not be empty.
    pub fn locate(&self, span: Span) -> Span {
        let first = self.part_at(span.start);
        let start = first
            .source_offset(span.start)
            .unwrap_or(first.source.start);
        if span.start >= span.end {
            return Span { start, end: start };
        }
        let last = self.part_at(span.end - 1);
        let end = last.source_offset(span.end).unwrap_or(last.source.end);
        Span { start, end }
    }

    /// True if these bytes of the text are in the source as they are, and in one piece.
    pub fn is_verbatim(&self, span: Span) -> bool {
        let last = self.part_at(span.end - 1);
        last.is_verbatim && last.start <= span.start
    }

    fn push(&mut self, text: &str, bytes: Range<usize>, is_verbatim: bool) {
        if !text.is_empty() {
            self.parts.push(Part {
                start: self.text.len() as u32,
                source: Span::new(bytes),
                is_verbatim,
            });
            self.text.push_str(text);
        }
    }

    fn part_at(&self, offset: u32) -> &Part {
        &self.parts[self.parts.partition_point(|part| part.start <= offset) - 1]
    }
}

impl Part {
    fn source_offset(&self, offset: u32) -> Option<u32> {
        self.is_verbatim
            .then(|| self.source.start + (offset - self.start))
    }
}
