//! `FILE:LINE[-LINE]`, as `--at` takes it.

use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

use super::Error;
use super::project::existing;
use crate::analysis::{File, Place};
use crate::text::Span;
use crate::workspace::{self, Settings};

/// Some lines of a file, counted from 1.
#[derive(Clone, Debug)]
pub struct Lines {
    path: PathBuf,
    first: u32,
    last: u32,
}

impl FromStr for Lines {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "expected FILE:LINE or FILE:LINE-LINE, such as guide.md:12-14";
        let (path, lines) = text.rsplit_once(':').ok_or(FORM)?;
        let (first, last) = lines.split_once('-').unwrap_or((lines, lines));
        match (first.parse(), last.parse()) {
            (Ok(0), _) => Err("lines are counted from 1"),
            (Ok(first), Ok(last)) if last < first => Err("the last line is before the first"),
            (Ok(first), Ok(last)) if !path.is_empty() => Ok(Self {
                path: path.into(),
                first,
                last,
            }),
            _ => Err(FORM),
        }
    }
}

impl Lines {
    /// The file, and the bytes of these lines in it.
    pub fn read(&self, settings: &Settings) -> Result<(Arc<File>, Span), Error> {
        let (path, name) = (existing(&self.path)?, self.path.display());
        let file = (workspace::read_named(&path, settings).map(Arc::new))
            .map_err(|skip| Error::Message(format!("cannot read {name}: {}", skip.reason)))?;
        let document = &file.document;
        let line = |number| {
            document.line(number).ok_or_else(|| {
                let text = document.source().trim_end_matches(['\r', '\n']);
                let last = document.position(text.len() as u32).line;
                Error::Message(format!(
                    "{name} has no line {number}: its text ends on line {last}"
                ))
            })
        };
        let (start, end) = (line(self.first)?.start, line(self.last)?.end);
        Ok((file, Span { start, end }))
    }

    /// The words on these lines. It is an error if there are none.
    pub fn words(&self, settings: &Settings) -> Result<Place, Error> {
        let ((file, span), name) = (self.read(settings)?, self.path.display());
        let words = file.document.words_in(span);
        if words.is_empty() {
            let lines = match (self.first, self.last) {
                (first, last) if first == last => format!("line {first}"),
                (first, last) => format!("lines {first} to {last}"),
            };
            return Err(Error::Message(format!("{name} has no words on {lines}")));
        }
        Ok(Place { file, words })
    }
}
