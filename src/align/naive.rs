//! The definitions, computed the slow and plain way, as oracles for the tests.

use std::cmp::Reverse;

use super::{Match, Symbol};

/// The distance from `pattern` to each prefix of `text` or, with `free_start`, to its best suffix.
fn last_row(pattern: &[Symbol], text: &[Symbol], free_start: bool) -> Vec<usize> {
    let mut row: Vec<_> = (0..=text.len())
        .map(|end| if free_start { 0 } else { end })
        .collect();
    for &symbol in pattern {
        let mut diagonal = row[0];
        row[0] += 1;
        for end in 1..row.len() {
            let substituted = diagonal + usize::from(symbol != text[end - 1]);
            diagonal = row[end];
            row[end] = substituted.min(row[end] + 1).min(row[end - 1] + 1);
        }
    }
    row
}

pub fn levenshtein(a: &[Symbol], b: &[Symbol]) -> usize {
    last_row(a, b, false)[b.len()]
}

/// Each end of a fragment within `max_edits`, and the least edits there.
pub fn ends(pattern: &[Symbol], text: &[Symbol], max_edits: usize) -> Vec<(usize, usize)> {
    let all = last_row(pattern, text, true)
        .into_iter()
        .enumerate()
        .skip(1);
    all.filter(|&(_, edits)| edits <= max_edits).collect()
}

/// Every fragment within `max_edits`: the fewest edits first, then the shortest, then the leftmost.
fn fragments(pattern: &[Symbol], text: &[Symbol], max_edits: usize) -> Vec<Match> {
    let mut all = Vec::new();
    for start in 0..text.len() {
        let row = last_row(pattern, &text[start..], false);
        all.extend(
            (start..)
                .zip(row)
                .skip(1)
                .map(|(end, edits)| Match { start, end, edits }),
        );
    }
    all.retain(|found| found.edits <= max_edits && !pattern.is_empty());
    all.sort_by_key(|found| (found.edits, found.end - found.start, found.start));
    all
}

fn keep_disjoint(ranked: impl IntoIterator<Item = Match>) -> Vec<Match> {
    let mut kept: Vec<Match> = Vec::new();
    for found in ranked {
        if kept
            .iter()
            .all(|other| other.end <= found.start || found.end <= other.start)
        {
            kept.push(found);
        }
    }
    kept.sort();
    kept
}

pub fn cut_max(pattern: &[Symbol], text: &[Symbol], max_edits: usize) -> Vec<Match> {
    keep_disjoint(fragments(pattern, text, max_edits))
}

/// CutMax with one table for each cut, for inputs too long to list every fragment.
pub fn cut_max_by_tables(pattern: &[Symbol], text: &[Symbol], max_edits: usize) -> Vec<Match> {
    // A cell holds the edits and the length of the best, shortest fragment that ends there.
    let mut row = vec![(0, 0); text.len() + 1];
    for &symbol in pattern {
        let mut diagonal = row[0];
        row[0].0 += 1;
        for end in 1..row.len() {
            let substituted = (
                diagonal.0 + usize::from(symbol != text[end - 1]),
                diagonal.1 + 1,
            );
            diagonal = row[end];
            let inserted = (row[end - 1].0 + 1, row[end - 1].1 + 1);
            row[end] = substituted.min(inserted).min((diagonal.0 + 1, diagonal.1));
        }
    }
    let best = (1..row.len())
        .map(|end| (row[end].0, row[end].1.max(1), end))
        .min();
    let Some((edits, length, end)) = best.filter(|best| best.0 <= max_edits) else {
        return Vec::new();
    };
    let mut matches = cut_max_by_tables(pattern, &text[..end - length], max_edits);
    matches.push(Match {
        start: end - length,
        end,
        edits,
    });
    let right = cut_max_by_tables(pattern, &text[end..], max_edits);
    matches.extend(right.into_iter().map(|found| found.shifted(end)));
    matches
}

pub fn greedy(pattern: &[Symbol], text: &[Symbol], max_edits: usize) -> Vec<Match> {
    let mut seen = vec![false; text.len() + 1];
    let ranked = fragments(pattern, text, max_edits).into_iter();
    keep_disjoint(ranked.filter(|found| !std::mem::replace(&mut seen[found.end], true)))
}

/// The score of `pattern` against each prefix of `text`, for the scores of a match, a mismatch and
/// a gap.
pub fn scores(pattern: &[Symbol], text: &[Symbol], weights: (i32, i32, i32)) -> Vec<i32> {
    let (matched, mismatched, gap) = weights;
    let mut row: Vec<_> = (0..=text.len() as i32).map(|end| end * gap).collect();
    for &symbol in pattern {
        let mut diagonal = row[0];
        row[0] += gap;
        for end in 1..row.len() {
            let paired = diagonal
                + if symbol == text[end - 1] {
                    matched
                } else {
                    mismatched
                };
            diagonal = row[end];
            row[end] = paired.max(row[end] + gap).max(row[end - 1] + gap);
        }
    }
    row
}

/// Seaweed combing, one cell at a time.
pub fn comb(rows: &[u32], columns: &[u32]) -> Vec<u32> {
    let mut across: Vec<u32> = (0..rows.len() as u32).collect();
    let mut down: Vec<u32> = (rows.len() as u32..).take(columns.len()).collect();
    for (row, across) in rows.iter().zip(across.iter_mut().rev()) {
        for (column, down) in columns.iter().zip(&mut down) {
            let turn = (row == column) | (*across > *down);
            (*across, *down) = if turn {
                (*down, *across)
            } else {
                (*across, *down)
            };
        }
    }
    [down, across].concat()
}

/// Luciv et al.'s three phases, with a table for every window and for every fragment of one.
pub fn complete(pattern: &[Symbol], text: &[Symbol], similarity: usize) -> Vec<Match> {
    let (m, s) = (pattern.len(), similarity);
    let (longest, shortest) = (100 * m / s, (s * m).div_ceil(100).max(1));
    let distance =
        |start, end| -scores(pattern, &text[start..end], (0, -2, -1))[end - start] as usize;
    let mut best = Vec::new();
    for end in 0..text.len() + longest {
        let (first, last) = (end.saturating_sub(longest), end.min(text.len()));
        if last < first + shortest
            || 10_000 * s * distance(first, last) > m * (100 + s) * (10_000 - s * s)
        {
            continue;
        }
        let all =
            (first..last).flat_map(|start| (start + shortest..=last).map(move |end| (start, end)));
        best.extend(all.min_by_key(|&(start, end)| (distance(start, end), Reverse(end - start))));
    }
    best.sort_unstable();
    best.dedup();
    let holds = |outer: &(usize, usize), inner: &(usize, usize)| {
        outer != inner && outer.0 <= inner.0 && inner.1 <= outer.1
    };
    let outermost = best
        .iter()
        .filter(|inner| !best.iter().any(|outer| holds(outer, inner)));
    let measure = |&(start, end)| Match {
        start,
        end,
        edits: levenshtein(pattern, &text[start..end]),
    };
    outermost.map(measure).collect()
}
