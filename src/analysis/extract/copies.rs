//! Sorts the copies of a passage into those with its source, and those that differ.

use std::collections::HashMap;
use std::sync::Arc;

use super::outcome::{LeftCopy, Region};
use super::selection::Candidate;
use crate::analysis::comparison::{self, Comparison};
use crate::analysis::pages::Pages;
use crate::clones::{Likeness, Place, Reading};
use crate::rewrite::extract::{Cut, Run, runs};
use crate::text::Role;

pub struct Copies {
    /// Their source is that of the passage, but for wrapping and the spelling of paths.
    pub alike: Vec<Arc<Cut>>,
    pub left: Vec<LeftCopy>,
}

/// `places` have about the words of `passage`.
pub fn sort(pages: &Pages, passage: &Candidate, places: &[Place]) -> Copies {
    let (canonical, own) = (passage.cut.canonical(), Region::of_cut(&passage.cut));
    let (mut alike, mut left) = (Vec::new(), Vec::new());
    let mut taken = HashMap::from([(own.file.path.clone(), vec![own.clone()])]);
    for place in places {
        let region = Region::of_place(place);
        match twin(pages, passage, &canonical, place) {
            _ if region.overlaps(&own) => {}
            Ok(cut) => {
                let region = Region::of_cut(&cut);
                let taken = taken.entry(region.file.path.clone()).or_default();
                if !taken.iter().any(|it| it.overlaps(&region)) {
                    taken.push(region);
                    alike.push(Arc::new(cut));
                }
            }
            Err(reason) => left.push(region.left(reason)),
        }
    }
    Copies { alike, left }
}

/// The blocks at `place` that have the `canonical` source, or how they differ.
fn twin(pages: &Pages, passage: &Candidate, canonical: &str, place: &Place) -> Result<Cut, String> {
    let (own, ours) = (&passage.cut, passage.cut.place());
    let page = pages.page(&place.file.path).map_err(|it| {
        let is_alike = place.file.document.format() == ours.file.document.format();
        let reason = it.reason.split(". ").next().unwrap_or_default().to_owned();
        if is_alike {
            reason
        } else {
            "it is in another format".to_owned()
        }
    })?;
    if !page.site.shares_with(&own.page.site) {
        return Err(
            match page.file.document.format() == ours.file.document.format() {
                true => "it belongs to another site".to_owned(),
                false => "it is in another format".to_owned(),
            },
        );
    } else if is_ignored(place) && !is_ignored(&ours) {
        return Err("a comment says to ignore it".to_owned());
    } else if place.file.is_record == Some(true) && ours.file.is_record != Some(true) {
        return Err("its file records the past, and should not follow later edits".to_owned());
    }
    let document = &page.file.document;
    let words = document.words_in(place.file.document.span(place.words));
    let all = runs(document, words, &*page.site.generator);
    let words = all
        .first()
        .ok_or("it is in no block that can be included")?
        .words;
    let same_words = all.iter().take_while(|it| it.words == words);
    let extended = same_words.filter_map(|it| it.with_extra_lines(document, passage.extra_lines));
    let mut cuts: Vec<_> = extended.map(|run| Cut::new(&page, run)).collect();
    // Of two with the same source, only one may have lines of its own.
    cuts.sort_by_key(|it| it.run.obstacle.is_some());
    if let Some(index) = cuts.iter().position(|it| it.canonical() == canonical) {
        return Ok(cuts.swap_remove(index));
    }
    let theirs = Place {
        file: Arc::clone(&page.file),
        words,
    };
    if words.len() > place.words.len() + ours.words.len() / 5 {
        return Err("it is a part of a longer block".to_owned());
    }
    let comparison = Comparison::new(&ours, &theirs, Reading::All);
    if comparison.likeness == Likeness::Edited {
        return Err(comparison.phrase());
    }
    let text = own.slot().text();
    let nearest = cuts
        .iter()
        .min_by_key(|it| it.slot().text().len().abs_diff(text.len()));
    Err(match nearest {
        Some(Cut {
            run: Run {
                obstacle: Some(obstacle),
                ..
            },
            ..
        }) => (*obstacle).to_owned(),
        Some(cut) => source_difference(text, cut.slot().text()).unwrap_or_else(|| {
            (own.difference_by_page(cut))
                .unwrap_or_else(|| "its line breaks, indentation or imports differ".to_owned())
        }),
        None => "the markup around it differs".to_owned(),
    })
}

/// The first stretch between spaces that differs.
fn source_difference(ours: &str, theirs: &str) -> Option<String> {
    let [ours, theirs] = [ours, theirs].map(|it| it.split_whitespace().collect::<Vec<_>>());
    let changes = similar::capture_diff_slices(similar::Algorithm::Myers, &ours, &theirs);
    let change = changes
        .iter()
        .find(|it| it.tag() != similar::DiffTag::Equal)?;
    let (from, to) = (
        ours[change.old_range()].join(" "),
        theirs[change.new_range()].join(" "),
    );
    // A long link differs at its end as a rule.
    let common = from
        .chars()
        .zip(to.chars())
        .take_while(|(a, b)| a == b)
        .count();
    let end = |text: &str| match common.saturating_sub(20) {
        0 => text.to_owned(),
        skipped => format!("…{}", text.chars().skip(skipped).collect::<String>()),
    };
    Some(format!(
        "{} there",
        comparison::replacement(&end(&from), &end(&to))
    ))
}

fn is_ignored(place: &Place) -> bool {
    let block = place.file.document.block_at(place.words.start as usize);
    block.is_some_and(|it| it.role == Role::Ignored)
}
