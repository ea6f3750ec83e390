//! Two copies side by side in a text file, for clients that have no diff view of ours.

use crate::analysis::Place;
use crate::lsp::protocol::PassageArguments;
use crate::lsp::view::{NO_FINDING, View};
use crate::text::WordRange;

const COLUMN_CHARS: usize = 48;

pub fn page(view: View, pair: &PassageArguments) -> Result<String, String> {
    let finding = view.passage(pair).ok_or(NO_FINDING)?;
    let copy = (finding.related()).find(|copy| view.is_chosen(pair, &copy.place));
    let comparison = finding.compare(copy.ok_or("That copy has moved or is gone.")?);
    let (here, there) = (comparison.here, comparison.there);

    let mut page = comparison.phrase() + "\n\n";
    page += &columns(&view.uris.label(here), &view.uris.label(there));
    page += &columns(&"-".repeat(COLUMN_CHARS), &"-".repeat(COLUMN_CHARS));
    page += &columns(
        &bracketed(here, comparison.differing_here()),
        &bracketed(there, comparison.differing_there()),
    );
    Ok(page)
}

/// The source of `place`, with brackets around the `changed` words.
fn bracketed(place: &Place, changed: impl Iterator<Item = WordRange>) -> String {
    let document = &place.file.document;
    let (source, mut rest) = (document.source(), document.span(place.words).bytes());
    let mut text = String::new();
    for words in changed {
        let span = document.span(words).bytes();
        let before = source.get(rest.start..span.start).unwrap_or_default();
        text += &format!("{before}[[{}]]", &source[span.clone()]);
        rest.start = span.end;
    }
    text + &source[rest]
}

fn columns(left: &str, right: &str) -> String {
    let (left, right) = (wrapped(left), wrapped(right));
    let rows = (0..left.len().max(right.len())).map(|row| {
        let [left, right] = [&left, &right].map(|side| side.get(row).map_or("", String::as_str));
        format!("{left:COLUMN_CHARS$} | {right}")
            .trim_end()
            .to_owned()
            + "\n"
    });
    rows.collect()
}

fn wrapped(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        let letters: Vec<_> = word.chars().collect();
        for piece in letters.chunks(COLUMN_CHARS) {
            match lines.last_mut() {
                Some(line) if line.chars().count() + piece.len() < COLUMN_CHARS => {
                    line.extend([&' '].into_iter().chain(piece));
                }
                _ => lines.push(piece.iter().collect()),
            }
        }
    }
    lines
}
