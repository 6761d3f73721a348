//! One machine's sweep.

use std::collections::BTreeSet;
use std::process::Stdio;
use std::time::Duration;

use super::{Lab, PLAN, rows, through_a_spreadsheet};

#[test]
fn the_file_is_the_same_on_any_number_of_threads() {
    let lab = Lab::new(PLAN);
    let whole = lab.whole();
    for threads in [1, 7] {
        lab.ends(0, &format!("sweep plan.toml -o out.csv --force --threads {threads}"));
        assert_eq!(lab.read("out.csv"), whole);
    }
    let rows = rows(&whole);
    assert!(rows.iter().map(|row| row["run"].parse::<u32>().unwrap()).eq(0..48));
    assert_eq!(rows.iter().map(|row| &row["seed"]).collect::<BTreeSet<_>>().len(), 48);
    assert!(rows.iter().all(|row| row["seed"].len() < 12), "a spreadsheet would round the seed");
}

fn assert_replays(lab: &Lab, arguments: &str, row: &std::collections::BTreeMap<String, String>) {
    let output = lab.command(&format!("{arguments} --json")).output().unwrap();
    let summary: serde_json::Value = serde_json::from_slice(&output.stdout).expect(arguments);
    for column in ["verdict", "marginal", "rounds", "epochs", "activations", "collisions", "scheduler", "seed"] {
        assert_eq!(summary[column].to_string().trim_matches('"'), row[column], "{column} of {arguments}");
    }
    assert_eq!(summary["distance"].as_f64(), row["distance"].parse().ok());
}

#[test]
fn a_row_runs_again_alone_from_its_command_and_from_its_columns() {
    let lab = Lab::new(PLAN);
    for row in rows(&lab.whole()).iter().step_by(5) {
        assert_replays(&lab, row["command"].strip_prefix("gatherlight ").unwrap(), row);
        let columns = ["algorithm", "variant", "scheduler", "robots", "start", "seed", "delta", "max_rounds"];
        let flags = columns.map(|column| format!("--{} {}", column.replace('_', "-"), row[column]));
        assert_replays(&lab, &format!("run {}", flags.join(" ")), row);
    }
}

#[test]
fn every_setting_that_a_plan_lists_reaches_the_run_and_its_command() {
    let lab = Lab::new(
        "algorithm = 'gravity'\nvariant = 'printed'\nscheduler = 'async'\nbound = 3\nstop = 'delta'\nrobots = 6\n\
         start = 'grid'\nmax_rounds = 90\nlight = 'external'\nview = 'multiset'\nlocal_aware = [true, false]\n\
         multiplicity = 'weak'\nchirality = [true, false]\nmovement = 'non-rigid'\ndelta = 0.25\nknows_delta = true\n\
         distant = 0.5\nvisibility = 15\ndistance_error = 0.01\nangle_error = 2\nlook = 'literal'\ncrashed = 1\n\
         crash_after = 20\nbyzantine = 1",
    );
    for row in rows(&lab.whole()) {
        assert_eq!((&*row["rounds"], &*row["angle_error"], &*row["start"]), ("90", "2", "grid"));
        assert_replays(&lab, row["command"].strip_prefix("gatherlight ").unwrap(), &row);
    }
}

#[test]
fn a_scenario_beside_the_plan_is_the_base_of_its_runs() {
    let lab = Lab::new("scenarios = ['my points.csv']\nschedulers = ['ssync', 'cent']\nruns = 2");
    lab.write("my points.csv", "x,y\n0,0\n4,0\n1,7\n");
    let whole = lab.whole();
    for row in rows(&whole) {
        assert_eq!(row["robots"], "3");
        assert_replays(&lab, row["command"].strip_prefix("gatherlight ").unwrap(), &row);
    }
    lab.ends(0, &format!("sweep '{}' -o elsewhere.csv", lab.path("plan.toml").display()));
    assert_eq!(lab.read("elsewhere.csv"), whole);
    lab.write("my points.csv", "x,y\n0,0\n4,0\n1,8\n");
    assert!(lab.ends(2, "sweep plan.toml -o whole.csv --resume").contains("another plan"));
}

#[test]
fn a_failed_run_gets_an_error_row_and_the_rest_go_on() {
    let lab = Lab::new("algorithms = ['full-light', 'gravity']\nlight = 'none'\nmax_rounds = 20\nruns = 2");
    assert!(lab.ends(1, "sweep plan.toml -o out.csv").contains("2 in error"));
    let file = lab.read("out.csv");
    let failed: Vec<_> =
        rows(&file).iter().map(|row| (row["verdict"] == "error", row["error"].contains("light"))).collect();
    assert_eq!(failed, [(true, true), (true, true), (false, false), (false, false)]);
    assert_eq!(file.lines().count(), 5);
    lab.ends(1, "sweep plan.toml -o out.csv --resume");
    assert_eq!(lab.read("out.csv"), file);
}

#[test]
fn a_file_cut_at_any_place_resumes_to_the_same_file() {
    let lab = Lab::new(PLAN);
    let whole = lab.whole();
    let ends: Vec<usize> = whole.match_indices('\n').map(|(at, _)| at).take(2).collect();
    let near_line_ends = ends.iter().flat_map(|&end| end - 2..end + 3);
    for length in near_line_ends.chain((0..whole.len()).step_by(997)).chain([9, whole.len() - 1, whole.len()]) {
        lab.write("out.csv", &whole.as_bytes()[..length]);
        lab.ends(0, "sweep plan.toml -o out.csv --resume");
        assert!(lab.read("out.csv") == whole, "cut at {length}");
    }
}

#[test]
fn a_killed_sweep_has_streamed_its_rows_and_resumes_to_the_same_file() {
    let lab = Lab::new("algorithm = 'full-light'\nscheduler = 'ssync'\nrobots = 8\nruns = 1500");
    let mut child = lab.command("sweep plan.toml -o out.csv --threads 3").stdout(Stdio::null()).spawn().unwrap();
    while !lab.path("out.csv").metadata().is_ok_and(|found| found.len() > 2000) && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    lab.ends(0, "sweep plan.toml -o out.csv --resume");
    assert!(lab.read("out.csv") == lab.whole());
}

#[test]
fn nothing_is_overwritten_unasked() {
    let lab = Lab::new(PLAN);
    let whole = lab.whole();
    lab.write("other.toml", PLAN.replace("seed = 1", "seed = 2"));
    lab.write("notes.csv", "my,notes");
    lab.write("noted.csv", whole.replacen("format\n", "format,note\n", 1));
    assert!(lab.ends(2, "sweep plan.toml -o whole.csv").contains("--resume"));
    assert!(lab.ends(2, "sweep other.toml -o whole.csv --resume").contains("another plan"));
    assert!(lab.ends(2, "sweep plan.toml -o whole.csv --resume --shard 1/2").contains("shard 1/2"));
    assert!(lab.ends(2, "sweep plan.toml -o notes.csv --resume").contains("not a file of results"));
    assert!(lab.ends(2, "sweep plan.toml -o noted.csv --resume").contains("`note`"));
    assert!(lab.ends(2, "sweep plan.toml -o plan.toml --force").contains("replace the plan"));
    let held = std::fs::File::open(lab.path("whole.csv")).unwrap();
    held.lock().unwrap();
    assert!(lab.ends(2, "sweep plan.toml -o whole.csv --force").contains("another sweep"));
    assert_eq!([lab.read("whole.csv"), lab.read("notes.csv"), lab.read("plan.toml")], [&whole, "my,notes", PLAN]);
}

#[test]
fn a_name_that_looks_like_a_formula_stays_text_in_the_file_and_on_the_page() {
    let lab = Lab::new("algorithm = '=1+1 & b.toml'\nscheduler = 'fsync'\nrobots = 2\nruns = 2");
    let rule = "[[rule]]\nown = 'A'\nother = 'A'\nbecome = 'A'\nmove = 'half'";
    lab.write("=1+1 & b.toml", format!("name = '@<script>'\nlight = 'full'\ncolours = ['A']\n{rule}"));
    let rows = rows(&lab.whole());
    assert_eq!(rows[0]["algorithm"], "'=1+1 & b.toml");
    assert!(rows.iter().flat_map(|row| row.values()).all(|cell| !cell.starts_with(['=', '+', '-', '@'])));
    assert_replays(&lab, rows[0]["command"].strip_prefix("gatherlight ").unwrap(), &rows[0]);
    lab.write("marked.csv", lab.read("whole.csv").replace("fsync", "<script>"));
    lab.ends(0, "report marked.csv -o page.html");
    let page = lab.read("page.html");
    assert!(page.contains(">=1+1 &amp; b.toml<") && page.contains("&lt;script&gt;") && !page.contains("<script"));
}

#[test]
fn results_that_have_been_through_a_spreadsheet_resume_to_the_same_file() {
    let lab = Lab::new(PLAN);
    let whole = lab.whole();
    lab.write("out.csv", through_a_spreadsheet(&whole.split_inclusive('\n').take(30).collect::<String>()));
    lab.ends(0, "sweep plan.toml -o out.csv --resume");
    assert_eq!(lab.read("out.csv"), whole);
}

#[test]
fn the_first_versions_of_the_formats_open_and_a_newer_one_is_refused_by_name() {
    let lab = Lab::new(include_str!("../../data/formats/plan-1.toml"));
    let sample = include_str!("../../data/formats/results-1.csv");
    assert_eq!(rows(&lab.whole()).len(), rows(sample).len());
    lab.write("old.csv", sample);
    lab.ends(0, "report old.csv -o page.html");
    lab.write("new.csv", sample.replace("results-1", "results-2").replace("epochs", "ages"));
    assert!(lab.ends(2, "report new.csv -o page.html").contains("version 2"));
}
