//! How two copies differ: the word diff, and what kind of change each part of it is.

use super::{Place, Reading};
use crate::align::{self, Symbol};
use crate::text::{self, Document, WordRange};

/// Words that differ between two copies. One side may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    pub from: String,
    pub to: String,
    pub from_words: WordRange,
    pub to_words: WordRange,
    pub kind: ChangeKind,
}

/// The kinds are ordered by how likely they are to change a fact, the likeliest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ChangeKind {
    Number,
    Negation,
    Code,
    Wording,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// The same source text, but for spacing and wrapping.
    Identical,
    /// The same words, with other punctuation, markup, letter case or code blocks.
    SameWords,
    Edited,
}

impl ChangeKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Number => "number",
            Self::Negation => "negation",
            Self::Code => "code",
            Self::Wording => "wording",
        }
    }
}

impl Place {
    /// The word diff that turns this place into `other`.
    pub fn changes(&self, other: &Place, reading: Reading) -> Vec<Change> {
        let (old, new) = (Words::of(self, reading), Words::of(other, reading));
        let change = |hunk: align::Hunk| {
            let (from, to) = (old.part(hunk.old.clone()), new.part(hunk.new.clone()));
            Change {
                from: from.spelled(),
                to: to.spelled(),
                from_words: old.range(hunk.old),
                to_words: new.range(hunk.new),
                kind: kind_of(&from, &to),
            }
        };
        let hunks = align::diff(&old.symbols(), &new.symbols());
        hunks.into_iter().map(change).collect()
    }

    pub fn likeness(&self, other: &Place, reading: Reading) -> Likeness {
        if Words::of(self, reading).symbols() != Words::of(other, reading).symbols() {
            Likeness::Edited
        } else if self.text() == other.text() || unwrapped(self.text()).eq(unwrapped(other.text()))
        {
            Likeness::Identical
        } else {
            Likeness::SameWords
        }
    }
}

/// The compared words of a place.
struct Words<'a> {
    place: &'a Place,
    indices: Vec<usize>,
}

/// One side of a change.
struct Part<'a> {
    document: &'a Document,
    indices: &'a [usize],
}

impl<'a> Words<'a> {
    fn of(place: &'a Place, reading: Reading) -> Self {
        let indices = place.indices(reading);
        Self { place, indices }
    }

    fn symbols(&self) -> Vec<Symbol> {
        let symbols = self.place.file.document.symbols();
        self.indices.iter().map(|&index| symbols[index]).collect()
    }

    fn part(&self, range: std::ops::Range<usize>) -> Part<'_> {
        Part {
            document: &self.place.file.document,
            indices: &self.indices[range],
        }
    }

    /// An empty range stands just before the next compared word.
    fn range(&self, range: std::ops::Range<usize>) -> WordRange {
        let past_the_end = self.place.words.end as usize;
        let start = self
            .indices
            .get(range.start)
            .copied()
            .unwrap_or(past_the_end);
        let end = self.indices[range].last().map_or(start, |last| last + 1);
        WordRange::new(start..end)
    }
}

impl Part<'_> {
    /// The words, with a space between them unless the source has them touching or hyphenated.
    fn spelled(&self) -> String {
        let span = |index: usize| self.document.span(WordRange::new(index..index + 1));
        let mut spelled = String::new();
        let mut previous_end = None;
        for &index in self.indices {
            if let Some(end) = previous_end {
                match self.document.source().get(end..span(index).start as usize) {
                    Some(joint @ ("" | "-" | "/")) => spelled.push_str(joint),
                    _ => spelled.push(' '),
                }
            }
            spelled.push_str(self.document.word(index));
            previous_end = Some(span(index).end as usize);
        }
        spelled
    }

    fn normalised(&self) -> Vec<String> {
        let normalised = |&index: &usize| {
            let mut word = String::new();
            text::normalise(self.document.word(index), &mut word);
            word
        };
        self.indices.iter().map(normalised).collect()
    }

    fn code_words(&self) -> usize {
        self.indices
            .iter()
            .filter(|&&index| self.document.is_code(index))
            .count()
    }
}

/// A change longer than this is a rewritten or added clause, whatever numbers it holds.
const LONGEST_FACT: usize = 8;

fn kind_of(from: &Part, to: &Part) -> ChangeKind {
    let is_short = from.indices.len().max(to.indices.len()) <= LONGEST_FACT;
    if is_short {
        let (old, new) = (from.normalised(), to.normalised());
        if !numbers(&old).eq(numbers(&new)) {
            return ChangeKind::Number;
        }
        if negations(&old) % 2 != negations(&new) % 2 || are_opposites(&old, &new) {
            return ChangeKind::Negation;
        }
    }
    let code_words = from.code_words() + to.code_words();
    let mostly_code = 2 * code_words > from.indices.len() + to.indices.len();
    if mostly_code || (is_short && code_words > 0) {
        ChangeKind::Code
    } else {
        ChangeKind::Wording
    }
}

/// Figures, with or without a unit or a version's `v`, and numbers in words. Not names such as `i40e`.
fn numbers(words: &[String]) -> impl Iterator<Item = &String> {
    #[rustfmt::skip]
    const SPELLED: [&str; 33] = [
        "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten",
        "eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen",
        "nineteen", "twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety",
        "hundred", "thousand", "million", "billion", "twice",
    ];
    words.iter().filter(|word| {
        let figure = word.strip_prefix('v').unwrap_or(word);
        figure.starts_with(char::is_numeric)
            || figure.starts_with(|c| "〇二三四五六七八九十百千万".contains(c))
            || SPELLED.contains(&word.as_str())
    })
}

fn negations(words: &[String]) -> usize {
    #[rustfmt::skip]
    const NEGATIONS: [&str; 32] = [
        "not", "no", "never", "none", "nothing", "nobody", "neither", "nor", "without", "cannot",
        "non", "unless", "nicht", "kein", "keine", "keinen", "nie", "ohne", "pas", "jamais", "sans",
        "nunca", "não", "не", "нет", "без", "нельзя", "不", "没", "沒", "无", "無",
    ];
    // Japanese negates with endings, and each of their letters is a word.
    const ENDINGS: [[&str; 2]; 2] = [["な", "い"], ["せ", "ん"]];
    let is_negation = |word: &&String| NEGATIONS.contains(&word.as_str()) || word.ends_with("n't");
    let is_ending = |pair: &&[String]| ENDINGS.iter().any(|ending| ending == pair);
    words.iter().filter(is_negation).count() + words.windows(2).filter(is_ending).count()
}

/// Whether one side has a word that the other has with a negating prefix, or turned round.
fn are_opposites(old: &[String], new: &[String]) -> bool {
    let negates = |plain: &str, negated: &str| {
        let prefixed = |prefix: &&str| negated.strip_prefix(prefix) == Some(plain);
        let swapped = |(yes, no): &(&str, &str)| {
            plain
                .strip_prefix(yes)
                .is_some_and(|ending| negated.strip_prefix(no) == Some(ending))
        };
        (plain.len() > 3 && ["un", "non", "dis", "in", "im", "не"].iter().any(prefixed))
            || [("enabl", "disabl"), ("true", "false")].iter().any(swapped)
    };
    old.iter()
        .any(|a| new.iter().any(|b| negates(a, b) || negates(b, a)))
}

/// The characters of `source` without white space, and without the quote marks that begin its lines.
fn unwrapped(source: &str) -> impl Iterator<Item = char> {
    source
        .split(['\n', '\r'])
        .flat_map(|line| line.trim_start_matches(['>', ' ', '\t']).chars())
        .filter(|c| !c.is_whitespace())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::clones::testing::{file, whole};

    fn check(old: &str, new: &str, expected: &[(&str, &str, &str)]) {
        let (old, new) = (whole(&file("a.md", old)), whole(&file("b.md", new)));
        let changes = old.changes(&new, Reading::Discovery { code: false });
        let found: Vec<_> = changes
            .iter()
            .map(|c| (&*c.from, &*c.to, c.kind.name()))
            .collect();
        assert_eq!(found, expected);
    }

    #[test]
    fn changes_are_classed() {
        check(
            "wait 30 seconds",
            "wait 60 seconds",
            &[("30", "60", "number")],
        );
        check(
            "try three times",
            "try five times",
            &[("three", "five", "number")],
        );
        check("set `30` here", "set `60` here", &[("30", "60", "number")]);
        check("it is safe", "it is not safe", &[("", "not", "negation")]);
        check(
            "you can’t go",
            "you can go",
            &[("can’t", "can", "negation")],
        );
        check(
            "it is safe now",
            "it is unsafe now",
            &[("safe", "unsafe", "negation")],
        );
        check(
            "it is enabled now",
            "it is disabled now",
            &[("enabled", "disabled", "negation")],
        );
        check(
            "it is not so",
            "it is never so",
            &[("not", "never", "wording")],
        );
        check(
            "call `open` first",
            "call `close` first",
            &[("open", "close", "code")],
        );
        check(
            "the i40e driver",
            "the ixgbe driver",
            &[("i40e", "ixgbe", "wording")],
        );
        check(
            "a read-only file",
            "a file",
            &[("read-only", "", "wording")],
        );
    }

    #[test]
    fn code_blocks_that_discovery_skips_are_no_change() {
        check(
            "one\n\n```\nold\n```\n\nmore",
            "one\n\n```\nnew\n```\n\nmore",
            &[],
        );
    }

    #[test]
    fn only_spacing_and_wrapping_leave_copies_identical() {
        let likeness =
            |a, b| whole(&file("a.md", a)).likeness(&whole(&file("b.md", b)), Reading::All);
        assert_eq!(
            likeness("if x < 5 stop", "> if x <\r\n> 5  stop"),
            Likeness::Identical
        );
        assert_eq!(
            likeness("if x < 5 stop", "if x > 5 stop"),
            Likeness::SameWords
        );
        assert_eq!(
            likeness("send 5 Mb now", "send 5 MB now"),
            Likeness::SameWords
        );
        assert_eq!(likeness("if x < 5 stop", "if x < 6 stop"), Likeness::Edited);
    }
}
