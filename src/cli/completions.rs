//! `completions`: a script that completes commands, flags and built-in names in a shell.

use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use clap::{Arg, CommandFactory};
use clap_complete::Shell;

use super::Cli;
use crate::Result;
use crate::engine::Catalogue;
use crate::scenario::starts;

const EXAMPLES: &str = "\
Examples:
  source <(gatherlight completions bash)
  gatherlight completions zsh > ~/.zfunc/_gatherlight
  gatherlight completions fish > ~/.config/fish/completions/gatherlight.fish";

/// Print shell completions
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The shell that will read them
    #[arg(ignore_case = true)]
    shell: Shell,
}

pub(super) fn run(args: Args, catalogue: &Catalogue) -> Result<ExitCode> {
    let mut command = Cli::command().mut_subcommands(|command| command.mut_args(|flag| with_names(flag, catalogue)));
    // Into memory, since the generator panics when its reader has gone.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "gatherlight", &mut script);
    outln!("{}", String::from_utf8_lossy(&script).trim_end());
    Ok(ExitCode::SUCCESS)
}

/// Offers the names that only the catalogue knows.
fn with_names(flag: Arg, catalogue: &Catalogue) -> Arg {
    let names: Vec<&String> = match flag.get_long() {
        Some("algorithm" | "algorithms") => catalogue.algorithms().map(|found| &found.about().name).collect(),
        Some("scheduler" | "schedulers") => catalogue.schedulers().iter().map(|found| &found.name).collect(),
        Some("start") => starts().iter().map(|start| &start.name).collect(),
        _ => return flag,
    };
    // The script is code, so a plugin's name goes into it only if no shell can read anything into it.
    let plain = names.into_iter().filter(|name| name.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c)));
    // clap wants names that last as long as the program, which is about to end.
    flag.value_parser(PossibleValuesParser::new(plain.map(|name| &*name.clone().leak())))
}
