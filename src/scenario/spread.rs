//! Measures a start at any scale: its size, and the least gap between its points.

use std::collections::BTreeSet;

use crate::geometry::tolerance::WELD;
use crate::geometry::{Circle, Point, bounds, power_of_two_above};

pub(super) struct Spread {
    /// The points, moved and scaled by a power of two so that their squares are safe.
    near: Vec<Point>,
    exponent: i32,
    diameter: f64,
}

impl Spread {
    pub(super) fn of(points: &[Point]) -> Self {
        let [low, high] = bounds(points.iter().copied());
        let exponent = power_of_two_above((high.x - low.x).max(high.y - low.y));
        let near: Vec<Point> = points.iter().map(|&point| (point - low).ldexp(-exponent)).collect();
        Self { diameter: 2.0 * Circle::enclosing(&near).radius, near, exponent }
    }

    /// The diameter of the smallest enclosing circle.
    pub(super) fn size(&self) -> f64 {
        libm::scalbn(self.diameter, self.exponent)
    }

    /// The least distance between two points that the engine will not weld; infinite if there is one point.
    pub(super) fn least_gap(&self) -> f64 {
        let weld = WELD * self.diameter;
        let cell = |length: f64| (2.0 * length / weld) as i64;
        let mut points: Vec<_> = self.near.iter().map(|&point| ((cell(point.x), cell(point.y)), point)).collect();
        points.sort_unstable_by_key(|&(cell, _)| cell);
        points.dedup_by_key(|&mut (cell, _)| cell);
        // A sweep from left to right, holding the points within `least` of the front in the order of y.
        let (mut least, mut oldest, mut window) = (f64::INFINITY, 0, BTreeSet::new());
        for (index, &((x, y), point)) in points.iter().enumerate() {
            let reach = cell(least.min(2.0)).saturating_add(1).min(1 << 40);
            while points[oldest].0.0 < x - reach {
                window.remove(&(points[oldest].0.1, oldest));
                oldest += 1;
            }
            let gaps =
                window.range((y - reach, 0)..=(y + reach, index)).map(|&(_, other)| point.distance(points[other].1));
            least = gaps.filter(|&gap| gap > weld).fold(least, f64::min);
            window.insert((y, index));
        }
        libm::scalbn(least, self.exponent)
    }
}

/// The nearest of 1, 2 and 5 times a power of ten.
pub(super) fn round_length(length: f64) -> f64 {
    let logarithm = libm::log10(length);
    let digit = match logarithm - logarithm.floor() {
        ..0.15 => 1,
        ..0.5 => 2,
        ..0.85 => 5,
        _ => 10,
    };
    format!("{digit}e{}", logarithm.floor()).parse().unwrap_or(length)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::samples::{config, swarms};

    proptest! {
        #![proptest_config(config())]

        #[test]
        fn the_least_gap_is_the_one_that_brute_force_finds_at_any_scale(points in swarms(60), exponent in -900..900) {
            let gaps = points.iter().flat_map(|a| points.iter().map(|&b| a.distance(b)));
            let size = Spread::of(&points).size();
            let least = gaps.filter(|&gap| gap > WELD * size).fold(f64::INFINITY, f64::min);
            let scaled: Vec<Point> = points.iter().map(|point| point.ldexp(exponent)).collect();
            let found = libm::scalbn(Spread::of(&scaled).least_gap(), -exponent);
            prop_assert!(found == least || (found - least).abs() <= WELD * size, "{found} {least}");
        }
    }
}
