//! The public [`Comparison`]: the runs of each pane, and their statistics.

use rayon::prelude::*;
use serde::Serialize;

use super::compare::{panes, warnings};
use super::statistics::{quartiles, wilson};
use super::worst_case::{WorstCase, WorstCaseSearch};
use crate::engine::{Catalogue, Run, Summary};
use crate::model::Variant;
use crate::scenario::Scenario;
use crate::{Error, Result, Work};

/// More runs than this are for a sweep, which does not keep them in memory.
pub(crate) const MOST_COMPARED_RUNS: u64 = 1_000_000;

/// Runs are played in batches of this many robots in all, which bounds the memory.
const ROBOTS_AT_ONCE: u64 = 1_000_000;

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

/// One pane of a [`Comparison`], checked and ready to be played.
pub(crate) struct ComparedPane<'a> {
    pub(crate) label: String,
    pub(crate) algorithm: String,
    pub(crate) variant: Variant,
    pub(crate) scheduler: String,
    scenario: Scenario,
    comparison: &'a Comparison,
    first_seed: u64,
    robots: u64,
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
        let mut starts = Vec::new();
        for (label, pane) in panes(&self.scenario)? {
            // One run at a time, since each may have a million robots.
            let run = Run::new(&pane.resolve(&self.catalogue)?);
            starts.push((label, run.setup().clone(), run.warnings().to_vec()));
        }
        Ok(warnings(starts.iter().map(|(label, setup, warnings)| (label.as_str(), &**setup, &warnings[..]))))
    }

    /// Plays every run, on all cores.
    pub fn run(&self) -> Result<Vec<ComparedRuns>> {
        self.run_with(|_| {})
    }

    /// The same, and shows `each` every summary as its run ends. It can count them, or drop the robots to save memory.
    pub fn run_with(&self, each: impl Fn(&mut Summary) + Sync) -> Result<Vec<ComparedRuns>> {
        self.panes()?.iter().map(|pane| pane.play(&each)).collect()
    }

    pub(crate) fn panes(&self) -> Result<Vec<ComparedPane<'_>>> {
        if !(1..=MOST_COMPARED_RUNS).contains(&self.runs) {
            return Err(Error::new(format!("a pane cannot have {} runs", self.runs))
                .fix(format!("give from 1 to {MOST_COMPARED_RUNS}, or use a sweep")));
        }
        let prepare = |(label, mut scenario): (String, Scenario)| {
            scenario.embed_algorithm()?;
            let first = scenario.resolve(&self.catalogue)?;
            Ok(ComparedPane {
                label,
                algorithm: first.about().name.clone(),
                variant: first.variant,
                scheduler: first.scheduler_name().to_owned(),
                scenario,
                comparison: self,
                first_seed: first.seed,
                robots: first.robots.len() as u64,
            })
        };
        panes(&self.scenario)?.into_iter().map(prepare).collect()
    }
}

impl ComparedPane<'_> {
    /// Asks the verifier about it. It is an error if the verifier does not cover its model.
    pub(crate) fn worst_case(&self) -> Result<WorstCase> {
        WorstCaseSearch::new(&self.scenario, &self.comparison.catalogue)?.finish()
    }

    /// Plays all of its runs, and shows `each` every summary as its run ends.
    pub(crate) fn play(&self, each: impl Fn(&mut Summary) + Sync) -> Result<ComparedRuns> {
        let mut runs = Vec::new();
        for batch in self.batches(each) {
            runs.append(&mut batch?);
        }
        Ok(ComparedRuns {
            label: self.label.clone(),
            algorithm: self.algorithm.clone(),
            variant: self.variant,
            scheduler: self.scheduler.clone(),
            statistics: RunStatistics::of(&runs),
            runs,
        })
    }

    /// The summaries in the order of their seeds. A batch is played, on all cores, when it is asked for.
    pub(crate) fn batches(&self, each: impl Fn(&mut Summary) + Sync) -> impl Iterator<Item = Result<Vec<Summary>>> {
        let Comparison { catalogue, runs, .. } = self.comparison;
        let size = (ROBOTS_AT_ONCE / self.robots).max(1);
        let play = move |index: u64| -> Result<Summary> {
            let seed = self.first_seed.wrapping_add(index);
            let mut summary = Scenario { seed: Some(seed), ..self.scenario.clone() }.run(catalogue)?;
            each(&mut summary);
            Ok(summary)
        };
        let firsts = (0..*runs).step_by(size as usize);
        firsts.map(move |first| (first..(first + size).min(*runs)).into_par_iter().map(&play).collect())
    }
}

impl RunStatistics {
    /// The share and its interval in percent. They are rounded so that one failure in thousands never reads as none.
    pub(crate) fn percents(&self) -> [f64; 3] {
        let [share, low, high] = [self.share, self.interval[0], self.interval[1]].map(|share| 1000.0 * share);
        // The product may fall a hair short of a whole number.
        [(share + 1e-9).floor(), low.floor(), high.ceil()].map(|tenths| tenths / 10.0)
    }

    pub(crate) fn of(runs: &[Summary]) -> Self {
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
