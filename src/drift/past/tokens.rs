//! The runs of letters and digits in a source, markup and all. A history has hundreds of megabytes of
//! text, which is too much to read by its formats.

use std::ops::Range;

use crate::text::{Symbol, is_unspaced};

/// The hash of the empty tokens that open and close each text, so that any edit lies between two.
const EDGE: Symbol = 0;

#[derive(Clone)]
pub struct Tokens {
    /// Letter case makes no difference in ASCII.
    pub hashes: Vec<Symbol>,
    pub starts: Vec<u32>,
}

impl Tokens {
    pub fn of(source: &str) -> Self {
        let mut tokens = Self::opened(source.len() / 6);
        tokens.read(source, 0..source.len());
        tokens.close(source);
        tokens
    }

    /// The opening token, with room for about `expected` in all.
    pub fn opened(expected: usize) -> Self {
        let room = expected + expected / 16;
        let mut tokens = Self {
            hashes: Vec::with_capacity(room),
            starts: Vec::with_capacity(room),
        };
        tokens.push(EDGE, 0);
        tokens
    }

    pub fn close(&mut self, source: &str) {
        self.push(EDGE, source.len());
    }

    /// Adds some tokens of `other`, moved by `shift` bytes. That wraps around, to move them back.
    pub fn copy(&mut self, other: &Self, tokens: Range<usize>, shift: usize) {
        self.hashes.extend(&other.hashes[tokens.clone()]);
        let starts = other.starts[tokens].iter();
        (self.starts).extend(starts.map(|start| start.wrapping_add(shift as u32)));
    }

    pub fn len(&self) -> usize {
        self.hashes.len()
    }

    /// Adds the tokens in some `bytes` of `source`, which cut none in two.
    pub fn read(&mut self, source: &str, bytes: Range<usize>) {
        let mut at = bytes.start;
        while at < bytes.end {
            let byte = source.as_bytes()[at];
            if byte.is_ascii() && !byte.is_ascii_alphanumeric() {
                at += 1;
                continue;
            }
            let end = end_of(source, at);
            if end == at {
                at = source.ceil_char_boundary(at + 1);
                continue;
            }
            let hash = (source.as_bytes()[at..end].iter()).fold(0x811c_9dc5_u32, |hash, byte| {
                (hash ^ u32::from(byte.to_ascii_lowercase())).wrapping_mul(0x100_0193)
            });
            self.push(hash, at);
            at = end;
        }
    }

    /// The index of the first token that starts at `offset` or later, the opening one aside.
    pub fn first_from(&self, offset: usize) -> usize {
        1 + self.starts[1..].partition_point(|&start| (start as usize) < offset)
    }

    /// The bytes of `source` between two tokens.
    pub fn between(&self, source: &str, left: usize, right: usize) -> Range<usize> {
        let start = match left {
            0 => 0,
            _ => end_of(source, self.starts[left] as usize),
        };
        start..self.starts[right] as usize
    }

    fn push(&mut self, hash: Symbol, start: usize) {
        self.hashes.push(hash);
        self.starts.push(start as u32);
    }
}

/// Where the token that starts at `start` ends. In a script without spaces, each letter is one.
#[inline]
fn end_of(source: &str, start: usize) -> usize {
    let (bytes, mut at) = (source.as_bytes(), start);
    loop {
        while bytes.get(at).is_some_and(u8::is_ascii_alphanumeric) {
            at += 1;
        }
        if bytes.get(at).is_none_or(u8::is_ascii) {
            return at;
        }
        match source[at..].chars().next() {
            Some(c) if c.is_alphanumeric() && !is_unspaced(c) => at += c.len_utf8(),
            Some(c) if c.is_alphanumeric() && at == start => return at + c.len_utf8(),
            _ => return at,
        }
    }
}
