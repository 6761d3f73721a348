//! `report`: draws the results of a sweep.

use std::path::PathBuf;
use std::process::ExitCode;

use super::output::warn;
use crate::Result;
use crate::study::report;

/// Draw the results of a sweep as an HTML page
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gatherlight report results.csv -o report.html")]
pub(super) struct Args {
    /// The CSV that `sweep` or `merge` wrote
    #[arg(value_name = "FILE")]
    results: PathBuf,
    /// The page to write. Its plots are also written beside it, as SVG
    #[arg(short, long, value_name = "FILE.html")]
    output: PathBuf,
}

pub(super) fn run(args: Args) -> Result<ExitCode> {
    let reported = report(&args.results, &args.output)?;
    reported.warning.iter().for_each(warn);
    for file in &reported.files {
        outln!("{}", file.display());
    }
    Ok(ExitCode::SUCCESS)
}
