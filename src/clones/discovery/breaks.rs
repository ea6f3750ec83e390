//! The places where a stretch may begin or end, and how natural each is.

use std::ops::Range;

use super::compared_text::ComparedText;
use super::tuning::CUT_PARAGRAPH_PENALTY;

/// The sentence breaks around some words, in order.
pub struct Breaks(Vec<Break>);

#[derive(Clone, Copy)]
pub struct Break {
    pub offset: usize,
    strength: Strength,
    precedes_heading: bool,
    follows_heading: bool,
    /// How many sections begin at earlier breaks.
    sections_before: usize,
}

/// The largest unit that begins at a break.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Strength {
    Sentence,
    Block,
    /// A heading begins, or the text begins or ends.
    Section,
}

impl Breaks {
    /// The breaks within `bounds`, from the last one before `extent` to the first one after it. The
    /// ends of `passage`, which lies within `extent`, are among them.
    pub fn around(
        text: &ComparedText,
        passage: &Range<usize>,
        extent: Range<usize>,
        bounds: &Range<usize>,
    ) -> Self {
        let is_break = |offset: &usize| text.is_sentence_break(*offset);
        // A break further away than the extent is long would add more edits than there are shared words.
        let before = (bounds.start..=extent.start)
            .rev()
            .take(extent.len())
            .find(is_break);
        let after = (extent.end..=bounds.end).take(extent.len()).find(is_break);
        let edges = [passage.start, passage.end]
            .into_iter()
            .chain(before)
            .chain(after);
        let mut breaks = sentence_starts(text, extent);
        breaks.extend(edges.map(|offset| Break::at(text, offset)));
        breaks.sort_by_key(|found| found.offset);
        breaks.dedup_by_key(|found| found.offset);
        for next in 1..breaks.len() {
            let previous = breaks[next - 1];
            breaks[next].follows_heading = previous.precedes_heading;
            breaks[next].sections_before = previous.sections_through();
        }
        Self(breaks)
    }

    pub fn all(&self) -> &[Break] {
        &self.0
    }

    /// The first break at or after `offset`.
    pub fn at(&self, offset: usize) -> Break {
        self.0[self.0.partition_point(|known| known.offset < offset)]
    }
}

/// The penalty, in shared words, for a stretch from `start` to `end`. In reference pages one entry is
/// much like the next, and without a penalty a stretch would run from the middle of one to the middle
/// of another. So taking in a part of a section beyond a heading costs as much as a passage is long.
pub fn penalty(start: Break, end: Break, min_words: usize) -> usize {
    let crosses_heading = end.sections_before > start.sections_through();
    let cut_section = if crosses_heading { min_words } else { 0 };
    let cost = |at: Break| match at.strength {
        Strength::Section => 0,
        Strength::Block => cut_section,
        Strength::Sentence => cut_section + CUT_PARAGRAPH_PENALTY,
    };
    // A stretch should not end with a heading, which belongs to the text or code after it.
    cost(start)
        + if end.follows_heading {
            min_words
        } else {
            cost(end)
        }
}

/// The breaks within `extent`, in one walk over its blocks.
fn sentence_starts(text: &ComparedText, extent: Range<usize>) -> Vec<Break> {
    let (document, first, mut breaks) = (text.document(), text.index(extent.start), Vec::new());
    let blocks = document.blocks();
    let mut blocks = &blocks[blocks.partition_point(|block| block.words.end as usize <= first)..];
    for run in text.runs(extent.clone()) {
        let inside = run.offsets().start.max(extent.start)..run.offsets().end.min(extent.end);
        for offset in inside.filter(|&offset| document.starts_sentence(run.index(offset))) {
            while blocks[0].words.end as usize <= run.index(offset) {
                blocks = &blocks[1..];
            }
            let starts_block = blocks[0].words.start as usize == run.index(offset);
            breaks.push(Break::new(
                offset,
                offset == 0,
                starts_block,
                blocks[0].is_heading,
            ));
        }
    }
    breaks
}

impl Break {
    fn new(offset: usize, is_edge: bool, starts_block: bool, precedes_heading: bool) -> Self {
        let strength = match (starts_block, precedes_heading) {
            _ if is_edge => Strength::Section,
            (true, true) => Strength::Section,
            (true, false) => Strength::Block,
            (false, _) => Strength::Sentence,
        };
        Self {
            offset,
            strength,
            precedes_heading,
            follows_heading: false,
            sections_before: 0,
        }
    }

    fn at(text: &ComparedText, offset: usize) -> Self {
        if offset == text.len() {
            return Self::new(offset, true, false, false);
        }
        let (offsets, block) = text.block(offset);
        Self::new(
            offset,
            offset == 0,
            offsets.start == offset,
            block.is_heading,
        )
    }

    /// How many sections begin at this break or before it.
    fn sections_through(self) -> usize {
        self.sections_before + usize::from(self.strength == Strength::Section)
    }
}
