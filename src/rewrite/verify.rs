//! Reads a copy back with a carried edit in it, to make sure that it says what was meant. New words
//! can meet old punctuation and turn into markup, as `1` does before a full stop at a line's start.

use std::ops::Range;

use super::markup::rebalanced;
use super::{Refusal, Replacement, apply};
use crate::drift::Step;
use crate::text::{Document, NodeKind};

/// What a copy should become.
pub struct Expected<'a> {
    pub new: &'a Document,
    pub copy: &'a Document,
    pub steps: &'a [Step],
}

/// Reads `copy` with `replacements`, unless they overlap or break something that is drawn to a width.
pub fn read_back(copy: &Document, replacements: &[Replacement]) -> Result<Document, Refusal> {
    if (replacements.windows(2)).any(|pair| pair[0].span.end > pair[1].span.start) {
        return Err(Refusal::Conflict);
    }
    if replacements.iter().any(|it| breaks_layout(copy, it)) {
        return Err(Refusal::Markup);
    }
    Ok(Document::read(
        apply(copy.source(), replacements),
        copy.format(),
    ))
}

/// A copy may get only a part of an edit, and that must not be half of a pair of tags or brackets. Only what
/// the writer left open or closed, going from `old` to `new`, may be so in the `result`.
pub fn check_pairs([old, new, copy, result]: [&Document; 4]) -> Result<(), Refusal> {
    let theirs = rebalanced(copy.source(), result.source());
    if theirs.is_empty() {
        return Ok(());
    }
    let ours = rebalanced(old.source(), new.source());
    (theirs.iter().all(|mark| ours.contains(mark)))
        .then_some(())
        .ok_or(Refusal::Markup)
}

impl Expected<'_> {
    pub fn check_words(&self, result: &Document) -> Result<(), Refusal> {
        let mut expected = self.copy.symbols().to_vec();
        for step in self.steps.iter().rev() {
            let added = &self.new.symbols()[step.new.clone()];
            expected.splice(step.copy.clone(), added.iter().copied());
        }
        (result.symbols() == expected)
            .then_some(())
            .ok_or(Refusal::Markup)
    }

    /// Inserted prose must not end up inside the copy's code. `edited` is the new text that was carried.
    pub fn check_code(&self, result: &Document, edited: &Range<usize>) -> Result<(), Refusal> {
        let code = |document: &Document, words: Range<usize>| {
            words.filter(|&word| document.is_code(word)).count()
        };
        let replaces_code = |step: &&Step| code(self.copy, step.copy.clone()) > 0;
        let allowed = code(self.new, edited.clone())
            + (self.steps.iter().filter(replaces_code))
                .map(|step| step.new.len())
                .sum::<usize>();
        let [before, after] = [self.copy, result].map(|it| code(it, 0..it.symbols().len()));
        (after <= before + allowed)
            .then_some(())
            .ok_or(Refusal::Markup)
    }

    /// Only whole rows may come or go. A cell that was filled in is no row of its own, and one that was
    /// cleared keeps its walls.
    pub fn check_rows(&self, old: &Document, result: &Document) -> Result<(), Refusal> {
        let rows = |document: &Document, words: &Range<usize>| {
            let nodes = document.structure().nodes().iter();
            let rows = nodes
                .filter(|it| it.kind == NodeKind::Row)
                .map(|it| it.words.indices());
            rows.filter(|row| !row.is_empty() && words.start <= row.start && row.end <= words.end)
                .count()
        };
        let [before, after] = [self.copy, result].map(|it| rows(it, &(0..it.symbols().len())));
        let come: usize = self.steps.iter().map(|it| rows(self.new, &it.new)).sum();
        let gone: usize = self.steps.iter().map(|it| rows(self.copy, &it.copy)).sum();
        let walls = |document: &Document| document.source().matches('|').count();
        let keeps_cells =
            come + gone > 0 || walls(result) == walls(self.copy) || walls(self.new) != walls(old);
        (after + gone == before + come && keeps_cells)
            .then_some(())
            .ok_or(Refusal::Structure)
    }

    /// Added blocks must be of their own kinds: an item stays an item, and a row a row. Nor may the
    /// blocks beside them turn into others.
    pub fn check_nesting(&self, result: &Document) -> Result<(), Refusal> {
        let kinds = |document: &Document, word: usize| {
            let structure = document.structure();
            let block = structure
                .block_at(word)
                .map(|it| std::mem::discriminant(&it.kind));
            let is_in = |kind| structure.enclosing(word, kind).is_some();
            (block, is_in(NodeKind::Item), is_in(NodeKind::Row))
        };
        let is_sound = self.steps.iter().all(|Step { new, copy, .. }| {
            let mut added = new.clone().zip(copy.start..);
            let before = copy.start.checked_sub(1).map(|word| (word, word));
            let mut beside = before
                .into_iter()
                .chain([(copy.end, copy.start + new.len())]);
            added.all(|(ours, theirs)| kinds(self.new, ours) == kinds(result, theirs))
                && beside.all(|(was, is)| kinds(self.copy, was) == kinds(result, is))
        });
        is_sound.then_some(()).ok_or(Refusal::Structure)
    }
}

fn breaks_layout(copy: &Document, Replacement { span, text }: &Replacement) -> bool {
    let (source, number) = (copy.source(), copy.position(span.start).line);
    let next_line = copy
        .line(number + 1)
        .map_or("", |line| &source[line.bytes()]);
    // Whole lines that come or go leave the others as wide as they were.
    let line = copy
        .line(number)
        .filter(|line| span.end <= line.end && !text.contains(['\n', '\r']));
    line.is_some_and(|line| {
        let before = &source[line.start as usize..span.start as usize];
        let changed = [before, text, &source[span.end as usize..line.end as usize]].concat();
        (copy.format().syntax()).breaks_layout(&source[line.bytes()], &changed, next_line)
    })
}
