//! A copy's text as the page shows it: unwrapped, without tags, and with the place of each word.

use crate::clones::{Place, Reading};
use crate::report::excerpt::{squeeze, without_tags};
use crate::text::{Document, Format, Role, WordRange};

/// More than this between two words is a link target or a comment.
const MAX_GAP_CHARS: usize = 40;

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
        let mut prose = Self::default();
        for index in place.indices(reading) {
            match prose.words.last() {
                None => {}
                Some(last) if last.index + 1 == index => prose.push(&gap_before(document, index)),
                // What was not compared, such as a code block, must not look as if it agreed.
                Some(_) => prose.push("\n[…]\n"),
            }
            let (start, start_byte) = (prose.units, prose.text.len());
            prose.push(document.word(index));
            prose.words.push(Word {
                index,
                extent: [start, prose.units],
                start_byte,
            });
        }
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

/// What stands between a word and the one before it. Only a new block or code line breaks the line.
fn gap_before(document: &Document, index: usize) -> String {
    let span = |index| document.span(WordRange::new(index..index + 1)).bytes();
    let source = (document
        .source()
        .get(span(index - 1).end..span(index).start))
    .unwrap_or("");
    let visible = match document.format() {
        Format::Html | Format::Xml => without_tags(source),
        _ => source.to_owned(),
    };
    let shorten = |text: &str| match squeeze(text) {
        text if text.chars().count() > MAX_GAP_CHARS => " … ".to_owned(),
        text => text,
    };

    let blocks = document.blocks();
    let block = blocks[blocks.partition_point(|block| block.words.end as usize <= index)];
    let starts_code_line = block.role == Role::Code && document.starts_sentence(index);
    if block.words.start as usize == index || starts_code_line {
        let (ending, rest) = visible.split_once('\n').unwrap_or((&visible, ""));
        let opening = rest.rsplit('\n').next().unwrap_or("");
        return format!(
            "{}\n{}",
            shorten(ending).trim_end(),
            shorten(opening).trim_start()
        );
    }
    match shorten(&visible) {
        gap if gap.is_empty() && !source.is_empty() => " ".to_owned(),
        gap => gap,
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::clones::File;

    fn prose(source: &str) -> Prose {
        let document = Document::read(source.to_owned(), Format::Markdown);
        let words = WordRange::new(0..document.symbols().len());
        let file = Arc::new(File {
            path: "a.md".into(),
            scope: None,
            document,
        });
        Prose::new(&Place { file, words }, Reading::Discovery { code: false })
    }

    #[test]
    fn lines_break_only_between_blocks_and_unread_code_is_left_out() {
        let text =
            prose("One two,\r\nthree.\r\n\r\n- Four\n\n```\nrun it\n```\n\nFive").into_text();
        assert_eq!(text, "One two, three.\n- Four\n[…]\nFive");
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
