//! Lets the engine, whose runs own their algorithm, replay a failure of one that is only borrowed.

use scoped_tls_hkt::scoped_thread_local;

use crate::Result;
use crate::model::{About, Algorithm, Colour, Criteria, Decision, PlacedRobot, Snapshot, no_own_goal};

scoped_thread_local!(static LENT: for<'a> &'a dyn Algorithm);

/// Forwards to the algorithm that is lent. Outside [`lend`] it can only describe itself.
pub(super) struct BorrowedAlgorithm {
    about: About,
    has_criteria: bool,
    checks_safety: bool,
}

impl BorrowedAlgorithm {
    pub(super) fn of(algorithm: &dyn Algorithm) -> Self {
        let criteria = algorithm.criteria();
        let checks_safety = criteria.is_some_and(Criteria::checks_safety);
        Self { about: algorithm.about().clone(), has_criteria: criteria.is_some(), checks_safety }
    }
}

/// Does `work`, during which a [`BorrowedAlgorithm`] on this thread is `algorithm`.
pub(super) fn lend<T>(algorithm: &dyn Algorithm, work: impl FnOnce() -> T) -> T {
    LENT.set(algorithm, work)
}

impl Algorithm for BorrowedAlgorithm {
    fn about(&self) -> &About {
        &self.about
    }

    fn compute(&self, seen: &Snapshot) -> Decision {
        LENT.with(|algorithm| algorithm.compute(seen))
    }

    fn criteria(&self) -> Option<&dyn Criteria> {
        if self.has_criteria { Some(self) } else { None }
    }

    fn inner_colour(&self, colour: Colour) -> Colour {
        LENT.with(|algorithm| algorithm.inner_colour(colour))
    }
}

impl Criteria for BorrowedAlgorithm {
    fn goal(&self, robots: &[PlacedRobot]) -> Result<bool> {
        LENT.with(|algorithm| algorithm.criteria().ok_or_else(no_own_goal)?.goal(robots))
    }

    fn safe(&self, robots: &[PlacedRobot]) -> Result<bool> {
        LENT.with(|algorithm| algorithm.criteria().map_or(Ok(true), |criteria| criteria.safe(robots)))
    }

    fn checks_safety(&self) -> bool {
        self.checks_safety
    }
}
