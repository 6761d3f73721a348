//! One robot's snapshot and decision, copied out for the inspector or the inset of a film.

use super::Playback;
use crate::Result;
use crate::geometry::Point;
use crate::model::{Colour, Colours, Decision, Snapshot, Spot};

/// More points than this could not be told apart in a panel.
const SPOTS_KEPT: usize = 2500;

/// An occupied point, in the robot's frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seen {
    pub(crate) at: Point,
    pub(crate) colours: Colours,
    pub(crate) crowded: Option<bool>,
    pub(crate) count: Option<usize>,
}

/// It holds nothing that the snapshot hides.
#[derive(Clone, Debug)]
pub(crate) struct SnapshotCopy {
    pub(crate) robot: usize,
    pub(crate) me: Seen,
    pub(crate) others: Vec<Seen>,
    pub(crate) points: usize,
    pub(crate) own: Option<Colour>,
    pub(crate) delta: Option<f64>,
    pub(crate) decision: Decision,
}

impl SnapshotCopy {
    /// Of the cycle that `robot` is in at the playhead, or else of its next.
    pub(crate) fn take(playback: &mut Playback, robot: usize) -> Result<Self> {
        playback.look(robot, |seen, decision, _| Self::copy(robot, seen, decision))
    }

    pub(crate) fn copy(robot: usize, seen: &Snapshot, decision: Decision) -> Self {
        let copy = |spot: Spot| Seen {
            at: spot.at,
            colours: spot.colours,
            crowded: seen.is_crowded(spot),
            count: seen.count(spot),
        };
        let (me, points) = (seen.me(), seen.spots().len());
        let others = seen.spots().filter(|&spot| spot != me).step_by(points.div_ceil(SPOTS_KEPT)).map(copy).collect();
        Self { robot, me: copy(me), others, points, own: seen.own(), delta: seen.delta(), decision }
    }
}
