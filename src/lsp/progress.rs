//! Shows a long job in the client, where the user can cancel it.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport, notification,
};

use super::client::Client;
use crate::analysis::Monitor;

#[derive(Clone)]
pub struct Progress(Arc<Shared>);

struct Shared {
    /// `None` for a client that cannot show progress.
    client: Option<Client>,
    title: &'static str,
    token: ProgressToken,
    is_cancelled: AtomicBool,
    percentage: AtomicU32,
    stage: Mutex<Stage>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Hidden,
    /// The token may not be used until the client has taken it.
    Offered,
    Shown,
    Ended,
}

impl Progress {
    pub fn new(client: Option<Client>, title: &'static str) -> Self {
        static SERIAL: AtomicU32 = AtomicU32::new(1);
        let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
        Self(Arc::new(Shared {
            client,
            title,
            token: ProgressToken::String(format!("twicetold/{serial}")),
            is_cancelled: AtomicBool::new(false),
            percentage: AtomicU32::new(0),
            stage: Mutex::new(Stage::Hidden),
        }))
    }

    /// Returns whether it was hidden until now.
    pub fn show(&self) -> bool {
        let mut stage = self.stage();
        if *stage != Stage::Hidden {
            return false;
        }
        *stage = Stage::Offered;
        if let Some(client) = &self.0.client {
            let (progress, token) = (self.clone(), self.0.token.clone());
            client.ask::<WorkDoneProgressCreate>(
                WorkDoneProgressCreateParams { token },
                move |answer| {
                    if answer.is_ok() {
                        progress.begin();
                    }
                },
            );
        }
        true
    }

    pub fn is_shown(&self) -> bool {
        *self.stage() != Stage::Hidden
    }

    pub fn end(&self) {
        let mut stage = self.stage();
        if *stage == Stage::Shown {
            self.send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
        }
        *stage = Stage::Ended;
    }

    pub fn has_token(&self, token: &ProgressToken) -> bool {
        self.0.token == *token
    }

    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Ordering::Relaxed);
    }

    fn begin(&self) {
        let mut stage = self.stage();
        self.send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
            title: self.0.title.into(),
            cancellable: Some(true),
            message: None,
            percentage: Some(0),
        }));
        // A client holds on to a token until it has seen it begin and end.
        if *stage == Stage::Ended {
            self.send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
        } else {
            *stage = Stage::Shown;
        }
    }

    fn send(&self, value: WorkDoneProgress) {
        if let Some(client) = &self.0.client {
            client.notify::<notification::Progress>(&ProgressParams {
                token: self.0.token.clone(),
                value: ProgressParamsValue::WorkDone(value),
            });
        }
    }

    fn stage(&self) -> MutexGuard<'_, Stage> {
        self.0.stage.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Monitor for Progress {
    fn advance(&self, done: usize, total: usize) {
        let percentage = (done * 20 / total.max(1)).min(20) as u32 * 5;
        if self.0.percentage.fetch_max(percentage, Ordering::Relaxed) < percentage
            && let stage = self.stage()
            && *stage == Stage::Shown
        {
            self.send(WorkDoneProgress::Report(WorkDoneProgressReport {
                cancellable: Some(true),
                message: None,
                percentage: Some(self.0.percentage.load(Ordering::Relaxed)),
            }));
        }
    }

    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Ordering::Relaxed)
    }
}
