//! Today's tokens of all files in one sequence, with the commit that brought each.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::tokens::Tokens;
use crate::clones::File;
use crate::text::{Span, Symbol};

/// The age of a token that is older than every commit seen so far.
pub const OLDEST: u32 = u32::MAX;

const PHRASE: usize = 4;
/// Text is worth a look as a copy if this many tokens agree, within [`REACH`] on each side of an edit.
/// The rule asks for more, so this only saves time.
const FEWEST_SHARED: usize = 10;
const REACH: usize = 12;
/// The most places at which one phrase is looked at.
const MOST_PLACES: usize = 500;

pub struct Today {
    /// By path.
    pub files: Vec<Arc<File>>,
    pub tokens: Vec<Tokens>,
    /// For each token, how many commits back it was added, or [`OLDEST`].
    pub ages: Vec<u32>,
    /// The index of each file's first token.
    firsts: Vec<usize>,
    hashes: Vec<Symbol>,
    /// The hash and start of each run of [`PHRASE`] tokens, sorted.
    phrases: Vec<(u32, u32)>,
}

impl Today {
    pub fn new(files: Vec<Arc<File>>) -> Self {
        let tokens: Vec<_> =
            (files.par_iter().map(|it| Tokens::of(it.document.source()))).collect();
        let (mut firsts, mut hashes) = (Vec::new(), Vec::new());
        for file in &tokens {
            firsts.push(hashes.len());
            hashes.extend(&file.hashes);
        }
        let mut phrases: Vec<_> = hashes.windows(PHRASE).map(hash).zip(0..).collect();
        phrases.par_sort_unstable();
        Self {
            ages: vec![OLDEST; hashes.len()],
            files,
            tokens,
            firsts,
            hashes,
            phrases,
        }
    }

    /// The indices of one file's tokens.
    pub fn range(&self, file: usize) -> Range<usize> {
        self.firsts[file]..self.firsts[file] + self.tokens[file].len()
    }

    pub fn file_of(&self, token: usize) -> usize {
        self.firsts.partition_point(|&first| first <= token) - 1
    }

    /// The source between two tokens of one file.
    pub fn between(&self, left: usize, right: usize) -> Span {
        let file = self.file_of(left);
        let (source, first) = (self.files[file].document.source(), self.firsts[file]);
        Span::new(self.tokens[file].between(source, left - first, right - first))
    }

    /// The ages of the tokens that start in `span`.
    pub fn ages_in(&self, file: &File, span: Span) -> &[u32] {
        let found = (self.files).binary_search_by(|it| it.sort_key().cmp(file.sort_key()));
        found.map_or(&[], |file| {
            let token = |offset| self.firsts[file] + self.tokens[file].first_from(offset);
            &self.ages[token(span.bytes().start)..token(span.bytes().end)]
        })
    }

    /// Whether the tokens of `old` at the `spot` of an edit occur today, in text that is older than
    /// every commit seen so far. The edited text itself, whose `origins` are given, does not count.
    pub fn still_has(&self, old: &[Symbol], origins: &[u32], spot: Range<usize>) -> bool {
        // What was added has no old tokens, so the phrases on both sides of it stand in.
        let margin = usize::from(spot.is_empty());
        let starts = (spot.start + 1).saturating_sub(PHRASE + margin)..spot.end + margin;
        starts
            .filter(|start| start + PHRASE <= old.len())
            .any(|start| {
                let is_copy = |&(_, there): &(u32, u32)| {
                    let here = start.saturating_sub(REACH)..old.len().min(start + PHRASE + REACH);
                    let is_shared = |&token: &usize| {
                        let other = (there as usize + token).wrapping_sub(start);
                        self.hashes.get(other) == Some(&old[token])
                            && self.ages[other] == OLDEST
                            && origins[token] as usize != other
                    };
                    (start..start + PHRASE).all(|it| is_shared(&it))
                        && here.filter(is_shared).count() >= FEWEST_SHARED
                };
                let wanted = hash(&old[start..start + PHRASE]);
                let first = self.phrases.partition_point(|it| it.0 < wanted);
                let places = self.phrases[first..].iter().take_while(|it| it.0 == wanted);
                places.take(MOST_PLACES).any(is_copy)
            })
    }
}

fn hash(phrase: &[Symbol]) -> u32 {
    (phrase.iter()).fold(0, |hash: u32, token| {
        (hash.rotate_left(5) ^ token).wrapping_mul(0x9e37_79b1)
    })
}
