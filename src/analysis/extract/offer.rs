//! What an editor can offer at the cursor. It asks at every move, so nothing is searched or planned.

use std::path::PathBuf;
use std::sync::Arc;

use super::marks;
use super::outcome::Refused;
use crate::analysis::finding::Finding;
use crate::analysis::pages::Pages;
use crate::analysis::search::{is_worth_a_quiet_search, paragraph_at};
use crate::analysis::snapshot::Snapshot;
use crate::clones::{File, Place};
use crate::text::{Span, WordRange};

impl Snapshot {
    /// Checks that the generator of `file` has includes.
    pub fn check_includes(&self, file: &File) -> Result<(), Refused> {
        Ok(self.pages().page(&file.path).map(drop)?)
    }

    /// An included file with the very words that `file` has around `offset`, and where those are.
    pub fn included_file_at(&self, file: &Arc<File>, offset: u32) -> Option<(PathBuf, Span)> {
        let (pages, document) = (self.pages(), &file.document);
        let site = pages.page(&file.path).ok()?.site;
        let block = paragraph_at(document, offset)?.indices();
        let found = pages.usage(&site).iter().filter_map(|include| {
            let partial = pages
                .page(&include.target)
                .ok()
                .filter(|_| include.target != file.path)?;
            let wanted = partial.file.document.symbols();
            let mut starts = block.end.saturating_sub(wanted.len())..=block.start;
            let start = starts.find(|&it| document.symbols()[it..].starts_with(wanted))?;
            Some((&include.target, WordRange::new(start..start + wanted.len())))
        });
        let (path, words) = found.max_by_key(|it| it.1.len())?;
        let place = Place {
            file: Arc::clone(file),
            words,
        };
        is_worth_a_quiet_search(&place).then(|| (path.clone(), document.span(words)))
    }

    /// The lines that a cursor or selection stands for. A cursor in `repeat` means all of that, if it
    /// can be extracted as it is.
    pub fn lines_to_extract(&self, file: &Arc<File>, at: Span, repeat: Option<&Finding>) -> Span {
        let document = &file.document;
        let line = |offset| document.line(document.position(offset).line).unwrap_or(at);
        // A selection of whole lines ends at the start of the next.
        let selected = document.source()[at.bytes()].trim_end();
        let lines = line(at.start).hull(line(at.start + selected.len() as u32));
        let whole = (repeat.filter(|_| selected.is_empty()))
            .and_then(|it| marks::extractable_at(&self.read_pages(None), it, it.place()));
        let holds_cursor = |it: &Span| it.start <= lines.end && lines.start <= it.end;
        whole
            .map(|it| it.span)
            .filter(holds_cursor)
            .unwrap_or(lines)
    }

    /// As they were when the disk last changed, or a buffer was opened.
    fn pages(&self) -> &Pages {
        self.pages.get_or_init(|| self.read_pages(None))
    }
}
