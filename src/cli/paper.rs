//! `paper`: the paper's two tables, computed now.

use std::process::ExitCode;

use comfy_table::presets::{NOTHING, UTF8_FULL};
use serde_json::json;

use crate::Result;
use crate::engine::Catalogue;
use crate::model::Synchrony;
use crate::verify::paper::{CheckMethod, LIGHTS, PaperCell, PaperCheck, PaperTable, tables};

const EXAMPLES: &str = "\
The exit status is 1 only if a result is not the expected one. The printed algorithms are expected to fail.

Examples:
  gatherlight paper
  gatherlight paper --json";

const LEGEND: &str = "\
A cell starts with the paper's entry: a number of colours, ○ solvable, × unsolvable, ? open, - implied by another cell.
`holds` is a complete search of small cases on a line, not a theorem; `bounded` is a search that found no failure and could not finish.
A demonstration beats five natural rules without lights. It illustrates an impossibility, and does not prove it.";

/// Reproduce the paper's two tables
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args, catalogue: &Catalogue) -> Result<ExitCode> {
    let tables = tables(catalogue)?;
    let checks = || tables.iter().flat_map(|table| &table.cells).flat_map(|cell| &cell.checks);
    let (count, unexpected) = (checks().count(), checks().filter(|check| !check.is_as_expected()).count());
    if args.json {
        outln!("{:#}", json!({ "as_expected": unexpected == 0, "tables": tables }));
    } else {
        outln!("Terai, Wada and Katayama, \"Gathering Problems for Autonomous Mobile Robots with Lights\"\n");
        for table in &tables {
            outln!("Table {}: {}\n{}\n{}\n", table.number, table.title, grid(table), evidence(table).trim_fmt());
        }
        outln!("{LEGEND}\n");
        match unexpected {
            0 => outln!("All {count} results are as expected."),
            _ => outln!("{unexpected} of the {count} results are NOT as expected."),
        }
    }
    Ok(ExitCode::from(u8::from(unexpected > 0)))
}

/// The table as the paper lays it out.
fn grid(table: &PaperTable) -> comfy_table::Table {
    let mut grid = comfy_table::Table::new();
    grid.load_preset(UTF8_FULL).set_header(["scheduler", "full light", "external light", "internal light", "no light"]);
    for row in table.cells.chunks(LIGHTS.len()) {
        let PaperCell { scheduler, movement, .. } = row[0];
        let movement = if scheduler == Synchrony::Fsync { String::new() } else { format!("\n{movement}") };
        grid.add_row(
            [format!("{}{movement}", scheduler.to_string().to_uppercase())].into_iter().chain(row.iter().map(summary)),
        );
    }
    grid
}

fn summary(cell: &PaperCell) -> String {
    let mut lines = vec![if cell.paper == "?" { "? open" } else { cell.paper }.to_owned()];
    for checks in cell.checks.chunk_by(|a, b| a.algorithm == b.algorithm || a.method == CheckMethod::Demonstration) {
        if checks[0].method == CheckMethod::Demonstration {
            let beaten = checks.iter().filter(|check| check.is_as_expected()).count();
            lines.push(format!("demonstration:\n {beaten} of {} rules beaten", checks.len()));
            continue;
        }
        lines.push(checks[0].algorithm.replace("rendezvous-", "…"));
        for check in checks {
            let variant = check.variant.filter(|_| check.method == CheckMethod::Search);
            lines.push(format!(
                " {}{}",
                variant.map_or_else(String::new, |variant| format!("{variant}: ")),
                result(check)
            ));
        }
    }
    lines.join("\n")
}

fn result(check: &PaperCheck) -> String {
    if check.is_as_expected() {
        check.result.clone()
    } else {
        format!("{} (EXPECTED {})", check.result, check.expected)
    }
}

/// A line for each check.
fn evidence(table: &PaperTable) -> comfy_table::Table {
    let mut list = comfy_table::Table::new();
    list.load_preset(NOTHING);
    for (cell, check) in table.cells.iter().flat_map(|cell| cell.checks.iter().map(move |check| (cell, check))) {
        let name = check
            .variant
            .map_or_else(|| check.algorithm.to_owned(), |variant| format!("{}, {variant}", check.algorithm));
        list.add_row([cell.scheduler.to_string(), name, check.method.to_string(), result(check), check.detail.clone()]);
    }
    list
}
