//! Files that are written for the user to look at: reports and comparisons.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::lsp::protocol::WrittenFile;
use crate::lsp::uri;
use crate::workspace::describe;

/// A private temporary folder, made when first needed. It outlives the server, as a report that is
/// open in a browser should.
#[derive(Default)]
pub struct Scratch(Option<PathBuf>);

impl Scratch {
    pub fn path(&mut self, name: &str) -> Result<PathBuf, String> {
        let folder = match self.0.take().filter(|folder| folder.is_dir()) {
            Some(folder) => folder,
            None => (tempfile::Builder::new().prefix("twicetold-").tempdir())
                .map_err(|error| format!("Cannot make a temporary folder: {}.", describe(&error)))?
                .keep(),
        };
        Ok(self.0.insert(folder).join(name))
    }
}

pub fn write(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<WrittenFile, String> {
    let written = std::fs::File::create(path).and_then(|file| {
        let mut out = BufWriter::new(file);
        content(&mut out)?;
        out.flush()
    });
    written.map_err(|error| format!("Cannot write {}: {}.", path.display(), describe(&error)))?;
    Ok(WrittenFile {
        path: path.to_string_lossy().into_owned(),
        uri: uri::from_path(path),
    })
}
