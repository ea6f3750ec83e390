//! Plain text: paragraphs between blank lines, and list items. Indented text is prose like the rest.

use super::scan::{Line, Lines, list_marker};
use crate::text::markers::{Marker, Seam};
use crate::text::prose::Prose;

pub fn read(prose: &mut Prose) {
    let mut previous: Option<Line> = None;
    let (mut in_list, mut line_count) = (false, 0);
    for line in Lines::new(prose.source(), 0) {
        // Plain text has no comments, so a marker may come in any punctuation, or none.
        if is_rule(line.text) || Marker::parse(line.text).is_some() {
            // Only a single line can be underlined.
            if line_count == 1 && line.text.starts_with(['=', '-', '~']) {
                prose.end_heading();
            }
            prose.end_block();
            prose.comment(line.bytes());
            (previous, in_list) = (None, false);
            continue;
        }
        // Wrapping can bring a number that ends a sentence to the start of a line.
        let may_start_list = in_list
            || previous.is_none_or(|above| above.text.ends_with(':') || above.indent < line.indent);
        let marker = list_marker(line.text).filter(|_| may_start_list);
        if previous.is_none() || marker.is_some() {
            prose.end_block();
            prose.seam(Seam::Line(line.start));
            line_count = 0;
        }
        line_count += 1;
        in_list |= marker.is_some();
        prose.text(line.after(marker.unwrap_or(0)).bytes());
        prose.line_break();
        previous = Some(line);
    }
}

/// True for a blank line, a heading's underline and the like.
fn is_rule(text: &str) -> bool {
    text.chars().all(char::is_whitespace)
        || (text.len() >= 3 && text.bytes().all(|byte| b"=-~*_+#^".contains(&byte)))
}
