//! Sentences that a site fills in anew on each page, such as "Examples of code with the X option".
//!
//! Two of those agree by chance, and not because one was copied from the other.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashSet;

use crate::clones::{Corpus, File, PhraseHit};
use crate::drift::sentences::whole_sentences;
use crate::drift::tuning::MOST_SEED_HITS;
use crate::text::{Block, Document, Role, Span};

/// A sentence that occurs in more wordings than this is a form. Equal copies count as one wording.
const MOST_WORDINGS: usize = 30;
/// Another wording has this many of the sentence's phrases in step, and at least a third of them.
const FEWEST_PHRASES: usize = 4;

/// Whether `span` is in a form, or in code that one introduces.
pub fn is_form(file: &File, span: Span, corpus: &Corpus) -> bool {
    let words: Vec<_> = sentences_for(&file.document, span).collect();
    let phrases = (words.len() + 1).saturating_sub(corpus.phrase_length());
    let (mut hits, _) = corpus.phrases(file, &words, MOST_SEED_HITS);
    let place = |hit: &PhraseHit| (Arc::as_ptr(hit.file), hit.there.wrapping_sub(hit.here));
    hits.sort_unstable_by_key(|hit| (place(hit), hit.here));
    let mut wordings = HashSet::default();
    for hits in hits.chunk_by(|a, b| place(a) == place(b)) {
        if hits.len() >= FEWEST_PHRASES.max(phrases / 3) {
            let PhraseHit { file, there, .. } = hits[0];
            let sentence = whole_sentences(&file.document, there..there + 1);
            wordings.insert(&file.document.symbols()[sentence]);
        }
    }
    wordings.len() > MOST_WORDINGS
}

/// The sentences around `span`. Code and short labels go with the last sentence before them.
fn sentences_for(document: &Document, span: Span) -> Range<usize> {
    let (words, blocks) = (document.words_in(span), document.blocks());
    let so_far = &blocks[..blocks.partition_point(|it| it.words.start <= words.start)];
    let is_prose = |it: &&Block| it.role == Role::Prose && it.words.len() > FEWEST_PHRASES;
    match so_far.iter().rfind(is_prose).map(|it| it.words.indices()) {
        Some(prose) if !prose.contains(&words.indices().start) => {
            whole_sentences(document, prose.end - 1..prose.end)
        }
        _ => whole_sentences(document, words.indices()),
    }
}
