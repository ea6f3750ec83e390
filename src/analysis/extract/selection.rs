//! Turns the lines that a writer points at into whole blocks.

use crate::rewrite::extract::{Cut, Page, Run, Shape, runs};
use crate::text::{Document, Format, Span, WordRange};

/// A run, and how many lines without words were selected before and after it.
pub struct Candidate {
    pub cut: Cut,
    pub extra_lines: (usize, usize),
}

/// What `lines` may mean, the most likely first.
pub fn candidates(page: &Page, lines: Span) -> Vec<Candidate> {
    let document = &page.file.document;
    let words = words_on(document, lines);
    let all = runs(document, words, &*page.site.generator);
    let Some(innermost) = all.first() else {
        return Vec::new();
    };
    let line = |offset| document.position(offset).line;
    let is_one_line = line(lines.start) == line(lines.end);
    // A container is meant if its first line is selected, be that a bullet's or a note's.
    let is_selected = |run: &&Run| {
        line(run.span.start) >= line(lines.start) && (is_one_line || run.words == innermost.words)
    };
    let count = 1 + all[1..].iter().take_while(is_selected).count();
    let mut chosen: Vec<&Run> = all[..count].iter().rev().collect();
    if chosen[0].shape == Shape::Blocks && chosen[0].obstacle.is_none() {
        chosen.truncate(1);
    }
    let is_list = |run: &&Run| run.shape == Shape::List;
    if is_one_line && chosen[0].shape == Shape::Items {
        chosen.splice(0..0, all.get(count).filter(is_list));
    }
    let plain = |run: &Run| Candidate {
        cut: Cut::new(page, run.clone()),
        extra_lines: (0, 0),
    };
    let mut candidates: Vec<_> = chosen
        .iter()
        .map(|run| plain(&with_literal_block(page, run)))
        .collect();
    let extra_lines = chosen[0].extra_lines(document, lines);
    if extra_lines != (0, 0)
        && let Some(run) = chosen[0].with_extra_lines(document, extra_lines)
    {
        let cut = Cut::new(page, run);
        candidates.insert(0, Candidate { cut, extra_lines });
    }
    // What cannot be taken out of its container is taken with it.
    if candidates.iter().all(|it| it.cut.check().is_err()) {
        let mut outer = all[count..].iter().take(2).map(plain);
        candidates.extend(outer.find(|it| it.cut.check().is_ok()));
    }
    candidates
}

/// The words on `lines`, or else the first of the note or code block that opens there.
fn words_on(document: &Document, lines: Span) -> WordRange {
    let words = document.words_in(lines);
    let nodes = document.structure().nodes().iter();
    let mut touched = nodes.filter(|it| {
        !it.words.is_empty() && lines.start <= it.span.start && it.span.start < lines.end
    });
    match touched.next_back() {
        Some(node) if words.is_empty() => node.words,
        _ => words,
    }
}

/// In reStructuredText, `::` makes one thing of a paragraph and the code under it.
fn with_literal_block(page: &Page, run: &Run) -> Run {
    let document = &page.file.document;
    let announces = document.format() == Format::Rst
        && document.source()[run.span.bytes()]
            .trim_end()
            .ends_with("::");
    let next = document
        .block_at(run.words.end as usize)
        .filter(|_| announces);
    let longer = next.map(|it| runs(document, run.words.hull(it.words), &*page.site.generator));
    longer
        .and_then(|it| it.into_iter().next())
        .unwrap_or_else(|| run.clone())
}
