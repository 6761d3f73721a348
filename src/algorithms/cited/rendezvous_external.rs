//! Rendezvous under ASYNC for two robots that see only each other's light. Both rules read the distance d.

use bevy::app::App;

use super::rendezvous;
use crate::algorithms::rule::{Row, Rule, hidden, lit, row};
use crate::model::{About, AddAlgorithm, Colour, Decision, LightModel, Model, Movement, Reads, Snapshot, Synchrony};

pub(super) fn plugin(app: &mut App) {
    let model = Model { movement: Movement::Rigid, ..lit(LightModel::External) };
    let about = rendezvous("rendezvous-external-12", &by_units::COLOURS, model);
    let about = About {
        summary: "Two robots close in until each is within the other's unit, then let their units break the tie."
            .into(),
        scheduler: Synchrony::Async,
        reads: Reads { unit: true, ..about.reads },
        pace: 4,
        ..about
    };
    app.add_algorithm(Rule::new(about.with_rows(&[by_units::ROWS]), by_units::compute));

    let model = Model { knows_delta: true, ..lit(LightModel::External) };
    let about = About {
        summary:
            "Two robots that know δ step to between δ and 2δ apart, from where no move to the middle is cut short."
                .into(),
        scheduler: Synchrony::Async,
        pace: 4,
        ..rendezvous("rendezvous-external-3-delta", &by_delta::COLOURS, model)
    };
    app.add_algorithm(Rule::new(about.with_rows(&[by_delta::ROWS]), by_delta::compute));
}

mod by_units {
    use super::*;

    pub(super) const COLOURS: [&str; 12] = [
        "Test", "Far", "Closing", "Near", "BothNear", "Leaving", "YouLeft", "Coming", "Waiting", "Equal", "Stay",
        "Halted",
    ];
    const TEST: Colour = Colour::new(0);
    const FAR: Colour = Colour::new(1);
    const CLOSING: Colour = Colour::new(2);
    const NEAR: Colour = Colour::new(3);
    const BOTH_NEAR: Colour = Colour::new(4);
    const LEAVING: Colour = Colour::new(5);
    const YOU_LEFT: Colour = Colour::new(6);
    const COMING: Colour = Colour::new(7);
    const WAITING: Colour = Colour::new(8);
    const EQUAL: Colour = Colour::new(9);
    const STAY: Colour = Colour::new(10);
    const HALTED: Colour = Colour::new(11);

    pub(super) const ROWS: &[Row] = &[
        row("alone", "I see no other robot: stay."),
        row("far", "I see Test or Near, at least my unit away: show Far."),
        row("near", "I see Test, within my unit: show Near."),
        row("close in", "I see Far: show Closing and go to the midpoint."),
        row("test again", "I see Closing: show Test."),
        row("both near", "I see Near, within my unit: show BothNear."),
        row("met", "I see BothNear or Halted on my own point: show Halted."),
        row("leave", "I see BothNear, within my unit: show Leaving and back away to my unit from the midpoint."),
        row("left", "I see BothNear, already my unit away: show Leaving."),
        row("you left", "I see Leaving: show YouLeft."),
        row("come", "I see YouLeft: show Coming and go to the other robot."),
        row("wait", "I see Coming: show Waiting."),
        row("smaller unit", "I see Waiting, over two of my units away: show Stay and go to the other robot."),
        row("equal units", "I see Waiting, exactly two of my units away: show Equal."),
        row("larger unit", "I see Waiting, under two of my units away: show Halted."),
        row("meet halfway", "I see Equal, exactly two of my units away: show Stay and go to the midpoint."),
        row("stay", "I see Equal, at another distance: show Stay."),
        row("halt", "I see Stay: show Halted."),
        row("join", "I see Halted, elsewhere: show Stay and go to the other robot."),
    ];

    pub(super) fn compute(seen: &Snapshot) -> Decision {
        let Some(other) = seen.other_robot() else { return Decision::stay("alone") };
        let d = other.at.length();
        match other.colours.iter().next().unwrap_or(TEST) {
            TEST | NEAR if seen.compare(d, 1.0).is_ge() => Decision::stay("far").showing(FAR),
            TEST => Decision::stay("near").showing(NEAR),
            FAR => Decision::go("close in", other.at / 2.0).showing(CLOSING),
            CLOSING => Decision::stay("test again").showing(TEST),
            NEAR => Decision::stay("both near").showing(BOTH_NEAR),
            BOTH_NEAR | HALTED if other == seen.me() => Decision::stay("met").showing(HALTED),
            BOTH_NEAR if seen.compare(d, 1.0).is_lt() => {
                Decision::go("leave", -other.at.with_length(1.0 - d / 2.0)).showing(LEAVING)
            }
            BOTH_NEAR => Decision::stay("left").showing(LEAVING),
            LEAVING => Decision::stay("you left").showing(YOU_LEFT),
            YOU_LEFT => Decision::go("come", other.at).showing(COMING),
            COMING => Decision::stay("wait").showing(WAITING),
            WAITING if seen.compare(d, 2.0).is_gt() => Decision::go("smaller unit", other.at).showing(STAY),
            WAITING if seen.compare(d, 2.0).is_eq() => Decision::stay("equal units").showing(EQUAL),
            WAITING => Decision::stay("larger unit").showing(HALTED),
            EQUAL if seen.compare(d, 2.0).is_eq() => Decision::go("meet halfway", other.at / 2.0).showing(STAY),
            EQUAL => Decision::stay("stay").showing(STAY),
            STAY => Decision::stay("halt").showing(HALTED),
            _ => Decision::go("join", other.at).showing(STAY),
        }
    }
}

mod by_delta {
    use super::*;

    pub(super) const COLOURS: [&str; 3] = ["Start", "Ready", "Come"];
    const START: Colour = Colour::new(0);
    const READY: Colour = Colour::new(1);
    const COME: Colour = Colour::new(2);

    pub(super) const ROWS: &[Row] = &[
        row("terminate", "I see nobody elsewhere: show Come, and never act again."),
        row("back off", "I see Start, under δ away: show Start and go δ/2 away from it."),
        row("ready", "I see Start, from δ to under 2δ away: show Ready."),
        row("approach", "I see Start, at least 2δ away: show Start and go δ/2 towards it."),
        row("meet halfway", "I see Ready, from δ to under 2δ away: show Come and go to the midpoint."),
        row("call", "I see Ready, at another distance: show Come."),
        row("come", "I see Come: show Ready and go to the other robot."),
    ];

    pub(super) fn compute(seen: &Snapshot) -> Decision {
        let Some(delta) = seen.delta() else { return hidden(seen, "δ") };
        let Some(other) = seen.nearest_other() else {
            return Decision::stay("terminate").showing(COME).and_terminate();
        };
        let under = |threshold: f64| seen.compare(other.at.length(), threshold).is_lt();
        let step = other.at.with_length(delta / 2.0);
        match other.colours.iter().next().unwrap_or(START) {
            START if under(delta) => Decision::go("back off", -step).showing(START),
            START if under(2.0 * delta) => Decision::stay("ready").showing(READY),
            START => Decision::go("approach", step).showing(START),
            READY if !under(delta) && under(2.0 * delta) => Decision::go("meet halfway", other.at / 2.0).showing(COME),
            READY => Decision::stay("call").showing(COME),
            _ => Decision::go("come", other.at).showing(READY),
        }
    }
}
