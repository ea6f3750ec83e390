//! The repeated text of a project, cut into sentences.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use crate::analysis::finding::Finding;
use crate::clones::{Place, Rules};
use crate::text;

/// The sentences, or parts of them, that lie inside copies. Those of a file are in order.
pub struct Sentences<'a>(HashMap<&'a Path, Vec<Sentence>>);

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
        let mut files: HashMap<_, Vec<Sentence>> = HashMap::new();
        let mut word = String::new();
        for place in places {
            let (document, sentences) = (
                &place.file.document,
                files.entry(&*place.file.path).or_default(),
            );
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

    /// How often each text occurs.
    pub fn count(&self) -> BTreeMap<String, u32> {
        let mut counts = BTreeMap::new();
        for sentence in self.0.values().flatten() {
            *counts.entry(sentence.text.clone()).or_default() += 1;
        }
        counts
    }

    /// Each word of `place`, as its sentence and its number in that sentence.
    pub fn words_in(&self, place: &Place) -> impl Iterator<Item = (&Sentence, usize)> {
        let words = place.words.indices();
        let sentences = self.0.get(&*place.file.path).map_or(&[][..], Vec::as_slice);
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
    fn end(&self) -> usize {
        self.first + self.words
    }
}
