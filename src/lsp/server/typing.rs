//! Where the user is typing, and where the client has lenses, so that those can be held still.

use std::collections::HashMap;

use tower_lsp::lsp_types::{CodeLens, Location, TextDocumentContentChangeEvent, Url};

use crate::analysis::BufferId;
use crate::lsp::features::lenses::{self, Held};
use crate::lsp::uri_map::buffer_id;
use crate::lsp::view::View;

#[derive(Default)]
pub struct Typing {
    /// The line of the last keystroke, until the user turns to something else.
    at: Option<(BufferId, u32)>,
    /// The lines of the lenses that were last sent, moved by the edits since.
    shown: HashMap<BufferId, Vec<u32>>,
}

impl Typing {
    pub fn follow(&mut self, id: &BufferId, change: &TextDocumentContentChangeEvent) {
        let Some(range) = change.range else {
            return self.forget(id);
        };
        let added = change.text.matches('\n').count() as u32;
        let (start, end) = (range.start.line, range.end.line.max(range.start.line));
        let opens_line = range.end.character == 0;
        for line in self.shown.get_mut(id).into_iter().flatten() {
            *line = match *line > end || (*line == end && opens_line) {
                true => (*line - (end - start)).saturating_add(added),
                false => start.min(*line),
            };
        }
        let is_keystroke = end - start <= 1 && (added == 0 || change.text.trim().is_empty());
        self.at = is_keystroke.then(|| (id.clone(), start.saturating_add(added)));
    }

    pub fn forget(&mut self, id: &BufferId) {
        self.shown.remove(id);
    }

    pub fn lenses(&mut self, view: View, uri: &Url) -> Vec<CodeLens> {
        let lenses = lenses::lenses(view, uri, self.held(view, uri).as_ref());
        let lines = lenses.iter().map(|lens| lens.range.start.line);
        self.shown.insert(buffer_id(uri), lines.collect());
        lenses
    }

    /// Whether `cursor` is in the paragraph that was typed in.
    pub fn goes_on_at(&self, view: View, cursor: &Location) -> bool {
        (self.held(view, &cursor.uri)).is_some_and(|it| it.lines.contains(&cursor.range.start.line))
    }

    /// Returns whether the user was typing.
    pub fn end(&mut self) -> bool {
        self.at.take().is_some()
    }

    fn held(&self, view: View, uri: &Url) -> Option<Held> {
        let (id, line) = self.at.as_ref().filter(|(id, _)| *id == buffer_id(uri))?;
        let lines = lenses::paragraph_lines(view, uri, *line);
        let lens = self
            .shown
            .get(id)?
            .iter()
            .copied()
            .find(|it| lines.contains(it));
        Some(Held { lines, lens })
    }
}
