//! Telling a changed fact from changed wording.

use super::Part;
use super::label::Word;

/// The kinds are ordered by how likely they are to change a fact, the likeliest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ChangeKind {
    Number,
    Negation,
    Code,
    /// A link's target. Only an edit that left copies behind has this kind.
    Link,
    Wording,
}

impl ChangeKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Number => "number",
            Self::Negation => "negation",
            Self::Code => "code",
            Self::Link => "link",
            Self::Wording => "wording",
        }
    }
}

/// A change longer than this is a rewritten or added clause, whatever numbers it holds.
const LONGEST_FACT: usize = 8;

pub(super) fn kind_of(from: &Part, to: &Part) -> ChangeKind {
    let is_short = from.indices.len().max(to.indices.len()) <= LONGEST_FACT;
    if is_short {
        let (old, new) = (from.normalised(), to.normalised());
        if differ_in_number((from, &old), (to, &new)) {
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

/// Whether the sides state different numbers. If only one side has a number, the change must be short,
/// and the number must not be "one", which is often a pronoun, or have come with a name.
fn differ_in_number(old: (&Part, &[String]), new: (&Part, &[String])) -> bool {
    let is_short = old.1.len().max(new.1.len()) <= 3;
    let (old, new) = (numbers(old), numbers(new));
    if old.is_empty() || new.is_empty() {
        let counts_alone = |(text, word): &(&str, Word)| *text != "one" && !word.follows_name();
        is_short && old.iter().chain(&new).any(counts_alone)
    } else {
        !old.iter().map(|it| it.0).eq(new.iter().map(|it| it.0))
    }
}

/// The numbers that are no labels, given a side and its normalised words.
fn numbers<'a>((part, words): (&Part<'a>, &'a [String])) -> Vec<(&'a str, Word<'a>)> {
    let document = part.document;
    (words.iter().zip(part.indices))
        .map(|(text, &index)| (text.as_str(), Word { document, index }))
        .filter(|(text, word)| is_number(text) && !word.is_label())
        .collect()
}

/// Figures, with or without a unit or a version's `v`, and numbers in words. Not names such as `i40e`.
pub fn is_number(word: &str) -> bool {
    #[rustfmt::skip]
    const SPELLED: [&str; 33] = [
        "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten",
        "eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen",
        "nineteen", "twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety",
        "hundred", "thousand", "million", "billion", "twice",
    ];
    let figure = word.strip_prefix('v').unwrap_or(word);
    figure.starts_with(char::is_numeric)
        || figure.starts_with(|c| "〇二三四五六七八九十百千万".contains(c))
        || SPELLED.contains(&word)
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

/// Whether one side has a word that the other has with a negating prefix, or its opposite, such as
/// "enable" and "disable".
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
