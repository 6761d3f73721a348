//! The command line: a file for each command.

/// Prints a line of results.
macro_rules! outln {
    ($($text:tt)*) => { $crate::cli::output::line(format_args!($($text)*)) };
}

mod compare;
mod completions;
mod counter;
mod destination;
mod figure;
mod list;
mod merge;
mod names;
mod options;
mod output;
mod paper;
mod play;
mod presentation;
mod record;
mod report;
mod run;
mod slurm;
mod sweep;
mod synth;
mod verify;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::engine::Catalogue;
use crate::files::interrupt;
use crate::{Result, files};

const EXAMPLES: &str = "\
Without a command it opens the window. `gatherlight COMMAND --help` has more examples.

Examples:
  gatherlight play --algorithm external-3 -n 20
  gatherlight run points.csv --json
  gatherlight record --schedulers fsync,ssync,cent -o three.gif
  gatherlight verify --algorithm full-light --variant printed -n 3

Exit status:
  0  The command did its job, whether or not the robots gathered
  1  `verify` or `paper` found a failure, or a sweep has runs in error
  2  Bad input, or a missing requirement";

/// A 3-D simulator and verifier of gathering by mobile robots with lights.
#[derive(Parser)]
#[command(name = "gatherlight", version, after_help = EXAMPLES)]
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
    Synth(synth::Args),
    Paper(paper::Args),
    Sweep(sweep::Args),
    Merge(merge::Args),
    Report(report::Args),
    List(list::Args),
    Completions(completions::Args),
}

/// Runs the whole command line, window included, with the algorithms and schedulers of `catalogue`.
pub fn main(catalogue: &Catalogue) -> ExitCode {
    let arguments = Cli::command().get_matches();
    let cli = Cli::from_arg_matches(&arguments).unwrap_or_else(|error| error.exit());
    files::start_guarding(arguments.subcommand().into_iter().flat_map(|(_, arguments)| paths(arguments)));
    let ended = dispatch(cli.command, catalogue);
    files::stop_guarding();
    ended.unwrap_or_else(|error| {
        output::remark(format_args!("error: {error}"));
        ExitCode::from(2)
    })
}

/// The values of every argument that takes a path.
fn paths(arguments: &ArgMatches) -> impl Iterator<Item = &PathBuf> {
    arguments.ids().filter_map(|id| arguments.try_get_many(id.as_str()).ok().flatten()).flatten()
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
        Some(Command::Synth(args)) => synth::run(args),
        Some(Command::Paper(args)) => paper::run(args, catalogue),
        Some(Command::Sweep(args)) => sweep::run(args, catalogue),
        Some(Command::Merge(args)) => merge::run(args),
        Some(Command::Report(args)) => report::run(args),
        Some(Command::List(args)) => list::run(args, catalogue),
        Some(Command::Completions(args)) => completions::run(args, catalogue),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_has_examples_in_its_help_and_accepts_them() {
        let all = Cli::command();
        for command in all.get_subcommands().chain([&all]) {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            let examples: Vec<&str> = help.lines().filter(|line| line.starts_with("  gatherlight ")).collect();
            assert!(help.contains("Examples:") && !examples.is_empty(), "{}", command.get_name());
            for example in examples {
                let words = shlex::split(example).unwrap().into_iter().take_while(|word| word != ">");
                assert!(Cli::try_parse_from(words).is_ok(), "{example}");
            }
        }
    }
}
