//! Five natural rules without lights. Each fails under some schedule, which is why the paper needs lights.

use bevy::app::App;

use super::rule::{PAPER, Rule, describe, row};
use crate::geometry::Point;
use crate::model::{About, AddAlgorithm, Decision, Model, Movement, Provenance, Snapshot, Synchrony};

pub(super) fn plugin(app: &mut App) {
    let summary = "No lights: never move. The baseline that always fails.";
    add(app, ["no-move", summary], Synchrony::Ssync, ["stay", "Whatever I see: stay."], |_| Point::ORIGIN);

    let summary = "No lights: go halfway to the nearest point. Robots that take turns converge but never meet.";
    let branch = ["half", "Go halfway to the nearest other point, if there is one."];
    add(app, ["to-half", summary], Synchrony::Fsync, branch, |seen| nearest_other(seen) / 2.0);

    let summary = "No lights: go to the nearest point. Two robots that move together swap for ever.";
    let branch = ["other", "Go to the nearest other point, if there is one."];
    add(app, ["to-other", summary], Synchrony::Cent, branch, nearest_other);

    let summary = "No lights: go to the centre of gravity. It gathers only if all move together.";
    let branch = ["gravity", "Go to the mean of the occupied points, each counted once."];
    add(app, ["gravity", summary], Synchrony::Fsync, branch, |seen| seen.centroid());

    let summary = "No lights: go to the centre of the smallest enclosing circle. It gathers only if all move together.";
    let branch = ["centre", "Go to the centre of the smallest circle around all points."];
    add(app, ["sec-centre", summary], Synchrony::Fsync, branch, |seen| seen.sec().centre);
}

fn nearest_other(seen: &Snapshot) -> Point {
    seen.nearest_other().map_or(Point::ORIGIN, |other| other.at)
}

fn add(
    app: &mut App,
    [name, summary]: [&str; 2],
    scheduler: Synchrony,
    [label, explanation]: [&'static str; 2],
    destination: impl Fn(&Snapshot) -> Point + Send + Sync + 'static,
) {
    let about = About {
        summary: summary.into(),
        source: format!("A common rule, to illustrate Theorems 1 and 3 of {PAPER}"),
        provenance: Provenance::Original,
        scheduler,
        ..describe(name, &[], Model { movement: Movement::Rigid, ..Model::default() })
    };
    app.add_algorithm(Rule::new(about.with_rows(&[&[row(label, explanation)]]), move |seen| {
        if seen.points() == 1 { Decision::stay(label) } else { Decision::go(label, destination(seen)) }
    }));
}
