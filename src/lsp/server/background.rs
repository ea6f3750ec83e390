//! Runs long jobs beside the loop.

use std::panic::{self, AssertUnwindSafe};
use std::thread;

use crate::lsp::event::{Event, Events};

/// Runs `job` on `threads` of its own, or one for each core: in the shared pool,
/// the highlights of the next keystroke would queue behind it. `done` makes the event of its result,
/// which is `None` after a panic.
pub fn spawn<T: Send>(
    events: &Events,
    threads: Option<usize>,
    job: impl FnOnce() -> T + Send + 'static,
    done: impl FnOnce(Option<T>) -> Event + Send + 'static,
) {
    let events = events.clone();
    thread::spawn(move || {
        let run = || match rayon::ThreadPoolBuilder::new()
            .num_threads(threads.unwrap_or(0))
            .build()
        {
            Ok(pool) => pool.install(job),
            Err(_) => job(),
        };
        events.send(done(panic::catch_unwind(AssertUnwindSafe(run)).ok()));
    });
}
