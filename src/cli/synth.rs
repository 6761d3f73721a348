//! `synth`: searches every rule of a family.

use std::hash::BuildHasher;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::{Mutex, PoisonError};

use comfy_table::presets::ASCII_MARKDOWN;
use rustc_hash::FxBuildHasher;
use serde_json::json;

use super::counter::ProgressCounter;
use super::names::by_name;
use super::output::remark;
use crate::study::{Shard, shell_word};
use crate::synth::{FewestColours, fewest_colours};
use crate::{
    LightModel, Movement, Result, RuleFamily, Synchrony, Synthesis, SynthesisProgress, SynthesisVerdict, Synthesiser,
    files,
};

/// Longer actions would make a file's name too long to be its algorithm's.
const LONGEST_ACTIONS: usize = 40;

const EXAMPLES: &str = "\
A rule gives each guard, which is what a robot sees, a move (stay, half or other) and a new colour.
It is printed as a code, which --algorithm takes. The exit status is 0 whatever the verdict.

Examples:
  gatherlight synth --light external --colours 3 --any-colours
  gatherlight synth --light full --colours 2 --together --scheduler async --any-colours --all -o rules
  gatherlight synth --fewest --colours 4";

/// Search every rule for two robots that has so many colours
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Whose colours a robot sees: full, external or internal
    #[arg(long, value_parser = by_name::<LightModel>(), hide_possible_values = true, required_unless_present = "fewest")]
    light: Option<LightModel>,
    /// How many colours there are, from 1 to 12
    #[arg(long, visible_alias = "colors", value_name = "K")]
    colours: usize,
    /// A robot also sees whether the two share a point
    #[arg(long)]
    together: bool,
    /// The class of schedules
    #[arg(long, value_parser = by_name::<Synchrony>(), default_value = "ssync")]
    scheduler: Synchrony,
    /// Whether the adversary may stop a move
    #[arg(long, value_parser = by_name::<Movement>(), default_value = "non-rigid")]
    movement: Movement,
    /// Start in every combination of colours
    #[arg(long, visible_alias = "any-colors")]
    any_colours: bool,
    /// List every rule that uses all the colours, one for each way of naming them
    #[arg(long)]
    all: bool,
    /// Print the fewest colours, up to K, for each light, scheduler, movement and start
    #[arg(long, conflicts_with_all = ["light", "together", "scheduler", "movement", "any_colours", "all", "output", "shard"])]
    fewest: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Write each rule as a table into this folder
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// Search only shard I of N. I counts from 0
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// How many threads search. The answer is the same on any number [default: one for each core]
    #[arg(short = 'j', long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

pub(super) fn run(args: Args) -> Result<ExitCode> {
    let threads = args.threads.map_or(0, NonZeroUsize::get);
    let Some(light) = args.light else { return print_fewest(args.colours, threads, args.json) };
    let Args { colours, together, scheduler, movement, any_colours, .. } = args;
    let family = RuleFamily { light, colours, together, scheduler, movement, any_colours };
    family.check()?;
    if let Some(folder) = &args.output {
        std::fs::create_dir_all(folder).map_err(|error| files::write_error(folder, &error))?;
    }
    let Shard { index, count } = args.shard.unwrap_or(Shard::WHOLE);
    let synthesiser = Synthesiser::new(family).with_all(args.all).with_threads(threads).with_shard(index, count)?;
    let synthesis = run_with_counter(&synthesiser)?;
    if args.json {
        outln!("{:#}", json!(synthesis));
    } else {
        print_text(&synthesis, &args);
    }
    if let Some(folder) = &args.output {
        write_tables(&synthesis, folder)?;
    }
    Ok(ExitCode::SUCCESS)
}

/// Each number of colours gets a counter of its own.
fn run_with_counter(synthesiser: &Synthesiser) -> Result<Synthesis> {
    let shown: Mutex<Option<(usize, ProgressCounter)>> = Mutex::default();
    synthesiser.run_with_progress(|SynthesisProgress { colours, done, parts }| {
        let mut shown = shown.lock().unwrap_or_else(PoisonError::into_inner);
        shown.take_if(|(counted, _)| *counted != colours);
        let counter = || ProgressCounter::new("searching", &format!("parts with {colours} colours"), 0, parts as u64);
        shown.get_or_insert_with(|| (colours, counter())).1.reach(done as u64);
    })
}

fn print_text(synthesis: &Synthesis, args: &Args) {
    let Synthesis { verdict, rules, undecided, family, .. } = synthesis;
    let subject = match (verdict, rules.len()) {
        (SynthesisVerdict::Found, 1) => "1 rule gathers".to_owned(),
        (SynthesisVerdict::Found, count) => format!("{count} rules gather"),
        (SynthesisVerdict::None, _) if args.all => {
            "no rule that uses every colour and reads no distance gathers".to_owned()
        }
        (SynthesisVerdict::None, _) => "no rule that reads no distance gathers".to_owned(),
        (SynthesisVerdict::Bounded, _) => "some rules are undecided, and no other gathers".to_owned(),
    };
    let shard = args.shard.filter(|&it| it != Shard::WHOLE).map_or_else(String::new, |it| format!("in shard {it}, "));
    outln!("{verdict}: {shard}{subject} two robots {family}.\n");
    for (heading, codes) in [("", rules), ("Undecided:\n", undecided)].into_iter().filter(|(_, it)| !it.is_empty()) {
        let lines: Vec<String> = codes.iter().map(|code| format!("  {code}\n")).collect();
        outln!("{heading}{}", lines.concat());
    }
    if let Some(fewest) = synthesis.fewest_colours.filter(|&fewest| fewest < family.colours) {
        outln!("It needs only {fewest} of the colours, and takes the others for the first.");
    }
    outln!("Scope: {}", synthesis.scope);
    if let Some(code) = rules.first() {
        let RuleFamily { light, scheduler, movement, .. } = family;
        let colours = if family.any_colours { " --any-colours" } else { "" };
        let model = format!("--light {light} --scheduler {scheduler} --movement {movement}{colours}");
        remark(format_args!("Check it with: gatherlight verify --algorithm {code} {model}"));
    }
}

/// A file is named by its rule, so that other searches and shards can share the folder.
fn write_tables(synthesis: &Synthesis, folder: &Path) -> Result<()> {
    let family = &synthesis.family;
    for code in &synthesis.rules {
        let spelled = code.to_string();
        let mut actions = spelled.rsplit("__").next().unwrap_or_default().replace('_', "");
        if actions.len() > LONGEST_ACTIONS {
            actions = format!("{:016x}", FxBuildHasher.hash_one(&spelled));
        }
        let together = if family.together { "-together" } else { "" };
        let name = format!("{}{together}-{actions}.toml", family.light);
        files::write_bytes(&folder.join(name), family.table(code).as_bytes())?;
    }
    let tables = if synthesis.rules.len() == 1 { "table" } else { "tables" };
    remark(format_args!("Wrote {} {tables} into {}", synthesis.rules.len(), shell_word(&folder.to_string_lossy())));
    Ok(())
}

fn print_fewest(most: usize, threads: usize, as_json: bool) -> Result<ExitCode> {
    let counter = ProgressCounter::new("searching", "models", 0, FewestColours::CELLS as u64);
    let cells = fewest_colours(most, threads, || counter.advance(1))?;
    drop(counter);
    if as_json {
        outln!("{:#}", json!({ "cells": cells }));
        return Ok(ExitCode::SUCCESS);
    }
    let heading =
        |cell: &FewestColours| format!("{}{}", cell.family.light, if cell.family.together { " +" } else { "" });
    let mut grid = comfy_table::Table::new();
    let headings = ["Scheduler", "Moves", "Start"].map(str::to_owned).into_iter();
    grid.load_preset(ASCII_MARKDOWN).set_header(headings.chain(cells[..FewestColours::IN_A_ROW].iter().map(heading)));
    for row in cells.chunks(FewestColours::IN_A_ROW) {
        let RuleFamily { scheduler, movement, any_colours, .. } = row[0].family;
        let model = [scheduler.to_string(), movement.to_string(), if any_colours { "any" } else { "first" }.to_owned()];
        grid.add_row(model.into_iter().chain(row.iter().map(ToString::to_string)));
    }
    outln!("The fewest colours with which two local-aware robots gather, by rules that read no distance.\n\n{grid}\n");
    outln!("+    A robot also sees whether the two share a point.");
    outln!("> K  Every rule with K colours or fewer was refuted.");
    if cells.iter().any(|cell| !cell.undecided.is_empty()) {
        outln!("?    But for some rules that are undecided, which --json lists.");
    }
    Ok(ExitCode::SUCCESS)
}
