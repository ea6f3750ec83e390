//! The workspace at one moment, and the questions that can be asked of it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::buffer::BufferId;
use super::changed_lines::ChangedLines;
use super::documents::Documents;
use super::finding::{Finding, Findings};
use super::folding;
use super::left_behind;
use super::open_file::{OpenFile, Parts};
use super::pages::Pages;
use super::search::Matches;
use super::stale::Stale;
use crate::clones::{Cancelled, Corpus, File, Monitor, Occurrence, Query, Rules};
use crate::drift::{self, Code, Versions};
use crate::text::{Role, Span};
use crate::workspace::git::GitError;
use crate::workspace::watch::Layout;
use crate::workspace::{Histories, Omissions, Reach, Settings, Skipped};

/// No change to the host shows in a snapshot, and a clone is cheap, so a long job can keep one.
#[derive(Clone)]
pub struct Snapshot {
    pub(super) documents: Documents,
    pub(super) layout: Arc<Layout>,
    pub(super) skipped: Arc<[Skipped]>,
    pub(super) omissions: Arc<Omissions>,
    pub(super) buffers: Arc<HashMap<BufferId, Arc<File>>>,
    /// The documents that differ from their base version.
    pub(super) changed: Arc<[Versions]>,
    pub(super) code: Code,
    /// The files whose base version could not be read.
    pub(super) uncompared: Arc<[Skipped]>,
    /// Keys of edits that the user has dismissed, on top of those in the settings.
    pub(super) dismissed: Arc<Vec<String>>,
    /// What the history showed when it was last read.
    pub(super) stale: Arc<Stale>,
    pub(super) matches: Option<Arc<Matches>>,
    /// Kept while the user types, as it takes the disk to read them.
    pub(super) pages: Arc<OnceLock<Pages>>,
    pub(super) revision: u64,
    generation: u64,
    /// The answers of [`Self::findings_in`] so far. An editor asks at each move of the cursor.
    memo: Arc<Mutex<HashMap<PathBuf, Arc<Findings>>>>,
    /// What each open file's findings were last made from. That may have been another snapshot.
    open_files: Arc<Mutex<HashMap<PathBuf, OpenFile>>>,
    /// Whether `changed` holds a paragraph that moved between files.
    has_moves: OnceLock<bool>,
    pub(super) bytes_read: usize,
}

/// What the open files have cost so far. Unlike time, it is the same on every machine.
#[derive(Clone, Copy)]
pub struct Work {
    pub bytes_read: usize,
    pub words_indexed: usize,
    pub passages_probed: usize,
}

/// All repeated passages of a workspace.
pub struct Report {
    /// The most worth a writer's time first.
    pub findings: Findings,
    /// What the history shows, if it was read.
    pub stale: Option<Stale>,
    /// In order of path.
    pub files: Vec<Arc<File>>,
    /// The words that were compared.
    pub words: usize,
    /// Those of them that lie inside a copy.
    pub repeated_words: usize,
    /// The words that were not compared because they are navigation, licences or the like.
    pub noise_words: usize,
}

impl Snapshot {
    /// Grows whenever a document or a setting changes.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Grows whenever [`Self::findings_in`] may have another answer.
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// How many files and words there are.
    pub fn size(&self) -> (usize, usize) {
        self.documents.size()
    }

    pub fn work(&self) -> Work {
        Work {
            bytes_read: self.bytes_read,
            words_indexed: self.documents.words_indexed(),
            passages_probed: lock(&self.open_files)
                .values()
                .map(|it| it.repeats.passages_probed())
                .sum(),
        }
    }

    pub fn rules(&self) -> &Rules {
        self.documents.rules()
    }

    pub fn reads_comments(&self) -> bool {
        self.layout.reads_comments()
    }

    pub fn settings(&self, path: &Path) -> &Settings {
        self.layout.settings(path)
    }

    /// The files that could not be read, by path.
    pub fn skipped(&self) -> &[Skipped] {
        &self.skipped
    }

    /// The document at `path`. An open buffer outranks the disk.
    pub fn file(&self, path: &Path) -> Option<&Arc<File>> {
        self.documents.get(path)
    }

    /// All documents, by path.
    pub fn files(&self) -> Vec<Arc<File>> {
        self.documents.all()
    }

    /// The text of a buffer, which need not be one of the documents.
    pub fn buffer(&self, id: &BufferId) -> Option<&Arc<File>> {
        self.buffers.get(id)
    }

    /// What the live search has found, if there is one.
    pub fn matches(&self) -> Option<&Arc<Matches>> {
        self.matches.as_ref()
    }

    pub fn report(&self, monitor: &dyn Monitor) -> Result<Report, Cancelled> {
        let discovery = self.documents.corpus().discover(monitor)?;
        let (words, repeated_words) = (discovery.words, discovery.repeated_words);
        let mut findings = Findings::of_groups(discovery, self.rules().reading());
        folding::put_records_last(&mut findings.list);
        findings.limits.extend_from_slice(&self.skipped);
        let files = self.files();
        let blocks = files.iter().flat_map(|file| file.document.blocks());
        let noise = blocks.filter(|block| block.role == Role::Noise);
        Ok(Report {
            noise_words: noise.map(|block| block.words.len()).sum(),
            findings,
            stale: None,
            files,
            words,
            repeated_words,
        })
    }

    /// The edits since the base version that left copies behind, by path and position.
    pub fn left_behind(&self, monitor: &dyn Monitor) -> Result<Findings, Cancelled> {
        let mut findings = match self.changed.is_empty() {
            true => Findings::default(),
            false => self.edits(None, self.documents.corpus(), monitor)?,
        };
        findings.limits.extend_from_slice(&self.skipped);
        findings.limits.extend_from_slice(&self.uncompared);
        Ok(findings)
    }

    /// Asks git for all that happened to the documents. That takes a while.
    pub fn histories(&self, reach: Reach, monitor: &dyn Monitor) -> Result<Histories, GitError> {
        rayon::in_place_scope(|scope| {
            // The index is needed next, and git leaves a core free.
            scope.spawn(|_| _ = self.documents.corpus());
            Histories::read(&self.files(), reach, |path| self.settings(path), monitor)
        })
    }

    /// The copies that the commits of `histories` left behind, and that are still so.
    pub fn stale(&self, histories: Histories, monitor: &dyn Monitor) -> Result<Stale, Cancelled> {
        let accepted = |path: &Path| self.settings(path).accepted.clone();
        let mut stale = Stale::new(histories, self.documents.corpus(), accepted, monitor)?;
        stale.findings.limits.extend_from_slice(&self.skipped);
        Ok(stale)
    }

    /// What remains of `stale`, which was found in an earlier snapshot.
    pub fn still_stale(&self, mut stale: Stale) -> Stale {
        stale.findings.list = stale.follow(|_| true, |path| self.file(path));
        stale.doubtful.list = stale.findings.take_doubtful();
        stale
    }

    /// Each copy at a `wanted` path that surely lacks a past fix, the most harmful first.
    pub fn stale_copies(&self, is_wanted: impl Fn(&Path) -> bool) -> Vec<Finding> {
        let is_here = |copy: &Occurrence| is_wanted(&copy.place.file.path);
        // The settings may have gained a key since the history was read.
        let is_accepted = |it: &Finding| self.accepted(&it.place().file.path).contains(&it.id());
        let is_wanted =
            |it: &Finding| it.doubt().is_none() && it.others().any(is_here) && !is_accepted(it);
        let mut copies = Vec::new();
        for finding in self.stale.follow(is_wanted, |path| self.file(path)) {
            let here = (1..finding.copies().len()).filter(|&it| is_here(&finding.copies()[it]));
            copies.extend(here.map(|index| finding.at_copy(index)));
        }
        copies
    }

    pub fn changed_lines(&self) -> ChangedLines {
        ChangedLines::new(&self.changed)
    }

    /// One finding: the fragment of `query`, with its matches as the other copies.
    pub fn find(&self, query: &Query) -> Findings {
        let matches = query.find(&self.files());
        Findings {
            list: vec![Finding::of_search(query.fragment().clone(), matches)],
            limits: self.skipped.to_vec(),
        }
    }

    /// The repeats in `file`, its edits that left copies behind, and its stale copies. Nothing unless
    /// it is one of the documents: a second view of a file may have another text. Where an edit has had no
    /// bearing on a file, its answer is mostly the same `Arc` as before.
    pub fn findings_in(
        &self,
        file: &Arc<File>,
        monitor: &dyn Monitor,
    ) -> Result<Arc<Findings>, Cancelled> {
        let path = &file.path;
        if !self.file(path).is_some_and(|ours| Arc::ptr_eq(ours, file)) {
            return Ok(Arc::default());
        }
        if let Some(known) = lock(&self.memo).get(path) {
            return Ok(Arc::clone(known));
        }
        // It is not put back after a panic, and another thread need not wait for it.
        let mut open = lock(&self.open_files).remove(path).unwrap_or_default();
        let findings = self.refresh(&mut open, path, monitor);
        lock(&self.open_files).insert(path.clone(), open);
        let findings = findings?;
        lock(&self.memo).insert(path.clone(), Arc::clone(&findings));
        Ok(findings)
    }

    /// All that is marked in `file`: [`Self::findings_in`], and what the live search has there.
    pub fn marks_in(&self, file: &Arc<File>, monitor: &dyn Monitor) -> Vec<Finding> {
        let findings = self.findings_in(file, monitor).unwrap_or_default();
        let matches = self.matches.iter().flat_map(|it| it.findings_in(file));
        findings.list.iter().cloned().chain(matches).collect()
    }

    /// The marks with copies that `span` touches, the one that a user most likely means first. A
    /// cursor in the markup that opens a line counts as on its first word.
    pub fn marks_at(&self, file: &Arc<File>, span: Span, monitor: &dyn Monitor) -> Vec<Finding> {
        let (document, mut marks) = (&file.document, self.marks_in(file, monitor));
        let line = document.line(document.position(span.start).line);
        let words = line.map(|line| document.words_in(line));
        let words = words.filter(|it| !it.is_empty() && span.start == span.end);
        let reach = words.map(|it| document.span(it)).map_or(span, |text| {
            let offset = span.start.max(text.start) as usize;
            Span::new(offset..offset)
        });
        marks.retain(|mark| {
            let own = mark.span();
            own.start <= reach.end && reach.start <= own.end && mark.other_count() > 0
        });
        // A lens names its finding by the exact range.
        marks.sort_by_key(|mark| {
            let own = mark.span();
            (own != span, mark.precedence(), own.end - own.start)
        });
        marks
    }

    pub(super) fn new(documents: Documents, layout: Layout) -> Self {
        Self {
            documents,
            layout: Arc::new(layout),
            skipped: Arc::default(),
            omissions: Arc::default(),
            buffers: Arc::default(),
            changed: Arc::default(),
            code: Code::Unchanged,
            uncompared: Arc::default(),
            dismissed: Arc::default(),
            stale: Arc::default(),
            matches: None,
            pages: Arc::default(),
            revision: 0,
            generation: 0,
            memo: Arc::default(),
            open_files: Arc::default(),
            has_moves: OnceLock::new(),
            bytes_read: 0,
        }
    }

    /// Reads the configuration of each site. `extra` is a file that may not be among the documents.
    pub(super) fn read_pages(&self, extra: Option<&Arc<File>>) -> Pages {
        let mut documents = self.files();
        documents.extend(extra.filter(|it| self.file(&it.path).is_none()).cloned());
        Pages::new(
            documents,
            self.buffers.values().cloned().collect(),
            &self.layout,
        )
    }

    /// With `is_text_only`, nothing but documents has changed.
    pub(super) fn forget_findings(&mut self, is_text_only: bool) {
        (self.memo, self.generation) = (Arc::default(), self.generation + 1);
        let is_open = |path: &PathBuf| self.buffers.values().any(|file| file.path == *path);
        let mut open_files = lock(&self.open_files);
        open_files.retain(|path, _| is_open(path));
        if self.has_moves.take() == Some(true) || !is_text_only {
            open_files.values_mut().for_each(OpenFile::forget_edits);
        }
    }

    fn refresh(
        &self,
        open: &mut OpenFile,
        path: &Path,
        monitor: &dyn Monitor,
    ) -> Result<Arc<Findings>, Cancelled> {
        let corpus = self.documents.corpus();
        let repeats = open.repeats.update(corpus, path, monitor)?;
        let is_edited = self.changed.iter().any(|file| file.current.path == path);
        if !is_edited
            || *self
                .has_moves
                .get_or_init(|| drift::has_moves(&self.changed))
        {
            open.forget_edits();
        }
        let edits = is_edited.then(|| {
            open.edits(corpus, path, |corpus| {
                self.edits(Some(path), corpus, monitor)
            })
        });
        Ok(open.join(Parts {
            repeats,
            edits: edits.transpose()?,
            stale: self.stale_copies(|it| it == path),
        }))
    }

    fn edits(
        &self,
        focus: Option<&Path>,
        corpus: &Corpus,
        monitor: &dyn Monitor,
    ) -> Result<Findings, Cancelled> {
        let accepted = |path: &Path| self.accepted(path);
        left_behind::findings(&self.changed, self.code, focus, corpus, accepted, monitor)
    }

    fn accepted(&self, path: &Path) -> Vec<String> {
        [&self.settings(path).accepted[..], &self.dismissed].concat()
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
