//! Which points are behind others, as seen from the origin.

use std::f64::consts::TAU;

use super::tolerance::{EPSILON, GREY_HIGH};
use super::{Point, Question, Tolerance};

/// For each point, whether another lies on the segment from the origin to it. Equal points do not hide each other.
pub(crate) fn obstructed(points: &[Point], tolerance: Tolerance) -> Vec<bool> {
    let away = (0..points.len()).filter(|&index| points[index] != Point::ORIGIN);
    let mut by_angle: Vec<(f64, usize)> = away.map(|index| (points[index].angle(), index)).collect();
    by_angle.sort_by(|a, b| a.0.total_cmp(&b.0).then(points[a.1].squared().total_cmp(&points[b.1].squared())));
    let mut hidden = vec![false; points.len()];
    let count = by_angle.len();
    for (place, &(angle, front)) in by_angle.iter().enumerate() {
        // Whatever hides this point hides those behind it too.
        if hidden[front] {
            continue;
        }
        let widest = 2.0 * GREY_HIGH * tolerance.size / points[front].length();
        for stride in [1, count - 1] {
            let around = (1..count).map(|steps| by_angle[(place + steps * stride) % count]);
            let is_near = |other: f64| (other - angle).abs().min(TAU - (other - angle).abs()) <= widest;
            for (_, back) in around.take_while(|&(other, _)| is_near(other)) {
                let off = points[front].distance_to_segment(Point::ORIGIN, points[back]);
                hidden[back] |= points[back].squared() > points[front].squared()
                    && tolerance.answer(Question::OnALine, off, EPSILON);
            }
        }
    }
    hidden
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::Marginal;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 64, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn a_turned_lattice_hides_what_whole_numbers_say(
            cells in prop::collection::vec((-4..5_i32, -4..5_i32), 0..30),
            turn in 0.0..TAU,
        ) {
            let hides = |a: (i32, i32), b: (i32, i32)| {
                let along = a.0 * b.0 + a.1 * b.1;
                a.0 * b.1 == a.1 * b.0 && 0 < along && along < b.0 * b.0 + b.1 * b.1
            };
            let expected: Vec<bool> = cells.iter().map(|&back| cells.iter().any(|&front| hides(front, back))).collect();
            for turn in [0.0, turn] {
                let points: Vec<Point> = cells.iter().map(|&(x, y)| Point::new(x.into(), y.into()).turned(turn)).collect();
                prop_assert_eq!(&obstructed(&points, Tolerance::new(12.0, &Marginal::default())), &expected);
            }
        }
    }
}
