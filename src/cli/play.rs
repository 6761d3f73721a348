//! `play`: the window, or the terminal where there can be none.

use std::process::ExitCode;

use super::options::ScenarioOptions;
use super::output::remark;
use crate::Result;
use crate::engine::Catalogue;
use crate::game::Level;
use crate::scenario::{Scenario, gallery};

/// Open the 3-D window. With no display, run in the terminal
#[derive(clap::Args, Default)]
#[command(after_help = "Examples:
  gatherlight play
  gatherlight play --algorithm external-3 --scheduler cent -n 20
  gatherlight play mine.toml --paused
  gatherlight play --level keep-apart")]
pub(super) struct Args {
    #[command(flatten)]
    options: ScenarioOptions,
    /// Wait at the start, instead of playing at once
    #[arg(long)]
    paused: bool,
    /// Open a level of the game, in which you are the scheduler or the algorithm (see `list levels`)
    #[arg(long, value_name = "NAME", conflicts_with = "ScenarioOptions")]
    level: Option<String>,
}

pub(super) fn run(args: Args, catalogue: &Catalogue) -> Result<ExitCode> {
    if let Some(name) = &args.level {
        return level(Level::named(name)?, catalogue);
    }
    let scenario = match gallery().first() {
        Some(first) if args.options.is_empty() => first.scenario.clone(),
        _ => args.options.scenario()?,
    };
    #[cfg(feature = "gui")]
    if crate::viewer::has_display() {
        if args.options.is_empty() {
            crate::viewer::open_first_screen(args.paused, catalogue)?;
        } else {
            crate::viewer::open(crate::viewer::Opening { scenario, paused: args.paused }, catalogue)?;
        }
        return Ok(ExitCode::SUCCESS);
    }
    in_terminal(&scenario, catalogue)
}

fn level(level: &'static Level, catalogue: &Catalogue) -> Result<ExitCode> {
    #[cfg(feature = "gui")]
    if crate::viewer::has_display() {
        return crate::viewer::open_level(level, catalogue).map(|()| ExitCode::SUCCESS);
    }
    remark("A level is played in the window, and there is none here. This is its stored solution.\n");
    super::run::in_terminal(&level.solve(catalogue)?.scenario, catalogue)
}

fn in_terminal(scenario: &Scenario, catalogue: &Catalogue) -> Result<ExitCode> {
    let status = super::run::in_terminal(scenario, catalogue)?;
    let why = if cfg!(feature = "gui") { "There is no display" } else { "This build has no window" };
    let record = scenario.command("record").unwrap_or_else(|| "gatherlight record SCENARIO".to_owned());
    remark(format_args!("\n{why}, so this ran in the terminal. To watch it, make a video:\n  {record} -o run.gif"));
    Ok(status)
}
