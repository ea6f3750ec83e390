//! Jupyter notebooks. Each cell is a region, even an empty one, so a region's index is its cell's.

use std::ops::Range;

use super::Container;
use super::data::scalar::{Style, align};
use super::data::{Event, json};
use super::indentation::before;
use crate::text::Role;
use crate::text::readers::markdown::Markdown;
use crate::text::region::{Contents, Fault, Quoting, Region, line_end};
use crate::text::syntax::ContainerKind;

pub const NOTEBOOK: Container = Container {
    names: &["notebook", "ipynb", "jupyter"],
    extensions: &["ipynb"],
    kind: ContainerKind::Notebook,
    inner: &Markdown { is_mdx: false },
    contents,
    is_documentation: |_| true,
    comment: "",
};

/// The keys that lead to a cell. Lists and the root have none.
const CELL: [&str; 3] = ["", "cells", ""];

#[derive(Default)]
struct Cell {
    is_markdown: bool,
    text: String,
    /// From the first string of its text to the last.
    strings: Option<Range<usize>>,
    is_list: bool,
}

fn contents(source: &str) -> Contents {
    let (mut path, mut cell) = (Vec::<String>::new(), Cell::default());
    let (mut regions, mut has_cells) = (Vec::<Region>::new(), false);
    let fault = json::walk(source, |event| match event {
        Event::Enter { key } => {
            path.push(key.unwrap_or_default().to_owned());
            has_cells |= path == CELL[..2];
        }
        Event::Leave => {
            if path == CELL {
                let previous = regions.last().map_or(0, |region| region.bounds.end);
                regions.push(std::mem::take(&mut cell).into_region(source, previous));
            }
            path.pop();
        }
        Event::String { key, scalar } => {
            let is_in_list = path.len() == 4 && path[..3] == CELL && path[3] == "source";
            if path == CELL && key == Some("cell_type") {
                cell.is_markdown = scalar.value(source) == "markdown";
            } else if is_in_list || path == CELL && key == Some("source") {
                cell.text += &scalar.value(source);
                cell.strings.get_or_insert(scalar.inside.clone()).end = scalar.inside.end;
                cell.is_list = is_in_list;
            }
        }
    });
    let unknown = || Fault {
        offset: 0,
        reason: "not a notebook of version 4; save it with a recent Jupyter".to_owned(),
    };
    Contents {
        regions,
        markers: Vec::new(),
        fault: fault.or_else(|| (!has_cells).then(unknown)),
    }
}

impl Cell {
    fn into_region(self, source: &str, previous_end: usize) -> Region {
        let bounds = self.strings.unwrap_or(previous_end..previous_end);
        let margin = before(source, bounds.start);
        let after_line = match margin.trim_ascii_start() {
            _ if !self.is_list => String::new(),
            "\"" => ["\",", line_end(source), margin].concat(),
            _ => "\", \"".to_owned(),
        };
        let (within, style) = (&source[..bounds.end], Style::DoubleQuoted);
        Region {
            excerpt: align(within, bounds.start, &self.text, style).0,
            bounds,
            role: match self.is_markdown {
                true => Role::Prose,
                false => Role::Code,
            },
            quoting: Quoting::String { after_line },
        }
    }
}
