//! Words as signs of what a text is about.

use std::iter::once;
use std::ops::Range;
use std::sync::LazyLock;

use foldhash::HashSet;

use super::sections::headings_above;
use crate::clones::File;
use crate::text::{self, Document};

/// Words in lower case and without their endings, without those that are too common to name anything.
pub type Terms = HashSet<String>;

/// The terms of a file's path, and of the headings above a word in it.
pub fn subject(file: &File, word: usize) -> Terms {
    let path = file.path.with_extension("");
    let headings = headings_above(&file.document, word).into_iter();
    let headings = headings.flat_map(|heading| terms(&file.document, heading));
    terms_of(&path.to_string_lossy()).chain(headings).collect()
}

pub fn terms(document: &Document, words: Range<usize>) -> impl Iterator<Item = String> {
    words.flat_map(|word| terms_of(document.word(word)))
}

/// A name in camel case gives its parts too.
pub fn terms_of(text: &str) -> impl Iterator<Item = String> {
    let words = text.split(|c: char| !c.is_alphanumeric());
    words
        .flat_map(|word| once(word).chain(humps(word)))
        .filter_map(|word| {
            let mut term = String::new();
            text::normalise(word, &mut term);
            let names_something = (term.len() > 1 || !term.is_ascii()) && !is_common(&term);
            names_something.then(|| stem(&term).to_owned())
        })
}

/// What "save", "saves", "saved" and "saving" have in common.
pub fn stem(word: &str) -> &str {
    ["s", "ing", "ed", "e"].iter().fold(word, |word, ending| {
        let stem = word.strip_suffix(ending);
        stem.filter(|stem| stem.len() > 2).unwrap_or(word)
    })
}

fn humps(word: &str) -> impl Iterator<Item = &str> {
    let is_joined = |a: &u8, b: &u8| !(a.is_ascii_lowercase() && b.is_ascii_uppercase());
    let parts = word.as_bytes().chunk_by(is_joined);
    parts
        .filter_map(|part| str::from_utf8(part).ok())
        .filter(|part| part.len() < word.len())
}

/// True for the small words of English grammar, in lower case. Negations are not among them.
pub fn is_common(word: &str) -> bool {
    const COMMON: &str = "a also an and are as at be been by can do does for from has have how i if in \
                          into is it it's its my of on or so than that the their then these this those \
                          to use used using was were what when which why will with you your";
    static WORDS: LazyLock<HashSet<&str>> = LazyLock::new(|| COMMON.split(' ').collect());
    WORDS.contains(word)
}

/// Whether a word is code, has a digit, or has a capital that does not open a sentence.
pub fn is_fact(document: &Document, word: usize) -> bool {
    let text = document.word(word);
    let is_name = !document.starts_sentence(word)
        && text.contains(char::is_uppercase)
        && !is_common(&text.to_lowercase());
    document.is_code(word) || text.contains(char::is_numeric) || is_name
}

/// Whether a word can tell what a text is about. Numbers, negations and grammar cannot.
pub fn is_topical(word: &str) -> bool {
    let word = word.to_lowercase();
    let is_negation = word == "not" || word == "no" || word.ends_with("n't");
    !is_common(&word) && !is_negation && !word.starts_with(|c: char| c.is_ascii_digit())
}
