//! The tables of tbl.

use std::ops::Range;

use super::Reader;
use crate::text::readers::scan::Line;
use crate::text::structure::NodeKind;

pub struct Table {
    separator: char,
    /// Between `T{` and `T}`, where a cell goes on over several lines.
    in_text_block: bool,
}

impl<'a> Reader<'a, '_> {
    pub(super) fn start_table(&mut self, line: Line) {
        self.is_unfilled = false;
        self.end_block();
        let options = self.lines.next_if(|line| line.text.ends_with(';'));
        let separator = options.and_then(|options| {
            let (_, rest) = options.text.split_once("tab")?;
            rest.trim_ascii_start().strip_prefix('(')?.chars().next()
        });
        self.table = Some(Table {
            separator: separator.unwrap_or('\t'),
            in_text_block: false,
        });
        self.builder
            .structure
            .open(NodeKind::Table, line.start, "table", self.depth);
        self.skip_layout();
    }

    /// Goes past the lines that say how each column is set.
    pub(super) fn skip_layout(&mut self) {
        while let Some(line) = self.lines.next_if(|line| !line.text.starts_with(".TE"))
            && !line.text.ends_with('.')
        {}
    }

    pub(super) fn end_table(&mut self, line: Line) {
        self.end_block();
        self.table = None;
        self.builder.structure.close("table", line.bytes());
    }

    pub(super) fn table_line(&mut self, line: Line<'a>) {
        let Some(Table {
            separator,
            mut in_text_block,
        }) = self.table
        else {
            return;
        };
        if in_text_block && !line.text.starts_with("T}") {
            return self.cell_text(line.bytes());
        }
        if !in_text_block {
            self.builder
                .structure
                .open(NodeKind::Row, line.start, "row", self.depth);
        }
        let mut start = line.start;
        for cell in line.text.split(separator) {
            let bytes = start..start + cell.len();
            start = bytes.end + separator.len_utf8();
            if !std::mem::take(&mut in_text_block) {
                self.builder
                    .structure
                    .open(NodeKind::Cell, bytes.start, "cell", self.depth);
                in_text_block = cell.trim_ascii() == "T{";
                if in_text_block {
                    break;
                }
                self.cell_text(bytes.clone());
            }
            self.end_block();
            self.builder.structure.close("cell", bytes);
        }
        if !in_text_block {
            self.builder.structure.close("row", line.bytes());
        }
        self.table = Some(Table {
            separator,
            in_text_block,
        });
    }

    fn cell_text(&mut self, bytes: Range<usize>) {
        self.builder.structure.extend_block(bytes.clone());
        self.text(bytes);
        if !std::mem::take(&mut self.is_joined) {
            self.builder.line_break();
        }
    }
}
