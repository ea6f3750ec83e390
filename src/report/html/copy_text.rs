//! A copy's text as its reader sees it, with the place of each word in it.

use crate::analysis::excerpt::{closing, leading};
use crate::analysis::{Place, Reading};
use crate::text::WordRange;

/// A stretch of the text in UTF-16 units, which is how JavaScript counts.
pub type Extent = [usize; 2];

#[derive(Default)]
pub struct CopyText {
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

impl CopyText {
    pub fn new(place: &Place, reading: Reading) -> Self {
        let document = &place.file.document;
        let rendered = document.rendered();
        let mut shown = Self::default();
        for index in place.indices(reading) {
            match shown.words.last() {
                None => shown.push(leading(rendered.between(index))),
                Some(last) if last.index + 1 == index => shown.push(rendered.between(index)),
                // What was not compared, such as a code block, must not look as if it agreed.
                Some(last) => shown.push(&format!(
                    "{}\n[…]\n",
                    closing(rendered.between(last.index + 1))
                )),
            }
            let (start, start_byte) = (shown.units, shown.text.len());
            shown.push(document.word(index));
            shown.words.push(Word {
                index,
                extent: [start, shown.units],
                start_byte,
            });
        }
        shown.push(closing(rendered.between(place.words.end as usize)));
        shown
    }

    /// Where these words of the document are. For no words, the point at which they would be.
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
            let [(ours, from), (theirs, to)] = [self, other].map(|shown| shown.spelling(position));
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::fragment;
    use crate::text::{Document, Format};

    fn shown(source: &str) -> CopyText {
        let document = Document::read(source.to_owned(), Format::Markdown);
        CopyText::new(
            &fragment("a.md".into(), document),
            Reading::Discovery { code: false },
        )
    }

    #[test]
    fn lines_break_only_between_blocks_and_unread_code_is_left_out() {
        let text =
            shown("One **two**,\r\nthree.\r\n\r\n- Four:\n\n```\nrun it\n```\n\nFive.").into_text();
        assert_eq!(text, "One two, three.\nFour:\n[…]\nFive.");
    }

    #[test]
    fn extents_count_utf16_units() {
        let shown = shown("né 🙂 two three");
        assert_eq!(shown.extent(WordRange::new(1..3)), [6, 15]);
        assert_eq!(shown.extent(WordRange::new(2..2)), [10, 10]);
        assert_eq!(shown.extent(WordRange::new(3..3)), [15, 15]);
    }

    #[test]
    fn respellings_are_punctuation_and_not_wrapping() {
        let (one, other) = (shown("if x < 5 then\nstop"), shown("if x > 5 then stop"));
        assert_eq!(
            one.respellings(&other).collect::<Vec<_>>(),
            [([3, 6], [3, 6])]
        );
    }
}
