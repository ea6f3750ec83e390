//! Turns byte offsets into lines and columns, in time that does not depend on a line's length.

use super::{Position, Span};

#[derive(Debug)]
pub struct LineIndex {
    starts: Box<[u32]>,
    /// The number of characters before each multiple of [`STRIDE`]. Empty for ASCII text.
    characters: Box<[u32]>,
}

const STRIDE: usize = 256;

impl LineIndex {
    pub fn new(source: &str) -> Self {
        let bytes = source.as_bytes();
        let after_line_ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| !bytes[at..].starts_with(b"\r\n"))
            .map(|at| at as u32 + 1);
        let mut characters = Vec::new();
        if !source.is_ascii() {
            let mut total = 0;
            characters.push(total);
            characters.extend(bytes.chunks(STRIDE).map(|chunk| {
                total += count_characters(chunk);
                total
            }));
        }
        Self {
            starts: std::iter::once(0).chain(after_line_ends).collect(),
            characters: characters.into(),
        }
    }

    pub fn position(&self, source: &str, offset: u32) -> Position {
        let offset = offset.min(source.len() as u32);
        let line = self.starts.partition_point(|&start| start <= offset);
        let before = |offset| self.characters_before(source, offset);
        Position {
            line: line as u32,
            column: before(offset) - before(self.starts[line - 1]) + 1,
        }
    }

    pub fn line(&self, source: &str, number: u32) -> Option<Span> {
        let index = (number as usize).checked_sub(1)?;
        let start = *self.starts.get(index)? as usize;
        let next = self
            .starts
            .get(index + 1)
            .map_or(source.len(), |&next| next as usize);
        let text = source[start..next].trim_end_matches(['\n', '\r']);
        Some(Span::new(start..start + text.len()))
    }

    fn characters_before(&self, source: &str, offset: u32) -> u32 {
        let chunk = offset as usize / STRIDE;
        self.characters.get(chunk).map_or(offset, |earlier| {
            earlier + count_characters(&source.as_bytes()[chunk * STRIDE..offset as usize])
        })
    }
}

fn count_characters(utf8: &[u8]) -> u32 {
    utf8.iter()
        .map(|&byte| u32::from(byte & 0xc0 != 0x80))
        .sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_agree_with_counting() {
        let mut rng = fastrand::Rng::with_seed(1);
        for alphabet in [
            &["a", "é", "😀", "\n", "\r", "\r\n"][..],
            &["é", "a"],
            &["a", "\n"],
        ] {
            let source: String = (0..2000).map(|_| *rng.choice(alphabet).unwrap()).collect();
            let index = LineIndex::new(&source);
            let mut expected = Position { line: 1, column: 1 };
            for (offset, c) in source.char_indices() {
                assert_eq!(index.position(&source, offset as u32), expected);
                expected.column += 1;
                if c == '\n' || (c == '\r' && !source[offset..].starts_with("\r\n")) {
                    expected = Position {
                        line: expected.line + 1,
                        column: 1,
                    };
                }
            }
            assert_eq!(index.position(&source, source.len() as u32), expected);
        }
    }

    #[test]
    fn lines_leave_out_their_ends() {
        let source = "a\r\nbc\r\rd\n";
        let index = LineIndex::new(source);
        let lines = (0..7).map(|n| index.line(source, n).map(|line| &source[line.bytes()]));
        assert!(lines.eq([
            None,
            Some("a"),
            Some("bc"),
            Some(""),
            Some("d"),
            Some(""),
            None
        ]));
    }
}
