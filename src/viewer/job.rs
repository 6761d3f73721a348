//! Work on another thread, so that it cannot freeze the window.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::{Error, Result};

/// A result in the making. Dropping it abandons the result.
pub(super) struct Job<T>(Receiver<Result<T>>);

impl<T: Send + 'static> Job<T> {
    pub(super) fn start(work: impl FnOnce() -> Result<T> + Send + 'static) -> Self {
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || sender.send(work()).ok());
        Self(receiver)
    }

    /// The result, if the job in `slot` has it within `patience`. The slot is then empty.
    pub(super) fn finish(slot: &mut Option<Self>, patience: Duration) -> Option<Result<T>> {
        let result = match slot.as_ref()?.0.recv_timeout(patience) {
            Ok(result) => result,
            Err(RecvTimeoutError::Timeout) => return None,
            Err(RecvTimeoutError::Disconnected) => Err(Error::new("the computation crashed; the terminal says where")),
        };
        *slot = None;
        Some(result)
    }
}
