//! Keeps a copy's line breaks and line ends.

use std::ops::Range;

use crate::text::is_unspaced;

/// The line end that `source` uses.
pub fn line_end(source: &str) -> &'static str {
    (["\r\n", "\r"].into_iter().find(|end| source.contains(end))).unwrap_or("\n")
}

/// Gives `text` the line breaks of the source that it replaces, at the nearest places to wrap.
pub fn rewrap(mut text: String, replaced: &str) -> String {
    let mut limit = text.len();
    for line_break in line_breaks(replaced).into_iter().rev() {
        let places = text[..limit].char_indices().filter_map(|(at, c)| {
            let is_between_letters = wraps_anywhere(c) && text[..at].ends_with(wraps_anywhere);
            (c == ' ' || is_between_letters).then(|| at..at + usize::from(c == ' '))
        });
        if let Some(place) = places.min_by_key(|place| place.start.abs_diff(line_break.start)) {
            limit = place.start;
            text.replace_range(place, &replaced[line_break]);
        }
    }
    text
}

/// Kana and Chinese characters. The other scripts without spaces wrap only between syllables.
fn wraps_anywhere(c: char) -> bool {
    is_unspaced(c) && c.is_alphabetic() && c >= '\u{3041}'
}

/// Each line end in `text`, with the indent that follows it.
pub fn line_breaks(text: &str) -> Vec<Range<usize>> {
    let mut breaks = Vec::new();
    let mut at = 0;
    while let Some(offset) = text[at..].find(['\n', '\r']) {
        let start = at + offset;
        at = text.len()
            - text[start..]
                .trim_start_matches(['\n', '\r', ' ', '\t', '>'])
                .len();
        breaks.push(start..at);
    }
    breaks
}

/// `text` on one line.
pub fn unwrap(text: &str) -> String {
    let (text, mut line, mut at) = (text.trim_end(), String::new(), 0);
    for line_break in line_breaks(text) {
        line.extend([&text[at..line_break.start], " "]);
        at = line_break.end;
    }
    line + &text[at..]
}
