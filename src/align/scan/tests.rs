use std::convert::Infallible;

use super::super::{naive, samples};
use super::*;

/// A pattern, and a text of about `size` bytes that has edited copies up to `gap` bytes apart.
fn sample(rng: &mut fastrand::Rng, length: usize, size: usize, gap: usize) -> (Vec<u8>, Vec<u8>) {
    let alphabet = samples::alphabet(rng);
    let pattern = samples::random(rng, alphabet, length);
    let mut text = Vec::new();
    while text.len() < size {
        let (noise, edits) = (rng.usize(..=gap), samples::budget(rng, length));
        text.extend(samples::random(rng, alphabet, noise));
        text.extend(samples::edited(rng, alphabet, &pattern, edits));
    }
    (samples::bytes(&pattern), samples::bytes(&text))
}

fn check_ends(pattern: &[u8], text: &[u8], k: usize) {
    let ends = naive::ends(&symbols(pattern), &symbols(text), k);
    let auto = |level| Scanner {
        level,
        ..Scanner::new(pattern, k, ScanAlgorithm::Auto)
    };
    let diagonals = Scanner::new(pattern, k, ScanAlgorithm::LandauVishkin);
    for scanner in samples::levels().into_iter().map(auto).chain([diagonals]) {
        let expected = ends.iter().map(|&(end, _)| end - 1);
        let same = scanner.last_bytes(text).starting_at(0).eq(expected);
        assert!(
            same,
            "{:?} {:?}: {pattern:?} {k}",
            scanner.algorithm, scanner.level
        );
    }
}

#[test]
fn the_known_answer() {
    let scanner = Scanner::new(b"ACA", 1, ScanAlgorithm::LandauVishkin);
    let found = scanner.last_bytes(b"ACTAGACATAGCAA");
    assert!(found.starting_at(0).eq([1, 2, 3, 5, 6, 7, 8, 9, 12, 13]));
}

#[test]
fn both_algorithms_equal_the_table_at_every_level() {
    let mut rng = fastrand::Rng::with_seed(20);
    for length in [1, 2, 5, 13, 50, 63, 64, 65, 150] {
        for (size, gap) in [
            (0, 0),
            (1, 0),
            (1, 100),
            (1100, 300),
            (6000, 900),
            (6000, 3000),
        ] {
            for _ in 0..5 {
                let (pattern, text) = sample(&mut rng, length, size, gap);
                check_ends(
                    &pattern,
                    &text,
                    samples::budget(&mut rng, length).min(length - 1),
                );
            }
        }
    }
}

#[test]
fn an_occurrence_is_found_wherever_it_lies_across_two_tiles() {
    for start in TILE - 14..=TILE {
        let mut text = vec![b'.'; TILE + 100];
        text[start..start + 11].copy_from_slice(b"hello world");
        check_ends(b"helloworld", &text, 1);
    }
}

#[test]
fn matches_in_blocks_equal_cut_max_on_the_whole() {
    let mut rng = fastrand::Rng::with_seed(21);
    for round in 0..150 {
        let (length, size) = (
            rng.usize(1..16),
            if round % 15 == 0 { 3 * SLICE } else { 3000 },
        );
        let (pattern, text) = sample(&mut rng, length, size, [0, 5, 60][round / 15 % 3]);
        let mut scanner = Scanner::new(&pattern, rng.usize(..length.min(4)), ScanAlgorithm::Auto);
        let mut expected = Vec::new();
        scanner.verifier.cut_max(&symbols(&text), &mut expected);

        let (mut found, mut start, mut end) = (Vec::new(), 0, 0);
        while end < text.len() {
            end = text
                .len()
                .min(end + rng.usize(1..size / 2 + 2).min([40, size][round % 2]));
            let Ok(done) = scanner.best_matches(&text[start..end], end == text.len(), |best| {
                found.push(best.shifted(start));
                Ok::<_, Infallible>(())
            });
            start += done;
            assert!(end - start <= scanner.horizon());
        }
        assert!(found == expected, "round {round}");
    }
}
