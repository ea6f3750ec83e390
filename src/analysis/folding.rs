//! Arranging a report's groups so that its first page is worth reading: records go last, and a group
//! that mostly repeats a higher one is folded under it.

use std::ops::Range;
use std::sync::Arc;

use foldhash::{HashMap, HashMapExt};

use super::finding::Finding;
use crate::clones::{File, Occurrence};
use crate::drift;
use crate::text::WordRange;

/// A group is folded if one higher group shows this share of its words. A pair with only one copy
/// in that group tells of a new place, so the share is well over half.
const FOLDED_PERCENT: usize = 60;

/// A group, and those that are folded under it. Each is an index into the list of groups.
#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    pub group: usize,
    pub folded: Vec<usize>,
}

/// Every group is in exactly one entry. Both the entries and what they fold keep the groups' order.
pub fn fold(groups: &[Finding]) -> Vec<Entry> {
    let (mut entries, mut shown) = (Vec::<Entry>::new(), Shown::default());
    for (index, group) in groups.iter().enumerate() {
        match shown.entry_with_most_of(group.copies()) {
            Some(entry) => entries[entry].folded.push(index),
            None => {
                shown.add(group.copies(), entries.len());
                entries.push(Entry::alone(index));
            }
        }
    }
    entries
}

impl Entry {
    pub fn alone(group: usize) -> Self {
        let folded = Vec::new();
        Self { group, folded }
    }
}

/// Nobody keeps a record in step with other text, so a group needs two copies outside records to
/// keep its rank.
pub(super) fn put_records_last(groups: &mut [Finding]) {
    let mut records = HashMap::new();
    groups.sort_by_cached_key(|group| {
        let files = group.copies().iter().map(|copy| &copy.place.file);
        let mut is_record = |file: &Arc<File>| {
            *(records.entry(Arc::as_ptr(file))).or_insert_with(|| drift::is_record(file))
        };
        files.filter(|file| !is_record(file)).nth(1).is_none()
    });
}

/// The words that the entries so far show.
#[derive(Default)]
struct Shown {
    /// For each file, disjoint runs of words in order, each with the first copy that holds it.
    runs: HashMap<*const File, Vec<(WordRange, usize)>>,
    /// The entry of each copy.
    entries: Vec<usize>,
}

impl Shown {
    fn add(&mut self, copies: &[Occurrence], entry: usize) {
        for Occurrence { place, .. } in copies {
            let runs = self.runs.entry(Arc::as_ptr(&place.file)).or_default();
            let touched = touching(runs, place.words);
            let (mut merged, mut start) = (Vec::new(), place.words.start);
            let unowned = |start, end| {
                (start < end).then_some((WordRange { start, end }, self.entries.len()))
            };
            for &(words, owner) in &runs[touched.clone()] {
                merged.extend(
                    unowned(start, words.start)
                        .into_iter()
                        .chain([(words, owner)]),
                );
                start = words.end;
            }
            merged.extend(unowned(start, place.words.end));
            runs.splice(touched, merged);
            self.entries.push(entry);
        }
    }

    fn entry_with_most_of(&self, copies: &[Occurrence]) -> Option<usize> {
        // A shown copy stands for one of these only. That it repeats itself within is news.
        let mut overlaps = Vec::new();
        for (index, Occurrence { place, .. }) in copies.iter().enumerate() {
            let Some(runs) = self.runs.get(&Arc::as_ptr(&place.file)) else {
                continue;
            };
            for &(words, owner) in &runs[touching(runs, place.words)] {
                let shared = words.end.min(place.words.end) - words.start.max(place.words.start);
                overlaps.push((owner, index, shared as usize));
            }
        }
        overlaps.sort_unstable();
        let mut shares = HashMap::new();
        for of_owner in overlaps.chunk_by(|a, b| a.0 == b.0) {
            let of_copies = of_owner.chunk_by(|a, b| a.1 == b.1);
            let words = of_copies.map(|runs| runs.iter().map(|run| run.2).sum());
            *shares.entry(self.entries[of_owner[0].0]).or_insert(0) += words.max().unwrap_or(0);
        }
        // No two entries can both have more than half.
        let words: usize = copies.iter().map(|copy| copy.place.words.len()).sum();
        let has_most = |&(_, share): &(usize, usize)| 100 * share >= FOLDED_PERCENT * words;
        shares.into_iter().find(has_most).map(|(entry, _)| entry)
    }
}

/// The indices of the `runs` that hold some of `words`.
fn touching(runs: &[(WordRange, usize)], words: WordRange) -> Range<usize> {
    runs.partition_point(|(run, _)| run.end <= words.start)
        ..runs.partition_point(|(run, _)| run.start < words.end)
}
