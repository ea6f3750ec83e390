//! The variants of Landau-Vishkin that Nunes and Ayala-Rincón compare, and ours.

use std::io::{self, Read, Seek, SeekFrom, Write};

use crate::align::{ScanAlgorithm, Scanner};
use crate::measure::{heading, measure, row, size, time};
use crate::scan::{BUDGETS, prose_pattern};

const TEXT: usize = 8_000_000;

/// The diagonals that the semi-external variant holds at once: a megabyte, as in the paper.
const HELD: usize = 1 << 18;

/// Suffixes this close in the suffix array are compared by a scan of the LCP array.
const NEAR: usize = 16;

/// The values of the LCP array under one entry of the sparse table.
const GROUP: usize = 32;

type Variant = fn(&[u8], &[u8], usize) -> Vec<usize>;

pub fn compare(text: &[u8]) {
    let text = &text[..text.len().min(TEXT)];
    let pattern = prose_pattern(text, 1);
    let title = format!(
        "Landau-Vishkin on {}, with a 50-byte pattern",
        size(text.len())
    );
    let budgets = BUDGETS.map(|k| format!("k = {k}"));
    let mut columns = vec!["Variant"];
    columns.extend(
        budgets
            .iter()
            .map(String::as_str)
            .chain(["Peak heap, without the text"]),
    );
    heading(&title, &columns);

    let variants: [(&str, Variant); 6] = [
        ("Suffix array, LCP and range minimum", with_range_minima),
        ("Suffix array and LCP scan", with_lcp_scans),
        ("Direct comparison", |p, t, k| {
            in_memory(p, t, k, |row, at| directly(&p[row..], &t[at..]))
        }),
        ("Direct comparison, spilled to disk", |p, t, k| {
            on_disk(p, t, k).expect("a temporary file")
        }),
        ("Ours, `landau-vishkin`", |p, t, k| {
            ours(p, t, k, ScanAlgorithm::LandauVishkin)
        }),
        ("Ours, `auto`", |p, t, k| ours(p, t, k, ScanAlgorithm::Auto)),
    ];
    let expected = BUDGETS.map(|k| ours(pattern, text, k, ScanAlgorithm::Auto));
    for (name, variant) in variants {
        let runs = BUDGETS.map(|k| measure(|| variant(pattern, text, k)));
        assert!(runs.iter().map(|run| &run.value).eq(&expected), "{name}");
        let peak = size(runs.iter().map(|run| run.bytes).max().unwrap_or(0));
        row([name.to_owned()]
            .into_iter()
            .chain(runs.map(|run| time(run.seconds)))
            .chain([peak]));
    }
}

fn ours(pattern: &[u8], text: &[u8], k: usize, algorithm: ScanAlgorithm) -> Vec<usize> {
    Scanner::new(pattern, k, algorithm)
        .last_bytes(text)
        .starting_at(0)
        .collect()
}

fn directly(a: &[u8], b: &[u8]) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a == b).count()
}

/// One round over the array of furthest rows. Its entry `i` is for the diagonal `i - k`.
struct Round<'a, F> {
    lengths: (usize, usize),
    k: usize,
    edits: usize,
    /// The longest common extension of a row of the pattern and a column of the text.
    extension: &'a F,
    /// The last round's row on the diagonal before the next one to be computed.
    left: i32,
}

impl<'a, F: Fn(usize, usize) -> usize> Round<'a, F> {
    fn new(pattern: &[u8], text: &[u8], k: usize, edits: usize, extension: &'a F) -> Self {
        Self {
            lengths: (pattern.len(), text.len()),
            k,
            edits,
            extension,
            left: -1,
        }
    }

    /// Updates all but the last of `rows`, which start at the entry `first`.
    fn extend(&mut self, first: usize, rows: &mut [i32], last_bytes: &mut Vec<usize>) {
        let (m, n) = (self.lengths.0 as isize, self.lengths.1 as isize);
        for index in (self.k - self.edits).saturating_sub(first)..rows.len() - 1 {
            let diagonal = (first + index) as isize - self.k as isize;
            let best = self.left.max(rows[index] + 1).max(rows[index + 1] + 1);
            let mut row = (best as isize).min(m).min(n - diagonal);
            if row < m && row + diagonal < n {
                row += (self.extension)(row as usize, (row + diagonal) as usize) as isize;
            }
            self.left = std::mem::replace(&mut rows[index], row as i32);
            if row == m && self.edits == self.k {
                last_bytes.push((m + diagonal - 1) as usize);
            }
        }
    }
}

fn in_memory(
    pattern: &[u8],
    text: &[u8],
    k: usize,
    extension: impl Fn(usize, usize) -> usize,
) -> Vec<usize> {
    let (mut rows, mut last_bytes) = (vec![-1; text.len() + k + 1], Vec::new());
    for edits in 0..=k {
        Round::new(pattern, text, k, edits, &extension).extend(0, &mut rows, &mut last_bytes);
    }
    last_bytes
}

fn on_disk(pattern: &[u8], text: &[u8], k: usize) -> io::Result<Vec<usize>> {
    let extension = |row: usize, column: usize| directly(&pattern[row..], &text[column..]);
    let mut file = tempfile::tempfile_in(env!("CARGO_TARGET_TMPDIR"))?;
    let (mut bytes, mut rows, mut last_bytes) = (Vec::new(), Vec::new(), Vec::new());
    for edits in 0..=k {
        let mut round = Round::new(pattern, text, k, edits, &extension);
        for first in (0..text.len() + k).step_by(HELD) {
            let place = SeekFrom::Start(4 * first as u64);
            bytes.clear();
            bytes.resize(4 * (HELD.min(text.len() + k - first) + 1), 0xFF);
            if edits > 0 {
                file.seek(place)?;
                file.read_exact(&mut bytes)?;
            }
            rows.clear();
            rows.extend(
                bytes
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&row| i32::from_ne_bytes(row)),
            );
            round.extend(first, &mut rows, &mut last_bytes);
            for (bytes, row) in bytes.as_chunks_mut().0.iter_mut().zip(&rows) {
                *bytes = row.to_ne_bytes();
            }
            file.seek(place)?;
            file.write_all(&bytes)?;
        }
    }
    Ok(last_bytes)
}

/// The inverse suffix array and the LCP array of the pattern followed by the text.
struct Index {
    pattern_len: usize,
    ranks: Vec<u32>,
    common: Vec<u32>,
}

impl Index {
    /// The LCP array comes from the method of Kasai et al.
    fn new(pattern: &[u8], text: &[u8]) -> Self {
        let joined = [pattern, text].concat();
        let (_, suffixes) = divsufsort::sort(&joined).into_parts();
        let (mut ranks, mut common) = (vec![0; joined.len()], vec![0; joined.len()]);
        for (rank, &start) in (0..).zip(&suffixes) {
            ranks[start as usize] = rank;
        }
        let mut length = 0_usize;
        for (start, &rank) in ranks.iter().enumerate().filter(|&(_, &rank)| rank > 0) {
            let before = suffixes[rank as usize - 1] as usize;
            length += directly(&joined[start + length..], &joined[before + length..]);
            common[rank as usize] = length as u32;
            length = length.saturating_sub(1);
        }
        Self {
            pattern_len: pattern.len(),
            ranks,
            common,
        }
    }

    /// The part of the LCP array whose minimum is the extension of a row and a column.
    fn between(&self, row: usize, column: usize) -> (usize, usize) {
        let (a, b) = (
            self.ranks[row] as usize,
            self.ranks[self.pattern_len + column] as usize,
        );
        (a.min(b) + 1, a.max(b) + 1)
    }

    fn scan(&self, start: usize, end: usize) -> u32 {
        self.common[start..end]
            .iter()
            .fold(u32::MAX, |least, &value| least.min(value))
    }
}

fn with_lcp_scans(pattern: &[u8], text: &[u8], k: usize) -> Vec<usize> {
    let index = Index::new(pattern, text);
    in_memory(pattern, text, k, |row, column| {
        match index.between(row, column) {
            (start, end) if end - start <= NEAR => {
                (index.scan(start, end) as usize).min(pattern.len() - row)
            }
            _ => directly(&pattern[row..], &text[column..]),
        }
    })
}

fn with_range_minima(pattern: &[u8], text: &[u8], k: usize) -> Vec<usize> {
    let index = Index::new(pattern, text);
    let groups = index.common.len() / GROUP;
    let mut table: Vec<Vec<u32>> = vec![
        (0..groups)
            .map(|at| index.scan(at * GROUP, (at + 1) * GROUP))
            .collect(),
    ];
    for depth in 0..groups.ilog2() as usize {
        let pairs = table[depth].iter().zip(&table[depth][1 << depth..]);
        table.push(pairs.map(|(a, b)| *a.min(b)).collect());
    }
    in_memory(pattern, text, k, |row, column| {
        let (start, end) = index.between(row, column);
        let (first, last) = (start.div_ceil(GROUP), end / GROUP);
        let least = if first < last {
            let depth = (last - first).ilog2() as usize;
            match table[depth][first].min(table[depth][last - (1 << depth)]) {
                0 => 0,
                inner => inner
                    .min(index.scan(start, first * GROUP))
                    .min(index.scan(last * GROUP, end)),
            }
        } else {
            index.scan(start, end)
        };
        (least as usize).min(pattern.len() - row)
    })
}
