//! The text of a comment or docstring, without its marks and the indentation that its lines share.

use std::ops::Range;

use crate::text::Role;
use crate::text::excerpt::Excerpt;
use crate::text::readers::embedded::indentation::{before, hang, join, lines_in, shared_indent};
use crate::text::readers::scan::Line;
use crate::text::region::{Quoting, Region};

/// The region of comments on consecutive lines, each of which opens with a mark of this length.
pub fn line_comments(source: &str, comments: &[Range<usize>], mark: usize) -> Region {
    let inside = |comment: &Range<usize>| {
        let text = source[comment.start + mark..comment.end].trim_ascii_end();
        after_mark(text, comment.start + mark)
    };
    let lines: Vec<_> = comments.iter().map(inside).collect();
    let start = comments[0].start;
    let shared = shared_indent(&lines);
    let margin = [&source[start..start + mark], &" ".repeat(shared)].concat();
    Region {
        bounds: start..comments[comments.len() - 1].end,
        excerpt: join(&lines, |it, bytes| it.keep(source, bytes)),
        role: Role::Prose,
        quoting: Quoting::Lines {
            margin: blanks_before(source, start) + &margin,
        },
    }
}

/// The region of a comment that opens with a mark of this length, and closes with `*/`.
pub fn block_comment(source: &str, comment: Range<usize>, mark: usize) -> Region {
    let start = comment.start + mark;
    let inside = &source[start..comment.end];
    let inside = inside.strip_suffix("*/").unwrap_or(inside);
    let mut lines = lines_in(source, start..start + inside.trim_end_matches('*').len());
    let rest = lines.get_mut(1..).unwrap_or_default();
    let stars = rest.iter().filter(|it| it.text.starts_with('*')).count();
    // A few lines that open with a star are a list.
    let has_stars = 2 * stars >= rest.iter().filter(|it| !it.is_blank()).count();
    for line in rest.iter_mut().filter(|_| has_stars) {
        *line = match line.text.strip_prefix('*') {
            Some(text) => after_mark(text, line.start + 1),
            None => Line { indent: 1, ..*line },
        };
    }
    hang(&mut lines);
    let margin = margin(source, &lines);
    Region {
        excerpt: join(&lines, |it, bytes| it.keep(source, bytes)),
        role: Role::Prose,
        quoting: Quoting::Lines {
            margin: margin.unwrap_or_else(|| blanks_before(source, comment.start) + " * "),
        },
        bounds: comment,
    }
}

/// The region of a Python string, which has `inside` between its quotes.
pub fn docstring(source: &str, bounds: Range<usize>, inside: Range<usize>, is_raw: bool) -> Region {
    let mut lines = lines_in(source, inside);
    hang(&mut lines);
    let margin = margin(source, &lines);
    let margin = margin.unwrap_or_else(|| blanks_before(source, bounds.start));
    let (excerpt, quoting) = if is_raw {
        let keep = |it: &mut Excerpt, bytes| it.keep(source, bytes);
        (join(&lines, keep), Quoting::Lines { margin })
    } else {
        let keep = |it: &mut Excerpt, bytes| unescape(it, source, bytes);
        (join(&lines, keep), Quoting::Escaped { margin })
    };
    Region {
        bounds,
        excerpt,
        role: Role::Prose,
        quoting,
    }
}

/// Whether only one line end and blanks lie between two comments.
pub fn is_next_line(between: &str) -> bool {
    matches!(between.trim_matches([' ', '\t']), "\n" | "\r\n" | "\r")
}

/// A line's text after its mark, indented from that mark.
fn after_mark(text: &str, start: usize) -> Line<'_> {
    let line = Line {
        text,
        start,
        indent: 0,
    };
    line.after(0)
}

/// What stands before the least indented of the lines that follow the first.
fn margin(source: &str, lines: &[Line]) -> Option<String> {
    let rest = lines.get(1..)?.iter().filter(|line| !line.is_blank());
    Some(before(source, rest.min_by_key(|line| line.indent)?.start).to_owned())
}

/// Blanks as wide as what precedes `at` on its line.
fn blanks_before(source: &str, at: usize) -> String {
    let blank = |c| if c == '\t' { c } else { ' ' };
    before(source, at).chars().map(blank).collect()
}

/// Adds one line of a Python string. An unknown escape stands for itself.
fn unescape(excerpt: &mut Excerpt, source: &str, mut bytes: Range<usize>) {
    while let Some(found) = source[bytes.clone()].find('\\') {
        let at = bytes.start + found;
        excerpt.keep(source, bytes.start..at);
        let rest = &source[at + 1..bytes.end];
        let coded = |digits: usize| {
            let code = u32::from_str_radix(rest.get(1..=digits)?, 16).ok()?;
            Some((digits + 1, char::from_u32(code)?))
        };
        let escape = match rest.chars().next() {
            Some(c @ ('\\' | '"' | '\'')) => Some((1, c)),
            Some('n' | 'r' | 't' | 'a' | 'b' | 'f' | 'v') => Some((1, ' ')),
            Some('x') => coded(2),
            Some('u') => coded(4),
            Some('U') => coded(8),
            Some(_) => None,
            None => Some((0, ' ')),
        };
        let (length, shown) = escape.unwrap_or((0, '\\'));
        bytes.start = at + 1 + length;
        excerpt.replace(at..bytes.start, shown.encode_utf8(&mut [0; 4]));
    }
    excerpt.keep(source, bytes);
}
