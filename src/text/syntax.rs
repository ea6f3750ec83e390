//! All that is known of a format, as one trait.

use super::builder::DocumentBuilder;
use super::region::Contents;

/// How a file holds documents of another format.
pub struct Embedding {
    pub kind: ContainerKind,
    /// The name of that format.
    pub inner: &'static str,
    pub contents: fn(&str) -> Contents,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ContainerKind {
    /// Source code, which is read only on request.
    Code,
    /// Most files with its extensions are not documentation.
    Data,
    Notebook,
}

/// How a format is recognised, read and written.
pub trait Syntax {
    /// Its names in the `[formats]` setting, and its language ids in editors. In lower case.
    fn names(&self) -> &'static [&'static str];

    /// The extensions of its files, in lower case.
    fn extensions(&self) -> &'static [&'static str];

    /// True for the name of one of its files that has none of those extensions.
    fn has_file_name(&self, _name: &str) -> bool {
        false
    }

    /// If most files with its names are something else: a test that the start of a document passes.
    fn opening_test(&self) -> Option<fn(&str) -> bool> {
        None
    }

    /// The names, in lower case, of files for programs that only look like documents.
    fn excluded_files(&self) -> &'static [&'static str] {
        &[]
    }

    /// False for a source that is data and not documentation, such as a build file in XML.
    fn is_documentation(&self, _source: &str) -> bool {
        true
    }

    /// True if pasted text has markup of this format that would otherwise pass for words.
    fn marks_fragment(&self, _text: &str) -> bool {
        false
    }

    /// Tells `builder` what a person would see of its source. This takes linear time, does not
    /// recurse and never fails.
    fn read(&self, builder: &mut DocumentBuilder);

    /// `text` as a comment that can be a line of its own.
    fn comment(&self, text: &str) -> String;

    /// True if a comment takes in the lines under it unless a blank line follows it.
    fn comment_needs_blank_line(&self) -> bool {
        false
    }

    /// Source that shows as `text`, or `None` if the format has no sure way to write it.
    fn escape(&self, text: &str, in_code: bool) -> Option<String>;

    /// What `source` shows as, or `None` if it may hold markup other than escapes.
    fn unescape(&self, source: &str) -> Option<String>;

    /// The line that includes the file at `path`. It is `None` if the format itself has no includes,
    /// or cannot name that path.
    fn include(&self, _path: &str) -> Option<String> {
        None
    }

    /// The name of another format in which this one's inline markup means the same.
    fn dialect_of(&self) -> Option<&'static str> {
        None
    }

    /// The name of another format whose inline markup means the same in this one.
    fn extends(&self) -> Option<&'static str> {
        None
    }

    /// `None` for a format whose text is its own.
    fn embedding(&self) -> Option<Embedding> {
        None
    }

    /// The mark that opens each line of a quotation, and so counts as indentation.
    fn quote_mark(&self) -> Option<char> {
        None
    }

    /// Whether turning `line` into `changed` breaks something that is drawn to the width of its text.
    fn breaks_layout(&self, _line: &str, _changed: &str, _next_line: &str) -> bool {
        false
    }
}
