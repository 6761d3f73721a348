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
    let summary = "One robot in each round, and each once in an epoch, in a new random order every time.";
    Scheduler::new("permutation", summary, Synchrony::Permutation, permutation).add_to(app);
    let summary = "Some rounds of all robots, then random sets, each disjoint from the one before.";
    Scheduler::new("rsynch", summary, Synchrony::Rsynch, rsynch).add_to(app);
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

fn permutation(turn: ResMut<Turn>) {
    let turn = turn.into_inner();
    loop {
        if turn.remaining.is_empty() {
            turn.remaining.extend(0..turn.robots());
        }
        let place = turn.random(turn.remaining.len());
        let robot = turn.remaining[place];
        if turn.has_acted_in_this_pass(robot) {
            turn.remaining.swap_remove(place);
        } else if turn.bound_allows(robot) {
            turn.remaining.swap_remove(place);
            return turn.activate(robot);
        } else {
            let robot = turn.longest_waiting();
            return turn.activate(robot);
        }
    }
}

fn rsynch(turn: ResMut<Turn>) {
    let turn = turn.into_inner();
    let robots = turn.robots();
    let were_all_active = turn.were_all_active();
    if were_all_active && (robots == 1 || turn.rng.chance(0.5)) {
        return turn.active.extend(0..robots);
    }
    for robot in 0..robots {
        let is_free = were_all_active || turn.waited(robot) > 1;
        if is_free && (turn.rng.chance(0.5) || turn.waited(robot) >= SSYNC_PATIENCE) {
            turn.activate(robot);
        }
    }
}

impl Turn {
    /// Whether `permutation` or `rsynch` may activate `robot` in this round. Other classes do not mind.
    pub(crate) fn class_allows(&self, class: Synchrony, robot: usize) -> bool {
        match class {
            Synchrony::Permutation => !self.has_acted_in_this_pass(robot),
            Synchrony::Rsynch => self.waited(robot) > 1 || self.were_all_active(),
            _ => true,
        }
    }

    /// Whether `robot` has acted since the last multiple of n rounds, for n robots.
    fn has_acted_in_this_pass(&self, robot: usize) -> bool {
        self.waited(robot) <= (self.round - 1) % self.robots() as u64
    }

    /// Whether every robot acted in the last round, or there has been none.
    fn were_all_active(&self) -> bool {
        (0..self.robots()).all(|robot| self.waited(robot) == 1)
    }

    /// A random robot, unless one has waited more than `patience` rounds for each robot.
    pub(super) fn random_unless_overdue(&mut self, patience: u64) -> usize {
        let oldest = self.longest_waiting();
        if self.waited(oldest) > patience * self.robots() as u64 { oldest } else { self.random(self.robots()) }
    }
}
