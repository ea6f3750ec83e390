//! Recognises licence notices and whole licences by their set phrases.

use std::sync::LazyLock;

use super::mark_all;
use crate::text::symbols::Symbols;
use crate::text::{Block, Symbol};

/// Wording that only a licence or its notice has.
const NOTICES: &[&str] = &[
    "all rights reserved",
    "permission is hereby granted",
    "permission is granted to copy",
    "permission is granted to make and distribute",
    "permission to use copy modify",
    "is free software you can redistribute",
    "is free documentation you can redistribute",
    "you can redistribute it and or modify",
    "distributed in the hope that it will be useful",
    "should have received a copy of the gnu",
    "write to the free software foundation",
    "under the terms of the gnu",
    "terms and conditions of the gnu",
    "licensed under the apache license",
    "licensed under the mit",
    "be found in the license file",
    "license found in the license file",
    "license file in the project root for",
    "licensed to the apache software foundation",
    "may obtain a copy of the license",
    "unless required by applicable law",
    "subject to the terms of the mozilla",
    "licensed under a creative commons",
    "licensed under the creative commons",
    "use of this source code is governed by",
    "redistribution and use in source",
    "redistributions of source code must",
    "redistributions in binary form must",
    "to endorse or promote products",
    "above copyright notice",
    "software is provided as is",
    "warranties of merchantability",
    "warranty of merchantability",
    "without warranty of any kind",
    "without warranties or conditions",
    "disclaims all warranties",
    "in no event shall",
    "in no event unless required",
    "permitted to copy and distribute verbatim",
    "hereby grants",
    "your choice of free software license",
    "is permanent authorization for you",
    "is not a party to this document",
    "put the notice in a particular file",
    "contents of this file may be used under",
    "without any express or implied warranties",
    "to the greatest extent permitted",
    "terms and conditions for use reproduction",
    "released into the public domain",
];

/// Wording that runs through a whole licence, but that a page about licence keys may have too.
const CLAUSES: &[&str] = &[
    "this license",
    "this public license",
    "the licensor",
    "derivative works",
    "this general public license",
    "copyright holder",
    "copyright interest",
    "copyright disclaimer",
    "covered code",
    "covered software",
    "covered work",
    "corresponding source",
    "invariant sections",
    "related rights",
    "free software foundation",
    "your rights",
    "creative commons corporation",
    "the affirmer",
];

/// A longer block is a file with no paragraph breaks, and must not be hidden for one phrase.
const MAX_NOTICE_WORDS: usize = 400;
/// The most words between two phrases of one licence.
const MAX_GAP: u32 = 500;
/// The fewest blocks with a clause that make a whole licence.
const MIN_CLAUSES: usize = 5;

pub fn mark(symbols: &[Symbol], blocks: &mut [Block]) {
    let found: Vec<Found> = (blocks.iter().enumerate())
        .filter_map(|(index, &block)| PHRASES.find(symbols, index, block))
        .collect();
    for licence in
        found.chunk_by(|one, next| next.block.words.start - one.block.words.end <= MAX_GAP)
    {
        let clauses = || licence.iter().filter(|found| found.has_clause);
        let notices = || licence.iter().filter(|found| found.has_notice);
        if clauses().count() >= MIN_CLAUSES && notices().next().is_some() {
            mark_all(&mut blocks[licence[0].index..=licence[licence.len() - 1].index]);
        }
        for notice in notices().filter(|found| found.block.words.len() <= MAX_NOTICE_WORDS) {
            mark_all(&mut blocks[notice.index..=notice.index]);
        }
    }
}

struct Found {
    index: usize,
    block: Block,
    has_notice: bool,
    has_clause: bool,
}

static PHRASES: LazyLock<Phrases> = LazyLock::new(Phrases::new);

struct Phrases {
    notices: Vec<Vec<Symbol>>,
    clauses: Vec<Vec<Symbol>>,
    /// A bit for each hash of the last two words of a phrase, which rules out nearly every place.
    endings: Box<[u64; 1024]>,
}

impl Phrases {
    fn new() -> Self {
        let to_symbols = |phrase: &&str| -> Vec<Symbol> {
            Symbols::with(|symbols| {
                phrase
                    .split(' ')
                    .map(|word| symbols.of(word, 0..word.len()))
                    .collect()
            })
        };
        let notices: Vec<_> = NOTICES.iter().map(to_symbols).collect();
        let clauses: Vec<_> = CLAUSES.iter().map(to_symbols).collect();
        let mut endings = Box::new([0; 1024]);
        for phrase in notices.iter().chain(&clauses) {
            let (slot, bit) = ending_bit(phrase);
            endings[slot] |= bit;
        }
        Self {
            notices,
            clauses,
            endings,
        }
    }

    fn find(&self, symbols: &[Symbol], index: usize, block: Block) -> Option<Found> {
        let words = &symbols[block.words.indices()];
        let (mut has_notice, mut has_clause) = (false, false);
        for end in 2..=words.len() {
            let (slot, bit) = ending_bit(&words[..end]);
            if self.endings[slot] & bit != 0 {
                let ends_here = |phrase: &Vec<Symbol>| {
                    words[..end]
                        .iter()
                        .rev()
                        .take(phrase.len())
                        .eq(phrase.iter().rev())
                };
                has_notice |= self.notices.iter().any(ends_here);
                has_clause |= self.clauses.iter().any(ends_here);
            }
        }
        (has_notice || has_clause).then_some(Found {
            index,
            block,
            has_notice,
            has_clause,
        })
    }
}

#[inline]
fn ending_bit(words: &[Symbol]) -> (usize, u64) {
    let hash = words[words.len() - 2].rotate_left(7) ^ words[words.len() - 1];
    (hash as usize / 64 % 1024, 1 << (hash % 64))
}
