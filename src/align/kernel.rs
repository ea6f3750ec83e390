//! Semi-local kernels: one permutation that holds a pattern's score against every fragment of a text.

use fearless_simd::Level;

use super::alphabet::Alphabet;
use super::scheme::Scheme;
use super::{Symbol, braid, comb};

/// A pattern, blown up for one scoring scheme, that combs texts into kernels.
pub struct Comber {
    scheme: Scheme,
    alphabet: Alphabet,
    rows: Vec<u32>,
}

/// The combed strands of a pattern and a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Kernel {
    pub scheme: Scheme,
    /// The rows of the blown-up grid.
    pub height: usize,
    /// The strand that leaves at each place, as [`comb::comb`] numbers them.
    pub strands: Vec<u32>,
}

impl Comber {
    pub fn new(pattern: &[Symbol], scheme: Scheme) -> Self {
        let mut comber = Self {
            scheme,
            alphabet: Alphabet::default(),
            rows: Vec::new(),
        };
        comber.alphabet.reset(pattern.len());
        for &symbol in pattern {
            comber.alphabet.insert(symbol);
        }
        comber.rows = comber.blow_up(pattern);
        comber
    }

    pub fn comb(&self, text: &[Symbol]) -> Kernel {
        let strands = comb::comb(Level::new(), &self.rows, &self.blow_up(text));
        Kernel {
            scheme: self.scheme,
            height: self.rows.len(),
            strands,
        }
    }

    fn blow_up(&self, symbols: &[Symbol]) -> Vec<u32> {
        let guard = self.alphabet.size() as u32 + 1;
        let mut blown = vec![guard; symbols.len() * self.scheme.width];
        for (copies, &symbol) in blown.chunks_exact_mut(self.scheme.width).zip(symbols) {
            copies[self.scheme.guards..].fill(self.alphabet.id(symbol) as u32);
        }
        blown
    }
}

impl Kernel {
    /// The columns of the blown-up grid.
    pub fn width(&self) -> usize {
        self.strands.len() - self.height
    }

    /// The kernel of this text followed by that of `next`, which has the same pattern.
    ///
    /// Only the strands that pass the seam can meet twice, so only they are multiplied.
    pub fn join(&self, next: &Self) -> Self {
        let (bottom, seam) = self.strands.split_at(self.width());
        let mut arriving: Vec<(u32, u32)> = seam.iter().copied().zip(0..).collect();
        arriving.sort_unstable();
        let to_seam: Vec<u32> = arriving.iter().map(|&(_, place)| place).collect();
        let is_from_seam = |strand: u32| (strand as usize) < self.height;
        let leaving: Vec<u32> = next
            .strands
            .iter()
            .copied()
            .filter(|&s| is_from_seam(s))
            .collect();
        let product = braid::invert(&braid::multiply(&to_seam, &braid::invert(&leaving)));

        let mut strands = Vec::with_capacity(bottom.len() + next.strands.len());
        strands.extend_from_slice(bottom);
        let mut passed = 0;
        strands.extend(next.strands.iter().map(|&strand| {
            if !is_from_seam(strand) {
                return strand + bottom.len() as u32;
            }
            passed += 1;
            arriving[product[passed - 1] as usize].0
        }));
        Self { strands, ..*self }
    }
}

#[cfg(test)]
mod tests {
    use super::super::samples;
    use super::*;

    #[test]
    fn joined_kernels_equal_the_kernel_of_the_joined_text() {
        let mut rng = fastrand::Rng::with_seed(9);
        for round in 0..600 {
            let (pattern, text) = samples::pattern_and_text(&mut rng, round % 100);
            let comber = Comber::new(&pattern, [Scheme::LCS, Scheme::LEVENSHTEIN][rng.usize(..2)]);
            let (left, right) = text.split_at(rng.usize(..=text.len()));
            assert_eq!(
                comber.comb(left).join(&comber.comb(right)),
                comber.comb(&text)
            );
        }
    }

    #[test]
    fn kernels_of_more_than_sixteen_bits_join() {
        let mut rng = fastrand::Rng::with_seed(10);
        for (rows, columns) in [(30, 40_000), (34_000, 60)] {
            let comber = Comber::new(&samples::random(&mut rng, 4, rows), Scheme::LEVENSHTEIN);
            let text = samples::random(&mut rng, 4, columns);
            let (left, right) = text.split_at(columns / 2);
            assert!(comber.comb(left).join(&comber.comb(right)) == comber.comb(&text));
        }
    }
}
