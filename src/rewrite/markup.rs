//! Tells markup from punctuation, in the text between words.

use foldhash::HashMap;

use crate::text::Format;

/// What a reader sees of the text between two words, or `None` if it holds markup.
pub fn visible(gap: &str, format: Format) -> Option<String> {
    // Letters between words are a tag's name, a link's target or a comment.
    (format.syntax().unescape(gap)).filter(|text| !text.contains(char::is_alphanumeric))
}

/// The marks that `text` opens and does not close, or closes without opening. An edit that changes
/// this has its other half among words that did not change, and that half is not carried.
pub fn imbalance(text: &str) -> Vec<isize> {
    let count = |pattern: &str| text.matches(pattern).count() as isize;
    let brackets = [("(", ")"), ("[", "]"), ("{", "}"), ("“", "”")];
    let mut marks: Vec<_> = brackets
        .map(|(open, close)| count(open) - count(close))
        .into();
    for toggle in ['*', '_', '`', '"', '$', '~'] {
        let runs = text.split(|c| c != toggle).filter(|run| !run.is_empty());
        marks.push(runs.count() as isize % 2);
    }
    let openings = text
        .split('<')
        .skip(1)
        .filter(|tag| tag.starts_with(char::is_alphabetic));
    marks.push(openings.count() as isize - count("</") - count("/>"));
    marks
}

/// The brackets, and the names of the tags, of which `new` leaves more or fewer open than `old`.
pub fn rebalanced<'a>(old: &'a str, new: &'a str) -> Vec<&'a str> {
    let mut open: HashMap<&str, isize> = HashMap::default();
    for (text, sign) in [(old, -1), (new, 1)] {
        let name_at = |at: usize| {
            text[at..]
                .split(|c: char| !c.is_ascii_alphanumeric())
                .next()
        };
        for (at, mark) in text.match_indices(['(', ')', '[', ']', '<']) {
            let (name, step) = match mark {
                ")" if opens_item(&text[..at]) => continue,
                ")" => (Some("("), -1),
                "]" => (Some("["), -1),
                "<" if text[at + 1..].starts_with('/') => (name_at(at + 2), -1),
                "<" => (name_at(at + 1), 1),
                _ => (Some(mark), 1),
            };
            if let Some(name) = name.filter(|name| !name.is_empty()) {
                *open.entry(name).or_default() += sign * step;
            }
        }
    }
    open.retain(|_, change| *change != 0);
    open.into_keys().collect()
}

/// Whether the last line of `text` holds only a number, as it does before the bracket of `1)`.
fn opens_item(text: &str) -> bool {
    let margin = text.trim_end_matches(|c: char| c.is_ascii_digit());
    let before = margin.trim_end_matches([' ', '\t', '>']);
    margin.len() < text.len() && (before.is_empty() || before.ends_with(['\n', '\r']))
}
