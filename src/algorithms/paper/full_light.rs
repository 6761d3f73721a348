//! Algorithm 1: two colours under full light, SSYNC and non-rigid moves.

use bevy::app::App;

use crate::algorithms::plane::elect_lds;
use crate::algorithms::rule::{PAPER, Row, Rule, VARIANTS, describe, lit, repair, row};
use crate::model::{
    About, AddAlgorithm, Algorithm, Colour, Decision, LightModel, Model, Precondition, Showing, Snapshot, Variant,
};

const A: Colour = Colour::A;
const B: Colour = Colour::B;

pub(super) fn plugin(app: &mut App) {
    for variant in VARIANTS {
        app.add_algorithm(algorithm(variant));
    }
}

pub(in crate::algorithms) fn algorithm(variant: Variant) -> impl Algorithm {
    let about = About {
        summary: "Two colours that every robot sees: the ends close in on their midpoint until one A is left.".into(),
        source: format!("Algorithm 1 of {PAPER}"),
        preconditions: vec![Precondition::InitialColour],
        ..describe("full-light", &["A", "B"], Model { chirality: true, ..lit(LightModel::Full) })
    };
    Rule::new(about.in_variant(variant, &[elect_lds::ROWS, ROWS]), move |seen| {
        if seen.is_flat() { on_line(seen, variant) } else { elect_lds::in_plane(seen) }
    })
}

pub(in crate::algorithms) const ROWS: &[Row] = &[
    row("1.3", "Only A, on one point: gathered, so stay."),
    row("1.4", "Only A, on two points: turn B and go to the midpoint."),
    row("1.6", "Only A, and I am at an end: wait for the inner robots."),
    row("1.7", "Only A, and I am between the ends: go to the nearer end."),
    row("1.9", "Only B, and I am at an end: turn A and stay."),
    row("1.10", "Only B, and I am between the ends: wait for the ends to turn A."),
    row("1.13", "I am A, and mine is the only point with A: stay, the others will come."),
    repair("1.13+", "I am A between the ends, and A is elsewhere too: turn B and stay."),
    row("1.15", "I am A, both ends show A, and B is only on the midpoint: turn B and go there."),
    row("1.14-", "I am A, and no line above applies: stay."),
    row("1.19", "I am B, and A is on two or more points: go to the midpoint."),
    repair("1.18+", "I am B at an end, and A is on one point: turn A and go to it."),
    row("1.18", "I am B, and A is on one point: go to it."),
];

pub(in crate::algorithms) fn on_line(seen: &Snapshot, variant: Variant) -> Decision {
    let repaired = variant == Variant::Repaired;
    let own_a = seen.own() == Some(A);
    match (seen.showing(A), seen.showing(B)) {
        (_, Showing::Nowhere) if seen.points() == 1 => Decision::stay("1.3"),
        (_, Showing::Nowhere) if seen.points() == 2 => Decision::go("1.4", seen.mid()).showing(B),
        (_, Showing::Nowhere) if seen.at_an_end() => Decision::stay("1.6"),
        (_, Showing::Nowhere) => Decision::go("1.7", seen.near_end()),

        (Showing::Nowhere, _) if seen.at_an_end() => Decision::stay("1.9").showing(A),
        (Showing::Nowhere, _) => Decision::stay("1.10"),

        (Showing::One(_), _) if own_a => Decision::stay("1.13"),
        _ if own_a && repaired && !seen.at_an_end() => Decision::stay("1.13+").showing(B),
        (Showing::Several(2), Showing::One(b))
            if own_a && seen.ends().iter().all(|end| end.colours.contains(A)) && seen.on_mid() == Some(b) =>
        {
            Decision::go("1.15", b.at).showing(B)
        }
        _ if own_a => Decision::stay("1.14-"),

        (Showing::Several(_), _) => Decision::go("1.19", seen.mid()),
        // As printed it stays B. It cannot see an A on its own point, and so can cross over for ever.
        (Showing::One(a), _) if repaired && seen.at_an_end() => Decision::go("1.18+", a.at).showing(A),
        (Showing::One(a), _) => Decision::go("1.18", a.at),
    }
}
