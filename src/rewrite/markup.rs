//! Tells markup from punctuation, in the text between words.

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
