//! The schedulers that run in rounds: the active robots all look, then all act.

use bevy::app::App;
use bevy::ecs::prelude::*;

use super::{Scheduler, Turn};
use crate::model::Synchrony;

/// Under SSYNC no robot waits more rounds than this.
const SSYNC_PATIENCE: u64 = 12;
/// Under CENT a robot is overdue after this many rounds for each robot.
const CENT_PATIENCE: u64 = 4;

pub(super) fn plugin(app: &mut App) {
    let periodic = |scheduler: Scheduler| Scheduler { periodic: true, ..scheduler };
    periodic(Scheduler::new("fsync", "Every robot in every round.", Synchrony::Fsync, fsync)).add_to(app);
    Scheduler::new("ssync", "A random non-empty set in each round.", Synchrony::Ssync, ssync).add_to(app);
    Scheduler::new("cent", "One random robot in each round.", Synchrony::Cent, cent).add_to(app);
    let summary = "One robot in each round, in a fixed cyclic order.";
    periodic(Scheduler::new("round-robin", summary, Synchrony::RoundRobin, round_robin)).add_to(app);
    let summary = "SSYNC in which no robot acts more than k times between two turns of another.";
    Scheduler { bound: Some(2), ..Scheduler::new("k-bounded", summary, Synchrony::Ssync, ssync) }.add_to(app);
}

fn fsync(mut turn: ResMut<Turn>) {
    let robots = turn.robots();
    turn.active.extend(0..robots);
}

fn ssync(turn: ResMut<Turn>) {
    let turn = turn.into_inner();
    let robots = turn.robots();
    for first in (0..robots).step_by(64) {
        let count = (robots - first).min(64);
        let mut coins = (turn.rng.bits() >> (64 - count)) | turn.overdue(first..first + count, SSYNC_PATIENCE);
        turn.active.extend((0..coins.count_ones()).map(|_| {
            let robot = first + coins.trailing_zeros() as usize;
            coins &= coins - 1;
            robot
        }));
    }
}

fn cent(turn: ResMut<Turn>) {
    let turn = turn.into_inner();
    let robot = turn.random_unless_overdue(CENT_PATIENCE);
    turn.activate(robot);
}

fn round_robin(mut turn: ResMut<Turn>) {
    let robot = (turn.round() - 1) % turn.robots() as u64;
    turn.activate(robot as usize);
}

impl Turn {
    /// A random robot, unless one has waited more than `patience` rounds for each robot.
    pub(super) fn random_unless_overdue(&mut self, patience: u64) -> usize {
        let oldest = self.longest_waiting();
        if self.waited(oldest) > patience * self.robots() as u64 { oldest } else { self.random(self.robots()) }
    }
}
