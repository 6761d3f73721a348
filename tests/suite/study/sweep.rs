//! One machine's sweep.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Stdio;
use std::time::Duration;

use super::{PLAN, rows, through_a_spreadsheet, with_plan};
use crate::folder::Folder;

#[test]
fn the_file_is_the_same_on_any_number_of_threads() {
    let folder = with_plan(PLAN);
    let whole = folder.whole();
    for threads in [1, 7] {
        folder.run(&format!("sweep plan.toml -o out.csv --force --threads {threads}"));
        assert_eq!(folder.read("out.csv"), whole);
    }
    let rows = rows(&whole);
    assert!(rows.iter().map(|row| row["run"].parse::<u32>().unwrap()).eq(0..48));
    assert_eq!(rows.iter().map(|row| &row["seed"]).collect::<BTreeSet<_>>().len(), 48);
    assert!(rows.iter().all(|row| row["seed"].len() < 12), "a spreadsheet would round the seed");
}

fn assert_replays(folder: &Folder, arguments: &str, row: &BTreeMap<String, String>) {
    let summary = folder.json(arguments);
    for column in ["verdict", "marginal", "rounds", "epochs", "activations", "collisions", "scheduler", "seed"] {
        assert_eq!(summary[column].to_string().trim_matches('"'), row[column], "{column} of {arguments}");
    }
    assert_eq!(summary["distance"].as_f64(), row["distance"].parse().ok());
}

#[test]
fn a_row_runs_again_alone_from_its_command_and_from_its_columns() {
    let folder = with_plan(PLAN);
    for row in rows(&folder.whole()).iter().step_by(5) {
        assert_replays(&folder, row["command"].strip_prefix("gatherlight ").unwrap(), row);
        let columns = ["algorithm", "variant", "scheduler", "robots", "start", "seed", "delta", "max_rounds"];
        let flags = columns.map(|column| format!("--{} {}", column.replace('_', "-"), row[column]));
        assert_replays(&folder, &format!("run {}", flags.join(" ")), row);
    }
}

#[test]
fn every_setting_that_a_plan_lists_reaches_the_run_and_its_command() {
    let folder = with_plan(
        "algorithm = 'gravity'\nvariant = 'printed'\nscheduler = 'async'\nbound = 3\nstop = 'delta'\nrobots = 6\n\
         start = 'grid'\nmax_rounds = 90\nlight = 'external'\nview = 'multiset'\nlocal_aware = [true, false]\n\
         multiplicity = 'weak'\nchirality = [true, false]\nmovement = 'non-rigid'\ndelta = 0.25\nknows_delta = true\n\
         distant = 0.5\nvisibility = 15\ndistance_error = 0.01\nangle_error = 2\nlook = 'literal'\ncrashed = 1\n\
         crash_after = 20\nbyzantine = 1",
    );
    for row in rows(&folder.whole()) {
        assert_eq!((&*row["rounds"], &*row["angle_error"], &*row["start"]), ("90", "2", "grid"));
        assert_replays(&folder, row["command"].strip_prefix("gatherlight ").unwrap(), &row);
    }
}

#[test]
fn a_scenario_beside_the_plan_is_the_base_of_its_runs() {
    let folder = with_plan("scenarios = ['my points.csv']\nschedulers = ['ssync', 'cent']\nruns = 2");
    folder.write("my points.csv", "x,y\n0,0\n4,0\n1,7\n");
    let whole = folder.whole();
    for row in rows(&whole) {
        assert_eq!(row["robots"], "3");
        assert_replays(&folder, row["command"].strip_prefix("gatherlight ").unwrap(), &row);
    }
    folder.run(&format!("sweep '{}' -o elsewhere.csv", folder.path("plan.toml").display()));
    assert_eq!(folder.read("elsewhere.csv"), whole);
    folder.write("my points.csv", "x,y\n0,0\n4,0\n1,8\n");
    assert!(folder.refuse("sweep plan.toml -o whole.csv --resume").contains("another plan"));
}

#[test]
fn a_failed_run_gets_an_error_row_and_the_rest_go_on() {
    let folder = with_plan("algorithms = ['full-light', 'gravity']\nlight = 'none'\nmax_rounds = 20\nruns = 2");
    assert!(folder.ends(1, "sweep plan.toml -o out.csv")[0].contains("2 in error"));
    let file = folder.read("out.csv");
    let failed: Vec<_> =
        rows(&file).iter().map(|row| (row["verdict"] == "error", row["error"].contains("light"))).collect();
    assert_eq!(failed, [(true, true), (true, true), (false, false), (false, false)]);
    assert_eq!(file.lines().count(), 5);
    folder.ends(1, "sweep plan.toml -o out.csv --resume");
    assert_eq!(folder.read("out.csv"), file);
}

#[test]
fn a_file_cut_at_any_place_resumes_to_the_same_file() {
    let folder = with_plan(PLAN);
    let whole = folder.whole();
    let ends: Vec<usize> = whole.match_indices('\n').map(|(at, _)| at).take(2).collect();
    let near_line_ends = ends.iter().flat_map(|&end| end - 2..end + 3);
    for length in near_line_ends.chain((0..whole.len()).step_by(997)).chain([9, whole.len() - 1, whole.len()]) {
        folder.write("out.csv", &whole.as_bytes()[..length]);
        folder.run("sweep plan.toml -o out.csv --resume");
        assert!(folder.read("out.csv") == whole, "cut at {length}");
    }
}

#[test]
fn a_killed_sweep_has_streamed_its_rows_and_resumes_to_the_same_file() {
    let folder = with_plan("algorithm = 'full-light'\nscheduler = 'ssync'\nrobots = 8\nruns = 1500");
    let mut child = folder.command("sweep plan.toml -o out.csv --threads 3").stdout(Stdio::null()).spawn().unwrap();
    while !folder.path("out.csv").metadata().is_ok_and(|found| found.len() > 2000)
        && child.try_wait().unwrap().is_none()
    {
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    folder.run("sweep plan.toml -o out.csv --resume");
    assert!(folder.read("out.csv") == folder.whole());
}

#[test]
fn nothing_is_overwritten_unasked() {
    let folder = with_plan(PLAN);
    let whole = folder.whole();
    folder.write("other.toml", PLAN.replace("seed = 1", "seed = 2"));
    folder.write("notes.csv", "my,notes");
    folder.write("noted.csv", whole.replacen("format\n", "format,note\n", 1));
    assert!(folder.refuse("sweep plan.toml -o whole.csv").contains("--resume"));
    assert!(folder.refuse("sweep other.toml -o whole.csv --resume").contains("another plan"));
    assert!(folder.refuse("sweep plan.toml -o whole.csv --resume --shard 1/2").contains("shard 1/2"));
    assert!(folder.refuse("sweep plan.toml -o notes.csv --resume").contains("not a file of results"));
    assert!(folder.refuse("sweep plan.toml -o noted.csv --resume").contains("`note`"));
    assert!(folder.refuse("sweep plan.toml -o plan.toml --force").contains("an input"));
    let held = std::fs::File::open(folder.path("whole.csv")).unwrap();
    held.lock().unwrap();
    assert!(folder.refuse("sweep plan.toml -o whole.csv --force").contains("another sweep"));
    drop(held);
    assert_eq!(
        [folder.read("whole.csv"), folder.read("notes.csv"), folder.read("plan.toml")],
        [&whole, "my,notes", PLAN]
    );
}

#[test]
fn a_name_that_looks_like_a_formula_stays_text_in_the_file_and_on_the_page() {
    let folder = with_plan("algorithm = '=1+1 & b.toml'\nscheduler = 'fsync'\nrobots = 2\nruns = 2");
    let rule = "[[rule]]\nown = 'A'\nother = 'A'\nbecome = 'A'\nmove = 'half'";
    folder.write("=1+1 & b.toml", format!("name = '@<script>'\nlight = 'full'\ncolours = ['A']\n{rule}"));
    let rows = rows(&folder.whole());
    assert_eq!(rows[0]["algorithm"], "'=1+1 & b.toml");
    assert!(rows.iter().flat_map(|row| row.values()).all(|cell| !cell.starts_with(['=', '+', '-', '@'])));
    assert_replays(&folder, rows[0]["command"].strip_prefix("gatherlight ").unwrap(), &rows[0]);
    folder.write("marked.csv", folder.read("whole.csv").replace("fsync", "<script>"));
    folder.run("report marked.csv -o page.html");
    let page = folder.read("page.html");
    assert!(page.contains(">=1+1 &amp; b.toml<") && page.contains("&lt;script&gt;") && !page.contains("<script"));
}

#[test]
fn results_that_have_been_through_a_spreadsheet_resume_to_the_same_file() {
    let folder = with_plan(PLAN);
    let whole = folder.whole();
    folder.write("out.csv", through_a_spreadsheet(&whole.split_inclusive('\n').take(30).collect::<String>()));
    folder.run("sweep plan.toml -o out.csv --resume");
    assert_eq!(folder.read("out.csv"), whole);
}

#[test]
fn the_first_versions_of_the_formats_open_and_a_newer_one_is_refused_by_name() {
    let folder = with_plan(include_str!("../../data/formats/plan-1.toml"));
    let sample = include_str!("../../data/formats/results-1.csv");
    assert_eq!(rows(&folder.whole()).len(), rows(sample).len());
    folder.write("old.csv", sample);
    folder.run("report old.csv -o page.html");
    folder.write("new.csv", sample.replace("results-1", "results-2").replace("epochs", "ages"));
    assert!(folder.refuse("report new.csv -o page.html").contains("version 2"));
}

#[test]
fn results_of_the_first_release_are_resumed_without_their_missing_columns() {
    let folder = with_plan(include_str!("../../data/formats/plan-1.toml"));
    let sample = include_str!("../../data/formats/results-1.csv");
    folder.write("old.csv", sample.split_inclusive('\n').take(3).collect::<String>());
    folder.run("sweep plan.toml -o old.csv --resume");
    let resumed = rows(&folder.read("old.csv"));
    assert_eq!(resumed.iter().map(|row| row["points"].as_str()).collect::<Vec<_>>(), ["", "", "2", "2"]);
    assert!(resumed.iter().zip(rows(sample)).all(|(new, old)| old.iter().all(|(column, cell)| new[column] == *cell)));
}

#[test]
fn a_plan_varies_goals_and_models() {
    let folder = with_plan(
        "algorithm = 'gravity'\nscheduler = 'fsync'\nstart = 'stacks'\nstarts = ['any', 'distinct']\ngoals = ['converge']\naxes = 'both'\nopaque = true",
    );
    for row in rows(&folder.whole()) {
        assert_eq!([&row["verdict"], &row["start"], &row["goal"]], ["solved", "stacks", "converge"]);
        assert!(row["command"].contains(&format!("--goal converge --starts {} --axes both --opaque", row["starts"])));
    }
}

#[test]
fn a_plan_varies_a_scripts_constant_and_its_measures_become_columns() {
    let folder = with_plan(
        "algorithm = 'a.rhai'\nscheduler = 'fsync'\nmovement = 'rigid'\nscenario = 'two.csv'\nmax_rounds = 1\n\
         [constants]\nSTEP = [0.25, 1.0, -0.5]",
    );
    folder.write("two.csv", "x,y\n-8,0\n0,0");
    folder.write(
        "a.rhai",
        r#"const STEP = 0.5;
        fn about() { #{} }
        fn compute(seen) { move_to("on", seen.centroid * STEP) }
        fn measure(world) { #{ left: round(world.robots[0].at.x), points: 7, "=x": 1 } }"#,
    );
    let whole = folder.whole();
    let cells = |column: &str| rows(&whole).iter().map(|row| row[column].clone()).collect::<Vec<_>>();
    assert_eq!([cells("constants.STEP"), cells("left")], [["0.25", "1", "-0.5"], ["-7", "-4", "-10"]]);
    assert_eq!([cells("points"), cells("measure_points"), cells("'=x")], [["2", "1", "2"], ["7"; 3], ["1"; 3]]);
    assert!(cells("command")[0].contains("--constant=STEP=0.25"));
    (0..2).for_each(|shard| _ = folder.run(&format!("sweep plan.toml -o {shard}.csv --shard {shard}/2")));
    folder.run("merge 0.csv 1.csv -o merged.csv");
    assert_eq!(folder.read("merged.csv"), whole);
    folder.run("report merged.csv -o page.html");
}
