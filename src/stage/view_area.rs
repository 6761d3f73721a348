//! What a camera has in view, and how it gets from one view to another across any number of magnitudes.

use crate::engine::Rebase;
use crate::geometry::{Point, bounds};

/// However fast the run is played, the view area is never more than this many times too wide or too tight.
const MOST_LAG: f64 = 3.0;

/// A disc of the floor that fills the pane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ViewArea {
    pub(super) centre: Point,
    pub(super) reach: f64,
}

impl ViewArea {
    pub(super) fn around(points: &[Point]) -> Self {
        let [low, high] = bounds(points.iter().copied());
        let centre = low.midpoint(high);
        Self { centre, reach: points.iter().map(|&point| (point - centre).squared()).fold(0.0, f64::max).sqrt() }
    }

    /// The tightest view area with this centre in which `points` fit, if the pane has `room` times more of it towards `right`.
    pub(super) fn widened(self, points: &[Point], right: Point, room: f64) -> Self {
        let squared = |&point: &Point| {
            Point::new((point - self.centre).dot(right) / room, (point - self.centre).cross(right)).squared()
        };
        Self { reach: points.iter().map(squared).fold(0.0, f64::max).sqrt(), ..self }
    }

    pub(super) fn rebased(self, rebase: Rebase) -> Self {
        Self { centre: rebase.point(self.centre), reach: rebase.length(self.reach) }
    }

    pub(super) fn is_usable(self) -> bool {
        self.centre.is_finite() && (1e-150..1e150).contains(&self.reach)
    }

    /// Zooms about a fixed point, so that what it closes in on stays in view all the way.
    pub(super) fn towards(self, goal: Self, share: f64) -> Self {
        let lagging = (self.reach / goal.reach).powf(1.0 - share).clamp(1.0 / MOST_LAG, MOST_LAG);
        let reach = goal.reach * lagging;
        let left =
            if self.reach > 1.5 * goal.reach { (reach - goal.reach) / (self.reach - goal.reach) } else { 1.0 - share };
        let off = (self.centre - goal.centre) * left;
        let off = if off.length() > MOST_LAG * reach { off.with_length(MOST_LAG * reach) } else { off };
        let arrived = (lagging - 1.0).abs() < 2e-3 && off.length() < 1e-3 * reach;
        if arrived { goal } else { Self { centre: goal.centre + off, reach } }
    }
}
