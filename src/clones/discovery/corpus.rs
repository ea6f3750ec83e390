//! The files that discovery works on, kept indexed as they change.
//!
//! Indexes are immutable and stacked in layers. A change hides the old text and adds a small layer, so
//! typing never touches the large index. Layers of like size are merged, which keeps them few.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::compared_text::{Boilerplate, ComparedText};
use super::index::{Entry, GramHash, SeedIndex, gram_hashes};
use super::location::{Hit, TextId};
use super::tuning::LAYER_RATIO;
use super::{Rules, seeds};
use crate::align::Symbol;
use crate::clones::{File, Occurrence, budget};

/// Files and their seed index. A clone is a cheap, immutable snapshot.
#[derive(Clone)]
pub struct Corpus {
    rules: Arc<Rules>,
    boilerplate: Arc<Boilerplate>,
    gram: usize,
    /// The oldest first.
    layers: Vec<Layer>,
}

/// An index, and which of its texts still count.
#[derive(Clone)]
pub(super) struct Layer {
    pub index: Arc<SeedIndex>,
    /// False for each text that was changed or removed since.
    pub is_current: Arc<Vec<bool>>,
    /// The words of the current texts, plus one for each, so that empty files count too.
    weight: usize,
}

impl Corpus {
    pub fn new(files: Vec<Arc<File>>, rules: Rules) -> Self {
        let mut corpus = Self {
            boilerplate: Arc::new(Boilerplate::new(&rules)),
            gram: seeds::gram_length(rules.similarity, rules.min_words),
            rules: Arc::new(rules),
            layers: Vec::new(),
        };
        corpus.update(files, &[]);
        corpus
    }

    /// Adds or replaces `changed` and drops `removed`, at a cost in step with their size. Of several
    /// files with one path, the last counts.
    pub fn update(&mut self, mut changed: Vec<Arc<File>>, removed: &[PathBuf]) {
        for path in removed.iter().chain(changed.iter().map(|file| &file.path)) {
            if let Some(TextId { layer, number }) = self.id_of(path) {
                self.layers[layer as usize].hide(number as usize);
            }
        }
        self.layers.retain(|layer| layer.weight > 0);
        // Merge before adding the new layer, as the next keystroke is likely to replace it.
        while let [.., lower, upper] = &self.layers[..]
            && lower.weight <= LAYER_RATIO * upper.weight
        {
            let texts = lower
                .texts()
                .chain(upper.texts())
                .map(|(_, text)| text.clone())
                .collect();
            self.layers.truncate(self.layers.len() - 2);
            self.layers.push(Layer::new(texts, self.gram));
        }
        changed.reverse();
        changed.sort_by(|a, b| a.sort_key().cmp(b.sort_key()));
        changed.dedup_by(|a, b| a.sort_key() == b.sort_key());
        if !changed.is_empty() {
            let texts = changed
                .into_par_iter()
                .map(|file| Arc::new(self.read(file)))
                .collect();
            self.layers.push(Layer::new(texts, self.gram));
        }
    }

    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// All files, by path.
    #[cfg(test)]
    pub fn files(&self) -> Vec<Arc<File>> {
        self.ids()
            .into_iter()
            .map(|id| self.text(id).file.clone())
            .collect()
    }

    /// Whether the `ignore` setting silences the word at this index.
    pub fn is_boilerplate(&self, file: &File, word: usize) -> bool {
        self.boilerplate.holds(&file.document, word)
    }

    /// The words in a gram, which is what the index looks up.
    pub(super) fn gram(&self) -> usize {
        self.gram
    }

    pub(super) fn layers(&self) -> &[Layer] {
        &self.layers
    }

    pub(super) fn text(&self, id: TextId) -> &ComparedText {
        &self.layers[id.layer as usize].index.texts()[id.number as usize]
    }

    /// The current texts, by path.
    pub(super) fn ids(&self) -> Vec<TextId> {
        let mut ids = Vec::new();
        for (layer, texts) in (0..).zip(&self.layers) {
            ids.extend(texts.texts().map(|(number, _)| TextId { layer, number }));
        }
        if self.layers.len() > 1 {
            ids.sort_by_key(|&id| self.text(id).file.sort_key());
        }
        ids
    }

    pub(super) fn hashes<'a>(
        &self,
        text: &'a ComparedText,
        offsets: Range<usize>,
    ) -> impl Iterator<Item = GramHash> + use<'a> {
        let symbols: &[Symbol] = &text.symbols[offsets];
        gram_hashes(symbols, self.gram, text.salt)
    }

    /// `hit` as a copy of a pattern of `length` words.
    pub(super) fn occurrence(&self, hit: &Hit, length: usize) -> Occurrence {
        Occurrence {
            place: self.text(hit.text).place(hit.offsets()),
            edits: hit.edits as usize,
            similarity: budget::similarity(length, hit.edits as usize),
        }
    }

    pub(super) fn read(&self, file: Arc<File>) -> ComparedText {
        ComparedText::new(file, &self.rules, &self.boilerplate)
    }

    pub(super) fn id_of(&self, path: &Path) -> Option<TextId> {
        (0..).zip(&self.layers).find_map(|(layer, texts)| {
            let number = texts.find(path)? as u32;
            Some(TextId { layer, number })
        })
    }
}

impl Layer {
    fn new(texts: Vec<Arc<ComparedText>>, gram: usize) -> Self {
        let is_current = Arc::new(vec![true; texts.len()]);
        let index = Arc::new(SeedIndex::new(texts, gram));
        let weight = index.words() + index.texts().len();
        Self {
            index,
            is_current,
            weight,
        }
    }

    /// An upper bound on how many of `entries` are in current texts. A short list is counted exactly.
    /// Otherwise every gram of an edited file would seem to have a copy, in the file's own old version.
    #[inline]
    pub fn count(&self, entries: &[Entry]) -> u32 {
        let is_current = |&&entry: &&Entry| self.is_current[self.index.locate(entry).0];
        let count = if entries.len() <= 2 {
            entries.iter().filter(is_current).count()
        } else {
            entries.len()
        };
        count as u32
    }

    /// The number of the current text with this path.
    fn find(&self, path: &Path) -> Option<usize> {
        let texts = self.index.texts();
        let found = texts.binary_search_by(|text| text.file.sort_key().cmp(path.as_os_str()));
        found.ok().filter(|&number| self.is_current[number])
    }

    fn hide(&mut self, number: usize) {
        Arc::make_mut(&mut self.is_current)[number] = false;
        self.weight -= self.index.texts()[number].len() + 1;
    }

    fn texts(&self) -> impl Iterator<Item = (u32, &Arc<ComparedText>)> {
        (0..)
            .zip(self.index.texts())
            .filter(|&(number, _)| self.is_current[number as usize])
    }
}
