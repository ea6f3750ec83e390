//! Narrows a long copy, such as a whole page, to the paragraph at the cursor.

use super::finding::Finding;
use super::search::paragraph_at;
use super::snapshot::Snapshot;
use crate::clones::{FindOptions, Group, MatcherKind, Occurrence, Place, Query, Unit};
use crate::drift::in_whole_sentences;
use crate::text::{Document, WordRange};

/// A repeat of several blocks is taken in parts if it is this many times `min-words` long.
const LONG_COPY: usize = 2;
/// What a copy has in the place of a paragraph is another text if it is less alike, in percent.
const LEAST_LIKENESS: u8 = 50;

impl Snapshot {
    /// Of a long repeat, the paragraph at `offset` with all of its own copies. If no copy has that
    /// paragraph, its neighbours come with it. Any other finding stays as it is.
    pub fn paragraph_of(&self, finding: Finding, offset: u32) -> Finding {
        if !self.is_long_copy(&finding) {
            return finding;
        }
        let (whole, reading) = (finding.place(), finding.reading());
        let document = &whole.file.document;
        let alignments: Vec<_> = (finding.others())
            .map(|copy| (&copy.place, whole.common_words(&copy.place, reading)))
            .collect();
        let mut blocks = block_near(document, offset, whole.words);
        while !blocks.contains(whole.words) {
            let paragraph = in_whole_sentences(&whole.with_words(WordRange {
                start: blocks.start.max(whole.words.start),
                end: blocks.end.min(whole.words.end),
            }));
            let measure = |copy| paragraph.measure(copy, reading);
            let mut copies: Vec<_> = (alignments.iter())
                .filter_map(|(copy, common)| counterpart(paragraph.words, copy, common))
                .map(measure)
                .filter(|copy| copy.similarity >= LEAST_LIKENESS)
                .collect();
            for found in self.copies_of(&paragraph) {
                if !copies.iter().any(|known| known.place.overlaps(&found)) {
                    copies.push(measure(found));
                }
            }
            if !copies.is_empty() {
                Occurrence::sort(&mut copies);
                copies.insert(0, Occurrence::first(paragraph));
                return Finding::of_group(Group::new(copies), reading);
            }
            blocks = with_neighbours(document, blocks);
        }
        finding
    }

    pub fn is_long_copy(&self, finding: &Finding) -> bool {
        let (place, reading) = (finding.place(), finding.reading());
        finding.is_repeat()
            && place.parts(reading).nth(1).is_some()
            && place.word_count(reading) >= LONG_COPY * self.rules().min_words
    }

    /// In the text that discovery reads. It does not list them where a longer copy covers `passage`.
    fn copies_of(&self, passage: &Place) -> Vec<Place> {
        let (corpus, rules) = (self.documents.corpus(), self.rules());
        let is_read = |place: &Place| {
            place.word_count(rules.reading()) == place.words.len()
                && !corpus.is_boilerplate(&place.file, place.words.start as usize)
        };
        let halves = (passage.words.indices()).map(|it| passage.file.document.half_words(it));
        if halves.sum::<usize>() < 2 * rules.min_words || !is_read(passage) {
            return Vec::new();
        }
        let options = FindOptions {
            similarity: rules.similarity,
            max_edits: None,
            matcher: MatcherKind::CutMax,
            unit: Unit::Word,
        };
        let files: Vec<_> = corpus.files_beside(&passage.file).cloned().collect();
        let found = Query::new(passage.clone(), options).map(|query| query.find(&files));
        let places = found.into_iter().flatten().map(|copy| copy.place);
        places.filter(is_read).collect()
    }
}

/// The sentences of `copy` that have those of our `words` which the two have in `common`.
fn counterpart(words: WordRange, copy: &Place, common: &[(usize, usize)]) -> Option<Place> {
    let before = |bound: u32| common.partition_point(|&(ours, _)| ours < bound as usize);
    let common = &common[before(words.start)..before(words.end)];
    let theirs = WordRange::new(common.first()?.1..common.last()?.1 + 1);
    Some(in_whole_sentences(&copy.with_words(theirs)))
}

/// The block on the line of `offset`, or else the next one. It has some of `within`.
fn block_near(document: &Document, offset: u32, within: WordRange) -> WordRange {
    let next = document.blocks_from(offset).first();
    let words = paragraph_at(document, offset).or(next.map(|block| block.words));
    let word = words.map_or(within.end, |words| words.start);
    let word = word.clamp(within.start, within.end - 1);
    (document.block_at(word as usize)).map_or(within, |block| block.words)
}

fn with_neighbours(document: &Document, words: WordRange) -> WordRange {
    let beside = [words.start.saturating_sub(1), words.end];
    let blocks = beside.map(|word| document.block_at(word as usize));
    (blocks.into_iter().flatten()).fold(words, |words, block| words.hull(block.words))
}
