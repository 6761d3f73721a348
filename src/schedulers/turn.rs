//! The resource through which a scheduler chooses, and the record of who has waited how long.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::{Forecast, Round};
use crate::Error;
use crate::model::{RandomStream, Stream, Synchrony, named};

/// What the active robots of a round do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Step {
    /// A whole cycle, as under the round schedulers.
    #[default]
    Cycle,
    /// Take the snapshot. The colour and the destination are now fixed, but nothing shows.
    Look,
    /// Look and Compute as one step.
    LookCompute,
    /// Show the new colour. With nowhere to go, the cycle ends.
    Compute,
    /// Go part of the way.
    Advance,
    /// Finish the move.
    End,
    /// Compute and Move as one step.
    ComputeMove,
}
named!(Step, "step", {
    Cycle => "cycle",
    Look => "look",
    LookCompute => "look-compute",
    Compute => "compute",
    Advance => "advance",
    End => "end",
    ComputeMove => "compute-move",
});

impl Step {
    pub(crate) fn looks(self) -> bool {
        matches!(self, Self::Cycle | Self::Look | Self::LookCompute)
    }

    pub(crate) fn computes(self) -> bool {
        matches!(self, Self::Cycle | Self::LookCompute | Self::Compute | Self::ComputeMove)
    }

    pub(crate) fn moves(self) -> bool {
        matches!(self, Self::Cycle | Self::Advance | Self::End | Self::ComputeMove)
    }

    /// Whether a schedule of this ASYNC class can have it. A whole cycle fits every class.
    pub(crate) fn fits(self, class: Synchrony) -> bool {
        match class {
            Synchrony::AsyncLcAtomic => !matches!(self, Self::Look | Self::Compute | Self::ComputeMove),
            Synchrony::AsyncMoveAtomic => self != Self::Advance,
            Synchrony::AsyncCmAtomic => matches!(self, Self::Cycle | Self::Look | Self::ComputeMove),
            _ => class.is_async() || self == Self::Cycle,
        }
    }
}

/// How far a robot is through its cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum CycleState {
    #[default]
    Idle,
    /// It has looked, and still shows its old colour.
    Looked,
    /// It shows its new colour, and has a move to finish.
    Moving,
}

/// The round being scheduled. A scheduler is a system that activates robots through it.
#[derive(Resource, Clone, Debug)]
pub struct Turn {
    /// Counted from 1.
    pub(crate) round: u64,
    pub(crate) step: Step,
    pub(crate) active: Vec<usize>,
    /// Robots that were activated by their entities, until their indices are looked up.
    pub(crate) picked: Vec<Entity>,
    /// The stops that a scheduler has chosen, in the scenario's unit.
    pub(crate) stops: Vec<(usize, f64)>,
    /// The scripted round being followed, if there is one.
    pub(crate) orders: Option<Arc<Round>>,
    pub(crate) cycle_states: Vec<CycleState>,
    /// What each robot would do if activated, for a scheduler that looks ahead.
    pub(crate) forecasts: Vec<Forecast>,
    /// Under `permutation`, robots that may not have acted yet in this epoch.
    pub(super) remaining: Vec<usize>,
    pub(super) rng: RandomStream,
    /// The round of each robot's last Look, or 0.
    looked: Vec<u64>,
    /// Robots by their last Look, the oldest last. An entry that is out of date is skipped.
    queue: Vec<(u64, usize)>,
    bound: Option<u32>,
    /// Under a bound, each robot's Looks since the oldest robot's.
    recent: Vec<VecDeque<u64>>,
}

impl Turn {
    pub(crate) fn new(robots: usize, seed: u64, bound: Option<u32>) -> Self {
        Self {
            round: 0,
            step: Step::Cycle,
            active: Vec::with_capacity(robots),
            picked: Vec::new(),
            stops: Vec::new(),
            orders: None,
            cycle_states: vec![CycleState::Idle; robots],
            forecasts: Vec::new(),
            remaining: Vec::new(),
            rng: RandomStream::new(seed, Stream::Schedule),
            looked: vec![0; robots],
            queue: Vec::new(),
            bound,
            recent: vec![VecDeque::new(); if bound.is_some() { robots } else { 0 }],
        }
    }

    /// The number of robots.
    pub fn robots(&self) -> usize {
        self.looked.len()
    }

    /// The round being scheduled, counted from 1.
    pub fn round(&self) -> u64 {
        self.round
    }

    /// Activates the robot with this index. If a scheduler activates none, the longest waiting is taken.
    pub fn activate(&mut self, robot: usize) {
        self.active.push(robot);
    }

    /// Activates the robot that is this entity.
    pub fn pick(&mut self, robot: Entity) {
        self.picked.push(robot);
    }

    /// The robots that have been activated. From the Look on, these are all of them, in order.
    pub fn active(&self) -> &[usize] {
        &self.active
    }

    /// Stops the move that `robot` makes in this round after `distance`, in the scenario's unit.
    ///
    /// The model comes first: a move covers at least δ, and a rigid one arrives. Other robots are stopped as the
    /// scenario says. It may be called until the Move, so also once the destination is known.
    pub fn stop(&mut self, robot: usize, distance: f64) {
        self.stops.push((robot, distance));
    }

    /// Makes this round one step of ASYNC for the active robots, in place of a whole cycle.
    ///
    /// The scheduler must [say that it is ASYNC](super::SchedulerPlugin::in_class).
    pub fn set_step(&mut self, step: Step) {
        self.step = step;
    }

    /// What the active robots do in this round.
    pub fn step(&self) -> Step {
        self.step
    }

    /// The step of ASYNC that `robot` can take: [`Step::Look`], [`Step::Compute`] or [`Step::End`].
    ///
    /// [`Step::LookCompute`] may stand for the first, [`Step::ComputeMove`] for the second, and [`Step::Advance`]
    /// for the last.
    pub fn next_step(&self, robot: usize) -> Step {
        match self.cycle_states[robot] {
            CycleState::Idle => Step::Look,
            CycleState::Looked => Step::Compute,
            CycleState::Moving => Step::End,
        }
    }

    /// How many rounds ago `robot` was last activated: 1 if in the round before this one.
    pub fn waited(&self, robot: usize) -> u64 {
        self.round - self.looked[robot]
    }

    /// A bit for each of these robots, at most 64, that has waited `rounds` or more.
    #[inline]
    pub(super) fn overdue(&self, robots: Range<usize>, rounds: u64) -> u64 {
        let since = (self.round + 1).saturating_sub(rounds);
        self.looked[robots].iter().rev().fold(0, |bits, &looked| 2 * bits + u64::from(looked < since))
    }

    /// The robot that has waited longest; of several, the first.
    pub fn longest_waiting(&mut self) -> usize {
        loop {
            match self.queue.last() {
                Some(&(round, robot)) if self.looked[robot] == round => return robot,
                Some(_) => drop(self.queue.pop()),
                None => {
                    self.queue.extend(self.looked.iter().copied().zip(0..));
                    self.queue.sort_unstable_by(|a, b| b.cmp(a));
                }
            }
        }
    }

    /// A number under `count`, drawn from the run's seed.
    pub fn random(&mut self, count: usize) -> usize {
        self.rng.below(count)
    }

    /// Opens the next round.
    #[inline]
    pub(crate) fn begin(&mut self) {
        self.round += 1;
        self.step = Step::Cycle;
        self.orders = None;
        self.active.clear();
    }

    /// Takes this round from a script, in place of a scheduler.
    pub(crate) fn follow(&mut self, orders: Arc<Round>) {
        self.step = orders.step;
        self.active.extend(&orders.active);
        self.orders = Some(orders);
    }

    /// Puts the choice in robot order, in which results are defined, and makes sure that it is not empty.
    pub(crate) fn close(&mut self) {
        if self.bound.is_some() && self.orders.is_none() && self.step.looks() {
            self.keep_bound();
        }
        let robots = self.robots();
        if !self.active.is_sorted_by(|a, b| a < b) || self.active.last().is_none_or(|&last| last >= robots) {
            self.active.retain(|&robot| robot < robots);
            self.active.sort_unstable();
            self.active.dedup();
            if self.active.is_empty() {
                let robot = self.longest_waiting();
                self.active.push(robot);
            }
        }
        if self.step.looks() {
            let (round, looked) = (self.round, self.looked.as_mut_slice());
            if self.active.len() == robots {
                looked.fill(round);
            } else {
                self.active.iter().for_each(|&robot| looked[robot] = round);
            }
            if self.bound.is_some() {
                self.active.iter().for_each(|&robot| self.recent[robot].push_back(round));
            }
        }
    }

    /// Makes any scheduler k-bounded, by holding back the robots that have had their k turns.
    fn keep_bound(&mut self) {
        let mut active = std::mem::take(&mut self.active);
        active.retain(|&robot| self.bound_allows(robot));
        self.active = active;
    }

    /// An error about `robot` in this round.
    #[cold]
    pub(crate) fn blame(&self, robot: usize, error: Error) -> Error {
        error.at(format!("round {}, robot {robot}", self.round))
    }

    /// The round of the last Look of `robot`, or 0.
    pub(crate) fn looked(&self, robot: usize) -> u64 {
        self.looked[robot]
    }

    /// Whether `robot` may look without passing any other robot more often than the bound allows.
    pub(crate) fn bound_allows(&mut self, robot: usize) -> bool {
        let Some(bound) = self.bound else { return true };
        let oldest = self.longest_waiting();
        let Some(recent) = self.recent.get_mut(robot) else {
            return false;
        };
        while recent.front().is_some_and(|&round| round <= self.looked[oldest]) {
            recent.pop_front();
        }
        recent.len() < bound as usize
    }
}
