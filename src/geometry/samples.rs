//! Seeded swarms for property tests: clouds, lattices, polygons, circles and lines.

use std::f64::consts::TAU;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Point;

pub(crate) fn config() -> ProptestConfig {
    ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(1811),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Up to `most` distinct points, in any orientation.
pub(crate) fn swarms(most: usize) -> impl Strategy<Value = Vec<Point>> {
    let cloud = vec((-9.0..9.0, -9.0..9.0).prop_map(|(x, y)| Point::new(x, y)), 1..most);
    let lattice = vec((0..7, 0..5).prop_map(|(x, y)| Point::new(f64::from(x), f64::from(y))), 1..most);
    let polygon = (2..most).prop_map(|n| (0..n).map(|i| Point::polar(5.0, TAU * i as f64 / n as f64)).collect());
    let circle = vec((0..360).prop_map(|degrees| Point::polar(5.0, f64::from(degrees).to_radians())), 1..most);
    let line = vec((0..200).prop_map(|x| Point::new(f64::from(x) / 20.0, 0.0)), 1..most);
    (prop_oneof![cloud, lattice, polygon, circle, line], 0.0..TAU).prop_map(|(points, turn): (Vec<Point>, f64)| {
        let mut distinct = Vec::new();
        for point in points {
            let point = point.times(Point::polar(1.0, turn)) + Point::new(3.0, -1.0);
            if !distinct.contains(&point) {
                distinct.push(point);
            }
        }
        distinct
    })
}
