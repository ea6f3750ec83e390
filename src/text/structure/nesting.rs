//! Makes a tree of the spans that a reader reported. Those that do not fit in one are dropped.

use std::cmp::Reverse;

use super::nodes::{Node, NodeKind, Structure};
use crate::text::word_table::WordTable;
use crate::text::{Span, WordRange};

/// A block as it was read.
pub struct Leaf {
    pub kind: NodeKind,
    pub words: WordRange,
    pub content: Span,
}

pub fn nest(
    spans: Vec<(NodeKind, Span)>,
    leaves: &[Leaf],
    source: &str,
    words: &WordTable,
) -> Structure {
    let (displaced, leaves): (Vec<_>, Vec<_>) =
        (leaves.iter()).partition(|leaf| words.is_displaced(leaf.words.start as usize));
    let mut displaced = displaced.into_iter().peekable();
    // From each block's first word to its last. No other node may start or end in there.
    let cores: Vec<_> = leaves.iter().map(|leaf| words.span(leaf.words)).collect();
    let mut blocks: Vec<_> = (leaves.iter())
        .map(|leaf| node(leaf.kind, leaf.content.trimmed(source), leaf.words))
        .collect();
    let mut containers = containers(spans, &mut blocks, &cores, source).peekable();

    let mut tree = Tree::default();
    for (index, (mut block, &core)) in blocks.into_iter().zip(&cores).enumerate() {
        while let Some((kind, span)) = containers.next_if(|(_, span)| span.start <= core.start) {
            tree.open(kind, span);
        }
        tree.close_before(core.end);
        let limits = [
            tree.innermost().map(|parent| parent.span.end),
            containers.peek().map(|(_, next)| next.start),
            cores.get(index + 1).map(|next| next.start),
        ];
        let limit = limits.into_iter().flatten().min().unwrap_or(u32::MAX);
        for span in [&mut block.span, &mut block.content] {
            span.start = span.start.max(tree.taken_to).min(core.start);
            span.end = span.end.min(limit).max(core.end);
        }
        tree.add_block(block);
        while let Some(leaf) = displaced.next_if(|leaf| leaf.words.start == tree.next_word) {
            let span = leaf.content.trimmed(source).hull(words.span(leaf.words));
            tree.add_displaced(node(leaf.kind, span, leaf.words));
        }
    }
    containers.for_each(|(kind, span)| tree.open(kind, span));
    tree.close_before(u32::MAX);
    tree.structure
}

/// The containers among `spans`, each before those that it holds. The other spans give their kind
/// and extent to `blocks`.
fn containers(
    mut spans: Vec<(NodeKind, Span)>,
    blocks: &mut [Node],
    cores: &[Span],
    source: &str,
) -> impl Iterator<Item = (NodeKind, Span)> + use<> {
    let touched = |span: Span| {
        cores.partition_point(|core| core.end <= span.start)
            ..cores.partition_point(|core| core.start < span.end)
    };
    spans.retain_mut(|(_, span)| {
        *span = span.trimmed(source);
        if span.start == span.end {
            return false;
        }
        // The span that the words of a wrapped cell share may reach into white space.
        let (inside, trimmed) = (&cores[touched(*span)], *span);
        let ends = inside.first().into_iter().chain(inside.last());
        *span = ends.fold(trimmed, |span, &core| span.hull(core));
        span.trimmed(source) == trimmed && touched(*span) == touched(trimmed)
    });
    spans.sort_by_key(|(kind, span)| (span.start, Reverse(span.end), kind.is_block()));

    let mut next_container = u32::MAX;
    for &(kind, span) in spans.iter().rev() {
        if !kind.is_block() {
            next_container = span.start;
        } else if let [block] = &mut blocks[touched(span)]
            && span.end <= next_container
        {
            block.span = span;
            block.content.start = block.content.start.max(span.start);
            block.content.end = block.content.end.min(span.end);
            if kind != NodeKind::Paragraph {
                block.kind = kind;
            }
        }
    }
    spans.into_iter().filter(|(kind, _)| !kind.is_block())
}

#[derive(Default)]
struct Tree {
    structure: Structure,
    /// The indices of the open containers, outermost first.
    open: Vec<u32>,
    /// Where the next node can start.
    taken_to: u32,
    next_word: u32,
}

impl Tree {
    fn innermost(&self) -> Option<&Node> {
        Some(&self.structure.nodes[*self.open.last()? as usize])
    }

    fn open(&mut self, kind: NodeKind, span: Span) {
        self.close_before(span.start + 1);
        if self
            .innermost()
            .is_none_or(|parent| span.end <= parent.span.end)
        {
            let (start, end) = (self.next_word, self.next_word);
            let mut container = node(kind, span, WordRange { start, end });
            container.content.start = span.end;
            self.taken_to = span.start;
            let index = self.push(container);
            self.open.push(index);
        }
    }

    fn add_block(&mut self, block: Node) {
        (self.taken_to, self.next_word) = (block.span.end, block.words.end);
        let index = self.push(block);
        self.structure.blocks.push(index);
    }

    /// Adds a block that is written inside the last one, and so takes no room of its own.
    fn add_displaced(&mut self, block: Node) {
        self.next_word = block.words.end;
        let index = self.push(block);
        self.structure.blocks.push(index);
    }

    /// Closes the containers that end before `offset`.
    fn close_before(&mut self, offset: u32) {
        let nodes = &mut self.structure.nodes;
        let subtree_end = nodes.len() as u32;
        while let Some(index) = self
            .open
            .pop_if(|index| nodes[*index as usize].span.end < offset)
        {
            let container = &mut nodes[index as usize];
            (container.words.end, container.subtree_end) = (self.next_word, subtree_end);
            self.taken_to = container.span.end;
        }
    }

    fn push(&mut self, mut node: Node) -> u32 {
        let nodes = &mut self.structure.nodes;
        node.index = nodes.len() as u32;
        node.subtree_end = node.index + 1;
        node.parent = self.open.last().copied();
        if let Some(parent) = node.parent {
            let content = &mut nodes[parent as usize].content;
            let is_first = node.index == parent + 1;
            *content = if is_first {
                node.span
            } else {
                content.hull(node.span)
            };
        }
        nodes.push(node);
        node.index
    }
}

fn node(kind: NodeKind, span: Span, words: WordRange) -> Node {
    Node {
        kind,
        span,
        content: span,
        words,
        index: 0,
        parent: None,
        subtree_end: 0,
    }
}
