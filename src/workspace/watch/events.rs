//! Collects the paths that the operating system says have changed, and polls where it will not say.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{mem, thread};

use notify::{ErrorKind, Event, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};

/// Elsewhere a recursive watch is one for each folder, ignored ones too, so we choose the folders.
pub const WATCHES_TREES: bool = cfg!(any(target_os = "macos", windows));

const POLL_INTERVAL: Duration = Duration::from_secs(2);

pub type Wake = Box<dyn Fn() + Send + Sync>;

pub struct Watcher {
    inbox: Arc<Inbox>,
    /// `None` once polling has taken over.
    native: Option<RecommendedWatcher>,
    watched: BTreeMap<PathBuf, RecursiveMode>,
    problem: Option<String>,
}

#[derive(Debug, Default)]
pub struct Seen {
    pub paths: HashSet<PathBuf>,
    /// Other paths may have changed too.
    pub is_partial: bool,
}

struct Inbox {
    seen: Mutex<Seen>,
    wake: Wake,
}

impl Watcher {
    pub fn new(wake: Wake) -> Self {
        let inbox = Arc::new(Inbox {
            seen: Mutex::default(),
            wake,
        });
        let mut watcher = Self {
            inbox: Arc::clone(&inbox),
            native: None,
            watched: BTreeMap::new(),
            problem: None,
        };
        // With all kinds of events, each file that we read would give one.
        let config = notify::Config::default().with_event_kinds(EventKindMask::CORE);
        match RecommendedWatcher::new(move |event| inbox.receive(event), config) {
            Ok(native) => watcher.native = Some(native),
            Err(error) => watcher.poll_instead(&error),
        }
        watcher
    }

    /// What was seen since the last call. With `flush` it covers every change made before this one.
    pub fn take(&mut self, flush: bool) -> Seen {
        let is_unsure = flush && !self.flush();
        let mut seen = mem::take(&mut *self.inbox.lock());
        seen.is_partial |= is_unsure;
        if seen.is_partial && !WATCHES_TREES {
            // The news that a folder was replaced may be among what was lost.
            self.forget(Path::new(""));
        }
        seen
    }

    /// Watches these folders and no others. Returns those that were not watched before.
    pub fn watch(
        &mut self,
        walked: &HashSet<PathBuf>,
        others: impl Iterator<Item = PathBuf>,
    ) -> Vec<PathBuf> {
        let wanted = watches(walked, others, WATCHES_TREES);
        self.unwatch(|path, mode| wanted.get(path) != Some(&mode));
        let mut added = Vec::new();
        for (path, mode) in wanted {
            let Some(native) = &mut self.native else {
                break;
            };
            if self.watched.contains_key(&path) {
                continue;
            }
            match native.watch(&path, mode) {
                Ok(()) => {
                    self.watched.insert(path.clone(), mode);
                    added.push(path);
                }
                Err(error) if matches!(error.kind, ErrorKind::MaxFilesWatch) => {
                    self.poll_instead(&error);
                }
                // The folder is gone or closed to us. The walk reports that.
                Err(_) => {}
            }
        }
        added
    }

    /// Ends the watches at and under `folder`, so that the next [`Self::watch`] makes them anew.
    pub fn forget(&mut self, folder: &Path) {
        self.unwatch(|path, _| path.starts_with(folder));
    }

    pub fn take_problem(&mut self) -> Option<String> {
        self.problem.take()
    }

    pub(super) fn poll_instead(&mut self, error: &notify::Error) {
        self.native = None;
        self.watched.clear();
        let seconds = POLL_INTERVAL.as_secs();
        self.problem = Some(format!(
            "Cannot watch the workspace ({error}), so it is checked every {seconds} seconds. \
             On Linux, raise fs.inotify.max_user_watches and max_user_instances."
        ));
        let inbox = Arc::downgrade(&self.inbox);
        thread::spawn(move || {
            loop {
                thread::sleep(POLL_INTERVAL);
                let Some(inbox) = inbox.upgrade() else { break };
                inbox.add(Vec::new(), true);
            }
        });
    }

    #[cfg(test)]
    pub(super) fn overflow(&mut self) {
        self.flush();
        self.inbox.lock().paths.clear();
        let event = Event::new(notify::EventKind::Other).set_flag(notify::event::Flag::Rescan);
        self.inbox.receive(Ok(event));
    }

    fn unwatch(&mut self, is_unwanted: impl Fn(&Path, RecursiveMode) -> bool) {
        for (path, _) in (self.watched).extract_if(.., |path, mode| is_unwanted(path, *mode)) {
            if let Some(native) = &mut self.native {
                // The watch of a deleted folder has ended by itself.
                let _ = native.unwatch(&path);
            }
        }
    }

    /// Has all pending events delivered, if the system can. An update makes the inotify backend read
    /// its queue, and it hands the events over before it starts on the next update.
    fn flush(&mut self) -> bool {
        cfg!(target_os = "linux")
            && (self.native.as_mut())
                .is_some_and(|native| (0..2).all(|_| native.update_paths(Vec::new()).is_ok()))
    }
}

impl Inbox {
    fn receive(&self, event: notify::Result<Event>) {
        match event {
            Ok(event) if !event.need_rescan() => self.add(event.paths, false),
            _ => self.add(Vec::new(), true),
        }
    }

    fn add(&self, paths: Vec<PathBuf>, is_partial: bool) {
        let mut seen = self.lock();
        let is_news = seen.paths.is_empty() && !seen.is_partial;
        seen.paths.extend(paths);
        seen.is_partial |= is_partial;
        drop(seen);
        if is_news {
            (self.wake)();
        }
    }

    fn lock(&self) -> MutexGuard<'_, Seen> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) fn watches(
    walked: &HashSet<PathBuf>,
    others: impl Iterator<Item = PathBuf>,
    as_trees: bool,
) -> BTreeMap<PathBuf, RecursiveMode> {
    let single = |path| (path, RecursiveMode::NonRecursive);
    if !as_trees {
        return walked.iter().cloned().chain(others).map(single).collect();
    }
    let is_top = |path: &&PathBuf| {
        path.parent().is_none_or(|parent| !walked.contains(parent)) || path.is_symlink()
    };
    let tops: Vec<_> = walked.iter().filter(is_top).collect();
    let outside = others.filter(|path| !tops.iter().any(|top| path.starts_with(top)));
    (tops
        .iter()
        .map(|&top| (top.clone(), RecursiveMode::Recursive)))
    .chain(outside.map(single))
    .collect()
}
