//! How one copy differs from another: the changes, their order of weight, and phrases for them.

use std::path::PathBuf;
use std::sync::Arc;

use super::excerpt::{self, Excerpt, Piece};
use super::wording::{count, quoted};
use crate::clones::{Change, ChangeKind, File, Likeness, Place, Reading, budget};
use crate::drift::literals;
use crate::text::{Document, Inline, Role, WordRange};

const CHANGES_NAMED: usize = 2;
const MARKUP_DIFFERS: &str = "the markup differs";

pub struct Comparison<'a> {
    pub here: &'a Place,
    pub there: &'a Place,
    pub likeness: Likeness,
    /// What turns `here` into `there`: the changes of words in order, then any of links and code.
    pub changes: Vec<Change>,
    word_changes: usize,
    reading: Reading,
}

impl<'a> Comparison<'a> {
    pub fn new(here: &'a Place, there: &'a Place, reading: Reading) -> Self {
        let likeness = here.likeness(there, reading);
        let changes = match likeness {
            Likeness::Edited => here.changes(there, reading),
            Likeness::Identical | Likeness::SameWords => Vec::new(),
        };
        Self {
            here,
            there,
            likeness,
            word_changes: changes.len(),
            changes,
            reading,
        }
    }

    /// Adds links, code or formulae that differ in more than their words: each as it is here and there.
    pub fn with_literals(mut self, pairs: impl Iterator<Item = (&'a Inline, &'a Inline)>) -> Self {
        for (here, there) in pairs {
            self.likeness = self.likeness.max(Likeness::SameWords);
            self.changes.push(Change {
                from: literals::value(&self.here.file.document, here),
                to: literals::value(&self.there.file.document, there),
                from_words: here.words,
                to_words: there.words,
                kind: if here.target.is_some() {
                    ChangeKind::Link
                } else {
                    ChangeKind::Code
                },
            });
        }
        self
    }

    pub fn differs(&self) -> bool {
        counts_as_difference(self.likeness, self.here, self.there)
    }

    /// Whether the code blocks inside the two differ, though their words were not compared.
    pub fn code_differs(&self) -> bool {
        !self.reading.takes(Role::Code) && !code_in(self.here).eq(code_in(self.there))
    }

    /// The words here that are otherwise there. A change may reach over code that was not compared.
    pub fn differing_here(&self) -> impl Iterator<Item = WordRange> {
        (self.changes.iter()).flat_map(|change| self.compared(self.here, change.from_words))
    }

    pub fn differing_there(&self) -> impl Iterator<Item = WordRange> {
        (self.changes.iter()).flat_map(|change| self.compared(self.there, change.to_words))
    }

    /// The kind of the change that most likely alters a fact.
    pub fn weightiest_kind(&self) -> Option<ChangeKind> {
        self.changes.iter().map(|change| change.kind).min()
    }

    /// The text around the `limit` weightiest differences. `None` if the source has none.
    pub fn excerpt(&self, limit: usize) -> Option<Excerpt> {
        let (here, there) = (self.here, self.there);
        let (words, literals) = self.changes.split_at(self.word_changes);
        let mut excerpt = match self.likeness {
            Likeness::Identical => return None,
            Likeness::SameWords if literals.is_empty() => excerpt::source_diff(here, there, limit),
            Likeness::SameWords => Excerpt {
                pieces: vec![Piece::Same(excerpt::opening(there, self.reading))],
                omitted: 0,
            },
            Likeness::Edited => excerpt::word_diff(here, there, words, self.reading, limit),
        };
        for Change { from, to, kind, .. } in literals {
            excerpt
                .pieces
                .extend([Piece::Break, Piece::Same(format!("{}: ", kind.name()))]);
            // Words that are no link have no target to show.
            let shown = |text: &String| (!text.is_empty()).then(|| text.clone());
            excerpt.pieces.extend(shown(from).map(Piece::Removed));
            excerpt.pieces.extend(shown(to).map(Piece::Added));
        }
        Some(excerpt)
    }

    /// Whether a reader sees no difference.
    pub fn looks_the_same(&self) -> bool {
        match self.likeness {
            Likeness::Identical => true,
            Likeness::SameWords => excerpt::look_the_same(self.here, self.there),
            Likeness::Edited => false,
        }
    }

    /// The sort of difference, to go above an excerpt. Such as `1 edit, a number differs`.
    pub fn verdict(&self, edits: usize) -> String {
        let remark = match self.weightiest_kind() {
            Some(ChangeKind::Number) => ", a number differs",
            Some(ChangeKind::Negation) => ", a negation differs",
            Some(ChangeKind::Code) => ", code differs",
            _ => "",
        };
        match self.likeness {
            Likeness::Identical => "identical".to_owned(),
            Likeness::SameWords if self.looks_the_same() => "same text, other markup".to_owned(),
            Likeness::SameWords => "same words, other punctuation, case or code".to_owned(),
            Likeness::Edited => count(edits, "edit", "edits") + remark,
        }
    }

    /// The differences themselves, where no excerpt follows. Such as `"30" is "60" there`.
    pub fn phrase(&self) -> String {
        match self.likeness {
            Likeness::Identical => "identical".to_owned(),
            Likeness::SameWords if self.differs() => {
                format!("same words, but {}", self.source_phrase())
            }
            Likeness::SameWords => "same words".to_owned(),
            Likeness::Edited => weightiest(&self.changes, replacement),
        }
    }

    /// The first difference in punctuation, markup or letter case.
    pub(super) fn source_phrase(&self) -> String {
        if self.code_differs() {
            return "a code block differs".to_owned();
        }
        let (here, there) = (&on_its_own(self.here), &on_its_own(self.there));
        if here.words.is_empty() || here.likeness(there, Reading::All) == Likeness::Edited {
            return MARKUP_DIFFERS.to_owned();
        }
        let diff = excerpt::source_diff(here, there, 1);
        let (mut from, mut to) = ("", "");
        for piece in &diff.pieces {
            match piece {
                Piece::Removed(text) => from = text,
                Piece::Added(text) => to = text,
                Piece::Same(_) | Piece::Break => {}
            }
        }
        if quoted(from) == quoted(to) {
            return MARKUP_DIFFERS.to_owned();
        }
        sentence(&[replacement(from, to)], diff.omitted)
    }

    /// How like `here` the other copy is, in percent.
    pub(super) fn similarity(&self) -> u8 {
        let size = |place: &Place, words| place.with_words(words).word_count(self.reading);
        let edits = (self.changes.iter()).map(|change| {
            size(self.here, change.from_words).max(size(self.there, change.to_words))
        });
        budget::similarity(self.here.word_count(self.reading).max(1), edits.sum())
    }

    pub(super) fn reading(&self) -> Reading {
        self.reading
    }

    pub(super) fn literals(&self) -> &[Change] {
        &self.changes[self.word_changes..]
    }

    fn compared(&self, place: &Place, words: WordRange) -> Vec<WordRange> {
        let place = place.with_words(words);
        let parts = place.parts(self.reading);
        parts.filter(|part| !part.is_empty()).collect()
    }
}

/// [`Comparison::differs`], without the cost of the changes.
pub fn differ(here: &Place, there: &Place, reading: Reading) -> bool {
    counts_as_difference(here.likeness(there, reading), here, there)
}

/// Names the weightiest of `changes` with `phrase`, which takes the words here and there.
pub fn weightiest(changes: &[Change], phrase: impl Fn(&str, &str) -> String) -> String {
    let mut by_weight: Vec<_> = changes.iter().collect();
    by_weight.sort_by_key(|change| change.kind);
    let (mut phrases, mut unnamed) = (Vec::new(), 0);
    for change in by_weight {
        let phrase = phrase(&change.from, &change.to);
        // A name that was replaced throughout is one change to a reader.
        if phrases.contains(&phrase) {
            continue;
        }
        if phrases.len() < CHANGES_NAMED {
            phrases.push(phrase);
        } else {
            unnamed += 1;
        }
    }
    sentence(&phrases, unnamed)
}

/// All the words of a text that is no file of the workspace.
pub fn fragment(path: PathBuf, document: Document) -> Place {
    Place {
        words: WordRange::new(0..document.symbols().len()),
        file: Arc::new(File {
            path,
            scope: None,
            is_record: None,
            document,
        }),
    }
}

/// Two formats spell the same text with other markup, so only within one is that a difference.
fn counts_as_difference(likeness: Likeness, here: &Place, there: &Place) -> bool {
    match likeness {
        Likeness::Identical => false,
        Likeness::SameWords => here.file.document.format() == there.file.document.format(),
        Likeness::Edited => true,
    }
}

/// The source of the code blocks that `place` reaches over, each with single spaces.
fn code_in(place: &Place) -> impl Iterator<Item = String> {
    let (document, words) = (&place.file.document, place.words);
    let first = (document.blocks()).partition_point(|block| block.words.end <= words.start);
    (document.blocks()[first..].iter())
        .take_while(move |block| block.words.start < words.end)
        .filter(|block| block.role == Role::Code)
        .map(|block| document.unquoted(document.span(block.words)))
        .map(|code| code.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// The text of `place` as a file of its own. Showing punctuation reads a whole file again, which
/// costs too much for each keystroke in a large one.
fn on_its_own(place: &Place) -> Place {
    let format = place.file.document.format();
    let document = Document::read(place.markup().into(), format.inner().unwrap_or(format));
    fragment(place.file.path.clone(), document)
}

fn sentence(phrases: &[String], unnamed: usize) -> String {
    let named = phrases.join(" and ") + " there";
    match unnamed {
        0 => named,
        _ => {
            let rest = count(unnamed, "more change", "more changes");
            format!("{named}, with {rest}")
        }
    }
}

pub(super) fn replacement(from: &str, to: &str) -> String {
    match (from, to) {
        (from, "") => format!("{} is missing", quoted(from)),
        ("", to) => format!("{} is added", quoted(to)),
        (from, to) => format!("{} is {}", quoted(from), quoted(to)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::clones::testing::{file, whole};

    #[test]
    fn an_excerpt_gives_no_word_of_an_omitted_change_as_common() {
        let place = |source| whole(&file("a.txt", source));
        let here = place("one cat and 2 dogs ate my big fish at 5 today");
        let there = place("one fox and 3 dogs ate our big fish at 6 tonight");
        let excerpt = Comparison::new(&here, &there, Reading::All)
            .excerpt(1)
            .unwrap();
        let [removed, added] = ["2", "3"].map(str::to_owned);
        assert_eq!(
            excerpt.pieces,
            [
                Piece::Same("… and ".to_owned()),
                Piece::Removed(removed),
                Piece::Added(added),
                Piece::Same(" dogs ate …".to_owned()),
            ]
        );
    }

    #[test]
    fn a_phrase_names_the_weightiest_changes_once() {
        let place = |source| whole(&file("a.txt", source));
        let here = place("the cat waits for the cat to eat 3 fish at home");
        for (there, expected) in [
            (
                "the dog waits for the dog to eat 3 fish at home",
                r#""cat" is "dog" there"#,
            ),
            (
                "the cat waits for the cat to eat fish at home",
                r#""3" is missing there"#,
            ),
            (
                "a cat waits for the cat not to eat 4 fish at home",
                r#""3" is "4" and "not" is added there, with 1 more change"#,
            ),
        ] {
            let there = place(there);
            let comparison = Comparison::new(&here, &there, Reading::All);
            assert_eq!(comparison.phrase(), expected);
        }
    }
}
