//! Recognises the kinds of line that Org has.

use std::ops::Range;

use crate::text::readers::scan::{Line, list_marker, run};

/// The level of the headline that `line` is.
pub fn headline_level(line: Line) -> Option<usize> {
    let stars = run(line.text.as_bytes(), |byte| byte == b'*');
    (line.indent == 0 && stars > 0 && line.text[stars..].starts_with([' ', '\t'])).then_some(stars)
}

/// The bytes of a headline's title, without its state, priority and tags.
pub fn title(mut rest: Line, states: &[&str]) -> Range<usize> {
    if let Some(state) = rest
        .text
        .split(' ')
        .next()
        .filter(|word| states.contains(word))
    {
        rest = rest.after(state.len());
    }
    if let [b'[', b'#', _, b']', ..] = rest.text.as_bytes() {
        rest = rest.after(4);
    }
    let last = rest.text.rsplit([' ', '\t']).next().unwrap_or("");
    let has_tags = last.len() > 2 && last.starts_with(':') && last.ends_with(':');
    rest.start..rest.end() - if has_tags { last.len() } else { 0 }
}

/// The name and value of `#+name: value`, or the name and parameters of `#+begin_name parameters`.
pub fn keyword(line: Line) -> Option<(String, Line)> {
    let text = line.text.strip_prefix("#+")?;
    let len = run(text.as_bytes(), |byte| byte > b' ' && byte != b':');
    let colon = usize::from(text[len..].starts_with(':'));
    Some((
        text[..len].to_ascii_lowercase(),
        line.after(2 + len + colon),
    ))
}

pub fn is_comment(text: &str) -> bool {
    text == "#" || text.starts_with("# ")
}

pub fn is_fixed_width(text: &str) -> bool {
    text == ":" || text.starts_with(": ")
}

/// The name in `:name:`, which opens or closes a drawer.
pub fn drawer(text: &str) -> Option<&str> {
    let name = text.strip_prefix(':')?.strip_suffix(':')?;
    (!name.is_empty()
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || "-_".contains(c)))
    .then_some(name)
}

/// True for a rule, and for the dates of a task.
pub fn shows_nothing(text: &str) -> bool {
    [
        "SCHEDULED: ",
        "DEADLINE: ",
        "CLOSED: ",
        "CLOCK: ",
        "-----",
        "+--",
        "|-",
    ]
    .iter()
    .any(|start| text.starts_with(start))
}

/// The length of an item's bullet or number. Letters are not numbers unless an option says so.
pub fn item_marker(text: &str) -> Option<usize> {
    list_marker(text)
        .filter(|_| text.starts_with(|c: char| c.is_ascii_digit() || "-+*".contains(c)))
}

/// An item's text, without its counter and check box.
pub fn item_text(mut rest: Line) -> Line {
    if rest.text.starts_with("[@") {
        rest = rest.after(rest.text.find(']').map_or(0, |close| close + 1));
    }
    match rest.text.as_bytes() {
        [b'[', b' ' | b'X' | b'x' | b'-', b']', ..] => rest.after(3),
        _ => rest,
    }
}

/// The length of the `[fn:label]` that opens a footnote's definition.
pub fn footnote_label(line: Line) -> Option<usize> {
    let label = line
        .text
        .strip_prefix("[fn:")
        .filter(|_| line.indent == 0)?;
    let len = run(label.as_bytes(), |byte| !b"]: ".contains(&byte));
    label[len..].starts_with(']').then_some(len + 5)
}
