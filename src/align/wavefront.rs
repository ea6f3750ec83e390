//! Landau and Vishkin's diagonal extension, by direct comparison.
//!
//! Distances never fall along a diagonal of the edit-distance table, so it is enough to know how far
//! each diagonal gets with 0, 1, 2... edits. Diagonal `d` holds the cells with `column - row == d`.

use std::ops::RangeInclusive;

/// The furthest row of each diagonal, for one number of edits. With `BACKWARD`, both sequences are
/// read from their ends.
#[derive(Default)]
pub struct Wavefront<const BACKWARD: bool> {
    rows: Vec<i32>,
    /// The diagonal of `rows[0]`.
    origin: isize,
    lowest: isize,
    highest: isize,
    edits: usize,
    work: usize,
}

pub type Forward = Wavefront<false>;
pub type Backward = Wavefront<true>;

const UNREACHED: i32 = i32::MIN / 2;

/// The symbols compared at once along a diagonal.
const STRIDE: usize = 8;

impl<const BACKWARD: bool> Wavefront<BACKWARD> {
    /// Starts alignments at the columns `starts`, with room to advance `max_edits` times.
    pub fn start<T: Eq>(
        &mut self,
        pattern: &[T],
        text: &[T],
        starts: RangeInclusive<usize>,
        max_edits: usize,
    ) {
        (self.lowest, self.highest) = (*starts.start() as isize, *starts.end() as isize);
        self.origin = self.lowest - max_edits as isize - 1;
        (self.edits, self.work) = (0, 0);
        self.rows.clear();
        self.rows.resize(max_edits + 1, UNREACHED);
        for column in starts {
            let run = Self::common_run(pattern, text, 0, column, &mut self.work);
            self.rows.push(run as i32);
        }
        self.rows.resize(self.rows.len() + max_edits + 1, UNREACHED);
    }

    /// Allows one more edit, and reports each diagonal that now first reaches the pattern's end.
    #[inline]
    pub fn advance<T: Eq>(&mut self, pattern: &[T], text: &[T], mut arrived: impl FnMut(isize)) {
        self.edits += 1;
        self.lowest = (self.lowest - 1).max(-(pattern.len() as isize));
        self.highest = (self.highest + 1).min(text.len() as isize);
        let span = (self.lowest - self.origin) as usize..=(self.highest - self.origin + 1) as usize;
        let rows = &mut self.rows[span];
        let mut work = rows.len();
        let mut left = UNREACHED;
        for index in 0..rows.len() - 1 {
            let diagonal = self.lowest + index as isize;
            let before = rows[index];
            let row = (left.max(before + 1).max(rows[index + 1] + 1)) as usize;
            let column = row.wrapping_add_signed(diagonal);
            left = before;
            let row = if row < pattern.len() && column < text.len() {
                row + Self::common_run(pattern, text, row, column, &mut work)
            } else {
                row.min(pattern.len())
                    .min(text.len().wrapping_add_signed(-diagonal))
            };
            rows[index] = row as i32;
            if row == pattern.len() && before != row as i32 {
                arrived(diagonal);
            }
        }
        self.work += work;
    }

    /// The diagonals that have reached the pattern's end.
    pub fn arrivals<T>(&self, pattern: &[T]) -> impl Iterator<Item = isize> {
        self.diagonals()
            .filter(|&diagonal| self.row(diagonal) == pattern.len())
    }

    pub fn edits(&self) -> usize {
        self.edits
    }

    /// The cells and strides visited since `start`.
    pub fn work(&self) -> usize {
        self.work
    }

    pub fn diagonals(&self) -> RangeInclusive<isize> {
        self.lowest..=self.highest
    }

    /// The furthest row of one of the `diagonals`.
    #[inline]
    pub fn row(&self, diagonal: isize) -> usize {
        self.rows[(diagonal - self.origin) as usize] as usize
    }

    #[inline(always)]
    fn common_run<T: Eq>(
        pattern: &[T],
        text: &[T],
        row: usize,
        column: usize,
        work: &mut usize,
    ) -> usize {
        let run = if BACKWARD {
            common_suffix(
                &pattern[..pattern.len() - row],
                &text[..text.len() - column],
            )
        } else {
            common_prefix(&pattern[row..], &text[column..])
        };
        *work += run / STRIDE;
        run
    }
}

impl Backward {
    /// The edits and length of the best, shortest suffix of `text` within `max_edits`. It may be
    /// empty.
    pub fn best_suffix<T: Eq>(
        &mut self,
        pattern: &[T],
        text: &[T],
        max_edits: usize,
    ) -> Option<(usize, usize)> {
        self.start(pattern, text, 0..=0, max_edits);
        let mut shortest = self.arrivals(pattern).next();
        while shortest.is_none() && self.edits < max_edits {
            self.advance(pattern, text, |diagonal| {
                shortest.get_or_insert(diagonal);
            });
        }
        shortest.map(|diagonal| (self.edits, pattern.len().wrapping_add_signed(diagonal)))
    }
}

#[inline(always)]
pub fn common_prefix<T: Eq>(a: &[T], b: &[T]) -> usize {
    // Most runs are empty.
    if a.first() != b.first() {
        return 0;
    }
    let strides = a
        .as_chunks::<STRIDE>()
        .0
        .iter()
        .zip(b.as_chunks::<STRIDE>().0);
    let run = STRIDE * strides.take_while(|(a, b)| a == b).count();
    run + a[run..]
        .iter()
        .zip(&b[run..])
        .take_while(|(a, b)| a == b)
        .count()
}

#[inline(always)]
pub fn common_suffix<T: Eq>(a: &[T], b: &[T]) -> usize {
    if a.last() != b.last() {
        return 0;
    }
    let strides = a
        .as_rchunks::<STRIDE>()
        .1
        .iter()
        .rev()
        .zip(b.as_rchunks().1.iter().rev());
    let run = STRIDE * strides.take_while(|(a, b)| a == b).count();
    let rest = a[..a.len() - run]
        .iter()
        .rev()
        .zip(b[..b.len() - run].iter().rev());
    run + rest.take_while(|(a, b)| a == b).count()
}
