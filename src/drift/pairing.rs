//! Tells which of some texts that vanished became which of some that appeared: moved paragraphs,
//! and renamed files.

use std::cmp::Reverse;
use std::collections::VecDeque;

use foldhash::{HashMap, HashMapExt};

use crate::text::Symbol;

/// A pair of words that many texts have is counted only for this many, those nearest in order.
const NEIGHBOURS: usize = 64;
/// A text that kept less of the other is another text. These are percentages of word pairs.
const SHARE_OF_BOTH: usize = 40;
const SHARE_OF_SHORTER: usize = 70;
const FEWEST_SHARED: usize = 4;

/// Indices into `old` and `new`, each used at most once. Equal texts pair first, then the most alike.
pub fn pair_up(old: &[&[Symbol]], new: &[&[Symbol]]) -> Vec<(usize, usize)> {
    let mut twins: HashMap<&[Symbol], VecDeque<usize>> = HashMap::new();
    for (index, text) in new.iter().enumerate() {
        twins.entry(text).or_default().push_back(index);
    }
    let mut partners: Vec<_> = old
        .iter()
        .map(|text| twins.get_mut(text)?.pop_front())
        .collect();
    let mut is_taken = vec![false; new.len()];
    partners
        .iter()
        .flatten()
        .for_each(|&index| is_taken[index] = true);

    // The common case of texts that only came, or only moved, needs no index.
    let wanted = if partners.contains(&None) {
        new.len()
    } else {
        0
    };
    let mut holders: HashMap<[Symbol; 2], Vec<usize>> = HashMap::new();
    let mut sizes = vec![0; new.len()];
    for index in (0..wanted).filter(|&index| !is_taken[index]) {
        for pair in word_pairs(new[index]) {
            holders.entry(pair).or_default().push(index);
            sizes[index] += 1;
        }
    }
    let mut candidates = Vec::new();
    for index in (0..old.len()).filter(|&index| partners[index].is_none()) {
        let pairs = word_pairs(old[index]);
        let expected = index * new.len() / old.len();
        let mut shared: HashMap<usize, usize> = HashMap::new();
        for holders in pairs.iter().filter_map(|pair| holders.get(pair)) {
            let middle = holders.partition_point(|&holder| holder < expected);
            let first = (middle.saturating_sub(NEIGHBOURS / 2))
                .min(holders.len().saturating_sub(NEIGHBOURS));
            for &holder in holders[first..].iter().take(NEIGHBOURS) {
                *shared.entry(holder).or_default() += 1;
            }
        }
        for (other, shared) in shared {
            let of_both = 200 * shared / (pairs.len() + sizes[other]);
            let of_shorter = 100 * shared / pairs.len().min(sizes[other]);
            if shared >= FEWEST_SHARED
                && (of_both >= SHARE_OF_BOTH || of_shorter >= SHARE_OF_SHORTER)
            {
                candidates.push((Reverse(of_both), other.abs_diff(expected), index, other));
            }
        }
    }
    candidates.sort_unstable();
    for (_, _, index, other) in candidates {
        if partners[index].is_none() && !is_taken[other] {
            (partners[index], is_taken[other]) = (Some(other), true);
        }
    }
    (partners.into_iter().enumerate())
        .filter_map(|(index, other)| Some((index, other?)))
        .collect()
}

fn word_pairs(text: &[Symbol]) -> Vec<[Symbol; 2]> {
    let mut pairs: Vec<_> = text.windows(2).map(|pair| [pair[0], pair[1]]).collect();
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}
