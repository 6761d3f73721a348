//! Adds an algorithm and a scheduler, and gets the whole command line and the window.
//!
//! `cargo run --example plugin -- run --algorithm beacon --scheduler farthest-first`

use std::process::ExitCode;

use bevy::prelude::{App, Query, ResMut};
use gatherlight::{About, AddAlgorithm, AddScheduler, Algorithm, Branch, Catalogue, Colour, Decision};
use gatherlight::{LightModel, Position, Robot, Showing, Snapshot, Turn};

/// The first robot to wake turns B, and the others go to it.
struct Beacon(About);

impl Algorithm for Beacon {
    fn about(&self) -> &About {
        &self.0
    }

    fn compute(&self, seen: &Snapshot) -> Decision {
        match seen.showing(Colour::B) {
            Showing::Nowhere => Decision::stay("claim").showing(Colour::B),
            Showing::One(beacon) => Decision::go("follow", beacon.at),
            Showing::Several(_) => Decision::stay("yield").showing(Colour::A),
        }
    }
}

/// Wakes the robot farthest from the first one, and in every other round the longest waiting, to be fair.
fn farthest_first(mut turn: ResMut<Turn>, robots: Query<(&Robot, &Position)>) {
    let first = robots.iter().find(|(robot, _)| robot.index() == 0).map(|(_, at)| at.point()).unwrap_or_default();
    let farthest = robots.iter().max_by(|a, b| a.1.point().distance(first).total_cmp(&b.1.point().distance(first)));
    let chosen = farthest.filter(|_| turn.round() % 2 == 1).map_or(turn.longest_waiting(), |(robot, _)| robot.index());
    turn.activate(chosen);
}

pub fn plugin(app: &mut App) {
    let mut about = About::new("beacon", &["A", "B"]);
    about.model.light = LightModel::Full;
    let branches = [("claim", "No B: turn B."), ("follow", "One B: go there."), ("yield", "Several Bs: turn A.")];
    about.branches = branches.map(|(label, explanation)| Branch::new(label, explanation)).into();
    app.add_algorithm(Beacon(about));
    app.add_scheduler("farthest-first", "Wakes the farthest robot, every other round.", farthest_first);
}

fn main() -> ExitCode {
    gatherlight::main(&Catalogue::with(plugin))
}
