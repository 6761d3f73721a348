//! `gatherlight sweep`: many runs into a CSV, here or on a Slurm cluster.

use std::io::IsTerminal;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use indicatif::{ProgressBar, ProgressStyle};

use super::output::note;
use crate::engine::Catalogue;
use crate::study::{Existing, Plan, Shard, Sheet, Submission, Tally, sweep};
use crate::{Error, Result};

/// Run a plan of many runs into a CSV, here or on a Slurm cluster
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gatherlight sweep schedulers -o results.csv                   the built-in plan
  gatherlight sweep plan.toml -o results.csv --resume           finish a sweep that was stopped
  gatherlight sweep plan.toml -o part-0.csv --shard 0/4         a quarter of the runs
  gatherlight sweep plan.toml -o results.csv --slurm 50 -- --time=30 --partition=short")]
pub(super) struct Args {
    /// A plan file, or `schedulers`, the built-in plan
    plan: String,
    /// The CSV to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Plays only shard I of N. I counts from 0
    #[arg(long, value_name = "I/N", conflicts_with = "slurm")]
    shard: Option<Shard>,
    /// Keeps the rows that are there, and plays the rest
    #[arg(long, conflicts_with = "force")]
    resume: bool,
    /// Replaces the file if it is there
    #[arg(long)]
    force: bool,
    /// How many threads play. The file is the same on any number. [default: one for each core]
    #[arg(short = 'j', long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Submits a Slurm job array of N shards, and a merge after it
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=10_000))]
    slurm: Option<u64>,
    /// Refuses to run if the plan no longer has this fingerprint. Slurm's tasks are given it
    #[arg(long, value_name = "FINGERPRINT", hide = true)]
    expect_plan: Option<String>,
    /// With --slurm, options to pass on to sbatch
    #[arg(last = true, value_name = "SBATCH_OPTIONS", requires = "slurm")]
    sbatch: Vec<String>,
}

pub(super) fn run(args: Args, catalogue: &Catalogue) -> Result<ExitCode> {
    let plan = Plan::open(&args.plan, catalogue)?;
    if args.expect_plan.is_some_and(|expected| expected != plan.origin().plan) {
        let error = Error::new("the plan has changed since it was submitted").in_file(&args.plan);
        return Err(error.fix("restore it and submit with --resume, or submit the new plan with --force"));
    }
    if Path::new(&args.plan).canonicalize().is_ok_and(|plan| args.output.canonicalize().is_ok_and(|it| it == plan)) {
        return Err(Error::new("the results would replace the plan").in_file(&args.output).fix("choose another name"));
    }
    let existing = match (args.resume, args.force) {
        (true, _) => Existing::Resume,
        (_, true) => Existing::Replace,
        _ => Existing::Refuse,
    };
    let (output, threads) = (&args.output, args.threads.map(NonZeroUsize::get));
    if let Some(shards) = args.slurm {
        let (plan, plan_name, options) = (&plan, &args.plan, &args.sbatch);
        outln!("{}", Submission { plan, plan_name, output, shards, existing, threads, options }.submit()?);
        return Ok(ExitCode::SUCCESS);
    }
    let shard = args.shard.unwrap_or(Shard::WHOLE);
    let mut sheet = Sheet::open(output, &plan, shard, existing)?;
    let bar = progress(sheet.tally.rows(), shard.size(plan.origin().runs));
    let threads = threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, NonZeroUsize::get));
    let swept = sweep(&plan, &mut sheet, threads, |more| advance(&bar, more));
    bar.finish_and_clear();
    swept.map(|()| conclude(output, sheet.tally))
}

/// Says what the file holds, and gives the exit status for it.
pub(super) fn conclude(output: &Path, tally: Tally) -> ExitCode {
    let said = format_args!("{}: {tally}", output.display());
    // If the rows went down a pipe, this must not follow them.
    if output.is_file() {
        outln!("{said}")
    } else {
        note(said)
    }
    if tally.errors() > 0 {
        note(format_args!("warning: some runs failed; the `error` column says why"));
    }
    ExitCode::from(u8::from(tally.errors() > 0))
}

fn progress(done: u64, runs: u64) -> ProgressBar {
    if done > 0 {
        note(format_args!("resuming after {done} of {runs} runs"));
    }
    let style = ProgressStyle::with_template("{wide_bar} {human_pos} of {human_len} runs, {eta} left");
    let bar =
        ProgressBar::new(runs).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())).with_position(done);
    bar.reset_eta();
    bar
}

/// Moves the bar. A log has none, and gets a line for each tenth of a long sweep.
fn advance(bar: &ProgressBar, more: u64) {
    let (before, runs) = (bar.position(), bar.length().unwrap_or(1));
    bar.inc(more);
    if 10 * (before + more) / runs > 10 * before / runs
        && bar.elapsed().as_secs() >= 2
        && !std::io::stderr().is_terminal()
    {
        note(format_args!("{} of {runs} runs", before + more));
    }
}
