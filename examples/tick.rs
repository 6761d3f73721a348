//! Adds a resource, a component and a system to the tick, to count how often lights change.
//!
//! `cargo run --example tick --no-default-features`

use gatherlight::bevy::prelude::*;
use gatherlight::{Catalogue, Light, Robot, Scenario, Simulation, TickSystems, Turn};

/// The last round in which a light changed.
#[derive(Resource, Default)]
struct LastChange(u64);

/// How often this robot's light has changed.
#[derive(Component, Default)]
struct Changes(u32);

fn plugin(app: &mut App) {
    app.init_resource::<LastChange>().register_required_components::<Robot, Changes>();
    app.add_systems(Update, count_changes.after(TickSystems::Compute));
}

fn count_changes(turn: Res<Turn>, mut last: ResMut<LastChange>, mut robots: Query<&mut Changes, Changed<Light>>) {
    // As always in Bevy, everything is new to a system when it first runs.
    for mut changes in robots.iter_mut().filter(|_| turn.round() > 1) {
        changes.0 += 1;
        last.0 = turn.round();
    }
}

fn main() -> gatherlight::Result<()> {
    let mut run = Simulation::new(&Scenario::default().with_count(5), &Catalogue::with(plugin))?;
    let verdict = run.run_to_end()?;
    for robot in run.robots() {
        let changes = run.world().get::<Changes>(robot.entity()).map_or(0, |changes| changes.0);
        println!("robot {} changed its light {changes} times", robot.index());
    }
    println!("{verdict}; the last change was in round {}", run.world().resource::<LastChange>().0);
    Ok(())
}
