//! Times the algorithms beside their baselines, and prints Markdown tables.
//!
//! `cargo bench --bench algorithms -- TEXT_FILE [SECTION...]`
//!
//! A run stops with a panic if a baseline's answer differs from ours.

// The library's API is only `run`, so its source is compiled in. Benchmarks see `cfg(test)`.
#[allow(dead_code, unused_imports)]
#[path = "../../src/align/mod.rs"]
mod align;
mod kernels;
mod landau_vishkin;
mod luciv;
mod matchers;
mod measure;
mod scan;

use std::process::ExitCode;

/// Prints one table, given English text.
type Section = fn(&[u8]);

const SECTIONS: [(&str, Section); 10] = [
    ("combing", kernels::combing),
    ("steady-ant", kernels::steady_ant),
    ("prefix-lcs", kernels::prefix_lcs),
    ("luciv", luciv::compare),
    ("matchers", matchers::cut_max_and_greedy),
    ("range-maxima", matchers::range_maxima),
    ("search", matchers::search),
    ("landau-vishkin", landau_vishkin::compare),
    ("stream", scan::stream),
    ("sassy", scan::beside_sassy),
];

const LEAST_TEXT: usize = 1_000_000;

fn main() -> ExitCode {
    // `cargo test --all-targets` starts this too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        eprintln!("the benchmarks run only under `cargo bench`");
        return ExitCode::SUCCESS;
    }
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            let names = SECTIONS.map(|(name, _)| name).join(", ");
            eprintln!("{message}\nusage: cargo bench --bench algorithms -- TEXT_FILE [SECTION...]");
            eprintln!("sections: {names}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), String> {
    let mut arguments = std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench");
    let path = arguments.next().ok_or("name a file of English text")?;
    let text = std::fs::read(&path).map_err(|error| format!("{path}: {error}"))?;
    if text.len() < LEAST_TEXT {
        return Err(format!("{path}: at least {LEAST_TEXT} bytes are needed"));
    }
    let chosen: Vec<_> = arguments.collect();
    if let Some(name) = chosen
        .iter()
        .find(|name| SECTIONS.iter().all(|known| known.0 != *name))
    {
        return Err(format!("there is no section `{name}`"));
    }
    // Every figure is for one thread, unless its table says otherwise.
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .use_current_thread();
    pool.build_global().map_err(|error| error.to_string())?;
    for (name, section) in SECTIONS {
        if chosen.is_empty() || chosen.iter().any(|chosen| chosen == name) {
            section(&text);
        }
    }
    Ok(())
}
