//! How much an edited passage and a copy had in common around the edit.

use std::ops::Range;

use super::entries::is_series;
use super::rule::{Agreement, Comparison};
use super::sentences::{length, overlap, whole_blocks};
use super::tuning::{CLOSE_LIKENESS, CONTEXT_LIKENESS, CONTEXT_PASSAGES, WHOLE_PARAGRAPH};
use crate::text::{Node, NodeKind};

impl Comparison<'_> {
    /// Whether the two shared a whole paragraph, list or table, or a long stretch of text. A loose
    /// copy shared only a sentence, or a passage with many differences.
    pub fn is_close(&self, agreement: &Agreement) -> bool {
        let context = || (self.alignment).stretch(&agreement.change.old, CONTEXT_LIKENESS);
        self.are_like_paragraphs(agreement)
            || self.holds_whole_block(&self.run(agreement))
            || context().length >= CONTEXT_PASSAGES * self.scale.rules.min_words
    }

    /// Whether the two had the same paragraph, list or table around a change, word for word.
    pub fn is_in_same_block(&self, agreement: &Agreement) -> bool {
        let (structure, run) = (self.alignment.ours.structure(), self.run(agreement));
        let block = structure.block_at(agreement.ours.start);
        let is_whole_in_copy = |words: Range<usize>| {
            let theirs = self.alignment.theirs.structure();
            let block = theirs.block_at(words.start);
            block.is_some_and(|it| theirs.ancestors(it).any(|it| it.words.indices() == words))
        };
        let is_same = |node: &Node| {
            self.fills(&run, node) && is_whole_in_copy(self.alignment.inner(node.words.indices()))
        };
        block.is_some_and(|it| structure.ancestors(it).any(is_same))
    }

    /// The most words in a row that the two had alike around a change.
    pub fn longest_run(&self, agreements: &[Agreement]) -> usize {
        let lengths = (agreements.iter()).map(|it| length(self.alignment.ours, self.run(it)));
        lengths.max().unwrap_or(0)
    }

    /// The longer the two agree word for word around an edit, the more often it suits both.
    pub fn shares_much(&self, agreements: &[Agreement]) -> bool {
        self.longest_run(agreements) >= CONTEXT_PASSAGES * self.scale.rules.min_words
    }

    /// Our words around a change that the copy had too, one for one.
    fn run(&self, Agreement { change, .. }: &Agreement) -> Range<usize> {
        let holds_it =
            |run: &Range<usize>| run.start <= change.old.start && change.old.end <= run.end;
        let runs = self.alignment.runs().filter(holds_it);
        runs.max_by_key(Range::len).unwrap_or_default()
    }

    /// A paragraph of `min-words` may also be a part of the other one.
    pub fn are_like_paragraphs(&self, agreement: &Agreement) -> bool {
        let alignment = &self.alignment;
        let ours = alignment.aligned(&whole_blocks(alignment.ours, &agreement.ours));
        let theirs = whole_blocks(alignment.theirs, &agreement.theirs);
        let whole = match ours.len().min(theirs.len()) {
            shorter if shorter >= self.scale.rules.min_words => shorter,
            _ => ours.len().max(theirs.len()),
        };
        100 * alignment.matched(&ours) >= CLOSE_LIKENESS * whole && self.is_paragraph_long(ours)
    }

    /// Whether some of our `words` fill a paragraph, list or table that is no mere phrase.
    fn holds_whole_block(&self, words: &Range<usize>) -> bool {
        let nodes = self.alignment.ours.structure().nodes();
        let from = nodes.partition_point(|node| (node.words.start as usize) < words.start);
        (nodes[from..].iter())
            .take_while(|node| (node.words.start as usize) < words.end)
            .any(|node| self.fills(words, node))
    }

    /// Whether `node` is a paragraph, list or table that is no mere phrase, and lies wholly in our `words`.
    fn fills(&self, words: &Range<usize>, node: &Node) -> bool {
        let own = node.words.indices();
        (node.kind == NodeKind::Paragraph || is_series(node))
            && overlap(words, &own) == own.len()
            && self.is_paragraph_long(own)
    }

    /// A page repeats short paragraphs for like things, so there it takes a longer one.
    fn is_paragraph_long(&self, words: Range<usize>) -> bool {
        let min_words = self.scale.rules.min_words;
        let shortest = match self.copy.path == self.edit.base().path {
            true => min_words,
            false => min_words.min(WHOLE_PARAGRAPH),
        };
        self.scale.weigh(self.alignment.ours, words) >= shortest
    }
}
