use super::super::{naive, samples};
use super::*;

fn cut_max(verifier: &mut Verifier, pattern: &[Symbol], text: &[Symbol], k: usize) -> Vec<Match> {
    let mut matches = Vec::new();
    verifier.set_pattern(pattern, k);
    verifier.cut_max(text, &mut matches);
    matches
}

#[test]
fn short_patterns_equal_brute_force() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut verifier = Verifier::default();
    for round in 0..4000 {
        let (pattern, text) = samples::pattern_and_text(&mut rng, round % 14);
        let k = samples::budget(&mut rng, pattern.len());
        let expected = naive::cut_max(&pattern, &text, k);
        assert_eq!(
            cut_max(&mut verifier, &pattern, &text, k),
            expected,
            "{pattern:?} {text:?} {k}"
        );
    }
}

#[test]
fn long_patterns_equal_the_tables() {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut verifier = Verifier::default();
    for (length, rounds) in [
        (40, 300),
        (64, 100),
        (65, 100),
        (255, 20),
        (256, 80),
        (900, 15),
    ] {
        for _ in 0..rounds {
            let (pattern, text) = samples::pattern_and_text(&mut rng, length);
            let k = samples::budget(&mut rng, length).min(length / 2);
            let expected = naive::cut_max_by_tables(&pattern, &text, k);
            assert_eq!(cut_max(&mut verifier, &pattern, &text, k), expected);
        }
    }
}

#[test]
fn pieces_find_the_ends_of_the_table() {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut answered = 0;
    for _ in 0..100 {
        let (pattern, text) = samples::pattern_and_text(&mut rng, 400);
        let (k, mut found) = (rng.usize(..20), Vec::new());
        if pieces::ends(&pattern, &text, k, &mut found).is_some() {
            assert_eq!(found, naive::ends(&pattern, &text, k));
            answered += usize::from(!found.is_empty());
        }
    }
    assert!(answered >= 10, "{answered}");
}

#[test]
fn a_page_is_found_with_its_tail_rewritten() {
    let page: Vec<Symbol> = (0..100_000).collect();
    let mut text: Vec<Symbol> = (200_000..220_000)
        .chain(0..99_500)
        .chain(300_000..320_000)
        .collect();
    text[50_000] = 7;
    let found = cut_max(&mut Verifier::default(), &page, &text, 20_000);
    assert_eq!(
        found,
        [Match {
            start: 20_000,
            end: 119_500,
            edits: 501
        }]
    );
}

#[test]
fn periodic_text_is_cut_into_whole_copies() {
    let mut verifier = Verifier::default();
    for (period, length) in [(1, 20), (1, 100_000), (25, 50), (25, 100_000)] {
        let text: Vec<Symbol> = (0..period).cycle().take(500_000).collect();
        let found = cut_max(&mut verifier, &text[..length], &text, length / 5);
        let copies = (0..text.len()).step_by(length);
        assert!(found.into_iter().eq(copies.map(|start| Match {
            start,
            end: start + length,
            edits: 0
        })));
    }
}
