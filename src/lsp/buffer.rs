//! A document that is open in the editor, and what is known of its present text.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use ropey::Rope;
use tower_lsp::lsp_types::{Diagnostic, TextDocumentContentChangeEvent, TextDocumentItem, Url};

use super::base::Base;
use super::encoding::Encoding;
use super::passage::Passage;
use crate::clones::File;
use crate::text::Format;
use crate::workspace::Settings;

pub struct Buffer {
    pub uri: Url,
    pub version: i32,
    /// Its name in the corpus.
    pub path: PathBuf,
    /// False for what the workspace leaves out. Such a text can still be searched for.
    pub is_indexed: bool,
    /// `None` from an edit until the text is read again.
    pub file: Option<Arc<File>>,
    /// `None` while they are stale.
    pub marks: Option<Marks>,
    pub base: Base,
    pub touched: Instant,
    language_id: String,
    rope: Rope,
}

/// What is shown in a buffer, apart from the live search.
#[derive(Default)]
pub struct Marks {
    pub passages: Vec<Passage>,
    pub diagnostics: Vec<Diagnostic>,
    /// The limits that cut them short.
    pub limits: Vec<String>,
}

/// A change to a text, in bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub removed: Range<usize>,
    pub inserted: usize,
}

impl Buffer {
    pub fn new(item: TextDocumentItem, path: PathBuf) -> Self {
        let rope = Rope::from(item.text);
        Self {
            base: Base::new(rope.clone()),
            rope,
            uri: item.uri,
            version: item.version,
            language_id: item.language_id,
            path,
            is_indexed: false,
            file: None,
            marks: None,
            touched: Instant::now(),
        }
    }

    /// Returns the least edit with that effect: clients resend whole lines, or the whole text.
    pub fn apply(&mut self, change: &TextDocumentContentChangeEvent, encoding: Encoding) -> Edit {
        let letters = change.range.map_or(0..self.rope.len_chars(), |range| {
            let [start, end] =
                [range.start, range.end].map(|at| encoding.char_index(&self.rope, at));
            start.min(end)..start.max(end)
        });
        let start = self.rope.char_to_byte(letters.start);
        let old = String::from(self.rope.slice(letters.clone()));
        self.rope.remove(letters.clone());
        self.rope.insert(letters.start, &change.text);
        (self.file, self.marks, self.touched) = (None, None, Instant::now());

        let (old, new) = (old.as_bytes(), change.text.as_bytes());
        let head = old.iter().zip(new).take_while(|(a, b)| a == b).count();
        let tails = old[head..].iter().rev().zip(new[head..].iter().rev());
        let tail = tails.take_while(|(a, b)| a == b).count();
        Edit {
            removed: start + head..start + old.len() - tail,
            inserted: new.len() - head - tail,
        }
    }

    pub fn text(&self) -> String {
        String::from(&self.rope)
    }

    /// `None` if it is not documentation. Editors call any format that they do not know plain text,
    /// so the language id counts only where the name says no more than that.
    pub fn format(&self, settings: &Settings) -> Option<Format> {
        let by_name = Format::of_path(&self.path);
        (settings.configured_format(&self.path))
            .or(by_name.filter(|&format| format != Format::Plain))
            .or(Format::named(&self.language_id))
            .or(settings.format_of(&self.path))
            .or(by_name)
    }

    /// Whether it is a file or may become one, as opposed to a view such as a revision in a diff.
    pub fn is_editable(&self) -> bool {
        matches!(self.uri.scheme(), "file" | "untitled")
    }
}
