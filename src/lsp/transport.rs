//! Drives the tower-lsp service from a pair of streams.
//!
//! It stands in for `tower_lsp::Server`, which stops at the first bad message, lets a few slow
//! requests block all others, and outlives `exit`.

use std::future::poll_fn;
use std::io::{self, BufReader, Read, Write};
use std::task::Poll;
use std::thread;

use tokio::sync::mpsc;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, Request, Response};
use tower_service::Service as _;

use super::framing::{self, Incoming};
use super::peer::Peer;
use super::service::{self, Service};

/// How many messages may be read ahead of the service.
const READ_AHEAD: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parting {
    AfterShutdown,
    Abrupt,
}

/// Serves until the client says `exit`, or closes either stream.
pub fn run(
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
) -> io::Result<Parting> {
    let (sender, messages) = mpsc::channel(READ_AHEAD);
    let hang_up = sender.clone();
    let peer = Peer::new(output, move || drop(hang_up.blocking_send(None)))?;
    thread::Builder::new().name("input".into()).spawn(move || {
        let mut input = BufReader::with_capacity(1 << 16, input);
        while let Ok(Some(message)) = framing::read(&mut input)
            && sender.blocking_send(Some(message)).is_ok()
        {}
        let _ = sender.blocking_send(None);
    })?;
    let runtime = tokio::runtime::Builder::new_current_thread().build()?;
    let parting = runtime.block_on(dispatch(messages, &peer));
    peer.close();
    Ok(parting)
}

/// `None` among the messages says that the client has gone.
async fn dispatch(mut messages: mpsc::Receiver<Option<Incoming>>, peer: &Peer) -> Parting {
    let mut service = service::new(peer.clone());
    let mut parting = Parting::Abrupt;
    while let Some(Some(message)) = messages.recv().await {
        match message {
            Incoming::Call(request) if request.method() == "exit" => break,
            Incoming::Call(request) => {
                if request.method() == "shutdown" {
                    parting = Parting::AfterShutdown;
                }
                call(&mut service, request, peer).await;
            }
            Incoming::Answer(id, result) => peer.receive_answer(id, result),
            Incoming::Refused(response) => peer.send(&response),
        }
    }
    parting
}

/// Runs the handler up to its first wait before the next message is looked at. Handlers enqueue
/// their event before they wait, so events keep the client's order.
async fn call(service: &mut LspService<Service>, request: Request, peer: &Peer) {
    if poll_fn(|context| service.poll_ready(context))
        .await
        .is_err()
    {
        return;
    }
    let (id, peer) = (request.id().cloned(), peer.clone());
    let handler = service.call(request);
    let mut exchange = Box::pin(async move {
        // tower-lsp leaves an unknown request that starts with `$/` unanswered.
        let unknown = || Some(Response::from_error(id?, Error::method_not_found()));
        if let Some(response) = handler.await.ok().flatten().or_else(unknown) {
            peer.send(&response);
        }
    });
    let first_step = poll_fn(|context| Poll::Ready(exchange.as_mut().poll(context))).await;
    if first_step.is_pending() {
        tokio::spawn(exchange);
    }
}
