//! Finds the sentences that a page passes to a component, shortcode or include, which shows them.

use std::ops::Range;

use super::scan::{byte_at, follows_word, run_back};
use crate::text::words::is_unspaced;

/// The insides of the quoted strings in `tag` that read as sentences.
pub fn find(source: &str, tag: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let (source, mut at) = (&source[..tag.end], tag.start);
    let strings = std::iter::from_fn(move || {
        loop {
            let open = at + memchr::memchr2(b'"', b'\'', &source.as_bytes()[at..])?;
            at = open + 1;
            if follows_word(source, open) {
                continue;
            }
            let mut quotes = memchr::memchr_iter(byte_at(source, open), &source.as_bytes()[at..]);
            let len = quotes.find(|len| byte_at(source, open + len) != b'\\')?;
            at += len + 1;
            return Some(open + 1..at - 1);
        }
    });
    strings.filter(move |inside| {
        is_sentence(&source[inside.clone()]) && is_shown(name_before(source, inside.start - 1))
    })
}

/// True for enough words, few of which have the signs of code, to be more than a setting or a label.
fn is_sentence(text: &str) -> bool {
    const MIN_WORDS: usize = 5;
    if text.len() < 4 * MIN_WORDS {
        return false;
    }
    let is_plain = |word: &&str| {
        let word = word.trim_matches(|c: char| !c.is_alphanumeric() && c != '-');
        !word.is_empty() && word.chars().all(|c| c.is_alphabetic() || "'’".contains(c))
    };
    let plain = text.split_whitespace().filter(is_plain).count();
    let unspaced = text.chars().filter(|&c| is_unspaced(c)).count();
    (plain >= MIN_WORDS && 3 * plain >= 2 * text.split_whitespace().count())
        || unspaced >= 2 * MIN_WORDS
}

/// The name of the attribute or key whose value opens at `quote`.
fn name_before(source: &str, quote: usize) -> &str {
    let before = source[..quote].trim_end_matches([' ', '=', ':', '{']);
    &before[before.len() - run_back(before.as_bytes(), |byte| byte.is_ascii_alphabetic())..]
}

fn is_shown(name: &str) -> bool {
    const HIDDEN: [&str; 15] = [
        "alt",
        "alttext",
        "class",
        "classname",
        "style",
        "src",
        "href",
        "file",
        "keywords",
        "code",
        "command",
        "cmd",
        "query",
        "sql",
        "allow",
    ];
    !HIDDEN
        .iter()
        .any(|hidden| name.eq_ignore_ascii_case(hidden))
}
