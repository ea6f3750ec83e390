//! All that can happen to the server.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};

use serde_json::Value;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{self, Error, ErrorCode};
use tower_lsp::lsp_types::{
    CodeActionParams, CodeActionResponse, CodeLens, DidChangeTextDocumentParams, Hover, Location,
    ProgressToken, ReferenceParams, TextDocumentItem, TextDocumentPositionParams, Url,
    WorkspaceFoldersChangeEvent,
};

use super::protocol::Command;
use crate::analysis::{Documents, Monitor, Stale};
use crate::workspace::watch::{Mirror, Update};
use crate::workspace::{Base, Skipped};

/// LSP's code for a request that was valid but could not be done.
const REQUEST_FAILED: i64 = -32803;

pub enum Event {
    Initialized,
    Opened(TextDocumentItem),
    Changed(DidChangeTextDocumentParams),
    Saved(Url),
    Closed(Url),
    /// The cells of one notebook, in order.
    CellsNumbered(Vec<Url>),
    /// The client says that these files changed on disk.
    Touched(Vec<Url>),
    FoldersChanged(WorkspaceFoldersChangeEvent),
    SettingsPushed(Value),
    /// The answer to the `workspace/configuration` request with this serial number.
    SettingsPulled(u64, Value),
    ProgressCancelled(ProgressToken),
    LensesRefreshed,
    Request(Request),
    DiskChanged,
    /// The running scan has found many files to read.
    ScanIsLong,
    Scanned(Box<Scan>),
    /// What git had to say of the base versions.
    BaseLoaded(Box<Result<Base, String>>),
    StaleLoaded(Result<Stale, String>),
    Reported,
}

/// What a background scan of the disk brings back.
pub struct Scan {
    pub mirror: Mirror,
    pub update: Update,
    /// All files on disk, where too much has changed to update the old index.
    pub documents: Option<Documents>,
    /// Known if the update can have changed them.
    pub skipped: Option<Vec<Skipped>>,
}

pub enum Request {
    Hover(TextDocumentPositionParams, Reply<Option<Hover>>),
    Lenses(Url, Reply<Vec<CodeLens>>),
    References(ReferenceParams, Reply<Vec<Location>>),
    Actions(CodeActionParams, Reply<CodeActionResponse>),
    Command(Command, Reply<Value>),
    Settle(Reply<()>),
    #[cfg(test)]
    Panic(Reply<()>),
}

/// The way back to a request's handler. If it is dropped, as in a panic, the client gets an error.
pub struct Reply<T>(oneshot::Sender<jsonrpc::Result<T>>);

/// The sending end of the server's queue.
#[derive(Clone)]
pub struct Events {
    queue: mpsc::Sender<Event>,
    edits_waiting: Arc<AtomicUsize>,
}

impl Events {
    pub fn new() -> (Self, mpsc::Receiver<Event>) {
        let (queue, receiver) = mpsc::channel();
        let edits_waiting = Arc::default();
        (
            Self {
                queue,
                edits_waiting,
            },
            receiver,
        )
    }

    pub fn send(&self, event: Event) {
        if matches!(event, Event::Changed(_)) {
            self.edits_waiting.fetch_add(1, Ordering::Relaxed);
        }
        // The queue is closed only when the process is about to end.
        let _ = self.queue.send(event);
    }

    /// Enqueues a request at once, and gives its answer to wait for.
    pub fn ask<T, F: FnOnce(Reply<T>) -> Request>(
        &self,
        request: F,
    ) -> impl Future<Output = jsonrpc::Result<T>> + use<T, F> {
        let (sender, answer) = oneshot::channel();
        self.send(Event::Request(request(Reply(sender))));
        async {
            answer.await.unwrap_or_else(|_| {
                Err(Error {
                    message: "twicetold hit an internal error; its log has the details".into(),
                    ..Error::internal_error()
                })
            })
        }
    }

    /// To be called for each [`Event::Changed`] that is taken from the queue.
    pub fn edit_taken(&self) {
        self.edits_waiting.fetch_sub(1, Ordering::Relaxed);
    }
}

/// Stops work whose result an edit in the queue has already made stale.
impl Monitor for Events {
    fn is_cancelled(&self) -> bool {
        self.edits_waiting.load(Ordering::Relaxed) > 0
    }
}

impl<T> Reply<T> {
    /// An error is a sentence for the user.
    pub fn send(self, result: Result<T, String>) {
        let _ = self.0.send(result.map_err(|message| Error {
            code: ErrorCode::ServerError(REQUEST_FAILED),
            message: message.into(),
            data: None,
        }));
    }

    pub fn cancel(self) {
        let _ = self.0.send(Err(Error::request_cancelled()));
    }
}

impl<T: Send> Reply<T> {
    /// Computes the answer, unless the request has been cancelled.
    pub fn with(self, answer: impl FnOnce(&dyn Monitor) -> T) {
        if !self.is_cancelled() {
            let answer = answer(&self);
            self.send(Ok(answer));
        }
    }
}

/// Cancelling a request drops its handler, and with it the other end.
impl<T: Send> Monitor for Reply<T> {
    fn is_cancelled(&self) -> bool {
        self.0.is_closed()
    }
}
