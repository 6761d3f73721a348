//! ElectOneLDS under SSYNC: shrinks the hull until one longest distance segment (LDS) is left.
//!
//! The paper only sketches it, in the proof of Lemma 8. We read "symmetric" as equilateral, and let only
//! the first of a run of shortest edges contract. Read otherwise, robots can circle a hexagon for ever.

use bevy::app::App;

use crate::algorithms::rule::{PAPER, Row, Rule, describe, row};
use crate::geometry::Hull;
use crate::geometry::tolerance::GREY_HIGH;
use crate::model::{About, AddAlgorithm, Decision, Model, Snapshot, Spot};

pub(super) fn plugin(app: &mut App) {
    let about = About {
        summary: "The plane phase alone: it brings the robots onto one line and stops, so it need not gather.".into(),
        source: format!("ElectOneLDS, Lemma 8 of {PAPER}"),
        ..describe("elect-lds", &[], Model { chirality: true, ..Model::default() })
    };
    app.add_algorithm(Rule::new(about.with_rows(&[super::DONE, ROWS]), |seen| super::alone(seen, in_plane)));
}

pub(super) const LDS: Row = row("E.lds", "One pair of points is farthest apart (the LDS): go to its nearer end.");
pub(super) const CENTRE: Row = row("E.centre", "The hull's edges are all equal, and I am no corner: go to its centre.");
pub(super) const SHRINK: Row =
    row("E.shrink", "The hull's edges are all equal, and only its corners and centre are occupied: go to the centre.");
pub(super) const CORNER: Row =
    row("E.corner", "The hull's edges differ, and I am inside it: go to the nearest corner.");
pub(super) const WAIT: Row = row("E.wait", "Others have yet to reach the centre or the border: wait for them.");

pub(in crate::algorithms) const ROWS: &[Row] = &[
    LDS,
    CENTRE,
    SHRINK,
    CORNER,
    WAIT,
    row("E.contract", "I am on the first of a run of shortest edges: go to its counter-clockwise end."),
    row("E.stay", "Another edge is contracting: stay."),
];

#[inline]
pub(in crate::algorithms) fn in_plane(seen: &Snapshot) -> Decision {
    elect(seen, |hull| {
        let (shared_points, me) = (seen.shared_points(), seen.shared_points().me());
        let mut mine = hull.edge_from(me).into_iter().chain(hull.edges_under(me));
        match mine.find(|&edge| hull.is_shortest(edge) && !hull.is_shortest(hull.before(edge))) {
            Some(edge) => Decision::go("E.contract", shared_points.spot(hull.ends(edge)[1]).at),
            None => Decision::stay("E.stay"),
        }
    })
}

/// The rows that both forms share. `contract` decides once all robots are on the border of an uneven hull.
#[inline]
pub(super) fn elect(seen: &Snapshot, contract: impl FnOnce(&Hull) -> Decision) -> Decision {
    if seen.has_one_lds() {
        return Decision::go("E.lds", seen.near_end());
    }
    let shared_points = seen.shared_points();
    let (hull, me) = (shared_points.hull(), shared_points.me());
    if hull.equilateral && !hull.is_corner(me) {
        shared_points.go("E.centre", hull.centre)
    } else if hull.equilateral && hull.bare {
        shared_points.go("E.shrink", hull.centre)
    } else if !hull.equilateral && !hull.is_on_border(me) {
        Decision::go("E.corner", nearest_corner(seen, &hull).at)
    } else if hull.equilateral || !hull.hollow {
        Decision::stay("E.wait")
    } else {
        contract(&hull)
    }
}

fn nearest_corner(seen: &Snapshot, hull: &Hull) -> Spot {
    // Only the corners that can tie are put into the robot's frame.
    let shared_points = seen.shared_points();
    let (points, here) = (shared_points.points(), shared_points.here());
    let squared = |corner: usize| (points[corner] - here).squared();
    let least = hull.corners.iter().map(|&corner| squared(corner)).fold(f64::INFINITY, f64::min);
    let reach = least.sqrt() + GREY_HIGH * shared_points.tolerance().size;
    let near = hull.corners.iter().filter(|&&corner| squared(corner) <= reach * reach);
    seen.nearest(near.map(|&corner| shared_points.spot(corner))).unwrap_or_else(|| seen.me())
}
