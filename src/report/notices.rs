//! Findings as one-line messages at a place, which is the form that CI systems take.

use super::{Check, bounds, count, name};
use crate::clones::{Change, Group, Place};
use crate::drift::LeftBehind;

const PLACES_NAMED: usize = 3;
const QUOTED_CHARS: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Duplicate,
    NearDuplicate,
    LeftBehind,
}

pub struct Notice<'a> {
    pub rule: Rule,
    /// The id of the group, or the key of the edit.
    pub id: String,
    pub place: &'a Place,
    pub message: String,
}

impl Rule {
    pub const ALL: [Self; 3] = [Self::Duplicate, Self::NearDuplicate, Self::LeftBehind];

    /// The same as the language server's diagnostic code.
    pub fn code(self) -> &'static str {
        match self {
            Self::Duplicate => "duplicate",
            Self::NearDuplicate => "near-duplicate",
            Self::LeftBehind => "left-behind",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Duplicate => "The same words stand elsewhere",
            Self::NearDuplicate => "A copy with differences stands elsewhere",
            Self::LeftBehind => "This was edited, and its copies were not",
        }
    }
}

impl Check<'_> {
    /// The notice for each copy of `group`.
    pub(super) fn notices_of<'a>(&self, group: &'a Group) -> impl Iterator<Item = Notice<'a>> {
        let (id, copies) = (group.id(), &group.copies);
        let differing = copies.iter().find(|copy| copy.edits > 0);
        copies.iter().enumerate().map(move |(index, copy)| {
            let others = copies[..index].iter().chain(&copies[index + 1..]);
            let mut message = format!(
                "This passage has {}: {}.",
                count(copies.len() - 1, "other copy", "other copies"),
                self.list(others.map(|other| &other.place), copies.len() - 1),
            );
            let unlike = if copy.edits > 0 {
                Some(&copies[0])
            } else {
                differing
            };
            if let Some(unlike) = unlike
                && let Some(change) = self.weightiest(&copy.place, &unlike.place)
            {
                let (here, there) = (quote(&change.from), quote(&change.to));
                message += &format!(
                    " Where this has {here}, {} has {there}.",
                    self.line(&unlike.place)
                );
            }
            Notice {
                rule: if differing.is_some() {
                    Rule::NearDuplicate
                } else {
                    Rule::Duplicate
                },
                id: id.clone(),
                place: &copy.place,
                message,
            }
        })
    }

    pub(super) fn notice_of<'a>(&self, left: &'a LeftBehind) -> Notice<'a> {
        let edit = match self.weightiest(&left.before, &left.edited) {
            Some(change) => format!(" from {} to {}", quote(&change.from), quote(&change.to)),
            None => String::new(),
        };
        let places = left.copies.iter().map(|copy| &copy.occurrence.place);
        Notice {
            rule: Rule::LeftBehind,
            id: left.key(),
            place: &left.edited,
            message: format!(
                "This edit{edit} left {} behind: {}. {}",
                count(left.copies.len(), "copy", "copies"),
                self.list(places, left.copies.len()),
                how_to_accept(left),
            ),
        }
    }

    fn weightiest(&self, from: &Place, to: &Place) -> Option<Change> {
        from.changes(to, self.reading)
            .into_iter()
            .min_by_key(|change| change.kind)
    }

    fn list<'a>(&self, places: impl Iterator<Item = &'a Place>, total: usize) -> String {
        let named: Vec<_> = places
            .take(PLACES_NAMED)
            .map(|place| self.line(place))
            .collect();
        match total - named.len() {
            0 => named.join(", "),
            rest => format!("{} and {rest} more", named.join(", ")),
        }
    }

    fn line(&self, place: &Place) -> String {
        format!(
            "{}:{}",
            name(&place.file.path, self.base),
            bounds(place).0.line
        )
    }
}

pub fn how_to_accept(left: &LeftBehind) -> String {
    format!(
        "To keep them different, add \"{}\" to `accept` in twicetold.toml.",
        left.key()
    )
}

fn quote(words: &str) -> String {
    match words.char_indices().nth(QUOTED_CHARS) {
        _ if words.is_empty() => "nothing".to_owned(),
        Some((end, _)) => format!("\"{}…\"", &words[..end]),
        None => format!("\"{words}\""),
    }
}
