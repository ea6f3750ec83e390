//! A copy of the source in which markup is overwritten. Every word that is left keeps its offset.

use std::ops::Range;

use crate::text::Role;
use crate::text::markers::Marker;

pub struct Mask<'a> {
    source: &'a str,
    painted: Vec<u8>,
    /// The markers in comments that were painted over, by offset.
    markers: Vec<(usize, Marker)>,
    asides: Vec<(Role, Range<usize>)>,
}

/// What is left when all markup is painted over.
pub struct Masked {
    /// Has the words of the source at their own offsets.
    pub text: String,
    /// The markers that were in comments which CommonMark does not have, by offset.
    pub markers: Vec<(usize, Marker)>,
    /// The prose and code that were painted over with their markup, and are shown all the same.
    pub asides: Vec<(Role, Range<usize>)>,
}

impl<'a> Mask<'a> {
    pub fn new(source: &'a str) -> Self {
        let mut painted = source.as_bytes().to_vec();
        // The parser does not take a lone CR for a line end everywhere.
        for at in memchr::memchr_iter(b'\r', source.as_bytes()) {
            if painted.get(at + 1) != Some(&b'\n') {
                painted[at] = b'\n';
            }
        }
        Self {
            source,
            painted,
            markers: Vec::new(),
            asides: Vec::new(),
        }
    }

    /// Leaves DEL, which is neither markup nor text, and so can go anywhere in a line.
    pub fn hide(&mut self, bytes: Range<usize>) {
        self.painted[bytes.clone()].fill(0x7f);
        // The parser takes DEL for a letter, before which `_` cannot end emphasis.
        if let [.., b'!'..=u8::MAX, b'_'] = self.painted[..bytes.start]
            && bytes.len() > 2
            && self.source.as_bytes()[bytes.start] != b'['
            && !self.painted[..bytes.start].ends_with(b" __")
        {
            self.painted[bytes.start] = b' ';
        }
    }

    /// Leaves `with` and then spaces.
    pub fn replace(&mut self, bytes: Range<usize>, with: &str) {
        let (head, tail) = self.painted[bytes].split_at_mut(with.len());
        head.copy_from_slice(with.as_bytes());
        tail.fill(b' ');
    }

    /// Leaves the mark of a heading, which parts the line from the paragraphs around it.
    pub fn divide(&mut self, bytes: Range<usize>) {
        self.replace(bytes, "#");
    }

    /// Notes a marker in a comment that is about to be painted over.
    pub fn comment(&mut self, at: usize, inside: Range<usize>) {
        self.markers
            .extend(Marker::parse(&self.source[inside]).map(|marker| (at, marker)));
    }

    /// Notes text that is painted over, and makes a block of its own.
    pub fn aside(&mut self, role: Role, bytes: Range<usize>) {
        if self
            .asides
            .last()
            .is_none_or(|(_, last)| last.end <= bytes.start)
        {
            self.asides.push((role, bytes));
        }
    }

    /// Removes up to `columns` of indentation from the line whose text starts at `start`, by moving
    /// them to the end of the line above.
    pub fn outdent(&mut self, start: usize, columns: usize) {
        let line_end = self.painted[..start]
            .iter()
            .rposition(|byte| !b" \t".contains(byte));
        let Some(line_end) = line_end.filter(|&at| self.painted[at] == b'\n') else {
            return;
        };
        let (mut end, mut removed) = (line_end + 1, 0);
        while end < start && removed < columns {
            removed += if self.painted[end] == b'\t' { 4 } else { 1 };
            end += 1;
        }
        let from = line_end - usize::from(self.painted[..line_end].ends_with(b"\r"));
        self.painted[from..end].fill(b' ');
        self.painted[end - 1] = b'\n';
    }

    pub fn finish(self) -> Masked {
        let text = String::from_utf8(self.painted).expect("only whole characters are painted over");
        Masked {
            text,
            markers: self.markers,
            asides: self.asides,
        }
    }
}
