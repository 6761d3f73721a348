//! `compare`: one scenario side by side, in the window or as a table.

mod json;

use std::process::ExitCode;

use comfy_table::{CellAlignment, Table, presets};

use super::counter::ProgressCounter;
use super::options::ScenarioOptions;
use super::output::warn;
use super::presentation::PaneOptions;
use crate::Result;
use crate::engine::{Catalogue, Summary, Verdict};
use crate::figure::words::{self, number};
use crate::model::Named;
use crate::study::{ComparedRuns, Comparison, MOST_COMPARED_RUNS};

const EXAMPLES: &str = "Examples:
  gatherlight compare --schedulers fsync,ssync,cent,async
  gatherlight compare --algorithms full-light,external-3 -n 20 --runs 100
  gatherlight compare --variants printed,repaired --scheduler hostile --runs 50 --json

Without a list it compares fsync, ssync, cent and async.";

/// Run one scenario side by side under several schedulers, algorithms or variants
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Run each pane this many times, with the seed and those after it, and print statistics
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MOST_COMPARED_RUNS))]
    runs: Option<u64>,
    /// Print every run's summary as JSON
    #[arg(long)]
    json: bool,
    /// Print a table even if there is a display
    #[arg(long)]
    no_window: bool,
    #[command(flatten)]
    panes: PaneOptions,
    #[command(flatten)]
    options: ScenarioOptions,
}

pub(super) fn run(args: Args, catalogue: &Catalogue) -> Result<ExitCode> {
    let mut scenario = args.options.scenario()?;
    let shown = &mut scenario.video;
    args.panes.apply(&args.options, shown);
    if shown.schedulers.is_empty() && shown.algorithms.is_empty() && shown.variants.is_empty() {
        shown.schedulers = match &args.options.scheduler {
            None => ["fsync", "ssync", "cent", "async"].map(str::to_owned).into(),
            Some(one) => vec![one.clone()],
        };
    }
    let runs = args.runs.unwrap_or(1);
    let comparison = Comparison::new(&scenario, catalogue).with_runs(runs);
    comparison.warnings()?.iter().for_each(warn);
    #[cfg(feature = "gui")]
    if !(args.json || args.no_window || args.runs.is_some()) && crate::viewer::has_display() {
        return crate::viewer::open(crate::viewer::Opening { scenario, paused: false }, catalogue)
            .map(|()| ExitCode::SUCCESS);
    }

    let panes = comparison.panes()?;
    let counter = ProgressCounter::new("comparing", "runs", 0, runs * panes.len() as u64);
    if args.json {
        return json::print(&panes, &counter).map(|()| ExitCode::SUCCESS);
    }
    let mut rows = Vec::new();
    for pane in &panes {
        let played = pane.play(|summary| {
            summary.robots = Vec::new();
            counter.advance(1);
        })?;
        rows.push((pane.label.as_str(), if runs == 1 { one_run(&played.runs[0]) } else { many_runs(&played) }));
    }
    drop(counter);
    if runs == 1 {
        let header = ["verdict", "rounds", "epochs", "activations", "distance", "collisions"];
        outln!("{}", table(header, rows.into_iter()));
    } else {
        let header = ["gathered", "95% interval", "epochs", "activations", "distance", "also"];
        outln!("{}", table(header, rows.into_iter()));
        outln!("\nEpochs, activations and distance are medians (with quartiles) of the runs that gathered.");
    }
    Ok(ExitCode::SUCCESS)
}

fn table<'a>(header: [&str; 6], rows: impl Iterator<Item = (&'a str, [String; 6])>) -> String {
    let mut table = Table::new();
    table.load_preset(presets::NOTHING).set_header(["pane"].into_iter().chain(header));
    table.add_rows(rows.map(|(label, cells)| [label.to_owned()].into_iter().chain(cells)));
    for (column, title) in table.column_iter_mut().skip(1).zip(header) {
        column.set_cell_alignment(if matches!(title, "verdict" | "also") {
            CellAlignment::Left
        } else {
            CellAlignment::Right
        });
    }
    table.trim_fmt()
}

fn one_run(run: &Summary) -> [String; 6] {
    let [rounds, epochs, activations, collisions] =
        [run.rounds, run.epochs, run.activations, run.collisions].map(|count| count.to_string());
    [words::verdict(run.verdict, run.marginal), rounds, epochs, activations, number(run.distance), collisions]
}

fn many_runs(ComparedRuns { statistics, runs, .. }: &ComparedRuns) -> [String; 6] {
    let spread = |quartiles: Option<[f64; 3]>| match quartiles.map(|values| values.map(number)) {
        Some([low, median, high]) => format!("{median} ({low}–{high})"),
        None => "–".to_owned(),
    };
    let others = Verdict::ALL.iter().filter(|verdict| !verdict.is_success());
    let others = others.map(|&verdict| (runs.iter().filter(|run| run.verdict == verdict).count(), verdict.name()));
    let also = others.chain([(statistics.marginal, "marginal")]).filter(|&(count, _)| count > 0);
    // Outwards, so that a share with one failure in thousands never reads as certain.
    let [low, high] =
        [(1000.0 * statistics.interval[0]).floor() / 10.0, (1000.0 * statistics.interval[1]).ceil() / 10.0];
    let share = (1000.0 * statistics.share).floor() / 10.0;
    [
        format!("{}/{} ({share}%)", statistics.gathered, runs.len()),
        format!("{low}–{high}%"),
        spread(statistics.epochs),
        spread(statistics.activations),
        spread(statistics.distance),
        also.map(|(count, name)| format!("{count} {name}")).collect::<Vec<_>>().join(", "),
    ]
}
