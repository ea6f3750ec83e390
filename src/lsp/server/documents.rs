//! Keeps the buffers, the corpus, the live search and the marks in step.

use std::path::Path;
use std::sync::Arc;

use tower_lsp::lsp_types::{DidChangeTextDocumentParams, MessageType, TextDocumentItem, Url};

use super::Server;
use crate::clones::{Cancelled, File, Monitor};
use crate::drift::Versions;
use crate::lsp::buffer::{Buffer, Marks};
use crate::lsp::features::{behind, diagnostics};
use crate::lsp::index::Scan;
use crate::lsp::passage::Passage;
use crate::lsp::protocol::Code;
use crate::lsp::uri;
use crate::report::count;
use crate::text::Format;
use crate::workspace;

const HIGHLIGHTS_PER_FILE: usize = 2_000;

impl Server {
    /// The present text at `uri`: its buffer, or else its file.
    pub fn file(&mut self, uri: &Url) -> Result<Arc<File>, String> {
        self.sync();
        if let Some(file) = self.buffer(uri).and_then(|buffer| buffer.file.as_ref()) {
            return Ok(Arc::clone(file));
        }
        let path = self.atlas.path(uri);
        if let Some(file) = self.index.corpus().file(&path) {
            return Ok(Arc::clone(file));
        }
        let settings = self.index.layout.settings(&path);
        let source = workspace::read_text(&path, settings)
            .map_err(|skipped| format!("Cannot read {}: {}.", path.display(), skipped.reason))?;
        let format = settings.known_format(&path).unwrap_or(Format::Plain);
        Ok(Arc::new(settings.file(path, source, format)))
    }

    pub fn buffer(&self, uri: &Url) -> Option<&Buffer> {
        self.buffers.get(&uri::to_path(uri))
    }

    /// The buffer that stands for `path` in the corpus, or else any that shows it.
    pub fn buffer_at(&self, path: &Path) -> Option<&Buffer> {
        let showing =
            (self.buffers.values()).filter(|buffer| buffer.path.as_os_str() == path.as_os_str());
        showing.max_by_key(|buffer| buffer.is_indexed)
    }

    /// All that is marked in the present text at `uri`. Nothing, while it is first indexed.
    pub fn passages(&mut self, uri: &Url, monitor: &dyn Monitor) -> Vec<Passage> {
        if !self.index.is_ready {
            return Vec::new();
        }
        self.sync();
        let key = uri::to_path(uri);
        if self
            .buffers
            .get(&key)
            .is_some_and(|buffer| buffer.marks.is_none())
        {
            self.refresh(&key, monitor);
        }
        let Some(buffer) = self.buffers.get(&key) else {
            let path = self.atlas.path(uri);
            let mut passages = self.highlights(&path, monitor).unwrap_or_default().passages;
            passages.extend(
                self.search
                    .iter()
                    .flat_map(|search| search.passages_in(&path)),
            );
            return passages;
        };
        let marked = buffer.marks.iter().flat_map(|marks| marks.passages.clone());
        marked.chain(self.search_passages(buffer)).collect()
    }

    /// Another view of a file, such as a second name for it, may have another text.
    pub fn search_passages(&self, buffer: &Buffer) -> impl Iterator<Item = Passage> {
        let passages = self
            .search
            .iter()
            .flat_map(|search| search.passages_in(&buffer.path));
        passages.filter(|passage| {
            (buffer.file.as_ref()).is_some_and(|file| Arc::ptr_eq(file, &passage.place().file))
        })
    }

    /// Brings the corpus and the live search up to date with the buffers.
    pub fn sync(&mut self) {
        for buffer in self
            .buffers
            .values_mut()
            .filter(|buffer| buffer.file.is_none())
        {
            let settings = self.index.layout.settings(&buffer.path);
            let (source, format) = (
                buffer.text(),
                buffer.format(settings).unwrap_or(Format::Plain),
            );
            let is_saved = |file: &&Arc<File>| {
                file.document.format() == format && file.document.source() == source
            };
            let file = match self.index.on_disk(&buffer.path).filter(is_saved) {
                Some(saved) => Arc::clone(saved),
                None => {
                    // If the reader fails, the buffer counts as empty until its next edit.
                    let empty = settings.file(buffer.path.clone(), String::new(), format);
                    buffer.file = Some(Arc::new(empty));
                    Arc::new(settings.file(buffer.path.clone(), source, format))
                }
            };
            (buffer.file, buffer.marks) = (Some(Arc::clone(&file)), None);
            let is_wanted = format.is_documentation(file.document.source())
                || settings.configured_format(&buffer.path).is_some();
            match (
                buffer.is_indexed,
                is_wanted || self.index.on_disk(&buffer.path).is_some(),
            ) {
                (true, true) => self.index.cover(file),
                (true, false) => self.index.uncover(&buffer.path),
                (false, _) => {}
            }
        }
        if std::mem::replace(&mut self.revision, self.index.revision) != self.revision {
            self.outdate_marks();
        }
        self.sync_search();
    }

    pub(super) fn open(&mut self, item: TextDocumentItem) {
        let (key, path) = (uri::to_path(&item.uri), self.atlas.path(&item.uri));
        self.close(&item.uri);
        if let Some(search) = &mut self.search {
            search.let_go(&path);
        }
        self.index.scan().touched.push(path.clone());
        self.buffers.insert(key, Buffer::new(item, path));
        self.admit_buffers();
        self.set_up();
    }

    pub(super) fn change(&mut self, params: &DidChangeTextDocumentParams) {
        let uri = &params.text_document.uri;
        let Some(buffer) = self.buffers.get_mut(&uri::to_path(uri)) else {
            let text = format!("A change to {uri} was ignored, as it is not open.");
            return self.peer.log(MessageType::WARNING, text);
        };
        (buffer.version, buffer.marks) = (params.text_document.version, None);
        for change in &params.content_changes {
            let edit = buffer.apply(change, self.atlas.encoding);
            if let Some(search) = &mut self.search {
                search.follow(&buffer.path, &edit);
            }
        }
    }

    pub(super) fn close(&mut self, uri: &Url) {
        let Some(buffer) = self.buffers.remove(&uri::to_path(uri)) else {
            return;
        };
        if let Some(search) = &mut self.search {
            search.let_go(&buffer.path);
        }
        if buffer.is_indexed {
            self.index.uncover(&buffer.path);
        }
        self.index.scan().touched.push(buffer.path);
        self.admit_buffers();
        self.set_up();
    }

    pub(super) fn take_scan(&mut self, scan: Scan) {
        let skipped_before = self.index.skipped.clone();
        let update = self.index.finish_scan(scan);
        for problem in &update.problems {
            self.peer.show(MessageType::WARNING, problem);
        }
        for skipped in &self.index.skipped {
            if skipped_before.binary_search(skipped).is_err() {
                let text = format!("Skipped {}: {}", skipped.path.display(), skipped.reason);
                self.peer.log(MessageType::WARNING, text);
            }
        }
        if update.is_partial
            && !self.index.is_indexing()
            && let Some(limit) = self.index.limit()
        {
            self.peer.show(MessageType::WARNING, &limit);
        }
        for buffer in self.buffers.values_mut() {
            if update.layout.is_some() {
                buffer.file = None;
            }
            if update.layout.is_some() || update.head_moved {
                buffer.base.forget();
                buffer.marks = None;
            }
        }
        if update.walked {
            self.admit_buffers();
        }
    }

    pub fn outdate_marks(&mut self) {
        self.buffers
            .values_mut()
            .for_each(|buffer| buffer.marks = None);
    }

    pub(super) fn has_stale_marks(&self) -> bool {
        self.buffers.values().any(|buffer| buffer.marks.is_none())
    }

    /// Refreshes the stale buffer that was edited last. False if none is stale.
    pub(super) fn refresh_latest(&mut self) -> bool {
        let stale = self
            .buffers
            .iter()
            .filter(|(_, buffer)| buffer.marks.is_none());
        let Some((key, _)) = stale.max_by_key(|(_, buffer)| buffer.touched) else {
            return false;
        };
        self.refresh(&key.clone(), &self.events.clone());
        true
    }

    /// Computes and publishes the marks of a buffer. They stay stale if `monitor` cancels.
    fn refresh(&mut self, key: &Path, monitor: &dyn Monitor) {
        let Some(buffer) = self.buffers.get_mut(key) else {
            return;
        };
        buffer.marks = Some(Marks::default());
        if let Some(file) = buffer.file.clone().filter(|_| buffer.is_indexed) {
            let wants_warnings = self.config.severity(Code::LeftBehind).is_some();
            let settings = self.index.layout.settings(&file.path);
            let base = wants_warnings.then(|| buffer.base.of(&file, settings));
            let marks = self.marks(&file, base, monitor).ok();
            for limit in marks.iter().flat_map(|marks| &marks.limits) {
                self.warn_once(limit);
            }
            self.buffers
                .entry(key.to_owned())
                .and_modify(|buffer| buffer.marks = marks);
        }
        diagnostics::publish_buffer(self, key);
    }

    fn marks(
        &self,
        file: &Arc<File>,
        base: Option<Arc<File>>,
        monitor: &dyn Monitor,
    ) -> Result<Marks, Cancelled> {
        let mut marks = self.highlights(&file.path, monitor)?;
        if let Some(base) = base {
            let current = Arc::clone(file);
            let warnings = behind::passages(self, Versions { base, current }, monitor)?;
            marks.passages.extend(warnings);
        }
        if monitor.is_cancelled() {
            return Err(Cancelled);
        }
        marks.diagnostics = diagnostics::render(self, marks.passages.iter().cloned());
        Ok(marks)
    }

    fn highlights(&self, path: &Path, monitor: &dyn Monitor) -> Result<Marks, Cancelled> {
        let corpus = self.index.corpus();
        let findings = corpus.highlights(path, monitor)?;
        let name = self.atlas.name(path);
        let shortfalls = findings.shortfalls.iter();
        let mut limits: Vec<_> =
            (shortfalls.map(|cut| format!("{name}: {}.", cut.reason))).collect();
        if findings.groups.len() > HIGHLIGHTS_PER_FILE {
            let most = count(HIGHLIGHTS_PER_FILE, "passage", "passages");
            limits.push(format!(
                "{name}: only the first {most} are marked. The report has all."
            ));
        }
        let groups = findings.groups.into_iter().take(HIGHLIGHTS_PER_FILE);
        let passages = groups.map(|group| Passage::highlight(group, corpus.rules().reading()));
        Ok(Marks {
            passages: passages.collect(),
            diagnostics: Vec::new(),
            limits,
        })
    }

    /// Decides which buffers join the corpus: those that the walk would take, and documentation
    /// from outside the folders. Of several names for one file, the one that is in stays in.
    fn admit_buffers(&mut self) {
        let layout = self.index.layout.clone();
        let mut admission = layout.admission();
        let mut buffers: Vec<_> = self.buffers.values_mut().collect();
        buffers.sort_by_key(|buffer| !buffer.is_indexed);
        let mut spellings = foldhash::HashMap::default();
        for buffer in buffers {
            let (path, settings) = (&buffer.path, layout.settings(&buffer.path));
            // Where only the language id makes it documentation, no more than being ignored counts.
            let is_nameless =
                settings.known_format(path).is_none() && settings.format_of(path).is_none();
            let is_indexed = buffer.is_editable()
                && buffer.format(settings).is_some()
                && (!layout.holds(path) || admission.takes(path, is_nameless))
                && !spellings.contains_key(path.as_os_str());
            spellings
                .entry(path.clone().into_os_string())
                .or_insert_with(|| buffer.uri.clone());
            if buffer.is_indexed != is_indexed {
                (buffer.is_indexed, buffer.file, buffer.marks) = (is_indexed, None, None);
                self.index.uncover(path);
            }
        }
        self.atlas.set_spellings(spellings);
        self.published.outdate();
    }

    fn sync_search(&mut self) {
        // A search that fails is not put back, and so is not tried again.
        let Some(mut search) = self.search.take() else {
            return;
        };
        let old = &search.selection().file;
        let file = (self
            .buffer_at(&old.path)
            .and_then(|buffer| buffer.file.as_ref()))
        .or_else(|| self.index.corpus().file(&old.path))
        .or_else(|| (old.path.is_absolute() && old.path.is_file()).then_some(old));
        if !file.cloned().is_some_and(|file| search.select_in(&file)) {
            return self.show_search_change();
        }
        let open: Vec<_> = self
            .buffers
            .values()
            .flat_map(|buffer| &buffer.file)
            .collect();
        let files = || self.index.corpus().files();
        if self.index.is_ready && search.run(self.index.revision, files, &open) {
            self.show_search_change();
        }
        self.search = Some(search);
    }

    pub fn show_search_change(&mut self) {
        self.published.outdate();
        self.lens_refresh.want();
    }
}
