//! The corpus: the files on disk with the open buffers laid over them. Scans of the disk run in the
//! background, one at a time, while requests for the next one add up.

use std::collections::HashMap;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;

use super::event::{Event, Events};
use super::progress::Progress;
use crate::clones::{Corpus, File, Monitor, Rules};
use crate::workspace::Skipped;
use crate::workspace::watch::{Hints, Layout, Mirror, Setup, Update};

/// From this many files on, a scan shows its progress and builds the corpus in the background.
const MANY_FILES: usize = 200;

pub struct Index {
    pub layout: Layout,
    pub skipped: Vec<Skipped>,
    /// Grows with every change to the corpus.
    pub revision: u64,
    /// False until the workspace has been read once.
    pub is_ready: bool,
    /// Whether the user cancelled a scan, so that some files are missing.
    is_partial: bool,
    corpus: Corpus,
    on_disk: HashMap<PathBuf, Arc<File>>,
    overlay: HashMap<PathBuf, Arc<File>>,
    /// The files and words of the corpus.
    size: (usize, usize),
    setup: Option<Setup>,
    scanner: Scanner,
    next_scan: Option<Hints>,
    events: Events,
}

enum Scanner {
    Idle(Box<Mirror>),
    Busy(Progress),
}

/// What a background scan brings back.
pub struct Scan {
    mirror: Box<Mirror>,
    update: Update,
    /// A corpus of the files on disk, where too much has changed to update the old one.
    corpus: Option<Corpus>,
    /// Known if the update can have changed them.
    skipped: Option<Vec<Skipped>>,
}

impl Index {
    pub fn new(events: Events) -> Self {
        let waker = events.clone();
        let mirror = Mirror::new(move || waker.send(Event::DiskChanged));
        let layout = Layout::default();
        Self {
            corpus: Corpus::new(Vec::new(), layout.rules()),
            layout,
            skipped: Vec::new(),
            revision: 0,
            is_ready: false,
            is_partial: false,
            on_disk: HashMap::new(),
            overlay: HashMap::new(),
            size: (0, 0),
            setup: None,
            scanner: Scanner::Idle(Box::new(mirror)),
            next_scan: None,
            events,
        }
    }

    pub fn corpus(&self) -> &Corpus {
        &self.corpus
    }

    pub fn on_disk(&self, path: &Path) -> Option<&Arc<File>> {
        self.on_disk.get(path)
    }

    /// How many files and words the corpus has.
    pub fn size(&self) -> (usize, usize) {
        self.size
    }

    /// Lays `file` over what the disk has at its path.
    pub fn cover(&mut self, file: Arc<File>) {
        let path = file.path.clone();
        self.overlay.insert(path.clone(), file);
        self.reconcile(vec![path]);
    }

    pub fn uncover(&mut self, path: &Path) {
        if self.overlay.remove(path).is_some() {
            self.reconcile(vec![path.to_owned()]);
        }
    }

    /// Asks for a scan, and gives the hints for it to add to.
    pub fn scan(&mut self) -> &mut Hints {
        self.next_scan.get_or_insert_default()
    }

    /// Reads the workspace anew, unless `setup` is the present one.
    pub fn set_up(&mut self, setup: Setup) {
        if self.setup.as_ref() != Some(&setup) {
            self.progress().inspect(|running| running.cancel());
            self.setup = Some(setup.clone());
            self.scan().setup = Some(setup);
        }
    }

    /// Reads what a cancelled scan left out.
    pub fn complete(&mut self) {
        if self.is_partial {
            self.scan().walk = true;
        }
    }

    /// A sentence for the user, if files are missing because a scan was cancelled.
    pub fn limit(&self) -> Option<String> {
        let text =
            "Indexing was cancelled, so copies may be missed. A search or a report resumes it.";
        self.is_partial.then(|| text.to_owned())
    }

    pub fn progress(&self) -> Option<&Progress> {
        match &self.scanner {
            Scanner::Idle(_) => None,
            Scanner::Busy(progress) => Some(progress),
        }
    }

    pub fn is_scanning(&self) -> bool {
        self.progress().is_some() || self.next_scan.is_some()
    }

    /// Whether a scan is under way that takes long enough to tell the user.
    pub fn is_indexing(&self) -> bool {
        !self.is_ready
            || self.progress().is_some_and(Progress::is_shown)
            || self.next_scan.as_ref().is_some_and(is_long)
    }

    pub fn is_scan_due(&self) -> bool {
        self.setup.is_some() && self.next_scan.is_some() && self.progress().is_none()
    }

    /// Starts the scan that is due. The repositories of the `open` files are watched for commits.
    pub fn start_scan(&mut self, open: Vec<PathBuf>, progress: Progress) {
        let scanner = std::mem::replace(&mut self.scanner, Scanner::Busy(progress.clone()));
        let (Scanner::Idle(mirror), Some(mut hints)) = (scanner, self.next_scan.take()) else {
            unreachable!("no scan is due");
        };
        hints.tracked = open;
        if is_long(&hints) {
            progress.show();
        }
        let job = Job {
            progress,
            events: self.events.clone(),
            rules: self.corpus.rules().clone(),
        };
        thread::spawn(move || job.run(mirror, hints));
    }

    /// Takes in the files of a finished scan, and returns the rest of its news.
    pub fn finish_scan(&mut self, scan: Scan) -> Update {
        self.progress().inspect(|progress| progress.end());
        self.scanner = Scanner::Idle(scan.mirror);
        let mut update = scan.update;
        self.is_ready |= self
            .next_scan
            .as_ref()
            .is_none_or(|next| next.setup.is_none());
        self.is_partial = update.is_partial || self.is_partial && !update.walked;
        if let Some(layout) = &update.layout {
            self.layout = layout.clone();
        }
        if let Some(skipped) = scan.skipped {
            self.skipped = skipped;
        }
        let mut paths = std::mem::take(&mut update.removed);
        if let Some(corpus) = scan.corpus {
            let files = corpus.files();
            self.size = (files.len(), files.iter().map(word_count).sum());
            self.on_disk = (files.into_iter().map(|file| (file.path.clone(), file))).collect();
            self.corpus = corpus;
            self.revision += 1;
            paths = self.overlay.keys().cloned().collect();
        } else {
            for path in &paths {
                self.on_disk.remove(path);
            }
            for file in update.changed.drain(..) {
                paths.push(file.path.clone());
                self.on_disk.insert(file.path.clone(), file);
            }
        }
        self.reconcile(paths);
        update
    }

    /// Makes the corpus hold, for each of `paths`, the buffer or else the file on disk.
    fn reconcile(&mut self, paths: Vec<PathBuf>) {
        let (mut changed, mut removed) = (Vec::new(), Vec::new());
        for path in paths {
            let old = self.corpus.file(&path);
            let new = self.overlay.get(&path).or_else(|| self.on_disk.get(&path));
            if old.map(Arc::as_ptr) == new.map(Arc::as_ptr) {
                continue;
            }
            let (files, words) = self.size;
            self.size = (
                files + usize::from(new.is_some()) - usize::from(old.is_some()),
                words + new.map_or(0, word_count) - old.map_or(0, word_count),
            );
            match new {
                Some(file) => changed.push(Arc::clone(file)),
                None => removed.push(path),
            }
        }
        if !changed.is_empty() || !removed.is_empty() {
            self.corpus.update(changed, &removed);
            self.revision += 1;
        }
    }
}

/// One scan, as its thread sees it.
struct Job {
    progress: Progress,
    events: Events,
    rules: Rules,
}

impl Job {
    fn run(self, mut mirror: Box<Mirror>, hints: Hints) {
        let work = AssertUnwindSafe(|| self.work(&mut mirror, hints));
        let (update, corpus) = panic::catch_unwind(work).unwrap_or_else(|_| {
            let mut update = Update::default();
            let problem = "An internal error kept some changes on disk from being read.";
            update.problems.push(problem.to_owned());
            (update, None)
        });
        let scan = Scan {
            skipped: update.has_read.then(|| mirror.skipped()),
            mirror,
            update,
            corpus,
        };
        self.events.send(Event::Scanned(Box::new(scan)));
    }

    fn work(&self, mirror: &mut Mirror, hints: Hints) -> (Update, Option<Corpus>) {
        let update = mirror.sync(hints, self);
        let rules = match &update.layout {
            Some(layout) => Some(layout.rules()),
            None => (update.changed.len() >= MANY_FILES).then(|| self.rules.clone()),
        };
        (
            update,
            rules.map(|rules| Corpus::new(mirror.files(), rules)),
        )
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

/// Whether the scan reads whole folders, rather than a few files.
fn is_long(hints: &Hints) -> bool {
    hints.walk || (hints.setup.iter().flat_map(|setup| &setup.roots)).any(|root| root.is_dir())
}

fn word_count(file: &Arc<File>) -> usize {
    file.document.symbols().len()
}
