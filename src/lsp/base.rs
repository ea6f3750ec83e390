//! The text that a buffer's edits are measured from: the file at git HEAD, else as it was opened.

use std::sync::Arc;

use ropey::Rope;

use crate::clones::File;
use crate::workspace::{Settings, git};

pub struct Base {
    opened: Rope,
    /// `None` until it is needed, and again once HEAD or the settings have changed.
    file: Option<Arc<File>>,
}

impl Base {
    pub fn new(opened: Rope) -> Self {
        Self { opened, file: None }
    }

    pub fn forget(&mut self) {
        self.file = None;
    }

    /// The base of `current`. The first call runs git.
    pub fn of(&mut self, current: &Arc<File>, settings: &Settings) -> Arc<File> {
        let file = self.file.get_or_insert_with(|| {
            let (path, document) = (&current.path, &current.document);
            let committed = path
                .is_absolute()
                .then(|| git::text_at_head(path))
                .flatten();
            let source = committed.unwrap_or_else(|| String::from(&self.opened));
            if source == document.source() {
                return Arc::clone(current);
            }
            Arc::new(settings.file(path.clone(), source, document.format()))
        });
        Arc::clone(file)
    }
}
