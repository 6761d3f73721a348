//! Algorithm 3: two colours under external light, for local-aware robots, SSYNC and rigid moves.

use bevy::app::App;

use crate::algorithms::plane::elect_lds;
use crate::algorithms::rule::{PAPER, Row, Rule, VARIANTS, describe, lit, repair, row};
use crate::model::{
    About, AddAlgorithm, Colour, Decision, LightModel, Model, Movement, Precondition, Snapshot, Variant,
};

const A: Colour = Colour::A;
const B: Colour = Colour::B;

pub(super) fn plugin(app: &mut App) {
    let model = Model { chirality: true, local_aware: true, movement: Movement::Rigid, ..lit(LightModel::External) };
    for variant in VARIANTS {
        let about = About {
            summary: "Two colours that only the others see, for robots that notice company: B marks where to meet."
                .into(),
            source: format!("Algorithm 3 of {PAPER}"),
            preconditions: vec![Precondition::InitialColour, Precondition::AtLeast(3)],
            ..describe("external-2", &["A", "B"], model)
        };
        app.add_algorithm(Rule::new(about.in_variant(variant, &[elect_lds::ROWS, ROWS]), move |seen| {
            if seen.is_flat() { on_line(seen, variant) } else { elect_lds::in_plane(seen) }
        }));
    }
}

pub(in crate::algorithms) const ROWS: &[Row] = &[
    row("3.gathered", "One point: gathered, so stay."),
    row("3.2", "Two points, and I see B: turn B and go to the nearest point with B, which may be mine."),
    row("3.3", "Two points, no B, and I am alone on mine: stay."),
    row("3.4", "Two points, no B, and I have company: turn B and go to the midpoint."),
    row("3.reduce", "A point other than the ends and the midpoint is occupied: go to the nearest of those three."),
    row("3.6", "I am on the midpoint with another A: turn B and stay."),
    repair("3.6+", "I am at an end, and the midpoint still shows A: wait for it to turn B."),
    row("3.7", "Three even points: turn B and go to the midpoint."),
];

pub(in crate::algorithms) fn on_line(seen: &Snapshot, variant: Variant) -> Decision {
    match seen.points() {
        1 => Decision::stay("3.gathered"),
        2 => match [seen.me(), seen.far_end()].into_iter().find(|spot| spot.colours.contains(B)) {
            Some(nearest_b) => Decision::go("3.2", nearest_b.at).showing(B),
            None if seen.me().colours.is_empty() => Decision::stay("3.3"),
            None => Decision::go("3.4", seen.mid()).showing(B),
        },
        _ => match seen.even_three() {
            None => Decision::go("3.reduce", seen.nearest_station()),
            Some(mid) if mid.colours.contains(A) && !seen.at_an_end() => Decision::stay("3.6").showing(B),
            // As printed an end may come early. It cannot see its own B, leaves again, and B is on two points.
            Some(mid) if mid.colours.contains(A) && variant == Variant::Repaired => Decision::stay("3.6+"),
            Some(mid) => Decision::go("3.7", mid.at).showing(B),
        },
    }
}
