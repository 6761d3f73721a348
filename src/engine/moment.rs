//! A run between two rounds, as plain data to draw or to write down. Points are in near coordinates.

use super::{Coordinates, Rebase, Verdict};
use crate::geometry::Point;
use crate::model::{Colour, Configuration, Fault, LocalFrame};
use crate::schedulers::{CycleState, Step};

/// The totals of a run so far.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Counters {
    pub(crate) rounds: u64,
    pub(crate) epochs: u64,
    pub(crate) activations: u64,
    /// In the scenario's unit.
    pub(crate) distance: f64,
    pub(crate) collisions: u64,
}

/// What one robot did in a round.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Act {
    pub(crate) robot: usize,
    pub(crate) step: Step,
    pub(crate) branch: &'static str,
    /// Where it was before and after the round.
    pub(crate) from: Point,
    pub(crate) to: Point,
    /// Where its cycle aims; its own point if it stays.
    pub(crate) destination: Point,
    /// What it showed before and after the round.
    pub(crate) before: Colour,
    pub(crate) after: Colour,
    /// Whether the adversary ended its move short of the destination.
    pub(crate) stopped: bool,
    /// Whether it ran through another robot.
    pub(crate) collided: bool,
}

/// A robot between two rounds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct RobotState {
    pub(crate) at: Point,
    /// Equal for exactly the robots that share a point.
    pub(crate) point: usize,
    pub(crate) light: Colour,
    /// In the scenario's coordinates.
    pub(crate) frame: LocalFrame,
    pub(crate) cycle_state: CycleState,
    /// Where its half-done cycle started, and where it aims, if it has a move to finish.
    pub(crate) way: Option<[Point; 2]>,
    /// The branch of its half-done cycle.
    pub(crate) branch: Option<&'static str>,
    /// The round of its last Look, or 0.
    pub(crate) looked: u64,
    pub(crate) fault: Option<Fault>,
    pub(crate) crashed: bool,
    pub(crate) terminated: bool,
}

/// Everything there is to draw after some round.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Moment {
    pub(crate) counters: Counters,
    pub(crate) coordinates: Coordinates,
    /// From the near coordinates before the round to these.
    pub(crate) rebase: Rebase,
    pub(crate) robots: Vec<RobotState>,
    /// What the round did, in robot order. Empty at the start.
    pub(crate) acts: Vec<Act>,
    /// The largest distance between two robots.
    pub(crate) size: f64,
    /// The number of occupied points.
    pub(crate) points: usize,
    pub(crate) configuration: Configuration,
    pub(crate) verdict: Verdict,
    pub(crate) marginal: bool,
    /// Whether the run ends here, by a verdict, the round limit, the script's end or an error.
    pub(crate) over: bool,
    /// Why it has this verdict, in a sentence. Empty while it goes on.
    pub(crate) reason: String,
}
