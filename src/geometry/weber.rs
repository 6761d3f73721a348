//! The Weber point, which minimises the sum of the distances to all robots.
//!
//! It has no closed form. Unless it is an occupied point, it is approximated to about the last bit.

use super::tolerance::{EPSILON, WELD};
use super::{Point, Tolerance};

/// Newton's method needs about ten; the rest are for a Weber point right beside a robot.
const MOST_STEPS: usize = 100;

/// Distinct points, each with the number of robots on it.
#[derive(Clone, Copy)]
pub(crate) struct Crowd<'a> {
    pub(crate) points: &'a [Point],
    pub(crate) counts: &'a [usize],
}

impl Crowd<'_> {
    /// The points of the two middle robots in the direction `axis`. On a line the Weber points run between them.
    pub(crate) fn medians(self, axis: Point) -> [usize; 2] {
        let mut order: Vec<(f64, usize)> = self.points.iter().map(|point| point.dot(axis)).zip(0..).collect();
        order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let robots: usize = self.counts.iter().sum();
        [robots.div_ceil(2), robots / 2 + 1].map(|rank| {
            let mut passed = 0;
            let reached = order.iter().find(|&&(_, point)| {
                passed += self.counts[point];
                passed >= rank
            });
            reached.map_or(0, |&(_, point)| point)
        })
    }

    /// Whether the robots on this point outweigh the pull of all others, which makes it a Weber point.
    pub(crate) fn holds(self, point: usize) -> bool {
        self.way_off(point).is_none()
    }

    /// The Weber point of robots that are not on one line.
    pub(crate) fn weber_point(self, tolerance: Tolerance) -> Point {
        let mut at = self.weighted().map(|(point, count)| point * count).sum::<Point>()
            / self.weighted().map(|(_, count)| count).sum();
        for _ in 0..MOST_STEPS {
            // The sum has a kink at each robot, in which Newton's method would stall.
            let nearest = self.nearest(at);
            let Some(off) = self.way_off(nearest) else { return self.points[nearest] };
            if at == self.points[nearest] || self.change(at, off) < 0.0 {
                at = off;
            }
            let Some(better) = self.descend(at, tolerance.size) else { break };
            at = better;
        }
        let nearest = self.points[self.nearest(at)];
        if tolerance.within(nearest.distance(at), WELD) { nearest } else { at }
    }

    fn weighted(self) -> impl Iterator<Item = (Point, f64)> {
        self.points.iter().zip(self.counts).map(|(&point, &count)| (point, count as f64))
    }

    /// The unit vector from `at` to each other point, with its robots and its distance.
    fn spokes(self, at: Point) -> impl Iterator<Item = (Point, f64, f64)> {
        let measured = self.weighted().map(move |(point, count)| (point - at, count, point.distance(at)));
        measured
            .filter(|&(.., distance)| distance > 0.0)
            .map(|(way, count, distance)| (way / distance, count, distance))
    }

    fn nearest(self, at: Point) -> usize {
        let distances = self.points.iter().map(|&point| (point - at).squared()).enumerate();
        distances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
    }

    /// A better point beside an occupied one, if there is any (Vardi and Zhang's step).
    fn way_off(self, point: usize) -> Option<Point> {
        let (mut pull, mut stiffness) = (Point::ORIGIN, 0.0);
        for (way, count, distance) in self.spokes(self.points[point]) {
            pull += way * count;
            stiffness += count / distance;
        }
        // The first robot to reach the Weber point balances the others exactly, so this test needs slack.
        let excess = pull.length() - self.counts[point] as f64;
        (excess > EPSILON).then(|| self.points[point] + pull.with_length(excess / stiffness))
    }

    /// How the sum changes from one point to another, without subtracting two nearly equal sums.
    fn change(self, from: Point, to: Point) -> f64 {
        let term = |p: Point| (to - from).dot((to - p) + (from - p)) / (to.distance(p) + from.distance(p));
        self.weighted().map(|(point, count)| count * term(point)).sum()
    }

    /// Newton's step, or Weiszfeld's where that is undefined, halved until it helps.
    fn descend(self, at: Point, size: f64) -> Option<Point> {
        let (mut pull, mut xx, mut xy, mut yy) = (Point::ORIGIN, 0.0, 0.0, 0.0);
        for (way, count, distance) in self.spokes(at) {
            let weight = count / distance;
            pull += way * count;
            xx += weight * way.y * way.y;
            xy -= weight * way.x * way.y;
            yy += weight * way.x * way.x;
        }
        let determinant = xx * yy - xy * xy;
        let newton = Point::new(yy * pull.x - xy * pull.y, xx * pull.y - xy * pull.x) / determinant;
        let usable = determinant > 0.0 && newton.is_finite();
        let first = if usable { newton.with_length(newton.length().min(size)) } else { pull / (xx + yy) };
        let steps = std::iter::successors(Some(first), |&step| Some(step / 2.0));
        steps
            .take_while(|step| step.length() > 1e-15 * size)
            .map(|step| at + step)
            .find(|&to| self.change(at, to) < 0.0)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::samples::{config, swarms};
    use crate::geometry::{Lds, Marginal};

    fn weber(points: &[Point], counts: &[usize]) -> Point {
        let marginal = Marginal::default();
        Crowd { points, counts }.weber_point(Tolerance::new(Lds::of(points, &marginal).size, &marginal))
    }

    proptest! {
        #![proptest_config(config())]
        #[test]
        fn no_point_nearby_has_a_smaller_sum(points in swarms(30), heavy in 1..4_usize) {
            let counts: Vec<usize> = (0..points.len()).map(|i| if i == 0 { heavy } else { 1 }).collect();
            let sum = |at: Point| points.iter().zip(&counts).map(|(p, &n)| p.distance(at) * n as f64).sum::<f64>();
            let found = weber(&points, &counts);
            for (step, turn) in [1.0, 1e-3, 1e-6].into_iter().flat_map(|step| (0..63).map(move |turn| (step, turn))) {
                prop_assert!(sum(found + Point::polar(step, f64::from(turn) / 10.0)) >= sum(found) - 1e-12);
            }
        }
    }

    #[test]
    fn the_weber_point_of_a_convex_quadrilateral_is_where_its_diagonals_cross() {
        // Also when that is right beside a robot, and when the four are nearly on a line.
        for (near, angle, error) in [(0.7, 1.0, 1e-14), (1e-6, 1.0, 1e-14), (0.7, 1e-3, 1e-9)] {
            let (u, v) = (Point::polar(1.0, 0.3), Point::polar(1.0, 0.3 + angle));
            let found = weber(&[u * near, u * -2.0, v * 3.0, v * -1.0], &[1; 4]);
            assert!(found.length() < error, "{near} {angle}: {found:?}");
        }
    }

    #[test]
    fn an_occupied_weber_point_is_found_exactly() {
        let points = [Point::new(0.1, 0.2), Point::new(5.0, 1.0), Point::new(-4.0, 1.0)];
        assert_eq!(weber(&points, &[1, 1, 1]), points[0]);
        assert_eq!(weber(&points, &[1, 2, 1]), points[1]);
    }
}
