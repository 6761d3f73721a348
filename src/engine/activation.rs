//! What one robot did in a round, as programs outside the crate read it.

use super::{Act, Coordinates};
use crate::geometry::Point;
use crate::model::Colour;
use crate::schedulers::Step;

/// What one robot did in a round. Points are in the scenario's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Activation {
    /// The robot's index.
    pub robot: usize,
    /// A whole cycle, or one step of ASYNC.
    pub step: Step,
    /// The label of the branch that its rule took.
    pub branch: &'static str,
    /// Where it was before the round.
    pub from: Point,
    /// Where it is after the round.
    pub to: Point,
    /// Where its cycle aims; its own point if it stays.
    pub destination: Point,
    /// The colour that it showed before the round.
    pub before: Colour,
    /// The colour that it shows after the round.
    pub after: Colour,
    /// Whether the adversary ended its move short of the destination.
    pub stopped: bool,
    /// Whether it ran through another robot.
    pub collided: bool,
}

impl Activation {
    pub(crate) fn of(act: Act, coordinates: Coordinates) -> Self {
        let Act { robot, step, branch, before, after, stopped, collided, .. } = act;
        let [from, to, destination] = [act.from, act.to, act.destination].map(|near| coordinates.to_scenario(near));
        Self { robot, step, branch, from, to, destination, before, after, stopped, collided }
    }
}
