//! Tells two files, lists or tables that say the same as a whole.

use foldhash::HashSet;

use super::tuning::TWIN_LIKENESS;
use crate::clones::Rules;
use crate::text::{Block, Document, Symbol};

/// Whether two files say the same as a whole, and more than one passage of it.
pub fn are_twins(a: &Document, b: &Document, rules: &Rules) -> bool {
    !std::ptr::eq(a, b)
        && a.blocks().len() >= 2
        && a.symbols().len().max(b.symbols().len()) >= 2 * rules.min_words
        && are_mostly_same((a, a.blocks()), (b, b.blocks()))
}

/// Whether two files differ in their headings at most.
pub fn have_same_body(a: &Document, b: &Document) -> bool {
    fn body(document: &Document) -> impl Iterator<Item = &[Symbol]> {
        let blocks = document.blocks().iter().filter(|block| !block.is_heading);
        blocks.map(|block| text(document, block))
    }
    body(a).eq(body(b))
}

/// Whether nearly all words of each are in blocks that both have.
pub fn are_mostly_same(a: (&Document, &[Block]), b: (&Document, &[Block])) -> bool {
    let [ours, theirs] =
        [a, b].map(|(document, blocks)| blocks.iter().map(move |block| text(document, block)));
    let [a, b] = [&ours, &theirs].map(|texts| texts.clone().map(<[_]>::len).sum::<usize>());
    let theirs: HashSet<_> = theirs.collect();
    let shared = ours.filter(|text| theirs.contains(text));
    100 * shared.map(<[_]>::len).sum::<usize>() >= TWIN_LIKENESS * a.max(b)
}

fn text<'a>(document: &'a Document, block: &Block) -> &'a [Symbol] {
    &document.symbols()[block.words.indices()]
}
