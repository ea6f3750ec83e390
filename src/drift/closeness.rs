//! How much an edited passage and a copy had in common around the edit.

use std::ops::Range;

use super::edit::ChangeKind;
use super::intent::Intent;
use super::rule::{Agreement, Comparison, are_twins, is_series};
use super::sentences::{hull, whole_blocks};
use super::tuning::{CLOSE_LIKENESS, WHOLE_PARAGRAPH};
use crate::text::{Node, NodeKind};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Closeness {
    /// A sentence, or a passage with many differences.
    Loose,
    /// A paragraph, list or table with few differences.
    Close,
    SameParagraph,
    TwinFiles,
}

impl Comparison<'_> {
    pub fn closeness(&self, agreements: &[Agreement], intent: &Intent) -> Closeness {
        if are_twins(self.alignment.ours, self.alignment.theirs, self.scale) {
            Closeness::TwinFiles
        } else if agreements.iter().any(|it| self.is_same_paragraph(it)) {
            Closeness::SameParagraph
        } else if agreements.iter().any(|it| self.is_close(it, intent)) {
            Closeness::Close
        } else {
            Closeness::Loose
        }
    }

    /// Our words around a change that the copy had too, one for one.
    pub fn run(&self, Agreement { change, .. }: &Agreement) -> Range<usize> {
        let holds_it =
            |run: &Range<usize>| run.start <= change.old.start && change.old.end <= run.end;
        let runs = self.alignment.runs().filter(holds_it);
        runs.max_by_key(Range::len).unwrap_or_default()
    }

    /// Whether some of our `words` fill a paragraph, list or table that is no mere phrase.
    pub fn holds_whole_block(&self, words: &Range<usize>) -> bool {
        let nodes = self.alignment.ours.structure().nodes();
        let from = nodes.partition_point(|node| (node.words.start as usize) < words.start);
        let is_whole = |node: &Node| {
            (node.kind == NodeKind::Paragraph || is_series(node))
                && node.words.end as usize <= words.end
                && self.is_paragraph_long(node.words.indices())
        };
        (nodes[from..].iter())
            .take_while(|node| (node.words.start as usize) < words.end)
            .any(is_whole)
    }

    pub fn is_same_block(&self, agreement: &Agreement) -> bool {
        let ([ours, theirs], alignment) = (self.paragraphs(agreement), &self.alignment);
        alignment.ours.symbols()[ours] == alignment.theirs.symbols()[theirs]
    }

    fn is_same_paragraph(&self, agreement: &Agreement) -> bool {
        let [ours, _] = self.paragraphs(agreement);
        agreement.change.kind == ChangeKind::Words
            && self.is_paragraph_long(ours)
            && self.is_same_block(agreement)
    }

    fn is_paragraph_long(&self, words: Range<usize>) -> bool {
        let shortest = WHOLE_PARAGRAPH.min(self.scale.rules.min_words);
        self.scale.weigh(self.alignment.ours, words) >= shortest
    }

    /// The blocks that hold the shared sentences, in the edited file and in the copy.
    fn paragraphs(&self, agreement: &Agreement) -> [Range<usize>; 2] {
        [
            (self.alignment.ours, &agreement.ours),
            (self.alignment.theirs, &agreement.theirs),
        ]
        .map(|(document, words)| whole_blocks(document, words))
    }

    /// Whether the shorter of the two paragraphs is a passage and nearly all in the other. Items, cells
    /// and new blocks must lie in such a passage, with no name to tell them apart. Code is never enough.
    fn is_close(&self, agreement: &Agreement, intent: &Intent) -> bool {
        let Self {
            alignment, scale, ..
        } = self;
        let [ours, theirs] = self.paragraphs(agreement);
        let ours = alignment.aligned(&ours);
        let shorter = ours.len().min(theirs.len());
        let likeness = CLOSE_LIKENESS.max(scale.rules.similarity);
        let stretch = alignment.stretch(&agreement.change.old, likeness);
        let shared = ours.start.max(stretch.words.start)..ours.end.min(stretch.words.end);
        let is_paragraph =
            agreement.change.kind != ChangeKind::Blocks && shorter >= scale.rules.min_words;
        let structure = alignment.ours.structure();
        let is_among_blocks = agreement.change.kind == ChangeKind::Blocks
            || (structure.block_at(agreement.ours.start))
                .is_some_and(|it| structure.ancestors(it).any(is_series));
        let (at, reach) = (agreement.change.old.start, scale.rules.min_words);
        let near =
            stretch.words.start.max(at.saturating_sub(reach))..stretch.words.end.min(at + reach);
        scale.counts(alignment.ours, agreement.ours.start)
            && stretch.length >= scale.rules.min_words
            && 100 * alignment.matched(&shared) >= usize::from(likeness) * shorter
            && (is_paragraph
                || (is_among_blocks && !intent.differ_by_name(&hull(&near, &agreement.ours))))
    }
}
