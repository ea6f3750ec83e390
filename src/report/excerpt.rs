//! Short views of a passage: how it opens, or its changes with a few words around each.

use std::collections::HashMap;
use std::ops::Range;

use crate::align;
use crate::clones::{Change, Place};
use crate::text::{Document, Format, WordRange};

const OPENING_WORDS: usize = 40;
const CONTEXT_WORDS: usize = 8;
const CHANGE_WORDS: usize = 16;
const FEWEST_ELIDED: usize = 3;
/// More than this between two words is no punctuation.
const GAP_CHARS: usize = 12;
const WORD_CHARS: usize = 80;

#[derive(Debug, PartialEq, Eq)]
pub enum Piece {
    Same(String),
    Removed(String),
    Added(String),
    /// The next change is far from the last.
    Break,
}

/// Some pieces of a diff, and the number of changes that they leave out.
#[derive(Debug)]
pub struct Excerpt {
    pub pieces: Vec<Piece>,
    pub omitted: usize,
}

pub fn opening(place: &Place) -> String {
    let (words, range) = (Words(&place.file.document), place.words.indices());
    let end = range.end.min(range.start + OPENING_WORDS);
    let ending = if end < range.end {
        " …"
    } else {
        words.stop_after(end - 1)
    };
    join(&words, range.start..end) + ending
}

/// The text of `to` around `changes`, of which the `limit` weightiest are shown.
pub fn word_diff(from: &Place, to: &Place, changes: &[Change], limit: usize) -> Excerpt {
    let mut shown: Vec<_> = changes.iter().collect();
    shown.sort_by_key(|change| change.kind);
    shown.truncate(limit);
    shown.sort_by_key(|change| (change.to_words, change.from_words));
    let sides = |change: &Change| (change.from_words.indices(), change.to_words.indices());
    let (old, new) = (Words(&from.file.document), Words(&to.file.document));
    Excerpt {
        omitted: changes.len() - shown.len(),
        pieces: pieces(&old, &new, to.words.indices(), shown.into_iter().map(sides)),
    }
}

/// The diff of two source texts that have the same words, to show their punctuation and markup.
pub fn source_diff(from: &Place, to: &Place, limit: usize) -> Excerpt {
    let [old, new] = [from, to].map(|place| Chunks(place.text().split_whitespace().collect()));
    let mut ids = HashMap::new();
    let [old_ids, new_ids] = [&old, &new].map(|chunks| {
        let id_of = |&chunk| {
            let next = ids.len() as align::Symbol;
            *ids.entry(chunk).or_insert(next)
        };
        chunks.0.iter().map(id_of).collect::<Vec<_>>()
    });
    let hunks = align::diff(&old_ids, &new_ids);
    Excerpt {
        omitted: hunks.len().saturating_sub(limit),
        pieces: pieces(
            &old,
            &new,
            0..new_ids.len(),
            hunks
                .into_iter()
                .take(limit)
                .map(|hunk| (hunk.old, hunk.new)),
        ),
    }
}

/// A text as items with something between them.
trait Items {
    fn item(&self, index: usize) -> &str;
    fn gap_before(&self, index: usize) -> String;
}

struct Words<'a>(&'a Document);

impl Words<'_> {
    fn bytes(&self, index: usize) -> Range<usize> {
        self.0.span(WordRange::new(index..index + 1)).bytes()
    }

    /// The mark that ends a sentence with this word, if there is one.
    fn stop_after(&self, index: usize) -> &str {
        let rest = &self.0.source()[self.bytes(index).end..];
        let stop = rest.chars().next().filter(|&c| ".:!?。".contains(c));
        &rest[..stop.map_or(0, char::len_utf8)]
    }
}

impl Items for Words<'_> {
    fn item(&self, index: usize) -> &str {
        self.0.word(index)
    }

    /// Roughly what a reader sees: the punctuation, without the markup.
    fn gap_before(&self, index: usize) -> String {
        let (document, blocks) = (self.0, self.0.blocks());
        if (blocks.binary_search_by_key(&index, |block| block.words.start as usize)).is_ok() {
            return format!("{} ¶ ", self.stop_after(index - 1));
        }
        let between = self.bytes(index - 1).end..self.bytes(index).start;
        let source = document.source().get(between).unwrap_or_default();
        let in_code = document.is_code(index - 1) && document.is_code(index);
        let gap = squeeze(&match document.format() {
            Format::Plain => source.to_owned(),
            Format::Html | Format::Xml => without_tags(source),
            _ if in_code && !source.contains('`') => source.to_owned(),
            _ => without_marks(source),
        });
        if gap.chars().count() > GAP_CHARS || gap.contains(char::is_alphanumeric) {
            let mark = gap
                .trim_end()
                .chars()
                .next_back()
                .filter(|&c| ".,;".contains(c));
            mark.into_iter().chain([' ']).collect()
        } else if gap.is_empty() && !source.is_empty() {
            " ".to_owned()
        } else {
            gap
        }
    }
}

/// Runs of characters between spaces.
struct Chunks<'a>(Vec<&'a str>);

impl Items for Chunks<'_> {
    fn item(&self, index: usize) -> &str {
        self.0[index]
    }

    fn gap_before(&self, _: usize) -> String {
        " ".to_owned()
    }
}

fn pieces(
    old: &dyn Items,
    new: &dyn Items,
    whole: Range<usize>,
    changes: impl Iterator<Item = (Range<usize>, Range<usize>)>,
) -> Vec<Piece> {
    let gap = |index| {
        let is_inside = whole.start < index && index < whole.end;
        if is_inside {
            new.gap_before(index)
        } else {
            String::new()
        }
    };
    let mut pieces = Vec::new();
    let mut at = whole.start;
    // What stands between the last change and the word at `at`.
    let mut lead = String::new();
    for (removed, added) in changes {
        let same = at..added.start.clamp(at, whole.end);
        let mut text = lead;
        if !pieces.is_empty() && same.len() > 2 * CONTEXT_WORDS + FEWEST_ELIDED {
            text += &elide(new, same.clone(), CONTEXT_WORDS, 0);
            pieces.extend([Piece::Same(std::mem::take(&mut text)), Piece::Break]);
        }
        let opens_line = matches!(pieces.last(), None | Some(Piece::Break));
        text += &elide(
            new,
            same.clone(),
            if opens_line { 0 } else { CONTEXT_WORDS },
            CONTEXT_WORDS,
        );
        if !same.is_empty() {
            text += &if same.end == whole.end {
                " ".to_owned()
            } else {
                gap(same.end)
            };
        }
        pieces.push(Piece::Same(text));
        if !removed.is_empty() {
            pieces.push(Piece::Removed(elide(
                old,
                removed,
                CHANGE_WORDS / 2,
                CHANGE_WORDS / 2,
            )));
        }
        at = same.end + added.len();
        lead = if !added.is_empty() {
            pieces.push(Piece::Added(elide(
                new,
                added,
                CHANGE_WORDS / 2,
                CHANGE_WORDS / 2,
            )));
            gap(at)
        } else if at < whole.end {
            " ".to_owned()
        } else {
            String::new()
        };
    }
    pieces.push(Piece::Same(
        lead + &elide(new, at..whole.end, CONTEXT_WORDS, 0),
    ));
    pieces
}

/// The `first` and `last` items of `range`, or all of them if that saves little.
fn elide(items: &dyn Items, range: Range<usize>, first: usize, last: usize) -> String {
    if range.len() <= first + last + FEWEST_ELIDED {
        return join(items, range);
    }
    let head = join(items, range.start..range.start + first);
    let tail = join(items, range.end - last..range.end);
    format!("{head} … {tail}").trim().to_owned()
}

fn join(items: &dyn Items, range: Range<usize>) -> String {
    let mut text = String::new();
    for index in range.clone() {
        if index > range.start {
            text += &items.gap_before(index);
        }
        let mut letters = items.item(index).chars();
        text.extend(letters.by_ref().take(WORD_CHARS));
        text.extend(letters.next().map(|_| '…'));
    }
    text
}

/// Puts one space for each run of white space, and three characters for each rule.
pub fn squeeze(gap: &str) -> String {
    let mut text = String::new();
    for c in gap.chars().map(|c| if c.is_whitespace() { ' ' } else { c }) {
        let most = if c == ' ' { 1 } else { 3 };
        if text.chars().rev().take_while(|&last| last == c).count() < most {
            text.push(c);
        }
    }
    text
}

pub fn without_tags(gap: &str) -> String {
    let mut parts = gap.split('<');
    let first = parts.next();
    let rest = parts.map(|part| part.split_once('>').map_or("", |(_, text)| text));
    htmlize::unescape(first.into_iter().chain(rest).collect::<String>()).into_owned()
}

fn without_marks(gap: &str) -> String {
    let lines = gap
        .split('\n')
        .enumerate()
        .map(|(number, line)| match number {
            0 => line,
            _ => line.trim_start_matches([' ', '>']),
        });
    let text = lines.collect::<Vec<_>>().join(" ");
    htmlize::unescape(text.replace(['`', '*', '_', '[', ']', '{', '}', '\\'], "")).into_owned()
}
