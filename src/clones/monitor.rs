//! Progress and cancellation of long jobs.

/// Lets a caller follow the progress of a job, and cancel it.
pub trait Monitor: Sync {
    fn advance(&self, _done: usize, _total: usize) {}

    fn is_cancelled(&self) -> bool {
        false
    }
}

/// The error of a job that its [`Monitor`] cancelled.
#[derive(Debug)]
pub struct Cancelled;

/// For callers that need neither progress nor cancellation.
impl Monitor for () {}
