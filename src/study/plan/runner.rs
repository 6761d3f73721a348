//! Plays single runs of a plan. A thread has one runner, and the runner one world.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::Plan;
use crate::engine::Run;
use crate::scenario::Scenario;
use crate::study::results::{ResultRow, RowOutcome, decimal, measure_column};
use crate::study::shell::shell_word;
use crate::{Error, Result};

pub(crate) struct PlanRunner<'a> {
    plan: &'a Plan,
    combination: Option<Combination>,
    run: Option<Run>,
}

/// One value of each setting.
struct Combination {
    index: u64,
    scenario: Scenario,
    /// What its rows share. The command lacks only the seed.
    row: ResultRow,
}

impl<'a> PlanRunner<'a> {
    pub(crate) fn new(plan: &'a Plan) -> Self {
        Self { plan, combination: None, run: None }
    }

    /// The row of the run with this number.
    pub(crate) fn play(&mut self, run: u64) -> ResultRow {
        let (index, seed) = (run / self.plan.repeats, self.plan.first_seed + run);
        self.combination.take_if(|combination| combination.index != index);
        let Combination { scenario, row, .. } =
            self.combination.get_or_insert_with(|| Combination::of(self.plan, index));
        let mut row = ResultRow { run, seed, command: format!("{} --seed {seed}", row.command), ..row.clone() };
        scenario.seed = Some(seed);
        // A user's own algorithm may panic, and that must not take the other runs with it.
        let played = catch_unwind(AssertUnwindSafe(|| play(scenario, self.plan, &mut self.run, &mut row)));
        let played = played.unwrap_or_else(|panic| {
            self.run = None;
            let said = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref().copied());
            Err(Error::new(format!("the run panicked: {}", said.unwrap_or("it gave no reason"))))
        });
        ResultRow { outcome: played.map_err(|error| error.to_string().replace("\n  ", "; ")), ..row }
    }
}

/// Plays `scenario` to its end, and puts into `row` what the plan left to the defaults.
fn play(scenario: &Scenario, plan: &Plan, world: &mut Option<Run>, row: &mut ResultRow) -> Result<RowOutcome> {
    let setup = scenario.resolve(&plan.catalogue)?;
    if row.algorithm.is_empty() {
        row.algorithm.clone_from(&setup.about().name);
    }
    setup.scheduler_name().clone_into(&mut row.scheduler);
    row.variant = setup.variant.to_string();
    row.robots = Some(setup.robots.len() as u64);
    let run = match world {
        Some(run) => {
            run.restart(&setup);
            run
        }
        None => world.insert(Run::new(&setup)),
    };
    run.finish()?;
    let mut warnings = run.warnings().to_vec();
    for (name, value) in run.measures()? {
        match plan.columns.measures.binary_search(&measure_column(&name)) {
            Ok(column) => row.measures[column] = decimal(value),
            Err(_) => {
                warnings.push(format!("the measure `{name}` is {value}, and has no column: give it at the start too"))
            }
        }
    }
    Ok(RowOutcome {
        verdict: run.verdict(),
        marginal: run.is_marginal(),
        counters: run.counters(),
        diameter: Some(run.diameter()),
        points: Some(run.points() as u64),
        warnings: warnings.join("; "),
    })
}

impl Combination {
    fn of(plan: &Plan, index: u64) -> Self {
        // `flags` gets all but the base scenario, which the command names as the plan does.
        let (mut scenario, mut flags, mut texts) = (Scenario::default(), Scenario::default(), Vec::new());
        let mut span = plan.id.runs / plan.repeats;
        for axis in &plan.axes {
            let count = axis.values.len() as u64;
            span /= count;
            let value = &axis.values[(index / span % count) as usize];
            (value.apply)(&mut scenario);
            if axis.column != "scenario" {
                (value.apply)(&mut flags);
            }
            texts.push((axis.column.as_str(), value.text.clone()));
        }
        let text = |column: &str| texts.iter().find(|(listed, _)| *listed == column).map(|(_, text)| text.clone());
        if let (Some(Ok(count)), Some(_)) = (text("robots").map(|count| count.parse()), text("start")) {
            // A start that has its own number of robots must refuse another, as it does among flags.
            scenario.count = Some(count);
            flags.count = Some(count);
        }
        let command = Scenario { algorithm_text: None, ..flags }.command("run").unwrap_or_default();
        let command = text("scenario").map_or(command.clone(), |name| format!("{command} {}", shell_word(&name)));
        let default_start = || scenario.robots.is_empty().then(|| scenario.start_name().to_owned());
        let row = ResultRow {
            run: 0,
            algorithm: text("algorithm").unwrap_or_default(),
            variant: scenario.variant.unwrap_or_default().to_string(),
            scheduler: text("scheduler").unwrap_or_default(),
            robots: scenario.count.map(|count| count as u64),
            start: text("start").or_else(|| scenario.start.clone()).or_else(default_start).unwrap_or_default(),
            seed: 0,
            settings: plan.columns.settings.iter().filter_map(|column| text(column)).collect(),
            measures: vec![String::new(); plan.columns.measures.len()],
            outcome: Err(String::new()),
            command,
            plan_id: plan.id.clone(),
        };
        Self { index, scenario, row }
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::engine::Catalogue;
    use crate::model::{About, AddAlgorithm, Algorithm, Decision, Snapshot};

    struct Broken(About);

    impl Algorithm for Broken {
        fn about(&self) -> &About {
            &self.0
        }

        fn compute(&self, _: &Snapshot) -> Decision {
            panic!("a bug")
        }
    }

    #[test]
    fn an_algorithm_that_panics_costs_only_its_own_row() {
        let catalogue = Catalogue::with(|app: &mut bevy::app::App| {
            app.add_algorithm(Broken(About::new("broken", &[])));
        });
        let plan = Plan::read("algorithms = ['broken', 'full-light']", Path::new(""), &catalogue).unwrap();
        let mut runner = PlanRunner::new(&plan);
        assert_eq!(runner.play(0).outcome, Err("the run panicked: a bug".to_owned()));
        assert_eq!(runner.play(1), PlanRunner::new(&plan).play(1));
    }
}
