use super::super::{naive, samples};
use super::*;

fn search(pattern: &str, text: &str, matcher: Matcher) -> Vec<(Range<usize>, usize)> {
    let matches =
        Searcher::new(&samples::symbols(pattern), matcher).search(&samples::symbols(text));
    matches
        .into_iter()
        .map(|found| (found.start..found.end, found.edits))
        .collect()
}

#[test]
fn known_answers() {
    let found = search("ACA", "ACTAGACATAGCAA", Matcher::CutMax { max_edits: 1 });
    assert_eq!(found, [(0..2, 1), (5..8, 0), (11..13, 1)]);
    assert_eq!(
        search("aaca", "aaacaac", Matcher::CutMax { max_edits: 2 }),
        [(1..5, 0), (5..7, 2)]
    );
    assert_eq!(
        search("aaca", "aaacaac", Matcher::Greedy { max_edits: 2 }),
        [(1..5, 0)]
    );
    let unbounded = Matcher::CutMax {
        max_edits: usize::MAX,
    };
    assert_eq!(
        search("ab", "xaby", unbounded),
        [(0..1, 2), (1..3, 0), (3..4, 2)]
    );
}

#[test]
fn cut_max_and_greedy_equal_brute_force() {
    let mut rng = fastrand::Rng::with_seed(14);
    for round in 0..3000 {
        let (pattern, text) = samples::pattern_and_text(&mut rng, round % 18);
        let max_edits = samples::budget(&mut rng, pattern.len());
        let found = Searcher::new(&pattern, Matcher::CutMax { max_edits }).search(&text);
        assert_eq!(found, naive::cut_max(&pattern, &text, max_edits));
        let found = Searcher::new(&pattern, Matcher::Greedy { max_edits }).search(&text);
        assert_eq!(found, naive::greedy(&pattern, &text, max_edits));
    }
}

#[test]
fn long_patterns_equal_the_tables() {
    let mut rng = fastrand::Rng::with_seed(15);
    for length in [50, 64, 65, 200] {
        for _ in 0..40 {
            let (pattern, text) = samples::pattern_and_text(&mut rng, length);
            let max_edits = samples::budget(&mut rng, length);
            let found = Searcher::new(&pattern, Matcher::CutMax { max_edits }).search(&text);
            assert_eq!(found, naive::cut_max_by_tables(&pattern, &text, max_edits));
        }
    }
}

#[test]
fn the_filter_changes_no_result_in_a_long_text() {
    let mut rng = fastrand::Rng::with_seed(16);
    for alphabet in [4, 30, 5000] {
        let pattern = samples::random(&mut rng, alphabet, 30);
        let mut text = Vec::new();
        while text.len() < 35_000 {
            let (noise, edits) = (rng.usize(..150), rng.usize(..12));
            text.extend(samples::random(&mut rng, alphabet, noise));
            text.extend(samples::edited(&mut rng, alphabet, &pattern, edits));
        }
        for matcher in [
            Matcher::CutMax { max_edits: 6 },
            Matcher::Greedy { max_edits: 3 },
            Matcher::Complete { similarity: 80 },
        ] {
            let searcher = Searcher::new(&pattern, matcher);
            let edges = Edges {
                start: true,
                end: true,
            };
            let unfiltered = searcher.choose(&searcher.comb(&text), &text, edges);
            assert!(unfiltered.len() > 50 && searcher.search(&text) == unfiltered);
        }
    }
}

#[test]
fn a_hundred_thousand_matches_need_no_stack() {
    let found = search(
        "abc",
        &"abc".repeat(100_000),
        Matcher::CutMax { max_edits: 1 },
    );
    assert!(
        found
            .into_iter()
            .eq((0..100_000).map(|copy| (3 * copy..3 * copy + 3, 0)))
    );
}

#[test]
fn complete_equals_the_three_phases_done_naively() {
    let mut rng = fastrand::Rng::with_seed(17);
    for round in 0..1500 {
        let length = if round % 300 == 0 { 70 } else { round % 14 };
        let (pattern, text) = samples::pattern_and_text(&mut rng, length);
        let similarity = rng.u8(if length < 70 { 60 } else { 90 }..=100);
        let found = Searcher::new(&pattern, Matcher::Complete { similarity }).search(&text);
        assert_eq!(found, naive::complete(&pattern, &text, similarity.into()));
    }
}

#[test]
fn complete_overlaps_every_near_duplicate_even_at_the_ends() {
    let mut rng = fastrand::Rng::with_seed(18);
    let mut at_an_end = 0;
    for round in 0..2000 {
        let (pattern, text) = samples::pattern_and_text(&mut rng, 1 + round % 20);
        let similarity = rng.u8(60..=100);
        let found = Searcher::new(&pattern, Matcher::Complete { similarity }).search(&text);
        let (m, s) = (pattern.len(), usize::from(similarity));
        for start in 0..text.len() {
            for (end, common) in (start..).zip(naive::scores(&pattern, &text[start..], (1, 0, 0))) {
                if 100 * (common as usize) < s * m.max(end - start) {
                    continue;
                }
                let overlap =
                    |found: &Match| found.end.min(end).saturating_sub(found.start.max(start));
                let most = found.iter().map(overlap).max().unwrap_or(0);
                // The guarantee, m (3k - 1/k) / 2 with k = s / 100, in whole numbers.
                assert!(
                    200 * s * most >= m * (3 * s * s - 10_000),
                    "{pattern:?} {text:?} {s}"
                );
                at_an_end += usize::from(start == 0 || end == text.len());
            }
        }
    }
    assert!(at_an_end > 1000);
}
