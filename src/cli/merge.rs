//! `merge`: joins the shards of a sweep.

use std::path::PathBuf;
use std::process::ExitCode;

use super::destination;
use super::sweep::conclude;
use crate::study::merge;
use crate::{Error, Result};

/// Join the shards of a sweep
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gatherlight merge part-0.csv part-1.csv -o results.csv
  gatherlight merge parts/*.csv -o results.csv --force")]
pub(super) struct Args {
    /// Every shard of one plan, in any order
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The CSV to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Replace the file if it is there
    #[arg(long)]
    force: bool,
}

pub(super) fn run(args: Args) -> Result<ExitCode> {
    destination::check(&args.output)?;
    if args.output.is_file() && !args.force {
        let error = Error::new("the file is already there").in_file(&args.output);
        return Err(error.fix("add --force to replace it, or choose another name"));
    }
    Ok(conclude(&args.output, merge(&args.files, &args.output)?))
}
