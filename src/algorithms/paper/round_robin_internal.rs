//! Algorithm 8: two colours under internal light, round-robin and rigid moves.

use bevy::app::App;

use crate::algorithms::plane::elect_lds_cent;
use crate::algorithms::rule::{PAPER, Row, Rule, VARIANTS, describe, lit, row};
use crate::model::{
    About, AddAlgorithm, Colour, Decision, LightModel, Model, Movement, Precondition, Snapshot, Synchrony,
};

const B: Colour = Colour::B;

pub(super) fn plugin(app: &mut App) {
    let model = Model { movement: Movement::Rigid, ..lit(LightModel::Internal) };
    for variant in VARIANTS {
        let about = About {
            summary: "Robots take turns, and each remembers in its own light whether it has been to the midpoint."
                .into(),
            source: format!("Algorithm 8 of {PAPER}"),
            scheduler: Synchrony::RoundRobin,
            preconditions: vec![Precondition::InitialColour],
            ..describe("round-robin-internal", &["A", "B"], model)
        };
        app.add_algorithm(Rule::new(about.in_variant(variant, &[elect_lds_cent::rows(variant), ROWS]), move |seen| {
            if seen.is_flat() { on_line(seen) } else { elect_lds_cent::in_plane(seen, variant) }
        }));
    }
}

pub(in crate::algorithms) const ROWS: &[Row] = &[
    row("8.7", "I am B, and there are two points: go to the other."),
    row("8.8", "I am B, and there are not two points: go to the midpoint."),
    row("8.4", "I am A, with two or three even points: turn B and go to the midpoint."),
    row("8.5", "I am A, on any other line: go to the nearer end."),
];

pub(in crate::algorithms) fn on_line(seen: &Snapshot) -> Decision {
    match seen.own() {
        Some(B) if seen.points() == 2 => Decision::go("8.7", seen.far_end().at),
        Some(B) => Decision::go("8.8", seen.mid()),
        _ if seen.is_reduced() => Decision::go("8.4", seen.mid()).showing(B),
        _ => Decision::go("8.5", seen.near_end()),
    }
}
