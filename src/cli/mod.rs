//! The command line: a file for each command.

/// Prints a line of results. A closed pipe ends the program quietly.
macro_rules! outln {
    ($($text:tt)*) => { $crate::cli::output::line(format_args!($($text)*)) };
}

mod compare;
mod completions;
mod figure;
mod list;
mod merge;
mod options;
mod output;
mod paper;
mod play;
mod presentation;
mod record;
mod report;
mod run;
mod sweep;
mod verify;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::Result;
use crate::engine::Catalogue;

/// A 3-D simulator and verifier of gathering by mobile robots with lights.
#[derive(Parser)]
#[command(name = "gatherlight", version)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    Play(play::Args),
    Run(run::Args),
    Compare(compare::Args),
    Record(record::Args),
    Figure(figure::Args),
    Verify(verify::Args),
    Paper(paper::Args),
    Sweep(sweep::Args),
    Merge(merge::Args),
    Report(report::Args),
    List(list::Args),
    Completions(completions::Args),
}

/// Runs the whole command line, window included, with the algorithms and schedulers of `catalogue`.
pub fn main(catalogue: &Catalogue) -> ExitCode {
    dispatch(Cli::parse().command, catalogue).unwrap_or_else(|error| {
        output::note(format_args!("error: {error}"));
        ExitCode::from(2)
    })
}

fn dispatch(command: Option<Command>, catalogue: &Catalogue) -> Result<ExitCode> {
    match command {
        None => play::run(play::Args::default(), catalogue),
        Some(Command::Play(args)) => play::run(args, catalogue),
        Some(Command::Run(args)) => run::run(args, catalogue),
        Some(Command::Compare(args)) => compare::run(args, catalogue),
        Some(Command::Record(args)) => record::run(args, catalogue),
        Some(Command::Figure(args)) => figure::run(args, catalogue),
        Some(Command::Verify(args)) => verify::run(args, catalogue),
        Some(Command::Paper(args)) => paper::run(args, catalogue),
        Some(Command::Sweep(args)) => sweep::run(args, catalogue),
        Some(Command::Merge(args)) => merge::run(args, catalogue),
        Some(Command::Report(args)) => report::run(args, catalogue),
        Some(Command::List(args)) => list::run(args, catalogue),
        Some(Command::Completions(args)) => completions::run(args, catalogue),
    }
}
