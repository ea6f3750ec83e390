//! Small, dense ids for the symbols of one pattern.

use super::Symbol;

/// Numbers the distinct symbols of a pattern from 1. Every other symbol has the id 0.
pub struct Alphabet {
    /// An open-addressed table whose length is a power of two.
    slots: Vec<Slot>,
    shift: u32,
    /// The slots in use, so that the next pattern need not clear the whole table.
    used: Vec<usize>,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    symbol: Symbol,
    id: u32,
}

impl Default for Alphabet {
    fn default() -> Self {
        Self {
            slots: vec![Slot::default(); 2],
            shift: 31,
            used: Vec::new(),
        }
    }
}

impl Alphabet {
    /// Forgets all symbols, and makes room for `capacity` distinct ones.
    pub fn reset(&mut self, capacity: usize) {
        for index in self.used.drain(..) {
            self.slots[index] = Slot::default();
        }
        // A sparse table makes the probing branch predictable, as long as it fits in the cache.
        let size = (capacity * 16)
            .clamp(2, 4096)
            .max(capacity * 4)
            .next_power_of_two();
        self.slots
            .resize(size.max(self.slots.len()), Slot::default());
        self.shift = 32 - size.ilog2();
    }

    /// The id of `symbol`, which gets the next one if it is new.
    #[inline]
    pub fn insert(&mut self, symbol: Symbol) -> usize {
        let index = self.find(symbol);
        if self.slots[index].id == 0 {
            self.used.push(index);
            self.slots[index] = Slot {
                symbol,
                id: self.used.len() as u32,
            };
        }
        self.slots[index].id as usize
    }

    #[inline]
    pub fn id(&self, symbol: Symbol) -> usize {
        self.slots[self.find(symbol)].id as usize
    }

    /// The number of distinct symbols, which is also the largest id.
    pub fn size(&self) -> usize {
        self.used.len()
    }

    /// The slot that holds `symbol`, or the free one where it belongs.
    #[inline]
    fn find(&self, symbol: Symbol) -> usize {
        let mut index = (symbol.wrapping_mul(0x9E37_79B1) >> self.shift) as usize;
        loop {
            let slot = self.slots[index];
            // One branch for both a hit and a miss, which alternate unpredictably.
            if (slot.symbol ^ symbol).min(slot.id) == 0 {
                return index;
            }
            index = (index + 1) & (u32::MAX >> self.shift) as usize;
        }
    }
}
