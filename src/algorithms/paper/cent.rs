//! Algorithm 7 and its corollary: two colours under external light, one robot at a time.
//!
//! T marks the target and M a mover. Neither rule needs a line, or any initial colours.

use bevy::app::App;

use crate::algorithms::rule::{PAPER, Row, Rule, describe, lit, row};
use crate::model::{
    About, AddAlgorithm, Colour, Decision, LightModel, Model, Movement, Precondition, Showing, Snapshot, Synchrony,
    View,
};

const T: Colour = Colour::new(0);
const M: Colour = Colour::new(1);

pub(super) fn plugin(app: &mut App) {
    let external = About {
        summary: "One robot at a time, from any colours: all but one point give up T, and everyone goes there.".into(),
        source: format!("Algorithm 7 of {PAPER}"),
        scheduler: Synchrony::Cent,
        ..describe("cent-external", &["T", "M"], lit(LightModel::External))
    };
    let to_target = row("7.2", "I see T on one point: turn M and go to it.");
    app.add_algorithm(Rule::new(external.with_rows(&[&[NO_TARGET, to_target, TARGETS]]), |seen| {
        follow_target(seen, M)
    }));

    let model = Model { view: View::Arbitrary, movement: Movement::Rigid, ..lit(LightModel::External) };
    let arbitrary = About {
        summary: "Algorithm 7 for robots that see just one colour of each point: a mover arrives showing T.".into(),
        source: format!("Corollary 1 of {PAPER}"),
        scheduler: Synchrony::Cent,
        preconditions: vec![Precondition::DistinctPoints],
        ..describe("cent-arbitrary", &["T", "M"], model)
    };
    let to_target = row("7.2", "I see T on one point: turn T and go to it.");
    app.add_algorithm(Rule::new(arbitrary.with_rows(&[&[NO_TARGET, to_target, TARGETS]]), |seen| {
        follow_target(seen, T)
    }));
}

const NO_TARGET: Row = row("7.1", "I see no T: turn T and stay, as the target.");
const TARGETS: Row = row("7.3", "I see T on two or more points: turn M and stay.");

fn follow_target(seen: &Snapshot, on_the_way: Colour) -> Decision {
    match seen.showing(T) {
        Showing::Nowhere => Decision::stay("7.1").showing(T),
        Showing::One(target) => Decision::go("7.2", target.at).showing(on_the_way),
        Showing::Several(_) => Decision::stay("7.3").showing(M),
    }
}
