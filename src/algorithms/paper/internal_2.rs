//! Algorithms 4, 5 and 6: two colours under internal light, SSYNC and non-rigid moves, with δ and D known.
//!
//! The span tells a robot its phase. Algorithm 6 leaves two points, Algorithm 5 brings them to between
//! D/4 and D/2 apart, and from there no move can be stopped, so Algorithm 4 gathers them.

use bevy::app::App;

use crate::algorithms::plane::algorithm_6;
use crate::algorithms::rule::{PAPER, Row, Rule, VARIANTS, describe, hidden, lit, printed, repair, row};
use crate::geometry::Tolerance;
use crate::model::{About, AddAlgorithm, Colour, Decision, LightModel, Model, Precondition, Snapshot, Spot, Variant};

const B: Colour = Colour::B;

pub(super) fn plugin(app: &mut App) {
    let model = Model { chirality: true, knows_delta: true, distant: Some(1.0), ..lit(LightModel::Internal) };
    for variant in VARIANTS {
        let about = About {
            summary: "Two colours that only their owner sees: the distance between the ends tells the phase.".into(),
            source: format!("Algorithms 4, 5 and 6 of {PAPER}"),
            preconditions: vec![Precondition::InitialColour, Precondition::Distant],
            pace: 4,
            ..describe("internal-2", &["A", "B"], model)
        };
        app.add_algorithm(Rule::new(about.in_variant(variant, &[algorithm_6::ROWS, ROWS]), move |seen| {
            if seen.is_flat() { on_line(seen, variant) } else { algorithm_6::in_plane(seen, variant) }
        }));
    }
}

pub(in crate::algorithms) const ROWS: &[Row] = &[
    row("5.1", "One point: gathered, so stay."),
    row("4.10", "The span is under D/4, and I am B: stay."),
    printed("4.8", "The span is under D/4, and I am A: go to the far end."),
    repair("4.8+", "The span is under D/4, and I am A: turn B and go to the far end."),
    row("4.4", "The span is under D/2, with two or three even points, and I am A: turn B and go to the midpoint."),
    row("4.3-", "The span is under D/2, with two or three even points, and I am B: stay."),
    printed("4.2-", "The span is under D/2, with uneven points: no line applies, so stay."),
    repair("4.2+", "The span is under D/2, with uneven points: go to the nearer end."),
    row("5.4", "Two points more than 3D/2 apart: go D/2 towards the other."),
    row("5.5", "Two points at least 9D/8 apart: go D/12 towards the other."),
    row("5.6", "Two points at least D/2 apart: go to 3D/16 short of the midpoint."),
    row("5.8", "Three points, as one end has stepped in, and I was left behind there: follow."),
    row("5.8 stay", "Three points, as one end has stepped in, and I was not left behind: stay."),
    row("5.10", "Four points, as both ends have stepped in, and I was left behind: follow."),
    row("5.10 stay", "Four points, as both ends have stepped in, and I have stepped: stay."),
    row("6.15 stay", "Any other line, and I am at an end: wait for the inner robots."),
    row("6.15", "Any other line, and I am between the ends: go to the nearer end."),
];

pub(in crate::algorithms) fn on_line(seen: &Snapshot, variant: Variant) -> Decision {
    let Some(d) = seen.distant() else { return hidden(seen, "D") };
    if seen.points() == 1 {
        Decision::stay("5.1")
    } else if under_a_quarter(seen, seen.size(), d) || seen.compare(seen.size(), d / 2.0).is_lt() {
        algorithm_4(seen, d, variant == Variant::Repaired)
    } else if let Some(decision) = algorithm_5(seen, d) {
        decision
    } else if seen.at_an_end() {
        Decision::stay("6.15 stay")
    } else {
        Decision::go("6.15", seen.near_end())
    }
}

fn algorithm_4(seen: &Snapshot, d: f64, repaired: bool) -> Decision {
    let own_b = seen.own() == Some(B);
    match (under_a_quarter(seen, seen.size(), d), seen.is_reduced()) {
        (true, _) if own_b => Decision::stay("4.10"),
        // As printed it stays A, and having arrived it leaves for the other point.
        (true, _) if repaired => Decision::go("4.8+", seen.far_end().at).showing(B),
        (true, _) => Decision::go("4.8", seen.far_end().at),
        (false, true) if own_b => Decision::stay("4.3-"),
        (false, true) => Decision::go("4.4", seen.mid()).showing(B),
        (false, false) if repaired => Decision::go("4.2+", seen.near_end()),
        (false, false) => Decision::stay("4.2-"),
    }
}

/// The decision for two points, and for the shapes that the paper calls A3P and A4P.
fn algorithm_5(seen: &Snapshot, d: f64) -> Option<Decision> {
    let (span, me) = (seen.size(), seen.me());
    let step = |label, length| Some(Decision::go(label, seen.far_end().at.with_length(length)));
    let gap = |a: Spot, b: Spot| a.at.distance(b.at);
    match seen.points() {
        2 if seen.compare(span, 1.5 * d).is_gt() => step("5.4", d / 2.0),
        2 if seen.compare(span, 1.125 * d).is_ge() => step("5.5", d / 12.0),
        2 => step("5.6", span / 2.0 - 3.0 * d / 16.0),
        3 => {
            let [a, inner, b] = in_order(seen);
            let (behind, other) = if gap(a, inner) < gap(inner, b) { (a, b) } else { (b, a) };
            let (short, long) = (gap(behind, inner), gap(inner, other));
            let a3p =
                !seen.same(short, long) && seen.compare(short, d / 2.0).is_le() && seen.compare(long, d / 4.0).is_gt();
            a3p.then(|| if me == behind { Decision::go("5.8", inner.at) } else { Decision::stay("5.8 stay") })
        }
        4 => {
            let [a, b, c, e] = in_order(seen);
            let (outer, inner) = ((gap(a, b) + gap(c, e)) / 2.0, gap(b, c));
            let a4p = seen.same(gap(a, b), gap(c, e))
                && !seen.same(outer, inner)
                && seen.compare(outer, d / 2.0).is_le()
                && !under_a_quarter(seen, inner, d);
            let ahead = [(a, b), (e, c)].into_iter().find(|&(end, _)| end == me);
            a4p.then(|| ahead.map_or(Decision::stay("5.10 stay"), |(_, inner)| Decision::go("5.10", inner.at)))
        }
        _ => None,
    }
}

/// The `K` points from one end to the other.
fn in_order<const K: usize>(seen: &Snapshot) -> [Spot; K] {
    let [first, _] = seen.unordered_ends();
    let mut spots = [first; K];
    spots.iter_mut().zip(seen.unordered_spots()).for_each(|(place, spot)| *place = spot);
    spots.sort_unstable_by(|a, b| a.at.distance(first.at).total_cmp(&b.at.distance(first.at)));
    spots
}

/// Tighter than the other thresholds, so that half of a span that counted as under D/2 counts as under D/4.
fn under_a_quarter(seen: &Snapshot, length: f64, d: f64) -> bool {
    !Tolerance { size: length, ..seen.tolerance() }.same(length, d / 4.0) && length < d / 4.0
}
