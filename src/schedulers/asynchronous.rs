//! The ASYNC schedulers, under which a round is one step of one robot.

use bevy::app::App;
use bevy::ecs::prelude::*;

use super::{CycleState, Scheduler, Step, Turn};
use crate::model::Synchrony;

/// A robot is overdue when its last Look is this many rounds old, for each robot.
const PATIENCE: u64 = 16;

pub(super) fn plugin(app: &mut App) {
    for (class, summary) in [
        (Synchrony::Async, "Single steps in any order: stale snapshots, late colours, robots seen in mid-move."),
        (Synchrony::AsyncLcAtomic, "ASYNC, with Look and Compute as one step."),
        (Synchrony::AsyncMoveAtomic, "ASYNC, with no robot seen in mid-move."),
        (Synchrony::AsyncCmAtomic, "ASYNC, with Compute and Move as one step."),
    ] {
        let system = move |turn: ResMut<Turn>| step_one(turn.into_inner(), class);
        Scheduler::new(&class.to_string(), summary, class, system).add_to(app);
    }
}

fn step_one(turn: &mut Turn, class: Synchrony) {
    let mut robot = turn.random_unless_overdue(PATIENCE);
    if turn.cycle_states[robot] == CycleState::Idle && !turn.bound_allows(robot) {
        robot = turn.longest_waiting();
    }
    let overdue = turn.waited(robot) > PATIENCE * turn.robots() as u64;
    turn.step = match turn.cycle_states[robot] {
        CycleState::Idle if class == Synchrony::AsyncLcAtomic => Step::LookCompute,
        CycleState::Idle => Step::Look,
        CycleState::Looked if class == Synchrony::AsyncCmAtomic => Step::ComputeMove,
        CycleState::Looked => Step::Compute,
        CycleState::Moving if class != Synchrony::AsyncMoveAtomic && !overdue && turn.rng.chance(0.5) => Step::Advance,
        CycleState::Moving => Step::End,
    };
    turn.activate(robot);
    // Only by looking together can two robots each miss the other's new colour here.
    if turn.step == Step::LookCompute {
        let other = turn.random(turn.robots());
        if turn.cycle_states[other] == CycleState::Idle && turn.rng.chance(0.5) {
            turn.activate(other);
        }
    }
}
