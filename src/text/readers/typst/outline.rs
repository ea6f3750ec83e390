//! Follows the tables of a Typst document, and keeps the lists of each content block apart.

use super::{Frame, Reader};
use crate::text::readers::scan::run;
use crate::text::structure::NodeKind;

/// Rows are not marked: one ends when it has a cell for each column.
pub struct Table {
    columns: usize,
    cells: usize,
}

/// More than any line is indented by.
const COLUMNS_PER_FRAME: usize = 1000;

impl Reader<'_, '_> {
    /// The column by which lists nest. Those in a content block lie inside all that is around it.
    pub(super) fn column(&self, indent: usize) -> usize {
        let is_shown = matches!(self.frames.last(), Some(Frame::Brackets));
        (self.frames.len() - usize::from(is_shown)) * COLUMNS_PER_FRAME + indent + 1
    }

    /// Opens a container that lasts as long as the innermost frame.
    pub(super) fn open_container(&mut self, kind: NodeKind, start: usize) {
        let column = self.column(0) - 1;
        self.builder.structure.open(kind, start, "", column);
    }

    /// Ends the containers of the frame that has just been left.
    pub(super) fn close_containers(&mut self) {
        let column = (self.frames.len() + 1) * COLUMNS_PER_FRAME;
        self.builder.structure.outdent(self.at - 1, column + 1);
        self.builder.structure.outdent(self.at, column);
    }

    pub(super) fn open_table(&mut self, start: usize) {
        self.open_container(NodeKind::Table, start);
        self.tables.push(Table {
            columns: 1,
            cells: 0,
        });
    }

    /// Notes the `3` or `(auto, 1fr)` that follows `columns:`.
    pub(super) fn count_columns(&mut self) {
        const MAX_BYTES: usize = 200;
        let value = self.rest().trim_start_matches([':', ' ']);
        let value = &value[..value.floor_char_boundary(MAX_BYTES)];
        let count = match value
            .strip_prefix('(')
            .and_then(|rest| rest.split_once(')'))
        {
            Some((widths, _)) => Some(widths.split(',').filter(|it| !it.trim().is_empty()).count()),
            None => value[..run(value.as_bytes(), |byte| byte.is_ascii_digit())]
                .parse()
                .ok(),
        };
        if let Some(table) = self.tables.last_mut() {
            table.columns = count.unwrap_or(1).max(1);
        }
    }

    /// Counts the cell that starts here, and starts a row if the last is full.
    pub(super) fn next_cell(&mut self) {
        let Some(table) = self.tables.last_mut() else {
            return;
        };
        table.cells += 1;
        if (table.cells - 1).is_multiple_of(table.columns) {
            let before = self.source[..self.at].trim_ascii_end().len();
            self.builder
                .structure
                .close_while(before, |open| open.kind == NodeKind::Row);
            let column = self.column(0);
            self.builder
                .structure
                .open(NodeKind::Row, self.at, "", column);
        }
    }
}
