//! What a search can find out.

use crate::model::named;

/// The answer of a [`Verifier`](crate::Verifier). It claims no more than [its scope](crate::Verification::scope).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum VerifierVerdict {
    /// The whole graph was built, and every fair run in it reaches the goal and keeps it.
    Holds,
    /// The engine has replayed a run that misses the goal, or is not safe.
    Fails,
    /// No failure was found, but not everything was searched.
    Bounded,
}
named!(VerifierVerdict, "verdict", { Holds => "holds", Fails => "fails", Bounded => "bounded" });

/// How the run of a [`Counterexample`](crate::Counterexample) fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FailureKind {
    /// The goal is not met, and no robot will move.
    Stuck,
    /// Some rounds repeat for ever, perhaps at a smaller scale, and every robot acts in them.
    Livelock,
    /// The robots meet, and leave each other again.
    ComesApart,
    /// The algorithm's safety condition is broken.
    Violated,
}
named!(FailureKind, "failure", {
    Stuck => "stuck",
    Livelock => "livelock",
    ComesApart => "comes-apart",
    Violated => "violated",
});
