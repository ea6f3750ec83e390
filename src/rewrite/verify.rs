//! Reads a copy back with a carried edit in it, to make sure that it says what was meant. New words
//! can meet old punctuation and turn into markup, as `1` does before a full stop at a line's start.

use std::ops::Range;

use super::{Refusal, Replacement, markup};
use crate::drift::Step;
use crate::drift::boundaries::{block_at, word_bytes};
use crate::text::{Document, Format, Span, Symbol};

/// `steps` and `replacements` go together one to one. Only the blocks that they touch are read.
pub fn check(
    new: &Document,
    copy: &Document,
    steps: &[Step],
    replacements: &[Replacement],
) -> Result<(), Refusal> {
    let window = window(copy, steps).ok_or(Refusal::Structure)?;
    let source = &copy.source()[window.bytes()];
    let before = Document::read(source.to_owned(), copy.format());

    let (mut changed, mut expected) = (source.to_owned(), before.symbols().to_vec());
    for (step, Replacement { span, text }) in steps.iter().zip(replacements).rev() {
        if span.start < window.start || span.end > window.end {
            return Err(Refusal::Structure);
        }
        let local = Span {
            start: span.start - window.start,
            end: span.end - window.start,
        };
        changed.replace_range(local.bytes(), text);
        let first = (0..before.symbols().len())
            .take_while(|&word| word_bytes(&before, word).end <= local.start as usize)
            .count();
        let old = first..first + step.copy.len();
        if expected.get(old.clone()) != Some(&copy.symbols()[step.copy.clone()]) {
            return Err(Refusal::Markup);
        }
        expected.splice(old, new.symbols()[step.new.clone()].iter().copied());
        if copy.format() == Format::Rst && breaks_layout(copy, *span, text) {
            return Err(Refusal::Markup);
        }
    }
    let after = Document::read(changed, copy.format());

    // Inserted prose must not end up inside the copy's inline code.
    let code = |document: &Document| {
        (0..document.symbols().len())
            .filter(|&word| document.is_code(word))
            .count()
    };
    let may_be_code = |step: &Step| {
        let replaces_code = step.copy.clone().any(|word| copy.is_code(word));
        step.new
            .clone()
            .filter(|&word| replaces_code || new.is_code(word))
            .count()
    };
    let is_sound = after.symbols() == expected
        && after.blocks().len() == before.blocks().len()
        && code(&after) <= code(&before) + steps.iter().map(may_be_code).sum::<usize>();
    is_sound.then_some(()).ok_or(Refusal::Markup)
}

/// Reads all of `copy`, to see that `replacements` put the words `added` in place of `removed`.
pub fn check_whole(
    copy: &Document,
    replacements: &[Replacement],
    removed: &Range<usize>,
    added: &[Symbol],
) -> Result<(), Refusal> {
    let after = Document::read(apply(copy.source(), replacements), copy.format());
    let old = copy.symbols();
    let expected = [&old[..removed.start], added, &old[removed.end..]].concat();
    (after.symbols() == expected)
        .then_some(())
        .ok_or(Refusal::Markup)
}

pub fn apply(source: &str, replacements: &[Replacement]) -> String {
    let mut result = source.to_owned();
    for Replacement { span, text } in replacements.iter().rev() {
        result.replace_range(span.bytes(), text);
    }
    result
}

/// The lines of the blocks that `steps` touch, without the first one's indent, which could read as code.
fn window(copy: &Document, steps: &[Step]) -> Option<Span> {
    let (first, last) = (&steps.first()?.copy, &steps.last()?.copy);
    let first = if first.is_empty() {
        first.start.saturating_sub(1)
    } else {
        first.start
    };
    let last = if last.is_empty() {
        last.end.min(copy.symbols().len() - 1)
    } else {
        last.end - 1
    };
    let line_at = |offset| copy.line(copy.position(offset).line);
    let top = line_at(copy.span(block_at(copy, first)?.words).start)?;
    let bottom = line_at(copy.span(block_at(copy, last)?.words).end)?;
    let text = &copy.source()[top.bytes()];
    Some(Span {
        start: top.end - text.trim_start().len() as u32,
        end: bottom.end,
    })
}

fn breaks_layout(copy: &Document, span: Span, text: &str) -> bool {
    let (source, number) = (copy.source(), copy.position(span.start).line);
    let next_line = copy
        .line(number + 1)
        .map_or("", |line| &source[line.bytes()]);
    copy.line(number).is_some_and(|line| {
        let before = &source[line.start as usize..span.start as usize];
        let after = &source[span.end.min(line.end) as usize..line.end as usize];
        let changed = [before, text, after].concat();
        markup::breaks_rst_layout(&source[line.bytes()], &changed, next_line)
    })
}
