//! `verify`: searches every schedule.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use indicatif::{HumanCount, ProgressBar};
use serde_json::{Value, json};

use super::destination;
use super::options::ScenarioOptions;
use super::output::{remark, warn};
use crate::files::signals;
use crate::study::shell_word;
use crate::{
    Catalogue, Counterexample, Error, Result, Verification, Verifier, VerifierOptions, VerifierSearch, VerifierVerdict,
    Work,
};

/// How often the count of states is renewed, and a signal is looked for.
const SLICE: Duration = Duration::from_millis(250);

const BOUNDED_STATUS: u8 = 3;

const EXAMPLES: &str = "\
Without a start of your own it searches every standard start on a line, for -n robots.
A second pass then samples the plane, wider stops, turned frames and extreme scales.
It covers every schedule of the scheduler's class, so --seed and --stop choose nothing for it.
With --crashed N the adversary chooses who crashes, and when.
The exit status is 1 if the verdict is `fails`, and with --strict 3 if it is `bounded`.

Examples:
  gatherlight verify --algorithm full-light -n 5
  gatherlight verify --algorithm external-3 --every-n
  gatherlight verify --algorithm full-light --variant printed -n 3 --counterexample bounce.toml
  gatherlight verify --algorithm viglietta-2 --scheduler async --local-aware --any-colours
  gatherlight verify --algorithm internal-2 --variant printed --start polygon -n 6";

/// Search every schedule for a run that fails
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    options: ScenarioOptions,
    /// Cover every number of robots at once, under ssync, cent or fsync
    #[arg(long, conflicts_with_all = ["robots", "start"])]
    every_n: bool,
    /// Start in every combination of colours
    #[arg(long, visible_alias = "any-colors")]
    any_colours: bool,
    /// Save the failure, if one is found, as a scenario that `run` and `play` replay
    #[arg(long, value_name = "FILE")]
    counterexample: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Exit with status 3 if the verdict is `bounded`
    #[arg(long)]
    strict: bool,
    /// Make only the standard search, without the second pass
    #[arg(long, help_heading = "Search")]
    quick: bool,
    /// Allow this many early stops in the whole run, in place of any number after δ
    #[arg(long, value_name = "N", help_heading = "Search")]
    stops: Option<u8>,
    /// Try more places to stop a move
    #[arg(long, help_heading = "Search")]
    wide: bool,
    /// Give up after this many states
    #[arg(long, value_name = "N", help_heading = "Search", default_value_t = VerifierOptions::default().max_states as u64, value_parser = clap::value_parser!(u64).range(1..))]
    max_states: u64,
    /// Give up after this many seconds
    #[arg(long, value_name = "S", help_heading = "Search", default_value_t = VerifierOptions::default().max_time.as_secs_f64(), value_parser = positive)]
    max_seconds: f64,
    /// Give up when the graph takes this many megabytes
    #[arg(long, value_name = "MB", help_heading = "Search", default_value_t = VerifierOptions::default().max_memory as f64 / 1e6, value_parser = positive)]
    max_memory: f64,
}

fn positive(text: &str) -> Result<f64> {
    text.parse().ok().filter(|&value| value > 0.0).ok_or_else(|| Error::new("give a number above 0"))
}

pub(super) fn run(args: Args, catalogue: &Catalogue) -> Result<ExitCode> {
    let scenario = args.options.scenario()?;
    if let Some(path) = &args.counterexample {
        destination::check_scenario(path)?;
    }
    let options = VerifierOptions {
        every_n: args.every_n,
        any_colours: args.any_colours,
        stops: args.stops,
        wide: args.wide,
        quick: args.quick,
        max_states: args.max_states as usize,
        max_time: Duration::try_from_secs_f64(args.max_seconds).unwrap_or(Duration::MAX),
        max_memory: (args.max_memory * 1e6) as usize,
        ..VerifierOptions::default()
    };
    let verification = finish_with_progress(Verifier::new(&scenario, catalogue, options)?.search())?;
    let counterexample = verification.counterexample()?;
    let warnings = verification.warnings();
    warnings.iter().for_each(warn);
    if let (Some(path), Some(found)) = (&args.counterexample, &counterexample) {
        found.scenario.save(path)?;
    }
    if args.json {
        outln!("{:#}", to_json(&verification, counterexample.as_ref(), &warnings))
    } else {
        print_text(&verification, counterexample.as_ref())
    }
    let fails = verification.verdict() == VerifierVerdict::Fails;
    match &args.counterexample {
        Some(path) if fails => {
            remark(format_args!("Saved. Watch it with: gatherlight play {}", shell_word(&path.to_string_lossy())));
        }
        Some(path) => remark(format_args!("No failure was found, so {} was not written.", path.display())),
        None if fails && !args.json => remark("Add --counterexample FILE to save this run."),
        None => {}
    }
    Ok(ExitCode::from(match verification.verdict() {
        VerifierVerdict::Fails => 1,
        // A job that a cluster has ended must not look like one that passed. Shells give it this status too.
        _ if let Some(signal) = signals::noted().filter(|&signal| signal != signals::CTRL_C) => 128 + signal,
        VerifierVerdict::Bounded if args.strict => BOUNDED_STATUS,
        _ => 0,
    }))
}

/// Runs the search with a count of its states on the terminal. A signal ends it with what it has.
fn finish_with_progress(mut search: VerifierSearch) -> Result<Verification<'static>> {
    signals::note();
    let bar = ProgressBar::new_spinner();
    let mut slices = 0_u64;
    loop {
        if let Some(result) = search.work(SLICE).transpose() {
            bar.finish_and_clear();
            return result;
        }
        if signals::noted().is_some() {
            search.stop();
        }
        slices += 1;
        let message =
            format!("searching: {} states in {} s", HumanCount(search.states() as u64), bar.elapsed().as_secs());
        if bar.is_hidden() && slices.is_multiple_of(40) {
            remark(&message);
        }
        bar.set_message(message);
    }
}

pub(super) fn to_json(
    verification: &Verification,
    counterexample: Option<&Counterexample>,
    warnings: &[String],
) -> Value {
    let mut object = json!({
        "verdict": verification.verdict(),
        "states": verification.states(),
        "second_pass_states": verification.second_pass_states(),
        "covers": verification.covers(),
        "branches_not_taken": verification.branches_not_taken(),
        "scope": verification.scope(),
        "warnings": warnings,
    });
    if let Some(found) = counterexample {
        object["failure"] = json!(found.failure);
        object["headline"] = json!(found.headline);
        object["story"] = json!(found.story);
    }
    object
}

fn print_text(verification: &Verification, counterexample: Option<&Counterexample>) {
    if let Some(found) = counterexample {
        outln!("{}: {}\n\n  {}\n", verification.verdict(), found.headline, found.story.join("\n  "));
        outln!("States: {}\nScope: {}", HumanCount(verification.states() as u64), verification.scope());
    } else {
        outln!("{}\n", verification.first_line());
        verification.details().iter().for_each(|(heading, text)| outln!("- {heading}: {text}"));
    }
}
