//! What an extraction would do, or why it cannot be done.

use std::path::PathBuf;
use std::sync::Arc;

use crate::analysis::wording::{self, count};
use crate::clones::{File, Place};
use crate::rewrite::extract::Cut;
use crate::rewrite::{self, Replacement};
use crate::text::Span;
use crate::text::include::NoIncludes;

pub struct Extraction {
    pub generator: &'static str,
    /// The file that the pages include.
    pub shared: PathBuf,
    /// Its text, unless it is there already.
    pub new_text: Option<String>,
    /// The length of the passage.
    pub words: usize,
    /// The whole blocks that were taken for the passage.
    pub passage: Region,
    /// By path and position.
    pub replaced: Vec<Region>,
    pub left: Vec<LeftCopy>,
    /// For each file, in order and apart.
    pub edits: Vec<(Arc<File>, Vec<Replacement>)>,
    /// What to know before building the site, as sentences without their full stop.
    pub caveats: Vec<String>,
}

/// Some source of a file.
#[derive(Clone)]
pub struct Region {
    pub file: Arc<File>,
    pub span: Span,
}

/// A copy that stays as it is.
#[derive(Clone)]
pub struct LeftCopy {
    pub region: Region,
    pub reason: String,
}

#[derive(Default)]
pub struct Refused {
    pub reason: String,
    /// Lines for the generator's configuration, which the reason asks for.
    pub addition: Option<String>,
    /// A file that would do in place of the one that was asked for.
    pub alternative: Option<PathBuf>,
    pub left: Vec<LeftCopy>,
}

impl Extraction {
    /// How many words fewer there are to maintain.
    pub fn words_saved(&self) -> usize {
        self.words * (self.replaced.len() - usize::from(self.new_text.is_some()))
    }

    /// Such as `in place of 3 copies, which saves 80 words`.
    pub fn effect(&self) -> String {
        let copies = wording::copies(self.replaced.len());
        let words = count(self.words_saved(), "word", "words");
        format!("in place of {copies}, which saves {words}")
    }

    /// The path, the old text and the new text of each page that changes.
    pub fn texts(&self) -> Vec<(PathBuf, String, String)> {
        let texts = |(file, replacements): &(Arc<File>, Vec<_>)| {
            let old = file.document.source();
            (
                file.path.clone(),
                old.to_owned(),
                rewrite::apply(old, replacements),
            )
        };
        self.edits.iter().map(texts).collect()
    }
}

impl Region {
    /// The first and the last, counted from 1.
    pub fn lines(&self) -> (u32, u32) {
        let line = |offset| self.file.document.position(offset).line;
        (line(self.span.start), line(self.span.end))
    }

    pub(super) fn of_cut(cut: &Cut) -> Self {
        let (file, span) = (Arc::clone(&cut.page.file), cut.run.span);
        Self { file, span }
    }

    pub(super) fn of_place(place: &Place) -> Self {
        let (file, span) = (
            Arc::clone(&place.file),
            place.file.document.span(place.words),
        );
        Self { file, span }
    }

    pub(super) fn overlaps(&self, other: &Self) -> bool {
        self.file.path == other.file.path
            && self.span.start < other.span.end
            && other.span.start < self.span.end
    }

    pub(super) fn sort_key(&self) -> (PathBuf, Span) {
        (self.file.path.clone(), self.span)
    }

    pub(super) fn left(self, reason: impl Into<String>) -> LeftCopy {
        let (region, reason) = (self, reason.into());
        LeftCopy { region, reason }
    }
}

impl From<String> for Refused {
    fn from(reason: String) -> Self {
        Self {
            reason,
            ..Self::default()
        }
    }
}

impl From<NoIncludes> for Refused {
    fn from(NoIncludes { reason, addition }: NoIncludes) -> Self {
        Self {
            reason,
            addition,
            ..Self::default()
        }
    }
}
