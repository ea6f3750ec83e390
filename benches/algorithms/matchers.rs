//! CutMax, its range maxima, and the whole search.

use std::hash::BuildHasher;
use std::ops::Range;

use crate::align::kernel::Comber;
use crate::align::monge::{Entry, RangeMaxima};
use crate::align::scheme::Scheme;
use crate::align::scores::Scores;
use crate::align::{Match, Matcher, Searcher, Symbol, Verifier, matchers, samples};
use crate::measure::{characters, heading, measure, row, size, time, words};

/// `text` with edited copies of `pattern` at even distances. Each is followed at once by `echoes`
/// more that lack their beginning, and so compete for the same symbols.
pub fn with_copies(
    text: &[Symbol],
    pattern: &[Symbol],
    copies: usize,
    echoes: usize,
) -> Vec<Symbol> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut result = Vec::new();
    for part in text.chunks(text.len().div_ceil(copies)) {
        result.extend(part);
        for echo in 0..=echoes {
            let lost = if echo == 0 {
                0
            } else {
                rng.usize(..pattern.len() / 4)
            };
            let edits = rng.usize(..pattern.len() / 10);
            result.extend(samples::edited(&mut rng, 26, &pattern[lost..], edits));
        }
    }
    result
}

pub fn cut_max_and_greedy(text: &[u8]) {
    let title = "CutMax against greedy: a 100-character pattern, 20 edits, and no filter";
    let columns = [
        "Text",
        "Copies",
        "Combing",
        "CutMax",
        "Greedy",
        "CutMax finds",
        "Greedy finds",
    ];
    heading(title, &columns);
    let symbols = characters(text, 200_100);
    let (text, pattern) = symbols.split_at(200_000);
    for (copies, echoes, layout) in [(10, 0, "apart"), (1000, 0, "apart"), (250, 3, "adjacent")] {
        let text = with_copies(text, pattern, copies, echoes);
        let kernel = measure(|| Comber::new(pattern, Scheme::LEVENSHTEIN).comb(&text));
        let cut_max = measure(|| matchers::cut_max(&Scores::new(&kernel.value), 20));
        let greedy = measure(|| matchers::greedy(&Scores::new(&kernel.value), 20));
        assert!(cut_max.value == verified(pattern, &text, 20));
        let input = [
            text.len().to_string(),
            format!("{} {layout}", copies * (echoes + 1)),
        ];
        let times = [kernel.seconds, cut_max.seconds, greedy.seconds].map(time);
        let counts = [cut_max.value.len(), greedy.value.len()].map(|count| count.to_string());
        row(input.into_iter().chain(times).chain(counts));
    }
}

pub fn range_maxima(text: &[u8]) {
    let title = "The best fragment of a range, for a 50-character pattern";
    heading(title, &["Text", "Structure", "Build", "Memory", "Query"]);
    let symbols = characters(text, 100_050);
    let comber = Comber::new(&symbols[100_000..], Scheme::LEVENSHTEIN);
    for length in [250, 500, 1000, 100_000] {
        let kernel = comber.comb(&symbols[..length]);
        let mut rng = fastrand::Rng::with_seed(2);
        let mut range = || {
            let start = rng.usize(..length);
            start..rng.usize(start..length) + 1
        };
        let queries: Vec<_> = (0..1000).map(|_| range()).collect();
        let report = |name: &str, build: f64, bytes: usize, all: f64| {
            row([
                length.to_string(),
                name.into(),
                time(build),
                size(bytes),
                time(all / 1000.0),
            ]);
        };

        let build = measure(|| {
            let scores = Scores::new(&kernel);
            RangeMaxima::new(move |start, end| scores.get(start, end), length, length)
        });
        let ask =
            |range: &Range<usize>| build.value.maximum(range.clone(), range.clone(), i32::MIN);
        let ours = measure(|| queries.iter().map(ask).collect::<Vec<_>>());
        report("Monge", build.seconds, build.bytes, ours.seconds);

        // Beyond this, the table needs gigabytes.
        if length <= 1000 {
            let build = measure(|| SparseTable::new(&Scores::new(&kernel), length));
            let ask = |range: &Range<usize>| build.value.maximum(range.start, range.end);
            let table = measure(|| queries.iter().map(ask).collect::<Vec<_>>());
            assert!(table.value == ours.value);
            report("Sparse table", build.seconds, build.bytes, table.seconds);
        }
    }
}

/// The maxima of all squares whose side is a power of two. CutMax asks only for squares, which
/// saves a factor of log n over a table of rectangles.
struct SparseTable {
    side: usize,
    levels: Vec<Vec<Entry>>,
}

impl SparseTable {
    fn new(scores: &Scores, side: usize) -> Self {
        let cells = || (0..side).flat_map(|row| (0..side).map(move |column| (row, column)));
        let mut level = Vec::with_capacity(side * side);
        level.extend(cells().map(|(row, column)| Entry::new(scores.get(row, column), row, column)));
        let mut table = Self {
            side,
            levels: vec![level],
        };
        for depth in 0..side.ilog2() as usize {
            let mut level = Vec::with_capacity(side * side);
            let next = |index: usize| (index + (1 << depth)).min(side - 1);
            level.extend(cells().filter_map(|(row, column)| {
                table.corners(depth, [row, next(row)], [column, next(column)])
            }));
            table.levels.push(level);
        }
        table
    }

    fn maximum(&self, start: usize, end: usize) -> Option<Entry> {
        let depth = (end - start).ilog2() as usize;
        self.corners(
            depth,
            [start, end - (1 << depth)],
            [start, end - (1 << depth)],
        )
    }

    fn corners(&self, depth: usize, rows: [usize; 2], columns: [usize; 2]) -> Option<Entry> {
        let cells =
            rows.map(|row| columns.map(|column| self.levels[depth][row * self.side + column]));
        cells.into_iter().flatten().max()
    }
}

pub fn search(text: &[u8]) {
    let hasher = foldhash::quality::FixedState::default();
    let symbols: Vec<_> = words(text)
        .map(|word| hasher.hash_one(word) as Symbol)
        .collect();
    let title = format!("CutMax at 80% in {} words", symbols.len());
    heading(
        &title,
        &["Pattern, in words", "Matches", "Searcher", "Verifier"],
    );
    for length in [8, 50, 1000, 20_000] {
        let (pattern, max_edits) = (&symbols[symbols.len() / 3..][..length], length / 5);
        let ours =
            measure(|| Searcher::new(pattern, Matcher::CutMax { max_edits }).search(&symbols));
        let plain = measure(|| verified(pattern, &symbols, max_edits));
        assert!(ours.value == plain.value);
        row([
            length.to_string(),
            ours.value.len().to_string(),
            time(ours.seconds),
            time(plain.seconds),
        ]);
    }
}

fn verified(pattern: &[Symbol], text: &[Symbol], max_edits: usize) -> Vec<Match> {
    let (mut verifier, mut matches) = (Verifier::default(), Vec::new());
    verifier.set_pattern(pattern, max_edits);
    verifier.cut_max(text, &mut matches);
    matches
}
