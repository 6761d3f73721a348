//! The two ways of holding positions: exactly on a line, and within the engine's tolerance in the plane.

use super::lattice;
use super::state::SearchState;
use crate::geometry::tolerance::{FLATTEN, SNAP};
use crate::geometry::{Point, Tolerance, bounds, power_of_two_above};
use crate::model::named;

/// Where a search holds the robots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Space {
    /// On a line, exactly.
    Line,
    /// In the plane, within the engine's tolerance. That can show a failure, but cannot rule one out.
    Plane,
}
named!(Space, "space", { Line => "line", Plane => "plane" });

impl Space {
    /// The largest distance among the positions and the pending destinations.
    pub(super) fn size(self, state: &SearchState) -> f64 {
        let [a, b] = self.ends(state);
        a.distance(b)
    }

    fn ends(self, state: &SearchState) -> [Point; 2] {
        if self == Self::Line {
            return bounds(state.points());
        }
        let mut longest = (0.0, [state.robots[0].at; 2]);
        for (index, a) in state.points().enumerate() {
            for b in state.points().take(index) {
                let squared = (a - b).squared();
                if squared > longest.0 {
                    longest = (squared, [a, b]);
                }
            }
        }
        longest.1
    }

    /// Moves robot 0 to the origin and rescales, so that no precision is lost however the swarm shrinks.
    pub(super) fn normalise(self, state: &mut SearchState) {
        let origin = state.robots[0].at;
        if origin != Point::ORIGIN {
            state.map_points(|point| point - origin);
        }
        if self == Self::Line {
            return lattice::reduce(state);
        }
        if let Some((a, along)) = line_through(state, FLATTEN) {
            state.map_points(|point| a + along * (point - a).dot(along));
        }
        let [low, high] = bounds(state.points());
        let exponent = -power_of_two_above(low.distance(high));
        if exponent != 0 {
            state.map_points(|point| point.ldexp(exponent));
            state.base_length = libm::scalbn(state.base_length, exponent);
        }
    }
}

/// A point and the direction of a line that the whole state is on, within `share` of its size.
pub(super) fn line_through(state: &SearchState, share: f64) -> Option<(Point, Point)> {
    let [a, b] = Space::Plane.ends(state);
    let along = if a == b { Point::X } else { (b - a).with_length(1.0) };
    state.points().all(|point| along.cross(point - a).abs() <= share * a.distance(b)).then_some((a, along))
}

/// The one of `anchors` that `point` joins, as in the engine. Otherwise it becomes an anchor itself.
pub(super) fn snap(point: Point, anchors: &mut Vec<Point>, tolerance: Tolerance) -> Point {
    anchors.iter().copied().find(|anchor| tolerance.within(anchor.distance(point), SNAP)).unwrap_or_else(|| {
        anchors.push(point);
        point
    })
}
