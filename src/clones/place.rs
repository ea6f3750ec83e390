//! Files, places in them, and copies: the terms that every finding is given in.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::path::PathBuf;
use std::sync::Arc;

use crate::text::{self, Document, Role, WordRange};

/// A document and its path. Findings are ordered by path.
#[derive(Debug)]
pub struct File {
    /// Absolute, or an editor's name for a buffer that has no file.
    pub path: PathBuf,
    /// The `isolate` folder that holds the file. Discovery compares only files of one scope.
    pub scope: Option<PathBuf>,
    /// What `records` or the file's name says of whether it records the past. With `None`, its text tells.
    pub is_record: Option<bool>,
    pub document: Document,
}

/// Some words of one file.
#[derive(Clone, Debug)]
pub struct Place {
    pub file: Arc<File>,
    pub words: WordRange,
}

/// A copy, measured from a pattern or from the first copy of its group.
#[derive(Clone, Debug)]
pub struct Occurrence {
    pub place: Place,
    pub edits: usize,
    pub similarity: u8,
}

/// Which words of a place are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// Every word, as `find` does.
    All,
    /// The words that discovery reads.
    Discovery { code: bool },
}

/// FNV-1a, which is the same on every machine and in every release.
#[derive(Clone, Copy)]
pub struct Digest(pub u64);

impl File {
    /// The digest of none of its words. Isolated folders may each hold the same words.
    pub fn empty_digest(&self) -> Digest {
        let scope = self.scope_name().unwrap_or_default().to_string_lossy();
        Digest(digest(scope.as_bytes()))
    }

    /// The last component of the scope, which is the same wherever the project lies.
    pub(super) fn scope_name(&self) -> Option<&OsStr> {
        self.scope.as_deref()?.file_name()
    }

    /// Paths sort as the strings that users see, which `Path`'s own order does not give.
    pub fn sort_key(&self) -> &OsStr {
        self.path.as_os_str()
    }
}

impl Place {
    /// A digest of the words. Users store parts of it in `accept`, so it must never change.
    pub fn id(&self) -> String {
        format!("{:016x}", self.digest().0)
    }

    pub fn digest(&self) -> Digest {
        let mut digest = self.file.empty_digest();
        (self.words.indices()).for_each(|index| digest.push_word(self.file.document.word(index)));
        digest
    }

    /// The source text from the first word to the last.
    pub fn text(&self) -> &str {
        let document = &self.file.document;
        &document.source()[document.span(self.words).bytes()]
    }

    /// As [`Self::text`], without the comment marks or quoting of a file that embeds it.
    pub fn markup(&self) -> Cow<'_, str> {
        let document = &self.file.document;
        document.unquoted(document.span(self.words))
    }

    /// The indices of the words that `reading` compares. A place may reach over a code block.
    pub fn indices(&self, reading: Reading) -> Vec<usize> {
        let mut indices = Vec::with_capacity(self.words.len());
        self.parts(reading)
            .for_each(|part| indices.extend(part.indices()));
        indices
    }

    /// How many words `reading` compares.
    pub fn word_count(&self, reading: Reading) -> usize {
        self.parts(reading).map(WordRange::len).sum()
    }

    /// Other words of the same file.
    pub fn with_words(&self, words: WordRange) -> Self {
        let file = Arc::clone(&self.file);
        Self { file, words }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.file.path == other.file.path && self.words.overlaps(other.words)
    }

    /// By path, then position.
    pub fn sort_key(&self) -> (&OsStr, WordRange) {
        (self.file.sort_key(), self.words)
    }

    /// The words of the place in each block that `reading` compares.
    pub fn parts(&self, reading: Reading) -> impl Iterator<Item = WordRange> + use<'_> {
        let words = self.words;
        let blocks = self.file.document.blocks();
        let first = blocks.partition_point(|block| block.words.end <= words.start);
        blocks[first..]
            .iter()
            .take_while(move |block| block.words.start < words.end)
            .filter(move |block| reading.takes(block.role))
            .map(move |block| WordRange {
                start: block.words.start.max(words.start),
                end: block.words.end.min(words.end),
            })
    }
}

impl Occurrence {
    /// The copy that others are measured from.
    pub fn first(place: Place) -> Self {
        Self {
            place,
            edits: 0,
            similarity: 100,
        }
    }

    /// The order of every list of copies: by edits, then path, then position.
    pub fn sort(occurrences: &mut [Self]) {
        fn key(copy: &Occurrence) -> (usize, &OsStr, WordRange) {
            (copy.edits, copy.place.file.sort_key(), copy.place.words)
        }
        occurrences.sort_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl Reading {
    pub fn takes(self, role: Role) -> bool {
        match (self, role) {
            (Self::All, _) | (_, Role::Prose) => true,
            (Self::Discovery { code }, Role::Code) => code,
            (Self::Discovery { .. }, Role::Noise | Role::Ignored) => false,
        }
    }
}

impl Digest {
    pub fn push(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }

    pub fn push_word(&mut self, word: &str) {
        self.push(b" ");
        if word.is_ascii() {
            return (word.bytes()).for_each(|byte| self.push(&[byte.to_ascii_lowercase()]));
        }
        let mut normalised = String::new();
        text::normalise(word, &mut normalised);
        self.push(normalised.as_bytes());
    }
}

pub(super) fn digest(bytes: &[u8]) -> u64 {
    let mut digest = Digest(0xcbf2_9ce4_8422_2325);
    digest.push(bytes);
    digest.0
}

#[cfg(test)]
mod tests {
    use crate::clones::testing::{file, whole};

    #[test]
    fn an_id_is_what_earlier_releases_gave() {
        let place = whole(&file("a.md", "Wait *30*\nseconds."));
        assert_eq!(place.id(), "0c840eb77065fd30");
    }
}
