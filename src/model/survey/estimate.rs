//! Bounds on the swarm's size, kept in constant time a move: a box around it, and three points far apart in it.

use std::ops::RangeInclusive;

use crate::geometry::tolerance::GREY_HIGH;
use crate::geometry::{Point, bounds, farthest};

/// The lower bound as a share of the upper. A box is at most √2 times too large, so fresh ones meet this.
const TIGHTNESS: f64 = 0.55;
/// Widens both bounds past their own rounding.
const SLACK: f64 = 1.0 + 1e-12;

#[derive(Clone, Debug, Default)]
pub(super) struct Estimate {
    /// Opposite corners of a box around every point that there has been since it was made.
    corners: [Point; 2],
    /// Where the searches for the three points last ended. Any points will do, so moves may reorder them.
    witnesses: [usize; 3],
}

impl Estimate {
    #[cold]
    pub(super) fn of(points: &[Point]) -> Self {
        let corners = bounds(points.iter().copied());
        let a = farthest(points, corners[0].midpoint(corners[1]));
        Self { corners, witnesses: [a, farthest(points, points[a]), 0] }
    }

    #[inline]
    pub(super) fn add(&mut self, at: Point) {
        self.corners = [self.corners[0].lower(at), self.corners[1].upper(at)];
    }

    /// Bounds on the size, if it is surely `allowed` and the points are surely far from flat.
    #[inline]
    pub(super) fn bounds(&mut self, points: &[Point], allowed: &RangeInclusive<f64>) -> Option<[f64; 2]> {
        let most = self.corners[0].distance(self.corners[1]) * SLACK;
        let least = allowed.start().max(TIGHTNESS * most);
        if most > *allowed.end() || least >= most {
            return None;
        }
        let [first, second, third] = &mut self.witnesses;
        let far = |a: Point, b: Point| (a - b).squared() >= least * least * SLACK;
        let [mut a, mut b] = [*first, *second].map(|index| points[index.min(points.len() - 1)]);
        if !far(a, b) {
            // Either may be the one that has moved in.
            let mut found = *second;
            let new = search(points, &mut found, |other| far(a, other) || far(b, other))?;
            (*first, a) = if far(a, new) { (*first, a) } else { (*second, b) };
            (*second, b) = (found, new);
        }
        // Points within h of a line make no triangle of an area above h times the size.
        search(points, third, |c| (b - a).cross(c - a).abs() > 4.0 * GREY_HIGH * most * most)?;
        Some([least, most])
    }
}

/// A point that is `wanted`, looked for from where the last such search ended.
#[inline]
fn search(points: &[Point], place: &mut usize, wanted: impl Fn(Point) -> bool) -> Option<Point> {
    let start = (*place).min(points.len());
    *place = (start..points.len()).chain(0..start).find(|&index| wanted(points[index]))?;
    Some(points[*place])
}
