//! The public [`Comparison`]: the runs of each pane, and their statistics.

use rayon::prelude::*;
use serde::Serialize;

use super::compare::{panes, warnings};
use super::statistics::{quartiles, wilson};
use crate::engine::{Catalogue, Run, Summary};
use crate::model::Variant;
use crate::scenario::Scenario;
use crate::{Error, Result};

/// More runs than this are for a sweep, which does not keep them in memory.
pub(crate) const MOST_COMPARED_RUNS: u64 = 1_000_000;

/// One scenario under several schedulers, algorithms or variants, as `gatherlight compare` runs it.
///
/// There is a pane for each combination of the three lists, which begin as in the scenario's `[video]` table.
/// All panes get the same seeds.
///
/// ```
/// use gatherlight::{Catalogue, Comparison, Scenario};
///
/// let scenario = Scenario::from_text("count = 4")?;
/// let panes = Comparison::new(&scenario, &Catalogue::default()).with_schedulers(["fsync", "cent"]).with_runs(5).run()?;
/// assert_eq!((panes[1].scheduler.as_str(), panes[1].statistics.gathered), ("cent", 5));
/// # Ok::<(), gatherlight::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Comparison {
    scenario: Scenario,
    catalogue: Catalogue,
    runs: u64,
}

/// The runs of one pane of a [`Comparison`], as `compare --json` prints them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ComparedRuns {
    /// What sets this pane apart from the others.
    #[serde(skip)]
    pub label: String,
    /// The algorithm's name.
    pub algorithm: String,
    /// Its printed or its repaired text.
    pub variant: Variant,
    /// The scheduler's name.
    pub scheduler: String,
    /// Over all of the runs.
    pub statistics: RunStatistics,
    /// In the order of their seeds.
    pub runs: Vec<Summary>,
}

/// How some runs went. Quartiles are of the runs that gathered: any other would measure when it was given up.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RunStatistics {
    /// How many gathered, or solved another goal.
    pub gathered: usize,
    /// How many may have been decided by the tolerance.
    pub marginal: usize,
    /// The share that gathered, from 0 to 1.
    pub share: f64,
    /// Wilson's interval for that share, at 95%.
    pub interval: [f64; 2],
    /// The quartiles of the epochs.
    pub epochs: Option<[f64; 3]>,
    /// The quartiles of the activations.
    pub activations: Option<[f64; 3]>,
    /// The quartiles of the distance covered.
    pub distance: Option<[f64; 3]>,
}

impl Comparison {
    /// A comparison with one run in each pane.
    pub fn new(scenario: &Scenario, catalogue: &Catalogue) -> Self {
        Self { scenario: scenario.clone(), catalogue: catalogue.clone(), runs: 1 }
    }

    /// Sets the list of schedulers.
    pub fn with_schedulers(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.scenario.video.schedulers = names.into_iter().map(Into::into).collect();
        self
    }

    /// Sets the list of algorithms, each a name or a file.
    pub fn with_algorithms(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.scenario.video.algorithms = names.into_iter().map(Into::into).collect();
        self
    }

    /// Sets the list of variants.
    pub fn with_variants(mut self, variants: impl IntoIterator<Item = Variant>) -> Self {
        self.scenario.video.variants = variants.into_iter().collect();
        self
    }

    /// Runs each pane this many times, with the scenario's seed and those after it.
    pub fn with_runs(mut self, runs: u64) -> Self {
        self.runs = runs;
        self
    }

    /// Checks every pane. Returns the assumptions that each breaks, and whether they fail to share their start.
    pub fn warnings(&self) -> Result<Vec<String>> {
        let start = |(label, pane): (String, Scenario)| Ok((label, Run::new(&pane.resolve(&self.catalogue)?)));
        let starts = panes(&self.scenario)?.into_iter().map(start).collect::<Result<Vec<_>>>()?;
        Ok(warnings(starts.iter().map(|(label, run)| (label.as_str(), &**run.setup(), run.warnings()))))
    }

    /// Plays every run, on all cores.
    pub fn run(&self) -> Result<Vec<ComparedRuns>> {
        self.run_with(|_| {})
    }

    /// The same, and shows `each` every summary as its run ends. It can count them, or drop the robots to save memory.
    pub fn run_with(&self, each: impl Fn(&mut Summary) + Sync) -> Result<Vec<ComparedRuns>> {
        if !(1..=MOST_COMPARED_RUNS).contains(&self.runs) {
            return Err(Error::new(format!("a pane cannot have {} runs", self.runs))
                .fix(format!("give from 1 to {MOST_COMPARED_RUNS}, or use a sweep")));
        }
        panes(&self.scenario)?.into_iter().map(|(label, pane)| self.run_pane(label, pane, &each)).collect()
    }

    fn run_pane(&self, label: String, mut pane: Scenario, each: impl Fn(&mut Summary) + Sync) -> Result<ComparedRuns> {
        pane.embed_algorithm()?;
        let first = pane.resolve(&self.catalogue)?;
        let play = |index: u64| {
            let seed = first.seed.wrapping_add(index);
            let mut summary = Scenario { seed: Some(seed), ..pane.clone() }.run(&self.catalogue)?;
            each(&mut summary);
            Ok(summary)
        };
        let runs: Vec<Summary> = (0..self.runs).into_par_iter().map(play).collect::<Result<_>>()?;
        Ok(ComparedRuns {
            label,
            algorithm: first.about().name.clone(),
            variant: first.variant,
            scheduler: first.scheduler_name().to_owned(),
            statistics: RunStatistics::of(&runs),
            runs,
        })
    }
}

impl RunStatistics {
    fn of(runs: &[Summary]) -> Self {
        let successes = || runs.iter().filter(|run| run.verdict.is_success());
        let gathered = successes().count();
        Self {
            gathered,
            marginal: runs.iter().filter(|run| run.marginal).count(),
            share: gathered as f64 / runs.len() as f64,
            interval: wilson(gathered as u64, runs.len() as u64),
            epochs: quartiles(successes().map(|run| run.epochs as f64)),
            activations: quartiles(successes().map(|run| run.activations as f64)),
            distance: quartiles(successes().map(|run| run.distance)),
        }
    }
}
