//! Long work in slices, so that a window or a page stays live while it goes on.

use std::pin::Pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use web_time::Instant;

use crate::Result;

/// Work that is done a piece at a time. Dropping it gives it up, and leaves nothing behind.
pub trait Work {
    /// What it gives in the end.
    type Output;

    /// Works for about `slice`, and always does at least one piece. Returns the result once it is done.
    ///
    /// The result does not depend on how the work was sliced. After a result or an error, do not call it again.
    fn work(&mut self, slice: Duration) -> Result<Option<Self::Output>>;

    /// Does all that is left.
    fn finish(mut self) -> Result<Self::Output>
    where
        Self: Sized,
    {
        loop {
            if let Some(output) = self.work(Duration::from_secs(1))? {
                return Ok(output);
            }
        }
    }
}

/// A future as [`Work`], for what is too deeply nested to keep its place by hand. It may pause, but waits for nothing.
pub(crate) struct Pausing<F>(Pin<Box<F>>);

impl<F> Pausing<F> {
    pub(crate) fn new(future: F) -> Self {
        Self(Box::pin(future))
    }
}

impl<T, F: Future<Output = Result<T>>> Work for Pausing<F> {
    type Output = T;

    fn work(&mut self, slice: Duration) -> Result<Option<T>> {
        let began = Instant::now();
        loop {
            match self.0.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
                Poll::Ready(result) => return result.map(Some),
                Poll::Pending if began.elapsed() >= slice => return Ok(None),
                Poll::Pending => {}
            }
        }
    }
}
