//! Grid tables and simple tables.
//!
//! A row is read cell by cell, but spans must stay in source order. So where cells wrap side by side,
//! only the words of the longest keep their places. Those of another share one span near it.

use std::ops::Range;

use super::inline::Inline;
use crate::text::builder::DocumentBuilder;
use crate::text::excerpt::Excerpt;
use crate::text::readers::scan::{Line, Lines, byte_at, byte_before, list_marker};
use crate::text::structure::NodeKind;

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
    builder: &mut DocumentBuilder<'a>,
) {
    let mut table = Table {
        inline,
        builder,
        row: Vec::new(),
        line_count: 0,
        row_bytes: None,
    };
    if top.text.starts_with('+') {
        table.grid(top, lines);
    } else {
        table.simple(top, lines);
    }
    table.end_row();
    builder
        .structure
        .add(NodeKind::Table, top.start..lines.offset());
}

/// Shorter lines, on average, are the values of rows that have no borders between them.
const MIN_WRAPPED_BYTES: usize = 12;

struct Table<'a, 't> {
    inline: &'t mut Inline<'a>,
    builder: &'t mut DocumentBuilder<'a>,
    /// The text of the open row, in source order.
    row: Vec<Fragment<'a>>,
    line_count: usize,
    /// The lines of the open row.
    row_bytes: Option<Range<usize>>,
}

impl<'a> Table<'a, '_> {
    fn grid(&mut self, mut border: Line<'a>, lines: &mut Lines<'a>) {
        while let Some(row) = lines.next_if(|line| line.text.starts_with(['|', '+'])) {
            if is_border(row.text) {
                border = row;
                self.end_row();
                continue;
            }
            let before = self.row.len();
            self.line(row, 0, |column, at| match byte_at(row.text, at) {
                // Wide characters push a wall out of its column, so one between spaces counts as well.
                b'|' => {
                    (byte_before(row.text, at) <= b' ' && byte_at(row.text, at + 1) <= b' ')
                        || byte_at(border.text, column) == b'+'
                }
                b'+' => row.text[at + 1..].starts_with("--") || row.text[..at].ends_with("--"),
                _ => false,
            });
            // A border under only some of the cells ends the row, unless another's text runs past it.
            if row.text.contains("+--") {
                let is_rule = |it: &mut Fragment| it.text.text.bytes().all(|byte| byte == b'-');
                self.row.extract_if(before.., is_rule).for_each(drop);
                if self.row.len() == before {
                    self.end_row();
                }
            }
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
                    self.end_row();
                }
                let passed = &top.text[..top.text.len().min(shift + 1)];
                self.line(row, passed.matches(" =").count(), |column, at| {
                    let border = top.text.as_bytes().get(column + shift..).unwrap_or(&[]);
                    byte_at(row.text, at) == b' ' && border.starts_with(b" =")
                });
            } else if lines.peek().is_none_or(Line::is_blank) {
                return;
            } else {
                self.end_row();
            }
        }
    }

    /// Splits a line at the characters for which `is_wall`, given their column and offset, is true.
    fn line(&mut self, line: Line<'a>, first_cell: usize, is_wall: impl Fn(usize, usize) -> bool) {
        let characters = line.text.char_indices().enumerate();
        let walls = characters.filter(|&(column, (at, _))| is_wall(column, at));
        let ends = walls.map(|(_, (at, _))| at).chain([line.text.len()]);
        let mut start = 0;
        for (index, end) in ends.enumerate() {
            let text = Line {
                text: line.text[start.min(end)..end].trim_ascii_end(),
                start: line.start + start,
                indent: 0,
            };
            let text = text.after(0);
            if !text.is_blank() {
                self.row.push(Fragment {
                    cell: first_cell + index,
                    line: self.line_count,
                    text,
                });
            }
            start = end + 1;
        }
        self.line_count += 1;
        if !line.is_blank() {
            self.row_bytes.get_or_insert(line.bytes()).end = line.end();
        }
    }

    fn end_row(&mut self) {
        let mut row = std::mem::take(&mut self.row);
        if let Some(bytes) = self.row_bytes.take() {
            self.builder.structure.add(NodeKind::Row, bytes);
        }
        let (Some(first), Some(last)) = (row.first(), row.last()) else {
            return;
        };
        if first.line == last.line {
            for cell in &row {
                self.builder
                    .structure
                    .add(NodeKind::Cell, cell.text.bytes());
            }
        }
        // There is a wall or white space on both sides of each text, unless the file is cut short.
        let is_cut_short = last.text.end() == self.builder.source().len();
        let mut free = first.text.start - 1;
        row.sort_by_key(|fragment| fragment.cell);
        let cells = || row.chunk_by(|one, next| one.cell == next.cell);
        let longest = cells().max_by_key(|cell| text_len(cell)).unwrap_or(&row);
        let (longest_cell, longest_start) = (longest[0].cell, longest[0].text.start);
        let has_values = text_len(longest) < MIN_WRAPPED_BYTES * longest.len()
            && cells().filter(|cell| cell.len() > 1).count() > 1;
        if has_values || is_cut_short {
            row.sort_by_key(|fragment| fragment.text.start);
            return row.chunks(1).for_each(|value| self.read_in_place(value));
        }
        for paragraph in row.chunk_by(Fragment::is_continued_by) {
            let is_before = paragraph[0].cell < longest_cell;
            let fits = |fragment: &&Fragment| {
                free <= fragment.text.start && (!is_before || fragment.text.end() < longest_start)
            };
            if paragraph.iter().all(|fragment| fits(&fragment)) {
                self.read_in_place(paragraph);
                free = paragraph[paragraph.len() - 1].text.end();
            } else if let Some(&Fragment { text, .. }) = paragraph.iter().find(fits) {
                // A span that held just one of the words would pass for its own.
                let margin = usize::from(!text.text.contains(' '));
                self.read_at(paragraph, text.start - margin..text.end());
                free = text.end();
            } else {
                self.read_at(paragraph, free..free + 1);
            }
        }
    }

    fn read_in_place(&mut self, paragraph: &[Fragment]) {
        let first = paragraph[0].text;
        if paragraph.len() == 1 {
            self.inline.read(first.bytes(), self.builder);
            return self.builder.end_block();
        }
        let (source, mut excerpt) = (self.builder.source(), Excerpt::default());
        excerpt.keep(source, first.bytes());
        for pair in paragraph.windows(2) {
            // The walls and the other cells are masked.
            excerpt.replace(pair[0].text.end()..pair[1].text.start, "\n ");
            excerpt.keep(source, pair[1].text.bytes());
        }
        self.inline.read_excerpt(&excerpt, self.builder);
    }

    fn read_at(&mut self, paragraph: &[Fragment], bytes: Range<usize>) {
        let lines: Vec<_> = paragraph.iter().map(|line| line.text.text).collect();
        let mut excerpt = Excerpt::default();
        excerpt.replace(bytes, &lines.join("\n"));
        self.inline.read_excerpt(&excerpt, self.builder);
    }
}

/// The text of one cell on one line.
struct Fragment<'a> {
    cell: usize,
    line: usize,
    text: Line<'a>,
}

impl Fragment<'_> {
    fn is_continued_by(&self, next: &Self) -> bool {
        (self.cell, self.line + 1) == (next.cell, next.line)
            && list_marker(next.text.text) != Some(1)
    }
}

fn text_len(cell: &[Fragment]) -> usize {
    cell.iter().map(|fragment| fragment.text.text.len()).sum()
}
