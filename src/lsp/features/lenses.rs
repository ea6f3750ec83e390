//! One code lens above each paragraph in which findings start.

use std::ops::RangeInclusive;

use tower_lsp::lsp_types::{CodeLens, Location, Position, Range, Url};

use crate::analysis::wording::count;
use crate::analysis::{self, Finding, Rule, SearchMode};
use crate::lsp::protocol::{SHOW_COPIES, offer};
use crate::lsp::view::View;

/// A paragraph that the user is typing in, and the line of the lens that it had, if any.
pub struct Held {
    pub lines: RangeInclusive<u32>,
    pub lens: Option<u32>,
}

/// A lens that comes or goes moves the text under the cursor, so a `held` paragraph keeps what it had.
pub fn lenses(view: View, uri: &Url, held: Option<&Held>) -> Vec<CodeLens> {
    if view.config.hides_lenses {
        return Vec::new();
    }
    // The same goes for a search that follows the selection.
    let is_automatic = (view.snapshot.matches()).is_some_and(|it| it.mode == SearchMode::Automatic);
    let mut marks = view.marks_in(uri);
    marks.retain(|it| view.shows(it) && !(is_automatic && it.rule() == Rule::SelectionMatch));
    marks.sort_by_key(|mark| mark.place().words);
    let is_held =
        |lens: &CodeLens| held.is_some_and(|it| it.lines.contains(&lens.range.start.line));
    let (mut lenses, mut slot) = (Vec::new(), held.and_then(|it| it.lens));
    for marks in marks.chunk_by_mut(start_together) {
        let mut lens = lens(view, uri, marks);
        let is_held = is_held(&lens);
        match slot.take_if(|_| is_held) {
            Some(line) if line != lens.range.start.line => lens.range = start_of(line),
            None if is_held && !marks[0].is_selection() => continue,
            _ => {}
        }
        lenses.push(lens);
    }
    lenses.extend(slot.map(start_of).map(|range| CodeLens {
        range,
        command: Some(offer(
            "No copies".to_owned(),
            SHOW_COPIES,
            Location::new(uri.clone(), range),
        )),
        data: None,
    }));
    lenses.sort_by_key(|lens| lens.range.start);
    lenses
}

/// The lines of the paragraph that has this one.
pub fn paragraph_lines(view: View, uri: &Url, line: u32) -> RangeInclusive<u32> {
    let range = view.file(uri).and_then(|file| {
        let document = &file.document;
        let words = analysis::paragraph_at(document, document.line(line.checked_add(1)?)?.start)?;
        Some(view.uris.encoding.range(document, document.span(words)))
    });
    range.map_or(line..=line, |it| it.start.line..=it.end.line)
}

/// Whether two findings of one file start in one block, or on one line.
fn start_together(a: &Finding, b: &Finding) -> bool {
    let document = &a.place().file.document;
    let block = |it: &Finding| Some(document.block_at(it.place().words.start as usize)?.words);
    let line = |it: &Finding| document.position(it.span().start).line;
    block(a) == block(b) || line(a) == line(b)
}

/// For `marks` in the order of the text. It leaves the one that the lens is about first.
fn lens(view: View, uri: &Url, marks: &mut [Finding]) -> CodeLens {
    let first = view.uris.range(marks[0].place());
    marks.sort_by_key(|mark| (!mark.is_selection(), mark.precedence()));
    let (mark, mut title) = (&marks[0], view.tally(&marks[0]));
    let range = view.uris.range(mark.place());
    if mark.is_selection() && (view.snapshot.matches()).is_some_and(|it| !it.limits().is_empty()) {
        title += " (not all are marked)";
    } else if view.snapshot.is_long_copy(mark) {
        let lines = (range.end.line - range.start.line + 1) as usize;
        title = format!("{}: {title}", count(lines, "line", "lines"));
    }
    CodeLens {
        range: if first.start.line < range.start.line {
            first
        } else {
            range
        },
        command: Some(offer(title, SHOW_COPIES, Location::new(uri.clone(), range))),
        data: None,
    }
}

fn start_of(line: u32) -> Range {
    Range::new(Position::new(line, 0), Position::new(line, 0))
}
