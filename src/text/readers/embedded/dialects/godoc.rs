//! Go's doc comments: plain text in which indented lines are code, unless they are a list.

use super::Segments;
use crate::text::Role;
use crate::text::readers::scan::{Line, Lines, list_marker};

pub fn segments(source: &str) -> Segments {
    let (mut segments, mut lines) = (Segments::new(), Lines::new(source, 0));
    while let Some(line) = lines.next() {
        if line.indent > 0 && !line.is_blank() {
            let more = std::iter::from_fn(|| lines.next_if(|it| it.indent > 0 || it.is_blank()));
            let end = more.last().map_or(line.end(), Line::end);
            if list_marker(line.text).is_none() {
                segments.cut(line.start..line.start, Role::Code);
                segments.cut(end..end, Role::Prose);
            }
        } else if is_link_definition(line.text) {
            segments.cut(line.bytes(), Role::Prose);
        }
    }
    segments
}

fn is_link_definition(text: &str) -> bool {
    let definition = text.strip_prefix('[').and_then(|it| it.split_once("]: "));
    definition.is_some_and(|(_, address)| address.contains("://") && !address.contains(' '))
}
