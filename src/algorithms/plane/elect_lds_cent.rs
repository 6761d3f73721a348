//! ElectOneLDS for one robot at a time, which needs no chirality.

use bevy::app::App;

use super::elect_lds::{CENTRE, CORNER, LDS, SHRINK, WAIT, elect};
use crate::algorithms::rule::{PAPER, Row, Rule, VARIANTS, describe, row};
use crate::geometry::Hull;
use crate::model::{About, AddAlgorithm, Decision, Model, Snapshot, Synchrony, Variant};

pub(super) fn plugin(app: &mut App) {
    for variant in VARIANTS {
        let about = About {
            summary: "The plane phase alone, for one robot at a time and no chirality. It stops on a line.".into(),
            source: format!("ElectOneLDS under CENT, of {PAPER}"),
            scheduler: Synchrony::Cent,
            ..describe("elect-lds-cent", &[], Model::default())
        };
        app.add_algorithm(Rule::new(about.in_variant(variant, &[super::DONE, rows(variant)]), move |seen| {
            super::alone(seen, |seen| in_plane(seen, variant))
        }));
    }
}

const PRINTED: &[Row] = &[
    LDS,
    CENTRE,
    SHRINK,
    CORNER,
    WAIT,
    row("C.contract", "I am at an end of a shortest edge: go to its other end."),
    row("C.edge", "I am on a shortest edge: go to its nearer end."),
    row("C.stay", "I am on no shortest edge: stay."),
];

const REPAIRED: &[Row] = &[
    LDS,
    row(
        "C.stretch+",
        "I am at an end of one of several LDSs: back away from its other end, so that it is the only one.",
    ),
    row("C.stay", "I am at the end of no LDS: stay."),
];

pub(in crate::algorithms) const fn rows(variant: Variant) -> &'static [Row] {
    if matches!(variant, Variant::Printed) { PRINTED } else { REPAIRED }
}

pub(in crate::algorithms) fn in_plane(seen: &Snapshot, variant: Variant) -> Decision {
    if variant == Variant::Printed { elect(seen, |hull| contract(seen, hull)) } else { stretch(seen) }
}

/// As printed. Three robots can cross one edge in turn, so that neither of its ends is ever empty.
fn contract(seen: &Snapshot, hull: &Hull) -> Decision {
    let (shared_points, me) = (seen.shared_points(), seen.shared_points().me());
    let ends = |edge: usize| hull.ends(edge).map(|corner| shared_points.spot(corner));
    let shortest = |edge: &usize| hull.is_shortest(*edge);
    let beside = hull.edge_from(me).into_iter().flat_map(|edge| [edge, hull.before(edge)]);
    if let Some(other) = seen.any(beside.filter(shortest).flat_map(ends).filter(|&end| end != seen.me())) {
        Decision::go("C.contract", other.at)
    } else if let Some(nearer) = seen.nearest(hull.edges_under(me).filter(shortest).flat_map(ends)) {
        Decision::go("C.edge", nearer.at)
    } else {
        Decision::stay("C.stay")
    }
}

/// Nobody else moves in this round, so the stretched segment is the only LDS however early it is stopped.
fn stretch(seen: &Snapshot) -> Decision {
    if seen.has_one_lds() {
        return Decision::go("E.lds", seen.near_end());
    }
    let shared_points = seen.shared_points();
    match seen.any(shared_points.partners().of(shared_points.me()).map(|partner| shared_points.spot(partner))) {
        Some(partner) => Decision::go("C.stretch+", -partner.at / 2.0),
        None => Decision::stay("C.stay"),
    }
}
