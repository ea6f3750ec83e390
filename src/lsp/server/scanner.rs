//! Scans of the disk. They run in the background, one at a time, while requests for the next one
//! add up.

use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::thread;

use crate::analysis::{Documents, Monitor, Rules};
use crate::lsp::event::{Event, Events, Scan};
use crate::lsp::progress::Progress;
use crate::workspace::watch::{Hints, Mirror, Setup, Update};

/// From this many files on, a scan shows its progress and builds the index in the background.
const MANY_FILES: usize = 200;

pub struct Scanner {
    /// Whether the user cancelled a scan, so that some files are missing.
    is_partial: bool,
    setup: Option<Setup>,
    state: State,
    next: Option<Hints>,
    events: Events,
}

enum State {
    Idle(Box<Mirror>),
    Busy(Progress),
}

impl Scanner {
    pub fn new(events: Events) -> Self {
        let waker = events.clone();
        let mirror = Mirror::new(move || waker.send(Event::DiskChanged));
        Self {
            is_partial: false,
            setup: None,
            state: State::Idle(Box::new(mirror)),
            next: None,
            events,
        }
    }

    /// Asks for a scan, and gives its hints to add to.
    pub fn request(&mut self) -> &mut Hints {
        self.next.get_or_insert_default()
    }

    /// Reads the workspace anew, unless `setup` is the present one.
    pub fn set_up(&mut self, setup: Setup) {
        if self.setup.as_ref() != Some(&setup) {
            self.progress().inspect(|running| running.cancel());
            self.setup = Some(setup.clone());
            self.request().setup = Some(setup);
        }
    }

    /// Reads what a cancelled scan left out.
    pub fn resume(&mut self) {
        if self.is_partial {
            self.request().walk = true;
        }
    }

    /// A sentence for the user, if files are missing because a scan was cancelled.
    pub fn limit(&self) -> Option<&'static str> {
        self.is_partial.then_some(
            "Indexing was cancelled, so copies may be missed. A search or a report resumes it.",
        )
    }

    pub fn progress(&self) -> Option<&Progress> {
        match &self.state {
            State::Idle(_) => None,
            State::Busy(progress) => Some(progress),
        }
    }

    /// Whether a scan is running or waiting.
    pub fn is_busy(&self) -> bool {
        self.progress().is_some() || self.next.is_some()
    }

    /// Whether that scan reads whole folders or many files.
    pub fn is_long(&self) -> bool {
        self.progress().is_some_and(Progress::is_shown) || self.next.as_ref().is_some_and(is_long)
    }

    pub fn is_due(&self) -> bool {
        self.setup.is_some() && self.next.is_some() && self.progress().is_none()
    }

    /// Starts the scan that is due. The repositories of the `open` files are watched for commits.
    pub fn start(&mut self, open: Vec<PathBuf>, rules: Rules, progress: Progress) {
        let state = std::mem::replace(&mut self.state, State::Busy(progress.clone()));
        let (State::Idle(mirror), Some(mut hints)) = (state, self.next.take()) else {
            unreachable!("no scan is due");
        };
        hints.tracked = open;
        if is_long(&hints) {
            progress.show();
        }
        let job = Job {
            progress,
            events: self.events.clone(),
            rules,
        };
        thread::spawn(move || job.run(*mirror, hints));
    }

    /// Returns whether the scan was of the present setup.
    pub fn finish(&mut self, mirror: Mirror, update: &Update) -> bool {
        self.progress().inspect(|progress| progress.end());
        self.state = State::Idle(Box::new(mirror));
        self.is_partial = update.is_partial || self.is_partial && !update.walked;
        self.next.as_ref().is_none_or(|next| next.setup.is_none())
    }
}

/// One scan, as its thread sees it.
struct Job {
    progress: Progress,
    events: Events,
    rules: Rules,
}

impl Job {
    fn run(self, mut mirror: Mirror, hints: Hints) {
        let work = AssertUnwindSafe(|| self.work(&mut mirror, hints));
        let (update, documents) = panic::catch_unwind(work).unwrap_or_else(|_| {
            let mut update = Update::default();
            let problem = "An internal error kept some changes on disk from being read.";
            update.problems.push(problem.to_owned());
            (update, None)
        });
        let scan = Scan {
            skipped: update.has_read.then(|| mirror.skipped()),
            mirror,
            update,
            documents,
        };
        self.events.send(Event::Scanned(Box::new(scan)));
    }

    fn work(&self, mirror: &mut Mirror, hints: Hints) -> (Update, Option<Documents>) {
        let update = mirror.sync(hints, self);
        let rules = match &update.layout {
            Some(layout) => Some(layout.rules()),
            None => (update.changed.len() >= MANY_FILES).then(|| self.rules.clone()),
        };
        let documents = rules.map(|rules| Documents::new(mirror.files(), rules).indexed());
        (update, documents)
    }
}

impl Monitor for Job {
    fn advance(&self, done: usize, total: usize) {
        if done == MANY_FILES {
            self.progress.show();
            self.events.send(Event::ScanIsLong);
        }
        self.progress.advance(done, total);
    }

    fn is_cancelled(&self) -> bool {
        self.progress.is_cancelled()
    }
}

fn is_long(hints: &Hints) -> bool {
    hints.walk || (hints.setup.iter().flat_map(|setup| &setup.roots)).any(|root| root.is_dir())
}
