//! Mishin and Berezun's two ways to choose matches that do not overlap, from Levenshtein scores.

use super::Match;
use super::monge::{self, Entry, RangeMaxima};
use super::scores::Scores;

/// Takes the best fragment, cuts it out, and repeats on both sides. Returns matches by position.
pub fn cut_max(scores: &Scores, max_edits: usize) -> Vec<Match> {
    let size = scores.text_len() + 1;
    let maxima = RangeMaxima::new(|start, end| scores.get(start, end), size, size);
    let shortest = scores.pattern_len().saturating_sub(max_edits).max(1);
    let mut matches = Vec::new();
    let mut pending = vec![(0, scores.text_len())];
    while let Some((start, end)) = pending.pop() {
        if end - start < shortest {
            continue;
        }
        let Some(best) = maxima.maximum(start..end, start + 1..end + 1, -(max_edits as i32)) else {
            continue;
        };
        let best = fragment(best);
        if best.edits == scores.pattern_len() {
            // No symbol here is in the pattern, so each one is a match of its own.
            matches.extend((start..end).map(|start| Match {
                start,
                end: start + 1,
                ..best
            }));
        } else {
            matches.push(best);
            pending.extend([(best.end, end), (start, best.start)]);
        }
    }
    matches.sort_unstable();
    matches
}

/// Ranks the best fragment of each end, and keeps each that overlaps none kept before. Returns
/// matches by position.
pub fn greedy(scores: &Scores, max_edits: usize) -> Vec<Match> {
    let length = scores.text_len();
    let matrix = |start, end| scores.get(start, end);
    let maxima = monge::column_maxima(&matrix, 0..length, 1..length + 1);
    let mut matches: Vec<_> = maxima
        .into_iter()
        .map(fragment)
        .filter(|found| found.edits <= max_edits)
        .collect();
    matches.sort_unstable_by_key(|found| (found.edits, found.end - found.start, found.start));
    let mut taken = vec![false; length];
    matches.retain(|found| {
        let symbols = &mut taken[found.start..found.end];
        // Testing the last symbol first rejects most overlaps at once.
        let free = !symbols[symbols.len() - 1] && !symbols.contains(&true);
        if free {
            symbols.fill(true);
        }
        free
    });
    matches.sort_unstable();
    matches
}

/// An empty fragment wins only when it ties with the symbol before it, which is then taken in its place.
fn fragment(entry: Entry) -> Match {
    let end = entry.column();
    Match {
        start: entry.row().min(end - 1),
        end,
        edits: -entry.score as usize,
    }
}
