//! A run: one world of robots, and the ways to drive it.

mod report;
mod start;

use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::cycle::Body;
use super::judge::Judgement;
use super::swarm::{Rules, Swarm};
use super::{Setup, Verdict, tick};
use crate::Result;
use crate::schedulers::{Round, Turn};

/// One execution of a [`Setup`]. The same setup gives the same run, however it is driven.
pub(crate) struct Run {
    world: World,
    setup: Arc<Setup>,
    /// The ticks under the scheduler and under a script, each built when first needed.
    scheduled: Option<Schedule>,
    scripted: Option<Schedule>,
    warnings: Vec<String>,
    /// Copies of what the loop around the tick asks after every round.
    rounds: u64,
    verdict: Verdict,
}

/// A run's whole state between two rounds.
#[derive(Clone)]
pub(crate) struct Checkpoint {
    robots: Vec<Body>,
    swarm: Swarm,
    turn: Turn,
    judgement: Judgement,
}

impl Checkpoint {
    /// How many rounds had been played.
    pub(crate) fn rounds(&self) -> u64 {
        self.turn.round
    }
}

impl Run {
    pub(crate) fn setup(&self) -> &Arc<Setup> {
        &self.setup
    }

    /// How many rounds have been played.
    pub(crate) fn rounds(&self) -> u64 {
        self.rounds
    }

    pub(crate) fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Whether the run ends here. A script is played to its end, also past a verdict.
    pub(crate) fn is_over(&self) -> bool {
        let scripted = self.setup.script.as_ref().map_or(0, |script| script.rounds().len() as u64);
        self.rounds >= self.setup.max_rounds
            || !self.can_step()
            || (self.verdict != Verdict::Unfinished && self.rounds >= scripted)
    }

    /// Whether there is a next round, as there is past a verdict but not past the end of a script.
    pub(crate) fn can_step(&self) -> bool {
        self.setup.script.as_ref().is_none_or(|script| script.after(self.rounds).is_some())
    }

    /// Plays the next round of the scheduler or the script, if there is one.
    ///
    /// After an error the run is in mid-round: restore it or restart it before any other use.
    pub(crate) fn step(&mut self) -> Result<()> {
        match self.setup.script.as_ref().map(|script| script.after(self.rounds).cloned()) {
            Some(None) => Ok(()),
            orders => self.tick(orders.flatten()),
        }
    }

    /// Plays `round` in place of the next one. If the model forbids it, the run stays as it was.
    pub(crate) fn play(&mut self, round: &Round) -> Result<()> {
        round.check(self.setup.robots.len())?;
        let before = self.checkpoint();
        self.world.resource_mut::<Judgement>().lookout.forget();
        self.tick(Some(Arc::new(round.clone()))).inspect_err(|_| self.restore(&before))
    }

    /// Plays until the run is over.
    pub(crate) fn finish(&mut self) -> Result<()> {
        while !self.is_over() {
            self.step()?;
        }
        Ok(())
    }

    fn tick(&mut self, orders: Option<Arc<Round>>) -> Result<()> {
        let schedule = match orders {
            Some(_) => self.scripted.get_or_insert_with(|| tick::schedule(None)),
            None => self.scheduled.get_or_insert_with(|| tick::schedule(Some(&self.setup))),
        };
        self.world.resource_mut::<Turn>().begin(orders);
        schedule.run(&mut self.world);
        let Judgement { verdict, failure, .. } = self.world.resource();
        if let Some(failure) = failure {
            return Err(failure.clone());
        }
        (self.rounds, self.verdict) = (self.rounds + 1, *verdict);
        Ok(())
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            robots: self.bodies().collect(),
            swarm: self.swarm().clone(),
            turn: self.world.resource::<Turn>().clone(),
            judgement: self.world.resource::<Judgement>().clone(),
        }
    }

    /// Goes back, or forward, to a checkpoint of a run of the same setup.
    pub(crate) fn restore(&mut self, checkpoint: &Checkpoint) {
        let Checkpoint { robots, swarm, turn, judgement } = checkpoint.clone();
        self.install(robots, swarm, turn, judgement);
    }

    fn install(&mut self, robots: Vec<Body>, swarm: Swarm, turn: Turn, judgement: Judgement) {
        (self.rounds, self.verdict) = (turn.round, judgement.verdict);
        let entities = self.world.resource::<Rules>().robots.clone();
        self.world.insert_batch(entities.into_iter().zip(robots));
        self.world.insert_resource(swarm);
        self.world.insert_resource(turn);
        self.world.insert_resource(judgement);
    }

    fn swarm(&self) -> &Swarm {
        self.world.resource()
    }

    fn bodies(&self) -> impl Iterator<Item = Body> {
        self.world.resource::<Rules>().robots.iter().map(|&robot| Body::of(&self.world, robot))
    }
}
