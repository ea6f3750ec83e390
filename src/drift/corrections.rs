//! Tells a correction of spelling, grammar, a link or a number from a change of content.

use std::ops::Range;

use super::edit::{Change, ChangeKind, Edit};
use super::hunks::distance;
use super::sentences::overlap;
use super::terms::{is_common, stem};
use super::tuning::SMALL_EDIT;
use crate::clones::is_number;
use crate::text::{Document, Symbol};

pub type Words<'a> = (&'a Document, Range<usize>);

impl Edit<'_> {
    /// Whether a change mends a link, a spelling or grammar, and so alters no fact.
    pub fn is_cosmetic(&self, change: &Change) -> bool {
        if change.is_literal() {
            // A link that got other words too leads to another thing.
            let mut worded = self.changes.iter().filter(|other| !other.is_literal());
            return worded.all(|it| overlap(&it.old, &change.old) == 0 || self.is_cosmetic(it));
        }
        self.size(change) <= SMALL_EDIT && say_the_same(self.sides(change))
    }

    /// Whether a change is cosmetic, and of more than grammar. Grammar is fitted to the text around it.
    pub fn mends_spelling_or_link(&self, change: &Change) -> bool {
        self.is_cosmetic(change) && (change.is_literal() || !differ_in_grammar(self.sides(change)))
    }

    /// Whether a change mends only the spelling or grammar of prose.
    pub fn is_slip(&self, change: &Change) -> bool {
        !change.is_literal() && self.is_cosmetic(change) && self.suits_any_work(change)
    }

    /// Whether a change puts one number in the place of another, with or without its unit.
    pub fn swaps_number(&self, change: &Change) -> bool {
        self.sides(change).into_iter().all(|(document, mut words)| {
            words.len() <= 2 && words.any(|word| is_number(&document.word(word).to_lowercase()))
        })
    }

    /// Whether a change leaves the statement what it was, but for a slip or a value.
    pub fn is_correction(&self, change: &Change) -> bool {
        self.is_cosmetic(change) || self.swaps_number(change)
    }

    /// Whether a change is a correction that is right whatever stands around it.
    pub fn stands_alone(&self, change: &Change) -> bool {
        self.mends_spelling_or_link(change) || self.swaps_number(change)
    }

    /// Whether a change is a correction, and not of code. Another spelling of code is another name.
    pub fn suits_any_work(&self, change: &Change) -> bool {
        let is_code = match change.kind {
            ChangeKind::Literal(old, _) => old.target.is_none(),
            _ => (self.sides(change).into_iter())
                .any(|(document, mut words)| words.any(|word| document.is_code(word))),
        };
        self.swaps_number(change) || self.is_cosmetic(change) && !is_code
    }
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
    let slips = distance(&a_letters, &b_letters);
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
