//! Turns an `async` function into a [`Work`].
//!
//! A search is loops within loops. Written as `async`, they stay plain loops, and the compiler keeps their variables
//! from one slice to the next. No executor or thread is involved: [`pause`] is the only thing that is ever waited for.

use std::pin::{Pin, pin};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use bevy::platform::cell::SyncCell;
use web_time::Instant;

use crate::{Result, Work};

/// A loop whose steps take well under a microsecond pauses after this many.
pub(super) const QUICK_STEPS: usize = 2048;

/// Ends a piece of work. The next piece follows at once, unless the slice is over.
pub(crate) async fn pause() {
    let mut has_paused = false;
    std::future::poll_fn(|_| if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending })
        .await;
}

/// Does all of `work` now.
pub(super) fn without_pausing<T>(work: impl Future<Output = T>) -> T {
    let mut work = pin!(work);
    loop {
        if let Poll::Ready(output) = work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return output;
        }
    }
}

/// Frees `items` a few at a time, since a million of them take longer than a frame.
pub(super) async fn drop_in_pieces(mut items: impl Iterator) {
    while items.nth(QUICK_STEPS).is_some() {
        pause().await;
    }
}

/// What a paused function and its caller tell each other. It is atomic only so that the two can be sent to a thread.
#[derive(Debug, Default)]
pub(crate) struct WorkStatus {
    nanoseconds: AtomicU64,
    states: AtomicUsize,
    is_stopped: AtomicBool,
}

impl WorkStatus {
    /// The time spent inside slices, up to the last pause.
    pub(super) fn time(&self) -> Duration {
        Duration::from_nanos(self.nanoseconds.load(Relaxed))
    }

    pub(super) fn states(&self) -> usize {
        self.states.load(Relaxed)
    }

    pub(super) fn set_states(&self, states: usize) {
        self.states.store(states, Relaxed);
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.is_stopped.load(Relaxed)
    }

    pub(super) fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
    }
}

type BoxedWork<T> = Pin<Box<dyn Future<Output = Result<T>> + Send>>;

/// An `async` function that is run from one [`pause`] to the next.
pub(crate) struct Sliced<T> {
    /// The cell makes it `Sync`, so that a resource or a component can hold it.
    rest: SyncCell<BoxedWork<T>>,
    pub(super) status: Arc<WorkStatus>,
}

impl<T> Sliced<T> {
    pub(crate) fn new<F>(work: impl FnOnce(Arc<WorkStatus>) -> F) -> Self
    where
        F: Future<Output = Result<T>> + Send + 'static,
    {
        let status = Arc::<WorkStatus>::default();
        Self { rest: SyncCell::new(Box::pin(work(Arc::clone(&status)))), status }
    }
}

impl<T> Work for Sliced<T> {
    type Output = T;

    fn work(&mut self, slice: Duration) -> Result<Option<T>> {
        let began = Instant::now();
        let before = self.status.nanoseconds.load(Relaxed);
        loop {
            if let Poll::Ready(output) = self.rest.get().as_mut().poll(&mut Context::from_waker(Waker::noop())) {
                return output.map(Some);
            }
            let spent = began.elapsed();
            self.status.nanoseconds.store(before + spent.as_nanos() as u64, Relaxed);
            if spent >= slice {
                return Ok(None);
            }
        }
    }
}
