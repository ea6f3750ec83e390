//! Takes changes, and makes snapshots. A change only notes what is out of date, so that a burst of
//! edits costs one reading.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::{HashMap, HashMapExt, HashSet, HashSetExt};
use ropey::Rope;

use super::base_versions::BaseVersions;
use super::buffer::{Buffer, BufferId, BufferSpec};
use super::documents::Documents;
use super::search::{Search, SearchMode};
use super::snapshot::Snapshot;
use super::stale::Stale;
use crate::clones::{File, FindOptions, Place, QueryError};
use crate::workspace::watch::Layout;
use crate::workspace::{Base, Loaded, Settings, Skipped};

pub struct Host {
    snapshot: Snapshot,
    on_disk: HashMap<PathBuf, Arc<File>>,
    buffers: BTreeMap<BufferId, Buffer>,
    /// The buffers' texts that take the place of what the disk has.
    overlay: HashMap<PathBuf, Arc<File>>,
    /// `None` while it is not known what edits are measured from.
    base: Option<BaseVersions>,
    search: Option<Search>,
    /// The paths at which the snapshot may be behind the disk or the overlay.
    touched: HashSet<PathBuf>,
    /// The files whose cells are compared in their place.
    open_notebooks: HashSet<PathBuf>,
    /// Whether findings may have changed for another reason than a change of text.
    is_outdated: bool,
}

impl Default for Host {
    fn default() -> Self {
        let layout = Layout::default();
        Self {
            snapshot: Snapshot::new(Documents::new(Vec::new(), layout.rules()), layout),
            on_disk: HashMap::new(),
            buffers: BTreeMap::new(),
            overlay: HashMap::new(),
            base: None,
            search: None,
            touched: HashSet::new(),
            open_notebooks: HashSet::new(),
            is_outdated: false,
        }
    }
}

impl Host {
    /// A host of files that were read with one set of settings.
    pub fn new(settings: Settings, loaded: Loaded) -> Self {
        let mut host = Self::default();
        host.set_files(Documents::new(loaded.files, settings.rules.clone()));
        host.set_layout(Layout::from(settings));
        host.set_skipped(loaded.skipped);
        host.snapshot.omissions = Arc::new(loaded.omissions);
        host
    }

    /// The state after all changes so far.
    pub fn snapshot(&mut self) -> &Snapshot {
        self.read_buffers();
        let touched = std::mem::take(&mut self.touched);
        let present = |path: &PathBuf| {
            let file = self.overlay.get(path).or_else(|| self.on_disk.get(path));
            (
                path.clone(),
                file.filter(|_| !self.open_notebooks.contains(path))
                    .cloned(),
            )
        };
        let has_new_text = (self.snapshot.documents).update(touched.iter().map(present).collect());
        self.snapshot.revision += u64::from(has_new_text);
        let is_outdated = std::mem::take(&mut self.is_outdated);
        if is_outdated || has_new_text {
            let before = self.bases_beside(&touched);
            self.follow_base(&touched);
            // An edit can make its file the one that a deleted file was renamed to, in place of another.
            let is_text_only = !is_outdated && before == self.bases_beside(&touched);
            self.snapshot.forget_findings(is_text_only);
        }
        self.follow_search();
        &self.snapshot
    }

    /// New settings. The files that were read with them go to [`Self::set_files`].
    pub fn set_layout(&mut self, layout: Layout) {
        self.snapshot.layout = Arc::new(layout);
        self.snapshot.pages = Arc::default();
        self.buffers.values_mut().for_each(Buffer::forget);
        self.forget_base();
    }

    /// Replaces all that is known of the disk.
    pub fn set_files(&mut self, documents: Documents) {
        let removed = self.on_disk.keys().filter(|it| documents.get(it).is_none());
        self.update_files(documents.all(), removed.cloned().collect());
        self.touched
            .extend(self.overlay.keys().chain(&self.open_notebooks).cloned());
        self.snapshot.documents = documents;
        self.snapshot.revision += 1;
        self.is_outdated = true;
    }

    pub fn update_files(&mut self, changed: Vec<Arc<File>>, removed: Vec<PathBuf>) {
        self.snapshot.pages = Arc::default();
        let changed = changed.into_iter().map(|it| (it.path.clone(), Some(it)));
        for (path, new) in removed.into_iter().map(|it| (it, None)).chain(changed) {
            let old = match &new {
                Some(file) => self.on_disk.insert(path.clone(), Arc::clone(file)),
                None => self.on_disk.remove(&path),
            };
            for buffer in self.buffers.values_mut().filter(|it| it.spec.path == path) {
                buffer.disk_changed(old.as_ref(), new.as_ref());
                self.is_outdated = true;
            }
            self.touched.insert(path);
        }
    }

    /// The files that could not be read, by path.
    pub fn set_skipped(&mut self, skipped: Vec<Skipped>) {
        self.snapshot.skipped = skipped.into();
    }

    /// The documents as the disk has them, and the buffers from elsewhere: what a base is needed for.
    pub fn saved_files(&self) -> Vec<Arc<File>> {
        let is_elsewhere =
            |file: &&Arc<File>| file.path.is_absolute() && !self.on_disk.contains_key(&file.path);
        let elsewhere = self.overlay.values().filter(is_elsewhere);
        self.on_disk.values().chain(elsewhere).cloned().collect()
    }

    /// Measures edits from `base`. Where that has nothing to say, a buffer's edits are measured from
    /// the text that it was opened with.
    pub fn set_base(&mut self, base: Option<Base>) {
        for buffer in self.buffers.values_mut() {
            if !self.on_disk.contains_key(&buffer.spec.path) {
                buffer.commit_changed(base.as_ref().and_then(|it| it.file(&buffer.spec.path)));
            }
        }
        self.snapshot.code = base.as_ref().map(|it| it.code).unwrap_or_default();
        self.base = Some(BaseVersions::new(base, &self.snapshot.documents));
        self.is_outdated = true;
    }

    /// No edit is reported until there is a new base, as the old one would give wrong warnings.
    pub fn forget_base(&mut self) {
        self.is_outdated |= self.base.take().is_some();
    }

    /// What the history showed in some earlier snapshot. It is followed through the edits since.
    pub fn set_stale(&mut self, stale: Stale) {
        self.snapshot.stale = Arc::new(stale);
        self.is_outdated = true;
    }

    /// Stops reporting the edit with this key, as the setting `accept` does.
    pub fn dismiss(&mut self, key: String) {
        Arc::make_mut(&mut self.snapshot.dismissed).push(key);
        self.is_outdated = true;
    }

    pub fn open(&mut self, id: BufferId, spec: BufferSpec, text: String) {
        self.close(&id);
        if let Some(search) = &mut self.search {
            search.lose_track(&spec.path);
        }
        self.buffers.insert(id, Buffer::new(spec, text));
        self.admit_buffers();
    }

    /// The text that the character indices of [`Self::edit`] refer to.
    pub fn rope(&self, id: &BufferId) -> Option<&Rope> {
        self.buffers.get(id).map(Buffer::rope)
    }

    pub fn edit(&mut self, id: &BufferId, chars: Range<usize>, text: &str) {
        if let Some(buffer) = self.buffers.get_mut(id) {
            let splice = buffer.edit(chars, text);
            if let Some(search) = &mut self.search {
                search.follow(&buffer.spec.path, &splice);
            }
        }
    }

    /// The editor has written this buffer to its file.
    pub fn saved(&mut self, id: &BufferId) {
        if let Some(buffer) = self.buffers.get_mut(id) {
            self.is_outdated |= buffer.saved();
        }
    }

    pub fn close(&mut self, id: &BufferId) {
        let Some(buffer) = self.buffers.remove(id) else {
            return;
        };
        Arc::make_mut(&mut self.snapshot.buffers).remove(id);
        if let Some(search) = &mut self.search {
            search.lose_track(&buffer.spec.path);
        }
        if buffer.is_compared {
            self.remove_overlay(buffer.spec.path);
        }
        self.admit_buffers();
    }

    /// To be called after a walk, which may list a file under another name, or not at all.
    pub fn relist_buffers(&mut self, path_of: impl Fn(&BufferId) -> PathBuf) {
        let mut vacated = Vec::new();
        for (id, buffer) in &mut self.buffers {
            let old = std::mem::replace(&mut buffer.spec.path, path_of(id));
            if old != buffer.spec.path {
                buffer.forget();
                vacated.extend(std::mem::take(&mut buffer.is_compared).then_some(old));
            }
        }
        vacated.into_iter().for_each(|old| self.remove_overlay(old));
        self.admit_buffers();
    }

    /// Each path that is open, with the buffer that is compared in its place, or else any.
    pub fn open_paths(&self) -> impl Iterator<Item = (&Path, &BufferId)> {
        let mut buffers: Vec<_> = self.buffers.iter().collect();
        buffers.sort_by_key(|(_, buffer)| (&buffer.spec.path, !buffer.is_compared));
        buffers.dedup_by_key(|(_, buffer)| &buffer.spec.path);
        (buffers.into_iter()).map(|(id, buffer)| (&*buffer.spec.path, id))
    }

    /// Starts a search that follows edits, in place of the one before.
    pub fn search(
        &mut self,
        selection: Place,
        options: FindOptions,
        mode: SearchMode,
    ) -> Result<(), QueryError> {
        self.search = Some(Search::new(selection, options, mode)?);
        Ok(())
    }

    pub fn end_search(&mut self) {
        self.search = None;
    }

    /// Decides which buffers are compared: those that the walk would take, and documentation from
    /// outside the folders. Of several names for one file, the one that is in stays in.
    fn admit_buffers(&mut self) {
        self.snapshot.pages = Arc::default();
        let layout = Arc::clone(&self.snapshot.layout);
        let mut admission = layout.admission();
        let mut buffers: Vec<_> = self.buffers.values_mut().collect();
        buffers.sort_by_key(|buffer| !buffer.is_compared);
        let (mut taken, mut vacated) = (HashSet::new(), Vec::new());
        for buffer in buffers {
            let (path, settings) = (buffer.spec.home(), layout.settings(buffer.spec.home()));
            // The walk takes no file of an unknown name, so the question for one that only the
            // editor calls documentation is whether it is ignored, as for a folder.
            let has_unknown_name =
                settings.known_format(path).is_none() && settings.format_of(path).is_none();
            let is_compared = buffer.spec.is_editable
                && buffer.format(settings).is_some()
                && (!layout.holds(path) || admission.takes(path, has_unknown_name))
                && taken.insert(buffer.spec.path.clone());
            if buffer.is_compared != is_compared {
                vacated.extend(buffer.is_compared.then(|| buffer.spec.path.clone()));
                (buffer.is_compared, buffer.file) = (is_compared, None);
            }
        }
        vacated.into_iter().for_each(|old| self.remove_overlay(old));
        let compared = self.buffers.values().filter(|it| it.is_compared);
        let notebooks: HashSet<_> = compared.filter_map(|it| it.spec.notebook.clone()).collect();
        (self.touched).extend(
            notebooks
                .symmetric_difference(&self.open_notebooks)
                .cloned(),
        );
        self.open_notebooks = notebooks;
    }

    fn read_buffers(&mut self) {
        let unread = self.buffers.iter_mut().filter(|(_, it)| it.file.is_none());
        for (id, buffer) in unread {
            let path = buffer.spec.path.clone();
            let (on_disk, settings) = (
                self.on_disk.get(&path),
                self.snapshot.layout.settings(buffer.spec.home()),
            );
            let (file, bytes_read) = buffer.read(on_disk, settings);
            self.snapshot.bytes_read += bytes_read;
            Arc::make_mut(&mut self.snapshot.buffers).insert(id.clone(), Arc::clone(&file));
            if !buffer.is_compared {
                continue;
            }
            let is_wanted = |format| settings.wants(&path, file.document.source(), format);
            if on_disk.is_some() || buffer.format(settings).is_some_and(is_wanted) {
                self.overlay.insert(path.clone(), file);
            } else {
                self.overlay.remove(&path);
            }
            self.touched.insert(path);
        }
    }

    fn remove_overlay(&mut self, path: PathBuf) {
        self.overlay.remove(&path);
        self.touched.insert(path);
        self.is_outdated = true;
    }

    /// What the changed files other than `touched` are measured from.
    fn bases_beside(&self, touched: &HashSet<PathBuf>) -> Vec<(PathBuf, *const File)> {
        let others =
            (self.snapshot.changed.iter()).filter(|it| !touched.contains(&it.current.path));
        others
            .map(|it| (it.current.path.clone(), Arc::as_ptr(&it.base)))
            .collect()
    }

    fn follow_base(&mut self, touched: &HashSet<PathBuf>) {
        let Snapshot {
            documents, layout, ..
        } = &self.snapshot;
        let changed = self.base.as_mut().map(|base| {
            let compared = self.buffers.values_mut().filter(|it| it.is_compared);
            let own_bases = compared.filter_map(|buffer| {
                let path = buffer.spec.path.clone();
                buffer.own_base(base.covers(&path), layout.settings(buffer.spec.home()))
            });
            let own_bases = own_bases.collect();
            base.update(touched.iter().cloned(), own_bases, documents)
        });
        self.snapshot.changed = changed.unwrap_or_default();
        self.snapshot.uncompared = self.base.iter().flat_map(BaseVersions::skipped).collect();
    }

    fn follow_search(&mut self) {
        // A search that panics is not put back, and so is not tried again.
        let Some(mut search) = self.search.take() else {
            self.snapshot.matches = None;
            return;
        };
        let old = &search.selection().file;
        let showing = self.buffers.values().filter(|it| it.spec.path == old.path);
        let file = (showing
            .max_by_key(|it| it.is_compared)
            .and_then(|it| it.file.as_ref()))
        .or_else(|| self.snapshot.file(&old.path))
        .or_else(|| (old.path.is_absolute() && old.path.is_file()).then_some(old));
        if !file.cloned().is_some_and(|file| search.select_in(&file)) {
            self.snapshot.matches = None;
            return;
        }
        let open: Vec<_> = self.buffers.values().flat_map(|it| &it.file).collect();
        if let Some(matches) = search.run(self.snapshot.revision, || self.snapshot.files(), &open) {
            self.snapshot.matches = Some(Arc::new(matches));
        }
        self.search = Some(search);
    }
}
