//! The tower-lsp handlers. Each enqueues an event before it waits for anything, and does no work.

use std::sync::{Arc, Mutex, mpsc};
use std::thread;

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::notification::{Notification, WorkDoneProgressCancel};
use tower_lsp::lsp_types::*;
use tower_lsp::{LanguageServer, LspService};

use super::client::Client;
use super::encoding::Encoding;
use super::event::{Event, Events, Request};
use super::handshake::Handshake;
use super::parent;
use super::protocol::{self, Cells, Command};
use super::server::Server;

/// Ends the server, from any thread but the runtime's.
pub type HangUp = Arc<dyn Fn() + Send + Sync>;

pub struct Service {
    hang_up: HangUp,
    client: Client,
    events: Events,
    /// Handed to the server when it starts.
    queue: Mutex<Option<mpsc::Receiver<Event>>>,
}

pub fn new(client: Client, hang_up: HangUp) -> LspService<Service> {
    let (events, queue) = Events::new();
    let service = Service {
        hang_up,
        client,
        events,
        queue: Mutex::new(Some(queue)),
    };
    let (service, _unused_client_socket) = LspService::build(|_| service)
        .custom_method(protocol::SETTLE, Service::settle)
        .custom_method(WorkDoneProgressCancel::METHOD, Service::cancel_progress)
        .custom_method(Cells::METHOD, Service::number_cells)
        .finish();
    service
}

impl Service {
    async fn settle(&self, _: Value) -> Result<()> {
        self.events.ask(Request::Settle).await
    }

    async fn number_cells(&self, params: Cells) {
        self.events.send(Event::CellsNumbered(params.cells));
    }

    async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        self.events.send(Event::ProgressCancelled(params.token));
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Service {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let queue = self.queue.lock().ok().and_then(|mut queue| queue.take());
        let queue = queue.ok_or_else(Error::invalid_request)?;
        // `framing` has put the client's own parameters here.
        let params = params.initialization_options.unwrap_or_default();
        if let Some(id) = params["processId"].as_i64() {
            let hang_up = Arc::clone(&self.hang_up);
            parent::watch(id, move || hang_up());
        }
        let handshake = Handshake::read(&params);
        let encoding = handshake.encoding;
        let (client, events) = (self.client.clone(), self.events.clone());
        thread::Builder::new()
            .name("server".into())
            .spawn(move || Server::new(handshake, client, events).run(&queue))
            .map_err(|_| Error::internal_error())?;
        Ok(InitializeResult {
            capabilities: capabilities(encoding),
            server_info: Some(ServerInfo {
                name: env!("CARGO_PKG_NAME").into(),
                version: Some(env!("CARGO_PKG_VERSION").into()),
            }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.events.send(Event::Initialized);
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.events.send(Event::Opened(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.events.send(Event::Changed(params));
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.events.send(Event::Saved(params.text_document.uri));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.events.send(Event::Closed(params.text_document.uri));
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let uris = params.changes.into_iter().map(|change| change.uri);
        self.events.send(Event::Touched(uris.collect()));
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.events.send(Event::FoldersChanged(params.event));
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.events.send(Event::SettingsPushed(params.settings));
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let at = params.text_document_position_params;
        self.events.ask(|reply| Request::Hover(at, reply)).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        let request = |reply| Request::Lenses(params.text_document.uri, reply);
        self.events.ask(request).await.map(Some)
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let request = |reply| Request::References(params, reply);
        self.events.ask(request).await.map(Some)
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let request = |reply| Request::Actions(params, reply);
        self.events.ask(request).await.map(Some)
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let command = Command::parse(params).map_err(Error::invalid_params)?;
        let request = |reply| Request::Command(command, reply);
        self.events.ask(request).await.map(Some)
    }
}

fn capabilities(encoding: Encoding) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(encoding.kind()),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        references_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(true.into()),
        code_lens_provider: Some(CodeLensOptions {
            resolve_provider: Some(false),
        }),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: protocol::COMMANDS.map(str::to_owned).into(),
            ..Default::default()
        }),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            file_operations: None,
        }),
        ..Default::default()
    }
}
