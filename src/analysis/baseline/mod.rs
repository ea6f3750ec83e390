//! The duplication that a project has accepted, and what is new beside it.
//!
//! Groups are poor things to remember: one rename can change a group's first copy, its bounds and
//! its members. So a baseline holds the repeated sentences, and how often each occurs. It names no
//! files or lines. Text is new where it occurs more often than that, unless it is made of phrases
//! that accepted text has lost, which is what an edit of all copies looks like.

mod first_reader;
mod sentences;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use self::sentences::Sentences;
use super::finding::Finding;
use crate::clones::{File, Place, Rules, budget};
use crate::text;
use crate::workspace::Settings;

const VERSION: u64 = 1;
/// Counts the releases that read more text than the one before. The first wrote no such number.
const READER: u32 = 2;
const PHRASE_WORDS: usize = 3;
/// A copy or a passage is new if this share of its words is.
const NEW_PERCENT: usize = 75;

#[derive(Debug, PartialEq, Eq)]
pub struct Baseline {
    accepted: Counts,
    reader: u32,
}

/// Normalised sentences, and their numbers of copies.
#[derive(Debug, Default, PartialEq, Eq)]
struct Counts(BTreeMap<String, u32>);

#[derive(Debug, thiserror::Error)]
pub enum BaselineError {
    #[error("it is damaged ({0}); restore it, or delete it and run with --update-baseline")]
    Damaged(String),
    #[error("it has version {0}, and this twicetold reads version {VERSION}; upgrade twicetold")]
    Newer(u64),
}

#[derive(Deserialize)]
struct Header {
    version: u64,
}

#[derive(Deserialize)]
struct Stored {
    reader: Option<u32>,
    repeated: Vec<Entry<String>>,
}

#[derive(Serialize, Deserialize)]
struct Entry<Text> {
    text: Text,
    copies: u32,
}

impl Baseline {
    pub fn of(groups: &[Finding], rules: &Rules) -> Self {
        Self {
            accepted: Counts(Sentences::of(groups, rules).count()),
            reader: READER,
        }
    }

    pub fn parse(bytes: Vec<u8>) -> Result<Self, BaselineError> {
        let damaged = |error: &dyn ToString| BaselineError::Damaged(error.to_string());
        let source = text::decode(bytes).map_err(|error| damaged(&error))?;
        if source.lines().any(|line| line.starts_with("<<<<<<<")) {
            return Err(damaged(&"it has a merge conflict"));
        }
        if !source.trim_start().starts_with('{') {
            return Err(damaged(&"it is not a JSON object"));
        }
        match serde_json::from_str(&source).map_err(|error| damaged(&error))? {
            Header { version: VERSION } => {}
            Header { version: 0 } => return Err(damaged(&"there is no version 0")),
            Header { version } => return Err(BaselineError::Newer(version)),
        }
        let stored: Stored = serde_json::from_str(&source).map_err(|error| damaged(&error))?;
        let mut accepted = Counts::default();
        // A merge that kept both sides may list a sentence twice.
        for Entry { text, copies } in stored.repeated {
            let known = accepted.0.entry(text).or_default();
            *known = copies.max(*known);
        }
        Ok(Self {
            accepted,
            reader: stored.reader.unwrap_or(1),
        })
    }

    /// The files that the release which wrote this could not read, and that it so has no word on.
    pub fn unknown_files(&self, files: &[Arc<File>], settings: &Settings) -> Vec<PathBuf> {
        let is_unknown =
            |file: &&Arc<File>| self.reader == 1 && !first_reader::read_file(file, settings);
        (files.iter().filter(is_unknown).map(|it| it.path.clone())).collect()
    }

    /// Writes JSON with one sentence on each line, in order, so that changes merge line by line.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let reader = self.reader;
        write!(
            out,
            "{{\n  \"version\": {VERSION},\n  \"reader\": {reader},\n  \"repeated\": ["
        )?;
        for (index, (text, &copies)) in self.accepted.0.iter().enumerate() {
            out.write_all(if index == 0 { b"\n    " } else { b",\n    " })?;
            serde_json::to_writer(&mut *out, &Entry { text, copies })?;
        }
        out.write_all(b"\n  ]\n}\n")
    }

    /// Those of `groups` that hold new duplication, in their order. `groups` must be all there are.
    pub fn new_among(&self, groups: &[Finding], rules: &Rules) -> Vec<Finding> {
        let sentences = Sentences::of(groups, rules);
        let current = Counts(sentences.count());
        let reread = (sentences.all()).filter(|(document, it)| {
            self.reader == 1 && !first_reader::read_alike(document, it.first)
        });
        let excused = reread.flat_map(|(_, it)| phrases(&it.text)).collect();
        let novelty = self.accepted.novelty(&current, &excused);
        let mut claimed = HashSet::new();
        let new_percent = |group: &Finding, claimed: &HashSet<&str>| {
            let percents = group
                .copies()
                .iter()
                .enumerate()
                .filter_map(|(index, copy)| {
                    let (place, other) =
                        (&copy.place, &group.copies()[usize::from(index == 0)].place);
                    let words = sentences.words_in(place).map(|(sentence, nth)| Word {
                        index: sentence.first + nth,
                        starts_sentence: nth == 0,
                        is_new: novelty.get(&*sentence.text).is_some_and(|words| words[nth])
                            && !claimed.contains(&*sentence.text)
                            // The first release cut its groups elsewhere, and so took in other parts.
                            && (self.reader > 1 || sentence.is_whole(&place.file.document)),
                    });
                    percent_if_new(&words.collect::<Vec<_>>(), place, other, rules)
                });
            percents.max()
        };

        // A new copy of a paragraph is a finding in that paragraph's group, and not also in the
        // group of each copied page that holds it.
        let mut candidates: Vec<_> = (groups.iter().enumerate())
            .filter_map(|(index, group)| {
                Some((
                    Reverse((new_percent(group, &claimed)?, group.copies().len())),
                    index,
                ))
            })
            .collect();
        candidates.sort_unstable();
        let mut is_new = vec![false; groups.len()];
        for (_, index) in candidates {
            is_new[index] = new_percent(&groups[index], &claimed).is_some();
            if is_new[index] {
                let words = groups[index]
                    .copies()
                    .iter()
                    .flat_map(|copy| sentences.words_in(&copy.place));
                claimed.extend(
                    words
                        .filter(|(_, nth)| *nth == 0)
                        .map(|(sentence, _)| &*sentence.text),
                );
            }
        }
        let kept = groups.iter().zip(is_new).filter(|(_, is_new)| *is_new);
        kept.map(|(group, _)| group.clone()).collect()
    }
}

impl Counts {
    /// For each sentence that occurs more often than it did, which of its words are new. None is if
    /// a third of its phrases are `excused`.
    fn novelty<'a>(
        &self,
        current: &'a Self,
        excused: &HashSet<&str>,
    ) -> HashMap<&'a str, Vec<bool>> {
        let mut lost: HashMap<&str, u64> = HashMap::new();
        for (text, copies) in self.beyond(current) {
            for phrase in phrases(text) {
                *lost.entry(phrase).or_default() += copies;
            }
        }
        let mut novelty = HashMap::new();
        for (text, copies) in current.beyond(self) {
            let mut is_new = vec![true; text.split(' ').count()];
            let phrases = phrases(text);
            // Common phrases must not excuse an unrelated sentence.
            let is_excused =
                3 * phrases.iter().filter(|it| excused.contains(*it)).count() >= phrases.len();
            for (nth, phrase) in phrases.into_iter().enumerate() {
                let left = lost.get_mut(phrase).filter(|left| **left >= copies);
                if left.map(|left| *left -= copies).is_some() || is_excused {
                    is_new
                        .iter_mut()
                        .skip(nth)
                        .take(PHRASE_WORDS)
                        .for_each(|word| *word = false);
                }
            }
            novelty.insert(text, is_new);
        }
        novelty
    }

    /// The sentences that have more copies here than in `other`, and how many more.
    fn beyond<'a>(&'a self, other: &Self) -> impl Iterator<Item = (&'a str, u64)> {
        (self.0.iter()).filter_map(|(text, copies)| {
            let more = copies.saturating_sub(other.0.get(text).copied().unwrap_or(0));
            (more > 0).then_some((text.as_str(), more.into()))
        })
    }
}

/// Each run of a few words in `text`, or all of it if it is shorter.
fn phrases(text: &str) -> Vec<&str> {
    let spaces = || text.match_indices(' ').map(|(offset, _)| offset);
    let starts = std::iter::once(0).chain(spaces().map(|space| space + 1));
    let ends = spaces().skip(PHRASE_WORDS - 1).chain([text.len()]);
    starts
        .zip(ends)
        .map(|(start, end)| &text[start..end])
        .collect()
}

struct Word {
    index: usize,
    starts_sentence: bool,
    is_new: bool,
}

/// Running totals over the words of a copy.
#[derive(Clone, Copy, Default)]
struct Totals {
    words: usize,
    halves: usize,
    new: usize,
    edits: usize,
}

/// The share of the words of `place` that is new, if they hold a passage that is both new and like
/// `other`. Discovery always finds those, while the shorter repeats that a copy takes in vary with
/// the order of the files.
fn percent_if_new(words: &[Word], place: &Place, other: &Place, rules: &Rules) -> Option<usize> {
    if !words.iter().any(|word| word.is_new) {
        return None;
    }
    let mut changes = place.changes(other, rules.reading()).into_iter().peekable();
    let (mut totals, mut at_sentences) = (Totals::default(), Vec::new());
    let mut changed_until = 0;
    for word in words {
        if word.starts_sentence || at_sentences.is_empty() {
            at_sentences.push(totals);
        }
        totals.words += 1;
        totals.halves += place.file.document.half_words(word.index);
        totals.new += usize::from(word.is_new);
        while let Some(change) =
            changes.next_if(|change| change.from_words.start as usize <= word.index)
        {
            // A change may reach over a code block, which is not compared.
            let size = |place: &Place, words| place.with_words(words).word_count(rules.reading());
            totals.edits +=
                size(other, change.to_words).saturating_sub(size(place, change.from_words));
            changed_until = change.from_words.end as usize;
        }
        totals.edits += usize::from(word.index < changed_until);
    }
    at_sentences.push(totals);

    let is_new = |start: &Totals, end: &Totals| {
        100 * (end.new - start.new) >= NEW_PERCENT * (end.words - start.words)
    };
    let opens_new_passage = |start: &Totals| {
        let end =
            at_sentences.partition_point(|end| end.halves < start.halves + 2 * rules.min_words);
        at_sentences.get(end).is_some_and(|end| {
            let most = budget::max_edits(end.words - start.words, rules.similarity);
            is_new(start, end) && end.edits - start.edits <= most
        })
    };
    (is_new(&Totals::default(), &totals) || at_sentences.iter().any(opens_new_passage))
        .then(|| 100 * totals.new / totals.words)
}
