//! Long work in slices, so that a window or a page stays live while it goes on.

use std::time::Duration;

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
