//! `paper`: the paper's two tables and its further results, computed now.

use std::process::ExitCode;

use comfy_table::presets::{NOTHING, UTF8_FULL};
use serde_json::json;

use crate::Result;
use crate::engine::Catalogue;
use crate::model::Synchrony;
use crate::verify::paper::{CheckMethod, LIGHTS, PaperCell, PaperCheck, PaperTable, further_results, tables};

const EXAMPLES: &str = "\
The exit status is 1 only if a result is not the expected one. Under our reading some printed texts
fail, and that is expected.

Examples:
  gatherlight paper
  gatherlight paper --json";

const LEGEND: &str = "\
A cell starts with the paper's entry: a number of colours, ○ solvable, × unsolvable, ? open, - implied by another cell.
`holds` is a complete search of some starts on a line, not a theorem; \"every n\" is every number of robots from 3.
`bounded` is a search that found no failure and could not finish.
`printed` is the arXiv text under our reading; we did not read the journal's version. `repaired` has changes of ours, and a
label such as 1.18+ names one. A check says nothing about a repair that never ran in it.
* marks a reconstruction: a rule of ours, not to be cited as its source's. The one for Theorem 4(2) is another algorithm than
the one usually cited, and the one for the closing remark needs local awareness, which the remark does not ask for.
A demonstration beats natural rules. It illustrates an impossibility, and does not prove it.
Theorem 3(3) says that distinct Gathering without lights is unsolvable under ROUND-ROBIN, and Section 5 that this is open.
The table follows the theorem.";

/// Reproduce the paper's two tables and its further results
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args, catalogue: &Catalogue) -> Result<ExitCode> {
    let tables = tables(catalogue)?;
    let further = further_results(catalogue)?;
    let in_cells = || tables.iter().flat_map(|table| &table.cells).flat_map(|cell| &cell.checks);
    let checks = || in_cells().chain(further.iter().flat_map(|result| &result.checks));
    let (count, unexpected) = (checks().count(), checks().filter(|check| !check.is_as_expected()).count());
    if args.json {
        outln!("{:#}", json!({ "as_expected": unexpected == 0, "tables": tables, "further": further }));
    } else {
        outln!("Terai, Wada and Katayama, \"Gathering Problems for Autonomous Mobile Robots with Lights\"");
        outln!("The arXiv version (1811.12068), under our reading\n");
        for table in &tables {
            let checks = table.cells.iter().flat_map(|cell| cell.checks.iter().map(|check| (cell.scheduler, check)));
            outln!("Table {}: {}\n{}\n{}\n", table.number, table.title, grid(table), evidence(checks));
        }
        for result in &further {
            let checks = result.checks.iter().map(|check| (result.scheduler, check));
            outln!("{}: {}\n{}\n", result.name, result.paper, evidence(checks));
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
        lines.push(name(&checks[0]).replace("rendezvous-", "…"));
        for check in checks {
            let variant = check.variant.filter(|_| check.method == CheckMethod::Search);
            lines.push(format!(
                " {}{}",
                variant.map_or_else(String::new, |variant| format!("{variant}: ")),
                result(check)
            ));
            lines.extend(check.qualifier.split_inclusive(", ").map(|words| format!("  {}", words.trim_end())));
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

fn name(check: &PaperCheck) -> String {
    format!("{}{}", check.algorithm, if check.reconstruction { "*" } else { "" })
}

/// A row for each check.
fn evidence<'a>(checks: impl Iterator<Item = (Synchrony, &'a PaperCheck)>) -> String {
    let mut list = comfy_table::Table::new();
    list.load_preset(NOTHING);
    for (scheduler, check) in checks {
        let name = check.variant.map_or_else(|| name(check), |variant| format!("{}, {variant}", name(check)));
        let colon = if check.qualifier.is_empty() { "" } else { ": " };
        let mut detail = format!("{}{colon}{}", check.qualifier, check.detail.replace("; ", ";\n"));
        for (verb, repairs) in [("ran", &check.repairs_run), ("never ran", &check.repairs_not_run)] {
            if !repairs.is_empty() {
                detail += &format!("\nrepairs that {verb}: {}", repairs.join(" "));
            }
        }
        list.add_row([scheduler.to_string(), name, check.method.to_string(), result(check), detail]);
    }
    list.trim_fmt()
}
