//! A document's text as a reader sees it, for showing to people.

use super::{Span, WordRange, words};

/// The words with their punctuation and no markup. Each run of white space is one space, and one
/// line feed separates blocks.
#[derive(Debug, Default)]
pub struct RenderedText {
    text: String,
    /// Where each word is in `text`.
    words: Vec<Span>,
}

impl RenderedText {
    /// From the first word to the last. `words` must not be empty.
    pub fn text(&self, words: WordRange) -> &str {
        let (first, last) = (
            self.words[words.start as usize],
            self.words[words.end as usize - 1],
        );
        &self.text[first.start as usize..last.end as usize]
    }

    /// The text between the word at `index` and the one before it. Index 0 gives the text before the
    /// first word, and the number of words gives the text after the last.
    pub fn between(&self, index: usize) -> &str {
        let start = index
            .checked_sub(1)
            .map_or(0, |before| self.words[before].end as usize);
        let end = self
            .words
            .get(index)
            .map_or(self.text.len(), |word| word.start as usize);
        &self.text[start..end]
    }

    /// Adds the visible text of a block that has words.
    pub(super) fn push_block(&mut self, visible: &str) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        let mut end = 0;
        words::split(visible, |word, _| {
            self.push_between(
                &visible[end..word.start],
                visible[word.start..].chars().next(),
            );
            let start = self.text.len();
            self.text.extend(
                visible[word.clone()]
                    .chars()
                    .filter(|&c| words::is_spelled(c)),
            );
            self.words.push(Span::new(start..self.text.len()));
            end = word.end;
        });
        self.push_between(&visible[end..], None);
    }

    /// Adds the text before `next`, which is the start of a word unless the block ends.
    fn push_between(&mut self, between: &str, next: Option<char>) {
        let mut space = None;
        for c in between.chars() {
            if matches!(c, '\n' | '\r') {
                space = Some('\n');
            } else if c.is_whitespace() {
                space = space.or(Some(' '));
            } else if !c.is_control() && !words::is_invisible(c) {
                self.push_space(space.take(), Some(c));
                self.text.push(c);
            }
        }
        self.push_space(space, next);
    }

    /// A block has no space at its ends, and wrapping adds none to Chinese or Japanese.
    fn push_space(&mut self, space: Option<char>, next: Option<char>) {
        let is_tight = |c| {
            words::is_unspaced(c) || matches!(c, '\u{3001}'..='\u{303f}' | '\u{ff01}'..='\u{ff65}')
        };
        let last = self.text.chars().next_back().filter(|&last| last != '\n');
        if let (Some(last), Some(space), Some(next)) = (last, space, next)
            && !(space == '\n' && is_tight(last) && is_tight(next))
        {
            self.text.push(' ');
        }
    }
}
