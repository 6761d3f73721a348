//! The tick as a chain of Bevy systems, for a run that plugins take part in.

use std::mem;

use bevy::app::{App, FixedMain, Main, RunFixedMainLoop, Update};
use bevy::ecs::prelude::*;
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::ecs::system::BoxedSystem;

use super::Execution;
use crate::engine::columns::CopiedColumns;
use crate::engine::cycle::{Health, Pending};
use crate::engine::look::forecast;
use crate::engine::{Activation, Setup, Verdict};
use crate::geometry::Point;
use crate::model::{About, Light, LocalFrame, Position, Robot};
use crate::schedulers::{Step, Turn};
use crate::{Error, ErrorKind, Result};

/// The five parts of a round, chained in the [`Update`] schedule of each run's own world.
///
/// A run is a small Bevy app that is updated once a round. Its robots are there by `Startup`. Every run gets a
/// new world, with the plugins of the [`Catalogue`](crate::Catalogue) built anew, and rewinding plays it again
/// from the start. So a plugin's state is always that of its own run, at that round.
///
/// ```
/// use gatherlight::bevy::prelude::*;
/// use gatherlight::{Catalogue, Light, Scenario, Simulation, TickSystems};
///
/// #[derive(Resource, Default)]
/// struct Changes(usize);
///
/// fn count(mut changes: ResMut<Changes>, lights: Query<Ref<Light>, Changed<Light>>) {
///     changes.0 += lights.iter().filter(|light| !light.is_added()).count();
/// }
///
/// let catalogue = Catalogue::with(|app: &mut App| {
///     app.init_resource::<Changes>().add_systems(Update, count.after(TickSystems::Compute));
/// });
/// let mut run = Simulation::new(&Scenario::default(), &catalogue)?;
/// run.run_to_end()?;
/// assert!(run.world().resource::<Changes>().0 > 0);
/// # Ok::<(), gatherlight::Error>(())
/// ```
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TickSystems {
    /// The scheduler activates robots through [`Turn`].
    Schedule,
    /// The active robots take their snapshots and decide. Nothing shows yet.
    Look,
    /// Their new colours show in [`Light`].
    Compute,
    /// They move, as far as the adversary lets them, and [`Position`] follows.
    Move,
    /// The run gets its verdict. The engine's coordinates may shift, which changes every [`Position`].
    Judge,
}

/// The run, as a system in its world can read it. Take it as `Res<RunState>`.
#[derive(Resource)]
pub struct RunState {
    /// The run's own during a round, and a spare between rounds.
    execution: Execution,
    robots: CopiedColumns,
    step: Step,
    failure: Option<Error>,
}

impl RunState {
    /// What the run's algorithm says of itself, such as the names of its colours.
    pub fn about(&self) -> &About {
        self.execution.rules.setup.about()
    }

    /// The run's seed.
    pub fn seed(&self) -> u64 {
        self.execution.rules.setup.seed
    }

    /// Where a robot is in the scenario's coordinates.
    pub fn locate(&self, position: Position) -> Point {
        self.execution.swarm.scales.scenario(position.at)
    }

    /// What the active robots are doing: from the Look on their decisions, and from the Move on where they got to.
    /// Before the Look, it is what they did in the last round.
    pub fn activations(&self) -> impl ExactSizeIterator<Item = Activation> {
        let swarm = &self.execution.swarm;
        let acts = swarm.cycles.iter().map(|cycle| swarm.act(cycle, self.step, cycle.latest.to));
        acts.map(|act| Activation::of(act, swarm.scales.coordinates))
    }

    /// The latest verdict. It is [`Verdict::Unfinished`] while the run goes on.
    pub fn verdict(&self) -> Verdict {
        self.execution.judgement.verdict
    }
}

/// A world with the plugins of `setup` and the tick's systems, and no robots yet.
pub(in crate::engine) fn open_world(setup: &Setup) -> World {
    let mut app = App::new();
    let sets = (TickSystems::Schedule, TickSystems::Look, TickSystems::Compute, TickSystems::Move, TickSystems::Judge);
    let steps = (
        schedule.in_set(TickSystems::Schedule),
        look.in_set(TickSystems::Look),
        compute.in_set(TickSystems::Compute),
        travel.in_set(TickSystems::Move),
        judge.in_set(TickSystems::Judge),
    );
    app.configure_sets(Update, sets.chain()).add_systems(Update, steps.distributive_run_if(has_not_failed));
    // There is no clock: a fixed step is a round too.
    app.add_systems(RunFixedMainLoop, |world: &mut World| world.run_schedule(FixedMain));
    setup.plugins.add_to(&mut app);
    app.finish();
    app.cleanup();
    let mut world = mem::take(app.world_mut());
    // One thread keeps the order of systems the same in every run.
    for (_, schedule) in world.resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
    world
}

/// Plays one round in a world from [`open_world`], to which `execution` is lent meanwhile.
pub(in crate::engine) fn tick_world(world: &mut World, execution: &mut Execution) -> Result<()> {
    if !world.contains_resource::<RunState>() {
        let robots = CopiedColumns::of(world, &execution.rules.robots);
        world.insert_resource(RunState { execution: execution.clone(), robots, step: Step::Cycle, failure: None });
    }
    mem::swap(execution, &mut world.resource_mut::<RunState>().execution);
    world.run_schedule(Main);
    let whole = check_robots(world, &world.resource::<RunState>().execution.rules.robots);
    world.clear_trackers();
    let state = world.resource_mut::<RunState>().into_inner();
    mem::swap(execution, &mut state.execution);
    state.failure.take().map_or(whole, Err)?;
    execution.end_round(&mut world.resource_mut::<Turn>());
    Ok(())
}

fn has_not_failed(state: Res<RunState>) -> bool {
    state.failure.is_none()
}

fn schedule(world: &mut World, mut scheduler: Local<Option<BoxedSystem>>) {
    if world.resource::<Turn>().orders.is_some() {
        return;
    }
    let setup = std::sync::Arc::clone(&world.resource::<RunState>().execution.rules.setup);
    if setup.scheduler.looks_ahead {
        world.resource_scope(|world, state: Mut<RunState>| {
            let RunState { execution, robots, .. } = state.into_inner();
            forecast(&execution.rules, &execution.swarm, &mut world.resource_mut::<Turn>(), &robots.open());
        });
    }
    scheduler.get_or_insert_with(|| setup.scheduler.system(world)).run((), world).expect("the turn is in the world");
}

fn look(state: ResMut<RunState>, turn: ResMut<Turn>, indices: Query<&Robot>) {
    let (state, turn) = (state.into_inner(), turn.into_inner());
    turn.active.extend(indices.iter_many(turn.picked.drain(..)).map(|robot| robot.index()));
    state.step = turn.step;
    let scheduler = &state.execution.rules.setup.scheduler;
    state.failure = if turn.orders.is_none() && !turn.step.fits(scheduler.class) {
        let error = Error::new(format!(
            "`{}` takes a `{}` step, which {} does not have",
            scheduler.name, turn.step, scheduler.class
        ));
        Some(error.of_kind(ErrorKind::IllegalRound).fix("add it as a `SchedulerPlugin` `in_class(Synchrony::Async)`"))
    } else {
        state.execution.look(turn, &state.robots.open()).err()
    };
}

fn compute(state: ResMut<RunState>, turn: Res<Turn>, mut entities: Components) {
    let state = state.into_inner();
    state.execution.compute(&turn, &mut state.robots.open());
    state.publish(&turn.active, &mut entities);
}

fn travel(state: ResMut<RunState>, mut turn: ResMut<Turn>, mut entities: Components) {
    let state = state.into_inner();
    let Execution { rules, swarm, .. } = &mut state.execution;
    swarm.choose_stops(&mem::take(&mut turn.stops), rules.setup.model.movement);
    state.failure = state.execution.travel(&mut turn, &mut state.robots.open()).err();
    state.publish(&turn.active, &mut entities);
}

fn judge(state: ResMut<RunState>, turn: Res<Turn>, mut entities: Components) {
    let state = state.into_inner();
    state.failure = state.execution.judge(&turn, &mut state.robots.open()).err();
    if mem::take(&mut state.execution.swarm.displaced) {
        state.publish(&Vec::from_iter(0..turn.robots()), &mut entities);
    }
}

type Components<'w, 's> =
    Query<'w, 's, (&'static mut Position, &'static mut Light, &'static mut Health, &'static mut Pending)>;

impl RunState {
    /// Copies these robots to their entities. Only what differs counts as changed.
    fn publish(&mut self, which: &[usize], entities: &mut Components) {
        let robots = self.robots.open();
        for &robot in which {
            if let Ok((mut position, mut light, mut health, mut pending)) =
                entities.get_mut(self.execution.rules.robots[robot])
            {
                position.set_if_neq(robots.positions[robot]);
                light.set_if_neq(robots.lights[robot]);
                health.set_if_neq(robots.health[robot]);
                pending.clone_from(&robots.pending[robot]);
            }
        }
    }
}

/// Plugins may add to robots, but the run cannot go on without any part of one.
fn check_robots(world: &World, robots: &[Entity]) -> Result<()> {
    let mut lost = world.removed::<Position>().chain(world.removed::<Light>()).chain(world.removed::<LocalFrame>());
    if !lost.any(|entity| robots.contains(&entity)) {
        return Ok(());
    }
    Err(Error::new("a plugin has removed a robot, or one of its components")
        .of_kind(ErrorKind::IllegalRound)
        .fix("to take a robot out of a run, let it crash"))
}
