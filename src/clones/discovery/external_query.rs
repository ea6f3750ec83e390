//! Looks up the phrases of a file that is not in the corpus, such as an earlier version of one.

use std::sync::Arc;

use foldhash::HashMap;

use super::compared_text::salt;
use super::corpus::Corpus;
use super::index::gram_hashes;
use crate::clones::File;

/// A few words that occur both in the file that was asked about and in a file of the corpus.
#[derive(Clone, Copy)]
pub struct PhraseHit<'a> {
    /// The index of the first word in each.
    pub here: usize,
    pub there: usize,
    pub file: &'a Arc<File>,
}

impl Corpus {
    pub fn phrase_length(&self) -> usize {
        self.gram()
    }

    /// Where the runs of [`Self::phrase_length`] among `words` of `file` occur in the text that
    /// discovery reads. The commonest are left out beyond `limit` places, and then the flag is false.
    pub fn phrases(
        &self,
        file: &File,
        words: &[usize],
        limit: usize,
    ) -> (Vec<PhraseHit<'_>>, bool) {
        let symbols: Vec<_> = words
            .iter()
            .map(|&word| file.document.symbols()[word])
            .collect();
        let hashes: Vec<_> = gram_hashes(&symbols, self.gram(), salt(file)).collect();
        let mut lists = Vec::new();
        for layer in self.layers() {
            (layer.index).look_up(&hashes, |at, entries| lists.push((layer, at, entries)));
        }
        lists.sort_by_key(|(.., entries)| entries.len());
        let mut hits = Vec::new();
        for (layer, at, entries) in lists {
            if hits.len() + entries.len() > limit {
                return (hits, false);
            }
            for &entry in entries {
                let (number, offset) = layer.index.locate(entry);
                let text = &layer.index.texts()[number];
                if layer.is_current[number]
                    && text.symbols[offset..].starts_with(&symbols[at..at + self.gram()])
                    && text.file.scope == file.scope
                {
                    hits.push(PhraseHit {
                        here: words[at],
                        there: text.index(offset),
                        file: &text.file,
                    });
                }
            }
        }
        (hits, true)
    }

    /// Where those runs occur in the descriptions of pages. These are not indexed, so they are read through.
    pub fn phrases_in_descriptions(&self, file: &File, words: &[usize]) -> Vec<PhraseHit<'_>> {
        let symbols: Vec<_> = words
            .iter()
            .map(|&word| file.document.symbols()[word])
            .collect();
        let phrases = symbols.windows(self.gram()).zip(words).rev();
        let wanted: HashMap<_, _> = phrases.collect();
        let mut hits = Vec::new();
        for file in self.files_beside(file) {
            for description in file.document.descriptions() {
                let phrases = file.document.symbols()[description.indices()].windows(self.gram());
                hits.extend(
                    phrases
                        .zip(description.indices())
                        .filter_map(|(phrase, there)| {
                            let here = **wanted.get(phrase)?;
                            Some(PhraseHit { here, there, file })
                        }),
                );
            }
        }
        hits
    }

    /// The files that `file` is compared with, in no order.
    pub fn files_beside<'a>(&'a self, file: &File) -> impl Iterator<Item = &'a Arc<File>> {
        let texts = self.layers().iter().flat_map(|layer| {
            let all = layer.index.texts().iter().zip(layer.is_current.iter());
            all.filter_map(|(text, &is_current)| is_current.then_some(&text.file))
        });
        texts.filter(|other| other.scope == file.scope)
    }
}
