//! `verify` and `paper`, as a user runs them.

use std::path::Path;

use assert_cmd::Command;
use serde_json::Value;
use tempfile::tempdir;

/// The exit status, standard output and standard error of a command run in `folder`.
fn gatherlight(folder: &Path, arguments: &str) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_gatherlight"))
        .current_dir(folder)
        .args(arguments.split(' '))
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn json(folder: &Path, arguments: &str) -> (i32, Value) {
    let (status, out, err) = gatherlight(folder, &format!("{arguments} --json"));
    (status, serde_json::from_str(&out).unwrap_or_else(|_| panic!("{arguments}: {out}{err}")))
}

/// The verdict of a search. A failure must be saved in `file`, in a form that `run` agrees with.
fn verdict(folder: &Path, arguments: &str, file: &str) -> String {
    let (status, found) = json(folder, &format!("verify {arguments} --counterexample {file}"));
    let fails = found["verdict"] == "fails";
    assert_eq!((status, folder.join(file).exists()), (i32::from(fails), fails), "{arguments}: {found}");
    if fails {
        let (status, summary) = json(folder, &format!("run {file}"));
        assert_eq!(
            (status, &summary["verdict"], &summary["marginal"]),
            (0, &found["failure"], &false.into()),
            "{arguments}"
        );
        std::fs::remove_file(folder.join(file)).unwrap();
    }
    found["verdict"].as_str().unwrap().to_owned()
}

#[test]
fn all_sixty_spin_verdicts_are_reproduced_and_every_failure_replays() {
    let folder = tempdir().unwrap();
    let rows: Vec<Vec<&str>> =
        include_str!("../data/spin-verdicts.csv").lines().skip(1).map(|line| line.split(',').collect()).collect();
    assert_eq!(rows.len(), 60);
    for row in rows {
        let arguments =
            format!("--algorithm {} --scheduler {} --local-aware --any-colours --movement non-rigid", row[0], row[2]);
        assert_eq!(verdict(folder.path(), &arguments, "bad.toml"), row[3], "{arguments}");
    }
}

#[test]
fn printed_algorithms_fail_with_no_hint() {
    let folder = tempdir().unwrap();
    for start in [
        "full-light -n 3",
        "external-2 -n 4",
        "internal-2 -n 3",
        "internal-2 --start polygon -n 6",
        "full-light --start random -n 5",
    ] {
        assert_eq!(
            verdict(folder.path(), &format!("--variant printed --algorithm {start}"), "bad.json"),
            "fails",
            "{start}"
        );
    }
}

#[test]
fn a_failure_is_told_in_words_and_holding_states_its_scope() {
    let folder = tempdir().unwrap();
    let (_, told, _) = gatherlight(folder.path(), "verify --algorithm full-light --variant printed -n 3");
    for words in ["fails: The robots never gather", "Start: ", "Round 1: robot", ", repeated: ", "(1.18)", "Scope: "] {
        assert!(told.contains(words), "{words} in {told}");
    }
    let (status, found) = json(folder.path(), "verify --algorithm full-light -n 3");
    assert_eq!((status, &found["verdict"], &found["states"]), (0, &"holds".into(), &39.into()));
    for words in ["SSYNC", "3 robots", "0, 1, ..., 3 of a line", "all showing A", "δ = 1"] {
        assert!(found["scope"].as_str().unwrap().contains(words), "{words} in {found}");
    }
}

#[test]
fn a_users_table_and_script_are_searched_and_their_counterexamples_stand_alone() {
    let folder = tempdir().unwrap();
    let table = "light = 'external'\ncolours = ['A']\n[[rule]]\nother = 'A'\nmove = 'half'\n";
    let script = "fn about() { #{ uses_frame: false } }\nfn compute(seen) { move_to(\"half\", seen.mid) }\n";
    for (file, text) in [("mine.toml", table), ("mine.rhai", script)] {
        std::fs::write(folder.path().join(file), text).unwrap();
        assert_eq!(verdict(folder.path(), &format!("--algorithm {file} -n 2 --scheduler fsync"), "bad.toml"), "holds");
        assert_eq!(
            json(folder.path(), &format!("verify --algorithm {file} -n 2 --scheduler ssync --counterexample bad.toml"))
                .0,
            1
        );
        std::fs::remove_file(folder.path().join(file)).unwrap();
        assert_eq!(json(folder.path(), "run bad.toml").1["verdict"], "livelock");
        std::fs::remove_file(folder.path().join("bad.toml")).unwrap();
    }
}

#[test]
fn a_search_that_is_cut_off_is_bounded_and_succeeds() {
    let folder = tempdir().unwrap();
    for limit in ["--max-states 100", "--max-seconds 0.001", "--max-memory 0.1"] {
        assert_eq!(
            verdict(folder.path(), &format!("--algorithm round-robin-internal -n 12 {limit}"), "bad.toml"),
            "bounded"
        );
    }
}

#[test]
fn bad_requests_are_refused_with_the_fix() {
    let folder = tempdir().unwrap();
    for (arguments, words) in [
        ("-n 1000", "at most 32"),
        ("--max-states 0", "--max-states"),
        ("--max-seconds nan", "above 0"),
        ("--algorithm internal-2 --stops 1", "--delta"),
        ("--algorithm external-3 --stops 1", "non-rigid"),
        ("--counterexample no/such/folder.toml", "folder.toml"),
    ] {
        let (status, out, err) = gatherlight(folder.path(), &format!("verify {arguments}"));
        assert!(status == 2 && out.is_empty() && err.contains(words), "{arguments}: {status} {out}{err}");
    }
}

#[test]
fn the_papers_tables_come_out_as_expected_and_open_cells_stay_open() {
    let (status, paper) = json(tempdir().unwrap().path(), "paper");
    assert_eq!((status, &paper["as_expected"]), (0, &true.into()), "{paper:#}");
    let cells: Vec<&Value> =
        paper["tables"].as_array().unwrap().iter().flat_map(|table| table["cells"].as_array().unwrap()).collect();
    let open: Vec<_> = cells.iter().filter(|cell| cell["paper"] == "?").collect();
    assert!(open.len() == 6 && open.iter().all(|cell| cell["checks"] == Value::Array(Vec::new())));
    let checks = cells.iter().flat_map(|cell| cell["checks"].as_array().unwrap());
    let printed: Vec<_> = checks.filter(|check| check["variant"] == "printed").map(|check| &check["result"]).collect();
    assert_eq!(printed, ["fails"; 4]);
}
