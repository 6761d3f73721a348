//! Algorithm 2: three colours under external light, SSYNC and rigid moves.

use bevy::app::App;

use crate::algorithms::plane::elect_lds;
use crate::algorithms::rule::{PAPER, Row, Rule, describe, lit, row};
use crate::model::{
    About, AddAlgorithm, Colour, Colours, Decision, LightModel, Model, Movement, Precondition, Snapshot,
};

const A: Colour = Colour::A;
const B: Colour = Colour::B;
const C: Colour = Colour::C;

pub(super) fn plugin(app: &mut App) {
    let model = Model { chirality: true, movement: Movement::Rigid, ..lit(LightModel::External) };
    let about = About {
        summary: "Three colours that only the others see: B claims the midpoint, and C says \"come to me\".".into(),
        source: format!("Algorithm 2 of {PAPER}"),
        preconditions: vec![Precondition::InitialColour],
        ..describe("external-3", &["A", "B", "C"], model)
    };
    app.add_algorithm(Rule::new(about.with_rows(&[elect_lds::ROWS, ROWS]), |seen| {
        if seen.is_flat() { on_line(seen) } else { elect_lds::in_plane(seen) }
    }));
}

pub(in crate::algorithms) const ROWS: &[Row] = &[
    row("2.gathered", "One point: gathered, so stay."),
    row("2.reduce", "A point other than the ends and the midpoint is occupied: go to the nearest of those three."),
    row("2.7", "Three even points, and I am on the midpoint: turn B and stay."),
    row("2.2", "Two points, and the other shows C: turn C and go to it."),
    row("2.3", "Two points, and the other shows only A: turn B and go to the midpoint."),
    row("2.4", "Two points, and the other shows only B: turn C and stay."),
    row("2.4-", "Two points, and the other shows A and B: stay."),
    row("2.10", "The midpoint and the far end show only B: turn C and stay."),
    row("2.13", "The midpoint shows only B: turn B and go there."),
    row("2.12-", "The midpoint is not all B yet: stay."),
];

pub(in crate::algorithms) fn on_line(seen: &Snapshot) -> Decision {
    if seen.points() == 1 {
        return Decision::stay("2.gathered");
    }
    if !seen.is_reduced() {
        return Decision::go("2.reduce", seen.nearest_station());
    }
    if !seen.at_an_end() {
        return Decision::stay("2.7").showing(B);
    }
    let far = seen.far_end();
    let (only_a, only_b) = (Colours::only(A), Colours::only(B));
    match seen.even_three() {
        None if far.colours.contains(C) => Decision::go("2.2", far.at).showing(C),
        None if far.colours == only_a => Decision::go("2.3", seen.mid()).showing(B),
        None if far.colours == only_b => Decision::stay("2.4").showing(C),
        None => Decision::stay("2.4-"),
        Some(mid) if mid.colours == only_b && far.colours == only_b => Decision::stay("2.10").showing(C),
        Some(mid) if mid.colours == only_b => Decision::go("2.13", mid.at).showing(B),
        Some(_) => Decision::stay("2.12-"),
    }
}
