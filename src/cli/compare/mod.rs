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
use crate::model::{Goal, Named};
use crate::study::compare::USUAL_SCHEDULERS;
use crate::study::{ComparedPane, ComparedRuns, Comparison, MOST_COMPARED_RUNS};

const EXAMPLES: &str = "Examples:
  gatherlight compare --schedulers fsync,ssync,cent,async
  gatherlight compare --algorithms full-light,external-3 -n 20 --runs 100
  gatherlight compare -n 3 --runs 200 --worst
  gatherlight compare --variants printed,repaired --scheduler hostile --runs 50 --json

Without a list it compares fsync, ssync, cent and async. With no arguments at all, the window opens on a preset.";

/// Run one scenario side by side under several schedulers, algorithms or variants
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Run each pane this many times, with the seed and those after it, and print statistics
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MOST_COMPARED_RUNS))]
    runs: Option<u64>,
    /// Add each pane's worst case: the verifier's verdict for its scheduler's class, with fewer robots if there are many
    #[arg(long)]
    worst: bool,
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
    let has_no_lists = !shown.has_lists();
    #[cfg(feature = "gui")]
    let opens_window =
        !(args.json || args.no_window || args.worst || args.runs.is_some()) && crate::viewer::has_display();
    #[cfg(feature = "gui")]
    if opens_window && has_no_lists && args.options.is_empty() {
        let mut preset = crate::scenario::first_comparison().clone();
        preset.video.align = shown.align;
        return open_window(preset, catalogue);
    }
    if has_no_lists {
        shown.schedulers = match &args.options.scheduler {
            None => USUAL_SCHEDULERS.map(str::to_owned).into(),
            Some(one) => vec![one.clone()],
        };
    }
    let runs = args.runs.unwrap_or(1);
    let comparison = Comparison::new(&scenario, catalogue).with_runs(runs);
    comparison.warnings()?.iter().for_each(warn);
    #[cfg(feature = "gui")]
    if opens_window {
        return open_window(scenario, catalogue);
    }

    let panes = comparison.panes()?;
    let counter = ProgressCounter::new("comparing", "runs", 0, runs * panes.len() as u64);
    if args.json {
        return json::print(&panes, args.worst, &counter).map(|()| ExitCode::SUCCESS);
    }
    let mut rows = Vec::new();
    let mut goal = Goal::Gather;
    for pane in &panes {
        let played = pane.play(|summary| {
            summary.robots = Vec::new();
            counter.advance(1);
        })?;
        goal = Some(played.runs[0].goal).filter(|&it| it != Goal::Gather).unwrap_or(goal);
        rows.push((pane.label.as_str(), if runs == 1 { one_run(&played.runs[0]) } else { many_runs(&played) }));
    }
    drop(counter);
    if runs == 1 {
        let header = ["verdict", "rounds", "epochs", "activations", "distance", "collisions"];
        outln!("{}", table(header, rows.into_iter()));
    } else {
        let success = Verdict::success(goal).name();
        let header = [success, "95% interval", "epochs", "activations", "distance", "also"];
        outln!("{}", table(header, rows.into_iter()));
        outln!("\nEpochs, activations and distance are medians (with quartiles) of the runs that {success}.");
    }
    if args.worst {
        outln!("\n{}", worst_cases(&panes));
    }
    Ok(ExitCode::SUCCESS)
}

#[cfg(feature = "gui")]
fn open_window(scenario: crate::Scenario, catalogue: &Catalogue) -> Result<ExitCode> {
    crate::viewer::open(crate::viewer::Opening { scenario, paused: false }, catalogue).map(|()| ExitCode::SUCCESS)
}

fn worst_cases(panes: &[ComparedPane]) -> String {
    let mut table = Table::new();
    table.load_preset(presets::NOTHING).set_header(["pane", "worst case", ""]);
    for pane in panes {
        let [verdict, told] = match pane.worst_case() {
            Ok(worst) => [worst.verdict().to_string(), worst.sentence()],
            Err(error) => ["not searched".to_owned(), error.message().to_owned()],
        };
        table.add_row([pane.label.clone(), verdict, told]);
    }
    table.trim_fmt()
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
    let others = Verdict::ALL.iter().filter(|verdict| !verdict.is_success());
    let others = others.map(|&verdict| (runs.iter().filter(|run| run.verdict == verdict).count(), verdict.name()));
    let also = others.chain([(statistics.marginal, "marginal")]).filter(|&(count, _)| count > 0);
    let [share, low, high] = statistics.percents();
    [
        format!("{}/{} ({share}%)", statistics.gathered, runs.len()),
        format!("{low}–{high}%"),
        words::quartiles(statistics.epochs),
        words::quartiles(statistics.activations),
        words::quartiles(statistics.distance),
        also.map(|(count, name)| format!("{count} {name}")).collect::<Vec<_>>().join(", "),
    ]
}
