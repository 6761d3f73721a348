//! One scenario under several schedulers, algorithms or variants.

use rayon::prelude::*;
use serde::Serialize;

use super::statistics::{quartiles, wilson};
use crate::engine::{Catalogue, Run, Setup, Summary, Verdict};
use crate::model::Variant;
use crate::scenario::Scenario;
use crate::{Error, Result};

pub(crate) const MOST_PANES: usize = 9;

/// A labelled scenario for each combination of the lists in `base.video`. Without lists, `base` itself, unlabelled.
pub(crate) fn panes(base: &Scenario) -> Result<Vec<(String, Scenario)>> {
    let lists = &base.video;
    let lengths = [lists.algorithms.len(), lists.variants.len(), lists.schedulers.len()];
    let count = lengths.iter().fold(1_usize, |count, &length| count.saturating_mul(length.max(1)));
    if count > MOST_PANES {
        return Err(Error::new(format!("the lists make {count} panes, and the limit is {MOST_PANES}"))
            .fix("shorten them, or use `sweep` for a larger study"));
    }
    let panes = vec![(String::new(), base.clone())];
    let panes = multiply(panes, &lists.algorithms, |scenario, name| scenario.set_algorithm(name));
    let panes = multiply(panes, &lists.variants, |scenario, &variant| scenario.variant = Some(variant));
    Ok(multiply(panes, &lists.schedulers, |scenario, name| scenario.set_scheduler(name)))
}

fn multiply<T: ToString>(
    panes: Vec<(String, Scenario)>,
    list: &[T],
    set: impl Fn(&mut Scenario, &T),
) -> Vec<(String, Scenario)> {
    if list.is_empty() {
        return panes;
    }
    let vary = |(label, scenario): &(String, Scenario), value: &T| {
        let mut scenario = scenario.clone();
        set(&mut scenario, value);
        (format!("{label}{}{}", if label.is_empty() { "" } else { " · " }, value.to_string().trim()), scenario)
    };
    panes.iter().flat_map(|pane| list.iter().map(|value| vary(pane, value))).collect()
}

/// Each pane's broken assumptions under its label, and whether the panes fail to share their start.
pub(crate) fn warnings<'a>(panes: impl IntoIterator<Item = (&'a str, &'a Setup, &'a [String])>) -> Vec<String> {
    let (mut all, mut first) = (Vec::new(), None);
    for (label, setup, warnings) in panes {
        let named = |warning: &str| if label.is_empty() { warning.to_owned() } else { format!("{label}: {warning}") };
        all.extend(warnings.iter().map(|warning| named(warning)));
        let first: &Setup = first.get_or_insert(setup);
        if !first.robots.iter().map(|robot| robot.at).eq(setup.robots.iter().map(|robot| robot.at)) {
            all.push(named(
                "its algorithm needs another start than the first pane's; list the robots to give all the same",
            ));
        }
    }
    all
}

/// The runs of one pane, as `compare --json` prints them.
#[derive(Serialize)]
pub(crate) struct PaneRuns {
    algorithm: String,
    variant: Variant,
    scheduler: String,
    pub(crate) statistics: Statistics,
    pub(crate) runs: Vec<Summary>,
}

#[derive(Serialize)]
pub(crate) struct Statistics {
    pub(crate) gathered: usize,
    pub(crate) marginal: usize,
    pub(crate) share: f64,
    /// Wilson's, at 95%.
    pub(crate) interval: [f64; 2],
    /// Quartiles over the runs that gathered: any other would measure when it was given up.
    pub(crate) epochs: Option<[f64; 3]>,
    pub(crate) activations: Option<[f64; 3]>,
    pub(crate) distance: Option<[f64; 3]>,
}

impl PaneRuns {
    /// Runs `scenario` with its own seed and the next `runs` − 1. `each` sees every summary before it is kept.
    pub(crate) fn of(
        scenario: &Scenario,
        catalogue: &Catalogue,
        runs: u64,
        each: impl Fn(&mut Summary) + Sync,
    ) -> Result<Self> {
        let mut scenario = scenario.clone();
        scenario.embed_algorithm()?;
        let first = scenario.resolve(catalogue)?;
        let play = |index: u64| {
            let seed = first.seed.wrapping_add(index);
            let mut run = Run::new(&Scenario { seed: Some(seed), ..scenario.clone() }.resolve(catalogue)?);
            run.finish()?;
            let mut summary = run.summary();
            each(&mut summary);
            Ok(summary)
        };
        let runs: Vec<Summary> = (0..runs).into_par_iter().map(play).collect::<Result<_>>()?;
        let (algorithm, scheduler) = (first.about().name.clone(), first.scheduler_name().to_owned());
        Ok(Self { algorithm, variant: first.variant, scheduler, statistics: Statistics::of(&runs), runs })
    }
}

impl Statistics {
    fn of(runs: &[Summary]) -> Self {
        let successes = || runs.iter().filter(|run| run.verdict == Verdict::Gathered);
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
