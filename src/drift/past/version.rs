//! One version of a file, and which of its tokens are still there today.

use std::ops::Range;

use foldhash::HashSet;

use super::tokens::Tokens;
use crate::align::{self, Hunk, Symbol};

/// The origin of a token that is gone today.
pub const GONE: u32 = u32::MAX;
/// Fewer equal tokens between two changes are equal by chance.
const SHORTEST_MATCH: usize = 3;
/// A diff costs the square of its edits. Longer runs of changed lines are left to the search for moves.
const LONGEST_DIFF: usize = 400;

pub struct Version {
    pub source: String,
    pub tokens: Tokens,
    /// For each token, its index among today's tokens of all files, or [`GONE`].
    pub origins: Vec<u32>,
}

impl Version {
    /// A version of which nothing is known to be left.
    pub fn new(source: String) -> Self {
        let tokens = Tokens::of(&source);
        Self {
            origins: vec![GONE; tokens.len()],
            source,
            tokens,
        }
    }

    /// The version before this one, and the hunks of tokens that lead from it to this.
    pub fn earlier(&self, source: String) -> (Self, Vec<Hunk>) {
        let (head, tail) = common_lines(source.as_bytes(), self.source.as_bytes());
        let [first, last] = [head, self.source.len() - tail].map(|at| self.tokens.first_from(at));
        let mut tokens = Tokens {
            hashes: self.tokens.hashes[..first].to_vec(),
            starts: self.tokens.starts[..first].to_vec(),
        };
        tokens.read(&source, head..source.len() - tail);
        let changed = Hunk {
            old: first..tokens.len(),
            new: first..last,
        };
        let shift = (source.len() as u32).wrapping_sub(self.source.len() as u32);
        tokens.hashes.extend(&self.tokens.hashes[last..]);
        (tokens.starts).extend(
            self.tokens.starts[last..]
                .iter()
                .map(|it| it.wrapping_add(shift)),
        );

        let mut earlier = Self {
            origins: Vec::with_capacity(tokens.len()),
            source,
            tokens,
        };
        let hunks = diff(&earlier, self, changed);
        let mut copied = 0;
        for hunk in &hunks {
            earlier
                .origins
                .extend(&self.origins[copied..hunk.new.start]);
            earlier.origins.resize(hunk.old.end, GONE);
            copied = hunk.new.end;
        }
        earlier.origins.extend(&self.origins[copied..]);
        (earlier, hunks)
    }

    /// A hash of each line among these tokens, and the token that each starts with, then the end.
    fn lines(&self, tokens: Range<usize>) -> (Vec<Symbol>, Vec<usize>) {
        let (mut hashes, mut firsts, mut line_end) = (Vec::<Symbol>::new(), Vec::new(), 0);
        for token in tokens.clone() {
            let start = self.tokens.starts[token] as usize;
            if start >= line_end {
                let rest = &self.source.as_bytes()[start..];
                line_end = start + memchr::memchr(b'\n', rest).unwrap_or(rest.len());
                hashes.push(0);
                firsts.push(token);
            }
            let last = hashes.len() - 1;
            hashes[last] = hashes[last]
                .wrapping_mul(31)
                .wrapping_add(self.tokens.hashes[token]);
        }
        firsts.push(tokens.end);
        (hashes, firsts)
    }
}

/// The lengths of the whole lines that two texts start with alike, and of those that they end with.
fn common_lines(a: &[u8], b: &[u8]) -> (usize, usize) {
    const CHUNK: usize = 64;
    let is_same = |(a, b): &(&[u8], &[u8])| a == b;
    let head = CHUNK
        * a.chunks_exact(CHUNK)
            .zip(b.chunks_exact(CHUNK))
            .take_while(is_same)
            .count();
    let head = memchr::memrchr(b'\n', &a[..head]).map_or(0, |at| at + 1);
    let ends = a[head..]
        .rchunks_exact(CHUNK)
        .zip(b[head..].rchunks_exact(CHUNK));
    let tail = CHUNK * ends.take_while(is_same).count();
    let tail = memchr::memchr(b'\n', &a[a.len() - tail..]).map_or(0, |at| tail - at - 1);
    (head, tail)
}

/// Lines are compared first. That is quicker, and it keeps a new section from being taken for an edit
/// of the like one after it.
fn diff(old: &Version, new: &Version, part: Hunk) -> Vec<Hunk> {
    let ((old_lines, old_firsts), (new_lines, new_firsts)) =
        (old.lines(part.old), new.lines(part.new));
    let mut hunks: Vec<Hunk> = Vec::new();
    let mut add = |hunk: Hunk| match hunks.last_mut() {
        Some(last) if hunk.old.start - last.old.end < SHORTEST_MATCH => {
            (last.old.end, last.new.end) = (hunk.old.end, hunk.new.end);
        }
        _ => hunks.push(hunk),
    };
    let length = |firsts: &[usize], line: usize| firsts[line + 1] - firsts[line];
    // Two lines can have one hash, and must not put the tokens out of step.
    let same = equal_lines(&old_lines, &new_lines)
        .filter(|&(old, new)| length(&old_firsts, old) == length(&new_firsts, new));
    let mut next = (0, 0);
    for line in same.chain([(old_lines.len(), new_lines.len())]) {
        let lines = Hunk {
            old: next.0..line.0,
            new: next.1..line.1,
        };
        next = (line.0 + 1, line.1 + 1);
        let (from, to) = (
            old_firsts[lines.old.start]..old_firsts[lines.old.end],
            new_firsts[lines.new.start]..new_firsts[lines.new.end],
        );
        if from.is_empty() && to.is_empty() {
            continue;
        }
        if from.len().max(to.len()) > LONGEST_DIFF {
            add(Hunk { old: from, new: to });
            continue;
        }
        for hunk in align::diff(
            &old.tokens.hashes[from.clone()],
            &new.tokens.hashes[to.clone()],
        ) {
            add(Hunk {
                old: from.start + hunk.old.start..from.start + hunk.old.end,
                new: to.start + hunk.new.start..to.start + hunk.new.end,
            });
        }
    }
    hunks
}

/// The indices of the lines that stay, in order. Those that only one side has are kept out of the diff,
/// which would otherwise pay for each.
fn equal_lines(old: &[Symbol], new: &[Symbol]) -> impl Iterator<Item = (usize, usize)> {
    let shared = |ours: &[Symbol], theirs: &[Symbol]| -> (Vec<_>, Vec<_>) {
        let theirs: HashSet<_> = theirs.iter().collect();
        (ours
            .iter()
            .copied()
            .enumerate()
            .filter(|(_, line)| theirs.contains(line)))
        .unzip()
    };
    let ((old_lines, old), (new_lines, new)) = (shared(old, new), shared(new, old));
    let end = Hunk {
        old: old.len()..old.len(),
        new: new.len()..new.len(),
    };
    let mut next = (0, 0);
    let runs = align::diff(&old, &new)
        .into_iter()
        .chain([end])
        .flat_map(move |hunk| {
            let run = (next.0..hunk.old.start).zip(next.1..);
            next = (hunk.old.end, hunk.new.end);
            run
        });
    runs.map(move |(old, new)| (old_lines[old], new_lines[new]))
}
