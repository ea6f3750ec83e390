//! Adds and removes whole paragraphs, rows and code blocks, line by line.

use std::ops::Range;

use super::items::indent;
use super::links::Relinker;
use super::wrapping::line_end;
use super::{Refusal, Replacement};
use crate::drift::Step;
use crate::text::{Document, NodeKind, Span};

/// The lines between the blocks on either side of some words, which have those lines to themselves.
struct Between<'a> {
    document: &'a Document,
    lines: Vec<Span>,
    /// Where the line after the last one starts, if there is one.
    end: Option<u32>,
    /// A line of the block before, or else of the one after.
    neighbour: &'a str,
}

/// `step` has no words on one side.
pub fn carry(
    [old, new, copy]: [&Document; 3],
    step: &Step,
    relinker: &Relinker,
) -> Result<Vec<Replacement>, Refusal> {
    let old = Between::new(old, &step.old).ok_or(Refusal::Structure)?;
    let new = Between::new(new, &step.new).ok_or(Refusal::Structure)?;
    let copy = Between::new(copy, &step.copy).ok_or(Refusal::Structure)?;

    // Lines without words, such as a closing tag, tell where exactly the blocks go.
    let (short, long) = if step.old.is_empty() {
        (&old, &new)
    } else {
        (&new, &old)
    };
    let head = short.common_head(long);
    let tail = short.lines.len() - head;
    if short.common_tail(long) < tail {
        return Err(Refusal::Structure);
    }
    let fits = [
        copy.common_head(&old) >= head,
        copy.common_tail(&old) >= tail,
    ];
    let count = copy.lines.len();
    let lines = match (step.old.is_empty(), fits) {
        (true, [true, _]) => head..head,
        (true, [_, true]) => count - tail..count - tail,
        (false, [true, true]) if head + tail < count => head..count - tail,
        (false, [true, _]) if copy.common_head(&old) >= old.lines.len() - tail => {
            head..old.lines.len() - tail
        }
        _ => return Err(Refusal::Structure),
    };
    let is_row = |document: &Document, word| {
        document
            .structure()
            .enclosing(word, NodeKind::Row)
            .is_some()
    };
    let walls = |it: &Between| it.neighbour.matches('|').count();
    if step.old.is_empty() && is_row(new.document, step.new.start) && walls(&copy) != walls(&new) {
        return Err(Refusal::Structure);
    }
    let added = new.lines[head..new.lines.len() - tail].iter();
    let added = added.map(|&line| translate(&new, line, &copy, relinker));
    Ok(vec![copy.replace(lines, added.collect::<Result<_, _>>()?)])
}

impl<'a> Between<'a> {
    fn new(document: &'a Document, words: &Range<usize>) -> Option<Self> {
        let structure = document.structure();
        let number = |offset: u32| document.position(offset).line;
        let before = words
            .start
            .checked_sub(1)
            .and_then(|word| structure.block_at(word));
        let after = structure.block_at(words.end);
        let first = before.map_or(1, |block| number(block.span.end) + 1);
        let next = after.map(|block| number(block.span.start));
        let numbers = (first..).take_while(|&line| next.is_none_or(|next| line < next));
        let mut lines: Vec<_> = numbers.map_while(|line| document.line(line)).collect();
        // The end of the last line starts no other.
        let total = document.source().len() as u32;
        let end = match lines.pop_if(|last| last.start == total) {
            Some(last) => Some(last.start),
            None => next
                .and_then(|line| document.line(line))
                .map(|line| line.start),
        };
        let inside = lines
            .first()
            .zip(lines.last())
            .map(|(a, b)| document.words_in(a.hull(*b)));
        let is_apart = next.is_none_or(|next| first <= next)
            && (words.is_empty() || inside.is_some_and(|inside| inside.indices() == *words));
        let neighbour = document.line(number(before.or(after)?.span.start))?;
        is_apart.then(|| Self {
            document,
            lines,
            end,
            neighbour: &document.source()[neighbour.bytes()],
        })
    }

    fn texts(&self) -> impl DoubleEndedIterator<Item = &str> {
        let text = |line: &Span| self.document.source()[line.bytes()].trim_end();
        self.lines
            .iter()
            .map(text)
            .map(|line| &line[indent(line).len()..])
    }

    fn common_head(&self, other: &Self) -> usize {
        self.texts()
            .zip(other.texts())
            .take_while(|(a, b)| a == b)
            .count()
    }

    fn common_tail(&self, other: &Self) -> usize {
        let pairs = self.texts().rev().zip(other.texts().rev());
        pairs.take_while(|(a, b)| a == b).count()
    }

    fn replace(&self, lines: Range<usize>, added: Vec<String>) -> Replacement {
        let source = self.document.source();
        let ending = line_end(source);
        let start_of = |line: usize| self.lines.get(line).map(|it| it.start).or(self.end);
        let start = start_of(lines.start).map_or(source.len(), |start| start as usize);
        let (bytes, text) = match start_of(lines.end) {
            Some(end) => (
                start..end as usize,
                added.iter().flat_map(|it| [it, ending]).collect(),
            ),
            // The file has no line end at its end, and gains none.
            None => {
                let start = start
                    - if lines.is_empty() {
                        0
                    } else {
                        ending.len().min(start)
                    };
                (
                    start..source.len(),
                    added.iter().flat_map(|it| [ending, it]).collect(),
                )
            }
        };
        let span = Span::new(bytes);
        Replacement { span, text }
    }
}

/// One added line, with the copy's indentation, links and escapes.
fn translate(
    new: &Between,
    line: Span,
    copy: &Between,
    relinker: &Relinker,
) -> Result<String, Refusal> {
    let (from, to) = (new.document.format(), copy.document.format());
    let text = if from.means_the_same_in(to) {
        relinker.source(line)?
    } else {
        let shown = from.syntax().unescape(&new.document.source()[line.bytes()]);
        (shown.and_then(|shown| to.syntax().escape(&shown, false))).ok_or(Refusal::Markup)?
    };
    let (ours, theirs) = (indent(new.neighbour), indent(copy.neighbour));
    Ok(match text.strip_prefix(ours) {
        _ if ours == theirs => text,
        _ if indent(&text) == text => theirs.trim_end().to_owned(),
        Some(rest) => [theirs, rest].concat(),
        None => text,
    })
}
