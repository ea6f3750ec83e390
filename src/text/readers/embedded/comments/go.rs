//! Go has no mark for doc comments. They are those right above a declaration outside any function.

use std::ops::Range;

use super::lexer::{self, Language};
use super::{note_marker, text};
use crate::text::readers::embedded::indentation::before;
use crate::text::readers::scan::Lines;
use crate::text::region::Contents;

const DECLARATIONS: [&str; 5] = ["package", "func", "type", "const", "var"];

pub fn contents(source: &str) -> Contents {
    let mut contents = Contents::default();
    let mut comments = lexer::comments(source, Language::Go).peekable();
    let (mut read_to, mut holds_members) = (0, false);
    while let Some(first) = comments.next() {
        // gofmt starts each declaration in the first column, and indents all that is inside it.
        for line in Lines::new(&source[..first.start], read_to).filter(|line| line.indent == 0) {
            if let Some(keyword) = declaration(line.text) {
                holds_members = keyword == "type" || keyword != "func" && line.text.ends_with('(');
            }
        }
        let before = before(source, first.start);
        let is_block = source[first.start..].starts_with("/*");
        let stands_alone = before.trim_ascii().is_empty();
        let mut group = vec![first];
        while let Some(next) = comments.next_if(|next| {
            (stands_alone && !is_block && source[next.start..].starts_with("//"))
                && text::is_next_line(&source[group[group.len() - 1].end..next.start])
        }) {
            group.push(next);
        }
        read_to = group[group.len() - 1].end;
        let is_above = |below: &str| match before.is_empty() {
            true => declaration(below).is_some(),
            false => holds_members && below.starts_with(|c: char| c.is_alphabetic() || c == '*'),
        };
        let is_doc = stands_alone
            && (Lines::new(source, read_to).nth(1)).is_some_and(|below| is_above(below.text));
        let is_text = |it: &Range<usize>| is_doc && !is_directive(&source[it.clone()]);
        let (lines, others): (Vec<_>, Vec<_>) = group.into_iter().partition(is_text);
        (others.into_iter()).for_each(|comment| note_marker(&mut contents, source, comment));
        (contents.regions).extend(lines.first().map(|first| match is_block {
            true => text::block_comment(source, first.clone(), 2),
            false => text::line_comments(source, &lines, 2),
        }));
    }
    contents
}

fn declaration(line: &str) -> Option<&str> {
    let word = line.split([' ', '(']).next()?;
    DECLARATIONS.contains(&word).then_some(word)
}

/// True for `//go:generate` and its like, and for our own markers.
fn is_directive(comment: &str) -> bool {
    let is_name = |it: &str| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_lowercase());
    let text = &comment[2..];
    text.starts_with("export ")
        || text.trim_start().starts_with("twicetold:")
        || text.split_once(':').is_some_and(|(tool, _)| is_name(tool))
}
