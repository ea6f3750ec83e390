//! Sets of positions, kept as ranges in order.

use std::ops::Range;

/// Adds a span that does not start before the last one.
#[inline]
pub fn push_merged(spans: &mut Vec<Range<usize>>, span: Range<usize>) {
    match spans.last_mut() {
        _ if span.is_empty() => {}
        Some(last) if span.start <= last.end => last.end = last.end.max(span.end),
        _ => spans.push(span),
    }
}

/// The parts of a text that hold every fragment of up to `reach` symbols with one of these `ends`.
pub fn windows(ends: impl IntoIterator<Item = Range<usize>>, reach: usize) -> Vec<Range<usize>> {
    let mut windows = Vec::new();
    for ends in ends {
        push_merged(&mut windows, ends.start.saturating_sub(reach)..ends.end - 1);
    }
    windows
}
