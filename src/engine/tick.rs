//! The tick, once the scheduler has picked: Look, Compute, Move and Judge.
//!
//! They are plain calls on one borrow of the robots. As four systems, fetching their data took longer than a
//! small round's work.

use super::collisions::Collisions;
use super::columns::Columns;
use super::judge::Judgement;
use super::swarm::{FARTHEST, Rules, Swarm};
use crate::schedulers::Turn;
use crate::{Error, Result};

/// All of a run but its robots and its turn, which are in the world where schedulers find them.
pub(super) struct Execution {
    pub(super) rules: Rules,
    pub(super) swarm: Swarm,
    pub(super) judgement: Judgement,
    pub(super) collisions: Collisions,
}

impl Execution {
    #[inline]
    pub(super) fn play(&mut self, turn: &mut Turn, robots: &mut Columns) -> Result<()> {
        let Self { rules, swarm, judgement, collisions } = self;
        turn.close();
        if swarm.look(rules, turn, robots)? && turn.step.computes() {
            swarm.compute(rules, turn, robots);
        }
        swarm.travel(rules, turn, robots, collisions)?;
        judgement.judge(rules, swarm, turn, robots);
        if swarm.survey.is_within(swarm.scales.room - robots.positions[0].at.taxicab(), 1.0) {
            return Err(out_of_range(turn.round));
        }
        swarm.step = turn.step;
        std::mem::swap(&mut swarm.active, &mut turn.active);
        turn.begin();
        Ok(())
    }
}

#[cold]
fn out_of_range(round: u64) -> Error {
    Error::new(format!("the robots have run off to about {FARTHEST:e}, where numbers end"))
        .at(format!("round {round}"))
        .fix(format!("look for a branch that drives them apart, or stop in time with --max-rounds {}", round - 1))
}

impl Swarm {
    /// The new colours show.
    #[inline]
    fn compute(&mut self, rules: &Rules, turn: &Turn, robots: &mut Columns) {
        let inner = |colour| rules.setup.algorithm.inner_colour(colour);
        for cycle in self.cycles.iter().filter(|cycle| cycle.shows()) {
            let before = std::mem::replace(&mut robots.lights[cycle.robot].0, cycle.colour);
            robots.health[cycle.robot].terminated = cycle.terminates;
            self.survey.recolour(cycle.latest.from_site, before, cycle.colour);
            self.progress.change(turn.round, cycle.terminates || inner(before) != inner(cycle.colour));
        }
    }
}
