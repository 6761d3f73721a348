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
use super::tick::{Execution, tick_world};
use super::{Setup, Verdict};
use crate::schedulers::{Round, Turn};
use crate::{ErrorKind, Result};

/// One execution of a [`Setup`]. The same setup gives the same run, however it is driven.
pub(crate) struct Run {
    world: World,
    access: Access,
    /// The scheduler, if it is the only system, and none if the world has a schedule for the whole tick.
    lone_scheduler: Option<BoxedSystem>,
    execution: Execution,
    /// The rounds that were played in place of the run's own.
    chosen: Chosen,
    warnings: Vec<String>,
}

/// Rounds, each with the number of rounds before it.
type Chosen = Arc<Vec<(u64, Arc<Round>)>>;

/// A run's whole state between two rounds.
#[derive(Clone)]
pub(crate) struct Checkpoint {
    rounds: u64,
    chosen: Chosen,
    /// None for a run with plugins. Their state cannot be copied, so that run is played again.
    copy: Option<Box<StateCopy>>,
}

#[derive(Clone)]
struct StateCopy {
    robots: Vec<RobotCopy>,
    swarm: Swarm,
    turn: Turn,
    judgement: Judgement,
}

impl Checkpoint {
    /// How many rounds had been played.
    pub(crate) fn rounds(&self) -> u64 {
        self.rounds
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
        round.check(self.setup().robots.len()).map_err(|error| error.of_kind(ErrorKind::IllegalRound))?;
        let before = self.checkpoint();
        self.choose(Arc::new(round.clone())).inspect_err(|_| self.restore(&before))
    }

    fn choose(&mut self, round: Arc<Round>) -> Result<()> {
        let before = self.rounds();
        Arc::make_mut(&mut self.chosen).push((before, Arc::clone(&round)));
        self.execution.judgement.repeat_finder.forget();
        self.tick(Some(round))
    }

    /// The rounds that [`Run::play`] was given, each with the number of rounds before it.
    pub(crate) fn chosen(&self) -> &[(u64, Arc<Round>)] {
        &self.chosen
    }

    /// Plays until the run is over.
    pub(crate) fn finish(&mut self) -> Result<()> {
        while !self.is_over() {
            self.step()?;
        }
        Ok(())
    }

    fn tick(&mut self, orders: Option<Arc<Round>>) -> Result<()> {
        let is_scheduled = orders.is_none();
        if let Some(orders) = orders {
            self.world.resource_mut::<Turn>().follow(orders);
        }
        let Some(scheduler) = &mut self.lone_scheduler else {
            return tick_world(&mut self.world, &mut self.execution);
        };
        if is_scheduled {
            let Execution { rules, swarm, .. } = &self.execution;
            if rules.setup.scheduler.looks_ahead {
                let (turn, robots) = self.access.open(&mut self.world);
                forecast(rules, swarm, turn, &robots);
            }
            scheduler.run_without_applying_deferred((), &mut self.world).expect("the turn is in the world");
        }
        let (turn, mut robots) = self.access.open(&mut self.world);
        self.execution.play(turn, &mut robots)
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        let copy = self.lone_scheduler.is_some().then(|| {
            Box::new(StateCopy {
                robots: self.robots().collect(),
                swarm: self.swarm().clone(),
                turn: self.world.resource::<Turn>().clone(),
                judgement: self.judgement().clone(),
            })
        });
        Checkpoint { rounds: self.rounds(), chosen: Arc::clone(&self.chosen), copy }
    }

    /// Goes back, or forward, to a checkpoint of a run of the same setup.
    pub(crate) fn restore(&mut self, checkpoint: &Checkpoint) {
        let Some(copy) = checkpoint.copy.as_deref() else { return self.replay(checkpoint) };
        let StateCopy { robots, swarm, turn, judgement } = copy.clone();
        self.execution.swarm = swarm;
        self.execution.judgement = judgement;
        self.chosen = Arc::clone(&checkpoint.chosen);
        self.world.insert_batch(self.execution.rules.robots.iter().copied().zip(robots));
        self.world.insert_resource(turn);
    }

    /// After an error, goes back to where it was after `rounds`, by playing them again.
    pub(crate) fn rewind(&mut self, rounds: u64) {
        self.replay(&Checkpoint { rounds, chosen: Arc::clone(&self.chosen), copy: None });
    }

    fn replay(&mut self, checkpoint: &Checkpoint) {
        *self = Self::new(self.setup());
        let mut chosen = checkpoint.chosen.iter().peekable();
        while self.rounds() < checkpoint.rounds && (self.can_step() || chosen.peek().is_some()) {
            let played = match chosen.next_if(|(before, _)| *before <= self.rounds()) {
                Some((_, round)) => self.choose(Arc::clone(round)),
                None => self.step(),
            };
            // Only a plugin that acts differently the second time can fail here.
            if played.is_err() {
                return;
            }
        }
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

    fn robots(&self) -> impl Iterator<Item = RobotCopy> {
        self.rules().robots.iter().map(|&robot| RobotCopy::of(&self.world, robot))
    }
}
