//! `sweep`: many runs into a CSV, here or on a Slurm cluster.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::counter::ProgressCounter;
use super::output::{note, remark, warn};
use super::slurm::{JobArray, Submission};
use crate::engine::Catalogue;
use crate::study::{IfExists, Shard, Sweep, SweepTally};
use crate::{Error, Result, files};

/// Run a plan of many runs into a CSV, here or on a Slurm cluster
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gatherlight sweep schedulers -o results.csv               # the built-in plan
  gatherlight sweep plan.toml -o results.csv --resume       # finish a sweep that was stopped
  gatherlight sweep plan.toml -o part-0.csv --shard 0/4     # a quarter of the runs
  gatherlight sweep plan.toml -o results.csv --slurm 50 -- --time=30 --partition=short")]
pub(super) struct Args {
    /// A plan file, or `schedulers`, the built-in plan
    plan: String,
    /// The CSV to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Play only shard I of N. I counts from 0
    #[arg(long, value_name = "I/N", conflicts_with = "slurm")]
    shard: Option<Shard>,
    /// Keep the rows that are there, and play the rest
    #[arg(long, conflicts_with = "force")]
    resume: bool,
    /// Replace the file if it is there
    #[arg(long)]
    force: bool,
    /// How many threads play. The file is the same on any number [default: one for each core]
    #[arg(short = 'j', long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Submit a Slurm job array of N shards, and a merge after it. With N%K at most K of them run at once
    #[arg(long, value_name = "N[%K]")]
    slurm: Option<JobArray>,
    /// Refuse to run if the plan no longer has this fingerprint. Slurm's tasks are given it
    #[arg(long, value_name = "FINGERPRINT", hide = true)]
    expect_plan: Option<String>,
    /// With --slurm, options to pass on to sbatch
    #[arg(last = true, value_name = "SBATCH_OPTIONS", requires = "slurm")]
    sbatch: Vec<String>,
}

pub(super) fn run(args: Args, catalogue: &Catalogue) -> Result<ExitCode> {
    let sweep = Sweep::open(&args.plan, catalogue)?;
    let plan = sweep.plan();
    if args.expect_plan.is_some_and(|expected| expected != plan.id().fingerprint) {
        let error = Error::new("the plan has changed since it was submitted").in_file(&args.plan);
        return Err(error.fix("restore it and submit with --resume, or submit the new plan with --force"));
    }
    plan.notes().iter().for_each(note);
    files::reserve(&args.output)?;
    let if_exists = match (args.resume, args.force) {
        (true, _) => IfExists::Resume,
        (_, true) => IfExists::Replace,
        _ => IfExists::Refuse,
    };
    let (output, threads) = (&args.output, args.threads.map(NonZeroUsize::get));
    if let Some(array) = args.slurm {
        let (plan_name, options) = (&args.plan, &args.sbatch);
        outln!("{}", Submission { plan, plan_name, output, array, if_exists, threads, options }.submit()?);
        return Ok(ExitCode::SUCCESS);
    }
    let shard = args.shard.unwrap_or(Shard::WHOLE);
    let sweep = sweep.with_shard(shard.index, shard.count)?.with_threads(threads.unwrap_or(0));
    let runs = sweep.runs();
    let mut counter: Option<ProgressCounter> = None;
    let tally = sweep.write_csv_with_progress(output, if_exists, move |done| match &counter {
        Some(counter) => counter.reach(done),
        None => {
            if done > 0 {
                remark(format_args!("resuming after {done} of {runs} runs"));
            }
            counter = Some(ProgressCounter::new("sweeping", "runs", done, runs));
        }
    })?;
    Ok(conclude(output, tally))
}

/// Says what the file holds, and gives the exit status for it.
pub(super) fn conclude(output: &Path, tally: SweepTally) -> ExitCode {
    let said = format_args!("{}: {tally}", output.display());
    // If the rows went down a pipe, this must not follow them.
    if output.is_file() {
        outln!("{said}")
    } else {
        remark(said)
    }
    if tally.errors() > 0 {
        warn("some runs failed; the `error` column says why");
    }
    ExitCode::from(u8::from(tally.errors() > 0))
}
