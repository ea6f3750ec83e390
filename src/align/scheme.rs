//! Scoring schemes, and Tiskin's blow-up, which turns each into a longest common subsequence.

/// The scores of a match, a mismatch and a gap. Rational scores are scaled to whole numbers.
///
/// Each symbol is replaced by `guards` copies of one guard symbol and `width - guards` copies of
/// itself. A mismatch then still aligns the guards, and so earns its share of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scheme {
    pub guards: usize,
    pub width: usize,
    /// What one common symbol of the blown-up sequences is worth.
    unit: i32,
    gap: i32,
}

impl Scheme {
    pub const LCS: Self = Self::new(1, 0, 0);
    /// Its score is the negated distance.
    pub const LEVENSHTEIN: Self = Self::new(0, -1, -1);

    /// # Panics
    ///
    /// If a match does not score more than both a mismatch and two gaps.
    pub const fn new(matched: i32, mismatched: i32, gap: i32) -> Self {
        assert!(
            matched > mismatched && matched > 2 * gap,
            "a match must score highest"
        );
        let whole = matched - 2 * gap;
        // A mismatch that is worse than two gaps is never used.
        let share = if mismatched > 2 * gap {
            mismatched - 2 * gap
        } else {
            0
        };
        let (mut unit, mut rest) = (whole, share);
        while rest > 0 {
            (unit, rest) = (rest, unit % rest);
        }
        Self {
            guards: (share / unit) as usize,
            width: (whole / unit) as usize,
            unit,
            gap,
        }
    }

    /// The score of two sequences of `symbols` in all, whose blow-ups have `common` in common.
    #[inline]
    pub fn score(self, common: i32, symbols: i32) -> i32 {
        self.unit * common + self.gap * symbols
    }
}
