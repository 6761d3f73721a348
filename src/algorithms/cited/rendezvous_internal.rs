//! Rendezvous under SSYNC for two robots that see only their own light. Both rules read the distance d.

use bevy::app::App;

use super::rendezvous;
use crate::algorithms::rule::{Row, Rule, hidden, lit, row};
use crate::model::{About, AddAlgorithm, Colour, Decision, LightModel, Model, Movement, Reads, Snapshot};

pub(super) fn plugin(app: &mut App) {
    let model = Model { movement: Movement::Rigid, ..lit(LightModel::Internal) };
    let about = rendezvous("rendezvous-internal-6", &by_sides::COLOURS, model);
    let about = About {
        summary: "Each of two robots remembers on which side it saw the other, and so learns whether they swapped."
            .into(),
        reads: Reads { unit: true, axes: true, ..about.reads },
        ..about
    };
    app.add_algorithm(Rule::new(about.with_rows(&[by_sides::ROWS]), by_sides::compute));

    let model = Model { knows_delta: true, ..lit(LightModel::Internal) };
    let about = About {
        summary: "Two robots that know δ step to between δ/2 and δ apart, and tell from d whether the other moved."
            .into(),
        ..rendezvous("rendezvous-internal-3-delta", &["A", "B", "C"], model)
    };
    app.add_algorithm(Rule::new(about.with_rows(&[by_delta::ROWS]), by_delta::compute));
}

const MET: Row = row("met", "I see nobody elsewhere: stay.");

mod by_sides {
    use super::*;

    pub(super) const COLOURS: [&str; 6] = ["Start", "Backed", "Left", "Right", "Last", "Final"];
    const START: Colour = Colour::new(0);
    const BACKED: Colour = Colour::new(1);
    const LEFT: Colour = Colour::new(2);
    const RIGHT: Colour = Colour::new(3);
    const LAST: Colour = Colour::new(4);
    const FINAL: Colour = Colour::new(5);

    pub(super) const ROWS: &[Row] = &[
        MET,
        row("back off", "I am Start, and the other is within my unit: turn Backed and back away to my unit."),
        row("settle", "I am Backed, and the other is no farther than my unit: turn Final and stay."),
        row("cross", "I am Start or Backed: remember the other's side, Left or Right, and go to it."),
        row("same side", "The other is on the side that I remember: turn Final and go to it."),
        row("too near", "We have swapped sides, and are under half my unit apart: turn Final and stay."),
        row("last half", "We have swapped sides, and are under my unit apart: turn Last and go to the midpoint."),
        row("half", "We have swapped sides, and are farther apart: go to the midpoint."),
        row("last wait", "I am Last, and the other is within a quarter of my unit: turn Final and stay."),
        row("last go", "I am Last, and the other is farther: turn Final and go to it."),
        row("wait", "I am Final, and the other is no farther than my unit: stay."),
        row("go", "I am Final, and the other is farther: go to it."),
    ];

    pub(super) fn compute(seen: &Snapshot) -> Decision {
        let Some(other) = seen.nearest_other().map(|spot| spot.at) else { return Decision::stay("met") };
        let d = other.length();
        let along = if seen.same(other.x, 0.0) { other.y } else { other.x };
        let side = if along > 0.0 { RIGHT } else { LEFT };
        match seen.own().unwrap_or(START) {
            START if seen.compare(d, 1.0).is_lt() => {
                Decision::go("back off", -other.with_length(1.0 - d)).showing(BACKED)
            }
            BACKED if seen.compare(d, 1.0).is_le() => Decision::stay("settle").showing(FINAL),
            START | BACKED => Decision::go("cross", other).showing(side),
            own if own == side => Decision::go("same side", other).showing(FINAL),
            LEFT | RIGHT if seen.compare(d, 0.5).is_lt() => Decision::stay("too near").showing(FINAL),
            LEFT | RIGHT if seen.compare(d, 1.0).is_lt() => Decision::go("last half", other / 2.0).showing(LAST),
            LEFT | RIGHT => Decision::go("half", other / 2.0),
            LAST if seen.compare(d, 0.25).is_lt() => Decision::stay("last wait").showing(FINAL),
            LAST => Decision::go("last go", other).showing(FINAL),
            _ if seen.compare(d, 1.0).is_le() => Decision::stay("wait"),
            _ => Decision::go("go", other),
        }
    }
}

mod by_delta {
    use super::*;

    pub(super) const ROWS: &[Row] = &[
        MET,
        row("back off", "I am A, under δ/2 from the other: back away to δ/2."),
        row("cross", "I am A, from δ/2 to under δ away: turn B and go to the other."),
        row("approach", "I am A, at least δ away: go to δ/4 short of the other."),
        row("half", "I am B, from δ/2 to under δ away, so we swapped: turn C and go to the midpoint."),
        row("wait", "I am B, at another distance: stay."),
        row("go", "I am C: go to the other."),
    ];

    pub(super) fn compute(seen: &Snapshot) -> Decision {
        let Some(delta) = seen.delta() else { return hidden(seen, "δ") };
        let Some(other) = seen.nearest_other().map(|spot| spot.at) else { return Decision::stay("met") };
        let d = other.length();
        let under = |threshold: f64| seen.compare(d, threshold).is_lt();
        match seen.own().unwrap_or(Colour::A) {
            Colour::A if under(delta / 2.0) => Decision::go("back off", -other.with_length(delta / 2.0 - d)),
            Colour::A if under(delta) => Decision::go("cross", other).showing(Colour::B),
            Colour::A => Decision::go("approach", other.with_length(d - delta / 4.0)),
            Colour::B if !under(delta / 2.0) && under(delta) => Decision::go("half", other / 2.0).showing(Colour::C),
            Colour::B => Decision::stay("wait"),
            _ => Decision::go("go", other),
        }
    }
}
