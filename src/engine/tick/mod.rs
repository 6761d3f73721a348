//! The tick, once the scheduler has picked: Look, Compute, Move and Judge.
//!
//! A run that plugins take part in has a system for each, in [`systems`]. Any other run makes the same four calls
//! on one borrow of the robots, since fetching a system's data takes longer than a small round's work.

mod systems;

pub use systems::{RunState, TickSystems};
pub(super) use systems::{open_world, tick_world};

use super::collisions::Collisions;
use super::columns::Columns;
use super::judge::Judgement;
use super::swarm::{FARTHEST, Rules, Swarm};
use crate::schedulers::Turn;
use crate::{Error, ErrorKind, Result};

/// All of a run but its robots and its turn, which are in the world where schedulers find them.
#[derive(Clone)]
pub(super) struct Execution {
    pub(super) rules: Rules,
    pub(super) swarm: Swarm,
    pub(super) judgement: Judgement,
    pub(super) collisions: Collisions,
}

impl Execution {
    /// All of the round that the scheduler has chosen.
    #[inline]
    pub(super) fn play(&mut self, turn: &mut Turn, robots: &mut Columns) -> Result<()> {
        if self.look(turn, robots)? {
            self.compute(turn, robots);
        }
        self.travel(turn, robots)?;
        self.judge(turn, robots)?;
        self.end_round(turn);
        Ok(())
    }

    /// The active robots decide. Returns whether any may have a new colour to show.
    #[inline(always)]
    fn look(&mut self, turn: &mut Turn, robots: &Columns) -> Result<bool> {
        turn.close();
        self.swarm.look(&self.rules, turn, robots)
    }

    /// The new colours show.
    #[inline(always)]
    fn compute(&mut self, turn: &Turn, robots: &mut Columns) {
        let Self { rules, swarm, .. } = self;
        if !turn.step.computes() {
            return;
        }
        let inner = |colour| rules.setup.algorithm.inner_colour(colour);
        for cycle in swarm.cycles.iter().filter(|cycle| cycle.shows()) {
            let before = std::mem::replace(&mut robots.lights[cycle.robot].0, cycle.colour);
            robots.health[cycle.robot].terminated = cycle.terminates;
            swarm.survey.recolour(cycle.latest.from_site, before, cycle.colour);
            swarm.progress.change(turn.round, cycle.terminates || inner(before) != inner(cycle.colour));
        }
    }

    #[inline(always)]
    fn travel(&mut self, turn: &mut Turn, robots: &mut Columns) -> Result<()> {
        self.swarm.travel(&self.rules, turn, robots, &mut self.collisions)
    }

    #[inline(always)]
    fn judge(&mut self, turn: &Turn, robots: &mut Columns) -> Result<()> {
        let Self { rules, swarm, judgement, .. } = self;
        judgement.judge(rules, swarm, turn, robots)?;
        if swarm.survey.is_within(swarm.scales.room - robots.positions[0].at.taxicab(), 1.0) {
            return Err(out_of_range(turn.round));
        }
        Ok(())
    }

    /// Keeps what the round was, and opens the next.
    #[inline(always)]
    fn end_round(&mut self, turn: &mut Turn) {
        self.swarm.step = turn.step;
        std::mem::swap(&mut self.swarm.active, &mut turn.active);
        turn.begin();
    }
}

#[cold]
fn out_of_range(round: u64) -> Error {
    Error::new(format!("the robots have run off to about {FARTHEST:e}, where numbers end"))
        .of_kind(ErrorKind::Algorithm)
        .at(format!("round {round}"))
        .fix(format!("look for a branch that drives them apart, or stop in time with --max-rounds {}", round - 1))
}
