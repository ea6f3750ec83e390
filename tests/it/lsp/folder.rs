//! The workspace that a test's editor has open.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use tempfile::TempDir;
use tower_lsp::lsp_types::Url;

/// A temporary folder of documents.
#[derive(Clone)]
pub struct Folder {
    pub root: PathBuf,
    _home: Arc<TempDir>,
}

impl Folder {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let home = TempDir::new().unwrap();
        let folder = Self {
            root: dunce::canonicalize(home.path()).unwrap().join("docs"),
            _home: Arc::new(home),
        };
        fs::create_dir(&folder.root).unwrap();
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    /// A name with a scheme is a URI already.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            name.to_owned()
        } else {
            uri_of(&self.path(name))
        }
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn git(&self, arguments: &[&str]) {
        let output = Command::new("git")
            .args(["-c", "user.name=Test", "-c", "user.email=test@example.com"])
            .args(["-c", "commit.gpgsign=false", "-c", "core.autocrlf=false"])
            .args(arguments)
            .current_dir(&self.root)
            .output()
            .unwrap();
        assert!(output.status.success(), "{output:?}");
    }

    pub fn commit(&self) {
        self.git(&["init", "-q"]);
        self.git(&["add", "-A"]);
        self.git(&["commit", "-qm", "Change"]);
    }
}

pub fn uri_of(path: &Path) -> String {
    Url::from_file_path(path).unwrap().into()
}
