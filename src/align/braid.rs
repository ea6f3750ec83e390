//! Sticky braid multiplication by Tiskin's steady ant, in O(n log n).
//!
//! A braid is a permutation. In a product, two strands that would cross a second time stay apart.

/// The product of two braids of equal size. A strand goes from `i` to `first[i]`, and on from there
/// through `second`.
pub fn multiply(first: &[u32], second: &[u32]) -> Vec<u32> {
    let mut product = first.to_vec();
    // A level takes three words for each strand, and hands half of the strands to the next.
    let mut scratch = vec![0; 6 * first.len() + 3 * u32::BITS as usize];
    multiply_in_place(&mut product, &mut second.to_vec(), &mut scratch);
    product
}

pub fn invert(permutation: &[u32]) -> Vec<u32> {
    let mut inverse = vec![0; permutation.len()];
    for (index, &value) in (0..).zip(permutation) {
        inverse[value as usize] = index;
    }
    inverse
}

/// Up to this size, the quadratic product is the faster.
const SMALL: usize = 16;

/// Marks a point of the product of the upper halves.
const UPPER: u32 = 1 << 31;

/// Leaves the product in `first`, and overwrites `second`.
fn multiply_in_place(first: &mut [u32], second: &mut [u32], scratch: &mut [u32]) {
    let size = first.len();
    if size <= SMALL {
        return multiply_by_crossings(first, second);
    }
    let half = size / 2;
    let (rows, scratch) = scratch.split_at_mut(size);
    let (columns, scratch) = scratch.split_at_mut(size);
    let (halves, scratch) = scratch.split_at_mut(size);

    // Split the strands by where they pass from one braid to the other, and renumber each half.
    let mut next = [0, half];
    for (row, &middle) in (0..).zip(&*first) {
        let side = usize::from(middle as usize >= half);
        (rows[next[side]], halves[next[side]]) = (row, middle - (side * half) as u32);
        next[side] += 1;
    }
    let middles = &mut *first;
    for (middle, &column) in (0..).zip(&*second) {
        middles[column as usize] = middle;
    }
    let mut next = [0, half];
    for (column, &middle) in (0..).zip(&*middles) {
        let side = usize::from(middle as usize >= half);
        columns[next[side]] = column;
        second[middle as usize] = (next[side] - side * half) as u32;
        next[side] += 1;
    }
    multiply_in_place(&mut halves[..half], &mut second[..half], scratch);
    multiply_in_place(&mut halves[half..], &mut second[half..], scratch);

    for (part, mark) in [(0..half, 0), (half..size, UPPER)] {
        for index in part.clone() {
            let (row, column) = (rows[index], columns[part.start + halves[index] as usize]);
            first[row as usize] = column | mark;
            second[column as usize] = row | mark;
        }
    }
    walk(first, second);
}

/// Merges the two half products, given as the point of each row and of each column.
///
/// The ant keeps as many upper points before it as there are lower points after it, in both rows
/// and columns. A point on the wrong side of its path gives way to one on the path.
fn walk(columns: &mut [u32], rows: &[u32]) {
    let is_astray =
        |point: u32, ant: usize| (point >= UPPER) == (((point & !UPPER) as usize) < ant);
    let mut column = columns.len();
    for (row, point) in columns.iter_mut().enumerate() {
        while column > 0 && !is_astray(rows[column - 1], row) {
            column -= 1;
        }
        let astray = is_astray(*point, column);
        column -= usize::from(astray);
        *point = if astray {
            column as u32
        } else {
            *point & !UPPER
        };
    }
}

/// Takes `first` apart into single crossings, and puts each in front of `second`.
fn multiply_by_crossings(first: &mut [u32], second: &mut [u32]) {
    let mut starts = [0; SMALL];
    for (start, &middle) in first.iter().enumerate() {
        starts[middle as usize] = start;
    }
    for sorted in 1..first.len() {
        for at in (1..=sorted).rev() {
            if starts[at - 1] < starts[at] {
                break;
            }
            starts.swap(at - 1, at);
            let (left, right) = (second[at - 1], second[at]);
            (second[at - 1], second[at]) = (left.max(right), left.min(right));
        }
    }
    first.copy_from_slice(second);
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The points at or below each row and left of each column.
    fn distribution(braid: &[u32]) -> Vec<Vec<usize>> {
        let count = |row: usize, column| braid[row..].iter().filter(|&&at| at < column).count();
        let line = |row| {
            (0..=braid.len() as u32)
                .map(|column| count(row, column))
                .collect()
        };
        (0..=braid.len()).map(line).collect()
    }

    #[test]
    fn the_product_is_the_min_plus_product_of_distributions() {
        let mut rng = fastrand::Rng::with_seed(8);
        for size in (0..70).chain([129]) {
            // Few swaps give nearly straight braids, whose products are far from the reversal.
            for swaps in [0, 2, size / 4, 3 * size] {
                let [first, second] = [(); 2].map(|()| {
                    let mut braid: Vec<u32> = (0..size as u32).collect();
                    for _ in 0..swaps.min(size * size) {
                        braid.swap(rng.usize(..size), rng.usize(..size));
                    }
                    braid
                });
                let (a, b) = (distribution(&first), distribution(&second));
                for (i, row) in distribution(&multiply(&first, &second))
                    .into_iter()
                    .enumerate()
                {
                    for (k, count) in row.into_iter().enumerate() {
                        assert_eq!(Some(count), (0..=size).map(|j| a[i][j] + b[j][k]).min());
                    }
                }
            }
        }
    }
}
