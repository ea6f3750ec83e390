//! Which symbols differ between two sequences.
//!
//! Wavefronts from both ends halve the problem in linear space, until it is small enough for a
//! table that can weigh equally cheap alignments as a reader would.

use std::ops::Range;

use super::Symbol;
use super::wavefront::{Backward, Forward, common_prefix, common_suffix};

/// A run of symbols that differs between two sequences. One side may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hunk {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

/// The hunks of a least Levenshtein alignment, in order. Their longer sides add up to the distance.
///
/// Ties go to the alignment that matches most symbols, and then to the one with the fewest hunks.
/// In long sequences that choice is made part by part.
pub fn diff(old: &[Symbol], new: &[Symbol]) -> Vec<Hunk> {
    let mut differ = Differ {
        old,
        new,
        forward: Forward::default(),
        backward: Backward::default(),
        hunks: Vec::new(),
    };
    differ.add(
        Hunk {
            old: 0..old.len(),
            new: 0..new.len(),
        },
        usize::MAX,
    );
    differ.hunks
}

/// The most cells that are worth a table.
const TABLE_CELLS: usize = 1 << 12;
/// Ties hardly ever reach across this many equal symbols, so the two sides are aligned apart.
const LONG_RUN: usize = 12;

struct Differ<'a> {
    old: &'a [Symbol],
    new: &'a [Symbol],
    forward: Forward,
    backward: Backward,
    hunks: Vec<Hunk>,
}

/// A cell of a least alignment, with half of its edits on each side.
struct Middle {
    row: usize,
    column: usize,
    edits_before: usize,
    edits_after: usize,
}

impl Differ<'_> {
    /// Adds the hunks of `part`, whose sides are at most `most_edits` apart.
    fn add(&mut self, part: Hunk, most_edits: usize) {
        let (old, new) = (&self.old[part.old.clone()], &self.new[part.new.clone()]);
        let prefix = common_prefix(old, new);
        let suffix = common_suffix(&old[prefix..], &new[prefix..]);
        let (old, new) = (
            &old[prefix..old.len() - suffix],
            &new[prefix..new.len() - suffix],
        );
        let (top, left) = (part.old.start + prefix, part.new.start + prefix);
        let place = |old: Range<usize>, new: Range<usize>| Hunk {
            old: top + old.start..top + old.end,
            new: left + new.start..left + new.end,
        };
        if old.is_empty() || new.is_empty() || old.len() + new.len() == 2 {
            return self.append(place(0..old.len(), 0..new.len()));
        }
        let mut edits = most_edits.min(old.len().max(new.len()));
        // Against a very short side the table is linear, and the wavefronts are not.
        if old.len().min(new.len()) > 16 {
            let Middle {
                row,
                column,
                edits_before,
                edits_after,
            } = self.middle(old, new, edits);
            edits = edits_before + edits_after;
            let is_clean_cut = common_suffix(&old[..row], &new[..column]) >= LONG_RUN;
            if is_clean_cut || old.len() * edits > TABLE_CELLS {
                self.add(place(0..row, 0..column), edits_before);
                return self.add(place(row..old.len(), column..new.len()), edits_after);
            }
        }
        for step in Table::new(old, new, edits).steps().into_iter().rev() {
            self.append(place(step.old, step.new));
        }
    }

    fn append(&mut self, hunk: Hunk) {
        match self.hunks.last_mut() {
            _ if hunk.old.is_empty() && hunk.new.is_empty() => {}
            Some(last) if last.old.end == hunk.old.start => {
                (last.old.end, last.new.end) = (hunk.old.end, hunk.new.end);
            }
            _ => self.hunks.push(hunk),
        }
    }

    fn middle(&mut self, old: &[Symbol], new: &[Symbol], most_edits: usize) -> Middle {
        let Self {
            forward, backward, ..
        } = self;
        forward.start(old, new, 0..=0, most_edits.div_ceil(2));
        backward.start(old, new, 0..=0, most_edits.div_ceil(2));
        let skew = new.len() as isize - old.len() as isize;
        loop {
            let (ahead, behind) = (forward.diagonals(), backward.diagonals());
            let first = (skew - behind.end()).max(*ahead.start());
            let last = (skew - behind.start()).min(*ahead.end());
            let met = |&diagonal: &isize| {
                forward.row(diagonal) + backward.row(skew - diagonal) >= old.len()
            };
            if let Some(diagonal) = (first..last + 1).find(met) {
                let row = forward.row(diagonal);
                return Middle {
                    row,
                    column: row.wrapping_add_signed(diagonal),
                    edits_before: forward.edits(),
                    edits_after: backward.edits(),
                };
            }
            if forward.edits() == backward.edits() {
                forward.advance(old, new, |_| {});
            } else {
                backward.advance(old, new, |_| {});
            }
        }
    }
}

// The cost of an alignment, in order of weight. Of two with equal edits, the one with fewer
// substitutions matches more symbols.
const EDIT: u64 = 1 << 32;
const SUBSTITUTION: u64 = 1 << 16;
const HUNK: u64 = 1;
const IMPOSSIBLE: u64 = u64::MAX / 2;

/// The steps of an alignment that are edits: rows, columns and cost.
const EDITS: [(usize, usize, u64); 3] = [(1, 1, EDIT + SUBSTITUTION), (1, 0, EDIT), (0, 1, EDIT)];

/// The least costs of aligning two prefixes, by how the alignment ends.
#[derive(Clone, Copy)]
struct Cell {
    matched: u64,
    edited: u64,
}

const OUTSIDE: Cell = Cell {
    matched: IMPOSSIBLE,
    edited: IMPOSSIBLE,
};

impl Cell {
    /// The cost that the next step builds on.
    fn before(self, edit: bool) -> u64 {
        self.edited.min(self.matched + if edit { HUNK } else { 0 })
    }
}

/// The band of the alignment table that a least alignment can touch.
struct Table {
    cells: Vec<Cell>,
    corner: (usize, usize),
    /// How far left of the main diagonal the band starts.
    lag: usize,
    width: usize,
}

impl Table {
    fn new(old: &[Symbol], new: &[Symbol], edits: usize) -> Self {
        let width = edits.min(new.len()) + 1;
        let lag = (edits + old.len() - new.len()) / 2;
        let mut cells = vec![OUTSIDE; (old.len() + 1) * width];
        let mut rows = cells.chunks_exact_mut(width);
        let mut above = rows.next().unwrap_or_default();
        above[0].matched = 0;
        for column in 1..width {
            above[column].edited = above[column - 1].before(true) + EDIT;
        }
        for ((row, symbol), cells) in (1usize..).zip(old).zip(rows) {
            let first = row.saturating_sub(lag);
            // Once the band has left the first column, it moves right by one with each row.
            let (mut corner, ups) = match first {
                0 => (OUTSIDE, &above[..]),
                _ => (above[0], &above[1..]),
            };
            let mut left = OUTSIDE;
            for (index, (cell, column)) in cells.iter_mut().zip(first..new.len() + 1).enumerate() {
                let up = ups.get(index).copied().unwrap_or(OUTSIDE);
                let is_match = new.get(column.wrapping_sub(1)) == Some(symbol);
                let gap = up.before(true).min(left.before(true));
                *cell = Cell {
                    matched: if is_match {
                        corner.before(false)
                    } else {
                        IMPOSSIBLE
                    },
                    edited: (EDIT + gap.min(corner.before(true) + SUBSTITUTION)).min(IMPOSSIBLE),
                };
                (corner, left) = (up, *cell);
            }
            above = cells;
        }
        Self {
            cells,
            corner: (old.len(), new.len()),
            lag,
            width,
        }
    }

    /// The cell that lies `rows` above and `columns` left of the given one.
    #[inline]
    fn back(&self, row: usize, column: usize, rows: usize, columns: usize) -> Cell {
        let Some(row) = row.checked_sub(rows) else {
            return OUTSIDE;
        };
        match column.checked_sub(columns + row.saturating_sub(self.lag)) {
            Some(index) if index < self.width => self.cells[row * self.width + index],
            _ => OUTSIDE,
        }
    }

    /// The edits of the best alignment, last first.
    fn steps(&self) -> Vec<Hunk> {
        let mut steps = Vec::new();
        let (mut row, mut column) = self.corner;
        let mut edit_follows = false;
        while (row, column) != (0, 0) {
            let cell = self.back(row, column, 0, 0);
            edit_follows = cell.before(edit_follows) == cell.edited;
            let (mut rows, mut columns) = (1, 1);
            if edit_follows {
                let cost = |&(rows, columns, cost): &(usize, usize, u64)| {
                    self.back(row, column, rows, columns).before(true) + cost
                };
                (rows, columns, _) = EDITS.into_iter().min_by_key(cost).unwrap_or_default();
                steps.push(Hunk {
                    old: row - rows..row,
                    new: column - columns..column,
                });
            }
            (row, column) = (row - rows, column - columns);
        }
        steps
    }
}

#[cfg(test)]
mod tests {
    use super::super::{naive, samples};
    use super::*;

    #[test]
    fn hunks_are_a_least_alignment() {
        let mut rng = fastrand::Rng::with_seed(2);
        for length in [0, 1, 2, 5, 16, 17, 40, 300, 700] {
            for _ in 0..(3000 / (length + 10)) {
                let alphabet = samples::alphabet(&mut rng);
                let old = samples::random(&mut rng, alphabet, length);
                let edits = samples::budget(&mut rng, length);
                let mut new = samples::edited(&mut rng, alphabet, &old, edits);
                if rng.u8(..5) == 0 {
                    new.truncate(rng.usize(..=new.len()));
                }
                for (old, new) in [(&old, &new), (&new, &old)] {
                    let (mut rebuilt, mut kept, mut cost) = (Vec::new(), 0, 0);
                    for (index, hunk) in diff(old, new).into_iter().enumerate() {
                        assert!(index == 0 || hunk.old.start > kept, "hunks touch");
                        rebuilt.extend(&old[kept..hunk.old.start]);
                        assert_eq!(rebuilt.len(), hunk.new.start);
                        rebuilt.extend(&new[hunk.new.clone()]);
                        cost += hunk.old.len().max(hunk.new.len());
                        kept = hunk.old.end;
                    }
                    rebuilt.extend(&old[kept..]);
                    assert_eq!(new, &rebuilt as &Vec<Symbol>);
                    assert_eq!(cost, naive::levenshtein(old, new));
                }
            }
        }
    }

    #[test]
    fn ties_match_most_symbols_and_then_have_fewest_hunks() {
        let hunks = |old, new| -> Vec<_> {
            let hunks = diff(&samples::symbols(old), &samples::symbols(new));
            hunks.into_iter().map(|hunk| (hunk.old, hunk.new)).collect()
        };
        assert_eq!(hunks("ab", "bc"), [(0..1, 0..0), (2..2, 1..2)]);
        assert_eq!(hunks("xabcy", "zaqabcw"), [(0..1, 0..3), (4..5, 6..7)]);
    }
}
