//! What a search can find out.

use crate::model::named;

/// The answer of a [`Verifier`](crate::Verifier). It claims no more than [its scope](crate::Verification::scope).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum VerifierVerdict {
    /// The whole graph was built, and every fair run in it gathers.
    Holds,
    /// The engine has replayed a run that does not gather.
    Fails,
    /// No failure was found, but not everything was searched.
    Bounded,
}
named!(VerifierVerdict, "verdict", { Holds => "holds", Fails => "fails", Bounded => "bounded" });

/// How the run of a [`Counterexample`](crate::Counterexample) fails to gather.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FailureKind {
    /// The robots are apart, and none will move.
    Stuck,
    /// Some rounds repeat for ever, perhaps at a smaller scale, and every robot acts in them.
    Livelock,
    /// The robots meet, and leave each other again.
    ComesApart,
}
named!(FailureKind, "failure", { Stuck => "stuck", Livelock => "livelock", ComesApart => "comes-apart" });
