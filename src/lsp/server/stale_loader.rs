//! Reads the git history for stale copies, in the background. The analysis follows them through later
//! edits, so the history is read again only when HEAD or the settings change.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::background;
use crate::analysis::{Monitor, Snapshot};
use crate::lsp::event::{Event, Events};
use crate::workspace::Reach;
use crate::workspace::git::Fetching;

pub struct StaleLoader {
    events: Events,
    is_outdated: bool,
    running: Option<Arc<Outdated>>,
}

/// Set when the running job's result is of no use any more.
#[derive(Default)]
struct Outdated(AtomicBool);

impl StaleLoader {
    pub fn new(events: Events) -> Self {
        Self {
            events,
            is_outdated: true,
            running: None,
        }
    }

    pub fn outdate(&mut self) {
        self.is_outdated = true;
        (self.running.iter()).for_each(|it| it.0.store(true, Ordering::Relaxed));
    }

    pub fn is_loading(&self) -> bool {
        self.running.is_some()
    }

    pub fn is_due(&self) -> bool {
        self.is_outdated && !self.is_loading()
    }

    pub fn start(&mut self, snapshot: Snapshot) {
        self.is_outdated = false;
        let monitor = Arc::clone(self.running.insert(Arc::default()));
        let reach = Reach {
            since: None,
            fetching: Fetching::Never,
        };
        let load = move || {
            let histories = snapshot
                .histories(reach, &*monitor)
                .map_err(|it| it.to_string())?;
            (snapshot.stale(histories, &*monitor)).map_err(|_| "it was cancelled".to_owned())
        };
        // Nobody waits for this, so it leaves the other cores to the next keystroke.
        background::spawn(&self.events, Some(1), load, |stale| {
            Event::StaleLoaded(stale.unwrap_or_else(|| Err("an internal error".to_owned())))
        });
    }

    /// Returns whether what was loaded still holds.
    pub fn finish(&mut self) -> bool {
        self.running = None;
        !self.is_outdated
    }
}

impl Monitor for Outdated {
    fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
