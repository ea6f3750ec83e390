//! Clocks, a heap gauge, inputs and tables.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use crate::align::Symbol;

/// The result of some work, and what it cost.
pub struct Measured<T> {
    pub value: T,
    pub seconds: f64,
    /// The most heap that it held beyond what was held before.
    pub bytes: usize,
}

/// Repeats `work` for a third of a second, and keeps its best time.
pub fn measure<T>(mut work: impl FnMut() -> T) -> Measured<T> {
    let (began, mut seconds) = (Instant::now(), f64::MAX);
    loop {
        let held = HELD.load(Relaxed);
        PEAK.store(held, Relaxed);
        let start = Instant::now();
        let value = black_box(work());
        seconds = seconds.min(start.elapsed().as_secs_f64());
        if began.elapsed().as_millis() > 333 {
            return Measured {
                value,
                seconds,
                bytes: PEAK.load(Relaxed) - held,
            };
        }
    }
}

pub fn time(seconds: f64) -> String {
    match seconds {
        1.0.. => format!("{} s", figure(seconds)),
        0.001.. => format!("{} ms", figure(seconds * 1e3)),
        _ => format!("{} µs", figure(seconds * 1e6)),
    }
}

pub fn size(bytes: usize) -> String {
    format!("{} MB", figure(bytes as f64 / 1e6))
}

pub fn ratio(slow: f64, fast: f64) -> String {
    format!("{}×", figure(slow / fast))
}

/// Two or three significant digits.
pub fn figure(value: f64) -> String {
    let decimals = (1.0 - value.log10().floor()).clamp(0.0, 4.0) as usize;
    format!("{value:.decimals$}")
}

pub fn heading(title: &str, columns: &[&str]) {
    println!("\n### {title}\n");
    println!("| {} |", columns.join(" | "));
    println!("|{}", "--:|".repeat(columns.len()));
}

pub fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

/// The first `length` bytes, with each run of white space as one space.
pub fn characters(text: &[u8], length: usize) -> Vec<Symbol> {
    let spaced = words(text).flat_map(|word| word.iter().chain(b" "));
    spaced
        .take(length)
        .map(|&byte| Symbol::from(byte))
        .collect()
}

pub fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(u8::is_ascii_whitespace)
        .filter(|word| !word.is_empty())
}

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Gauge;

#[global_allocator]
static GAUGE: Gauge = Gauge;

// SAFETY: Every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Gauge {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(
            HELD.fetch_add(layout.size(), Relaxed) + layout.size(),
            Relaxed,
        );
        // SAFETY: The caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
        // SAFETY: The caller's promises are passed on.
        unsafe { System.dealloc(pointer, layout) }
    }
}
