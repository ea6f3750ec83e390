//! Fixtures and naive oracles for the tests of this module.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::{File, Occurrence, Place};
use crate::align::Symbol;
use crate::text::{Document, Format, WordRange};

pub fn file(path: &str, source: &str) -> Arc<File> {
    let format = Format::of_path(Path::new(path)).expect("a documentation file");
    Arc::new(File {
        path: path.into(),
        scope: None,
        is_record: None,
        document: Document::read(source.to_owned(), format),
    })
}

pub fn whole(file: &Arc<File>) -> Place {
    let words = WordRange::new(0..file.document.symbols().len());
    Place {
        file: file.clone(),
        words,
    }
}

/// What identifies each copy, for comparing lists of them.
pub fn outline(copies: &[Occurrence]) -> Vec<(usize, String, Range<usize>)> {
    let line = |copy: &Occurrence| {
        let path = copy.place.file.path.display().to_string();
        (copy.edits, path, copy.place.words.indices())
    };
    copies.iter().map(line).collect()
}

/// The Levenshtein distance from `pattern` to each prefix of `text`, the empty one first. With
/// `free_start`, to the nearest suffix of each prefix.
pub fn distances(pattern: &[Symbol], text: &[Symbol], free_start: bool) -> Vec<usize> {
    let mut row: Vec<usize> = (0..=text.len())
        .map(|j| if free_start { 0 } else { j })
        .collect();
    for (i, wanted) in pattern.iter().enumerate() {
        let mut corner = std::mem::replace(&mut row[0], i + 1);
        for (j, found) in text.iter().enumerate() {
            let best = (corner + usize::from(wanted != found))
                .min(row[j] + 1)
                .min(row[j + 1] + 1);
            corner = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row
}

/// CutMax as it is defined, on `text[within]`: the edits and range of each match.
pub fn naive_cut_max(
    pattern: &[Symbol],
    text: &[Symbol],
    within: Range<usize>,
    max_edits: usize,
) -> Vec<(usize, Range<usize>)> {
    let fragments = within.clone().flat_map(|start| {
        let row = distances(pattern, &text[start..within.end], false);
        (1..row.len()).map(move |length| (row[length], length, start))
    });
    let Some((edits, length, start)) = fragments.min().filter(|best| best.0 <= max_edits) else {
        return Vec::new();
    };
    let mut matches = naive_cut_max(pattern, text, within.start..start, max_edits);
    matches.push((edits, start..start + length));
    matches.extend(naive_cut_max(
        pattern,
        text,
        start + length..within.end,
        max_edits,
    ));
    matches
}

/// Writes Markdown from a small vocabulary, with many edited copies of what it wrote before.
pub struct Scribe {
    pub rng: fastrand::Rng,
    vocabulary: usize,
    paragraphs: Vec<Vec<String>>,
}

impl Scribe {
    pub fn new(seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let vocabulary = [3, 12, 400][rng.usize(..3)];
        Self {
            rng,
            vocabulary,
            paragraphs: Vec::new(),
        }
    }

    pub fn page(&mut self, paragraphs: usize) -> String {
        let mut page = String::new();
        let mut model = self.rng.usize(..=self.paragraphs.len());
        for _ in 0..paragraphs {
            if self.rng.usize(..3) == 0 {
                model = self.rng.usize(..=2 * self.paragraphs.len());
            }
            let words = match self.paragraphs.get(model) {
                Some(words) => self.edited(words.clone()),
                None => (0..self.rng.usize(2..30)).map(|_| self.word()).collect(),
            };
            model += 1;
            let text = words.join(" ");
            self.paragraphs.push(words);
            page += &match self.rng.usize(..16) {
                0 => format!("```\n{text}\n```\n\n"),
                1 => format!("<!-- twicetold:ignore-next -->\n{text}\n\n"),
                2 => format!("## {text}\n\n"),
                _ => format!("{text}\n\n"),
            };
        }
        page
    }

    pub fn word(&mut self) -> String {
        let stop = if self.rng.usize(..7) == 0 { "." } else { "" };
        format!("Word{}{stop}", self.rng.usize(..self.vocabulary))
    }

    fn edited(&mut self, mut words: Vec<String>) -> Vec<String> {
        let most = words.len() * self.rng.usize(..4) / 8;
        for _ in 0..self.rng.usize(..=most) {
            let at = self.rng.usize(..words.len());
            match self.rng.usize(..3) {
                0 => words[at] = self.word(),
                1 => words.insert(at, self.word()),
                _ => drop(words.remove(at)),
            }
        }
        words
    }
}
