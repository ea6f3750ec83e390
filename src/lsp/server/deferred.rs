//! Requests that come before the workspace has been read.
//!
//! They can only be answered with nothing, and a plain client does not ask again. So they wait for
//! as long as a small workspace takes, and never past an edit.

use std::time::{Duration, Instant};

use crate::lsp::event::Request;

const PATIENCE: Duration = Duration::from_millis(200);

#[derive(Default)]
pub struct Deferred {
    requests: Vec<Request>,
    /// Set by the first request.
    due: Option<Instant>,
}

impl Deferred {
    /// Gives `request` back if it is to be answered now.
    pub fn hold(&mut self, request: Request) -> Option<Request> {
        let needs_marks = matches!(
            request,
            Request::Hover(..)
                | Request::Lenses(..)
                | Request::References(..)
                | Request::Actions(..)
        );
        if !needs_marks
            || *self.due.get_or_insert_with(|| Instant::now() + PATIENCE) <= Instant::now()
        {
            return Some(request);
        }
        self.requests.push(request);
        None
    }

    /// When the waiting requests must be answered, if there are any.
    pub fn deadline(&self) -> Option<Instant> {
        self.due.filter(|_| !self.requests.is_empty())
    }

    /// Ends the waiting for good, as the workspace is large.
    pub fn give_up(&mut self) {
        self.due = Some(Instant::now());
    }

    pub fn release(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.requests)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lsp::event::{Event, Events};

    #[test]
    fn only_requests_for_marks_wait_and_only_while_there_is_hope() {
        let (events, queue) = Events::new();
        let lenses = |reply| Request::Lenses("untitled:a".parse().unwrap(), reply);
        drop((
            events.ask(Request::Settle),
            events.ask(lenses),
            events.ask(lenses),
        ));
        let next = || match queue.recv() {
            Ok(Event::Request(request)) => request,
            _ => unreachable!(),
        };
        let mut deferred = Deferred::default();
        assert!(deferred.hold(next()).is_some() && deferred.deadline().is_none());
        assert!(deferred.hold(next()).is_none() && deferred.deadline().is_some());
        deferred.give_up();
        assert!(deferred.hold(next()).is_some());
        assert_eq!((deferred.release().len(), deferred.deadline()), (1, None));
    }
}
