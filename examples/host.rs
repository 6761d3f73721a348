//! Shows a run in a Bevy `App` of its own. This one has no window, so it prints.
//!
//! `cargo run --example host`

use std::time::Duration;

use gatherlight::bevy::app::ScheduleRunnerPlugin;
use gatherlight::bevy::prelude::*;
use gatherlight::{
    Catalogue, GatherlightPlugin, GatherlightSystems, HostedRun, Light, Playhead, Position, Robot, RunEnded, Scenario,
};

fn main() -> gatherlight::Result<()> {
    let scenario = Scenario::from_text("algorithm = 'full-light'\ncount = 4\nseed = 3")?;
    let run = HostedRun::new(&scenario, &Catalogue::default())?;

    let mut app = App::new();
    app.add_plugins((MinimalPlugins.set(ScheduleRunnerPlugin::run_loop(Duration::from_millis(10))), GatherlightPlugin))
        .add_systems(Update, (show_lights, leave_at_the_end).chain().after(GatherlightSystems::Present));
    app.world_mut().spawn((run, Playhead::playing(10.0)));
    app.run();
    Ok(())
}

/// With a renderer, this is where a robot would get its material. Its `Transform` moves by itself.
fn show_lights(run: Single<&HostedRun>, robots: Query<(&Robot, &Light, &Position), Changed<Light>>) {
    for (robot, light, position) in &robots {
        let colour = &run.about().colours[light.colour().index()];
        let at = position.point();
        println!("{:5.1}: robot {} shows {colour} at ({:.2}, {:.2})", run.rounds(), robot.index(), at.x, at.y);
    }
}

fn leave_at_the_end(mut ends: MessageReader<RunEnded>, mut exit: MessageWriter<AppExit>) {
    for end in ends.read() {
        println!("{} after {} rounds. {}", end.verdict, end.rounds, end.reason);
        exit.write(AppExit::Success);
    }
}
