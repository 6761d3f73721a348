//! Boils a results file down to what the report shows, in memory that does not grow with the runs.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use indexmap::{IndexMap, IndexSet};

use crate::study::SweepTally;
use crate::study::results::{PlanId, ResultRow, Results};
use crate::study::tally::{ENDINGS, ending};
use crate::{Error, Result};

/// The runs of one case under one scheduler.
#[derive(Clone, Debug, Default)]
pub(super) struct RunSample {
    pub(super) tally: SweepTally,
    /// The runs that carry a warning, as those outside the algorithm's assumptions do.
    pub(super) warned: u64,
    /// How many of the gathered runs took each number of epochs.
    pub(super) epochs: BTreeMap<u64, u64>,
}

impl RunSample {
    /// The fewest epochs within which this share of the gathered runs had gathered.
    pub(super) fn quantile(&self, share: f64) -> Option<u64> {
        let (wanted, mut seen) = ((share * self.tally.gathered() as f64).ceil() as u64, 0);
        self.epochs.iter().find_map(|(&epochs, &runs)| {
            seen += runs;
            (seen >= wanted).then_some(epochs)
        })
    }

    pub(super) fn mean(&self) -> Option<f64> {
        let total: f64 = self.epochs.iter().map(|(&epochs, &runs)| epochs as f64 * runs as f64).sum();
        (self.tally.gathered() > 0).then(|| total / self.tally.gathered() as f64)
    }
}

/// An algorithm with one choice of the further settings. Its starts are pooled.
#[derive(Default)]
pub(super) struct Case {
    /// By the scheduler's index and the number of robots.
    pub(super) samples: BTreeMap<(usize, u64), RunSample>,
    /// The run with the most epochs for each ending.
    pub(super) worst: [Option<ResultRow>; ENDINGS.len()],
    /// The first marginal run.
    pub(super) marginal: Option<ResultRow>,
}

impl Case {
    /// The samples under a scheduler, by the number of robots.
    pub(super) fn under(&self, scheduler: usize) -> impl Iterator<Item = (u64, &RunSample)> + Clone {
        self.samples.range((scheduler, 0)..=(scheduler, u64::MAX)).map(|(&(_, robots), sample)| (robots, sample))
    }
}

#[derive(Default)]
pub(super) struct Aggregate {
    pub(super) tally: SweepTally,
    /// Each with its title, in the order of the file.
    pub(super) cases: Vec<(String, Case)>,
    pub(super) schedulers: IndexSet<String>,
    pub(super) robots: BTreeSet<u64>,
    pub(super) starts: IndexSet<String>,
    /// The settings that all runs share, as `name = value`.
    pub(super) fixed: Vec<String>,
    pub(super) plan_id: PlanId,
    cut_short: bool,
}

impl Aggregate {
    pub(super) fn read(path: &Path) -> Result<Self> {
        let (mut results, mut aggregate) = (Results::open(path)?, Self::default());
        let mut cases: IndexMap<Vec<String>, Case> = IndexMap::new();
        while let Some(row) = results.next_row()? {
            if aggregate.tally.runs() == 0 {
                aggregate.plan_id = row.plan_id.clone();
            } else if row.plan_id != aggregate.plan_id {
                return Err(results
                    .here(Error::new("this row is of another plan than the first"))
                    .fix("report on each plan's rows apart"));
            }
            let key = [&row.algorithm, &row.variant].into_iter().chain(&row.settings).cloned().collect();
            aggregate.add(row, cases.entry(key).or_default());
        }
        if cases.is_empty() {
            return Err(Error::new("it holds no run").in_file(path).fix("finish the sweep with --resume"));
        }
        aggregate.cut_short = results.was_cut_short();
        let settings = results.columns().settings.iter().map(String::as_str);
        aggregate.name_cases(cases, &Vec::from_iter(["algorithm", "variant"].into_iter().chain(settings)));
        Ok(aggregate)
    }

    fn add(&mut self, row: ResultRow, case: &mut Case) {
        self.tally.add_row(&row);
        self.robots.extend(row.robots);
        if !row.start.is_empty() {
            self.starts.insert(row.start.clone());
        }
        let scheduler = self.schedulers.insert_full(row.scheduler.clone()).0;
        let sample = case.samples.entry((scheduler, row.robots.unwrap_or(0))).or_default();
        sample.tally.add_row(&row);
        let epochs = |row: &ResultRow| row.outcome.as_ref().map_or(0, |outcome| outcome.counters.epochs);
        if row.outcome.as_ref().is_ok_and(|outcome| outcome.verdict.is_success()) {
            *sample.epochs.entry(epochs(&row)).or_default() += 1;
        }
        if let Ok(outcome) = &row.outcome {
            sample.warned += u64::from(!outcome.warnings.is_empty());
            if outcome.marginal && case.marginal.is_none() {
                case.marginal = Some(row.clone());
            }
        }
        let worst = &mut case.worst[ending(&row)];
        if worst.as_ref().is_none_or(|worst| epochs(&row) > epochs(worst)) {
            *worst = Some(row);
        }
    }

    /// Titles each case by its algorithm and by the settings in which cases differ.
    fn name_cases(&mut self, cases: IndexMap<Vec<String>, Case>, columns: &[&str]) {
        let first = cases.keys().next().cloned().unwrap_or_default();
        let (varied, fixed): (Vec<usize>, Vec<usize>) =
            (1..columns.len()).partition(|&column| cases.keys().any(|key| key[column] != first[column]));
        self.fixed = fixed.iter().map(|&column| format!("{} = {}", columns[column], first[column])).collect();
        let title = |key: &[String]| {
            let settings = varied.iter().map(|&column| match column {
                1 => format!(", {}", key[1]),
                _ => format!(", {} = {}", columns[column], key[column]),
            });
            std::iter::once(key[0].clone()).chain(settings).collect::<String>()
        };
        self.cases = cases.into_iter().map(|(key, case)| (title(&key), case)).collect();
    }

    /// The indices of the endings to show. Those of other goals than gathering count only if a run had them.
    pub(super) fn endings(&self) -> impl Iterator<Item = usize> + Clone {
        (0..ENDINGS.len())
            .filter(|&index| !matches!(ENDINGS[index], "solved" | "violated") || self.tally.endings[index] > 0)
    }

    /// Says so if the file does not hold as many runs as its plan.
    pub(super) fn shortfall(&self) -> Option<String> {
        let (rows, runs) = (self.tally.runs(), self.plan_id.runs);
        let cut = if self.cut_short { ", and ends in a row that was cut short" } else { "" };
        (rows != runs).then(|| format!("The file holds {rows} rows of a plan of {runs} runs{cut}."))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_and_the_mean_are_of_the_gathered_runs() {
        let tally = SweepTally { endings: [4, 0, 0, 0, 0, 6, 0], marginal: 0 };
        let sample = RunSample { tally, warned: 0, epochs: BTreeMap::from([(2, 2), (5, 1), (11, 1)]) };
        assert_eq!([0.0, 0.5, 0.75, 1.0].map(|share| sample.quantile(share)), [2, 2, 5, 11].map(Some));
        assert_eq!(sample.mean(), Some(5.0));
        assert_eq!(RunSample::default().quantile(0.5), None);
    }
}
