//! Short phrases that say how copies differ.

use std::sync::Arc;

use super::passage::have_one_format;
use crate::clones::{Change, File, Likeness, Place, Reading};
use crate::report::excerpt::{self, Piece};
use crate::report::{count, printable};
use crate::text::{Document, WordRange};

const CHANGES_NAMED: usize = 2;
const QUOTE_CHARS: usize = 40;
const MARKUP_DIFFERS: &str = "the markup differs";

/// How `there` differs from `here`, such as `"30" is "60" there`.
pub fn summary(here: &Place, there: &Place, changes: &[Change], reading: Reading) -> String {
    if !changes.is_empty() {
        return weightiest(changes, phrase);
    }
    match here.likeness(there, reading) {
        Likeness::Identical => "identical".to_owned(),
        _ if have_one_format(here, there) => format!("same words, but {}", in_source(here, there)),
        _ => "same words".to_owned(),
    }
}

/// What a copy that was left behind has, given the `changes` that would undo the edit.
pub fn still(changes: &[Change]) -> String {
    weightiest(changes, |new, old| match (new, old) {
        (new, "") => format!("{} is missing", quoted(new)),
        ("", old) => format!("{} is still", quoted(old)),
        (new, old) => format!("{} is still {}", quoted(new), quoted(old)),
    })
}

/// The first difference in punctuation, markup or letter case.
pub fn in_source(here: &Place, there: &Place) -> String {
    let (here, there) = (&on_its_own(here), &on_its_own(there));
    if here.words.is_empty() || here.likeness(there, Reading::All) == Likeness::Edited {
        return MARKUP_DIFFERS.to_owned();
    }
    let diff = excerpt::source_diff(here, there, 1);
    let (mut from, mut to) = ("", "");
    for piece in &diff.pieces {
        match piece {
            Piece::Removed(text) => from = text,
            Piece::Added(text) => to = text,
            Piece::Same(_) | Piece::Break => {}
        }
    }
    if quoted(from) == quoted(to) {
        return MARKUP_DIFFERS.to_owned();
    }
    sentence(&[phrase(from, to)], diff.omitted)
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

/// Such as `setup.md:12 and 2 more`.
pub fn and_more(first: &str, more: usize) -> String {
    match more {
        0 => first.to_owned(),
        _ => format!("{first} and {}", count(more, "more", "more")),
    }
}

pub fn copies(number: usize) -> String {
    count(number, "copy", "copies")
}

/// An error's words as a sentence.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).chain(['.']).collect()
}

/// The text of `place` as a file of its own. Showing punctuation reads a file again, which is too dear
/// for each keystroke in a large one.
fn on_its_own(place: &Place) -> Place {
    let document = Document::read(place.text().to_owned(), place.file.document.format());
    let words = WordRange::new(0..document.symbols().len());
    let (path, scope) = (place.file.path.clone(), None);
    Place {
        file: Arc::new(File {
            path,
            scope,
            is_record: None,
            document,
        }),
        words,
    }
}

fn weightiest(changes: &[Change], phrase: impl Fn(&str, &str) -> String) -> String {
    let mut by_weight: Vec<_> = changes.iter().collect();
    by_weight.sort_by_key(|change| change.kind);
    let (mut phrases, mut unnamed) = (Vec::new(), 0);
    for phrase in by_weight
        .iter()
        .map(|change| phrase(&change.from, &change.to))
    {
        // A name that was replaced throughout is one change to a reader.
        if phrases.contains(&phrase) {
            continue;
        }
        if phrases.len() < CHANGES_NAMED {
            phrases.push(phrase);
        } else {
            unnamed += 1;
        }
    }
    sentence(&phrases, unnamed)
}

fn sentence(phrases: &[String], unnamed: usize) -> String {
    let named = phrases.join(" and ") + " there";
    match unnamed {
        0 => named,
        _ => format!(
            "{named}, with {}",
            count(unnamed, "more change", "more changes")
        ),
    }
}

fn phrase(from: &str, to: &str) -> String {
    match (from, to) {
        (from, "") => format!("{} is missing", quoted(from)),
        ("", to) => format!("{} is added", quoted(to)),
        (from, to) => format!("{} is {}", quoted(from), quoted(to)),
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", one_line(text, QUOTE_CHARS))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::Format;

    fn place(source: &str) -> Place {
        let document = Document::read(source.to_owned(), Format::Plain);
        let words = WordRange::new(0..document.symbols().len());
        let (path, scope) = ("a.txt".into(), None);
        let file = Arc::new(File {
            path,
            scope,
            is_record: None,
            document,
        });
        Place { file, words }
    }

    #[test]
    fn a_summary_names_the_weightiest_changes_once() {
        let here = place("the cat waits for the cat to eat 3 fish at home");
        for (there, expected) in [
            (
                "the dog waits for the dog to eat 3 fish at home",
                r#""cat" is "dog" there"#,
            ),
            (
                "the cat waits for the cat to eat fish at home",
                r#""3" is missing there"#,
            ),
            (
                "a cat waits for the cat not to eat 4 fish at home",
                r#""3" is "4" and "not" is added there, with 1 more change"#,
            ),
        ] {
            let there = place(there);
            let changes = here.changes(&there, Reading::All);
            assert_eq!(summary(&here, &there, &changes, Reading::All), expected);
        }
    }
}
