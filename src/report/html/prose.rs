//! A copy's text as its reader sees it, with the place of each word in it.

use crate::clones::{Place, Reading};
use crate::report::excerpt::closing;
use crate::text::WordRange;

/// A stretch of the text in UTF-16 units, which is how JavaScript counts.
pub type Extent = [usize; 2];

#[derive(Default)]
pub struct Prose {
    text: String,
    units: usize,
    words: Vec<Word>,
}

struct Word {
    /// In the document.
    index: usize,
    extent: Extent,
    start_byte: usize,
}

impl Prose {
    pub fn new(place: &Place, reading: Reading) -> Self {
        let document = &place.file.document;
        let seen = document.rendered();
        let mut prose = Self::default();
        for index in place.indices(reading) {
            match prose.words.last() {
                None => prose.push(opening(seen.between(index))),
                Some(last) if last.index + 1 == index => prose.push(seen.between(index)),
                // What was not compared, such as a code block, must not look as if it agreed.
                Some(last) => {
                    prose.push(&format!("{}\n[…]\n", closing(seen.between(last.index + 1))))
                }
            }
            let (start, start_byte) = (prose.units, prose.text.len());
            prose.push(document.word(index));
            prose.words.push(Word {
                index,
                extent: [start, prose.units],
                start_byte,
            });
        }
        prose.push(closing(seen.between(place.words.end as usize)));
        prose
    }

    /// Where these words of the document stand. For no words, the point at which they would.
    pub fn extent(&self, words: WordRange) -> Extent {
        let [start, end] = [words.start, words.end]
            .map(|bound| (self.words).partition_point(|word| word.index < bound as usize));
        let from = self.start_of(start);
        if start < end {
            [from, self.words[end - 1].extent[1]]
        } else {
            [from, from]
        }
    }

    /// Where two texts with the same words differ: each such word, with the punctuation after it.
    pub fn respellings(&self, other: &Self) -> impl Iterator<Item = (Extent, Extent)> {
        (0..self.words.len().min(other.words.len())).filter_map(move |position| {
            let [(ours, from), (theirs, to)] = [self, other].map(|prose| prose.spelling(position));
            (!ours.split_whitespace().eq(theirs.split_whitespace())).then_some((from, to))
        })
    }

    pub fn into_text(self) -> String {
        self.text
    }

    fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.units += text.encode_utf16().count();
    }

    fn start_of(&self, position: usize) -> usize {
        (self.words.get(position)).map_or(self.units, |word| word.extent[0])
    }

    fn spelling(&self, position: usize) -> (&str, Extent) {
        let word = &self.words[position];
        let end = (self.words.get(position + 1)).map_or(self.text.len(), |next| next.start_byte);
        let text = self.text[word.start_byte..end].trim_end();
        let start = word.extent[0];
        (text, [start, start + text.encode_utf16().count()])
    }
}

/// The punctuation that clings to the word after a gap, such as the dash of an option.
fn opening(gap: &str) -> &str {
    gap.rsplit_once(char::is_whitespace)
        .map_or("", |(_, punctuation)| punctuation)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::clones::File;
    use crate::text::{Document, Format};

    fn prose(source: &str) -> Prose {
        let document = Document::read(source.to_owned(), Format::Markdown);
        let words = WordRange::new(0..document.symbols().len());
        let file = Arc::new(File {
            path: "a.md".into(),
            scope: None,
            is_record: None,
            document,
        });
        Prose::new(&Place { file, words }, Reading::Discovery { code: false })
    }

    #[test]
    fn lines_break_only_between_blocks_and_unread_code_is_left_out() {
        let text =
            prose("One **two**,\r\nthree.\r\n\r\n- Four:\n\n```\nrun it\n```\n\nFive.").into_text();
        assert_eq!(text, "One two, three.\nFour:\n[…]\nFive.");
    }

    #[test]
    fn extents_count_utf16_units() {
        let prose = prose("né 🙂 two three");
        assert_eq!(prose.extent(WordRange::new(1..3)), [6, 15]);
        assert_eq!(prose.extent(WordRange::new(2..2)), [10, 10]);
        assert_eq!(prose.extent(WordRange::new(3..3)), [15, 15]);
    }

    #[test]
    fn respellings_are_punctuation_and_not_wrapping() {
        let (one, other) = (prose("if x < 5 then\nstop"), prose("if x > 5 then stop"));
        assert_eq!(
            one.respellings(&other).collect::<Vec<_>>(),
            [([3, 6], [3, 6])]
        );
    }
}
