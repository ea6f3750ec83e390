//! The arithmetic between similarities and edits. All of it is in integers, and rounds down.

/// The edits that a pattern of `length` symbols allows at `similarity` percent.
pub fn max_edits(length: usize, similarity: u8) -> usize {
    length * (100 - usize::from(similarity)) / 100
}

/// The similarity of a copy that is `edits` away from a pattern of `length` symbols.
pub fn similarity(length: usize, edits: usize) -> u8 {
    (100 * length.saturating_sub(edits) / length) as u8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_round_down() {
        assert_eq!([19, 20, 42].map(|length| max_edits(length, 80)), [3, 4, 8]);
        assert_eq!([0, 1, 50].map(|edits| similarity(42, edits)), [100, 97, 0]);
    }
}
