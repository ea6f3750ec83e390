//! Myers' bit-vector search: a column of the edit-distance table in a few word operations.

use super::Symbol;
use super::alphabet::Alphabet;

/// The rows of the table that one machine word holds.
pub const BLOCK: usize = u64::BITS as usize;

/// A pattern, as the rows at which each of its symbols occurs.
#[derive(Default)]
pub struct Myers {
    len: usize,
    alphabet: Alphabet,
    /// A list for each symbol, which starts at its id. A full table of symbols by blocks would be
    /// quadratic in the pattern's length.
    rows: Vec<Rows>,
}

/// Where one symbol occurs within one block.
#[derive(Clone, Copy)]
struct Rows {
    mask: u64,
    block: u32,
    next: u32,
}

const NO_ROWS: Rows = Rows {
    mask: 0,
    block: u32::MAX,
    next: 0,
};

/// One block of a column: the rows at which the distance rises and falls, and its last distance.
#[derive(Clone, Copy)]
struct Block {
    rises: u64,
    falls: u64,
    edits: usize,
}

/// How the distance changes from one column to the next along a row. At most one field is 1.
#[derive(Clone, Copy)]
struct Carry {
    rise: u64,
    fall: u64,
}

const LEVEL: Carry = Carry { rise: 0, fall: 0 };
const RISE: Carry = Carry { rise: 1, fall: 0 };

impl Myers {
    /// Takes a new pattern, and keeps its allocations.
    pub fn set_pattern(&mut self, pattern: &[Symbol]) {
        self.len = pattern.len();
        self.alphabet.reset(pattern.len());
        self.rows.clear();
        self.rows.resize(pattern.len() + 1, NO_ROWS);
        for (row, &symbol) in pattern.iter().enumerate().rev() {
            let id = self.alphabet.insert(symbol);
            let block = (row / BLOCK) as u32;
            let head = self.rows[id];
            if head.block != block && head.mask != 0 {
                self.rows[id] = Rows {
                    next: self.rows.len() as u32,
                    ..NO_ROWS
                };
                self.rows.push(head);
            }
            self.rows[id].block = block;
            self.rows[id].mask |= 1 << (row % BLOCK);
        }
    }

    /// Reports, in order, each end of a fragment within `max_edits` and the least edits there.
    /// The pattern must not be empty.
    #[inline]
    pub fn ends(
        &self,
        text: &[impl Copy + Into<Symbol>],
        max_edits: usize,
        report: impl FnMut(usize, usize),
    ) {
        let max_edits = max_edits.min(self.len);
        if self.len <= BLOCK {
            self.ends_in_one_block(text, max_edits, report)
        } else if self.len <= 8 * BLOCK {
            self.ends_in_blocks(text, max_edits, &mut [Block::rising_to(0); 8], report)
        } else {
            let mut blocks = vec![Block::rising_to(0); self.len.div_ceil(BLOCK)];
            self.ends_in_blocks(text, max_edits, &mut blocks, report)
        }
    }

    #[inline]
    fn ends_in_one_block(
        &self,
        text: &[impl Copy + Into<Symbol>],
        max_edits: usize,
        mut report: impl FnMut(usize, usize),
    ) {
        let mut block = Block::rising_to(self.len);
        for (column, &symbol) in text.iter().enumerate() {
            // Each symbol that is left saves at most one edit.
            if block.edits > max_edits + (text.len() - column) {
                break;
            }
            block.advance(
                self.rows[self.alphabet.id(symbol.into())].mask,
                LEVEL,
                self.len,
            );
            if block.edits <= max_edits {
                report(column + 1, block.edits);
            }
        }
    }

    /// Computes only the blocks `first..=last`. Those below are over budget (Ukkonen's cut-off),
    /// and those above can no longer reach the last row before the text ends.
    fn ends_in_blocks(
        &self,
        text: &[impl Copy + Into<Symbol>],
        max_edits: usize,
        blocks: &mut [Block],
        mut report: impl FnMut(usize, usize),
    ) {
        let bottom = (self.len - 1) / BLOCK;
        let (mut first, mut last) = (0, (max_edits / BLOCK).min(bottom));
        for (index, block) in blocks[..=last].iter_mut().enumerate() {
            *block = self.first_column(index);
        }
        for (column, &symbol) in text.iter().enumerate() {
            if last < bottom && blocks[last].edits <= max_edits {
                last += 1;
                blocks[last] = Block::rising_to(blocks[last - 1].edits + self.height(last));
            }
            while (first + 1) * BLOCK + (text.len() - column) + max_edits < self.len {
                first += 1;
            }
            if first > last {
                break;
            }

            let above = if first > 0 { RISE } else { LEVEL };
            self.advance(symbol.into(), above, first, &mut blocks[first..=last]);
            if last == bottom && blocks[last].edits <= max_edits {
                report(column + 1, blocks[last].edits);
            }
            while last > first && blocks[last].edits >= max_edits + BLOCK {
                last -= 1;
            }
        }
    }

    /// Moves `blocks`, which start with the block `first`, to the column of `symbol`.
    #[inline(always)]
    fn advance(&self, symbol: Symbol, mut carry: Carry, first: usize, blocks: &mut [Block]) {
        let mut rows = self.rows[self.alphabet.id(symbol)];
        while (rows.block as usize) < first {
            rows = self.rows[rows.next as usize];
        }
        for (index, block) in (first..).zip(blocks) {
            let mut mask = 0;
            if rows.block as usize == index {
                mask = rows.mask;
                rows = self.rows[rows.next as usize];
            }
            carry = block.advance(mask, carry, self.height(index));
        }
    }

    fn height(&self, block: usize) -> usize {
        (self.len - block * BLOCK).min(BLOCK)
    }

    fn first_column(&self, block: usize) -> Block {
        Block::rising_to(block * BLOCK + self.height(block))
    }
}

impl Block {
    fn rising_to(edits: usize) -> Self {
        Self {
            rises: u64::MAX,
            falls: 0,
            edits,
        }
    }

    /// Moves to the next column, whose symbol occurs at the rows `matches`.
    #[inline(always)]
    fn advance(&mut self, matches: u64, above: Carry, height: usize) -> Carry {
        let vertical = matches | self.falls;
        let matches = matches | above.fall;
        let horizontal = ((matches & self.rises).wrapping_add(self.rises) ^ self.rises) | matches;
        let rises = self.falls | !(horizontal | self.rises);
        let falls = self.rises & horizontal;
        let below = Carry {
            rise: (rises >> (height - 1)) & 1,
            fall: (falls >> (height - 1)) & 1,
        };
        self.edits = self.edits + below.rise as usize - below.fall as usize;
        let rises = (rises << 1) | above.rise;
        let falls = (falls << 1) | above.fall;
        self.rises = falls | !(vertical | rises);
        self.falls = rises & vertical;
        below
    }
}

#[cfg(test)]
mod tests {
    use super::super::{naive, samples};
    use super::*;

    #[test]
    fn ends_equal_the_table() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut myers = Myers::default();
        for length in [1, 2, 7, 63, 64, 65, 127, 128, 129, 200, 512, 513] {
            for _ in 0..30 {
                let (pattern, text) = samples::pattern_and_text(&mut rng, length);
                let max_edits = samples::budget(&mut rng, length);
                let mut found = Vec::new();
                myers.set_pattern(&pattern);
                myers.ends(&text, max_edits, |end, edits| {
                    found.push((end, edits));
                });
                assert_eq!(found, naive::ends(&pattern, &text, max_edits));
            }
        }
    }
}
