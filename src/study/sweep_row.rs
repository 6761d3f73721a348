//! A row of the results, as a program reads it.

use std::collections::BTreeMap;

use super::results::{PlanColumns, ResultRow, RowOutcome};
use crate::engine::Verdict;
use crate::model::Measures;

/// One run of a [`Sweep`](crate::Sweep). The fields are the columns of a results file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SweepRow {
    /// Its number in the whole plan, from 0.
    pub run: u64,
    /// The algorithm's name, or its file.
    pub algorithm: String,
    /// `repaired` or `printed`.
    pub variant: String,
    /// The scheduler's name.
    pub scheduler: String,
    /// Unknown only if the run failed before it had any.
    pub robots: Option<u64>,
    /// The named start. It is empty if the robots are listed.
    pub start: String,
    /// The run's own seed.
    pub seed: u64,
    /// The value of each further setting that the plan lists, such as `delta`.
    pub settings: BTreeMap<String, String>,
    /// How the run ended, or the message of its error.
    pub outcome: Result<SweepOutcome, String>,
    /// The command that repeats this run alone.
    pub command: String,
}

/// How one run of a [`Sweep`](crate::Sweep) ended. The fields mean what those of a [`Summary`](crate::Summary) do.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SweepOutcome {
    /// How it ended.
    pub verdict: Verdict,
    /// Whether the tolerance may have decided the verdict.
    pub marginal: bool,
    /// The rounds played.
    pub rounds: u64,
    /// The epochs completed.
    pub epochs: u64,
    /// The activations of all robots.
    pub activations: u64,
    /// The distance that all robots covered.
    pub distance: f64,
    /// The collisions on the way.
    pub collisions: u64,
    /// The largest distance between two robots at the end.
    pub diameter: f64,
    /// The number of occupied points at the end.
    pub points: u64,
    /// The algorithm's own measures, by the names of their columns.
    pub measures: Measures,
    /// The algorithm's assumptions that the run breaks, in one line.
    pub warnings: String,
}

impl SweepRow {
    pub(super) fn new(row: ResultRow, columns: &PlanColumns) -> Self {
        let ResultRow {
            run,
            algorithm,
            variant,
            scheduler,
            robots,
            start,
            seed,
            settings,
            outcome,
            measures,
            command,
            ..
        } = row;
        let settings = columns.settings.iter().cloned().zip(settings).collect();
        let measures = columns.measures.iter().zip(measures);
        let measures = measures.filter_map(|(name, text)| Some((name.clone(), text.parse().ok()?))).collect();
        let outcome =
            outcome.map(|RowOutcome { verdict, marginal, counters, diameter, points, warnings }| SweepOutcome {
                verdict,
                marginal,
                rounds: counters.rounds,
                epochs: counters.epochs,
                activations: counters.activations,
                distance: counters.distance,
                collisions: counters.collisions,
                diameter: diameter.unwrap_or_default(),
                points: points.unwrap_or_default(),
                measures,
                warnings,
            });
        Self { run, algorithm, variant, scheduler, robots, start, seed, settings, outcome, command }
    }
}
