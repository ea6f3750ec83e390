//! Converts between byte offsets and the client's positions. Positions out of bounds are clamped.

use ropey::Rope;
use tower_lsp::lsp_types::{Position, PositionEncodingKind, Range};

use crate::text::{Document, Span};

/// What the client's columns count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16,
    Utf32,
}

impl Encoding {
    /// The first that we know among the client's choices.
    pub fn first_known<'a>(mut names: impl Iterator<Item = &'a str>) -> Self {
        let all = [Self::Utf8, Self::Utf16, Self::Utf32];
        names
            .find_map(|name| all.into_iter().find(|ours| ours.kind().as_str() == name))
            .unwrap_or(Self::Utf16)
    }

    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    pub fn range(self, document: &Document, span: Span) -> Range {
        Range::new(
            self.position(document, span.start),
            self.position(document, span.end),
        )
    }

    /// A range that runs backwards is turned round.
    pub fn span(self, document: &Document, range: Range) -> Span {
        let (start, end) = (
            self.offset(document, range.start),
            self.offset(document, range.end),
        );
        Span::new(start.min(end)..start.max(end))
    }

    /// The characters that a change replaces. With no range, that is all of them.
    pub fn chars(self, rope: &Rope, range: Option<Range>) -> std::ops::Range<usize> {
        range.map_or(0..rope.len_chars(), |range| {
            let [start, end] = [range.start, range.end].map(|at| self.char_index(rope, at));
            start.min(end)..start.max(end)
        })
    }

    fn char_index(self, rope: &Rope, position: Position) -> usize {
        let Some(line) = rope.get_line(position.line as usize) else {
            return rope.len_chars();
        };
        let line_end = line.chars_at(line.len_chars()).reversed();
        let line_end = line_end.take_while(|letter| matches!(letter, '\r' | '\n'));
        let line = line.slice(..line.len_chars() - line_end.count());
        let column = position.character as usize;
        rope.line_to_char(position.line as usize)
            + match self {
                Self::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
                Self::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
                Self::Utf32 => column.min(line.len_chars()),
            }
    }

    fn position(self, document: &Document, offset: u32) -> Position {
        let position = document.position(offset);
        let line_start = document
            .line(position.line)
            .map_or(offset, |line| line.start);
        let before = &document.source().as_bytes()[line_start as usize..offset as usize];
        let letters = position.column as usize - 1;
        let column = match self {
            Self::Utf8 => before.len(),
            // A letter of four bytes is two units.
            Self::Utf16 if letters < before.len() => {
                letters + before.iter().filter(|&&byte| byte >= 0xF0).count()
            }
            Self::Utf16 | Self::Utf32 => letters,
        };
        Position::new(position.line - 1, column as u32)
    }

    fn offset(self, document: &Document, position: Position) -> usize {
        let Some(line) = document.line(position.line.saturating_add(1)) else {
            return document.source().len();
        };
        let mut column = 0;
        for (at, letter) in document.source()[line.bytes()].char_indices() {
            column += match self {
                Self::Utf8 => letter.len_utf8(),
                Self::Utf16 => letter.len_utf16(),
                Self::Utf32 => 1,
            };
            if column > position.character as usize {
                return line.start as usize + at;
            }
        }
        line.end as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::Format;

    const ALL: [Encoding; 3] = [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32];

    #[test]
    fn only_line_feeds_and_carriage_returns_end_lines() {
        let source = "a\u{b}\u{c}\u{85}\u{2028}\u{2029}😀b\r\nc\rd\ne";
        let (document, rope) = (
            Document::read(source.into(), Format::Plain),
            Rope::from(source),
        );
        for (encoding, column) in ALL.into_iter().zip([15, 8, 7]) {
            for (letter, expected) in [
                ('b', (0, column)),
                ('c', (1, 0)),
                ('d', (2, 0)),
                ('e', (3, 0)),
            ] {
                let (offset, expected) = (
                    source.find(letter).unwrap(),
                    Position::new(expected.0, expected.1),
                );
                assert_eq!(encoding.position(&document, offset as u32), expected);
                assert_eq!(
                    rope.char_to_byte(encoding.char_index(&rope, expected)),
                    offset
                );
            }
        }
    }

    #[test]
    fn ropes_and_documents_agree_on_any_position() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let pieces = ["a", "é", "語", "😀", " ", "\n", "\r", "\r\n"];
            let source: String = (0..random.usize(..30))
                .map(|_| pieces[random.usize(..8)])
                .collect();
            let rope = Rope::from(source.as_str());
            let document = Document::read(source, Format::Plain);
            for encoding in ALL {
                let position = Position::new(random.u32(..10), random.u32(..12));
                let offset = encoding.offset(&document, position);
                assert_eq!(
                    rope.char_to_byte(encoding.char_index(&rope, position)),
                    offset
                );
                let clamped = encoding.position(&document, offset as u32);
                assert!(clamped <= position);
                assert_eq!(encoding.offset(&document, clamped), offset);
            }
        }
    }
}
