//! Choosing the copy that each group is shown with first.
//!
//! Groups are found in the order of their words, but a reader expects that of paths. So each group is
//! led by its first copy by path that no group before it shows. That is only done where it leaves the
//! places of the group as they are.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::corpus::Corpus;
use super::coverage::Coverage;
use super::location::Hit;
use super::order::TextOrder;
use super::passages;
use super::probe::Prober;
use super::tuning::SECOND_SEARCH_WORDS;

/// Gives each group its first copy. A copy with other words needs a new search, as the edits of the
/// rest are counted from it. Unless `may_search`, such a group stays as it is.
pub fn choose(corpus: &Corpus, groups: &mut [Vec<Hit>], may_search: bool) {
    let by_path = TextOrder::new(corpus.ids());
    let firsts = preferred(corpus, groups, &by_path);
    let too_large = least_size_left_out(groups);
    let reorder = |prober: &mut Prober, (group, first): (&mut Vec<Hit>, usize)| {
        if group[first].edits == 0 {
            group.swap(0, first);
            group[1..].sort_by_key(|hit| (hit.edits, by_path.rank(hit.text), hit.start));
        } else if may_search
            && size(group) < too_large
            && let Some(measured) = measured_from(group[first], group, prober)
        {
            *group = measured;
        }
    };
    (groups.par_iter_mut().zip(firsts)).for_each_init(|| Prober::new(corpus), reorder);
}

/// For each group, the index of the copy that should lead it. When a paragraph of a copied page also
/// occurs in a third place, its group is led by that place, as the page is shown already.
fn preferred(corpus: &Corpus, groups: &[Vec<Hit>], by_path: &TextOrder) -> Vec<usize> {
    let mut copies = Vec::new();
    for (group, hits) in groups.iter().enumerate() {
        for (index, hit) in hits.iter().enumerate() {
            // Within one file, the order in which groups were found is already that of positions.
            if index == 0 || hit.text != hits[0].text {
                let position = (by_path.rank(hit.text), hit.start, Reverse(hit.end));
                copies.push((position, group, index));
            }
        }
    }
    copies.par_sort_unstable();
    let shown = Coverage::new(corpus, by_path.texts());
    let mut firsts = vec![None; groups.len()];
    for (_, group, index) in copies {
        let hit = groups[group][index];
        if firsts[group].is_none() && !shown.covers_most(hit.text, &hit.offsets()) {
            firsts[group] = Some(index);
            groups[group].iter().for_each(|hit| shown.add(hit));
        }
    }
    firsts.into_iter().map(|first| first.unwrap_or(0)).collect()
}

/// The size at which groups, taken from the smallest on, come to more than [`SECOND_SEARCH_WORDS`].
fn least_size_left_out(groups: &[Vec<Hit>]) -> usize {
    let mut sizes: Vec<_> = groups.iter().map(|group| size(group)).collect();
    sizes.sort_unstable();
    let mut total = 0;
    let is_over = |size: &usize| {
        total += size;
        total > SECOND_SEARCH_WORDS
    };
    sizes.into_iter().find(is_over).unwrap_or(usize::MAX)
}

/// The words in all copies of a group.
fn size(group: &[Hit]) -> usize {
    group.iter().map(|hit| hit.offsets().len()).sum()
}

/// `first` and then its copies, if it is long enough to lead a group and they are the rest of `group`.
fn measured_from(first: Hit, group: &[Hit], prober: &mut Prober) -> Option<Vec<Hit>> {
    let text = prober.corpus.text(first.text);
    if !passages::is_long_enough(text, first.offsets(), prober.corpus.rules().min_words) {
        return None;
    }
    let mut measured = prober.copies(text, Some(first.text), first.offsets());
    measured.insert(0, Hit { edits: 0, ..first });
    let places = |hits: &[Hit]| {
        let mut places: Vec<_> = hits.iter().map(|&hit| Hit { edits: 0, ..hit }).collect();
        places.sort_unstable();
        places
    };
    (places(&measured) == places(group)).then_some(measured)
}
