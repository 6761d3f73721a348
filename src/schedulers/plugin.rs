//! How a plugin adds a scheduler of its own.

use std::sync::Arc;

use bevy::app::{App, Plugin};
use bevy::ecs::prelude::*;
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::ecs::system::{BoxedSystem, ScheduleSystem};

use super::Scheduler;
use crate::model::Synchrony;

/// Lets a plugin add a scheduler.
pub trait AddScheduler {
    /// Makes `system` available as `--scheduler NAME`, in place of any of that name. It is taken as SSYNC; for
    /// another class, add a [`SchedulerPlugin`].
    ///
    /// The system runs once a round and activates robots through [`ResMut<Turn>`](super::Turn). It may query
    /// [`Robot`](crate::Robot), [`Light`](crate::Light) and [`Position`](crate::Position), and keep state. It must
    /// be fair, and choose the same whenever the run is the same, since rewinding plays a run again.
    fn add_scheduler<M>(
        &mut self,
        name: &str,
        summary: &str,
        system: impl IntoScheduleConfigs<ScheduleSystem, M> + Clone + Send + Sync + 'static,
    ) -> &mut Self;
}

impl AddScheduler for App {
    fn add_scheduler<M>(
        &mut self,
        name: &str,
        summary: &str,
        system: impl IntoScheduleConfigs<ScheduleSystem, M> + Clone + Send + Sync + 'static,
    ) -> &mut Self {
        self.add_plugins(SchedulerPlugin::new(name, summary, system))
    }
}

/// Adds a scheduler, as [`AddScheduler::add_scheduler`] does, in a class of its choice.
///
/// ```
/// use gatherlight::bevy::prelude::*;
/// use gatherlight::{Catalogue, SchedulerPlugin, Synchrony, Turn};
///
/// /// The robots take their steps in turn, so all of them look before any moves.
/// fn step_by_step(mut turn: ResMut<Turn>) {
///     let robot = turn.round() as usize % turn.robots();
///     let step = turn.next_step(robot);
///     turn.set_step(step);
///     turn.activate(robot);
/// }
///
/// let scheduler = SchedulerPlugin::new("step-by-step", "One step each, in turn.", step_by_step);
/// let catalogue = Catalogue::with(scheduler.in_class(Synchrony::Async));
/// ```
pub struct SchedulerPlugin {
    name: String,
    summary: String,
    class: Synchrony,
    system: Arc<dyn Fn() -> BoxedSystem + Send + Sync>,
}

impl SchedulerPlugin {
    /// An SSYNC scheduler with this name, this line for lists, and this system or tuple of systems.
    pub fn new<M>(
        name: &str,
        summary: &str,
        system: impl IntoScheduleConfigs<ScheduleSystem, M> + Clone + Send + Sync + 'static,
    ) -> Self {
        // It may be several systems, which takes a schedule.
        let in_schedule = move || -> BoxedSystem {
            let mut schedule = Schedule::default();
            schedule.set_executor(SingleThreadedExecutor::new()).add_systems(system.clone());
            Box::new(IntoSystem::into_system(move |world: &mut World| schedule.run(world)))
        };
        Self {
            name: name.to_owned(),
            summary: summary.to_owned(),
            class: Synchrony::Ssync,
            system: Arc::new(in_schedule),
        }
    }

    /// Says which class its schedules are in. Only the ASYNC classes may take single steps.
    #[must_use]
    pub fn in_class(self, class: Synchrony) -> Self {
        Self { class, ..self }
    }
}

impl Plugin for SchedulerPlugin {
    fn build(&self, app: &mut App) {
        let system = Arc::clone(&self.system);
        Scheduler { is_custom: true, ..Scheduler::making(&self.name, &self.summary, self.class, move || system()) }
            .add_to(app);
    }

    fn is_unique(&self) -> bool {
        false
    }
}
