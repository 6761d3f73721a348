//! A plan: lists of settings, whose every combination is run many times, each run with a seed of its own.

mod file;
#[cfg(test)]
mod fuzz;
mod runner;

use std::collections::BTreeSet;
use std::path::Path;

use file::{Axis, PlanFile};
pub(super) use runner::PlanRunner;

use super::results::{CONSTANT, FURTHER, MOST_RUNS, PlanColumns, PlanId, measure_column};
use crate::engine::{Catalogue, Run};
use crate::input::Document;
use crate::model::Measures;
use crate::scenario::Scenario;
use crate::{Error, Result, files, input};

const VERSION: u32 = 1;
const BUILT_IN: [(&str, &str); 1] = [("schedulers", include_str!("../../../assets/plans/schedulers.toml"))];
/// Seeds stay under this: a spreadsheet saves a number of twelve digits rounded.
const SEEDS: u64 = 100_000_000_000;

pub(crate) struct Plan {
    catalogue: Catalogue,
    /// The settings that it lists. The last changes fastest from one combination to the next.
    axes: Vec<Axis>,
    /// The runs of each combination.
    repeats: u64,
    first_seed: u64,
    id: PlanId,
    columns: PlanColumns,
}

impl Plan {
    /// Reads the plan in a file, or the built-in one of this name.
    pub(crate) fn open(path: &Path, catalogue: &Catalogue) -> Result<Self> {
        let text = if files::is_bare_name(path) {
            BUILT_IN[input::choose("plan or file", &path.to_string_lossy(), &BUILT_IN.map(|(name, _)| name))?]
                .1
                .to_owned()
        } else {
            input::read_text(path)?
        };
        Self::read(&text, path.parent().unwrap_or(Path::new("")), catalogue).map_err(|error| error.in_file(path))
    }

    /// What the readers of its scenarios passed over or had to assume, each after the name of the file.
    pub(crate) fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for value in self.axes.iter().flat_map(|axis| &axis.values) {
            let mut scenario = Scenario::default();
            (value.apply)(&mut scenario);
            let remarks = scenario.notes().iter().chain(scenario.reader_warnings());
            notes.extend(remarks.map(|note| format!("{}: {note}", value.text)));
        }
        notes
    }

    /// The files that `text` names are in `folder`.
    pub(super) fn read(text: &str, folder: &Path, catalogue: &Catalogue) -> Result<Self> {
        let document = Document::new(text)?;
        document.check_version("plan", VERSION)?;
        let file: PlanFile = document.parse()?;
        let (repeats, seed) = (file.runs.unwrap_or(1), file.seed.unwrap_or(0));
        let axes = file.axes(&document, folder, catalogue)?;
        let runs = axes.iter().fold(repeats, |runs, axis| runs.saturating_mul(axis.values.len() as u64));
        if !(1..=MOST_RUNS).contains(&runs) {
            let error = Error::new("a plan has from 1 to 10,000,000,000 runs in all")
                .fix("change `runs`, or list fewer values");
            return Err(document.point_at(error, "runs"));
        }
        if axes.is_empty() && repeats == 1 {
            return Err(
                Error::new("the plan lists nothing").fix("begin with `algorithms = [\"full-light\"]` and `runs = 100`")
            );
        }
        let values = axes
            .iter()
            .flat_map(|axis| axis.values.iter().flat_map(|value| [axis.column.as_str(), &value.text, &value.contents]));
        let numbers = format!("{} {repeats} {seed}", env!("CARGO_PKG_VERSION"));
        // The letter keeps a spreadsheet from taking it for a number.
        let plan = format!("p{:016x}", fingerprint(values.chain([numbers.as_str()])));
        let columns = PlanColumns { settings: settings(&axes), measures: measures(&axes, catalogue) };
        let id = PlanId { fingerprint: plan, runs, columns: columns.count() };
        let first_seed = fingerprint([seed.to_string().as_str()]) % (SEEDS - MOST_RUNS);
        Ok(Self { catalogue: catalogue.clone(), axes, repeats, first_seed, id, columns })
    }

    pub(crate) fn id(&self) -> &PlanId {
        &self.id
    }

    pub(super) fn columns(&self) -> &PlanColumns {
        &self.columns
    }
}

/// The columns of the further settings that are listed.
fn settings(axes: &[Axis]) -> Vec<String> {
    let listed = axes.iter().map(|axis| &axis.column);
    listed.filter(|column| FURTHER.contains(&column.as_str()) || column.starts_with(CONSTANT)).cloned().collect()
}

/// The columns of the measures that the listed algorithms take of a start.
fn measures(axes: &[Axis], catalogue: &Catalogue) -> Vec<String> {
    let count = |column: &str| axes.iter().find(|axis| axis.column == column).map_or(1, |axis| axis.values.len());
    let pairs = (0..count("scenario")).flat_map(|scenario| (0..count("algorithm")).map(move |other| (scenario, other)));
    let measured = pairs.filter_map(|(base, algorithm)| {
        let mut scenario = Scenario::default();
        for axis in axes {
            let index = match axis.column.as_str() {
                "scenario" => base,
                "algorithm" => algorithm,
                _ => 0,
            };
            (axis.values[index].apply)(&mut scenario);
        }
        // What fails here fails in the runs too, and their rows say why.
        scenario.find_algorithm(catalogue).ok()?.criteria()?;
        Run::new(&scenario.resolve(catalogue).ok()?).measures().ok()
    });
    let columns: BTreeSet<String> = measured.flat_map(Measures::into_keys).map(|name| measure_column(&name)).collect();
    columns.into_iter().collect()
}

/// FNV-1a, then mixed so that neighbouring seeds land far apart. It is the same on every platform.
fn fingerprint<'a>(parts: impl IntoIterator<Item = &'a str>) -> u64 {
    let bytes = parts.into_iter().flat_map(|part| part.bytes().chain([0xff]));
    let hash =
        bytes.fold(0xcbf2_9ce4_8422_2325, |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    (hash ^ (hash >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Plan> {
        Plan::read(text, Path::new(""), &Catalogue::default())
    }

    #[test]
    fn spelling_and_order_of_keys_do_not_make_another_plan() {
        let plain =
            read("algorithms = ['gravity']\nschedulers = ['round-robin']\nmax_rounds = [1000]\nruns = 3").unwrap();
        let other =
            read(r#"{"Runs": 3, "MAX-ROUNDS": 1e3, "scheduler": "ROUND_ROBIN", "algorithm": "Gravity"}"#).unwrap();
        assert_eq!(plain.id, other.id);
        assert_ne!(
            plain.id,
            read("algorithm = 'gravity'\nscheduler = 'round-robin'\nmax_rounds = 1001\nruns = 3").unwrap().id
        );
    }

    #[test]
    fn a_mistake_is_refused_with_its_line_before_any_run() {
        for (line, says) in [
            ("algorithms = ['gravity', 'full-lite']", "full-light"),
            ("schedulers = ['fsinc']", "fsync"),
            ("starts = 'poligon'", "polygon"),
            ("shedulers = ['fsync']", "scheduler"),
            ("robots = [5, 1000001]", "1,000,000"),
            ("robots = [0]", "robots"),
            ("robots = []", "empty"),
            ("robots = [5, 5]", "twice"),
            ("delta = [1, -1]", "delta"),
            ("runs = 0", "runs"),
        ] {
            let error = read(&format!("seed = 1\n{line}")).err().expect(line).to_string();
            assert!(error.starts_with("line 2") && error.contains(says), "{error}");
        }
        assert!(read("version = 2\nnew = 1").err().unwrap().to_string().contains("version 2"));
    }

    #[test]
    fn a_mistyped_plan_suggests_the_built_in_one() {
        assert!(Plan::open(Path::new("SCHEDULERS"), &Catalogue::default()).is_ok());
        let error = Plan::open(Path::new("schedulrs"), &Catalogue::default()).err().unwrap().to_string();
        assert!(error.contains("did you mean `schedulers`?"), "{error}");
    }

    #[test]
    fn the_results_have_a_column_for_every_setting() {
        let further = file::COLUMNS.iter().filter(|column| !crate::study::results::LEADING.contains(column));
        assert_eq!(further.copied().collect::<Vec<_>>(), FURTHER);
    }

    #[test]
    fn the_built_in_plan_keeps_the_schedulers_that_it_was_released_with() {
        let (plan, catalogue) = (read(BUILT_IN[0].1).unwrap(), Catalogue::default());
        let listed = &plan.axes.iter().find(|axis| axis.column == "scheduler").unwrap().values;
        // Another list would be another plan, whose stored results could not be resumed.
        let released =
            catalogue.scheduler_names().filter(|name| !["permutation", "rsynch", "async-cm-atomic"].contains(name));
        let listed: std::collections::BTreeSet<&str> = listed.iter().map(|value| value.text.as_str()).collect();
        assert_eq!(listed, released.collect());
    }
}
