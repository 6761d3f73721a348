//! The smallest enclosing circle (SEC).

use super::Point;

/// A circle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Circle {
    /// Its centre.
    pub centre: Point,
    /// Its radius.
    pub radius: f64,
}

/// Points that miss a circle by this share of its radius are rounding, not outside.
const SLACK: f64 = 1e-13;

impl Circle {
    /// The smallest circle that encloses `points`; a circle of no radius at the origin if there are none.
    pub fn enclosing(points: &[Point]) -> Self {
        let Some(&first) = points.first() else {
            return Self::default();
        };
        // Adding the farthest point each time needs few passes, and unlike Welzl's method no shuffle.
        let mut support = vec![first];
        let mut circle = Self { centre: first, radius: 0.0 };
        loop {
            let far = points[farthest(points, circle.centre)];
            if circle.holds(far) || support.contains(&far) {
                return circle;
            }
            circle = Self::through_one(far, &support);
            support.push(far);
        }
    }

    fn holds(self, point: Point) -> bool {
        self.centre.distance(point) <= self.radius * (1.0 + SLACK)
    }

    /// The smallest circle around `points` with `a` on its rim.
    fn through_one(a: Point, points: &[Point]) -> Self {
        let mut circle = Self { centre: a, radius: 0.0 };
        for (index, &b) in points.iter().enumerate() {
            if circle.holds(b) {
                continue;
            }
            circle = Self { centre: a.midpoint(b), radius: a.distance(b) / 2.0 };
            for &c in &points[..index] {
                if !circle.holds(c) {
                    circle = Self::through_three(a, b, c).unwrap_or(circle);
                }
            }
        }
        circle
    }

    fn through_three(a: Point, b: Point, c: Point) -> Option<Self> {
        let (u, v) = (b - a, c - a);
        let offset = Point::new(v.y * u.squared() - u.y * v.squared(), u.x * v.squared() - v.x * u.squared())
            / (2.0 * u.cross(v));
        let centre = a + offset;
        let radius = centre.distance(a).max(centre.distance(b)).max(centre.distance(c));
        offset.is_finite().then_some(Self { centre, radius })
    }
}

/// The index of the point farthest from `from`.
pub(crate) fn farthest(points: &[Point], from: Point) -> usize {
    let mut best = (0, -1.0);
    for (index, &point) in points.iter().enumerate() {
        let squared = (point - from).squared();
        if squared > best.1 {
            best = (index, squared);
        }
    }
    best.0
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::samples::{config, swarms};

    fn brute_force(points: &[Point]) -> f64 {
        let reach = |centre: Point| points.iter().map(|p| p.distance(centre)).fold(0.0, f64::max);
        let mut least = f64::INFINITY;
        for (i, &a) in points.iter().enumerate() {
            for (j, &b) in points.iter().enumerate().take(i + 1) {
                least = least.min(reach(a.midpoint(b)));
                for &c in &points[..j] {
                    least = Circle::through_three(a, b, c).map_or(least, |circle| least.min(reach(circle.centre)));
                }
            }
        }
        least
    }

    proptest! {
        #![proptest_config(config())]
        #[test]
        fn the_circle_is_the_smallest_that_brute_force_finds(points in swarms(24)) {
            let circle = Circle::enclosing(&points);
            prop_assert!(points.iter().all(|p| p.distance(circle.centre) <= circle.radius + 1e-11));
            prop_assert!((circle.radius - brute_force(&points)).abs() < 1e-11);
        }
    }
}
