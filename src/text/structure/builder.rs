//! Collects what a reader notices of a document's structure.

use std::ops::Range;

use foldhash::HashMap;

use super::nesting::{self, Leaf};
use super::nodes::{Inline, InlineKind, NodeKind, Structure, Target};
use crate::text::excerpt::Excerpt;
use crate::text::word_table::WordTable;
use crate::text::{Span, WordRange};

/// How far down the open nodes an end is matched with its start. The limit keeps reading linear.
const MAX_SEARCH_DEPTH: usize = 64;

/// Does nothing unless the structure is wanted, so that plain reading does not pay for it.
///
/// Spans may have white space at their ends. A span of a block's kind describes the one block inside
/// it, and is dropped if it has several.
#[derive(Default)]
pub struct StructureBuilder {
    is_wanted: bool,
    spans: Vec<(NodeKind, Span)>,
    open: Vec<OpenNode>,
    leaves: Vec<Leaf>,
    /// The source of the open block so far.
    content: Option<Span>,
    block_ends: usize,
    /// Each with whether its target is a name to look up.
    inlines: Vec<(Inline, bool)>,
    /// Indices of the `inlines` whose end has not come.
    open_inlines: Vec<usize>,
    definitions: Vec<(String, Target)>,
}

/// A node whose end has not come.
pub struct OpenNode {
    pub kind: NodeKind,
    /// What the reader knows its end or its next item by: a tag, a fence or a bullet.
    pub name: String,
    /// Where it starts in its line, in formats that nest by indentation.
    pub column: usize,
    index: usize,
}

/// What a link says of its target: the text, and the offset at which that is written.
#[derive(Clone, Copy)]
pub enum Destination<'t> {
    None,
    Address(&'t str, usize),
    /// An address and its anchor, where the two are written apart.
    Anchored(&'t str, &'t str),
    /// A name that the file may define.
    Reference(&'t str, usize),
}

impl<'t> Destination<'t> {
    /// The address in these bytes of `source`.
    pub fn at(source: &'t str, bytes: Range<usize>) -> Self {
        Self::Address(&source[bytes.clone()], bytes.start)
    }

    fn target(self) -> Option<Target> {
        if let Self::Anchored(address, anchor) = self {
            let text = format!("{address}#{anchor}");
            return Some(Target { text, span: None });
        }
        let (Self::Address(text, start) | Self::Reference(text, start)) = self else {
            return None;
        };
        Some(Target {
            text: text.to_owned(),
            span: Some(Span::new(start..start + text.len())),
        })
    }
}

impl StructureBuilder {
    pub fn new(is_wanted: bool) -> Self {
        Self {
            is_wanted,
            ..Self::default()
        }
    }

    #[inline]
    pub fn is_wanted(&self) -> bool {
        self.is_wanted
    }

    /// Adds a node whose end is known.
    #[inline]
    pub fn add(&mut self, kind: NodeKind, bytes: Range<usize>) {
        if self.is_wanted {
            self.spans.push((kind, Span::new(bytes)));
        }
    }

    #[inline]
    pub fn open(&mut self, kind: NodeKind, start: usize, name: &str, column: usize) {
        if self.is_wanted {
            self.open.push(OpenNode {
                kind,
                name: name.to_ascii_lowercase(),
                column,
                index: self.spans.len(),
            });
            self.add(kind, start..start);
        }
    }

    pub fn innermost(&self) -> Option<&OpenNode> {
        self.open.last()
    }

    /// The nearest open nodes, innermost first.
    pub fn open_nodes(&self) -> impl Iterator<Item = &OpenNode> {
        self.open.iter().rev().take(MAX_SEARCH_DEPTH)
    }

    /// Ends open nodes at `end`, innermost first, as long as they pass the test.
    #[inline]
    pub fn close_while(&mut self, end: usize, mut test: impl FnMut(&OpenNode) -> bool) {
        while let Some(node) = self.open.pop_if(|node| test(node)) {
            self.spans[node.index].1.end = end as u32;
        }
    }

    /// Ends the innermost node with this name after `mark`, and those in it before `mark`. Returns
    /// false if none is open.
    pub fn close(&mut self, name: &str, mark: Range<usize>) -> bool {
        let is_named = |node: &&OpenNode| node.name.eq_ignore_ascii_case(name);
        let Some(index) = self.open_nodes().find(is_named).map(|node| node.index) else {
            return false;
        };
        self.close_while(mark.start, |node| node.index > index);
        self.close_while(mark.end, |node| node.index == index);
        true
    }

    /// Ends the nodes that text at `start` is not indented under.
    #[inline]
    pub fn outdent(&mut self, start: usize, column: usize) {
        self.close_while(start, |node| node.column >= column);
    }

    /// Starts an item that holds what is indented under it. It joins the list above if that has the
    /// same column and `style` of marker.
    pub fn indented_item(&mut self, start: usize, column: usize, style: &str) {
        let is_its_list = |node: &OpenNode| {
            node.kind == NodeKind::List && node.column == column && node.name == style
        };
        self.close_while(start, |node| node.column >= column && !is_its_list(node));
        if !self.innermost().is_some_and(is_its_list) {
            self.open(NodeKind::List, start, style, column);
        }
        self.open(NodeKind::Item, start, "", column);
    }

    /// These bytes are text or inline markup of the open block.
    #[inline]
    pub fn extend_block(&mut self, bytes: Range<usize>) {
        if self.is_wanted && !bytes.is_empty() {
            let span = Span::new(bytes);
            self.content = Some(self.content.map_or(span, |content| content.hull(span)));
        }
    }

    /// Changes whenever a block ends, even one with no words.
    pub fn block_ends(&self) -> usize {
        self.block_ends
    }

    #[inline]
    pub fn inline(&mut self, kind: InlineKind, bytes: Range<usize>, destination: Destination) {
        if self.is_wanted {
            let inline = Inline {
                kind,
                span: Span::new(bytes),
                words: WordRange::new(0..0),
                target: destination.target(),
            };
            self.inlines
                .push((inline, matches!(destination, Destination::Reference(..))));
        }
    }

    /// Starts an inline with the markup in `bytes`. It ends with its block at the latest.
    pub fn open_inline(&mut self, kind: InlineKind, bytes: Range<usize>, destination: Destination) {
        if self.is_wanted {
            self.open_inlines.push(self.inlines.len());
            self.inline(kind, bytes, destination);
        }
    }

    /// Ends the innermost open inline, if it is of this kind.
    pub fn close_inline(&mut self, kind: InlineKind, end: usize) {
        let is_of_kind = |index: &mut usize| self.inlines[*index].0.kind == kind;
        if let Some(index) = self.open_inlines.pop_if(is_of_kind) {
            self.inlines[index].0.span.end = end as u32;
        }
    }

    /// Notes the address that references to `name` stand for.
    pub fn define(&mut self, name: &str, address: Destination) {
        if self.is_wanted {
            self.definitions
                .extend(address.target().map(|target| (reference_key(name), target)));
        }
    }
}

/// How much a [`StructureBuilder`] held at some moment.
pub struct Checkpoint {
    spans: usize,
    open: usize,
    leaves: usize,
    inlines: usize,
    definitions: usize,
}

/// What is known of a block that an aside interrupts.
pub struct OpenBlock {
    content: Option<Span>,
    inlines: Vec<usize>,
}

/// What the document's builder calls. Readers do not.
impl StructureBuilder {
    pub fn take_block(&mut self) -> OpenBlock {
        self.block_ends += 1;
        OpenBlock {
            content: self.content.take(),
            inlines: std::mem::take(&mut self.open_inlines),
        }
    }

    pub fn resume_block(&mut self, block: OpenBlock) {
        (self.content, self.open_inlines) = (block.content, block.inlines);
    }

    /// Ends the open block, whose kind and words are given unless it has none.
    #[inline]
    pub fn end_block(&mut self, block: Option<(NodeKind, WordRange)>) {
        if !self.is_wanted {
            return;
        }
        self.block_ends += 1;
        let Some(content) = self.content.take() else {
            return self.open_inlines.clear();
        };
        for index in self.open_inlines.drain(..) {
            let span = &mut self.inlines[index].0.span;
            span.end = span.end.max(content.end);
        }
        self.leaves.extend(block.map(|(kind, words)| Leaf {
            kind,
            words,
            content,
        }));
    }

    pub fn is_between_blocks(&self) -> bool {
        self.content.is_none() && self.open_inlines.is_empty()
    }

    /// Ends the open nodes, and gives the span of every node and inline, even if it fits in no tree.
    pub fn spans(&mut self, source: &str) -> impl Iterator<Item = Span> {
        self.close_while(source.len(), |_| true);
        let nodes = self.spans.iter().map(|(_, span)| span.trimmed(source));
        nodes.chain(self.inlines.iter().map(|(inline, _)| inline.span))
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            spans: self.spans.len(),
            open: self.open.len(),
            leaves: self.leaves.len(),
            inlines: self.inlines.len(),
            definitions: self.definitions.len(),
        }
    }

    /// Moves all that was found in `excerpt`, `since` its start, to its place in the source.
    pub fn relocate(&mut self, since: Checkpoint, excerpt: &Excerpt) {
        for node in self.open.drain(since.open.min(self.open.len())..) {
            self.spans[node.index].1.end = excerpt.text().len() as u32;
        }
        let spans = self.spans[since.spans..].iter_mut().map(|(_, span)| span);
        let contents = self.leaves[since.leaves..]
            .iter_mut()
            .map(|leaf| &mut leaf.content);
        for span in spans.chain(contents) {
            *span = excerpt.locate(span.trimmed(excerpt.text()));
        }
        let mut targets: Vec<_> = (self.definitions[since.definitions..].iter_mut())
            .map(|(_, target)| target)
            .collect();
        for (inline, _) in &mut self.inlines[since.inlines..] {
            inline.span = excerpt.locate(inline.span);
            targets.extend(&mut inline.target);
        }
        for target in targets {
            target.span = target.span.map(|span| excerpt.locate(span));
        }
    }

    pub fn finish(mut self, source: &str, words: &WordTable) -> Structure {
        self.close_while(source.len(), |_| true);
        // The first definition of a name holds.
        let definitions: HashMap<_, _> = self.definitions.into_iter().rev().collect();
        let resolve = |(mut inline, is_reference): (Inline, bool)| {
            if let Some(target) = &mut inline.target {
                if is_reference && let Some(known) = definitions.get(&reference_key(&target.text)) {
                    target.clone_from(known);
                }
                target
                    .span
                    .take_if(|span| source.get(span.bytes()) != Some(&target.text));
            }
            inline.words = words.touching(inline.span);
            inline
        };
        let mut inlines: Vec<_> = self.inlines.into_iter().map(resolve).collect();
        inlines.sort_by_key(|inline| inline.span.start);
        Structure {
            inlines,
            ..nesting::nest(self.spans, &self.leaves, source, words)
        }
    }
}

/// Names match whatever their letter case and wrapping.
fn reference_key(name: &str) -> String {
    name.split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .to_lowercase()
}
