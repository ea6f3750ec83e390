//! The entries of lists and tables. On a reference page each describes one thing, and opens with its name.

use std::ops::Range;

use super::literals::inlines_at;
use super::twins::are_mostly_same;
use crate::text::{Block, Document, InlineKind, Node, NodeKind};

pub fn is_series(node: &Node) -> bool {
    matches!(node.kind, NodeKind::List | NodeKind::Table)
}

/// Whether two words are in lists or tables that have different entries. An inner list is part of an entry.
pub fn differ(a: (&Document, usize), b: (&Document, usize)) -> bool {
    fn series((document, word): (&Document, usize)) -> Option<(&Document, &[Block])> {
        let (structure, blocks) = (document.structure(), document.blocks());
        let all = structure.ancestors(structure.block_at(word)?);
        let words = all.filter(|it| is_series(it)).last()?.words;
        let index = |word| blocks.partition_point(|block| block.words.start < word);
        Some((document, &blocks[index(words.start)..index(words.end)]))
    }
    (series(a).zip(series(b)))
        .is_some_and(|(a, b)| a.1.len() != b.1.len() || !are_mostly_same(a, b))
}

/// The first cell of the row around a word.
pub fn row_name(document: &Document, word: usize) -> Option<Range<usize>> {
    let structure = document.structure();
    let row = structure.enclosing(word, NodeKind::Row)?;
    Some(structure.children(Some(row)).next()?.words.indices())
}

/// What names the entry or section that starts at a word: its first block, or the code that an item
/// opens with.
pub fn opening_name(document: &Document, start: usize) -> Option<Range<usize>> {
    let item = document.structure().enclosing(start, NodeKind::Item);
    let code = inlines_at(document, InlineKind::Code, start..start + 1).next();
    match code.filter(|code| item.is_some() && !code.words.is_empty()) {
        Some(code) => Some(code.words.indices()),
        None => Some(document.block_at(start)?.words.indices()),
    }
}
