//! The plane phase: rules that bring robots from any start onto one line. They ignore colours and keep their own.
//!
//! Each expects a swarm that is not flat. The hull and the ring are worked out once for all robots.

pub(super) mod algorithm_6;
pub(super) mod elect_lds;
pub(super) mod elect_lds_cent;

use bevy::app::App;

use super::rule::{Row, row};
use crate::geometry::Point;
use crate::geometry::tolerance::GREY_LOW;
use crate::model::{Decision, SharedPoints, Snapshot};

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((elect_lds::plugin, elect_lds_cent::plugin));
}

pub(super) const DONE: &[Row] = &[row("E.done", "All robots are on one line: the plane phase is over, so stay.")];

/// A plane rule with no line rule after it.
#[inline]
pub(super) fn alone(seen: &Snapshot, in_plane: impl FnOnce(&Snapshot) -> Decision) -> Decision {
    if seen.is_flat() { Decision::stay("E.done") } else { in_plane(seen) }
}

impl SharedPoints<'_> {
    /// The observer's point.
    pub(super) fn here(&self) -> Point {
        self.points()[self.me()]
    }

    /// A move to a point in the shared coordinates. One that differs from the observer's only by rounding is no move.
    pub(super) fn go(&self, branch: &'static str, to: Point) -> Decision {
        let there = self.here().distance(to) <= GREY_LOW * self.tolerance().size;
        if there { Decision::stay(branch) } else { Decision::go(branch, self.local(to)) }
    }
}
