//! Figures, sweeps and comparisons from code are those of the command line.

use gatherlight::{Catalogue, Comparison, Error, Figure, FigureFormat, IfExists, Scenario, Sweep, Verdict, When};

use crate::folder::Folder;

const PLAN: &str = "schedulers = ['fsync', 'cent']\nrobots = 3\ndelta = [0.5, 2]\nruns = 6";

fn sweep(plan: &str) -> Sweep {
    Sweep::from_text(plan, &Catalogue::default()).unwrap()
}

#[test]
fn a_figure_is_the_commands() {
    let folder = Folder::new();
    let figure = Figure::new(&Scenario::from_text("count = 4").unwrap(), &Catalogue::default());
    let figure = figure.at([When::START, When::End]).with_title("Four");
    for (name, format) in [("a.svg", FigureFormat::Svg), ("a.tex", FigureFormat::Tikz), ("a.png", FigureFormat::Png)] {
        folder.run(&format!("figure -n 4 --at 0,end --title Four -o {name}"));
        assert!(figure.draw(format).unwrap().bytes == folder.bytes(name), "{name}");
    }
    for bad in [figure.clone().at([When::After(f64::NAN)]), figure.with_size(0, 0)] {
        assert!(bad.save(folder.path("bad.png")).is_err() && !folder.path("bad.png").exists());
    }
}

#[test]
fn a_sweep_gives_the_caller_the_rows_of_the_commands_file() {
    let folder = Folder::new();
    folder.write("plan.toml", PLAN);
    folder.run("sweep plan.toml -o command.csv");
    let mut rows = Vec::new();
    let tally = sweep(PLAN).with_threads(3).for_each_row(|row| {
        let outcome = row.outcome.unwrap();
        let cells: [&dyn ToString; 5] = [&row.run, &row.seed, &row.settings["delta"], &outcome.rounds, &outcome.epochs];
        rows.push(cells.map(|cell| cell.to_string()));
        Ok(())
    });
    assert_eq!(tally.unwrap().count(Verdict::Gathered), 24);
    let mut file = csv::Reader::from_path(folder.path("command.csv")).unwrap();
    let cells = |row: csv::Result<std::collections::HashMap<String, String>>| {
        let row = row.unwrap();
        ["run", "seed", "delta", "rounds", "epochs"].map(|column| row[column].clone())
    };
    assert_eq!(rows, file.deserialize().map(cells).collect::<Vec<_>>());

    let whole = folder.read("command.csv");
    folder.write("code.csv", whole.split_inclusive('\n').take(6).collect::<String>());
    let mut done = Vec::new();
    sweep(PLAN).write_csv_with_progress(folder.path("code.csv"), IfExists::Resume, |runs| done.push(runs)).unwrap();
    assert_eq!([done[0], done[done.len() - 1]], [5, 24]);
    assert_eq!(folder.read("code.csv"), whole);
}

#[test]
fn the_caller_can_end_a_sweep_of_any_length() {
    let endless = sweep("robots = 2\nscheduler = 'fsync'\nruns = 1000000000").with_shard(1, 4).unwrap();
    let ended = endless.for_each_row(|row| if row.run < 9 { Ok(()) } else { Err(Error::new(row.run.to_string())) });
    assert_eq!(ended, Err(Error::new("9")));
    assert!(endless.with_shard(4, 4).is_err());
}

#[test]
fn a_comparison_is_the_commands() {
    let comparison = Comparison::new(&Scenario::from_text("count = 4").unwrap(), &Catalogue::default());
    let comparison = comparison.with_schedulers(["fsync", "cent"]).with_runs(3);
    let printed = Folder::new().json("compare -n 4 --schedulers fsync,cent --runs 3");
    assert_eq!(serde_json::to_value(comparison.run().unwrap()).unwrap(), printed);
    assert!(comparison.with_runs(0).run().is_err());
}
