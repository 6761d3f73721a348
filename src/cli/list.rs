//! `list`: what is built in.

use std::path::Path;
use std::process::ExitCode;

use comfy_table::{ContentArrangement, Table, presets};
use serde_json::{Value, json};

use super::names::by_name;
use super::output;
use crate::algorithms::shipped::{SCRIPTS, ShippedFile, TABLES};
use crate::algorithms::{self, ASYNC_PREFIX};
use crate::engine::Catalogue;
use crate::figure::words;
use crate::game::levels;
use crate::model::{About, Precondition, named};
use crate::scenario::{films, gallery, starts};
use crate::{Error, Result, input};

/// A narrower terminal has no room for the four columns of the algorithms.
const WIDE: u16 = 120;

const EXAMPLES: &str = "\
Examples:
  gatherlight list algorithms
  gatherlight list scenarios
  gatherlight list scripts compass > mine.rhai
  gatherlight list starts --json";

/// List the built-in algorithms, schedulers, starts, scenarios, films, levels, scripts or rule tables
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// What to list
    #[arg(value_parser = by_name::<Listing>())]
    what: Listing,
    /// Print the text of this script or rule table
    #[arg(conflicts_with = "json")]
    name: Option<String>,
    /// Print a list of objects, each with a `name`
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Listing {
    Algorithms,
    Schedulers,
    Starts,
    Scenarios,
    Films,
    Levels,
    Scripts,
    Tables,
}
named!(Listing, "list", {
    Algorithms => "algorithms",
    Schedulers => "schedulers",
    Starts => "starts",
    Scenarios => "scenarios",
    Films => "films",
    Levels => "levels",
    Scripts => "scripts",
    Tables => "tables",
});

pub(super) fn run(args: Args, catalogue: &Catalogue) -> Result<ExitCode> {
    let files = match args.what {
        Listing::Scripts => SCRIPTS,
        Listing::Tables => TABLES,
        _ => &[],
    };
    if let Some(name) = &args.name {
        outln!("{}", find_file(files, name)?.text.trim_end());
        return Ok(ExitCode::SUCCESS);
    }
    // The entries, and those of their keys that the table shows.
    let (entries, columns): (Vec<Value>, &[&str]) = match args.what {
        Listing::Algorithms if !args.json && output::width().is_some_and(|width| width < WIDE) => {
            let entries = catalogue.algorithms().map(|found| found.about()).map(|about| {
                let summary = format!("{}\n({}; {})", about.summary, assumptions(about), about.provenance);
                json!({"name": about.name, "summary": summary})
            });
            (entries.collect(), &["name", "summary"])
        }
        Listing::Algorithms => {
            let entries = catalogue.algorithms().map(|found| algorithm(found.about(), catalogue));
            (entries.collect(), &["name", "assumes", "provenance", "summary"])
        }
        Listing::Scripts | Listing::Tables => (
            files.iter().map(|shipped| file(shipped, catalogue)).collect::<Result<_>>()?,
            &["name", "provenance", "summary"],
        ),
        Listing::Schedulers => {
            let entries = catalogue.schedulers().iter();
            (
                entries.map(|s| json!({"name": s.name, "class": s.class, "summary": s.summary})).collect(),
                &["name", "summary"],
            )
        }
        Listing::Starts => {
            let entries = starts().iter().map(|s| json!({"name": s.name, "robots": s.count, "summary": s.summary}));
            (entries.collect(), &["name", "robots", "summary"])
        }
        Listing::Scenarios => {
            let entries = gallery()
                .iter()
                .map(|e| json!({"name": e.name, "group": e.group, "title": e.title(), "description": e.description()}));
            (entries.collect(), &["name", "group", "title"])
        }
        Listing::Films => {
            let entries =
                films().iter().map(|e| json!({"name": e.name, "title": e.title(), "description": e.description()}));
            (entries.collect(), &["name", "title", "description"])
        }
        Listing::Levels => {
            let entries = levels().iter().map(|l| {
                json!({
                    "name": l.name, "chapter": l.chapter, "title": l.title, "goal": l.goal, "par": l.par,
                    "idea": l.idea, "paper": l.paper, "teaches": l.teaches,
                    "campaign": if l.design.is_some() { "algorithm" } else { "scheduler" },
                })
            });
            (entries.collect(), &["name", "campaign", "chapter", "title", "goal", "par"])
        }
    };
    if args.json {
        outln!("{:#}", Value::from(entries));
        return Ok(ExitCode::SUCCESS);
    }
    outln!("{}", table(&entries, columns));
    if args.what == Listing::Algorithms {
        outln!("\n{ASYNC_PREFIX}NAME runs a full-light SSYNC algorithm under ASYNC, with five times its colours.");
        outln!("--variant printed runs the paper's own text of a repaired algorithm.");
    }
    if !files.is_empty() {
        outln!("\n`gatherlight list {} NAME` prints one, to save and to give to --algorithm.", args.what);
    }
    Ok(ExitCode::SUCCESS)
}

fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

fn find_file(files: &'static [ShippedFile], name: &str) -> Result<&'static ShippedFile> {
    if files.is_empty() {
        return Err(Error::new("only `list scripts` and `list tables` take a name").fix("leave it out"));
    }
    let names: Vec<&str> = files.iter().map(|file| stem(file.name)).collect();
    input::choose("file", stem(name), &names).map(|index| &files[index])
}

fn file(file: &ShippedFile, catalogue: &Catalogue) -> Result<Value> {
    let algorithm = algorithms::load(Path::new(file.name), file.text)?;
    let about = algorithm.about();
    // A table cannot state its provenance, but each shipped one is also built in.
    let built_in = catalogue.descriptions().find(|built_in| built_in.name == about.name);
    Ok(json!({
        "name": stem(file.name),
        "file": file.name,
        "summary": about.summary,
        "source": about.source,
        "provenance": built_in.unwrap_or(about).provenance,
        "goal": about.goal,
        "assumes": assumptions(about),
        "text": file.text,
    }))
}

fn algorithm(about: &About, catalogue: &Catalogue) -> Value {
    let variants: &[&str] = if catalogue.has_repair(&about.name) { &["repaired", "printed"] } else { &["repaired"] };
    let branches =
        about.branches.iter().map(|branch| json!({"label": branch.label, "explanation": branch.explanation}));
    json!({
        "name": about.name,
        "summary": about.summary,
        "source": about.source,
        "provenance": about.provenance,
        "variants": variants,
        "colours": about.colours,
        "light": about.model.light,
        "scheduler": about.scheduler,
        "movement": about.model.movement,
        "assumes": assumptions(about),
        "branches": branches.collect::<Vec<_>>(),
    })
}

fn assumptions(about: &About) -> String {
    let mut assumes = vec![about.scheduler.to_string()];
    assumes.extend(words::model(&about.model));
    assumes.extend(about.preconditions.iter().map(|&precondition| match precondition {
        Precondition::InitialColour => format!("all {}", about.colours[0]),
        Precondition::AtLeast(least) => format!("n ≥ {least}"),
        Precondition::Exactly(count) => format!("n = {count}"),
        Precondition::Odd => "odd n".to_owned(),
        Precondition::DistinctPoints => "distinct points".to_owned(),
        Precondition::Distant => "D-distant".to_owned(),
        Precondition::Connected => "connected".to_owned(),
    }));
    assumes.join(", ")
}

fn table(entries: &[Value], columns: &[&str]) -> String {
    let mut table = Table::new();
    table.load_preset(presets::NOTHING).set_header(columns.iter().map(|column| column.to_uppercase()));
    table.add_rows(entries.iter().map(|entry| {
        columns.iter().map(|&column| match &entry[column] {
            Value::String(text) => text.clone(),
            Value::Null => "any".to_owned(),
            other => other.to_string(),
        })
    }));
    // In a pipe each entry stays on one line.
    if let Some(width) = output::width() {
        table.set_content_arrangement(ContentArrangement::Dynamic).set_width(width);
    }
    for column in table.column_iter_mut() {
        column.set_padding((0, 2));
    }
    if let Some(names) = table.column_mut(0) {
        names.set_constraint(comfy_table::ColumnConstraint::ContentWidth);
    }
    table.trim_fmt()
}
