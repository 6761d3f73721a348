//! The words of the line phase: ends, far, mid, and "even three". Each takes constant time.

use crate::geometry::Point;
use crate::model::{Snapshot, Spot};

/// The words of the paper's rules for robots on a line.
impl Snapshot<'_> {
    /// Whether the observer stands on an end, as it does when there is one point.
    pub fn at_an_end(&self) -> bool {
        self.unordered_ends().contains(&self.me())
    }

    /// The end nearer to the observer; from mid, either.
    pub fn near_end(&self) -> Point {
        self.nearest(self.unordered_ends()).map_or(Point::ORIGIN, |end| end.at)
    }

    /// The end farther from the observer; from mid, either.
    pub fn far_end(&self) -> Spot {
        self.farthest(self.unordered_ends()).unwrap_or_else(|| self.me())
    }

    /// The middle point, if the only points are the ends and mid.
    pub(super) fn even_three(&self) -> Option<Spot> {
        if self.points() == 3 { self.on_mid() } else { None }
    }

    /// Whether there are two points, or an even three.
    pub(super) fn is_reduced(&self) -> bool {
        self.points() == 2 || self.even_three().is_some()
    }

    /// The nearest of the two ends and mid.
    pub(super) fn nearest_station(&self) -> Point {
        let [a, b] = self.unordered_ends();
        self.nearest_point([a.at, b.at, self.mid()]).unwrap_or_default()
    }
}
