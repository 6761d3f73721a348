//! The adversary: a system for each scheduler, and the ways of stopping a move.
//!
//! Every scheduler here is fair by construction: a robot that has waited too long is taken first.

mod asynchronous;
mod colours;
mod hostile;
mod plugin;
mod rounds;
mod scripted;
mod stop;
mod turn;

use std::sync::Arc;

use bevy::app::App;
use bevy::ecs::prelude::*;
use bevy::ecs::system::BoxedSystem;

pub(crate) use colours::{pane_colour, scheduler_colour};
pub(crate) use hostile::Forecast;
pub use plugin::{AddScheduler, SchedulerPlugin};
pub use scripted::Round;
pub(crate) use scripted::ScriptedRounds;
pub use stop::Stop;
pub(crate) use turn::CycleState;
pub use turn::{Step, Turn};

use crate::model::Synchrony;

pub(crate) fn plugin(app: &mut App) {
    app.add_plugins((rounds::plugin, asynchronous::plugin, hostile::plugin));
}

/// A named way of choosing the active robots.
pub(crate) struct Scheduler {
    pub(crate) name: String,
    pub(crate) summary: String,
    /// The class that its schedules are in.
    pub(crate) class: Synchrony,
    /// The bound that it has unless the scenario gives one.
    pub(crate) bound: Option<u32>,
    /// Whether it repeats one epoch for ever, so that a repeated state is a livelock.
    pub(crate) periodic: bool,
    /// Whether it wants [`Turn::forecasts`] filled in.
    pub(crate) looks_ahead: bool,
    /// Whether a user wrote it, so that it may keep state and change the robots' entities.
    pub(crate) is_custom: bool,
    system: Box<dyn Fn() -> BoxedSystem + Send + Sync>,
}

impl Scheduler {
    pub(crate) fn new<M>(
        name: &str,
        summary: &str,
        class: Synchrony,
        system: impl IntoSystem<(), (), M> + Clone + Send + Sync + 'static,
    ) -> Self {
        Self::making(name, summary, class, move || Box::new(IntoSystem::into_system(system.clone())))
    }

    fn making(
        name: &str,
        summary: &str,
        class: Synchrony,
        system: impl Fn() -> BoxedSystem + Send + Sync + 'static,
    ) -> Self {
        let (name, summary, system) = (name.to_owned(), summary.to_owned(), Box::new(system));
        Self { name, summary, class, bound: None, periodic: false, looks_ahead: false, is_custom: false, system }
    }

    /// Its system, ready to run in `world`.
    pub(crate) fn system(&self, world: &mut World) -> BoxedSystem {
        let mut system = (self.system)();
        system.initialize(world);
        system
    }

    fn add_to(self, app: &mut App) {
        let mut all = app.world_mut().get_resource_or_init::<Schedulers>();
        all.0.retain(|old| old.name != self.name);
        all.0.push(Arc::new(self));
    }
}

/// Every scheduler that plugins have added, in the order of adding.
#[derive(Resource, Clone, Default)]
pub(crate) struct Schedulers(pub(crate) Vec<Arc<Scheduler>>);
