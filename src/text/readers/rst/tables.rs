//! Grid tables and simple tables.
//!
//! Words must stay in source order, so a cell's lines are joined only while no other cell has text
//! between them.

use std::ops::Range;

use super::inline::Inline;
use crate::text::prose::Prose;
use crate::text::readers::scan::{Line, Lines, byte_at, byte_before, list_marker};

/// True for `+---+---+` and for `=== ===`.
pub fn is_border(text: &str) -> bool {
    let is_made_of = |marks: &[u8]| text.bytes().all(|byte| marks.contains(&byte));
    match text.as_bytes() {
        [b'+', b'-' | b'=', .., b'+'] => is_made_of(b"+-="),
        [b'=', .., b'='] => is_made_of(b"= ") && text.contains(' '),
        _ => false,
    }
}

/// Reads the table under the border `top`.
pub fn read<'a>(
    top: Line<'a>,
    lines: &mut Lines<'a>,
    inline: &mut Inline<'a>,
    prose: &mut Prose<'a>,
) {
    let mut table = Table {
        inline,
        prose,
        open: None,
    };
    if top.text.starts_with('+') {
        table.grid(top, lines);
    } else {
        table.simple(top, lines);
    }
    table.end_cell();
}

struct Table<'a, 't> {
    inline: &'t mut Inline<'a>,
    prose: &'t mut Prose<'a>,
    /// The number of the cell that had text last, and that text so far.
    open: Option<(usize, Range<usize>)>,
}

impl<'a> Table<'a, '_> {
    fn grid(&mut self, mut border: Line<'a>, lines: &mut Lines<'a>) {
        while let Some(row) = lines.next_if(|line| line.text.starts_with(['|', '+'])) {
            if is_border(row.text) {
                border = row;
                self.end_cell();
                continue;
            }
            // Wide characters push a wall out of its column, so one between spaces counts as well.
            self.row(row, |column, at| {
                let is_spaced =
                    byte_before(row.text, at) <= b' ' && byte_at(row.text, at + 1) <= b' ';
                byte_at(row.text, at) == b'|' && (is_spaced || byte_at(border.text, column) == b'+')
            });
        }
    }

    fn simple(&mut self, top: Line<'a>, lines: &mut Lines<'a>) {
        let first_gap = top.text.find(' ').unwrap_or(0);
        let mut follows_blank = false;
        while let Some(row) = lines.next_if(|row| {
            // Text that runs through the first gap is a paragraph after a table with no last border.
            let fills_gap = || {
                row.indent == top.indent
                    && row.text.chars().nth(first_gap).is_some_and(|c| c != ' ')
            };
            row.is_blank() || (row.indent >= top.indent && !(follows_blank && fills_gap()))
        }) {
            follows_blank = row.is_blank();
            if !is_border(row.text) {
                let shift = row.indent.saturating_sub(top.indent);
                if shift == 0 {
                    self.end_cell();
                }
                self.row(row, |column, at| {
                    let border = top.text.as_bytes().get(column + shift..).unwrap_or(&[]);
                    byte_at(row.text, at) == b' ' && border.starts_with(b" =")
                });
            } else if lines.peek().is_none_or(Line::is_blank) {
                return;
            }
        }
    }

    /// Splits a line at the characters for which `is_wall`, given their column and offset, is true.
    fn row(&mut self, row: Line<'a>, is_wall: impl Fn(usize, usize) -> bool) {
        let walls = row
            .text
            .char_indices()
            .enumerate()
            .filter(|&(column, (at, _))| is_wall(column, at));
        let ends: Vec<usize> = walls
            .map(|(_, (at, _))| at)
            .chain([row.text.len()])
            .collect();
        let (mut start, mut has_text) = (0, false);
        for (index, &end) in ends.iter().enumerate() {
            let cell = Line {
                text: row.text[start.min(end)..end].trim_ascii_end(),
                start: row.start + start,
                indent: 0,
            };
            let cell = cell.after(0);
            if !cell.is_blank() {
                // Counted from the right, as a simple table's line starts at its first text.
                self.cell(ends.len() - index, cell);
                has_text = true;
            }
            start = end + 1;
        }
        if !has_text {
            self.end_cell();
        }
    }

    fn cell(&mut self, number: usize, text: Line) {
        let marker = list_marker(text.text).filter(|&len| len == 1);
        match &mut self.open {
            Some((open, bytes)) if *open == number && marker.is_none() => bytes.end = text.end(),
            _ => {
                self.end_cell();
                self.open = Some((number, text.bytes()));
            }
        }
    }

    fn end_cell(&mut self) {
        if let Some((_, bytes)) = self.open.take() {
            self.inline.read(bytes, self.prose);
            self.prose.end_block();
        }
    }
}
