//! Passes changes of buffers, of the disk and of git's HEAD on to the analysis.

use std::time::Instant;

use tower_lsp::lsp_types::{
    DidChangeTextDocumentParams, Location, MessageType, TextDocumentItem, Url,
};

use super::Server;
use crate::analysis::{BufferSpec, Stale};
use crate::lsp::event::Scan;
use crate::lsp::uri;
use crate::lsp::uri_map::{OpenDocument, buffer_id};
use crate::text::Format;
use crate::workspace::Base;

impl Server {
    pub(super) fn open(&mut self, item: TextDocumentItem) {
        let (id, session) = (buffer_id(&item.uri), &mut self.session);
        let notebook = uri::notebook_of(&item.uri).map(|it| session.uris.path(&it));
        let spec = BufferSpec {
            path: session.uris.path(&item.uri),
            language: Format::named(&item.language_id),
            is_editable: notebook.is_some() || matches!(item.uri.scheme(), "file" | "untitled"),
            notebook,
        };
        let path = spec.path.clone();
        let was_known = session.host.snapshot().file(&path).is_some();
        let open = OpenDocument {
            uri: item.uri.clone(),
            version: item.version,
            last_edited: Instant::now(),
        };
        session.uris.open.insert(id.clone(), open);
        session.host.open(id, spec, item.text);
        // A base has only the files that were known when it was read.
        if !was_known && path.is_absolute() && session.host.snapshot().file(&path).is_some() {
            self.base_loader.outdate();
        }
        self.touch(&item.uri);
        self.follow_open_paths();
        self.set_up();
    }

    pub(super) fn change(&mut self, params: &DidChangeTextDocumentParams) {
        let (uri, session) = (&params.text_document.uri, &mut self.session);
        let id = buffer_id(uri);
        let Some(open) = session.uris.open.get_mut(&id) else {
            let text = format!("A change to {uri} was ignored, as it is not open.");
            return self.client.log(MessageType::WARNING, text);
        };
        (open.version, open.last_edited) = (params.text_document.version, Instant::now());
        self.publisher.outdate(&id);
        for change in &params.content_changes {
            self.typing.follow(&id, change);
            if let Some(rope) = session.host.rope(&id) {
                let chars = session.uris.encoding.chars(rope, change.range);
                session.host.edit(&id, chars, &change.text);
            }
        }
    }

    pub(super) fn save(&mut self, uri: &Url) {
        self.session.host.saved(&buffer_id(uri));
        self.end_typing();
        self.touch(uri);
    }

    pub(super) fn close(&mut self, uri: &Url) {
        let id = buffer_id(uri);
        self.typing.forget(&id);
        if self.session.uris.open.remove(&id).is_some() {
            let (host, path) = (&mut self.session.host, self.session.uris.path(uri));
            let was_known = host.snapshot().file(&path).is_some();
            host.close(&id);
            // To the old base, a file that is no longer compared would seem deleted.
            if was_known && path.is_absolute() && host.snapshot().file(&path).is_none() {
                host.forget_base();
                self.base_loader.outdate();
            }
            self.touch(uri);
            self.follow_open_paths();
            self.set_up();
        }
    }

    pub(super) fn number_cells(&mut self, cells: &[Url]) {
        let paths = cells.iter().map(uri::to_path);
        self.session.uris.cells.extend(paths.zip(1..));
        self.publisher.outdate_all();
    }

    pub(super) fn follow_cursor(&mut self, cursor: &Location) {
        if !self.typing.goes_on_at(self.session.view(&()), cursor) {
            self.end_typing();
        }
    }

    /// Lets the lenses that were held still catch up.
    pub(super) fn end_typing(&mut self) {
        if self.typing.end() {
            self.publisher.outdate_lenses();
        }
    }

    /// Has the file at `uri` read again.
    pub(super) fn touch(&mut self, uri: &Url) {
        let path = self.session.uris.path(uri);
        self.scanner.request().touched.push(path);
    }

    pub(super) fn take_scan(&mut self, scan: Scan) {
        let (update, session) = (scan.update, &mut self.session);
        session.is_ready |= self.scanner.finish(scan.mirror, &update);
        for problem in &update.problems {
            self.client.show(MessageType::WARNING, problem);
        }
        if let Some(skipped) = scan.skipped {
            let known = session.host.snapshot().skipped();
            for new in skipped.iter().filter(|it| known.binary_search(it).is_err()) {
                let text = format!("Skipped {}: {}", new.path.display(), new.reason);
                self.client.log(MessageType::WARNING, text);
            }
            session.host.set_skipped(skipped);
        }
        if update.layout.is_some() || update.head_moved {
            session.host.forget_base();
            self.stale_loader.outdate();
            self.base_loader.outdate();
        }
        if let Some(layout) = update.layout {
            session.host.set_layout(layout);
        }
        match scan.documents {
            Some(documents) => session.host.set_files(documents),
            None => session.host.update_files(update.changed, update.removed),
        }
        if let Some(names) = update.names {
            session.uris.names = names;
            let uris = &session.uris;
            (session.host).relist_buffers(|id| uris.path(&uris.open[id].uri));
            self.follow_open_paths();
        }
        if update.is_partial
            && !self.is_indexing()
            && let Some(limit) = self.scanner.limit()
        {
            self.client.show(MessageType::WARNING, limit);
        }
    }

    pub(super) fn take_base(&mut self, base: Result<Base, String>) {
        if self.base_loader.finish() {
            if let Err(reason) = &base {
                let text = format!("Edits are measured from the text as it was opened: {reason}");
                self.client.log(MessageType::WARNING, text);
            }
            for skipped in base.iter().flat_map(Base::skipped) {
                let text = format!(
                    "Not compared with HEAD: {}",
                    self.session.uris.limit(skipped)
                );
                self.client.log(MessageType::WARNING, text);
            }
            self.session.host.set_base(base.ok());
        }
    }

    pub(super) fn take_stale(&mut self, stale: Result<Stale, String>) {
        if !self.stale_loader.finish() {
            return;
        }
        let uris = &self.session.uris;
        let gaps: Vec<_> = match &stale {
            Ok(stale) if stale.is_complete => Vec::new(),
            Ok(stale) => stale
                .findings
                .limits
                .iter()
                .map(|it| uris.limit(it))
                .collect(),
            Err(reason) => vec![reason.clone()],
        };
        for gap in gaps {
            self.client.log(
                MessageType::INFO,
                format!("Stale copies may be missed: {gap}"),
            );
        }
        self.session.host.set_stale(stale.unwrap_or_default());
    }

    /// Which files are open decides how their URIs are spelled, in every diagnostic.
    fn follow_open_paths(&mut self) {
        let session = &mut self.session;
        session.uris.set_open_paths(session.host.open_paths());
        self.publisher.outdate_all();
    }
}
