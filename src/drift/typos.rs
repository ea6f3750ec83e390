//! Tells an edit that makes a typo from one that mends it.

use super::corrections::{Words, is_respelling};
use super::tuning::USUAL_WORD;
use crate::clones::{Corpus, File};

/// Whether `new` is one word that misspells `old`, a usual one, as no other place beside `file` does.
/// Another ending is grammar, and no typo. Doubled words, or a lost space after a full stop, always are one.
pub fn is_typo_of(new: Words, old: Words, file: &File, corpus: &Corpus) -> bool {
    if joins_sentences(&new, &old) || doubles_words(&new, &old) {
        return true;
    }
    let sides = [new, old];
    if sides.iter().any(|(_, words)| words.len() != 1) {
        return false;
    }
    let [new, old] =
        (sides.each_ref()).map(|(document, it)| document.word(it.start).to_lowercase());
    if !is_respelling(&old, &new) || old.chars().last() != new.chars().last() {
        return false;
    }
    let [new, old] = sides.map(|(document, it)| document.symbols()[it.start]);
    let occurs = |symbol, times: usize| {
        let words = (corpus.files_beside(file)).flat_map(|file| file.document.symbols());
        words.filter(|&&it| it == symbol).nth(times - 1).is_some()
    };
    !occurs(new, 2) && occurs(old, USUAL_WORD)
}

fn joins_sentences((after, new): &Words, (before, old): &Words) -> bool {
    (new.len(), old.len()) == (1, 2)
        && before.starts_sentence(old.start + 1)
        && after
            .word(new.start)
            .split('.')
            .eq(old.clone().map(|it| before.word(it)))
}

fn doubles_words((after, new): &Words, (_, old): &Words) -> bool {
    let (before, rest) = after.symbols().split_at(new.start);
    let (added, rest) = rest.split_at(new.len());
    old.is_empty() && !added.is_empty() && (before.ends_with(added) || rest.starts_with(added))
}
