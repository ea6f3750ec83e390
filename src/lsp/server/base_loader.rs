//! Asks git for the base versions, on a thread of its own so that a slow git holds up no request.
//! The answer holds until HEAD moves, so git does not run while the user types or rests.

use std::path::PathBuf;

use super::background;
use crate::analysis::Host;
use crate::lsp::event::{Event, Events};
use crate::workspace::History;

pub struct BaseLoader {
    events: Events,
    /// Whether the last load that was started is of no use any more.
    is_outdated: bool,
    is_loading: bool,
}

impl BaseLoader {
    pub fn new(events: Events) -> Self {
        Self {
            events,
            is_outdated: true,
            is_loading: false,
        }
    }

    pub fn outdate(&mut self) {
        self.is_outdated = true;
    }

    pub fn is_loading(&self) -> bool {
        self.is_loading
    }

    pub fn is_due(&self) -> bool {
        self.is_outdated && !self.is_loading
    }

    /// Reads HEAD of the repositories that hold `paths`, if git is allowed.
    pub fn start(&mut self, host: &mut Host, paths: Vec<PathBuf>, allows_git: bool) {
        self.is_outdated = false;
        if !allows_git {
            return host.set_base(None);
        }
        let (snapshot, files) = (host.snapshot().clone(), host.saved_files());
        self.is_loading = true;
        let load = move || {
            let base = History::head(&paths).base(&files, |path| snapshot.settings(path));
            base.map_err(|error| error.to_string())
        };
        background::spawn(&self.events, None, load, |base| {
            let base = base.unwrap_or_else(|| Err("an internal error".to_owned()));
            Event::BaseLoaded(Box::new(base))
        });
    }

    /// Returns whether what was loaded still holds.
    pub fn finish(&mut self) -> bool {
        self.is_loading = false;
        !self.is_outdated
    }
}
