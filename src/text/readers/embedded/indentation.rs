//! Takes the indentation that some lines share off them.

use std::ops::Range;

use crate::text::excerpt::Excerpt;
use crate::text::readers::scan::{Line, Lines};

/// No margin is wider. The limit keeps reading linear in a file that is one long line.
const WIDEST_MARGIN: usize = 200;

/// What precedes `at` on its line.
pub fn before(source: &str, at: usize) -> &str {
    let near = &source[source.ceil_char_boundary(at.saturating_sub(WIDEST_MARGIN))..at];
    near.rsplit(['\n', '\r']).next().unwrap_or(near)
}

pub fn lines_in(source: &str, bytes: Range<usize>) -> Vec<Line<'_>> {
    Lines::new(&source[..bytes.end], bytes.start).collect()
}

pub fn shared_indent(lines: &[Line]) -> usize {
    let texts = lines.iter().filter(|line| !line.is_blank());
    texts.map(|line| line.indent).min().unwrap_or(0)
}

/// Lines the first line, which follows some mark, up with the rest.
pub fn hang(lines: &mut [Line]) {
    if let Some((first, rest)) = lines.split_first_mut() {
        first.indent = shared_indent(rest);
    }
}

pub fn dedented(source: &str, bytes: Range<usize>) -> Excerpt {
    let mut lines = lines_in(source, bytes.clone());
    if !before(source, bytes.start).is_empty() {
        hang(&mut lines);
    }
    join(&lines, |excerpt, bytes| excerpt.keep(source, bytes))
}

/// Has `add` add the text of each line, with the white space between two lines as one part.
pub fn join(lines: &[Line], add: impl Fn(&mut Excerpt, Range<usize>)) -> Excerpt {
    let (mut excerpt, mut previous, shared) = (Excerpt::default(), None, shared_indent(lines));
    for (number, line) in lines.iter().enumerate().filter(|(_, it)| !it.is_blank()) {
        let (above, end) = previous.unwrap_or((number, line.start));
        let gap = "\n".repeat(number - above) + &" ".repeat(line.indent - shared);
        excerpt.replace(end..line.start, &gap);
        add(&mut excerpt, line.bytes());
        previous = Some((number, line.end()));
    }
    excerpt
}
