//! The results file: a CSV with a row for each run.
//!
//! Every row names its plan and its format, so the file needs no preamble that would trip a spreadsheet.

mod blocks;
#[cfg(test)]
mod fuzz;
mod read;

use std::borrow::Cow;

pub(crate) use read::Results;

use crate::engine::{Counters, Verdict};
use crate::input::same_name;

/// The last cell of every row, before its version. A row that lacks it was cut short.
const FORMAT: &str = "gatherlight-results-";
const VERSION: u32 = 1;
/// The verdict of a run that failed.
pub(super) const ERROR: &str = "error";
/// The most runs that a plan can have.
pub(super) const MOST_RUNS: u64 = 10_000_000_000;

/// The columns, in order. A further setting has its column only if the plan lists it.
pub(super) const LEADING: [&str; 7] = ["run", "algorithm", "variant", "scheduler", "robots", "start", "seed"];
pub(super) const FURTHER: [&str; 24] = [
    "scenario",
    "bound",
    "stop",
    "light",
    "view",
    "local_aware",
    "multiplicity",
    "chirality",
    "movement",
    "delta",
    "knows_delta",
    "distant",
    "visibility",
    "distance_error",
    "angle_error",
    "crashed",
    "crash_after",
    "byzantine",
    "look",
    "max_rounds",
    "goal",
    "starts",
    "axes",
    "opaque",
];
/// The column of a script's constant is this and the constant's name.
pub(super) const CONSTANT: &str = "constants.";
/// These stand before `warnings`, and the algorithm's measures after them. A file may lack them all.
const AT_THE_END: [&str; 2] = ["diameter", "points"];
const BEFORE_THE_END: usize = 7;
const TRAILING: [&str; 13] = [
    "verdict",
    "marginal",
    "rounds",
    "epochs",
    "activations",
    "distance",
    "collisions",
    "warnings",
    "error",
    "command",
    "plan",
    "plan_runs",
    "format",
];

/// The columns that depend on the plan.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct PlanColumns {
    pub(crate) settings: Vec<String>,
    pub(crate) measures: Vec<String>,
}

impl PlanColumns {
    pub(super) fn count(&self) -> usize {
        self.settings.len() + self.measures.len()
    }
}

/// A measure's column has its name, unless another column has that.
pub(super) fn measure_column(name: &str) -> String {
    let name = printable(name);
    let mut ours = LEADING.iter().chain(&FURTHER).chain(&AT_THE_END).chain(&TRAILING);
    let is_taken = name.is_empty() || name.starts_with(CONSTANT) || ours.any(|column| same_name(column, &name));
    if is_taken { format!("measure_{name}") } else { name.into_owned() }
}

/// What tells one plan's rows from another's.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct PlanId {
    /// A fingerprint of all that decides the rows.
    pub(crate) fingerprint: String,
    /// How many runs the whole plan has.
    pub(crate) runs: u64,
    /// How many [`PlanColumns`] a row has, so that a file that has lost a column joins no other.
    pub(crate) columns: usize,
}

/// How a run that did not fail ended.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RowOutcome {
    pub(super) verdict: Verdict,
    pub(super) marginal: bool,
    pub(super) counters: Counters,
    pub(super) diameter: Option<f64>,
    pub(super) points: Option<u64>,
    pub(super) warnings: String,
}

/// One run.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ResultRow {
    pub(super) run: u64,
    pub(super) algorithm: String,
    pub(super) variant: String,
    pub(super) scheduler: String,
    /// Unknown only if the run failed before it had any.
    pub(super) robots: Option<u64>,
    pub(super) start: String,
    pub(super) seed: u64,
    /// The values of the further settings, in the order of their columns.
    pub(super) settings: Vec<String>,
    pub(super) outcome: Result<RowOutcome, String>,
    /// The algorithm's measures, in the order of their columns. One that the run did not give is empty.
    pub(super) measures: Vec<String>,
    /// The command that repeats this run alone.
    pub(super) command: String,
    pub(super) plan_id: PlanId,
}

/// The first line of a file with these columns.
pub(super) fn header(columns: &PlanColumns) -> String {
    let texts =
        |names: &[String]| names.iter().map(|name| quoted(&as_text(name)).into_owned()).collect::<Vec<String>>();
    let fixed = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect::<Vec<String>>();
    let (totals, rest) = TRAILING.split_at(BEFORE_THE_END);
    let (settings, measures) = (texts(&columns.settings), texts(&columns.measures));
    [fixed(&LEADING), settings, fixed(totals), fixed(&AT_THE_END), measures, fixed(rest)].concat().join(",") + "\n"
}

impl ResultRow {
    /// Appends the row as one line.
    pub(super) fn write(&self, line: &mut String) {
        let mut cell = |text: &str| {
            // A negative number is no formula.
            let is_number = text.starts_with('-') && text.parse::<f64>().is_ok_and(f64::is_finite);
            let text = if is_number { text.into() } else { as_text(text) };
            line.push_str(&quoted(&text));
            line.push(',');
        };
        let robots = self.robots.map(|robots| robots.to_string()).unwrap_or_default();
        let (run, seed) = (self.run.to_string(), self.seed.to_string());
        let leading = [&run, &self.algorithm, &self.variant, &self.scheduler, &robots, &self.start, &seed];
        leading.into_iter().chain(&self.settings).for_each(|text| cell(text));
        match &self.outcome {
            Ok(RowOutcome { verdict, marginal, counters, diameter, points, .. }) => {
                let Counters { rounds, epochs, activations, distance, collisions } = counters;
                let distance = decimal(*distance);
                let values: [&dyn ToString; 7] =
                    [verdict, marginal, rounds, epochs, activations, &distance, collisions];
                values.into_iter().for_each(|value| cell(&value.to_string()));
                cell(&diameter.map(decimal).unwrap_or_default());
                cell(&points.map(|points| points.to_string()).unwrap_or_default());
            }
            Err(_) => [ERROR, "", "", "", "", "", "", "", ""].into_iter().for_each(&mut cell),
        }
        self.measures.iter().for_each(|measure| cell(measure));
        cell(self.outcome.as_ref().map_or("", |outcome| &outcome.warnings));
        cell(self.outcome.as_ref().err().map_or("", String::as_str));
        [&self.command, &self.plan_id.fingerprint, &self.plan_id.runs.to_string()]
            .into_iter()
            .for_each(|text| cell(text));
        line.extend([FORMAT, &VERSION.to_string(), "\n"]);
    }
}

/// The shortest text that reads back as `value`.
pub(super) fn decimal(value: f64) -> String {
    if value == 0.0 || (1e-5..1e15).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

/// What a spreadsheet takes as the start of a formula, and the apostrophe that keeps it from doing so.
const FORMULA_STARTS: [char; 5] = ['=', '+', '-', '@', '\''];

/// `text` on one line, without what a terminal or an SVG file cannot show.
fn printable(text: &str) -> Cow<'_, str> {
    let is_unprintable = |c: char| c.is_control() || matches!(c, '\u{200b}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}');
    let text = text.trim_matches(|c: char| c.is_whitespace() || is_unprintable(c));
    if text.contains(is_unprintable) { text.replace(is_unprintable, " ").into() } else { text.into() }
}

/// `text` made printable, and marked as text if a spreadsheet would calculate it.
pub(super) fn as_text(text: &str) -> Cow<'_, str> {
    let text = printable(text);
    if text.starts_with(FORMULA_STARTS) { format!("'{text}").into() } else { text }
}

/// Undoes the mark of [`as_text`].
fn unmarked(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| rest.starts_with(FORMULA_STARTS)).unwrap_or(text)
}

fn quoted(text: &str) -> Cow<'_, str> {
    // Apostrophes at both ends would pass for quotes.
    if text.contains([',', ';', '"']) || (text.starts_with('\'') && text.ends_with('\'')) {
        format!("\"{}\"", text.replace('"', "\"\"")).into()
    } else {
        text.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_formula_is_marked_as_text_and_reads_back_unmarked() {
        for name in ["=1+1", "+x", "-x", "@SUM(A1)", "'=x"] {
            assert!(as_text(name).starts_with('\''), "{name}");
            assert_eq!(unmarked(&as_text(name)), name);
        }
        assert_eq!(as_text("\t=x\r\n"), "'=x");
        assert_eq!(as_text("full-light"), "full-light");
    }
}
