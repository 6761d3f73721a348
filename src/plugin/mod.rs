//! [`GatherlightPlugin`]: runs and their robots as entities of a host's `App`.

mod messages;
mod playhead;
mod robots;
mod run;
#[cfg(test)]
mod tests;

use bevy::prelude::*;

pub use messages::{LightChanged, RobotCollided, RoundPlayed, RunEnded};
pub use playhead::Playhead;
pub use robots::RunRobots;
pub use run::HostedRun;

/// Plays every [`HostedRun`] of an `App`, and keeps an entity for each of its robots. It needs no window.
///
/// A robot is a child of its run, with [`Robot`](crate::Robot), [`Light`](crate::Light),
/// [`Position`](crate::Position), [`LocalFrame`](crate::LocalFrame) and `Transform`. Both `Position` and `Transform`
/// are in the scenario's coordinates, on the plane z = 0. They are copies: changing one changes nothing in the run.
///
/// ```
/// use gatherlight::bevy::prelude::*;
/// use gatherlight::{Catalogue, GatherlightPlugin, HostedRun, Position, Scenario};
///
/// let scenario = Scenario::from_text("robots = [{ x = -5, y = 0 }, { x = 5, y = 2 }]")?;
/// let mut app = App::new();
/// app.add_plugins((MinimalPlugins, GatherlightPlugin));
/// app.world_mut().spawn(HostedRun::new(&scenario, &Catalogue::default())?);
/// app.update();
/// assert_eq!(app.world_mut().query::<&Position>().iter(app.world()).count(), 2);
/// # Ok::<(), gatherlight::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct GatherlightPlugin;

/// What [`GatherlightPlugin`] does in `Update`, in this order. Move playheads before it, and read robots after it.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GatherlightSystems {
    /// Gives each run an entity for each of its robots.
    Spawn,
    /// Plays each run to its [`Playhead`], and writes the messages.
    Advance,
    /// Copies the robots at the playhead to their entities.
    Present,
}

impl Plugin for GatherlightPlugin {
    fn build(&self, app: &mut App) {
        use GatherlightSystems::{Advance, Present, Spawn};
        app.add_message::<RoundPlayed>()
            .add_message::<LightChanged>()
            .add_message::<RobotCollided>()
            .add_message::<RunEnded>()
            .register_required_components::<HostedRun, Playhead>()
            .register_required_components::<HostedRun, RunRobots>()
            .configure_sets(Update, (Spawn, Advance, Present).chain())
            .add_systems(Update, robots::spawn_robots.in_set(Spawn))
            .add_systems(Update, (playhead::follow_playheads, playhead::announce_ends).chain().in_set(Advance))
            .add_systems(Update, robots::copy_robots.in_set(Present));
    }
}
