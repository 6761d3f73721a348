//! `run`: one run without graphics.

mod level;
mod progress;
mod story;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use self::level::Solved;
use self::progress::RoundBar;
use self::story::Story;
use super::options::ScenarioOptions;
use super::output::{remark, warn};
use super::{destination, interrupt};
use crate::scenario::{Scenario, Trace};
use crate::{Catalogue, Result, Simulation, files};

const EXAMPLES: &str = "\
Examples:
  gatherlight run
  gatherlight run --algorithm external-3 --start polygon -n 12 --scheduler hostile
  gatherlight run points.csv --algorithm internal-2 --json
  gatherlight run hidden-a-printed --trace loop.jsonl
  gatherlight run loop.jsonl
  gatherlight run --level spoiler --json";

/// Run a scenario without graphics, and print a summary
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Print the summary as JSON
    #[arg(long)]
    json: bool,
    /// Write every round to a file of JSON Lines, which any command can replay
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Save the scenario, with the flags applied, as .toml or .json
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Replay the stored solution of a level of the game (see `list levels`), and say whether it wins
    #[arg(long, value_name = "NAME", conflicts_with = "ScenarioOptions")]
    level: Option<String>,
    #[command(flatten)]
    options: ScenarioOptions,
}

pub(super) fn run(args: Args, catalogue: &Catalogue) -> Result<ExitCode> {
    let solved = args.level.as_deref().map(|name| Solved::of(name, catalogue)).transpose()?;
    let scenario = solved.as_ref().map_or_else(|| args.options.scenario(), |solved| Ok(solved.scenario.clone()))?;
    let run = Simulation::new(&scenario, catalogue)?;
    if let Some(path) = &args.trace {
        destination::check(path)?;
    }
    if let Some(path) = &args.save {
        destination::check(path)?;
        scenario.save(path)?;
    }
    play_and_report(run, args.json, args.trace.as_deref(), solved.as_ref())
}

/// Runs a scenario and prints its summary for people to read.
pub(super) fn in_terminal(scenario: &Scenario, catalogue: &Catalogue) -> Result<ExitCode> {
    play_and_report(Simulation::new(scenario, catalogue)?, false, None, None)
}

fn play_and_report(mut run: Simulation, json: bool, trace: Option<&Path>, solved: Option<&Solved>) -> Result<ExitCode> {
    run.warnings().iter().for_each(warn);
    let mut story = (!json).then(|| Story::begin(run.engine()));
    match trace {
        None => play(&mut run, story.as_mut(), None)?,
        Some(path) => {
            interrupt::catch();
            // Written as the run goes on, since `write_trace` would play it twice.
            files::write_atomically(path, |out| {
                let mut trace = Trace::begin(out, path, run.scenario(), run.engine().setup())?;
                play(&mut run, story.as_mut(), Some(&mut trace))?;
                if run.verdict().is_some() { trace.end(&run.summary()) } else { Ok(()) }
            })?;
        }
    }
    if run.verdict().is_none() {
        remark(format_args!("interrupted: the trace ends after round {}", run.rounds()));
        return Ok(ExitCode::from(interrupt::STATUS));
    }
    run.measures()?;
    let summary = run.summary();
    summary.warnings.iter().skip(run.warnings().len()).for_each(warn);
    match (story.map(|story| story.tell(run.scenario(), run.engine())), solved) {
        (Some(story), None) => outln!("{story}"),
        (Some(story), Some(solved)) => outln!("{story}\n{solved}"),
        (None, Some(solved)) => outln!("{}", solved.json(&summary)),
        (None, None) => outln!("{}", serde_json::to_string(&summary).expect("all keys of a summary are text")),
    }
    Ok(ExitCode::SUCCESS)
}

fn play(run: &mut Simulation, mut story: Option<&mut Story>, mut trace: Option<&mut Trace>) -> Result<()> {
    let mut progress = RoundBar::new(run.engine());
    while run.verdict().is_none() && !interrupt::was_heard() {
        run.step()?;
        if let Some(story) = &mut story {
            story.follow(run.engine());
        }
        if let Some(trace) = &mut trace {
            trace.round(run.engine())?;
        }
        progress.show(run.engine());
    }
    Ok(())
}
