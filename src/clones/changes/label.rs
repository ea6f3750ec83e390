//! Telling a number that names something from one that states a fact.
//!
//! "Step 2" and "Step 3" are two things, while "30 seconds" and "60 seconds" are two claims about one.

use crate::text::{Document, WordRange};

/// The parts of a text that go by a number.
#[rustfmt::skip]
const NUMBERED_PARTS: [&str; 12] = [
    "appendix", "chapter", "example", "exercise", "figure", "footnote", "lesson", "listing", "part",
    "section", "step", "table",
];

/// The most figures in one name. It bounds the look back along a run such as `1-2-3-…`.
const FIGURES_PER_NAME: usize = 4;

/// Whether a word is the number of its heading or paragraph, as in "2. Install" and "Step 2: Install".
pub fn numbers_a_part(document: &Document, index: usize) -> bool {
    let word = Word { document, index };
    if !word.text().starts_with(char::is_numeric) {
        return false;
    }
    if document.block_at(index).is_some_and(|it| it.is_heading) {
        return word.numbers_its_block() || word.follows_numbered_part();
    }
    // A paragraph may also open with "5.x", or with "Section 4 of the standard".
    let is_set_off = || matches!(document.rendered().between(index + 1), ". " | ") " | ": ");
    let is_second = word.previous().is_some_and(|it| it.previous().is_none());
    (word.numbers_its_block() || is_second && word.follows_numbered_part())
        && word.next().is_some()
        && is_set_off()
}

/// A word, seen with its neighbours in its block.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub document: &'a Document,
    pub index: usize,
}

impl<'a> Word<'a> {
    /// Whether this number is part of a name, or is the name of a part of the text.
    pub fn is_label(self) -> bool {
        self.is_joined_to_name()
            || self.is_manual_section()
            || self.follows_numbered_part()
            || self.numbers_its_block()
            || self.is_in_title()
    }

    /// As in "JUnit 4".
    pub fn follows_name(self) -> bool {
        self.previous().is_some_and(|name| {
            let skipped = usize::from(self.document.starts_sentence(name.index));
            name.gap().trim().is_empty()
                && name.text().chars().skip(skipped).any(char::is_uppercase)
        })
    }

    /// As in `UTF-8`, `HTTP/2` and `ISO-8859-1`.
    fn is_joined_to_name(self) -> bool {
        std::iter::successors(self.previous(), |word| word.previous())
            .take(FIGURES_PER_NAME)
            .take_while(|word| matches!(word.gap(), "-" | "." | "/"))
            .any(|word| word.text().starts_with(|c: char| c.is_ascii_alphabetic()))
    }

    /// As in `printf(3)` and `open(3p)`.
    fn is_manual_section(self) -> bool {
        let is_one_digit = self.text().strip_prefix(|c| matches!(c, '1'..='9'));
        let opens = |gap: &str| gap.ends_with(['(', '[']) && !gap.contains(char::is_whitespace);
        is_one_digit.is_some_and(|rest| rest.chars().all(char::is_alphabetic))
            && self.previous().is_some_and(|name| opens(name.gap()))
            && self.gap().starts_with([')', ']'])
    }

    /// As in "see step 2", but not "for example 30 seconds".
    fn follows_numbered_part(self) -> bool {
        self.previous().is_some_and(|part| {
            NUMBERED_PARTS.iter().any(|name| part.is(name))
                && !part.gap().contains([',', '.', ':', '=', '('])
                && !(part.is("example") && part.previous().is_some_and(|word| word.is("for")))
        })
    }

    /// As in "2. Open the lid", where the format did not take that for a list.
    fn numbers_its_block(self) -> bool {
        self.previous().is_none() && self.next().is_some() && self.gap().starts_with(['.', ')'])
    }

    /// A heading names its section. Only a whole number that counts something, as in "Wait 30
    /// seconds", says more.
    fn is_in_title(self) -> bool {
        let is_counted = |word: Self| word.text().starts_with(char::is_lowercase);
        let counts = self.previous().is_some()
            && !self.text().contains(['.', 'v'])
            && self.gap() == " "
            && self.next().is_some_and(is_counted);
        !counts && (self.document.block_at(self.index)).is_some_and(|block| block.is_heading)
    }

    fn is(self, word: &str) -> bool {
        self.text().eq_ignore_ascii_case(word)
    }

    fn text(self) -> &'a str {
        self.document.word(self.index)
    }

    /// The source from this word to the next of the document.
    fn gap(self) -> &'a str {
        let source = self.document.source();
        let span = |index| self.document.span(WordRange::new(index..index + 1));
        let next = Some(self.index + 1).filter(|&next| next < self.document.symbols().len());
        let end = next.map_or(source.len(), |next| span(next).start as usize);
        (source.get(span(self.index).end as usize..end)).unwrap_or_default()
    }

    fn previous(self) -> Option<Self> {
        self.neighbour(self.index.checked_sub(1)?)
    }

    fn next(self) -> Option<Self> {
        self.neighbour(self.index + 1)
    }

    fn neighbour(self, index: usize) -> Option<Self> {
        let block = self.document.block_at(self.index)?;
        (block.words.indices().contains(&index)).then_some(Self { index, ..self })
    }
}
