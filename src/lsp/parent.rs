//! Notices when the editor's process has died. Its children may still hold our pipes open.

use std::thread;
use std::time::Duration;

const INTERVAL: Duration = Duration::from_secs(1);

/// Calls `on_death` from another thread. A process that cannot be seen now is not watched: in a
/// container, the editor's id means nothing.
pub fn watch(id: i64, on_death: impl FnOnce() + Send + 'static) {
    if is_alive(id) {
        thread::spawn(move || {
            while is_alive(id) {
                thread::sleep(INTERVAL);
            }
            on_death();
        });
    }
}

#[cfg(unix)]
fn is_alive(id: i64) -> bool {
    use rustix::io::Errno;
    use rustix::process::{Pid, test_kill_process};

    let id = i32::try_from(id).ok().filter(|&id| id > 0);
    // A process that has ended keeps its id until its own parent asks after it. Linux marks it `Z`.
    let has_ended = |id: Pid| {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", id.as_raw_nonzero()));
        stat.is_ok_and(|stat| {
            stat.rsplit(") ")
                .next()
                .is_some_and(|it| it.starts_with('Z'))
        })
    };
    (id.and_then(Pid::from_raw))
        .is_some_and(|id| test_kill_process(id) != Err(Errno::SRCH) && !has_ended(id))
}

/// Elsewhere, only the closing of the pipes ends the server.
#[cfg(not(unix))]
fn is_alive(_: i64) -> bool {
    false
}
