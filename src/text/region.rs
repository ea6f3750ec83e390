//! A document that lives inside another file, and how to write in it.

use std::ops::Range;

use super::excerpt::Excerpt;
use super::markers::Marker;
use super::{Role, Span};

/// All that a reader finds in a file whose documentation is embedded.
#[derive(Debug, Default)]
pub struct Contents {
    /// In order and apart.
    pub regions: Vec<Region>,
    /// The markers in the file's own comments, by offset.
    pub markers: Vec<(usize, Marker)>,
    pub fault: Option<Fault>,
}

/// Broken syntax that may hide some of a file's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub offset: u32,
    pub reason: String,
}

/// A doc comment, a notebook's cell or a description.
#[derive(Debug)]
pub struct Region {
    /// Its source, with the marks or the key that open it.
    pub bounds: Range<usize>,
    /// Its text. The white space between two lines is one part, which stands for the margin too.
    pub excerpt: Excerpt,
    pub role: Role,
    pub quoting: Quoting,
}

/// How a region's text is written in its file. A margin is what opens each line but the first.
#[derive(Debug)]
pub enum Quoting {
    /// A comment, a raw docstring or a literal YAML block.
    Lines { margin: String },
    /// A docstring in which a backslash escapes.
    Escaped { margin: String },
    /// YAML in which one line break is a space.
    Folded {
        margin: String,
        doubles_quotes: bool,
    },
    /// A string as JSON writes it. A notebook starts a new one after each line.
    String { after_line: String },
}

impl Region {
    /// The edit of `source` that puts `text` in place of `span` of this region's text. It is `None` if
    /// that would take other source with it. The result must still be read back.
    pub fn write(&self, source: &str, span: Span, text: &str) -> Option<(Span, String)> {
        let own = self.excerpt.text();
        // A line that becomes blank, or stops being so, needs another margin.
        let mut wide = span.bytes();
        if text.is_empty() || text.contains('\n') {
            wide.start = own[..wide.start].trim_ascii_end().len();
            wide.end = own.len() - own[wide.end..].trim_ascii_start().len();
        }
        let wide = self.excerpt.widen(Span::new(wide));
        let [before, after] = [wide.start..span.start, span.end..wide.end]
            .map(|bytes| &own[bytes.start as usize..bytes.end as usize]);
        let place = self.excerpt.locate(wide);
        let lines = |text: &str| text.replace("\r\n", "\n").matches(['\n', '\r']).count();
        // An attribute or a directive may stand between the lines of a comment.
        let takes_more = matches!(self.quoting, Quoting::Lines { .. })
            && lines(&source[place.bytes()]) > lines(&own[wide.bytes()]);
        let quoted = (self.quoting).quote(&[before, text, after].concat(), line_end(source));
        (!takes_more).then_some((place, quoted))
    }
}

impl Quoting {
    pub fn quote(&self, text: &str, line_end: &str) -> String {
        match self {
            Self::Lines { margin } => indent(text, margin, line_end),
            Self::Escaped { margin } => indent(&text.replace('\\', "\\\\"), margin, line_end),
            Self::Folded {
                margin,
                doubles_quotes,
            } => {
                let mut folded = String::new();
                for c in text.chars() {
                    let opens_break = c == '\n' && !folded.ends_with('\n');
                    folded.extend((opens_break || c == '\'' && *doubles_quotes).then_some(c));
                    folded.push(c);
                }
                indent(&folded, margin, line_end)
            }
            Self::String { after_line } => {
                let quote = |line: &str| {
                    let string = serde_json::Value::from(line).to_string();
                    let end = if line.ends_with('\n') { after_line } else { "" };
                    [&string[1..string.len() - 1], end].concat()
                };
                text.split_inclusive('\n').map(quote).collect()
            }
        }
    }
}

/// Puts `margin` after each line end, without its trailing blanks on a blank line.
fn indent(text: &str, margin: &str, line_end: &str) -> String {
    let mut lines = text.split('\n').peekable();
    let mut result = lines.next().unwrap_or_default().to_owned();
    while let Some(line) = lines.next() {
        let is_blank = line.is_empty() && lines.peek().is_some();
        let margin = if is_blank { margin.trim_end() } else { margin };
        result.extend([line_end, margin, line]);
    }
    result
}

/// The first line end of `source`.
pub fn line_end(source: &str) -> &'static str {
    match source.find(['\n', '\r']).map(|at| &source[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}
