//! Names places as the client does: by its URIs, its positions and its workspace folders.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use foldhash::{HashMap, HashSet};
use tower_lsp::lsp_types::{Location, Range, Url};

use super::encoding::Encoding;
use super::uri;
use crate::analysis::{BufferId, Place, wording};
use crate::text::WordRange;
use crate::workspace::Skipped;
use crate::workspace::watch::Names;

#[derive(Clone)]
pub struct UriMap {
    pub encoding: Encoding,
    pub open: BTreeMap<BufferId, OpenDocument>,
    /// As of the last walk.
    pub names: Arc<Names>,
    /// The number of each cell that the client has told of.
    pub cells: HashMap<PathBuf, usize>,
    folders: Vec<Folder>,
    /// The buffer that shows each open file. A search asks about every file, and strings hash much
    /// faster than paths.
    buffers: HashMap<OsString, BufferId>,
}

#[derive(Clone)]
pub struct OpenDocument {
    /// As the client spells it.
    pub uri: Url,
    pub version: i32,
    pub last_edited: Instant,
}

#[derive(Clone)]
struct Folder {
    path: PathBuf,
    our_uri: Url,
    their_uri: Url,
}

impl UriMap {
    pub fn new(encoding: Encoding) -> Self {
        Self {
            encoding,
            names: Arc::default(),
            cells: HashMap::default(),
            folders: Vec::new(),
            open: BTreeMap::new(),
            buffers: HashMap::default(),
        }
    }

    /// A folder that is not on this machine's disk is left out.
    pub fn add_folder(&mut self, uri: Url) {
        let path = uri::to_path(&uri);
        if path.is_absolute() && self.folders().all(|known| known != path) {
            self.folders.push(Folder {
                our_uri: uri::from_path(&path),
                their_uri: uri,
                path,
            });
        }
    }

    pub fn remove_folder(&mut self, uri: &Url) {
        let path = uri::to_path(uri);
        self.folders.retain(|folder| folder.path != path);
    }

    pub fn folders(&self) -> impl Iterator<Item = &Path> {
        self.folders.iter().map(|folder| folder.path.as_path())
    }

    pub fn set_open_paths<'a>(&mut self, paths: impl Iterator<Item = (&'a Path, &'a BufferId)>) {
        self.buffers = (paths.map(|(path, id)| (path.into(), id.clone()))).collect();
    }

    pub fn open_at(&self, path: &Path) -> Option<&OpenDocument> {
        self.open.get(self.buffers.get(path.as_os_str())?)
    }

    /// The path under which the walk lists the file of `uri`. The two differ if either came to it
    /// through a link, or by another letter case on a file system that allows that.
    pub fn path(&self, uri: &Url) -> PathBuf {
        let path = uri::to_path(uri);
        self.names.listed_name(&path).unwrap_or(path)
    }

    pub fn uri(&self, path: &Path) -> Url {
        if let Some(open) = self.open_at(path) {
            return open.uri.clone();
        }
        let uri = uri::from_path(path);
        match self.folder_of(path) {
            Some(folder) => uri::respell(uri, &folder.our_uri, &folder.their_uri),
            None => uri,
        }
    }

    pub fn location(&self, place: &Place) -> Location {
        Location::new(self.uri(&place.file.path), self.range(place))
    }

    pub fn range(&self, place: &Place) -> Range {
        self.range_of(place, place.words)
    }

    /// The range of other `words` in the file of `place`.
    pub fn range_of(&self, place: &Place, words: WordRange) -> Range {
        let document = &place.file.document;
        self.encoding.range(document, document.span(words))
    }

    /// Such as `guide/setup.md:12`.
    pub fn label(&self, place: &Place) -> String {
        wording::label(&self.name(&place.file.path), place)
    }

    /// The labels of `places`, each from the last part of its path that tells its file from the others.
    pub fn short_labels<'a>(&self, places: impl Iterator<Item = &'a Place>) -> Vec<String> {
        let labels: Vec<_> = places.map(|place| self.label(place)).collect();
        fn name(label: &str) -> &str {
            label.rsplit_once(':').map_or(label, |(name, _)| name)
        }
        let starts = |name| {
            str::rmatch_indices(name, '/')
                .map(|(at, _)| at + 1)
                .chain([0])
        };
        let mut files: HashMap<&str, usize> = HashMap::default();
        for name in labels.iter().map(|it| name(it)).collect::<HashSet<_>>() {
            starts(name).for_each(|start| *files.entry(&name[start..]).or_default() += 1);
        }
        let start = |name| starts(name).find(|&start| files[&name[start..]] == 1);
        let shortened = labels.iter().map(|it| &it[start(name(it)).unwrap_or(0)..]);
        shortened.map(str::to_owned).collect()
    }

    /// A sentence on a file that was not searched in full.
    pub fn limit(&self, limit: &Skipped) -> String {
        format!("{}: {}.", self.name(&limit.path), limit.reason)
    }

    /// The path from its workspace folder, or from above it if there are several.
    pub fn name(&self, path: &Path) -> String {
        if let Some(notebook) = self.open_at(path).and_then(|it| uri::notebook_of(&it.uri)) {
            let number = self
                .cells
                .get(path)
                .map(|it| format!(" {it}"))
                .unwrap_or_default();
            return format!("{} (cell{number})", self.name(&self.path(&notebook)));
        }
        let base = match self.folder_of(path) {
            Some(folder) if self.folders.len() == 1 && folder.path != path => Some(&*folder.path),
            Some(folder) => folder.path.parent(),
            None => path.parent(),
        };
        let relative = base.and_then(|base| path.strip_prefix(base).ok());
        let name = relative.unwrap_or(path).to_string_lossy();
        let name = name.strip_prefix("untitled:").unwrap_or(&name);
        wording::one_line(&name.replace(std::path::MAIN_SEPARATOR, "/"), usize::MAX)
    }

    fn folder_of(&self, path: &Path) -> Option<&Folder> {
        (self.folders.iter()).find(|folder| path.starts_with(&folder.path))
    }
}

/// Clients spell one URI in several ways, so a buffer goes by the decoded path.
pub fn buffer_id(uri: &Url) -> BufferId {
    BufferId(uri::to_path(uri))
}
