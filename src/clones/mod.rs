//! Finding copies: of one fragment, and of everything. No I/O, and no LSP types.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::align::{self, Symbol};
use crate::text::{Document, WordRange};

/// A document and the name that it goes by. Findings are ordered by path.
#[derive(Debug)]
pub struct File {
    /// Absolute, or an editor's name for a buffer that has no file.
    pub path: PathBuf,
    /// The `isolate` folder that holds the file. Discovery compares only files of one scope.
    pub scope: Option<PathBuf>,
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

/// A first copy, then all of its copies by edits, path and position.
#[derive(Clone, Debug)]
pub struct Group {
    pub copies: Vec<Occurrence>,
}

impl Group {
    /// A digest of the first copy's words, which no move or re-wrapping changes.
    pub fn id(&self) -> String {
        todo!()
    }
}

/// What discovery looks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rules {
    pub similarity: u8,
    pub min_words: usize,
    pub code: bool,
    /// Boilerplate texts, whose copies are not reported.
    pub ignore: Vec<String>,
}

/// A place where a limit kept discovery from being complete.
#[derive(Clone, Debug)]
pub struct Shortfall {
    pub file: Arc<File>,
    pub reason: String,
}

#[derive(Debug, Default)]
pub struct Findings {
    pub groups: Vec<Group>,
    /// The words that discovery read.
    pub words: usize,
    /// Those of them that lie inside a copy.
    pub repeated_words: usize,
    pub shortfalls: Vec<Shortfall>,
}

/// Lets a caller watch and stop a long job.
pub trait Monitor: Sync {
    fn advance(&self, _done: usize, _total: usize) {}

    fn is_cancelled(&self) -> bool {
        false
    }
}

/// For callers that neither watch nor stop.
impl Monitor for () {}

#[derive(Debug)]
pub struct Cancelled;

/// Files and their seed index. A clone is a cheap, immutable snapshot.
#[derive(Clone)]
pub struct Corpus {}

impl Corpus {
    pub fn new(files: Vec<Arc<File>>, rules: Rules) -> Self {
        todo!()
    }

    /// Adds or replaces `changed` and drops `removed`, at a cost in step with their size.
    pub fn update(&mut self, changed: Vec<Arc<File>>, removed: &[PathBuf]) {
        todo!()
    }

    pub fn rules(&self) -> &Rules {
        todo!()
    }

    pub fn file(&self, path: &Path) -> Option<&Arc<File>> {
        todo!()
    }

    /// All files, by path.
    pub fn files(&self) -> Vec<Arc<File>> {
        todo!()
    }

    /// Every group, those most worth a writer's time first.
    pub fn discover(&self, monitor: &dyn Monitor) -> Result<Findings, Cancelled> {
        todo!()
    }

    /// The repeated stretches of one file, by position, each as the first copy of a group.
    pub fn highlights(&self, path: &Path, monitor: &dyn Monitor) -> Result<Findings, Cancelled> {
        todo!()
    }

    /// The passages of `file` that overlap `words`. The file need not be in the corpus.
    pub fn passages(&self, file: &Arc<File>, words: WordRange) -> Vec<WordRange> {
        todo!()
    }

    /// The copies of `place` in the text that discovery reads, by edits, path and position. Its file
    /// may be an older version, or not in the corpus. If it is in the corpus, `place` is cut out.
    pub fn copies_of(&self, place: &Place) -> Vec<Occurrence> {
        todo!()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MatcherKind {
    #[default]
    CutMax,
    Greedy,
    Complete,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    #[default]
    Word,
    Char,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FindOptions {
    pub similarity: u8,
    /// Overrides the budget that `similarity` gives.
    pub max_edits: Option<usize>,
    pub matcher: MatcherKind,
    pub unit: Unit,
}

#[derive(Debug, thiserror::Error)]
pub enum QueryError {
    #[error("the fragment has no words")]
    NoWords,
}

/// A fragment prepared for searching. A file that is the fragment's own (the same `Arc`) is searched
/// with the fragment cut out.
pub struct Query {}

impl Query {
    pub fn new(fragment: Place, options: FindOptions) -> Result<Self, QueryError> {
        todo!()
    }

    pub fn fragment(&self) -> &Place {
        todo!()
    }

    pub fn max_edits(&self) -> usize {
        todo!()
    }

    /// The copies in `files`, by edits, path and position.
    pub fn find(&self, files: &[Arc<File>]) -> Vec<Occurrence> {
        todo!()
    }
}

/// A query whose answer follows changes to the files.
pub struct LiveSearch {}

impl LiveSearch {
    pub fn new(fragment: Place, options: FindOptions) -> Result<Self, QueryError> {
        todo!()
    }

    pub fn query(&self) -> &Query {
        todo!()
    }

    /// Moves the selection to where it stands after an edit of its file. If its words changed, the
    /// next `find` searches afresh.
    pub fn select(&mut self, fragment: Place) -> Result<(), QueryError> {
        todo!()
    }

    /// What [`Query::find`] returns. Files that are the same `Arc` as last time cost nothing. Those
    /// for which `is_open` holds keep their kernels, so that an edit combs only what it touched.
    pub fn find(
        &mut self,
        files: &[Arc<File>],
        is_open: &(dyn Fn(&Path) -> bool + Sync),
    ) -> Vec<Occurrence> {
        todo!()
    }

    /// The cells combed for open files so far.
    pub fn cells_combed(&self) -> u64 {
        todo!()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ChangeKind {
    Number,
    Negation,
    Code,
    Wording,
}

impl ChangeKind {
    pub fn name(self) -> &'static str {
        todo!()
    }
}

/// Words that differ between two copies. One side may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    pub from: String,
    pub to: String,
    pub from_words: WordRange,
    pub to_words: WordRange,
    pub kind: ChangeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// The same source text, but for spacing and wrapping.
    Identical,
    /// The same words, with other punctuation, markup, letter case or code blocks.
    SameWords,
    Edited,
}

/// Which words of two places are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// Every word, as `find` does.
    All,
    /// The words that discovery reads.
    Discovery { code: bool },
}

impl Rules {
    pub fn reading(&self) -> Reading {
        Reading::Discovery { code: self.code }
    }
}

impl Place {
    /// The source text from the first word to the last.
    pub fn text(&self) -> &str {
        todo!()
    }

    /// The indices of the words that `reading` compares. A place may reach over a code block.
    pub fn indices(&self, reading: Reading) -> Vec<usize> {
        todo!()
    }

    /// How many words `reading` compares.
    pub fn word_count(&self, reading: Reading) -> usize {
        todo!()
    }

    /// The word diff that turns this place into `other`.
    pub fn changes(&self, other: &Place, reading: Reading) -> Vec<Change> {
        todo!()
    }

    pub fn likeness(&self, other: &Place, reading: Reading) -> Likeness {
        todo!()
    }
}
