//! Sentences that a site fills in anew on each page, such as "Examples of code with the X option".
//!
//! Two of those agree by chance, and not because one was copied from the other.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashSet;

use super::sentences::whole_sentences;
use super::tuning::{FORM_PHRASES, FORM_WORDINGS};
use crate::clones::{Corpus, File, PhraseHit};
use crate::text::{Block, Document, NodeKind, Role};

/// Whether `words` are in a form, or in code that one introduces. A row can be a form at any length,
/// and a sentence only below that of a passage.
pub fn is_form(file: &File, words: Range<usize>, corpus: &Corpus, seed_hits: usize) -> bool {
    if is_datum(&file.document, &words) {
        return true;
    }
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

/// Whether `words` fill a cell, in a row that their page also has with something else there.
fn is_datum(document: &Document, words: &Range<usize>) -> bool {
    let (structure, symbols) = (document.structure(), document.symbols());
    let around = |kind| Some(structure.enclosing(words.start, kind)?.words.indices());
    let Some(row) =
        around(NodeKind::Row).filter(|_| around(NodeKind::Cell).as_ref() == Some(words))
    else {
        return false;
    };
    let (head, tail) = (
        &symbols[row.start..words.start],
        &symbols[words.end..row.end],
    );
    let rows = (structure.nodes().iter()).filter(|it| it.kind == NodeKind::Row);
    let mut values = rows.filter_map(|it| {
        symbols[it.words.indices()]
            .strip_prefix(head)?
            .strip_suffix(tail)
    });
    // Without a name in front, every row would be this one.
    !head.is_empty()
        && values.any(|value| value.len() == words.len() && *value != symbols[words.clone()])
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
