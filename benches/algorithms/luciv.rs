//! Luciv et al.'s three phases with a table for each window, against the same read off a kernel.

use std::cmp::Reverse;
use std::ops::Range;

use crate::align::{Matcher, Searcher, Symbol, naive};
use crate::matchers::with_copies;
use crate::measure::{characters, heading, measure, ratio, row, time};

const SIMILARITY: usize = 80;

pub fn compare(text: &[u8]) {
    let title = "The complete matcher on 50,000 characters with three edited copies, at 80%";
    heading(title, &["Pattern", "Results", "Naive", "Ours", "Speed-up"]);
    for length in [50, 100, 300] {
        let symbols = characters(text, 60_000);
        let pattern = &symbols[55_000..][..length];
        let text = with_copies(&symbols[..50_000], pattern, 3, 0);
        let matcher = Matcher::Complete {
            similarity: SIMILARITY as u8,
        };
        let ours = measure(|| Searcher::new(pattern, matcher).search(&text));
        let naive = measure(|| three_phases(pattern, &text));
        assert!(
            ours.value
                .iter()
                .map(|found| found.start..found.end)
                .eq(naive.value)
        );
        let (results, gain) = (
            ours.value.len().to_string(),
            ratio(naive.seconds, ours.seconds),
        );
        row([
            length.to_string(),
            results,
            time(naive.seconds),
            time(ours.seconds),
            gain,
        ]);
    }
}

/// One table serves all fragments of a window that share a start, which favours this baseline.
fn three_phases(pattern: &[Symbol], text: &[Symbol]) -> Vec<Range<usize>> {
    let (longest, shortest) = (
        100 * pattern.len() / SIMILARITY,
        (SIMILARITY * pattern.len()).div_ceil(100),
    );
    let similarity = SIMILARITY as f64 / 100.0;
    let threshold = pattern.len() as f64 * (1.0 / similarity + 1.0) * (1.0 - similarity.powi(2));
    // The negated distance to each prefix, in insertions and deletions.
    let scores = |part: Range<usize>| naive::scores(pattern, &text[part], (0, -2, -1));

    let mut results: Vec<Range<usize>> = Vec::new();
    for end in shortest..=text.len() + longest - shortest {
        let window = end.saturating_sub(longest)..end.min(text.len());
        if f64::from(-scores(window.clone())[window.len()]) > threshold + 1e-9 {
            continue;
        }
        let fragments = (window.start..=window.end - shortest).flat_map(|start| {
            let lengths = scores(start..window.end)
                .into_iter()
                .enumerate()
                .skip(shortest);
            lengths.map(move |(length, score)| (score, length, Reverse(start)))
        });
        results.extend(
            fragments
                .max()
                .map(|(_, length, Reverse(start))| start..start + length),
        );
    }
    results.sort_by_key(|result| (result.start, result.end));
    results.dedup();
    let all = results.clone();
    results.retain(|a| {
        !all.iter()
            .any(|b| a != b && b.start <= a.start && a.end <= b.end)
    });
    results
}
