//! Theorem 4(1): an odd number of robots that can count gather under SSYNC, without lights.

use bevy::app::App;

use crate::algorithms::rule::{Row, Rule, describe, hidden, row};
use crate::geometry::Point;
use crate::model::{
    About, AddAlgorithm, Decision, Model, Multiplicity, Precondition, Provenance, SharedPoints, Snapshot,
};

pub(super) fn plugin(app: &mut App) {
    let about = About {
        summary: "No lights: an odd number of robots that can count build one tallest stack, then join it.".into(),
        source: "After Courtieu, Rieg, Tixeuil and Urbain, \"Certified Universal Gathering in R² for Oblivious Mobile \
                 Robots\" (arXiv:1602.08361)"
            .into(),
        provenance: Provenance::Reconstruction,
        preconditions: vec![Precondition::Odd],
        ..describe("multiplicity-odd", &[], Model { multiplicity: Multiplicity::Strong, ..Model::default() })
    };
    app.add_algorithm(Rule::new(about.with_rows(&[ROWS]), compute));
}

const ROWS: &[Row] = &[
    row("top", "One or two stacks are tallest, and I am in one: stay."),
    row("blocked", "One or two stacks are tallest, and a robot is between me and the nearer: wait."),
    row("join", "One or two stacks are tallest, and my way to the nearer is free: go there."),
    row("rim", "Three or more are tallest, I am on the enclosing circle, and robots inside it are astray: wait."),
    row(
        "target",
        "Three or more are tallest: go to the circle's centre or, with three points on it, the triangle's target.",
    ),
];

/// The points with the most robots.
struct Tops(Vec<usize>);

/// Where robots go while there are three or more tops.
struct Target {
    at: Point,
    /// Whether some point is neither on the SEC nor the target.
    strays: bool,
}

fn compute(seen: &Snapshot) -> Decision {
    if seen.count(seen.me()).is_none() {
        return hidden(seen, "how many robots a point holds");
    }
    let shared_points = seen.shared_points();
    let (points, me) = (shared_points.points(), shared_points.me());
    let tops = shared_points.shared(|| {
        let counts = || seen.unordered_spots().map(|spot| seen.count(spot));
        let most = counts().max().flatten();
        Tops(counts().enumerate().filter(|&(_, count)| count == most).map(|(point, _)| point).collect())
    });
    if tops.0.len() > 2 {
        let target = shared_points.shared(|| target(&shared_points));
        return if target.strays && shared_points.ring().has(me) {
            Decision::stay("rim")
        } else {
            shared_points.go("target", target.at)
        };
    }
    if tops.0.contains(&me) {
        return Decision::stay("top");
    }
    let nearest = seen.nearest(tops.0.iter().map(|&top| shared_points.spot(top)));
    let top = tops.0.iter().copied().find(|&top| Some(shared_points.spot(top)) == nearest).unwrap_or(me);
    let (tolerance, here) = (shared_points.tolerance(), shared_points.here());
    let between = |point: usize| tolerance.same(points[point].distance_to_segment(here, points[top]), 0.0);
    if (0..points.len()).any(|point| point != me && point != top && between(point)) {
        Decision::stay("blocked")
    } else {
        shared_points.go("join", points[top])
    }
}

fn target(shared_points: &SharedPoints) -> Target {
    let (points, tolerance, ring) = (shared_points.points(), shared_points.tolerance(), shared_points.ring());
    let at = if let [a, b, c] = ring.members[..] {
        let [a, b, c] = [a, b, c].map(|member| points[member]);
        // Each vertex with the side opposite it, the shortest first.
        let mut sides = [(b.distance(c), a), (c.distance(a), b), (a.distance(b), c)];
        sides.sort_by(|one, other| one.0.total_cmp(&other.0));
        let [shortest, middle, longest] = sides;
        if tolerance.same(shortest.0, longest.0) {
            (a + b + c) / 3.0
        } else if tolerance.same(middle.0, longest.0) {
            shortest.1
        } else {
            // The apex too, if the two shorter sides are equal.
            longest.1
        }
    } else {
        ring.circle.centre
    };
    let strays = (0..points.len()).any(|point| !ring.has(point) && !tolerance.same(points[point].distance(at), 0.0));
    Target { at, strays }
}
