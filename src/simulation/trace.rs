//! Writes a simulation's trace.

use std::path::Path;

use super::Simulation;
use crate::engine::{Run, Setup};
use crate::scenario::{Scenario, Trace};
use crate::{Result, files};

impl Simulation {
    /// Writes the rounds so far as a trace, which every command and [`Scenario::open`] can replay.
    ///
    /// A run keeps no history, so this plays them again.
    pub fn write_trace(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let scenario = self.as_played()?;
        let setup = Setup::clone(self.run.setup());
        let script = scenario.checked_script(setup.robots.len())?;
        let mut run = Run::new(&Setup { script, max_rounds: scenario.max_rounds.unwrap_or(setup.max_rounds), ..setup });
        files::write_atomically(path, |out| {
            let mut trace = Trace::begin(out, path, &scenario, run.setup())?;
            while run.rounds() < self.rounds() {
                run.step()?;
                trace.round(&run)?;
            }
            trace.end(&run.summary())
        })
    }

    /// A scenario that gives the rounds so far, and ends there. If any were chosen, it lists them all.
    fn as_played(&self) -> Result<Scenario> {
        let mut scenario = Scenario::clone(&self.scenario);
        if !self.run.chosen().is_empty() {
            let mut chosen = self.run.chosen().iter().peekable();
            let mut run = Run::new(self.run.setup());
            let mut rounds = Vec::new();
            while run.rounds() < self.rounds() {
                match chosen.next_if(|(before, _)| *before == run.rounds()) {
                    Some((_, round)) => run.play(round).map(|()| rounds.push(round.as_ref().clone()))?,
                    None => run.step().map(|()| rounds.push(run.last_round()))?,
                }
            }
            scenario = scenario.with_rounds(rounds, None);
        }
        let ends_by_itself = self.verdict().is_some() && self.rounds() <= self.run.setup().max_rounds;
        Ok(if ends_by_itself { scenario } else { scenario.with_max_rounds(self.rounds()) })
    }
}
