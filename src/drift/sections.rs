//! The headings that a word stands under.

use std::ops::Range;

use crate::text::{Document, NodeKind};

/// The words of each, from the nearest outwards.
pub fn headings_above(document: &Document, word: usize) -> Vec<Range<usize>> {
    let nodes = document.structure().nodes();
    let before = nodes.partition_point(|node| node.words.start as usize <= word);
    let (mut headings, mut depth) = (Vec::new(), u8::MAX);
    for node in nodes[..before].iter().rev() {
        if let NodeKind::Heading(level) = node.kind
            && level < depth
        {
            headings.push(node.words.indices());
            depth = level;
        }
    }
    headings
}
