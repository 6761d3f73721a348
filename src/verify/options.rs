//! What to search, beyond what a scenario says.

use std::time::Duration;

/// What a [`Verifier`](crate::Verifier) searches beyond what its scenario says, and where it gives up.
///
/// Start from the default, which is that of `gatherlight verify`, and set the fields that differ.
/// Reaching a limit makes the verdict [`Bounded`](crate::VerifierVerdict::Bounded).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct VerifierOptions {
    /// Begin only where a run of the scenario begins, even if it names no start and lists no robots.
    /// Otherwise such a scenario is searched from every standard start on a line.
    pub own_start: bool,
    /// Cover every number of robots at once, from the standard starts. The rule must not be able to count, and the
    /// scheduler must be SSYNC, CENT or FSYNC. Anything else is an error that says why.
    pub every_n: bool,
    /// Start in every combination of colours.
    pub any_colours: bool,
    /// Allow this many early stops in the whole run, anywhere, in place of any number after δ.
    pub stops: Option<u8>,
    /// Try more places to stop a move, under the round schedulers.
    pub wide: bool,
    /// Make only the standard search. Otherwise, unless that fails, a second pass tries to break the rule outside it.
    pub quick: bool,
    /// The most states of the standard search. The second pass has a fixed budget of its own.
    pub max_states: usize,
    /// The longest time. Time between slices does not count. With [`Duration::MAX`] every machine gives the same result.
    pub max_time: Duration,
    /// The most bytes that a graph may take, by an estimate.
    pub max_memory: usize,
}

impl Default for VerifierOptions {
    fn default() -> Self {
        Self {
            own_start: false,
            every_n: false,
            any_colours: false,
            stops: None,
            wide: false,
            quick: false,
            max_states: 1_000_000,
            max_time: Duration::from_secs(60),
            max_memory: 1_500_000_000,
        }
    }
}
