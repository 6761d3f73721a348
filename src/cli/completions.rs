//! `completions`: a script that completes commands, flags and built-in names in a shell.

use std::process::ExitCode;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, Command, CommandFactory};
use clap_complete::Shell;
use indexmap::IndexSet;

use super::Cli;
use crate::Result;
use crate::engine::Catalogue;
use crate::game::levels;
use crate::scenario::{gallery, starts};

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

/// The arguments that take a file as well as a name. The generator knows only of one or the other.
const NAME_OR_FILE: [&str; 4] = ["source", "algorithm", "algorithms", "plan"];

/// Adds the files to any names that a file may stand in for. Where nothing is offered, bash does so by itself.
const BASH: &str = r#"
_gatherlight_or_file() {
    _gatherlight "$@"
    local word file
    for word in "${COMPREPLY[@]}"; do
        [[ " NAMES " == *" $word "* ]] || continue
        compopt -o filenames 2>/dev/null
        while IFS= read -r file; do COMPREPLY+=("$file"); done < <(compgen -f -- "$2")
        break
    done
}
complete -F _gatherlight_or_file -o bashdefault -o default gatherlight"#;

pub(super) fn run(args: Args, catalogue: &Catalogue) -> Result<ExitCode> {
    let mut all = Cli::command().mut_subcommands(|command| command.mut_args(|arg| with_names(arg, catalogue)));
    // Into memory, since the generator panics when its reader has gone.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut all, "gatherlight", &mut script);
    outln!("{}", with_files(String::from_utf8_lossy(&script).into_owned(), args.shell, &all).trim_end());
    Ok(ExitCode::SUCCESS)
}

/// Offers the built-in names that clap does not know.
fn with_names(arg: Arg, catalogue: &Catalogue) -> Arg {
    let names: Vec<&str> = match arg.get_id().as_str() {
        "source" => gallery().iter().map(|entry| entry.name).collect(),
        "algorithm" | "algorithms" => catalogue.algorithms().map(|found| &*found.about().name).collect(),
        "scheduler" | "schedulers" => catalogue.schedulers().iter().map(|found| &*found.name).collect(),
        "start" => starts().iter().map(|start| &*start.name).collect(),
        "level" => levels().iter().map(|level| level.name).collect(),
        "plan" => vec!["schedulers"],
        _ => return arg,
    };
    // The script is code, so a plugin's name goes into it only if no shell can read anything into it.
    let plain = names.into_iter().filter(|name| name.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c)));
    // clap wants names that last as long as the program, which is about to end.
    arg.value_parser(PossibleValuesParser::new(plain.map(|name| &*name.to_owned().leak())))
}

/// Makes the `script` for `all` offer both names and files where both will do.
fn with_files(mut script: String, shell: Shell, all: &Command) -> String {
    let names = |arg: &Arg| arg.get_possible_values().iter().map(PossibleValue::get_name).collect::<Vec<_>>().join(" ");
    let takes_files = |arg: &Arg| NAME_OR_FILE.contains(&arg.get_id().as_str());
    let args = || all.get_subcommands().flat_map(|command| command.get_arguments().map(move |arg| (command, arg)));
    let lists: IndexSet<String> = args().filter(|(_, arg)| takes_files(arg)).map(|(_, arg)| names(arg)).collect();
    match shell {
        Shell::Bash => script += &BASH.replace("NAMES", &Vec::from_iter(lists).join(" ")),
        Shell::Zsh => {
            for names in lists {
                script = script.replace(&format!(":({names})'"), &format!(":{{compadd {names}; _files}}'"));
            }
        }
        Shell::Fish => {
            for (command, arg) in args() {
                let offer = match arg.get_long() {
                    Some(flag) if takes_files(arg) => format!("-l {flag} -r -F"),
                    // The generator gives fish no names at all for these.
                    None if !names(arg).is_empty() => {
                        format!("{} -a '{}'", if takes_files(arg) { "-F" } else { "-f" }, names(arg))
                    }
                    _ => continue,
                };
                script +=
                    &format!("complete -c gatherlight -n '__fish_gatherlight_using_subcommand {command}' {offer}\n");
            }
        }
        _ => {}
    }
    script
}
