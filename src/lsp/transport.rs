//! Drives the tower-lsp service from a pair of streams.
//!
//! It takes the place of `tower_lsp::Server`, which stops at the first bad message, lets a few slow
//! requests block all others, and outlives `exit`.

use std::future::poll_fn;
use std::io::{self, BufReader, Read, Write};
use std::sync::Arc;
use std::task::Poll;
use std::thread;

use tokio::sync::mpsc;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, Request, Response};
use tower_service::Service as _;

use super::client::Client;
use super::framing::{self, Incoming};
use super::service::{self, HangUp, Service};

/// How many messages may be read ahead of the service.
const READ_AHEAD: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    AfterShutdown,
    Abrupt,
}

/// Serves until the client says `exit`, closes either stream, or dies.
pub fn run(
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
) -> io::Result<Exit> {
    let (sender, messages) = mpsc::channel(READ_AHEAD);
    let end = sender.clone();
    let hang_up: HangUp = Arc::new(move || drop(end.blocking_send(None)));
    let on_gone = Arc::clone(&hang_up);
    let client = Client::new(output, move || on_gone())?;
    thread::Builder::new().name("input".into()).spawn(move || {
        let mut input = BufReader::with_capacity(1 << 16, input);
        while let Ok(Some(message)) = framing::read(&mut input)
            && sender.blocking_send(Some(message)).is_ok()
        {}
        let _ = sender.blocking_send(None);
    })?;
    let runtime = tokio::runtime::Builder::new_current_thread().build()?;
    let exit = runtime.block_on(dispatch(messages, &client, hang_up));
    client.close();
    Ok(exit)
}

/// `None` among the messages says that the client has gone.
async fn dispatch(
    mut messages: mpsc::Receiver<Option<Incoming>>,
    client: &Client,
    hang_up: HangUp,
) -> Exit {
    let mut service = service::new(client.clone(), hang_up);
    let mut exit = Exit::Abrupt;
    while let Some(Some(message)) = messages.recv().await {
        match message {
            Incoming::Call(request) if request.method() == "exit" => break,
            Incoming::Call(request) => {
                if request.method() == "shutdown" {
                    exit = Exit::AfterShutdown;
                }
                call(&mut service, request, client).await;
            }
            Incoming::Answer(id, result) => client.receive_answer(id, result),
            Incoming::Refused(response) => client.send(&response),
        }
    }
    exit
}

/// Runs the handler up to its first wait before the next message is looked at. Handlers enqueue
/// their event before they wait, so events keep the client's order.
async fn call(service: &mut LspService<Service>, request: Request, client: &Client) {
    if poll_fn(|context| service.poll_ready(context))
        .await
        .is_err()
    {
        return;
    }
    let (id, client) = (request.id().cloned(), client.clone());
    let handler = service.call(request);
    let mut exchange = Box::pin(async move {
        // tower-lsp leaves an unknown request that starts with `$/` unanswered.
        let unknown = || Some(Response::from_error(id?, Error::method_not_found()));
        if let Some(response) = handler.await.ok().flatten().or_else(unknown) {
            client.send(&response);
        }
    });
    let first_step = poll_fn(|context| Poll::Ready(exchange.as_mut().poll(context))).await;
    if first_step.is_pending() {
        tokio::spawn(exchange);
    }
}
