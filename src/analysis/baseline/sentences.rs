//! The repeated text of a project, cut into sentences.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use crate::analysis::finding::Finding;
use crate::clones::{Place, Rules};
use crate::text::{self, Document};

/// The sentences, or parts of them, that lie inside copies. Those of a file are in order.
pub struct Sentences<'a>(HashMap<&'a Path, (&'a Document, Vec<Sentence>)>);

pub struct Sentence {
    /// The index of the first word.
    pub first: usize,
    words: usize,
    /// The normalised words, with a space between each two and none inside them.
    pub text: String,
}

impl<'a> Sentences<'a> {
    pub fn of(groups: &'a [Finding], rules: &Rules) -> Self {
        let mut places: Vec<_> = groups
            .iter()
            .flat_map(Finding::copies)
            .map(|copy| &copy.place)
            .collect();
        places.sort_by_key(|place| place.words);
        let mut files: HashMap<_, (_, Vec<Sentence>)> = HashMap::new();
        let mut word = String::new();
        for place in places {
            let document = &place.file.document;
            let (_, sentences) = (files.entry(&*place.file.path)).or_insert((document, Vec::new()));
            let done = sentences.last().map_or(0, Sentence::end);
            for index in place
                .indices(rules.reading())
                .into_iter()
                .filter(|&index| index >= done)
            {
                word.clear();
                text::normalise(document.word(index), &mut word);
                word.retain(|c| c != ' ');
                match sentences.last_mut() {
                    Some(last) if last.end() == index && !document.starts_sentence(index) => {
                        last.text.extend([" ", &word]);
                        last.words += 1;
                    }
                    _ => sentences.push(Sentence {
                        first: index,
                        words: 1,
                        text: word.clone(),
                    }),
                }
            }
        }
        Self(files)
    }

    pub fn all(&self) -> impl Iterator<Item = (&Document, &Sentence)> {
        (self.0.values()).flat_map(|(document, all)| all.iter().map(|it| (*document, it)))
    }

    /// How often each text occurs.
    pub fn count(&self) -> BTreeMap<String, u32> {
        let mut counts = BTreeMap::new();
        for (_, sentence) in self.all() {
            *counts.entry(sentence.text.clone()).or_default() += 1;
        }
        counts
    }

    /// Each word of `place`, as its sentence and its number in that sentence.
    pub fn words_in(&self, place: &Place) -> impl Iterator<Item = (&Sentence, usize)> {
        let words = place.words.indices();
        let sentences = self
            .0
            .get(&*place.file.path)
            .map_or(&[][..], |(_, all)| all);
        let first = sentences.partition_point(|sentence| sentence.end() <= words.start);
        let (start, end) = (words.start, words.end);
        (sentences[first..]
            .iter()
            .take_while(move |sentence| sentence.first < end))
        .flat_map(move |sentence| {
            let inside = start.max(sentence.first)..end.min(sentence.end());
            inside.map(move |index| (sentence, index - sentence.first))
        })
    }
}

impl Sentence {
    pub fn is_whole(&self, document: &Document) -> bool {
        let is_edge = |word| word == document.symbols().len() || document.starts_sentence(word);
        is_edge(self.first) && is_edge(self.end())
    }

    fn end(&self) -> usize {
        self.first + self.words
    }
}
