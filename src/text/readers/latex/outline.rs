//! Follows the lists, tables and quotations of a LaTeX document.

use std::ops::Range;

use crate::text::builder::DocumentBuilder;
use crate::text::structure::{Destination, NodeKind, StructureBuilder};

/// Adds a command or brace that has just been read to the open block, unless it ended a block.
/// `block_ends` is the count from before it was read.
#[inline]
pub fn markup(bytes: Range<usize>, block_ends: usize, builder: &mut DocumentBuilder) {
    if !builder.structure.is_wanted() || builder.structure.block_ends() != block_ends {
        return;
    }
    match &builder.source()[bytes.clone()] {
        "\\hline" | "\\toprule" | "\\midrule" | "\\bottomrule"
            if is_in_cell(&builder.structure) =>
        {
            builder.structure.close("row", bytes.start..bytes.start);
            open_row(bytes.end, &mut builder.structure);
        }
        text if text.starts_with("\\label") && !builder.is_in_block() => {}
        text if text.starts_with(['\\', '{', '}', '$']) => builder.structure.extend_block(bytes),
        _ => {}
    }
}

/// Opens the environment whose `\begin` and arguments are `bytes`.
pub fn begin(name: &str, bytes: Range<usize>, structure: &mut StructureBuilder) {
    let kind = match name.trim_end_matches('*') {
        "itemize" | "enumerate" | "description" | "list" => NodeKind::List,
        "tabular" | "tabularx" | "tabulary" | "longtable" => NodeKind::Table,
        "quote" | "quotation" | "verse" => NodeKind::Quote,
        "" | "document" => return,
        _ => NodeKind::Note,
    };
    structure.open(kind, bytes.start, name, 0);
    if kind == NodeKind::Table {
        open_row(bytes.end, structure);
    }
}

pub fn item(start: usize, structure: &mut StructureBuilder) {
    structure.close_while(start, |open| open.kind == NodeKind::Item);
    if structure.innermost().is_some() {
        structure.open(NodeKind::Item, start, "item", 0);
    }
}

/// Goes past the `&` at `wall`.
pub fn next_cell(wall: usize, structure: &mut StructureBuilder) {
    if is_in_cell(structure) {
        structure.close("cell", wall..wall);
        structure.open(NodeKind::Cell, wall + 1, "cell", 0);
    }
}

/// Goes past the `\\` in `bytes`.
pub fn next_row(bytes: Range<usize>, structure: &mut StructureBuilder) {
    if is_in_cell(structure) {
        structure.close("row", bytes.clone());
        open_row(bytes.end, structure);
    }
}

pub fn heading_level(command: &str) -> u8 {
    match command {
        "title" | "part" | "chapter" => 1,
        "subsection" | "subsec" => 3,
        "subsubsection" | "subsubsec" => 4,
        "paragraph" => 5,
        "subparagraph" => 6,
        _ => 2,
    }
}

/// What is in the braces that end the command in `bytes`.
pub fn last_argument(source: &str, bytes: Range<usize>) -> Destination<'_> {
    let command = source[bytes.clone()].strip_suffix('}');
    command
        .and_then(|command| command.find('{'))
        .map_or(Destination::None, |open| {
            Destination::at(source, bytes.start + open + 1..bytes.end - 1)
        })
}

fn open_row(start: usize, structure: &mut StructureBuilder) {
    structure.open(NodeKind::Row, start, "row", 0);
    structure.open(NodeKind::Cell, start, "cell", 0);
}

fn is_in_cell(structure: &StructureBuilder) -> bool {
    structure
        .innermost()
        .is_some_and(|open| open.kind == NodeKind::Cell)
}
