//! The tick: its five sets in their order, and the Compute.

use bevy::ecs::prelude::*;
use bevy::ecs::schedule::SingleThreadedExecutor;

use super::cycle::Health;
use super::look::{forecast, look};
use super::swarm::{Rules, Swarm};
use super::{Setup, judge, motion};
use crate::model::Light;
use crate::schedulers::{Turn, follow_script, keep_bound};

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum TickSystems {
    /// The adversary picks the active robots, and under ASYNC their step.
    Schedule,
    /// They take their snapshots, which fixes each one's colour and destination.
    Look,
    /// Their new colours show.
    Compute,
    /// They move, as far as the adversary lets them.
    Move,
    /// The swarm is settled, and the verdict is given.
    Judge,
}

/// The tick of a run under its scheduler, or with `None` that of a scripted round.
pub(super) fn schedule(scheduled: Option<&Setup>) -> Schedule {
    use TickSystems as Set;
    let mut tick = Schedule::default();
    tick.set_executor(SingleThreadedExecutor::new());
    tick.set_apply_final_deferred(false);
    tick.configure_sets((Set::Schedule, Set::Look, Set::Compute, Set::Move, Set::Judge).chain());
    let mut adversary = scheduled.map_or_else(|| follow_script.into_configs(), |setup| (setup.scheduler.system)());
    if scheduled.is_some_and(|setup| setup.scheduler.looks_ahead) {
        adversary = (forecast, adversary).chain();
    }
    if scheduled.is_some_and(|setup| setup.bound().is_some()) {
        adversary = (adversary, keep_bound).chain();
    }
    tick.add_systems((
        adversary.in_set(Set::Schedule),
        look.in_set(Set::Look),
        compute.in_set(Set::Compute),
        motion::travel.in_set(Set::Move),
        judge::judge.in_set(Set::Judge),
    ));
    tick
}

fn compute(rules: Res<Rules>, swarm: ResMut<Swarm>, turn: Res<Turn>, mut robots: Query<(&mut Light, &mut Health)>) {
    if !turn.step.computes() {
        return;
    }
    let Swarm { cycles, survey, progress, .. } = swarm.into_inner();
    let algorithm = &rules.setup.algorithm;
    for cycle in cycles.iter().filter(|cycle| cycle.colour != cycle.latest.before || cycle.terminates) {
        let Ok((mut light, mut health)) = robots.get_mut(rules.robots[cycle.robot]) else { continue };
        survey.recolour(cycle.latest.from_site, light.0, cycle.colour);
        progress.change(
            turn.round,
            cycle.terminates || algorithm.inner_colour(light.0) != algorithm.inner_colour(cycle.colour),
        );
        (light.0, health.terminated) = (cycle.colour, cycle.terminates);
    }
}
