//! Lets the engine, whose runs own their algorithm, replay a failure of one that is only borrowed.

use scoped_tls_hkt::scoped_thread_local;

use crate::model::{About, Algorithm, Colour, Decision, Snapshot};

scoped_thread_local!(static LENT: for<'a> &'a dyn Algorithm);

/// Forwards to the algorithm that is lent. Only its `about` can be used outside [`lend`].
pub(super) struct BorrowedAlgorithm(pub(super) About);

/// Does `work`, during which a [`BorrowedAlgorithm`] on this thread is `algorithm`.
pub(super) fn lend<T>(algorithm: &dyn Algorithm, work: impl FnOnce() -> T) -> T {
    LENT.set(algorithm, work)
}

impl Algorithm for BorrowedAlgorithm {
    fn about(&self) -> &About {
        &self.0
    }

    fn compute(&self, seen: &Snapshot) -> Decision {
        LENT.with(|algorithm| algorithm.compute(seen))
    }

    fn inner_colour(&self, colour: Colour) -> Colour {
        LENT.with(|algorithm| algorithm.inner_colour(colour))
    }
}
