//! Parts of a source, joined into a text that any reader can read.

use std::ops::Range;

use super::Span;

/// A text made from parts of a source, which remembers where each part came from.
///
/// It masks what lies around and between the lines of an embedded document, such as the walls of a
/// table's cell or the `///` of a doc comment. Parts must be added in source order.
#[derive(Debug, Default)]
pub struct Excerpt {
    text: String,
    parts: Vec<Part>,
}

/// A stretch of the text. It lasts until the next part starts.
#[derive(Debug)]
struct Part {
    start: u32,
    source: Span,
    /// False if the source only stands for the text, as an escape does.
    is_verbatim: bool,
}

impl Excerpt {
    /// Adds these bytes of `source` as they are.
    pub fn keep(&mut self, source: &str, bytes: Range<usize>) {
        match self.parts.last_mut() {
            Some(last) if last.is_verbatim && last.source.end as usize == bytes.start => {
                last.source.end = bytes.end as u32;
                self.text.push_str(&source[bytes]);
            }
            _ => self.push(&source[bytes.clone()], bytes, true),
        }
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
        let start = match first.source_offset(span.start) {
            _ if span.start as usize == self.text.len() => first.source.end,
            offset => offset.unwrap_or(first.source.start),
        };
        if span.start >= span.end {
            return Span { start, end: start };
        }
        let last = self.part_at(span.end - 1);
        let end = last.source_offset(span.end).unwrap_or(last.source.end);
        Span { start, end }
    }

    /// The first offset in the text that comes from `offset` in the source, or from after it.
    pub fn offset_of(&self, offset: u32) -> usize {
        let next = (self.parts).partition_point(|part| part.source.end <= offset);
        self.parts.get(next).map_or(self.text.len(), |part| {
            let inside = offset.saturating_sub(part.source.start);
            (part.start + if part.is_verbatim { inside } else { 0 }) as usize
        })
    }

    /// `span`, grown so that neither end lies inside a part that the source only stands for.
    pub fn widen(&self, span: Span) -> Span {
        let around = |offset: u32| {
            let next = self.parts.partition_point(|part| part.start <= offset);
            let end = (self.parts.get(next)).map_or(self.text.len() as u32, |part| part.start);
            let part = &self.parts[next - 1];
            match part.is_verbatim || offset == part.start || offset == end {
                true => (offset, offset),
                false => (part.start, end),
            }
        };
        Span {
            start: around(span.start).0,
            end: around(span.end).1,
        }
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
