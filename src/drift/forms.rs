//! Sentences that a site fills in anew on each page, such as "Examples of code with the X option".
//!
//! Two of those agree by chance, and not because one was copied from the other.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashSet;

use super::sentences::whole_sentences;
use super::tuning::{FORM_PHRASES, FORM_WORDINGS};
use crate::clones::{Corpus, File, PhraseHit};
use crate::text::{Block, Document, Role};

/// Whether `words` are in a form, or in code that one introduces. A whole passage is never a form.
pub fn is_form(file: &File, words: Range<usize>, corpus: &Corpus, seed_hits: usize) -> bool {
    let words: Vec<_> = sentences_for(&file.document, words).collect();
    if words.len() >= corpus.rules().min_words {
        return false;
    }
    let phrases = (words.len() + 1).saturating_sub(corpus.phrase_length());
    let (mut hits, _) = corpus.phrases(file, &words, seed_hits);
    let place = |hit: &PhraseHit| (Arc::as_ptr(hit.file), hit.there.wrapping_sub(hit.here));
    hits.sort_unstable_by_key(|hit| (place(hit), hit.here));
    let mut wordings = HashSet::default();
    for hits in hits.chunk_by(|a, b| place(a) == place(b)) {
        if hits.len() >= FORM_PHRASES.max(phrases / 3) {
            let PhraseHit { file, there, .. } = hits[0];
            let sentence = whole_sentences(&file.document, there..there + 1);
            wordings.insert(&file.document.symbols()[sentence]);
        }
    }
    wordings.len() > FORM_WORDINGS
}

/// The sentences around `words`. Code and short labels go with the last sentence before them.
fn sentences_for(document: &Document, words: Range<usize>) -> Range<usize> {
    let blocks = document.blocks();
    let so_far = &blocks[..blocks.partition_point(|it| it.words.indices().start <= words.start)];
    let is_prose = |it: &&Block| it.role == Role::Prose && it.words.len() > FORM_PHRASES;
    match so_far.iter().rfind(is_prose).map(|it| it.words.indices()) {
        Some(prose) if !prose.contains(&words.start) => {
            whole_sentences(document, prose.end - 1..prose.end)
        }
        _ => whole_sentences(document, words),
    }
}
