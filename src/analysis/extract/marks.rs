//! Tells of a group, as discovery found it, whether it can be extracted as it is.

use rayon::prelude::*;

use super::outcome::{Extraction, Region};
use super::{plan, selection};
use crate::analysis::finding::{Extractable, Finding};
use crate::analysis::folding::fold;
use crate::analysis::pages::Pages;
use crate::analysis::snapshot::Snapshot;
use crate::clones::Place;
use crate::rewrite::extract::{Page, Run, runs};
use crate::text::{Block, WordRange};

/// How many blocks may be dropped from the ends of a copy to arrive at whole lists and notes.
const MOST_BLOCKS_DROPPED: usize = 40;

impl Snapshot {
    /// Marks the groups that can be extracted. With `top`, only those of that many entries are tried.
    pub fn mark_extractable(&self, groups: &mut [Finding], top: Option<usize>) {
        if groups.is_empty() {
            return;
        }
        let (pages, shown) = (
            self.read_pages(None),
            top.map(|it| fold(groups).into_iter().take(it)),
        );
        let shown: Option<Vec<_>> = shown.map(|it| it.map(|entry| entry.group).collect());
        (groups.par_iter_mut().enumerate())
            .filter(|(index, _)| shown.as_ref().is_none_or(|it| it.contains(index)))
            .for_each(|(_, group)| group.set_extractable(extractable(&pages, group)));
    }
}

/// The whole blocks of the group, if they are most of it and two copies of them can be replaced.
fn extractable(pages: &Pages, group: &Finding) -> Option<Extractable> {
    // The first copy may be the odd one out, and copies that are alike differ from it alike.
    let mut pairs = group.copies().windows(2);
    let twin = pairs.find(|it| it[0].edits > 0 && it[0].edits == it[1].edits);
    let mut places = [group.place()]
        .into_iter()
        .chain(twin.map(|it| &it[0].place));
    places.find_map(|place| extractable_at(pages, group, place))
}

pub fn extractable_at(pages: &Pages, group: &Finding, place: &Place) -> Option<Extractable> {
    let page = pages.page(&place.file.path).ok()?;
    let search = |passage: &Place| {
        let copies = group.copies().iter().filter(|it| !it.place.overlaps(place));
        copies
            .filter_map(|it| same_words_in(&it.place, passage))
            .collect::<Vec<_>>()
    };
    // Reading a file's structure costs more than all else here, so the words are compared first.
    let words = whole_blocks(place).filter(|&it| !search(&place.with_words(it)).is_empty())?;
    let runs = whole_containers(&page, words)?;
    // A note that has nothing more is moved with its text, if that loses no copy.
    let words = runs.first()?.words;
    let is_copied = |it: &&Run| it.words == words || place.words.contains(it.words);
    let runs = runs.iter().take_while(is_copied).take(2);
    let plans = runs
        .filter(|it| 2 * it.words.len() >= place.words.len())
        .filter_map(|run| {
            let candidates = selection::candidates(&page, run.span);
            plan::first_plan(pages, candidates, None, |it| Ok(search(it))).ok()
        });
    let extraction = plans.max_by_key(Extraction::words_saved)?;
    let Region { file, span } = extraction.passage.clone();
    Some(Extractable {
        file,
        span,
        copies: extraction.replaced.len(),
        words_saved: extraction.words_saved(),
    })
}

/// The blocks that lie wholly in `place`. A heading at either end stays with its page.
fn whole_blocks(place: &Place) -> Option<WordRange> {
    let blocks = place.file.document.blocks();
    let first = blocks.partition_point(|it| it.words.start < place.words.start);
    let inside = blocks[first..]
        .iter()
        .take_while(|it| it.words.end <= place.words.end);
    let is_text = |it: &&Block| !it.is_heading;
    inside
        .filter(is_text)
        .map(|it| it.words)
        .reduce(WordRange::hull)
}

/// The runs around `words`, once those are without the lists and notes that they reach only partly into.
fn whole_containers(page: &Page, mut words: WordRange) -> Option<Vec<Run>> {
    let document = &page.file.document;
    for _ in 0..MOST_BLOCKS_DROPPED {
        let all = runs(document, words, &*page.site.generator);
        let run = all.first()?;
        let first = document.block_at(words.start as usize)?;
        let last = document.block_at(words.end as usize - 1)?;
        // The title of a note is no heading of the page.
        let has_title = (document.block_at(run.words.start as usize))
            .is_some_and(|it| it.is_heading && it.words.end == words.start);
        if run.words.start < words.start && !has_title {
            words.start = first.words.end;
        } else if words.end < run.words.end {
            words.end = last.words.start;
        } else {
            return Some(all);
        }
        if words.start >= words.end {
            break;
        }
    }
    None
}

/// Where `copy` has just the words of `passage`. It may reach a little beyond the copy, to a title.
fn same_words_in(copy: &Place, passage: &Place) -> Option<Place> {
    let wanted = &passage.file.document.symbols()[passage.words.indices()];
    let (symbols, own) = (copy.file.document.symbols(), copy.words.indices());
    let mut starts = own.start.saturating_sub(wanted.len() / 2)..own.end;
    let start = starts.find(|&it| symbols[it..].starts_with(wanted))?;
    Some(copy.with_words(WordRange::new(start..start + wanted.len())))
}
