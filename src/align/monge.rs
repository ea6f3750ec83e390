//! Maxima of an implicit matrix in which the best row never moves up from one column to the next.
//!
//! That holds for every submatrix of an inverse Monge matrix, such as the score matrix.

use std::ops::Range;

/// An entry of the matrix. The greatest has the highest score, then the least `column - row` (the
/// shortest fragment), and then the first column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub score: i32,
    shortness: i32,
    earliness: i32,
}

impl Entry {
    pub fn new(score: i32, row: usize, column: usize) -> Self {
        Self {
            score,
            shortness: row as i32 - column as i32,
            earliness: -(column as i32),
        }
    }

    pub fn row(self) -> usize {
        (self.shortness - self.earliness) as usize
    }

    pub fn column(self) -> usize {
        -self.earliness as usize
    }
}

/// The greatest entry of each column, by SMAWK in O(rows + columns) look-ups. `rows` is not empty.
pub fn column_maxima(
    matrix: &impl Fn(usize, usize) -> i32,
    rows: Range<usize>,
    columns: Range<usize>,
) -> Vec<Entry> {
    let mut maxima = vec![Entry::new(0, 0, 0); columns.len()];
    smawk(
        matrix,
        &rows.collect::<Vec<_>>(),
        columns.start,
        1,
        &mut maxima,
    );
    maxima
}

/// Fills every `step`th of `maxima`, which starts at the column `first`.
fn smawk(
    matrix: &impl Fn(usize, usize) -> i32,
    rows: &[usize],
    first: usize,
    step: usize,
    maxima: &mut [Entry],
) {
    let count = maxima.len().div_ceil(step);
    if count == 0 {
        return;
    }
    // Keep no more rows than columns. The nth row kept can win from the nth column on.
    let (mut kept, mut scores) = (Vec::with_capacity(count), Vec::with_capacity(count));
    for &row in rows {
        while scores
            .last()
            .is_some_and(|&last| matrix(row, first + (kept.len() - 1) * step) >= last)
        {
            kept.pop();
            scores.pop();
        }
        if kept.len() < count {
            scores.push(matrix(row, first + kept.len() * step));
            kept.push(row);
        }
    }
    drop(scores);
    if count > 1 {
        smawk(matrix, &kept, first + step, 2 * step, &mut maxima[step..]);
    }

    // The best row of each other column lies between those of its neighbours.
    let mut at = 0;
    for index in (0..maxima.len()).step_by(2 * step) {
        let last = maxima
            .get(index + step)
            .map_or(kept[kept.len() - 1], |next| next.row());
        let entry = |row| Entry::new(matrix(row, first + index), row, first + index);
        maxima[index] = entry(kept[at]);
        while kept[at] < last {
            at += 1;
            maxima[index] = maxima[index].max(entry(kept[at]));
        }
    }
}

/// Submatrix-maximum queries in linear memory.
///
/// The columns whose own maximum lies in the rows of a query are adjacent, and a segment tree
/// answers for them in O(log n). SMAWK searches the columns on either side. In a score matrix, those
/// that matter are as few as a fragment is long.
pub struct RangeMaxima<M> {
    matrix: M,
    /// A segment tree, whose second half is the maximum of each column.
    tree: Vec<Entry>,
}

impl<M: Fn(usize, usize) -> i32> RangeMaxima<M> {
    pub fn new(matrix: M, rows: usize, columns: usize) -> Self {
        let mut tree = column_maxima(&matrix, 0..rows, 0..columns);
        tree.extend_from_within(..);
        for node in (1..columns).rev() {
            tree[node] = tree[2 * node].max(tree[2 * node + 1]);
        }
        Self { matrix, tree }
    }

    /// The greatest entry of a submatrix, if it scores at least `least`. `rows` is not empty.
    pub fn maximum(&self, rows: Range<usize>, columns: Range<usize>, least: i32) -> Option<Entry> {
        let maxima = &self.tree[self.tree.len() / 2..];
        let first_from = |row: usize| {
            columns.start + maxima[columns.clone()].partition_point(|entry| entry.row() < row)
        };
        let within = first_from(rows.start)..first_from(rows.end);
        let mut best = self.best_column(within.clone());
        for side in [columns.start..within.start, within.end..columns.end] {
            // A column's own maximum bounds what it can offer in these rows.
            let needed = best.map_or(least, |best| best.score.max(least));
            if self
                .best_column(side.clone())
                .is_none_or(|bound| bound.score < needed)
            {
                continue;
            }
            // The best rows of a side lie between those of the columns next to it.
            let rows = if side.start == columns.start && within.start < within.end {
                rows.start..maxima[within.start].row() + 1
            } else if within.start < within.end {
                maxima[within.end - 1].row()..rows.end
            } else {
                rows.clone()
            };
            best = best.max(column_maxima(&self.matrix, rows, side).into_iter().max());
        }
        best.filter(|best| best.score >= least)
    }

    fn best_column(&self, columns: Range<usize>) -> Option<Entry> {
        let leaves = self.tree.len() / 2;
        let (mut left, mut right, mut best) = (columns.start + leaves, columns.end + leaves, None);
        while left < right {
            if left % 2 == 1 {
                best = best.max(Some(self.tree[left]));
            }
            if right % 2 == 1 {
                best = best.max(Some(self.tree[right - 1]));
            }
            (left, right) = (left.div_ceil(2), right / 2);
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::super::kernel::Comber;
    use super::super::samples;
    use super::super::scheme::Scheme;
    use super::super::scores::Scores;
    use super::*;

    #[test]
    fn any_submatrix_maximum_equals_a_scan() {
        let mut rng = fastrand::Rng::with_seed(13);
        for round in 0..500 {
            let (pattern, text) = samples::pattern_and_text(&mut rng, round % 12);
            let scheme = [Scheme::LCS, Scheme::LEVENSHTEIN][rng.usize(..2)];
            let kernel = Comber::new(&pattern, scheme).comb(&text);
            let scores = Scores::new(&kernel);
            let size = text.len() + 1;
            let maxima = RangeMaxima::new(|row, column| scores.get(row, column), size, size);
            for _ in 0..20 {
                let [rows, columns] = [(); 2].map(|()| {
                    let start = rng.usize(..size);
                    start..rng.usize(start + 1..=size)
                });
                let least = rng.i32(-30..3);
                let all = rows
                    .clone()
                    .flat_map(|row| columns.clone().map(move |end| (row, end)));
                let entries = all.map(|(row, end)| Entry::new(scores.get(row, end), row, end));
                let expected = entries.max().filter(|best| best.score >= least);
                assert_eq!(maxima.maximum(rows, columns, least), expected);
            }
        }
    }
}
