//! The language server: the only module that knows LSP types and tokio.
//!
//! ```text
//! stdin → framing → transport → service (tower-lsp) → Event → server ⇄ jobs: scans and reports
//! stdout ← peer ←───────────────────────────────────────────── features
//! ```
//!
//! Handlers on the tokio runtime only pass events on. One thread, [`server::Server`], owns the state
//! and takes them in order, so every request sees exactly the edits that came before it.

mod atlas;
mod base;
mod buffer;
mod config;
mod encoding;
mod event;
mod features;
mod framing;
mod index;
mod passage;
mod peer;
mod progress;
mod protocol;
mod search;
mod server;
mod service;
mod transport;
mod uri;
mod wording;

use std::io;
use std::process::ExitCode;

/// Serves one client on stdin and stdout until it leaves.
pub fn serve() -> ExitCode {
    match transport::run(io::stdin(), io::stdout()) {
        Ok(transport::Parting::AfterShutdown) => ExitCode::SUCCESS,
        Ok(transport::Parting::Abrupt) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("twicetold: cannot start the server: {error}");
            ExitCode::FAILURE
        }
    }
}
