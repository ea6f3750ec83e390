//! Tells a correction of spelling, grammar, a link or a number from a change of content.

use std::ops::Range;

use super::edit::{Change, Edit};
use super::hunks::distance;
use super::new_links::is_plain;
use super::sentences::overlap;
use super::terms::{is_common, stem};
use super::tuning::SMALL_EDIT;
use crate::clones::is_number;
use crate::text::{Document, Symbol};

pub type Words<'a> = (&'a Document, Range<usize>);

/// What a change does to a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nature {
    Spelling,
    /// Small words and endings.
    Grammar,
    /// The target of a link that keeps its words.
    Link,
    /// Words that stay become a link.
    NewLink,
    /// Another spelling of code, which may be a slip or another name.
    Code,
    /// One number in the place of another, with or without its unit.
    Number,
    Content,
}

impl Edit<'_> {
    pub fn nature(&self, change: &Change) -> Nature {
        let sides = self.sides(change);
        if let Some([old, _]) = change.literal() {
            // A link that got other words too leads to another thing.
            let mut worded = self.changes.iter().filter(|other| !other.is_literal());
            if worded.any(|it| overlap(&it.old, &change.old) > 0 && !self.is_cosmetic(it)) {
                Nature::Content
            } else if is_plain(old) {
                Nature::NewLink
            } else if old.target.is_some() {
                Nature::Link
            } else {
                Nature::Code
            }
        } else if self.size(change) > SMALL_EDIT {
            Nature::Content
        } else if !say_the_same(sides.clone()) {
            match sides.into_iter().all(is_quantity) {
                true => Nature::Number,
                false => Nature::Content,
            }
        } else if sides.clone().into_iter().any(has_code) {
            Nature::Code
        } else if differ_in_grammar(sides) {
            Nature::Grammar
        } else {
            Nature::Spelling
        }
    }

    /// Whether a change alters no fact.
    pub fn is_cosmetic(&self, change: &Change) -> bool {
        !matches!(self.nature(change), Nature::Number | Nature::Content)
    }
}

fn is_quantity((document, mut words): Words) -> bool {
    words.len() <= 2 && words.any(|word| is_number(&document.word(word).to_lowercase()))
}

fn has_code((document, mut words): Words) -> bool {
    words.any(|word| document.is_code(word))
}

/// Whether two runs of words differ only in a spelling, or in the small words of grammar.
pub fn say_the_same(runs: [Words; 2]) -> bool {
    let [a, b] = runs.map(|words| telling(words).collect::<String>());
    a == b || is_respelling(&a, &b)
}

/// Whether two runs of words differ only in endings, and in the small words of grammar.
pub fn differ_in_grammar(runs: [Words; 2]) -> bool {
    let [a, b] = runs.map(|words| telling(words).map(|word| stem(&word).to_owned()));
    a.eq(b)
}

/// In lower case, and without the small words of grammar.
fn telling((document, words): Words) -> impl Iterator<Item = String> {
    (words.map(|word| document.word(word).to_lowercase())).filter(|word| !is_common(word))
}

/// Whether two words are one with a slip of the pen. Numbers and opposites never are.
pub fn is_respelling(a: &str, b: &str) -> bool {
    let [a_letters, b_letters] =
        [a, b].map(|word| word.chars().map(Symbol::from).collect::<Vec<_>>());
    let slips = match are_transposed(&a_letters, &b_letters) {
        true => 1,
        false => distance(&a_letters, &b_letters),
    };
    let digits = |word: &'_ str| {
        word.chars()
            .filter(char::is_ascii_digit)
            .collect::<String>()
    };
    slips <= 2
        && 3 * slips <= a_letters.len().max(b_letters.len())
        && digits(a) == digits(b)
        && !may_be_opposites(a, b)
}

/// Whether two neighbouring letters changed places, which is one slip.
fn are_transposed(a: &[Symbol], b: &[Symbol]) -> bool {
    let at = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    match (&a[at..], &b[at..]) {
        ([x, y, ours @ ..], [v, w, theirs @ ..]) => (x, y, ours) == (w, v, theirs),
        _ => false,
    }
}

/// Opposites differ at their start, as "valid" and "invalid", "get" and "set" or "maximum" and "minimum" do.
fn may_be_opposites(a: &str, b: &str) -> bool {
    let prefix = a.strip_suffix(b).or(b.strip_suffix(a));
    let differing: Vec<_> = (a.chars().zip(b.chars()).enumerate())
        .filter(|(_, (a, b))| a != b)
        .collect();
    let has_other_start = match differing[..] {
        [(at, _)] => at == 0,
        [(_, first), (at, (a, b))] => at <= 2 && first != (b, a),
        _ => false,
    };
    prefix.is_some_and(|it| ["de", "il", "im", "in", "ir", "un"].contains(&it))
        || a.len() == b.len() && has_other_start
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_is_no_other_word() {
        for (a, b) in [
            ("seperate", "separate"),
            ("rqeuest", "request"),
            ("vment", "vmnet"),
            ("sytax", "syntax"),
            ("ontainer", "container"),
        ] {
            assert!(is_respelling(a, b), "{a}");
        }
        for (a, b) in [
            ("get", "set"),
            ("maximum", "minimum"),
            ("include", "exclude"),
            ("import", "export"),
            ("valid", "invalid"),
            ("sha256", "sha512"),
        ] {
            assert!(!is_respelling(a, b), "{a}");
        }
    }
}
