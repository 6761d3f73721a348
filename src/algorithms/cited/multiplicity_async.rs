//! Theorem 4(2): three or more robots that can count gather under ASYNC, without lights.
//!
//! This is the Weber-point rule, not the algorithm of Cieliebak, Flocchini, Prencipe and Santoro. Moving
//! straight towards a Weber point keeps it one, so a stale snapshot does no harm. The proof assumes that
//! robots compute that point exactly, which a simulator can only approximate.

use bevy::app::App;

use crate::algorithms::rule::{Row, Rule, describe, hidden, row};
use crate::geometry::{Crowd, Point};
use crate::model::{About, AddAlgorithm, Decision, Model, Multiplicity, Precondition, Provenance, Snapshot, Synchrony};

pub(super) fn plugin(app: &mut App) {
    let about = About {
        summary: "No lights: robots that can count go to the Weber point, which a simulator can only approximate."
            .into(),
        source: "After the Weber-point rule proved by Bouverot-Dupuis (Pactole, 2022), with a rule of ours for lines; \
                 not the algorithm of Cieliebak, Flocchini, Prencipe and Santoro"
            .into(),
        provenance: Provenance::Reconstruction,
        scheduler: Synchrony::Async,
        preconditions: vec![Precondition::AtLeast(3), Precondition::DistinctPoints],
        ..describe("multiplicity-async", &[], Model { multiplicity: Multiplicity::Strong, ..Model::default() })
    };
    app.add_algorithm(Rule::new(about.with_rows(&[ROWS]), compute));
}

const ROWS: &[Row] = &[
    row("median", "We are on a line, and one point holds the middle robot: go there."),
    row("end", "We are on a line with two middle points, or very nearly, and I am at an end: wait."),
    row(
        "segment",
        "We are on a line with two middle points: go between them, as near as can be to the ends' midpoint.",
    ),
    row("weber", "We are not on a line: go to the point with the least total distance to all robots."),
];

/// A swarm within this share of its size from a line has a Weber point that rounding can shift far along it.
const THIN: f64 = 1e-3;

/// The one point that everyone makes for.
struct Target {
    branch: &'static str,
    at: Point,
    ends_wait: bool,
}

fn compute(seen: &Snapshot) -> Decision {
    if seen.count(seen.me()).is_none() {
        return hidden(seen, "how many robots a point holds");
    }
    let shared_points = seen.shared_points();
    let target = shared_points.shared(|| target(seen));
    if target.ends_wait && seen.at_an_end() {
        Decision::stay("end")
    } else {
        shared_points.go(target.branch, target.at)
    }
}

fn target(seen: &Snapshot) -> Target {
    let shared_points = seen.shared_points();
    let (points, tolerance) = (shared_points.points(), shared_points.tolerance());
    let counts: Vec<usize> = seen.unordered_spots().filter_map(|spot| seen.count(spot)).collect();
    let crowd = Crowd { points, counts: &counts };
    let [first, last] = shared_points.lds().axis.map(|end| points[end]);
    let [a, b] = crowd.medians(last - first);
    if seen.is_flat() && a == b {
        return Target { branch: "median", at: points[a], ends_wait: false };
    }
    if !seen.is_flat() {
        if a == b || !crowd.holds(a) || !crowd.holds(b) {
            // If the ends set out for a point that then shifts, the swarm can end as two equal stacks.
            let thin = || points.iter().all(|point| point.distance_to_segment(first, last) <= THIN * tolerance.size);
            let ends_wait = points.len() > 3 && counts.iter().sum::<usize>().is_multiple_of(2) && thin();
            return Target { branch: "weber", at: crowd.weber_point(tolerance), ends_wait };
        }
        // So nearly a line that floating point cannot tell where between the medians the Weber point is.
        tolerance.marginal.raise(crate::geometry::Question::OnALine);
    }
    let (a, b) = (points[a], points[b]);
    let share = (first.midpoint(last) - a).dot(b - a) / (b - a).squared();
    Target { branch: "segment", at: a.lerp(b, share.clamp(0.0, 1.0)), ends_wait: true }
}
