//! Telling a changed fact from changed wording.

use super::Part;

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
        if differ_in_number(&old, &new) {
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

/// Whether the sides hold different numbers. If only one side has a number, the change must be short,
/// and the number must not be "one", which is often a pronoun.
fn differ_in_number(old: &[String], new: &[String]) -> bool {
    let counts_alone =
        |words| numbers(words).any(|word| word != "one") && old.len().max(new.len()) <= 3;
    let on_both_sides = numbers(old).next().is_some() && numbers(new).next().is_some();
    !numbers(old).eq(numbers(new)) && (on_both_sides || counts_alone(old) || counts_alone(new))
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
