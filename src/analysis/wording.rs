//! Small pieces of English, and users' text made safe to show.

use std::borrow::Cow;

use crate::clones::Place;

const QUOTE_CHARS: usize = 40;

/// A number and its noun, such as "1 file" or "1,200 files".
pub fn count(number: usize, one: &str, many: &str) -> String {
    let mut digits = number.to_string();
    for comma in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(comma, ',');
    }
    format!("{digits} {}", if number == 1 { one } else { many })
}

pub fn copies(number: usize) -> String {
    count(number, "copy", "copies")
}

/// What follows a list that was cut short, such as ` and 2 more`. Nothing if it was not.
pub fn and_more(more: usize) -> String {
    match more {
        0 => String::new(),
        _ => format!(" and {}", count(more, "more", "more")),
    }
}

/// Such as `March 2024`, for `2024-03-05`.
pub fn month(date: &str) -> String {
    const MONTHS: &str = "January February March April May June July August September October \
                          November December";
    let name = |number: &str| {
        MONTHS
            .split(' ')
            .nth(number.parse::<usize>().ok()?.checked_sub(1)?)
    };
    let mut parts = date.split('-');
    match (parts.next(), parts.next().and_then(name)) {
        (Some(year), Some(month)) => format!("{month} {year}"),
        _ => date.to_owned(),
    }
}

/// An error's words as a sentence.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).chain(['.']).collect()
}

pub fn quoted(text: &str) -> String {
    format!("\"{}\"", one_line(text, QUOTE_CHARS))
}

/// `text` without line breaks or control characters, and with at most `limit` characters of its own.
pub fn one_line(text: &str, limit: usize) -> String {
    let mut letters = text
        .chars()
        .map(|c| if c.is_whitespace() { ' ' } else { c });
    let mut line: String = letters.by_ref().take(limit).collect();
    line.extend(letters.next().map(|_| '…'));
    printable(&line).into_owned()
}

/// `text` with its control characters spelled out, so that a terminal cannot take them as commands.
pub fn printable(text: &str) -> Cow<'_, str> {
    // The overrides of writing direction would reorder the rest of the line.
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::new();
    for c in text.chars() {
        if is_unsafe(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    Cow::Owned(shown)
}

/// Such as `guide/setup.md:12`, given the `name` of the file.
pub fn label(name: &str, place: &Place) -> String {
    let document = &place.file.document;
    let line = document.position(document.span(place.words).start).line;
    format!("{name}:{line}{}", cell(place))
}

/// What follows a place in a notebook, whose own lines its writer never sees. Empty for other files.
pub fn cell(place: &Place) -> String {
    let document = &place.file.document;
    let at = document.cell_position(document.span(place.words).start);
    at.map_or_else(String::new, |at| {
        format!(" (cell {}, line {})", at.cell, at.position.line)
    })
}
