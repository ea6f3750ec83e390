//! All that is known of a site generator's includes, as one trait.

use std::path::{Path, PathBuf};

use super::slot::Slot;
use crate::text::{Format, Span};

/// Pages that one generator builds together.
pub struct Site {
    pub generator: Box<dyn Generator>,
    /// The folder of all its pages.
    pub root: PathBuf,
    /// The folder of its configuration. Formats whose includes need none have no such folder.
    pub home: Option<PathBuf>,
}

impl Site {
    /// Whether pages of the two can include one file.
    pub fn shares_with(&self, other: &Self) -> bool {
        self.generator.name() == other.generator.name()
            && (self.root == other.root || self.home.is_none() && other.home.is_none())
    }
}

/// Each `Err` is a reason for a writer, about the passage ("it") or the file.
pub trait Generator: Send + Sync {
    fn name(&self) -> &'static str;

    /// The files that the page includes. It may name more than that, but no fewer.
    fn includes(&self, page: &Path, source: &str) -> Vec<Include>;

    /// Checks that an include in place of the passage would render as the passage does.
    fn check(&self, slot: &Slot) -> Result<(), String>;

    /// Checks that a new file at `path` would be no page of its own, and can be included.
    fn check_file(&self, path: &Path) -> Result<(), String>;

    /// Where a new file could go in a project that has no includes yet, the best first.
    fn new_files(&self, page: &Path, stem: &str) -> Vec<PathBuf>;

    /// What includes `shared` in place of `slot`. `usage` has the includes that the project has.
    fn statement(&self, slot: &Slot, shared: &Slot, usage: &[Include])
    -> Result<Statement, String>;

    /// True if the included lines take the place of the statement before the page is parsed. Only
    /// then can some items of a list be included, and a line end that is added does no harm.
    fn splices_lines(&self) -> bool {
        false
    }

    /// True if wrapping a paragraph otherwise changes how it is rendered.
    fn keeps_line_breaks(&self, _slot: &Slot) -> bool {
        false
    }

    /// In XML, the elements that can be included. Other formats have none.
    fn elements(&self) -> &'static [&'static str] {
        &[]
    }

    /// The passage as it has to be in a file of its own, if that takes more than its text.
    fn with_needs(&self, _slot: &Slot) -> Option<String> {
        None
    }

    /// The paths in `slot.alone`, in order.
    fn links(&self, _slot: &Slot) -> Vec<Link> {
        Vec::new()
    }

    /// The parts of `slot.alone` that say where it is, and not what it shows.
    fn bookkeeping(&self, _slot: &Slot) -> Vec<Span> {
        Vec::new()
    }

    /// The source of a new file at `path` that holds `text`, and where the passage is in it.
    fn shared_file(&self, _slot: &Slot, text: &str, _path: &Path) -> (String, Span) {
        (format!("{text}\n"), Span::new(0..text.len()))
    }

    /// What an include of the file around `slot` can bring in, if the passage is in that.
    fn included_part(&self, slot: &Slot) -> Option<Span> {
        let source = slot.document.source();
        Some(Span::new(0..source.len()).trimmed(source))
    }

    /// What a writer should know before building the site with this passage included.
    fn caveat(&self, _slot: &Slot, _usage: &[Include]) -> Option<String> {
        None
    }
}

/// A use of one file in another.
#[derive(Clone, Debug)]
pub struct Include {
    pub target: PathBuf,
    /// How it is written, as far as a generator has a choice.
    pub form: String,
    /// False if it takes some lines only or shows the source, so that an edit may change what it shows.
    pub is_whole: bool,
}

impl Include {
    pub(super) fn new(target: PathBuf, form: &str, is_whole: bool) -> Self {
        Self {
            target,
            form: form.to_owned(),
            is_whole,
        }
    }
}

/// What takes the place of a passage.
pub struct Statement {
    /// With `\n` between its lines, and no indentation.
    pub text: String,
    /// More text for the page, and the offset at which it goes.
    pub import: Option<(usize, String)>,
}

impl From<String> for Statement {
    fn from(text: String) -> Self {
        Self { text, import: None }
    }
}

/// A path in a passage, which may mean another file once the passage has moved.
pub struct Link {
    pub span: Span,
    pub base: LinkBase,
}

/// What a relative path starts from, when it is in an included file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkBase {
    Page,
    /// The page too, but a path that opens with `/` starts from the folder of all pages.
    PageOrRoot,
    /// The included file.
    File,
}

/// Why a page cannot include a file.
#[derive(Clone, Debug)]
pub struct NoIncludes {
    pub reason: String,
    /// The lines that the reason asks for.
    pub addition: Option<String>,
}

impl NoIncludes {
    pub fn new(reason: impl Into<String>) -> Self {
        Self {
            reason: reason.into(),
            addition: None,
        }
    }

    pub(super) fn until(reason: impl Into<String>, addition: &str) -> Self {
        Self {
            reason: reason.into(),
            addition: Some(addition.to_owned()),
        }
    }
}

/// The include that `format` itself has.
pub fn native(format: Format, path: &str) -> Result<Statement, String> {
    let statement = format.syntax().include(path).map(Statement::from);
    statement.ok_or_else(|| format!("an include cannot name {path}"))
}
