//! The sections and fields of Python's docstrings, in the styles of Sphinx, Google and NumPy.

use super::Segments;
use crate::text::Role;
use crate::text::readers::scan::{Line, Lines, repeated_mark};

/// The sections that list names or types, each with its description. In lower case.
const LISTS: [&str; 15] = [
    "args",
    "arguments",
    "attributes",
    "keyword args",
    "keyword arguments",
    "kwargs",
    "methods",
    "other parameters",
    "parameters",
    "raises",
    "receives",
    "returns",
    "see also",
    "warns",
    "yields",
];
const TEXTS: [&str; 6] = ["example", "examples", "note", "notes", "todo", "warning"];
/// The fields whose text is a type.
const TYPES: [&str; 4] = ["type", "rtype", "vartype", "ytype"];

pub fn segments(source: &str) -> Segments {
    let (mut segments, mut lines) = (Segments::new(), Lines::new(source, 0));
    let mut in_numpy_list = false;
    while let Some(line) = lines.next() {
        let title = line.text.trim_end_matches(':').to_ascii_lowercase();
        let is_list = LISTS.contains(&title.as_str());
        let below = lines.peek();
        let is_above_text = below.is_some_and(|below| below.indent > line.indent);
        if let Some(rule) = below.filter(|it| repeated_mark(it.text) == Some(b'-')) {
            in_numpy_list = is_list;
            if is_list || TEXTS.contains(&title.as_str()) {
                segments.cut(line.start..rule.end(), Role::Prose);
                lines.next();
            }
        } else if let Some((name, text)) = field(line) {
            let end = body(line, &mut lines).last().map_or(line.end(), Line::end);
            let start = if TYPES.contains(&name) { end } else { text };
            segments.cut(line.start..start, Role::Prose);
            segments.cut(end..end, Role::Prose);
        } else if line.text.ends_with(':')
            && !line.text.ends_with("::")
            && (is_list || TEXTS.contains(&title.as_str()))
        {
            google_section(
                &mut segments,
                line,
                &body(line, &mut lines).collect::<Vec<_>>(),
            );
        } else if in_numpy_list
            && line.indent == 0
            && !line.is_blank()
            && !line.text.starts_with("..")
            && (is_above_text || line.text.contains(" : ") || !line.text.contains(' '))
        {
            segments.cut(line.bytes(), Role::Prose);
        }
    }
    segments
}

/// Takes the lines that are indented under `head`, and the blank ones among them.
fn body<'a>(head: Line, lines: &mut Lines<'a>) -> impl Iterator<Item = Line<'a>> {
    let indent = head.indent;
    std::iter::from_fn(move || lines.next_if(|line| line.is_blank() || line.indent > indent))
        .filter(|line| !line.is_blank())
}

/// For a line such as `:param size: Text`, the field's name and where its text starts.
fn field(line: Line<'_>) -> Option<(&str, usize)> {
    let (head, text) = line.text.strip_prefix([':', '@'])?.split_once(':')?;
    let name = head.split(' ').next()?;
    let is_field = line.indent == 0
        && !name.is_empty()
        && name.bytes().all(|byte| byte.is_ascii_alphabetic())
        && (text.is_empty() || text.starts_with(' '));
    is_field.then(|| (name, line.after(head.len() + 2).start))
}

fn google_section(segments: &mut Segments, title: Line, body: &[Line]) {
    let Some((first, last)) = body.first().zip(body.last()) else {
        return;
    };
    let has_markup = |line: &Line| [">>>", "::", "```"].iter().any(|it| line.text.contains(it));
    let is_example = title.text.to_ascii_lowercase().starts_with("example");
    let role = match is_example && !body.iter().any(has_markup) {
        true => Role::Code,
        false => Role::Prose,
    };
    segments.cut(title.bytes(), role);
    if LISTS.contains(
        &title
            .text
            .trim_end_matches(':')
            .to_ascii_lowercase()
            .as_str(),
    ) {
        for line in body.iter().filter(|line| line.indent == first.indent) {
            if let Some(length) = entry_head(line.text) {
                segments.cut(line.start..line.after(length).start, Role::Prose);
            }
        }
    }
    segments.cut(last.end()..last.end(), Role::Prose);
}

/// The length of `name (type):` or `type:` at the start of `text`.
fn entry_head(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, c) in text.char_indices() {
        let rest = &text[at + c.len_utf8()..];
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            ':' if depth == 0 && at > 0 && (rest.is_empty() || rest.starts_with(' ')) => {
                return Some(at + 1);
            }
            ' ' if depth == 0 && !rest.starts_with(['(', ':']) => return None,
            _ => {}
        }
    }
    None
}
