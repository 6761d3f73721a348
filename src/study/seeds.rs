//! Many seeds of one scenario, played in slices, with their statistics so far.

use std::collections::BTreeMap;
use std::time::Duration;

use web_time::Instant;

use super::RunStatistics;
use crate::engine::{Catalogue, Summary};
use crate::scenario::Scenario;
use crate::simulation::Simulation;
use crate::{Result, Work};

/// Plays the same runs as a pane of a [`Comparison`](crate::Comparison), on one thread.
pub(crate) struct SeedRuns {
    /// With the seed of the next run.
    scenario: Scenario,
    catalogue: Catalogue,
    wanted: usize,
    /// How much longer it may work. It then gives the runs that it has.
    allowance: Duration,
    current: Option<Simulation>,
    /// Without their robots.
    ended: Vec<Summary>,
}

/// How at least one run went.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SeedResults {
    pub(crate) runs: usize,
    pub(crate) statistics: RunStatistics,
    /// How many of the runs that reached their goal took each number of epochs.
    pub(crate) epochs: BTreeMap<u64, usize>,
    /// That of the scenario's own seed.
    pub(crate) first: Summary,
    /// The first that missed its goal, or else the one that took the most epochs.
    pub(crate) slowest: Summary,
}

impl SeedRuns {
    /// For the scenario's seed and those after it.
    pub(crate) fn new(scenario: &Scenario, catalogue: &Catalogue, wanted: usize, allowance: Duration) -> Result<Self> {
        let mut scenario = scenario.clone();
        scenario.embed_algorithm()?;
        scenario.seed = Some(scenario.resolve(catalogue)?.seed);
        Ok(Self { scenario, catalogue: catalogue.clone(), wanted, allowance, current: None, ended: Vec::new() })
    }

    /// None until a run has ended.
    pub(crate) fn results(&self) -> Option<SeedResults> {
        let runs = || self.ended.iter();
        let longest = || runs().rev().max_by_key(|run| (run.epochs, run.activations));
        let slowest = runs().find(|run| !run.verdict.is_success()).or_else(longest)?.clone();
        let mut epochs = BTreeMap::new();
        runs().filter(|run| run.verdict.is_success()).for_each(|run| *epochs.entry(run.epochs).or_default() += 1);
        let statistics = RunStatistics::of(&self.ended);
        Some(SeedResults { runs: self.ended.len(), statistics, epochs, first: self.ended[0].clone(), slowest })
    }

    /// Plays one round, or begins or ends one run.
    fn advance(&mut self) -> Result<()> {
        match &mut self.current {
            None => self.current = Some(Simulation::new(&self.scenario, &self.catalogue)?),
            Some(run) if run.verdict().is_none() => run.step()?,
            Some(run) => {
                self.ended.push(Summary { robots: Vec::new(), ..run.summary() });
                self.scenario.seed = self.scenario.seed.map(|seed| seed.wrapping_add(1));
                self.current = None;
            }
        }
        Ok(())
    }
}

impl Work for SeedRuns {
    type Output = Option<SeedResults>;

    fn work(&mut self, slice: Duration) -> Result<Option<Self::Output>> {
        let began = Instant::now();
        while self.ended.len() < self.wanted && !self.allowance.is_zero() {
            self.advance()?;
            if began.elapsed() >= slice {
                self.allowance = self.allowance.saturating_sub(began.elapsed());
                return Ok(None);
            }
        }
        Ok(Some(self.results()))
    }
}
