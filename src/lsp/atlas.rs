//! Names places as the client does: by its URIs, its positions and its workspace folders.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use foldhash::HashMap;
use tower_lsp::lsp_types::{Location, Range, Url};

use super::encoding::Encoding;
use super::{uri, wording};
use crate::clones::Place;
use crate::text::WordRange;

#[derive(Clone)]
pub struct Atlas {
    pub encoding: Encoding,
    folders: Vec<Folder>,
    /// The client's spelling of the files that it has open. A search asks about every file, and
    /// strings hash much faster than paths.
    spellings: HashMap<OsString, Url>,
}

#[derive(Clone)]
struct Folder {
    path: PathBuf,
    /// The path with its links resolved.
    real_path: PathBuf,
    our_uri: Url,
    their_uri: Url,
}

impl Atlas {
    pub fn new(encoding: Encoding) -> Self {
        Self {
            encoding,
            folders: Vec::new(),
            spellings: HashMap::default(),
        }
    }

    /// A folder that is not on this machine's disk is left out.
    pub fn add_folder(&mut self, uri: Url) {
        let path = uri::to_path(&uri);
        if path.is_absolute() && self.folders().all(|known| known != path) {
            self.folders.push(Folder {
                real_path: dunce::canonicalize(&path).unwrap_or_else(|_| path.clone()),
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

    pub fn set_spellings(&mut self, spellings: HashMap<OsString, Url>) {
        self.spellings = spellings;
    }

    pub fn is_open(&self, path: &Path) -> bool {
        self.spellings.contains_key(path.as_os_str())
    }

    /// The path under which the walk lists the file of `uri`. The two differ if the client came to
    /// it through a link, or by another letter case on a file system that allows that.
    pub fn path(&self, uri: &Url) -> PathBuf {
        let path = uri::to_path(uri);
        let real = dunce::canonicalize(&path).ok().or_else(|| {
            Some(
                dunce::canonicalize(path.parent()?)
                    .ok()?
                    .join(path.file_name()?),
            )
        });
        let in_folder = |folder: &Folder| {
            Some(
                folder
                    .path
                    .join(real.as_ref()?.strip_prefix(&folder.real_path).ok()?),
            )
        };
        match self.folders.iter().find_map(in_folder) {
            Some(listed) if path.is_absolute() => listed,
            _ => path,
        }
    }

    pub fn uri(&self, path: &Path) -> Url {
        if let Some(uri) = self.spellings.get(path.as_os_str()) {
            return uri.clone();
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
        let document = &place.file.document;
        let line = document.position(document.span(place.words).start).line;
        format!("{}:{line}", self.name(&place.file.path))
    }

    /// The path from its workspace folder, or from above it if there are several.
    pub fn name(&self, path: &Path) -> String {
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
