//! The sentences in which two copies differ, each quoted from its own file.

use std::borrow::Cow;

use super::comparison::Comparison;
use super::excerpt::{self, Piece, closing, leading};
use crate::clones::{Change, Likeness, Place, Reading};
use crate::drift::in_whole_sentences;
use crate::text::{Span, WordRange, is_unspaced};

/// Of a longer quote, only the words near the ends of a change are kept.
const LONGEST_QUOTE: usize = 50;
const CONTEXT_WORDS: usize = 12;

/// Runs of text, each with whether it differs. Empty where a side has no such sentence.
pub type Quote = Vec<(String, bool)>;

#[derive(Default, PartialEq, Eq)]
pub struct Quotes {
    /// Here and there, in the order of the text.
    pub pairs: Vec<[Quote; 2]>,
    /// The number of changes that no pair shows.
    pub omitted: usize,
}

/// Some changes, and the sentences that hold them here and there.
struct Spot<'a> {
    changes: Vec<&'a Change>,
    sentences: [Option<WordRange>; 2],
}

impl Comparison<'_> {
    /// The `limit` pairs with the weightiest changes of words, then the links and code that differ.
    pub fn quotes(&self, limit: usize) -> Quotes {
        let mut quotes = match self.likeness {
            Likeness::Edited => of_words([self.here, self.there], self.reading(), limit),
            Likeness::SameWords if self.changes.is_empty() => {
                of_source(self.here, self.there, limit)
            }
            Likeness::SameWords | Likeness::Identical => Quotes::default(),
        };
        quotes.pairs.extend(self.literals().iter().map(|change| {
            let label = (format!("{} ", change.kind.name()), false);
            [&change.from, &change.to].map(|text| vec![label.clone(), (text.clone(), true)])
        }));
        quotes
    }
}

fn of_words(places: [&Place; 2], reading: Reading, limit: usize) -> Quotes {
    // A match stops short of the words at its ends that differ.
    let places = places.map(in_whole_sentences);
    let changes = places[0].changes(&places[1], reading);
    let mut spots: Vec<Spot> = Vec::new();
    for change in &changes {
        let spot = Spot::new(&places, change);
        match spots.last_mut() {
            Some(last) if last.overlaps(&spot) => last.absorb(spot),
            _ => spots.push(spot),
        }
    }
    spots.sort_by_key(|spot| spot.changes.iter().map(|change| change.kind).min());
    let omitted = spots.iter().skip(limit).map(|it| it.changes.len()).sum();
    spots.truncate(limit);
    spots.sort_by_key(|spot| sides(spot.changes[0]));
    let pair = |spot: &Spot| {
        [0, 1].map(|side| {
            let changed: Vec<_> = spot.changes.iter().map(|it| sides(it)[side]).collect();
            let sentences = spot.sentences[side].map(|words| places[side].with_words(words));
            sentences.map_or_else(Vec::new, |it| quote(&it, &changed, reading))
        })
    };
    let pairs = spots.iter().map(pair).collect();
    Quotes { pairs, omitted }
}

/// For differences of punctuation, markup or letter case.
fn of_source(here: &Place, there: &Place, limit: usize) -> Quotes {
    let diff = match excerpt::look_the_same(here, there) {
        true => excerpt::text_diff(&with_markup(here), &with_markup(there), limit),
        false => excerpt::source_diff(here, there, limit),
    };
    let pair = |pieces: &[Piece]| {
        let [mut here, mut there] = [Quote::new(), Quote::new()];
        for piece in pieces {
            match piece {
                Piece::Same(text) => {
                    here.push((text.clone(), false));
                    there.push((text.clone(), false));
                }
                Piece::Removed(text) => here.push((text.clone(), true)),
                Piece::Added(text) => there.push((text.clone(), true)),
                Piece::Break => {}
            }
        }
        [here, there]
    };
    let runs = diff.pieces.split(|piece| *piece == Piece::Break);
    Quotes {
        pairs: runs.map(pair).collect(),
        omitted: diff.omitted,
    }
}

/// The source of `place`, with the markup that clings to its first and last words.
fn with_markup(place: &Place) -> Cow<'_, str> {
    let document = &place.file.document;
    let (source, bytes) = (document.source(), document.span(place.words).bytes());
    let is_clinging = |c: char| !c.is_whitespace() && !is_unspaced(c);
    let start = source[..bytes.start].trim_end_matches(is_clinging).len();
    let rest = source[bytes.end..].trim_start_matches(is_clinging).len();
    document.unquoted(Span::new(start..source.len() - rest))
}

impl<'a> Spot<'a> {
    fn new(places: &[Place; 2], change: &'a Change) -> Self {
        let words = sides(change);
        let is_edge = |side: usize, word: u32| {
            word == places[side].words.end
                || places[side].file.document.starts_sentence(word as usize)
        };
        let sentences = |side: usize| {
            let (own, other) = (words[side], words[1 - side]);
            // Words that only the other side has belong to the sentence that they open or go on with.
            let (opens, closes) = (is_edge(1 - side, other.start), is_edge(1 - side, other.end));
            let word = match own.is_empty() {
                false => own,
                true if opens && closes => return None,
                true => {
                    let (all, at) = (places[side].words, own.start + u32::from(opens));
                    let end = at.clamp(all.start + 1, all.end);
                    WordRange {
                        start: end - 1,
                        end,
                    }
                }
            };
            Some(in_whole_sentences(&places[side].with_words(word)).words)
        };
        Self {
            changes: vec![change],
            sentences: [0, 1].map(sentences),
        }
    }

    fn overlaps(&self, other: &Self) -> bool {
        let pairs = self.sentences.iter().zip(other.sentences);
        pairs
            .flat_map(|(a, b)| a.zip(b))
            .any(|(a, b)| a.overlaps(b))
    }

    fn absorb(&mut self, other: Self) {
        self.changes.extend(other.changes);
        for (own, other) in self.sentences.iter_mut().zip(other.sentences) {
            *own = own.iter().copied().chain(other).reduce(WordRange::hull);
        }
    }
}

fn sides(change: &Change) -> [WordRange; 2] {
    [change.from_words, change.to_words]
}

fn quote(sentences: &Place, changed: &[WordRange], reading: Reading) -> Quote {
    let document = &sentences.file.document;
    let rendered = document.rendered();
    let mut words = sentences.indices(reading);
    if words.len() > LONGEST_QUOTE {
        let ends = || changed.iter().flat_map(|it| [it.start, it.end]);
        words.retain(|&word| ends().any(|end| word.abs_diff(end as usize) <= CONTEXT_WORDS));
    }
    let mut quote = Quote::new();
    let mut push = |text: &str, differs: bool| match quote.last_mut() {
        Some((last, is_same_kind)) if *is_same_kind == differs => last.push_str(text),
        _ => quote.push((text.to_owned(), differs)),
    };
    let is_changed = |word: usize| changed.iter().any(|it| it.indices().contains(&word));
    let mut next = sentences.words.start as usize;
    for (number, &word) in words.iter().enumerate() {
        let gap = rendered.between(word);
        match (number, word == next) {
            (0, true) => push(leading(gap), false),
            (0, false) => push("… ", false),
            (_, true) => push(gap, is_changed(word - 1) && is_changed(word)),
            (_, false) => push(&format!("{} … ", closing(rendered.between(next))), false),
        }
        push(document.word(word), is_changed(word));
        next = word + 1;
    }
    push(closing(rendered.between(next)), false);
    if next < sentences.words.end as usize {
        push(" …", false);
    }
    quote
}
