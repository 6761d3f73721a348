//! [`Simulation`], the public interface of a run.

mod robot;
#[cfg(test)]
mod tests;
mod trace;

use std::sync::Arc;
use std::time::Duration;

use bevy::ecs::world::World;
use web_time::Instant;

pub use robot::RobotView;

use crate::engine::{self, Activation, Catalogue, Run, Summary, Verdict};
use crate::model::{About, Decision, Measures, Model, Snapshot};
use crate::scenario::Scenario;
use crate::schedulers::Round;
use crate::{Error, Result, Work};

/// One run of a [`Scenario`], a round at a time. However it is driven, it is the run that `gatherlight run` gives.
///
/// ```
/// use gatherlight::{Catalogue, Scenario, Simulation};
///
/// let scenario = Scenario::from_text("algorithm = 'full-light'")?.with_seed(7);
/// let mut run = Simulation::new(&scenario, &Catalogue::default())?;
/// while run.verdict().is_none() {
///     run.step()?;
///     for robot in run.robots() {
///         println!("{:?} shows {}", robot.position(), robot.light_name());
///     }
/// }
/// assert_eq!(run.summary(), scenario.run(&Catalogue::default())?);
/// # Ok::<(), gatherlight::Error>(())
/// ```
pub struct Simulation {
    scenario: Arc<Scenario>,
    run: Run,
}

/// A [`Simulation`] between two rounds, to go back to.
#[derive(Clone)]
pub struct Checkpoint {
    scenario: Arc<Scenario>,
    state: engine::Checkpoint,
}

impl Checkpoint {
    /// How many rounds had been played.
    pub fn rounds(&self) -> u64 {
        self.state.rounds()
    }
}

/// Driving it.
impl Simulation {
    /// The run at its start, or what is wrong with the scenario.
    pub fn new(scenario: &Scenario, catalogue: &Catalogue) -> Result<Self> {
        let run = Run::new(&scenario.resolve(catalogue)?);
        Ok(Self { scenario: Arc::new(scenario.clone()), run })
    }

    /// Plays the scheduler's next round. After an error the run is as it was before that round.
    ///
    /// It plays on past a verdict, so a livelock can be followed. Past the end of a script it does nothing.
    pub fn step(&mut self) -> Result<()> {
        let before = self.rounds();
        self.run.step().map_err(|error| {
            self.run.rewind(before);
            self.scenario.blame_script(error)
        })
    }

    /// Plays `round` in place of the scheduler's next. If the model forbids it, the run stays as it was.
    ///
    /// Any set of robots may act, whatever the scheduler's class.
    pub fn play(&mut self, round: &Round) -> Result<()> {
        self.run.play(round)
    }

    /// Plays until there is a verdict.
    pub fn run_to_end(&mut self) -> Result<Verdict> {
        while !self.run.is_over() {
            self.step()?;
        }
        Ok(self.run.verdict())
    }

    /// The run as it is now.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { scenario: Arc::clone(&self.scenario), state: self.run.checkpoint() }
    }

    /// Goes back, or forward, to a checkpoint of this simulation.
    ///
    /// A run that plugins take part in is played again up to there, so that their state goes back too.
    pub fn restore(&mut self, checkpoint: &Checkpoint) -> Result<()> {
        if !Arc::ptr_eq(&self.scenario, &checkpoint.scenario) {
            return Err(Error::new("the checkpoint is of another simulation").fix("restore it in the one that made it"));
        }
        self.run.restore(&checkpoint.state);
        Ok(())
    }
}

/// Reading it.
impl Simulation {
    /// How the run has ended, or none while it goes on. At the round limit it is [`Verdict::Unfinished`].
    pub fn verdict(&self) -> Option<Verdict> {
        self.run.is_over().then(|| self.run.verdict())
    }

    /// Why it has its verdict, in a sentence. Empty while it goes on.
    pub fn reason(&self) -> String {
        self.run.reason()
    }

    /// How many rounds have been played. Under ASYNC a round is one step.
    pub fn rounds(&self) -> u64 {
        self.run.rounds()
    }

    /// How many spans there have been in which every robot completed a cycle.
    pub fn epochs(&self) -> u64 {
        self.run.counters().epochs
    }

    /// The largest distance between two robots, in the scenario's unit.
    pub fn diameter(&self) -> f64 {
        self.run.diameter()
    }

    /// The number of occupied points.
    pub fn points(&self) -> usize {
        self.run.points()
    }

    /// The robots, in the scenario's order.
    pub fn robots(&self) -> impl ExactSizeIterator<Item = RobotView<'_>> {
        (0..self.run.setup().robots.len()).map(|index| RobotView::new(&self.run, index))
    }

    /// What the robots did in the last round, in their order.
    pub fn activations(&self) -> impl ExactSizeIterator<Item = Activation> {
        self.run.acts().map(|act| Activation::of(act, self.run.coordinates()))
    }

    /// The adversary's choices in the last round, as [`Simulation::play`] takes them. None at the start.
    pub fn last_round(&self) -> Option<Round> {
        (self.rounds() > 0).then(|| self.run.last_round())
    }

    /// Gives `read` the snapshot that `robot` would take now, and what it would decide. The run does not change.
    pub fn look<R>(&self, robot: usize, read: impl FnOnce(&Snapshot, Decision) -> R) -> Result<R> {
        Round::new(Default::default(), [robot]).check(self.robots().len())?;
        self.run.look(robot, None, |seen, decision, _| read(seen, decision))
    }

    /// The totals and the robots so far. At the end it is what `run --json` prints.
    ///
    /// If the scenario is a trace whose stored summary differs from this end, a warning says so.
    pub fn summary(&self) -> Summary {
        let mut summary = self.run.summary();
        let is_replay = self.verdict().is_some() && self.run.chosen().is_empty();
        let difference = self.scenario.differs_from_trace(&summary).filter(|_| is_replay);
        summary.warnings.extend(difference);
        summary
    }

    /// The algorithm's own measures of the robots as they are now.
    pub fn measures(&self) -> Result<Measures> {
        self.run.measures()
    }

    /// The assumptions of the algorithm that the scenario breaks, and doubts about the start's numbers.
    pub fn warnings(&self) -> &[String] {
        self.run.warnings()
    }

    /// The scenario that it runs.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// What the algorithm says of itself.
    pub fn about(&self) -> &About {
        self.run.setup().about()
    }

    /// The model in force, with every default filled in.
    pub fn model(&self) -> &Model {
        &self.run.setup().model
    }

    /// The run's own world, with the resources and components that plugins have put there.
    pub fn world(&self) -> &World {
        self.run.world()
    }

    pub(crate) fn engine(&self) -> &Run {
        &self.run
    }
}

impl Work for Simulation {
    type Output = Summary;

    fn work(&mut self, slice: Duration) -> Result<Option<Summary>> {
        let began = Instant::now();
        while self.verdict().is_none() {
            self.step()?;
            if began.elapsed() >= slice {
                break;
            }
        }
        Ok(self.verdict().map(|_| self.summary()))
    }
}

impl Scenario {
    /// Runs it without graphics, as `gatherlight run` does.
    pub fn run(&self, catalogue: &Catalogue) -> Result<Summary> {
        let mut simulation = Simulation::new(self, catalogue)?;
        simulation.run_to_end()?;
        simulation.measures()?;
        Ok(simulation.summary())
    }
}
