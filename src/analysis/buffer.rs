//! A text that is open in an editor.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use ropey::Rope;

use crate::clones::File;
use crate::text::Format;
use crate::workspace::Settings;

/// The editor's own name for a buffer. One file may be open under several.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BufferId(pub PathBuf);

pub struct BufferSpec {
    /// The name under which the workspace lists the file. It is not absolute if there is no file.
    pub path: PathBuf,
    /// What the editor takes the text for.
    pub language: Option<Format>,
    /// False for a view that cannot become a file, such as a revision in a diff.
    pub is_editable: bool,
}

pub struct Buffer {
    pub spec: BufferSpec,
    /// False for what the workspace leaves out. Such a text can still be searched for.
    pub is_compared: bool,
    /// `None` from an edit until the text is read again.
    pub file: Option<Arc<File>>,
    rope: Rope,
    /// The text that edits are measured from where no commit has the file.
    opened: Rope,
    opened_file: Option<Arc<File>>,
    last_saved: Option<Rope>,
    /// What the disk had before another program wrote there, for as long as the editor has not
    /// reloaded. The text descends from this, and not from the commit that is checked out now.
    overwritten: Option<Arc<File>>,
}

/// A change to a text, in bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Splice {
    pub removed: Range<usize>,
    pub inserted: usize,
}

impl Buffer {
    pub fn new(spec: BufferSpec, text: String) -> Self {
        let rope = Rope::from(text);
        Self {
            spec,
            is_compared: false,
            file: None,
            opened: rope.clone(),
            rope,
            opened_file: None,
            last_saved: None,
            overwritten: None,
        }
    }

    pub fn rope(&self) -> &Rope {
        &self.rope
    }

    /// Replaces the characters at `letters`. Returns the least change with that effect, as editors
    /// resend whole lines, or the whole text.
    pub fn edit(&mut self, letters: Range<usize>, text: &str) -> Splice {
        let start = self.rope.char_to_byte(letters.start);
        let old = String::from(self.rope.slice(letters.clone()));
        self.rope.remove(letters.clone());
        self.rope.insert(letters.start, text);
        self.file = None;

        let (old, new) = (old.as_bytes(), text.as_bytes());
        let head = old.iter().zip(new).take_while(|(a, b)| a == b).count();
        let tails = old[head..].iter().rev().zip(new[head..].iter().rev());
        let tail = tails.take_while(|(a, b)| a == b).count();
        Splice {
            removed: start + head..start + old.len() - tail,
            inserted: new.len() - head - tail,
        }
    }

    /// Reads the present text. While that is what the disk has, the two are one `Arc`.
    pub fn read(&mut self, on_disk: Option<&Arc<File>>, settings: &Settings) -> Arc<File> {
        let format = self.format(settings).unwrap_or(Format::Plain);
        let read = |source| Arc::new(settings.file(self.spec.path.clone(), source, format));
        let source = String::from(&self.rope);
        let on_disk = on_disk.filter(|file| file.document.source() == source);
        if on_disk.is_some() {
            self.overwritten = None;
        }
        let file = match on_disk.filter(|file| file.document.format() == format) {
            Some(file) => Arc::clone(file),
            None => {
                // If the reader panics, the buffer counts as empty until its next edit.
                self.file = Some(read(String::new()));
                read(source)
            }
        };
        Arc::clone(self.file.insert(file))
    }

    /// Drops all that was read with the old settings.
    pub fn forget(&mut self) {
        (self.file, self.opened_file) = (None, None);
    }

    /// Returns whether edits are measured from another text now.
    pub fn saved(&mut self) -> bool {
        self.last_saved = Some(self.rope.clone());
        self.overwritten.take().is_some()
    }

    /// Takes note that the file on disk went from `old` to `new`.
    pub fn disk_changed(&mut self, old: &Arc<File>, new: Option<&Arc<File>>) {
        let new = new.map(|file| file.document.source());
        if new == Some(old.document.source()) {
            return;
        }
        let earlier = self.overwritten.take().unwrap_or_else(|| Arc::clone(old));
        let is_from_editor = new.is_some_and(|new| {
            self.rope == new || self.last_saved.as_ref().is_some_and(|saved| saved == new)
        });
        self.last_saved = None;
        if !is_from_editor && new != Some(earlier.document.source()) {
            self.overwritten = Some(earlier);
        }
    }

    /// The text that edits are measured from, unless it is that of a commit.
    pub fn own_base(&mut self, has_commit: bool, settings: &Settings) -> Option<Arc<File>> {
        if has_commit {
            return self.overwritten.clone();
        }
        let current = self.file.as_ref()?;
        let opened = self.opened_file.get_or_insert_with(|| {
            if self.opened == current.document.source() {
                return Arc::clone(current);
            }
            let (path, format) = (current.path.clone(), current.document.format());
            Arc::new(settings.file(path, String::from(&self.opened), format))
        });
        Some(Arc::clone(opened))
    }

    /// `None` if it is not documentation. Editors call any format that they do not know plain text,
    /// so their word counts only where the name says no more than that.
    pub fn format(&self, settings: &Settings) -> Option<Format> {
        let path = &self.spec.path;
        let by_name = Format::of_path(path);
        (settings.configured_format(path))
            .or(by_name.filter(|&format| format != Format::Plain))
            .or(self.spec.language)
            .or(settings.format_of(path))
            .or(by_name)
    }
}
