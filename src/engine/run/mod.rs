//! A run: one world of robots, and the ways to drive it.

mod report;
mod start;

use std::sync::Arc;

use bevy::ecs::prelude::*;
use bevy::ecs::system::BoxedSystem;

use super::columns::Access;
use super::cycle::RobotCopy;
use super::judge::Judgement;
use super::look::forecast;
use super::swarm::{Rules, Swarm};
use super::tick::Execution;
use super::{Setup, Verdict};
use crate::Result;
use crate::schedulers::{Round, Turn};

/// One execution of a [`Setup`]. The same setup gives the same run, however it is driven.
pub(crate) struct Run {
    world: World,
    access: Access,
    scheduler: BoxedSystem,
    execution: Execution,
    warnings: Vec<String>,
}

/// A run's whole state between two rounds.
#[derive(Clone)]
pub(crate) struct Checkpoint {
    robots: Vec<RobotCopy>,
    swarm: Swarm,
    turn: Turn,
    judgement: Judgement,
}

impl Checkpoint {
    /// How many rounds had been played.
    pub(crate) fn rounds(&self) -> u64 {
        self.swarm.counters.rounds
    }
}

impl Run {
    pub(crate) fn setup(&self) -> &Arc<Setup> {
        &self.execution.rules.setup
    }

    /// How many rounds have been played.
    pub(crate) fn rounds(&self) -> u64 {
        self.swarm().counters.rounds
    }

    pub(crate) fn verdict(&self) -> Verdict {
        self.judgement().verdict
    }

    /// Whether the run ends here. A script is played to its end, also past a verdict.
    pub(crate) fn is_over(&self) -> bool {
        let scripted = self.setup().script.as_ref().map_or(0, |script| script.rounds().len() as u64);
        self.rounds() >= self.setup().max_rounds
            || !self.can_step()
            || (self.verdict() != Verdict::Unfinished && self.rounds() >= scripted)
    }

    /// Whether there is a next round, as there is past a verdict but not past the end of a script.
    pub(crate) fn can_step(&self) -> bool {
        self.setup().script.as_ref().is_none_or(|script| script.after(self.rounds()).is_some())
    }

    /// Plays the next round of the scheduler or the script, if there is one.
    ///
    /// After an error the run is in mid-round: restore it or restart it before any other use.
    pub(crate) fn step(&mut self) -> Result<()> {
        match self.setup().script.as_ref().map(|script| script.after(self.rounds()).cloned()) {
            Some(None) => Ok(()),
            orders => self.tick(orders.flatten()),
        }
    }

    /// Plays `round` in place of the next one. If the model forbids it, the run stays as it was.
    pub(crate) fn play(&mut self, round: &Round) -> Result<()> {
        round.check(self.setup().robots.len())?;
        let before = self.checkpoint();
        self.execution.judgement.repeat_finder.forget();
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
        let Execution { rules, swarm, .. } = &self.execution;
        if let Some(orders) = orders {
            self.world.resource_mut::<Turn>().follow(orders);
        } else {
            if rules.setup.scheduler.looks_ahead {
                let (turn, robots) = self.access.open(&mut self.world);
                forecast(rules, swarm, turn, &robots);
            }
            self.scheduler.run_without_applying_deferred((), &mut self.world).expect("the turn is in the world");
        }
        let (turn, mut robots) = self.access.open(&mut self.world);
        self.execution.play(turn, &mut robots)
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            robots: self.bodies().collect(),
            swarm: self.swarm().clone(),
            turn: self.world.resource::<Turn>().clone(),
            judgement: self.judgement().clone(),
        }
    }

    /// Goes back, or forward, to a checkpoint of a run of the same setup.
    pub(crate) fn restore(&mut self, checkpoint: &Checkpoint) {
        let Checkpoint { robots, swarm, turn, judgement } = checkpoint.clone();
        (self.execution.swarm, self.execution.judgement) = (swarm, judgement);
        self.world.insert_batch(self.execution.rules.robots.iter().copied().zip(robots));
        self.world.insert_resource(turn);
    }

    fn rules(&self) -> &Rules {
        &self.execution.rules
    }

    fn swarm(&self) -> &Swarm {
        &self.execution.swarm
    }

    fn judgement(&self) -> &Judgement {
        &self.execution.judgement
    }

    fn bodies(&self) -> impl Iterator<Item = RobotCopy> {
        self.rules().robots.iter().map(|&robot| RobotCopy::of(&self.world, robot))
    }
}
