//! Small tools that the readers share.

use std::ops::Range;

/// A line of the source, without its line end.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    /// The line without white space at either end.
    pub text: &'a str,
    /// Where `text` starts in the source.
    pub start: usize,
    /// The column of `text`, from 0, with a tab stop every eight.
    pub indent: usize,
}

impl Line<'_> {
    pub fn is_blank(self) -> bool {
        self.text.is_empty()
    }

    pub fn end(self) -> usize {
        self.start + self.text.len()
    }

    pub fn bytes(self) -> Range<usize> {
        self.start..self.end()
    }

    /// The rest of the line after `len` bytes and any white space that follows them.
    pub fn after(self, len: usize) -> Self {
        let text = self.text[len..].trim_ascii_start();
        let skipped = &self.text.as_bytes()[..self.text.len() - text.len()];
        Self {
            text,
            start: self.start + skipped.len(),
            indent: column_after(self.indent, skipped),
        }
    }
}

/// The lines of a source. LF, CRLF and CR end them.
#[derive(Clone)]
pub struct Lines<'a> {
    source: &'a str,
    at: usize,
}

impl<'a> Lines<'a> {
    pub fn new(source: &'a str, start: usize) -> Self {
        Self { source, at: start }
    }

    /// Where the next line starts.
    pub fn offset(&self) -> usize {
        self.at
    }

    pub fn peek(&self) -> Option<Line<'a>> {
        self.clone().next()
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    #[inline]
    fn next(&mut self) -> Option<Line<'a>> {
        if self.at == self.source.len() {
            return None;
        }
        let (start, end) = (self.at, line_end(self.source, self.at));
        self.at = match self.source.as_bytes()[end..] {
            [] => end,
            [b'\r', b'\n', ..] => end + 2,
            _ => end + 1,
        };
        let text = self.source[start..end].trim_ascii_end();
        Some(
            Line {
                text,
                start,
                indent: 0,
            }
            .after(0),
        )
    }
}

/// Where the line that holds `at` ends, before its line end.
#[inline]
pub fn line_end(source: &str, at: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &source.as_bytes()[at..]).map_or(source.len(), |len| at + len)
}

/// The length of the bullet or number that opens a list item, if `text` starts with one.
pub fn list_marker(text: &str) -> Option<usize> {
    let is_marker = |len: &usize| text[*len..].starts_with([' ', '\t']) || text.len() == *len;
    let first = text.chars().next()?;
    if matches!(first, '-' | '*' | '+' | '•' | '‣' | '⁃') {
        return Some(first.len_utf8()).filter(is_marker);
    }
    let open = usize::from(first == '(');
    let label = &text.as_bytes()[open..];
    let len = match run(label, |byte| byte.is_ascii_digit()) {
        0 => run(label, |byte| b"ivx".contains(&byte)).max(usize::from(
            label
                .first()
                .is_some_and(|&c| c.is_ascii_alphabetic() || c == b'#'),
        )),
        digits => digits,
    };
    let is_closed = label.get(len) == Some(&b')') || (open == 0 && label.get(len) == Some(&b'.'));
    ((1..=4).contains(&len) && is_closed)
        .then_some(open + len + 1)
        .filter(is_marker)
}

/// How many bytes at the start pass the test.
#[inline]
pub fn run(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    bytes
        .iter()
        .position(|&byte| !test(byte))
        .unwrap_or(bytes.len())
}

fn column_after(column: usize, bytes: &[u8]) -> usize {
    bytes.iter().fold(column, |column, byte| match byte {
        b'\t' => column / 8 * 8 + 8,
        0x80..0xc0 => column,
        _ => column + 1,
    })
}
