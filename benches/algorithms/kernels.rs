//! Ways to compute a semi-local kernel, and what it costs beside a plain LCS.

use crate::align::kernel::{Comber, Kernel};
use crate::align::scheme::Scheme;
use crate::align::scores::Scores;
use crate::align::{Symbol, comb, naive, samples};
use crate::measure::{characters, figure, heading, measure, ratio, row, time};

pub fn combing(text: &[u8]) {
    let columns = ["Rows", "Instructions", "Scalar loop", "Vectors", "Speed-up"];
    heading("Combing 20,000 columns, in 10⁹ cells a second", &columns);
    let symbols = characters(text, 30_000);
    let (columns, rest) = symbols.split_at(20_000);
    for height in [100, 1000, 10_000] {
        let rows = &rest[..height];
        let speed = |seconds: f64| figure((height * columns.len()) as f64 / seconds / 1e9);
        let scalar = measure(|| naive::comb(rows, columns));
        for level in samples::levels() {
            let vectors = measure(|| comb::comb(level, rows, columns));
            assert!(vectors.value == scalar.value);
            let name = format!("{level:?}")
                .chars()
                .take_while(|&c| c != '(')
                .collect();
            let gain = ratio(scalar.seconds, vectors.seconds);
            row([
                height.to_string(),
                name,
                speed(scalar.seconds),
                speed(vectors.seconds),
                gain,
            ]);
        }
    }
}

pub fn steady_ant(text: &[u8]) {
    let columns = [
        "Pattern × text",
        "Steady ant",
        "Scalar combing",
        "Vector combing",
        "Speed-up",
    ];
    heading(
        "A kernel by recursive braid products and by combing",
        &columns,
    );
    for (height, width) in [(100, 1000), (1000, 1000), (1000, 10_000)] {
        let symbols = characters(text, height + width);
        let (pattern, text) = symbols.split_at(height);
        let recursive = measure(|| by_products(pattern, text));
        let scalar = measure(|| naive::comb(pattern, text));
        let combed = measure(|| Comber::new(pattern, Scheme::LCS).comb(text));
        assert!(recursive.value == combed.value && scalar.value == combed.value.strands);
        let times = [recursive.seconds, scalar.seconds, combed.seconds].map(time);
        let gain = ratio(recursive.seconds, combed.seconds);
        row([format!("{height} × {width}")]
            .into_iter()
            .chain(times)
            .chain([gain]));
    }
}

pub fn prefix_lcs(text: &[u8]) {
    let columns = [
        "Pattern × text",
        "Prefix, whole table",
        "Prefix, one row",
        "Semi-local, scalar",
        "Semi-local",
    ];
    heading("Semi-local against prefix LCS", &columns);
    for (height, width) in [(100, 10_000), (1000, 10_000), (5000, 20_000)] {
        let symbols = characters(text, height + width);
        let (pattern, text) = symbols.split_at(height);
        let table = measure(|| lcs_table(pattern, text)[height * (width + 1) + width]);
        let one_row = measure(|| naive::scores(pattern, text, (1, 0, 0))[width]);
        let read = |kernel: Kernel| Scores::new(&kernel).get(0, width);
        let scalar = measure(|| {
            read(Kernel {
                scheme: Scheme::LCS,
                height,
                strands: naive::comb(pattern, text),
            })
        });
        let ours = measure(|| read(Comber::new(pattern, Scheme::LCS).comb(text)));
        assert_eq!([table.value, one_row.value, scalar.value], [ours.value; 3]);
        let times = [table.seconds, one_row.seconds, scalar.seconds, ours.seconds].map(time);
        row([format!("{height} × {width}")].into_iter().chain(times));
    }
}

/// Halves the longer side down to single cells, and joins the halves by the steady ant.
fn by_products(pattern: &[Symbol], text: &[Symbol]) -> Kernel {
    if pattern.len() > text.len() {
        return transposed(&by_products(text, pattern));
    }
    if text.len() == 1 {
        let strands = if pattern == text {
            vec![0, 1]
        } else {
            vec![1, 0]
        };
        return Kernel {
            scheme: Scheme::LCS,
            height: 1,
            strands,
        };
    }
    let (left, right) = text.split_at(text.len() / 2);
    by_products(pattern, left).join(&by_products(pattern, right))
}

/// The kernel with pattern and text exchanged, which reverses both numberings.
fn transposed(kernel: &Kernel) -> Kernel {
    let last = kernel.strands.len() as u32 - 1;
    let strands = kernel
        .strands
        .iter()
        .rev()
        .map(|strand| last - strand)
        .collect();
    Kernel {
        height: kernel.width(),
        strands,
        ..*kernel
    }
}

fn lcs_table(pattern: &[Symbol], text: &[Symbol]) -> Vec<i32> {
    let width = text.len() + 1;
    let mut table = vec![0; (pattern.len() + 1) * width];
    for (row, symbol) in pattern.iter().enumerate() {
        let (above, below) = table[row * width..].split_at_mut(width);
        let mut left = 0;
        for ((cell, above), other) in below[1..].iter_mut().zip(above.windows(2)).zip(text) {
            left = (above[0] + i32::from(symbol == other))
                .max(above[1])
                .max(left);
            *cell = left;
        }
    }
    table
}
